"""The errors that a user can put right."""

import difflib
from collections.abc import Iterable, Sequence


class ExamgenError(Exception):
    """Bad input or a failed step. The message gives the place, the cause and the fix."""

    def __init__(self, cause: str, *, where: object = "", fix: str = "") -> None:
        super().__init__(cause)
        self.cause, self.where, self.fix = cause, str(where), fix

    def at(self, where: object) -> "ExamgenError":
        """The same error, placed at `where` unless it has a place already."""
        return ExamgenError(self.cause, where=self.where or where, fix=self.fix)

    def __str__(self) -> str:
        place = f"{self.where}: " if self.where else ""
        return place + self.cause + (f"\n  Fix: {self.fix}" if self.fix else "")


class OutOfRange(ExamgenError, ValueError):
    """A value lies outside the range of a formula or a table."""


def suggest(word: str, known: Iterable[str]) -> str:
    """A fix for a misspelt name: the nearest known one, or else all of them."""
    names = list(known)
    by_lower = {name.lower(): name for name in names}
    near = difflib.get_close_matches(word.lower(), by_lower, n=1)
    if near:
        return f"did you mean '{by_lower[near[0]]}'?"
    return "use one of: " + ", ".join(names) if names else "remove it"


def listing(words: Sequence[object], most: int = 12) -> str:
    """A list for a message, cut short if it is long."""
    return ", ".join(map(str, words[:most])) + (f" and {len(words) - most:,} more" if len(words) > most else "")
