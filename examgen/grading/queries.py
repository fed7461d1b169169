"""Doubts about a whole sheet, as opposed to one of its cells."""

from typing import Any, NamedTuple

from examgen.reading.student import Student


class Query(NamedTuple):
    """A whole row that needs a person."""

    student: Student
    reason: str  # in the wording's [notes]
    blanks: dict[str, Any]
    other: str = ""  # the student whose variant code the row has
