"""An exam's students. The file that was dropped is kept as class-list.*, and roster.csv has what was read from it."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from examgen.errors import ExamgenError
from examgen.listener import Listener
from examgen.reading.files.memory import MemoryTable
from examgen.reading.roster import LMS_COLUMNS, possible_id_columns, read_roster
from examgen.reading.student import Student
from examgen.storage import csvfile
from examgen.storage.folder import Folder, opened
from examgen.web.exam_folder import ExamFolder
from examgen.web.stamps import Stamp, stamp
from examgen.web.uploads import TABLES, move_into

ROSTER = "roster.csv"
_DROPPED = "class-list"
_EARLIER = "set-aside"


class Read(NamedTuple):
    students: list[Student]
    warnings: list[str]
    error: ExamgenError | None = None


class Source(NamedTuple):
    """The file as it was dropped."""

    path: Path
    columns: dict[str, list[str]]  # those that may hold student numbers, by heading
    column: str  # the one that the roster's numbers are from, if any
    read: Read


def roster_file(exam: ExamFolder) -> Path | None:
    return _file(exam, "roster")


def _file(exam: ExamFolder, stem: str) -> Path | None:
    return next((path for suffix in TABLES if (path := exam.path(stem + suffix)).is_file()), None)


def roster(exam: ExamFolder) -> Read:
    path = roster_file(exam)
    return _read(path, None, stamp(path)) if path else Read([], [])


def source(exam: ExamFolder) -> Source | None:
    path = _file(exam, _DROPPED) or roster_file(exam)
    if not path:
        return None
    columns = _columns(path, stamp(path))
    ids = {student.id for student in roster(exam).students}
    usual = _read(path, None, stamp(path))
    shared = {heading: len(ids.intersection(cells)) for heading, cells in columns.items()}
    column = max(shared, key=shared.__getitem__) if any(shared.values()) else ""
    is_usual = not column or len(ids.intersection(student.id for student in usual.students)) >= shared[column]
    return Source(path, columns, column, usual if is_usual else _read(path, column, stamp(path)))


@lru_cache(maxsize=8)
def _read(path: Path, column: str | None, _: Stamp) -> Read:
    listener = Listener()
    try:
        return Read(read_roster(path, id_column=column, warn=listener.warn), listener.warnings)
    except ExamgenError as error:
        return Read([], listener.warnings, error)


@lru_cache(maxsize=4)
def _columns(path: Path, _: Stamp) -> dict[str, list[str]]:
    try:
        return possible_id_columns(path)
    except ExamgenError:
        return {}


def take(exam: ExamFolder, dropped: Path) -> None:
    """Make this file the class list. The earlier one is set aside.

    Raises ExamgenError if nobody can be read from it, whichever column were chosen.
    """
    read = _read(dropped, None, stamp(dropped))
    columns = _columns(dropped, stamp(dropped))
    if read.error and not any(_read(dropped, column, stamp(dropped)).students for column in columns):
        raise read.error
    with opened(exam.root, lambda _: None) as folder:
        for stem in (_DROPPED, "roster"):
            while earlier := _file(exam, stem):
                move_into(exam.path(_EARLIER), earlier)
        folder.stage(_DROPPED + dropped.suffix, dropped.read_bytes())
        if read.students:
            _stage(folder, read.students)


def use_column(exam: ExamFolder, now: Source, column: str) -> None:
    """Read the class list again with the numbers of this column. Students who were added by hand stay."""
    chosen = _read(now.path, column, stamp(now.path))
    if chosen.error:
        raise chosen.error
    listed = {student.id for student in now.read.students}
    added = [student for student in roster(exam).students if student.id not in listed]
    rows = zip(now.columns[column], now.columns.get(now.column, ()), strict=False)
    _write(exam, [*chosen.students, *added], dict(rows))


def add(exam: ExamFolder, student: Student) -> None:
    """Add a late student to the roster, if the exam's folder has one that can be read."""
    students = roster(exam).students
    if students and student.id not in {each.id for each in students}:
        _write(exam, [*students, student], {})


def in_memory(students: Sequence[Student]) -> MemoryTable:
    return MemoryTable(ROSTER, _rows(students, {}))


def _write(exam: ExamFolder, students: Sequence[Student], earlier_ids: Mapping[str, str]) -> None:
    """A roster that the desk did not write is kept, as the class list or else set aside."""
    with opened(exam.root, lambda _: None) as folder:
        own = roster_file(exam)
        if own and not _file(exam, _DROPPED):
            folder.stage(_DROPPED + own.suffix, own.read_bytes())
        elif folder.edited(ROSTER):
            folder.keep_copy(ROSTER, into=_EARLIER)
        _stage(folder, students, earlier_ids)


def _stage(folder: Folder, students: Sequence[Student], earlier_ids: Mapping[str, str] | None = None) -> None:
    header, *rows = _rows(students, earlier_ids or {})
    folder.stage(ROSTER, csvfile.writer(header, [list(map(csvfile.text, row)) for row in rows]), force=True)


def _rows(students: Sequence[Student], earlier_ids: Mapping[str, str]) -> list[list[str]]:
    """The numbers from before a correction help `build` to tell whose paper is whose."""
    columns = {
        "student_id": [student.roster_id for student in students],
        "name": [student.name for student in students],
        "language": [student.language for student in students],
        **{key: [student.lms.get(key, "") for student in students] for key in LMS_COLUMNS},
        "earlier": [earlier_ids.get(student.id, "") for student in students],
    }
    filled = {heading: cells for heading, cells in columns.items() if any(cells) or heading == "name"}
    return [list(filled), *map(list, zip(*filled.values(), strict=True))]
