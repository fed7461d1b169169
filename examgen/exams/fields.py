"""Ties an error to the question and the key of exam.toml that it concerns, so that the desk can put it at its field.

The printed place stays as it is: the parts are in `ExamgenError.place`.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from examgen import places
from examgen.errors import ExamgenError
from examgen.messages import Message


class KeyAtFault(ExamgenError):
    """Within `in_question`: a fault in a key of the question, or in a top-level key that does not suit the question."""

    def __init__(self, cause: str, *, where: object = "", fix: str = "", key: str, is_top_level: bool = False) -> None:
        super().__init__(cause, where=where, fix=fix)
        self.key = key
        self.is_top_level = is_top_level


@contextmanager
def at_key(key: str, is_top_level: bool = False) -> Iterator[None]:
    """Raise any ExamgenError as a KeyAtFault."""
    try:
        yield
    except ExamgenError as error:
        raise KeyAtFault(error.cause, where=error.where, fix=error.fix, key=key, is_top_level=is_top_level) from None


@contextmanager
def in_question(file: Path, number: int) -> Iterator[None]:
    """An error that lies in another file, such as a problem's, still names that file."""
    try:
        yield
    except ExamgenError as error:
        raise ExamgenError(error.cause, where=_question_place(error, file, number), fix=error.fix) from None


@contextmanager
def at_top_level(file: Path, key: str) -> Iterator[None]:
    """Blame a key that stands outside the questions."""
    try:
        yield
    except ExamgenError as error:
        where = Message("{place}", place=error.where or places.key(file, key), key=key)
        raise ExamgenError(error.cause, where=where, fix=error.fix) from None


def question_key(file: Path, number: int, key: str) -> Message:
    return Message("{place}", place=places.question(file, number), key=key)


def _question_place(error: ExamgenError, file: Path, number: int) -> Message:
    if not isinstance(error, KeyAtFault):
        return Message("{place}", place=error.where or places.question(file, number), question=number)
    if error.is_top_level:
        shown = error.where or Message("{file}, question {number}", file=file, number=number)
        return Message("{place}", place=shown, key=error.key)
    return Message("{place}", place=error.where or places.question(file, number), question=number, key=error.key)
