"""What the last grading of a folder found, so that the next can say what moved and what would be lost."""

import csv
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from examgen.digests import digest
from examgen.errors import ExamgenError
from examgen.exams.record import Record
from examgen.grading.options import Options, parse_line
from examgen.grading.sheets import Sheets
from examgen.messages import Message
from examgen.reading.files.memory import Source
from examgen.reading.ids import IdMatcher
from examgen.reading.text import unguard
from examgen.results.tables import DETAILS
from examgen.storage.folder import STATE, Folder

_FILE = f"{STATE}/last-grading.json"


@dataclass(frozen=True)
class History:
    exam: str
    options: list[str]  # those in force, as they are typed
    totals: dict[str, float | None]
    files: list[str] = field(default_factory=list)  # of answers
    items: list[str] = field(default_factory=list)
    filled: dict[str, str] = field(default_factory=dict)  # by student: 1 or 0 for each of `items`
    lost: list[str] = field(default_factory=list)  # students who had answers in some run, and have none now

    def stage(self, folder: Folder) -> None:
        folder.stage(_FILE, json.dumps(vars(self)).encode(), force=True)

    def with_totals(self, totals: dict[str, float | None]) -> "History":
        return replace(self, totals=totals)

    def changes(self, totals: dict[str, float | None]) -> dict[str, tuple[float | None, float | None]]:
        pairs = {student: (self.totals.get(student), totals.get(student)) for student in totals | self.totals}
        return {student: (old, new) for student, (old, new) in pairs.items() if old != new}

    def options_in_force(self) -> Options:
        options = Options()
        for line in self.options:
            options = parse_line(line).over(options)
        return options


def identity(record: Record) -> str:
    return digest(record.seed_digest, [question.problem for question in record.questions])


def start(record: Record, options: Options, files: Sequence[Source], sheets: Sheets, last: History | None) -> History:
    """This run, as yet without its totals."""
    flags = np.array(list(sheets.written.values()), np.uint8).T + np.uint8(ord("0"))
    rows = (row.tobytes().decode() for row in flags)
    filled = {student.id: row for student, row in zip(sheets.students, rows, strict=True) if "1" in row}
    lost = [student for student in (*last.lost, *last.filled) if student not in filled] if last else []
    names = list(dict.fromkeys(map(str, files)))
    return History(identity(record), options.lines(), {}, names, list(sheets.written), filled, lost)


def read(folder: Folder, record: Record) -> History | None:
    """None in a new folder. Raises ExamgenError if the folder holds another exam's results."""
    try:
        stored: dict[str, Any] = json.loads((folder.root / _FILE).read_bytes())
        history = History(**stored)
    except (FileNotFoundError, ValueError, TypeError):
        return None
    if history.exam != identity(record):
        cause = Message("it holds the results and manual marks of another exam")
        raise ExamgenError(cause, where=folder.root, fix=Message("give --out another folder"))
    return _with_present_ids(history if history.items else _with_filled(history, folder, record), record)


def typed_cells(folder: Folder) -> Iterator[tuple[str, str, str]]:
    """The student, item and text of each answer in the last run's details.csv, if that is as we wrote it."""
    name = folder.current(DETAILS)
    if (folder.root / name).exists() and not folder.edited(name):
        with (folder.root / name).open(encoding="utf-8-sig", newline="") as file:
            for row in csv.DictReader(file):
                if row["typed"]:
                    yield unguard(row["student_id"]), row["item"], unguard(row["typed"])


def _with_filled(history: History, folder: Folder, record: Record) -> History:
    """An older examgen did not note which cells were filled."""
    answered: dict[str, set[str]] = {}
    for student, item, _ in typed_cells(folder):
        answered.setdefault(student, set()).add(item)
    if not answered:
        answered = {student: set() for student, total in history.totals.items() if total is not None}
    items = [item.id for item in record.items]
    filled = {student: "".join("1" if item in own else "0" for item in items) for student, own in answered.items()}
    return replace(history, items=items, filled=filled)


def _with_present_ids(history: History, record: Record) -> History:
    """A student whose id has been corrected since is the same student."""
    students = {student.id: student for student in record.students}
    if not record.named or students.keys() >= {*history.totals, *history.lost}:
        return history
    matcher = IdMatcher(list(students.values()))
    return replace(
        history,
        totals={matcher.find(student) or student: total for student, total in history.totals.items()},
        filled={matcher.find(student) or student: flags for student, flags in history.filled.items()},
        lost=[matcher.find(student) or student for student in history.lost],
    )
