"""A record set beside the bank as it is today."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from examgen.errors import ExamgenError
from examgen.exams.answering import answered
from examgen.exams.record import Question, Record
from examgen.problems import bank


def existing(root: Path, relative: Iterable[str]) -> list[Path]:
    """The record's bank or layout folders that are still where it says."""
    return [root / path for path in relative if (root / path).is_dir()]


def reconcile(
    record: Record, folders: dict[str, Path], new_formulas: bool, warn: Callable[[str], None]
) -> tuple[Record, dict[str, Path]]:
    """The record to grade by, and the folders of the problems whose figures still fit it."""
    found = [_reconciled(q, folders.get(q.problem), new_formulas, warn) for q in record.questions]
    fitting = {question.problem: folders[question.problem] for question, fits in found if fits}
    return replace(record, questions=[question for question, _ in found]), fitting


def _reconciled(
    question: Question, folder: Path | None, new_formulas: bool, warn: Callable[[str], None]
) -> tuple[Question, bool]:
    name = f"{question.id} ({question.problem})"
    if folder and not (new_formulas or question.graph.opaque) and question.model_digest == bank.model_digest(folder):
        return question, True
    try:
        if not folder:
            raise ExamgenError("it is in no bank", where=name, fix="name its folder with --bank")
        problem = bank.load(folder)
    except ExamgenError as error:
        if new_formulas:
            raise
        warn(f"{name} is graded by the record alone, since its problem cannot be loaded: {error.cause}.")
        return question, False
    if problem.graph.to_json() == question.graph.to_json():
        return replace(question, graph=problem.graph), True  # the same, with its Python functions
    if new_formulas:
        warn(f"{name} is graded by its new formulas, not by the key that was printed.")
        return _renewed(question, problem, name), True
    warn(
        f"{name}: the problem's formulas have changed since the build. It is graded by the record; "
        "add --new-formulas to use the new ones."
    )
    return question, problem.graph.nodes.keys() == question.graph.nodes.keys()


def _renewed(question: Question, problem: bank.Loaded, name: str) -> Question:
    old, new = question.graph, problem.graph
    unfit = [n for n, given in new.givens.items() if n not in old.givens or old.units[n] != given.unit]
    unfit += [n for n in question.asked if n not in new.answers or old.units.get(n) != new.units.get(n)]
    if unfit:
        cause = f"the new formulas do not fit the papers: {', '.join(unfit)} came, went or changed its unit"
        raise ExamgenError(cause, where=name, fix="leave out --new-formulas")
    renewed = replace(question, graph=new, texts=problem.texts)
    return answered(renewed, {given: question.givens[given] for given in new.givens})
