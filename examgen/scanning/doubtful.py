"""The cells of a scan folder that wait for a person, and confirming some without a whole run.

It needs none of the scanning libraries.
"""

import csv
import json
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from examgen.reading.ids import UNNAMED_PAGE
from examgen.reading.text import unguard
from examgen.scanning import tables
from examgen.scanning.cells import Doubt
from examgen.scanning.confirmed import Confirmation, Confirmed
from examgen.scanning.edited_tables import CHECK_WORKBOOK
from examgen.scanning.entries import Entry, State
from examgen.storage import csvfile
from examgen.storage.folder import STATE, Folder

FILE = f"{STATE}/doubtful.json"
EDITABLE = (tables.ANSWERS, CHECK_WORKBOOK)


class Doubtful(NamedTuple):
    student_id: str
    item: str
    reading: str
    doubt: Doubt
    pictures: list[str]  # inside the folder; none if the page is missing
    scan: str

    @staticmethod
    def of(entry: Entry, doubt: Doubt) -> "Doubtful":
        return Doubtful(entry.sheet.student.id, entry.item, entry.answer, doubt, entry.pictures, entry.scan)


def stage(folder: Folder, cells: Iterable[Doubtful]) -> None:
    folder.stage(FILE, json.dumps(list(cells)).encode(), force=True)


def read(folder: Folder) -> list[Doubtful]:
    """As the last run left them, without those confirmed by `confirm` since."""
    path = folder.root / FILE
    rows = json.loads(path.read_bytes()) if path.exists() else []
    return [Doubtful(student, item, text, Doubt(doubt), *rest) for student, item, text, doubt, *rest in rows]


def has_typing(folder: Folder) -> bool:
    """Whether a person has typed into the tables since the last run. Only a run takes that in."""
    return any(map(folder.edited, EDITABLE))


def confirm(folder: Folder, confirmed: Confirmed, news: Iterable[Confirmation]) -> None:
    """Stage these confirmations, and answers.csv with them, so that grading can use them at once.

    The folder must have no typing. A student number counts only after the next run, which sorts the pages anew.
    """
    answers = {}
    for row in news:
        confirmed.add(row)
        answers[row.scan, row.item] = row.answer
    confirmed.stage(folder)
    stage(folder, (cell for cell in read(folder) if (cell.scan, cell.item) not in answers))
    with (folder.root / tables.ANSWERS).open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    _write_in(header, rows, answers)
    folder.stage(tables.ANSWERS, csvfile.writer(header, rows), force=True)


def _write_in(header: list[str], rows: list[list[str]], answers: Mapping[tuple[str, str], str]) -> None:
    scan = header.index("scan")
    item = header.index("item")
    for row in rows:
        if (row[scan], row[item]) in answers:
            cells = dict(zip(header, row, strict=True))
            if unguard(cells["student_id"]).startswith(UNNAMED_PAGE):
                continue  # it waits for its student number
            answer = csvfile.text(answers[row[scan], row[item]])
            row[:] = (cells | {"answer": answer, "reading": answer, "state": State.CONFIRMED, "reason": ""}).values()
