"""A class list with no header, as pasted from a web page. Its columns are told from their cells."""

import re
from array import array
from collections.abc import Callable
from dataclasses import replace

from examgen.errors import ExamgenError
from examgen.messages import Message
from examgen.reading.columns import has_row_numbers, role
from examgen.reading.files.table import Table
from examgen.reading.ids import clean_id, is_like_national_id
from examgen.reading.roster_status import LANGUAGES, Standing, standing
from examgen.reading.text import fold

_ID = re.compile(r"#?[A-Za-z]{0,3}\d[\dA-Za-z-]*\d\d")
_NAME = re.compile(r"[^\W\d_]([^\W\d_]|[ .,'’-])+")
_ID_AND_NAME = re.compile(rf"({_ID.pattern})\s+({_NAME.pattern})")


def starts_with_a_student(table: Table) -> bool:
    """Whether the row that was taken for the header is a student's, with at most a title above it."""
    above = table.titles[-1] if table.titles else []
    is_narrower = len(above) < len(list(filter(None, table.header)))
    is_title = is_narrower and not any(role(cell) or _is_id(cell) for cell in above)
    return is_title and looks_like_a_student(table.header)


def with_headings(table: Table) -> Table:
    """The table with its header as its first row, under headings that say what each column holds.

    Raises ExamgenError if more than one column could hold the student numbers, or they look like national ids.
    """
    columns = [[first, *rest] for first, rest in zip(table.header, table.columns, strict=True)]
    if len(columns) == 1 and _ID_AND_NAME.fullmatch(table.header[0]):
        pairs = [re.split(r"\s+", cell, maxsplit=1) + [""] for cell in columns[0]]
        columns = [[pair[0] for pair in pairs], [pair[1] for pair in pairs]]
    header = list(map(_heading, columns))
    _name_columns(header, columns)
    if header.count("student_id") != 1:
        cause = Message("there is no header, and it is not clear which column holds the student numbers")
        raise ExamgenError(
            cause, where=table.where(), fix=Message("add a first row with student_id and name above them")
        )
    return replace(table, header=header, columns=columns, rows=array("i", [table.header_row, *table.rows]))


def looks_like_a_student(cells: list[str]) -> bool:
    """Whether the row has an id, and a name if it has anything else."""
    filled = list(filter(None, cells))
    if len(filled) == 1:
        return _is_id(filled[0]) or bool(_ID_AND_NAME.fullmatch(filled[0]))
    return any(map(_is_id, filled)) and any(_NAME.fullmatch(cell) or "@" in cell for cell in filled)


def holds_ids(cells: list[str]) -> bool:
    """Whether this column's cells look like student numbers."""
    if _most(cells, is_like_national_id) or has_row_numbers(cells):
        return False
    return _most(cells, _is_id) and _mostly_differ(cells)


def _is_id(cell: str) -> bool:
    return bool(_ID.fullmatch(clean_id(cell)))


def _most(cells: list[str], test: Callable[[str], object]) -> bool:
    filled = list(filter(None, cells))
    return 2 * sum(bool(test(cell)) for cell in filled) > len(filled)


def _mostly_differ(cells: list[str]) -> bool:
    return 2 * len(set(cells) - {""}) > len(cells)


def _heading(cells: list[str]) -> str:
    if _most(cells, is_like_national_id):
        return "national id"
    if holds_ids(cells):
        return "student_id"
    if _most(cells, lambda cell: "@" in cell):
        return "email"
    if _most(cells, lambda cell: all(word in LANGUAGES for word in re.split(r"\W+", fold(cell)))):
        return "language"
    if _most(cells, lambda cell: len(cell) > 2 and standing(cell) is not Standing.UNKNOWN):
        return "status"
    return ""


def _name_columns(header: list[str], columns: list[list[str]]) -> None:
    """Head the first column of words as the name, and the next one as the surname if it can be that."""
    words = [index for index, cells in enumerate(columns) if not header[index] and _most(cells, _NAME.fullmatch)]
    first = next((index for index in words if _mostly_differ(columns[index])), words[0] if words else None)
    if first is None:
        return
    is_full_name = all(" " in cell for cell in columns[first] if cell)
    if first + 1 in words and not is_full_name:
        header[first] = "first name"
        header[first + 1] = "last name"
    else:
        header[first] = "name"
