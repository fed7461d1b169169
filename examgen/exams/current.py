"""A record set beside the bank as it is today."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from examgen.errors import ExamgenError
from examgen.exams.deal import answered
from examgen.exams.record import Question, Record
from examgen.problems import bank


def existing(root: Path, relative: Iterable[str]) -> list[Path]:
    """The record's bank or layout folders that are still where it says."""
    return [root / path for path in relative if (root / path).is_dir()]


def reconcile(
    record: Record, folders: dict[str, Path], new_formulas: bool, warn: Callable[[str], None]
) -> tuple[Record, dict[str, Path]]:
    """The record to grade by, and the folders of the problems whose figures still fit it."""
    questions, fitting = [], {}
    for question in record.questions:
        name = f"{question.id} ({question.problem})"
        try:
            if question.problem not in folders:
                raise ExamgenError("it is in no bank", where=name, fix="name its folder with --bank")
            problem = bank.load(folders[question.problem])
        except ExamgenError as error:
            if new_formulas:
                raise
            warn(f"{name} is graded by the record alone, since its problem cannot be loaded: {error.cause}.")
            questions.append(question)
            continue
        if problem.graph.to_json() == question.graph.to_json():
            question = replace(question, graph=problem.graph)  # the same, with its Python functions
        elif new_formulas:
            question = _renewed(question, problem, name)
            warn(f"{name} is graded by its new formulas, not by the key that was printed.")
        else:
            warn(f"{name}: the problem's formulas have changed since the build. It is graded by the record; "
                 "add --new-formulas to use the new ones.")  # fmt: skip
        if problem.graph.nodes.keys() == question.graph.nodes.keys():
            fitting[question.problem] = problem.folder
        questions.append(question)
    return replace(record, questions=questions), fitting


def _renewed(question: Question, problem: bank.Loaded, name: str) -> Question:
    old, new = question.graph, problem.graph
    unfit = [n for n, given in new.givens.items() if n not in old.givens or old.units[n] != given.unit]
    unfit += [n for n in question.asked if n not in new.answers or old.units.get(n) != new.units.get(n)]
    if unfit:
        cause = f"the new formulas do not fit the papers: {', '.join(unfit)} came, went or changed its unit"
        raise ExamgenError(cause, where=name, fix="leave out --new-formulas")
    renewed = replace(question, graph=new, texts=problem.texts)
    return answered(renewed, {given: question.givens[given] for given in new.givens})
