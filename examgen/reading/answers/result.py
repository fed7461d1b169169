"""What was read from one answers file."""

from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path
from typing import NamedTuple

Cell = tuple[int, str]  # an entry of the table, and an item


class Unknown(NamedTuple):
    """An id that is not on the roster."""

    row: int
    id: str
    near: list[str]


class Doubt(Enum):
    """What is wrong with a row. The values are keys in the wording's [notes]."""

    NAME_OF_ANOTHER = "name_of_another"  # it has this student's id and another's name, and was left out
    PERHAPS_ANOTHERS = "perhaps_anothers"  # it was graded as this student's, though it may be another's
    UNDER_ANOTHER_ID = "under_another_id"  # it has this student's name or address, and another's id
    EMPTIER = "emptier_row"  # it is the student's latest, and lacks answers that an earlier row has


class DoubtfulRow(NamedTuple):
    student_id: str
    doubt: Doubt
    row: int
    detail: str  # the name, the other id or the items


@dataclass
class AnswerTable:
    """One entry a sheet in each list, in the roster's order, or by id if there is no roster.

    A student has one sheet for each of their papers that the file answers.
    """

    ids: list[str]
    names: list[str]
    variants: list[str]
    rows: list[int]
    cells: dict[str, list[str]] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)  # stated in a heading; `units.unit` reads them
    missing: list[str] = field(default_factory=list)  # items of which the file says nothing
    unknown: list[Unknown] = field(default_factory=list)
    doubtful: list[DoubtfulRow] = field(default_factory=list)
    unchecked: set[Cell] = field(default_factory=set)  # scanned, and waiting for a person
    seen_blank: set[Cell] = field(default_factory=set)  # scanned, and found empty
    is_from_students: bool = False  # a form or a quiz, which has timestamps
    pictures: dict[Cell, Path] = field(default_factory=dict)
