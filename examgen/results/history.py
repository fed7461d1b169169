"""What the last grading of a folder found, so that the next can say what moved and what would be lost."""

import csv
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from examgen.digests import digest, digest_of
from examgen.errors import ExamgenError
from examgen.exams.record import FILE as RECORD_FILE
from examgen.exams.record import Record
from examgen.grading.manual import Manual
from examgen.grading.options import Options, parse_lines
from examgen.grading.sheets import Sheets
from examgen.messages import Message
from examgen.reading.files.memory import Source
from examgen.reading.ids import IdMatcher
from examgen.reading.text import unguard
from examgen.results.tables import DETAILS
from examgen.storage.folder import STATE, Folder
from examgen.storage.patience import patiently

FILE = f"{STATE}/last-grading.json"


@dataclass(frozen=True)
class History:
    exam: str
    options: list[str]  # those in force, as they are typed
    totals: dict[str, float | None]
    files: list[str] = field(default_factory=list)  # of answers
    items: list[str] = field(default_factory=list)
    filled: dict[str, str] = field(default_factory=dict)  # by student: 1 or 0 for each of `items`
    lost: list[str] = field(default_factory=list)  # students who had answers in some run, and have none now
    places: list[str] = field(default_factory=list)  # of the files of answers, from the results folder
    id_column: str | None = None
    made_from: str = ""  # see `made_from`

    def stage(self, folder: Folder) -> None:
        folder.stage(FILE, json.dumps(vars(self)).encode(), force=True)

    def changes(self, totals: dict[str, float | None]) -> dict[str, tuple[float | None, float | None]]:
        pairs = {student: (self.totals.get(student), totals.get(student)) for student in totals | self.totals}
        return {student: (old, new) for student, (old, new) in pairs.items() if old != new}

    def options_in_force(self) -> Options:
        return parse_lines(self.options)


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


def sources_digest(built: Path, files: Sequence[Source]) -> str:
    """Of the record and the answers. Take it before they are read: a change in between must not pass for graded."""
    return digest(sorted(_digest_of(source) for source in (built / RECORD_FILE, *files)))


def _digest_of(source: Source) -> str:
    try:
        return digest_of(source) if isinstance(source, Path) else source.name
    except OSError:  # whoever reads it will say so
        return ""


def made_from(sources: str, options: Options, by_hand: Manual) -> str:
    """While this stays the same, so do the results."""
    marks = sorted((key, round(float(points), 6), comment) for key, (points, comment) in by_hand.items())
    return digest(sources, sorted(options.lines()), marks)


def stored(root: Path) -> History | None:
    """As it was written, whichever exam it is of. None in a new folder."""
    try:
        return History(**json.loads(patiently((root / FILE).read_bytes)))
    except (FileNotFoundError, ValueError, TypeError):
        return None


def read(folder: Folder, record: Record) -> History | None:
    """None in a new folder. Raises ExamgenError if the folder holds another exam's results."""
    history = stored(folder.root)
    if history is None:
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
