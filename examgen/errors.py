"""The errors that a user can put right."""

import difflib
from collections.abc import Iterable, Iterator, Sequence
from pathlib import PurePath
from typing import Any

from examgen.messages import Message, joined

_PLACE_PARTS = ("file", "row", "line", "column", "question", "key", "option")


class ExamgenError(Exception):
    """Bad input or a failed step. The message gives the place, the cause and the fix."""

    def __init__(self, cause: str, *, where: object = "", fix: str = "") -> None:
        super().__init__(cause)
        self.cause = cause
        self.where = where if isinstance(where, str) else Message("{file}", file=where)
        self.fix = fix

    def at(self, where: object) -> "ExamgenError":
        """The same error, placed at `where` unless it has a place already."""
        return ExamgenError(self.cause, where=self.where or where, fix=self.fix)

    @property
    def place(self) -> dict[str, Any]:
        """`where` in parts: as many as are known of file, row, line, column, question, key and option."""
        return {name: value for name, value in _values_in(self.where) if name in _PLACE_PARTS}

    def __str__(self) -> str:
        place = f"{self.where}: " if self.where else ""
        return place + self.cause + (f"\n  Fix: {self.fix}" if self.fix else "")


class OutOfRange(ExamgenError, ValueError):
    """A value lies outside the range of a formula or a table."""


def _values_in(text: object) -> Iterator[tuple[str, Any]]:
    for name, value in text.values.items() if isinstance(text, Message) else ():
        yield name, value
        yield from _values_in(value)


def suggest(word: str, known: Iterable[str]) -> Message:
    """A fix for a misspelt name: the nearest known one, or else all of them."""
    names = list(known)
    by_lower = {name.lower(): name for name in names}
    near = difflib.get_close_matches(word.lower(), by_lower, n=1)
    if near:
        return Message("did you mean '{name}'?", name=by_lower[near[0]])
    return Message("use one of: {names}", names=", ".join(names)) if names else Message("remove it")


def system_cause(error: Exception) -> str:
    """The operating system's reason for a failure; the usual ones can be translated."""
    cause = getattr(error, "strerror", None) or str(error)
    usual = (
        Message("Permission denied"),
        Message("No such file or directory"),
        Message("Not a directory"),
        Message("Is a directory"),
        Message("File exists"),
        Message("File name too long"),
        Message("Read-only file system"),
        Message("Input/output error"),
    )
    return next((message for message in usual if message == cause), cause)


def listing(words: Sequence[object], most: int = 12) -> Message:
    """A list for a message, cut short if it is long."""
    shown = joined(word if isinstance(word, str | PurePath) else str(word) for word in words[:most])
    return Message("{shown} and {count:,} more", shown=shown, count=len(words) - most) if len(words) > most else shown
