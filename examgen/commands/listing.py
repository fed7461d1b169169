"""`examgen list`. It runs no model, so it stays quick as a bank grows."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from examgen.commands import Location
from examgen.errors import ExamgenError
from examgen.exams.wording import Wording
from examgen.problems import about, bank
from examgen.problems.texts import check_language


def list_problems(banks: Sequence[Location] = ()) -> dict[str, Path]:
    """The folder, or the one file, of every problem by name."""
    return dict(sorted(bank.folders([Path(path) for path in banks]).items()))


def listing(banks: Sequence[Location], language: str) -> Iterator[str]:
    """A line for each problem: its name, topic, minutes and title."""
    check_language(language)
    wording = Wording(language[:2])
    rows = [(name, *_described(problem, wording)) for name, problem in list_problems(banks).items()]
    names, topics, minutes = (max(len(row[column]) for row in rows) for column in range(3))
    for row in rows:
        yield f"{row[0]:<{names}}  {row[1]:<{topics}}  {row[2]:>{minutes}}  {row[3]}".rstrip()


def _described(problem: Path, wording: Wording) -> tuple[str, str, str]:
    """A fault in one problem's files does not hide the others."""
    try:
        own = about.read(problem)
        title = about.title(problem, wording.language)
    except ExamgenError as error:
        return "", "", f"({error.where}: {error.cause})"
    minutes = wording("list.minutes", minutes=float(own.minutes)) if own.minutes else ""
    return wording.topic(own.topic), minutes, title
