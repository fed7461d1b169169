"""check.xlsx: each doubtful picture beside its reading. It shows no key, so that a person reads blind too."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from PIL import Image

from examgen.exams.boxes import STUDENT_NUMBER
from examgen.exams.record import Record
from examgen.exams.wording import Wording
from examgen.exchange.workbook import HEADER, workbook
from examgen.scanning.entries import Entry, State

MOST_ROWS = 4000  # Excel slows down with more pictures; the rest follow when these are done

_WIDTHS = {  # pixels
    "student_id": 100, "item": 130, "picture": 600, "answer": 170, "state": 100, "reason": 300,
    "name": 170, "variant": 70, "page": 90, "reading": 100, "scan": 150,
}  # fmt: skip
_COLUMNS = {name: number for number, name in enumerate(_WIDTHS)}
_HIDDEN = ("reading", "scan")
_PICTURE_HEIGHT = 84  # pixels
_PLAIN_HEIGHT = 56  # of a row without a picture
_PADDING = 3
_HEADER_ROW = 1


def write(record: Record, entries: Sequence[Entry], root: Path, wording: Wording, path: Path) -> None:
    """Student numbers come first, and then item by item, so that like is read with like.

    Missing pages come last, student by student, as they are typed from the paper.
    """
    order = {box.item: place for place, box in enumerate(record.boxes)}
    for own in record.form_boxes.values():
        order |= {box.item: len(order) + place for place, box in enumerate(own) if box.item not in order}
    order[STUDENT_NUMBER] = -1
    entries = sorted(entries, key=lambda entry: order[entry.item] if entry.pictures else math.inf)
    with workbook(path) as book:
        sheet = book.add_worksheet(wording("check.sheet"))
        text = {"num_format": "@", "valign": "vcenter", "text_wrap": True, "bottom": 1, "bottom_color": "#D0D0D0"}
        to_fill = text | {"bg_color": "#FFF8DC"}
        plain = book.add_format(text)
        formats = {"answer": book.add_format(to_fill | {"font_size": 16}), "state": book.add_format(to_fill)}
        _head(sheet, book, wording, len(entries))
        for row, entry in enumerate(entries, _HEADER_ROW + 1):
            for name, cell in _cells(record, entry, wording).items():
                sheet.write_string(row, _COLUMNS[name], cell, formats.get(name, plain))
            boxes = [root / name for name in entry.pictures[:2] if name.endswith(".png") and (root / name).exists()]
            sheet.set_row_pixels(row, (_PICTURE_HEIGHT + 2 * _PADDING) * len(boxes) or _PLAIN_HEIGHT)
            for place, picture in enumerate(boxes):
                _insert(sheet, row, picture, _PADDING + place * (_PICTURE_HEIGHT + 2 * _PADDING))
            if entry.pictures:
                page = Path(entry.pictures[0]).with_name("page.jpg").as_posix()
                sheet.write_url(row, _COLUMNS["page"], f"external:{page}", plain, wording("check.page"))


def _head(sheet: Any, book: Any, wording: Wording, count: int) -> None:
    for name, column in _COLUMNS.items():
        sheet.set_column_pixels(column, column, _WIDTHS[name], None, {"hidden": name in _HIDDEN})
    hint = book.add_format({"text_wrap": True, "valign": "vcenter"})
    sheet.merge_range(0, 0, 0, _COLUMNS["reason"], wording("check.hint" if count else "check.none"), hint)
    sheet.set_row(0, 48)
    sheet.write_row(_HEADER_ROW, 0, _WIDTHS, book.add_format(HEADER))
    states = {"validate": "list", "source": [State.CHECK.value, State.CONFIRMED.value], "show_error": False}
    sheet.data_validation(_HEADER_ROW + 1, _COLUMNS["state"], _HEADER_ROW + max(1, count), _COLUMNS["state"], states)
    sheet.freeze_panes(_HEADER_ROW + 1, 0)
    sheet.ignore_errors({"number_stored_as_text": "A1:K1048576"})


def _cells(record: Record, entry: Entry, wording: Wording) -> dict[str, str]:
    return {
        "student_id": entry.sheet.student.id,
        "item": entry.item,
        "picture": "",
        "answer": entry.answer,
        "state": entry.state.value,
        "reason": wording(f"doubts.{entry.doubt}"),
        "name": entry.sheet.student.name,
        "variant": record.variants[entry.sheet.paper],
        "reading": entry.answer,
        "scan": entry.scan,
    }


def _insert(sheet: Any, row: int, picture: Path, top: int) -> None:
    with Image.open(picture) as image:
        scale = min(_PICTURE_HEIGHT / image.height, (_WIDTHS["picture"] - 2 * _PADDING) / image.width)
    place = {"x_scale": scale, "y_scale": scale, "x_offset": _PADDING, "y_offset": top, "object_position": 1}
    sheet.insert_image(row, _COLUMNS["picture"], str(picture), place)
