"""The class list, from a plain file, a student system or an LMS."""

import re
from dataclasses import replace

from examgen.errors import ExamgenError, listing
from examgen.listener import Warn
from examgen.reading.columns import ID_ROLES, Columns, is_named, role
from examgen.reading.files.memory import Source
from examgen.reading.files.table import Table, read_table
from examgen.reading.ids import clean_id, is_like_national_id, name_key, refuse_rounded
from examgen.reading.roster_footers import footers
from examgen.reading.roster_headless import holds_ids, looks_like_a_student, starts_with_a_student, with_headings
from examgen.reading.roster_status import LANGUAGES, enrolled
from examgen.reading.student import Roster, Student
from examgen.reading.text import fold, unguard

_LMS = ("email", "canvas_id", "sis_user_id", "sis_login_id", "section", "id_number", "username")
_NAMES = ("name", "first_name", "last_name")
_CANVAS_MAXIMUM = ("points possible", "olasi puanlar", "olasi puan")
_BRIGHTSPACE_MARK = re.compile(r"^#(?=[\w.@+-]+$)")


def read_roster(path: Source, *, id_column: str | None = None, warn: Warn, tell: Warn = lambda _: None) -> Roster:
    """The students, in the file's order. `tell` hears which column their ids came from.

    Staff, dropped students and footers are left out with a warning. Raises ExamgenError if no column of ids is
    found, a student has no id, or one id has two names.
    """
    columns, has_header = _read_columns(path, id_column, warn)
    table = columns.table
    id_columns = columns.ids(id_column)
    names = [unguard(" ".join(name.split())) for name in columns.names()]
    ids = _ids(columns, id_columns)

    entries = [entry for entry in range(len(ids)) if not _is_canvas_heading(columns, ids[entry], names[entry])]
    entries = _without_footers(table, entries, ids, names, warn)
    entries = enrolled(columns, entries, ids, names, warn)
    if not entries:
        fix = "add a row for each, under the header; staff and dropped students do not count"
        raise ExamgenError("the roster has no students", where=path, fix=fix)
    for entry in entries:
        _check_id(table, entry, ids[entry], names[entry], id_columns[0])
    by_entry = _students(columns, entries, ids, names, tell)
    students = list(by_entry.values())

    if nameless := [student.id for student in students if not student.name]:
        warn(f"{path}: no name was found for {listing(nameless, 5)}; names go in a column headed 'name'")
    if borrowed := [table.rows[entry] for entry in by_entry if not table.columns[id_columns[0]][entry]]:
        title = table.title(id_columns[0])
        warn(f"{path}, row {listing(borrowed)}: {title} is empty, so the e-mail address or login is the id")
    if not id_column:
        _warn_of_stand_in(columns, id_columns[0], warn)
    example = next((by_entry[entry] for entry in by_entry if table.columns[id_columns[0]][entry]), students[0])
    title = table.title(id_columns[0]) if has_header else "that looks like them (the roster has no header)"
    whose = f" for {example.name}" if example.name else ""
    tell(f"The student numbers are from the column {title}, such as {example.id}{whose}.")
    return Roster(students, _other_columns(columns, id_columns[0], list(by_entry)))


def _read_columns(path: Source, id_column: str | None, warn: Warn) -> tuple[Columns, bool]:
    """The file's columns, among which is one of ids, and whether the file has a header."""

    def score(cells: list[str]) -> int:
        roles = set(map(role, cells))
        has_id = bool(roles.intersection(ID_ROLES)) or any(is_named(cell, id_column) for cell in cells)
        return 3 * has_id + len(roles.intersection((*_NAMES, "student_id")))

    def score_or_student(cells: list[str]) -> int:
        """A header beats a student's row, which beats a title."""
        as_header = score(cells)
        return 1 if as_header < 3 and looks_like_a_student(cells) else 2 * as_header

    columns = Columns(read_table(path, score if id_column else score_or_student, warn))
    if columns.ids(id_column):
        return columns, True
    if starts_with_a_student(columns.table):
        return Columns(with_headings(columns.table)), False
    raise Columns(read_table(path, score, lambda _: None)).no_ids()


def _clean(typed: str) -> str:
    return _BRIGHTSPACE_MARK.sub("", clean_id(typed))


def _ids(columns: Columns, id_columns: list[int]) -> list[str]:
    """Each row's id. Where it is missing, an LMS's other ids stand in."""
    spare = [index for index in id_columns[1:] if columns.roles[index] not in ("id", "number")]
    rows = zip(*(columns.table.columns[index] for index in (id_columns[0], *spare)), strict=True)
    return [next(filter(None, (_clean(cell) for cell in row if cell != "#")), "") for row in rows]


def _is_canvas_heading(columns: Columns, student_id: str, name: str) -> bool:
    """Whether this is one of the rows under the header of a Canvas gradebook."""
    return columns.from_canvas and not student_id and (not name or fold(name) in _CANVAS_MAXIMUM)


def _without_footers(table: Table, entries: list[int], ids: list[str], names: list[str], warn: Warn) -> list[int]:
    found = footers(table, entries, ids, names)
    if found:
        rows = [f"row {table.rows[entry]} ({_first_words(table, entry)})" for entry in sorted(found)]
        warn(f"{table.path}, {listing(rows)}: not a student, and left out")
    return [entry for entry in entries if entry not in found]


def _first_words(table: Table, entry: int) -> str:
    cells = (" ".join(column[entry].split()) for column in table.columns)
    return " ".join(cell for cell in cells if cell and not is_like_national_id(cell))[:40].strip()


def _check_id(table: Table, entry: int, student_id: str, name: str, id_column: int) -> None:
    if not student_id:
        fix = "fill it in, delete the row, or name another column with --id-column"
        raise ExamgenError(f"'{name}' has no id", where=table.where(entry), fix=fix)
    if not student_id.isalnum():
        refuse_rounded(student_id, table.where(entry))
        if "\n" in table.columns[id_column][entry]:
            fix = "put each student on a row of their own, and check the quotation marks"
            raise ExamgenError("the id runs over several lines", where=table.where(entry), fix=fix)


def _students(columns: Columns, entries: list[int], ids: list[str], names: list[str], tell: Warn) -> dict[int, Student]:
    """Each student once, by the entry of their first row."""
    table = columns.table
    languages = table.column(columns.only("language"))
    lms = {key: columns.cells(key) for key in _LMS if key in columns.roles}
    students: dict[int, Student] = {}
    first_entries: dict[str, int] = {}
    repeated: dict[str, None] = {}
    for entry in entries:
        known = {key: _clean(cells[entry]) for key, cells in lms.items() if cells[entry] not in ("", "#")}
        student = Student(ids[entry], names[entry], _language(languages[entry], table, entry), known)
        first = first_entries.setdefault(fold(student.id), entry)
        if first != entry:
            student = _merged(students[first], student, table.where(first, entry))
            repeated[student.id] = None
        students[first] = student
    if repeated:
        tell(f"These students are listed more than once, and get one paper each: {listing(list(repeated))}.")
    return students


def _merged(first: Student, again: Student, where: str) -> Student:
    """One student out of two rows, as from two sections."""
    in_two_sections = first.lms.get("section") != again.lms.get("section")
    if name_key(first.name) != name_key(again.name) or not (first.name or in_two_sections):
        whose = f", for '{first.name}' and '{again.name}'" if first.name and again.name else ""
        fix = "delete one row, or correct its id"
        raise ExamgenError(f"the id '{again.id}' is there twice{whose}", where=where, fix=fix)
    if first.language and again.language and first.language != again.language:
        raise ExamgenError(f"'{again.id}' is there twice, with two languages", where=where, fix="delete one row")
    return replace(first, language=first.language or again.language, lms=again.lms | first.lms)


def _warn_of_stand_in(columns: Columns, id_column: int, warn: Warn) -> None:
    """Say why an id that students do not know as their number was taken."""
    table = columns.table
    taken = table.title(id_column)
    if columns.roles[id_column] == "canvas_id":
        warn(f"{table.path}: there are no SIS ids, so {taken}, Canvas's own number, is printed on the papers")
    if columns.counts_rows(id_column):
        for index, cells in enumerate(table.columns):
            if not columns.roles[index] and holds_ids(cells):
                warn(
                    f"{table.path}: {taken} only counts the rows, and is printed on the papers; "
                    f"if {table.title(index)} holds the student numbers, name that column with --id-column"
                )
    if columns.roles[id_column] in ("username", "email"):
        for index, heading in enumerate(table.header):
            if columns.roles[index] == "national_id" and role(heading) != "national_id":
                warn(
                    f"{table.path}: {table.title(index)} looks like national ids, so {taken} is taken; "
                    "if they are student numbers, name that column with --id-column"
                )


def _other_columns(columns: Columns, id_column: int, entries: list[int]) -> list[list[str]]:
    """The columns from which an earlier build may have taken its ids."""
    return [
        [cells[entry] for entry in entries]
        for index, cells in enumerate(columns.table.columns)
        if index != id_column and columns.roles[index] in ("", *ID_ROLES)
    ]


def _language(typed: str, table: Table, entry: int) -> str:
    words = re.findall(r"\w+", fold(typed))
    if any(word not in LANGUAGES for word in words):
        fix = "write tr, en or tr+en, or leave it empty"
        raise ExamgenError(f"unknown language '{typed}'", where=table.where(entry), fix=fix)
    return "+".join(sorted({code for word in words for code in LANGUAGES[word]}, reverse=True))
