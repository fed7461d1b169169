"""The class list, from a plain file, a student system or an LMS."""

import re
from dataclasses import replace
from functools import partial

from examgen import places
from examgen.errors import ExamgenError, listing
from examgen.listener import Warn
from examgen.messages import Message
from examgen.reading.columns import ID_ROLES, Columns, is_named, role
from examgen.reading.files.memory import Source
from examgen.reading.files.table import Table, read_table
from examgen.reading.ids import clean_id, is_like_national_id, is_rounded, name_key, refuse_rounded
from examgen.reading.roster_footers import footers
from examgen.reading.roster_headless import holds_ids, looks_like_a_student, starts_with_a_student, with_headings
from examgen.reading.roster_status import LANGUAGES, enrolled
from examgen.reading.student import Roster, Student
from examgen.reading.text import fold, unguard

LMS_COLUMNS = ("email", "canvas_id", "sis_user_id", "sis_login_id", "section", "id_number", "username")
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
        fix = Message("add a row for each, under the header; staff and dropped students do not count")
        raise ExamgenError(Message("the roster has no students"), where=path, fix=fix)
    for entry in entries:
        _check_id(table, entry, ids[entry], names[entry], id_columns[0])
    by_entry = _students(columns, entries, ids, names, tell)
    students = list(by_entry.values())

    if nameless := [student.id for student in students if not student.name]:
        warn(
            Message(
                "{file}: no name was found for {students}; names go in a column headed 'name'",
                file=path,
                students=listing(nameless, 5),
            )
        )
    if borrowed := [table.rows[entry] for entry in by_entry if not table.columns[id_columns[0]][entry]]:
        title = table.title(id_columns[0])
        warn(
            Message(
                "{where}: {title} is empty, so the e-mail address or login is the id",
                where=places.listed_rows(path, listing(borrowed)),
                title=title,
            )
        )
    if not id_column:
        _warn_of_stand_in(columns, id_columns[0], warn)
    example = next((by_entry[entry] for entry in by_entry if table.columns[id_columns[0]][entry]), students[0])
    column = Message("the column {title}", title=table.title(id_columns[0]))
    if not has_header:
        column = Message("the column that looks like them (the roster has no header)")
    such_as = Message("{student} for {name}", student=example.id, name=example.name) if example.name else example.id
    tell(Message("The student numbers are from {column}, such as {example}.", column=column, example=such_as))
    return Roster(students, _other_columns(columns, id_columns[0], list(by_entry)))


def possible_id_columns(path: Source) -> dict[str, list[str]]:
    """The cells of each column that `id_column` could name, by heading. Names and national ids are left out."""
    columns = Columns(read_table(path, _header_score, lambda _: None))
    if not any(columns.roles):
        return {}  # it has no header
    return {
        heading: list(map(_clean, cells))
        for heading, cells, own in zip(columns.table.header, columns.table.columns, columns.roles, strict=True)
        if heading and own in ("", *ID_ROLES) and 2 * len(set(cells) - {""}) > len(cells)
    }


def _header_score(cells: list[str], id_column: str | None = None) -> int:
    roles = set(map(role, cells))
    has_id = bool(roles.intersection(ID_ROLES)) or any(is_named(cell, id_column) for cell in cells)
    return 3 * has_id + len(roles.intersection((*_NAMES, "student_id")))


def _read_columns(path: Source, id_column: str | None, warn: Warn) -> tuple[Columns, bool]:
    """The file's columns, among which is one of ids, and whether the file has a header."""
    score = partial(_header_score, id_column=id_column)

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
        rows = [
            Message("row {row} ({words})", row=table.rows[entry], words=_first_words(table, entry))
            for entry in sorted(found)
        ]
        warn(Message("{file}, {rows}: not a student, and left out", file=table.path, rows=listing(rows)))
    return [entry for entry in entries if entry not in found]


def _first_words(table: Table, entry: int) -> str:
    cells = (" ".join(column[entry].split()) for column in table.columns)
    return " ".join(cell for cell in cells if cell and not is_like_national_id(cell))[:40].strip()


def _check_id(table: Table, entry: int, student_id: str, name: str, id_column: int) -> None:
    if not student_id:
        fix = Message("fill it in, delete the row, or name another column with --id-column")
        raise ExamgenError(Message("'{name}' has no id", name=name), where=table.where(entry), fix=fix)
    if student_id.isalnum():
        return
    if is_rounded(student_id):
        refuse_rounded(student_id, table.where(entry))
    if "\n" in table.columns[id_column][entry]:
        fix = Message("put each student on a row of their own, and check the quotation marks")
        raise ExamgenError(Message("the id runs over several lines"), where=table.where(entry), fix=fix)


def _students(columns: Columns, entries: list[int], ids: list[str], names: list[str], tell: Warn) -> dict[int, Student]:
    """Each student once, by the entry of their first row."""
    table = columns.table
    languages = table.column(columns.only("language"))
    lms = {key: columns.cells(key) for key in LMS_COLUMNS if key in columns.roles}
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
        tell(
            Message(
                "These students are listed more than once, and get one paper each: {students}.",
                students=listing(list(repeated)),
            )
        )
    return students


def _merged(first: Student, again: Student, where: str) -> Student:
    """One student out of two rows, as from two sections."""
    in_two_sections = first.lms.get("section") != again.lms.get("section")
    if name_key(first.name) != name_key(again.name) or not (first.name or in_two_sections):
        cause = Message("the id '{student}' is there twice", student=again.id)
        if first.name and again.name:
            cause = Message(
                "the id '{student}' is there twice, for '{first}' and '{second}'",
                student=again.id,
                first=first.name,
                second=again.name,
            )
        raise ExamgenError(cause, where=where, fix=Message("delete one row, or correct its id"))
    if first.language and again.language and first.language != again.language:
        raise ExamgenError(
            Message("'{student}' is there twice, with two languages", student=again.id),
            where=where,
            fix=Message("delete one row"),
        )
    return replace(first, language=first.language or again.language, lms=again.lms | first.lms)


def _warn_of_stand_in(columns: Columns, id_column: int, warn: Warn) -> None:
    """Say why an id that students do not know as their number was taken."""
    table = columns.table
    taken = table.title(id_column)
    if columns.roles[id_column] == "canvas_id":
        warn(
            Message(
                "{file}: there are no SIS ids, so {title}, Canvas's own number, is printed on the papers",
                file=table.path,
                title=taken,
            )
        )
    if columns.counts_rows(id_column):
        for index, cells in enumerate(table.columns):
            if not columns.roles[index] and holds_ids(cells):
                warn(
                    Message(
                        "{file}: {taken} only counts the rows, and is printed on the papers; if {other} holds the "
                        "student numbers, name that column with --id-column",
                        file=table.path,
                        taken=taken,
                        other=table.title(index),
                    )
                )
    if columns.roles[id_column] in ("username", "email"):
        for index, heading in enumerate(table.header):
            if columns.roles[index] == "national_id" and role(heading) != "national_id":
                warn(
                    Message(
                        "{file}: {other} looks like national ids, so {taken} is taken; if they are student "
                        "numbers, name that column with --id-column",
                        file=table.path,
                        other=table.title(index),
                        taken=taken,
                    )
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
        fix = Message("write tr, en or tr+en, or leave it empty")
        raise ExamgenError(Message("unknown language '{language}'", language=typed), where=table.where(entry), fix=fix)
    return "+".join(sorted({code for word in words for code in LANGUAGES[word]}, reverse=True))
