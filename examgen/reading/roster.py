"""The class list, from a plain file, a student system, Moodle or Canvas."""

import re
from pathlib import Path

from examgen.errors import ExamgenError, listing
from examgen.listener import Warn
from examgen.reading.columns import ID_ROLES, Columns, is_named, role
from examgen.reading.files.table import Table, read_table
from examgen.reading.ids import clean_id, is_remark, refuse_rounded
from examgen.reading.student import Student
from examgen.reading.text import fold, unguard

_LMS = ("email", "canvas_id", "sis_user_id", "sis_login_id", "section", "id_number")
_NAMES = ("name", "first_name", "last_name")
_LANGUAGES = {
    **dict.fromkeys(("tr", "tur", "turkce", "turkish"), ("tr",)),
    **dict.fromkeys(("en", "eng", "ing", "english", "ingilizce"), ("en",)),
    **dict.fromkeys(("both", "bilingual", "ikisi"), ("tr", "en")),
    **dict.fromkeys(("and", "ve", "us", "gb"), ()),
}
_CANVAS_EXTRAS = ("points possible", "student, test", "test student", "ogrenci, test", "ogrencisi, test")


def read_roster(path: Path, *, id_column: str | None = None, warn: Warn, tell: Warn = lambda _: None) -> list[Student]:
    """The students, in the file's order. `tell` hears which column their ids came from."""

    def score(cells: list[str]) -> int:
        roles = set(map(role, cells))
        has_id = bool(roles.intersection(ID_ROLES)) or any(is_named(cell, id_column) for cell in cells)
        return 3 * has_id + len(roles.intersection((*_NAMES, "student_id")))

    table = read_table(path, score, warn)
    columns = Columns(table)
    id_columns = columns.ids(id_column)
    if not id_columns:
        raise columns.no_ids()
    names, languages = columns.names(), table.column(columns.only("language"))
    lms = {key: columns.cells(key) for key in _LMS if key in columns.roles}

    students: list[Student] = []
    seen: dict[str, int] = {}
    for entry, student_id in _student_rows(columns, id_columns, names, warn):
        if (first := seen.setdefault(fold(student_id), entry)) != entry:
            fix = "delete one row, or correct its id"
            raise ExamgenError(f"the id '{student_id}' is there twice", where=table.where(first, entry), fix=fix)
        known = {key: clean_id(cells[entry]) for key, cells in lms.items() if cells[entry]}
        name = unguard(" ".join(names[entry].split()))
        students.append(Student(student_id, name, _language(languages[entry], table, entry), known))
    if not students:
        raise ExamgenError("the roster has no students", where=path, fix="add a row for each, under the header")
    if nameless := [student.id for student in students if not student.name]:
        warn(f"{path}: no name was found for {listing(nameless, 5)}; names go in a column headed 'name'")
    tell(f"The student numbers are from the column {table.title(id_columns[0])}, such as {students[0].id}.")
    return students


def _student_rows(columns: Columns, id_columns: list[int], names: list[str], warn: Warn) -> list[tuple[int, str]]:
    """Each student's entry and id. Where the id is missing, an LMS's other ids stand in."""
    table = columns.table
    spare = [index for index in id_columns[1:] if columns.roles[index] not in ("id", "number")]
    has_names = any(names)
    found, borrowed, skipped = [], [], []
    for entry, typed in enumerate(table.columns[id_columns[0]]):
        if columns.from_canvas and (not names[entry] or fold(names[entry]) in _CANVAS_EXTRAS):
            continue
        student_id = clean_id(typed or next(filter(None, (table.columns[index][entry] for index in spare)), ""))
        if not (student_id and names[entry]) and _is_no_student(student_id, names[entry], has_names):
            skipped.append(table.rows[entry])
            continue
        if not student_id:
            fix = "fill it in, delete the row, or name another column with --id-column"
            raise ExamgenError(f"'{names[entry]}' has no id", where=table.where(entry), fix=fix)
        if not student_id.isalnum():
            refuse_rounded(student_id, table.where(entry))
            if "\n" in typed:
                fix = "put each student on a row of their own, and check the quotation marks"
                raise ExamgenError("the id runs over several lines", where=table.where(entry), fix=fix)
        if not typed:
            borrowed.append(table.rows[entry])
        found.append((entry, student_id))
    if borrowed:
        title = table.title(id_columns[0])
        warn(f"{table.path}, row {listing(borrowed)}: {title} is empty, so the e-mail address or login is the id")
    if skipped:
        warn(f"{table.path}, row {listing(skipped)}: not a student, and left out")
    return found


def _is_no_student(student_id: str, name: str, has_names: bool) -> bool:
    """Whether a row that lacks an id or a name is a total, a note or the like."""
    if is_remark(student_id or name):
        return True
    return not name and (not student_id or (has_names and " " in student_id and not student_id[-1].isdigit()))


def _language(typed: str, table: Table, entry: int) -> str:
    words = re.findall(r"\w+", fold(typed))
    if any(word not in _LANGUAGES for word in words):
        fix = "write tr, en or tr+en, or leave it empty"
        raise ExamgenError(f"unknown language '{typed}'", where=table.where(entry), fix=fix)
    return "+".join(sorted({code for word in words for code in _LANGUAGES[word]}, reverse=True))
