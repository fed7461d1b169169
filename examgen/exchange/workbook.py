"""Workbooks in which text stays text, and whose bytes depend on their content alone."""

import datetime
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

HEADER = {"bold": True, "bg_color": "#DDE3EA", "bottom": 1, "num_format": "@"}


@contextmanager
def workbook(path: Path, row_by_row: bool = False) -> Iterator[Any]:
    """One that is written `row_by_row` is not held in memory."""
    options = {"strings_to_formulas": False, "strings_to_urls": False, "tmpdir": str(path.parent)}
    book = xlsxwriter.Workbook(path, options | {"constant_memory": row_by_row})
    book.set_properties({"created": datetime.datetime(2000, 1, 1)})
    yield book
    try:
        book.close()
    except FileCreateError as error:
        raise error.args[0] from None
