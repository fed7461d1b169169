"""confirmed.csv: what a person has read in a box. It outlasts every later run."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from examgen.errors import ExamgenError
from examgen.listener import Warn
from examgen.reading.files.table import read_table
from examgen.reading.text import unguard
from examgen.storage import csvfile
from examgen.storage.folder import Folder

FILE = "confirmed.csv"


class Confirmation(NamedTuple):
    student_id: str  # for the reader of the file
    item: str
    answer: str  # empty for a blank box
    scan: str  # the page that was looked at, or the place of one that is missing


class Confirmed:
    def __init__(self, rows: Iterable[Confirmation] = ()) -> None:
        self._rows: dict[tuple[str, str], Confirmation] = {}
        self._order: dict[tuple[str, str], int] = {}
        self._count = 0
        self.changed = False
        for row in rows:
            self.add(row)
        self.changed = False

    def add(self, row: Confirmation) -> None:
        key = (row.scan, row.item)
        self._count += 1
        self._rows[key] = row
        self._order[key] = self._count
        self.changed = True

    def answer(self, scans: Sequence[str], item: str) -> str | None:
        """The latest confirmation of this item on any of these scans of one page, if there is one."""
        keys = [(scan, item) for scan in scans if (scan, item) in self._rows]
        return self._rows[max(keys, key=self._order.__getitem__)].answer if keys else None

    def stage(self, folder: Folder) -> None:
        if not self.changed:
            return
        if folder.edited(FILE):
            folder.keep_copy(FILE)
        rows = (map(csvfile.text, self._rows[key]) for key in sorted(self._rows, key=self._order.__getitem__))
        folder.stage(FILE, csvfile.writer(Confirmation._fields, map(list, rows)), force=True)


def read(folder: Folder, warn: Warn) -> Confirmed:
    """Raises ExamgenError if the file has lost a column."""
    path = folder.root / FILE
    if not path.exists():
        return Confirmed()
    table = read_table(path, lambda cells: len(set(cells) & set(Confirmation._fields)), warn)
    if absent := [name for name in Confirmation._fields if name not in table.header]:
        fix = f"start the file with the header {','.join(Confirmation._fields)}"
        raise ExamgenError(f"there is no column {absent[0]}", where=table.where(), fix=fix)
    columns = [table.columns[table.header.index(name)] for name in Confirmation._fields]
    return Confirmed(Confirmation(*map(unguard, row)) for row in zip(*columns, strict=True))
