"""XLSX, XLS and ODS, through calamine."""

import io
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from examgen.errors import ExamgenError
from examgen.messages import Message
from examgen.reading.files.cells import cell_text
from examgen.reading.files.number_formats import as_shown
from examgen.reading.files.sheet import Sheet
from examgen.reading.files.workbook_survey import SheetNotes, survey


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def workbook_sheets(data: bytes, path: Path) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    try:
        notes = survey(data, path)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [
            Sheet(
                partial(_rows, book.get_sheet_by_name(about.name), notes.get(about.name, SheetNotes())),
                about.name,
                hidden=about.visible != SheetVisibleEnum.Visible,
            )
            for about in book.sheets_metadata
            if about.typ == SheetTypeEnum.WorkSheet
        ]
    except (ExamgenError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a Rust panic is not an Exception
        if isinstance(error, PasswordError) or "EncryptedPackage".encode("utf-16-le") in data:
            raise ExamgenError(
                Message("the workbook has a password"), where=path, fix=Message("save a copy without one")
            ) from None
        fix = Message("open it in a spreadsheet program and save it as XLSX or CSV")
        raise ExamgenError(Message("the file is damaged, or is not a workbook"), where=path, fix=fix) from None


def _rows(sheet: Any, notes: SheetNotes) -> Iterator[list[str]]:
    top, left = sheet.start or (0, 0)
    rows = sheet.iter_rows() if sheet.start else iter(())  # from the first row, but from the first filled column
    for index in range(max(top + sheet.height, max(notes.errors, default=-1) + 1)):
        row = [""] * left + [cell_text(cell) for cell in next(rows, ())]
        for column, pattern in notes.id_patterns.get(index, {}).items():
            if column < len(row):
                row[column] = as_shown(row[column], pattern)
        for column, text in notes.errors.get(index, {}).items():
            row += [""] * (column + 1 - len(row))
            row[column] = row[column] or text
        yield row
