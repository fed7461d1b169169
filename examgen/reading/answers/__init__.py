"""One file of the class's answers, wide (a column an item) or long (a row an answer)."""

import re
from collections.abc import Callable

from examgen.listener import Warn
from examgen.reading.answers.expected import Expected
from examgen.reading.answers.long import read_long
from examgen.reading.answers.result import AnswerTable
from examgen.reading.answers.rows import Rows
from examgen.reading.answers.wide import item_columns, read_wide
from examgen.reading.columns import ID_ROLES, is_named, role
from examgen.reading.files.memory import Source
from examgen.reading.files.table import Table, read_table
from examgen.reading.items import ItemMatcher

_LETTER = re.compile(r"[^\W\d_]")


def unchanged(table: Table) -> Table:
    return table


def read_answers(
    path: Source,
    expected: Expected,
    *,
    id_column: str | None = None,
    translate: Callable[[Table], Table] = unchanged,
    warn: Warn,
) -> AnswerTable:
    """Read a file's answers. `translate` first turns a report in some other layout into a plain table.

    Raises ExamgenError if the file has no ids or no items, or has rows that contradict each other.
    """
    matcher = ItemMatcher(expected.fields)

    def header_score(cells: list[str]) -> int:
        words = list(filter(_LETTER.search, cells))
        roles = set(map(role, words))
        has_id = bool(roles & {*ID_ROLES, "variant"}) or any(is_named(cell, id_column) for cell in cells)
        is_long = bool(roles & {"item", "question"} and roles & {"answer", "value"})
        found = len(expected.fields) if is_long and has_id else len(set(map(matcher.find, words)) - {None})
        return found + 2 * has_id

    rows = Rows(translate(read_table(path, header_score, warn)), expected, id_column, warn)
    if columns := item_columns(rows, matcher):
        return read_wide(rows, columns)
    return read_long(rows, matcher)
