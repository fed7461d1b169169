"""A record set beside the bank as it is today."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from examgen import resources
from examgen.errors import ExamgenError
from examgen.exams.answering import answered, same_answers
from examgen.exams.record import Question, Record
from examgen.listener import Warn
from examgen.messages import Message
from examgen.problems import bank
from examgen.problems.texts import Texts


def problem_folders(record: Record, root: Path, banks: Sequence[Path] = ()) -> dict[str, Path]:
    """Where each of the record's problems is today, if anywhere: in one of `banks`, else where it was."""
    named = {name: folder for name, folder in bank.folders(banks).items() if folder.parent != resources.BANK}
    homes = {q.problem: root / q.bank if q.bank else resources.BANK for q in record.questions}
    return {name: folder for name, home in homes.items() if (folder := named.get(name) or bank.in_bank(home, name))}


def layout_folders(record: Record, root: Path, warn: Warn) -> list[Path]:
    folders = [root / path for path in record.layouts]
    for folder in folders:
        if not folder.is_dir():
            warn(
                Message("The layouts folder {folder} is gone; the built-in layout and wording are used.", folder=folder)
            )
    return folders


def reconcile(
    record: Record, folders: dict[str, Path], new_formulas: bool, warn: Warn
) -> tuple[Record, dict[str, Path]]:
    """The record to grade by, and the folders of the problems whose figures still fit it."""
    found = [_reconciled(q, folders.get(q.problem), new_formulas, warn) for q in record.questions]
    fitting = {question.problem: folders[question.problem] for question, fits in found if fits}
    return replace(record, questions=[question for question, _ in found]), fitting


def _reconciled(question: Question, folder: Path | None, new_formulas: bool, warn: Warn) -> tuple[Question, bool]:
    name = f"{question.id} ({question.problem})"
    if (
        folder
        and not (new_formulas or question.graph.needs_python)
        and question.model_digest == bank.model_digest(folder)
    ):
        return question, True
    try:
        if not folder:
            raise ExamgenError(Message("it is in no bank"), where=name, fix=Message("name its folder with --bank"))
        problem = bank.load(folder)
    except ExamgenError as error:
        if new_formulas:
            raise
        warn(
            Message(
                "{name} is graded by the record alone, since its problem cannot be loaded: {cause}.",
                name=name,
                cause=error.cause,
            )
        )
        return question, False
    live = question.with_graph(problem.graph)  # with its Python functions
    if live.graph.to_json() == question.graph.to_json() and same_answers(question, answered(live, live.givens)):
        return live, True
    if new_formulas:
        warn(Message("{name} is graded by its new formulas, not by the key that was printed.", name=name))
        return _renewed(question, problem, name), True
    warn(
        Message(
            "{name}: the problem's formulas have changed since the build. It is graded by the record; add "
            "--new-formulas to use the new ones.",
            name=name,
        )
    )
    return question, live.graph.nodes.keys() == question.graph.nodes.keys()


def _renewed(question: Question, problem: bank.Loaded, name: str) -> Question:
    old = question.graph
    new = question.with_graph(problem.graph).graph
    unfit = [n for n, given in new.givens.items() if n not in old.givens or old.units[n] != given.unit]
    unfit += [n for n, g in new.givens.items() if g.options and not set(question.givens.get(n, ())) <= set(g.options)]
    unfit += [n for n in question.asked if n in new.answers and new.answers[n].kind != old.answers[n].kind]
    unfit += [n for n in question.asked if n not in new.answers or old.units.get(n) != new.units.get(n)]
    if unfit:
        names = ", ".join(unfit)
        cause = Message(
            "the new formulas do not fit the papers: {names} came, went or changed its unit or kind", names=names
        )
        raise ExamgenError(cause, where=name, fix=Message("leave out --new-formulas"))
    texts = {language: _renewed_texts(own, problem.texts[language]) for language, own in question.texts.items()}
    renewed = replace(question.with_graph(problem.graph), texts=texts)
    return answered(renewed, {given: question.givens[given] for given in new.givens})


def _renewed_texts(recorded: Texts, new: Texts) -> Texts:
    """The bank's texts, with what only the exam had: its symbols, its guidance and its part for the working."""
    renewed = recorded | new
    for table in ("parts", "answers", "steps"):
        renewed[table] = recorded[table] | new[table]
    return renewed | {"symbols": recorded.get("symbols", {})}
