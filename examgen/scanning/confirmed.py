"""confirmed.csv: what a person has read in a box. It outlasts every later run."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from examgen.listener import Warn
from examgen.scanning.edited_tables import read_rows
from examgen.storage import change_log, csvfile
from examgen.storage.change_log import Change, Kind
from examgen.storage.folder import Folder

FILE = "confirmed.csv"
_AS_TEXT = "'"  # before each answer: Excel would save 2.5 as a date, and 1.118e4 as 1,12E+04


class Confirmation(NamedTuple):
    student_id: str  # for the reader of the file
    item: str
    answer: str  # empty for a blank box
    scan: str  # the page that was looked at, or the place of one that is missing


class Confirmed:
    def __init__(self, rows: Iterable[Confirmation] = ()) -> None:
        self._rows: dict[tuple[str, str], tuple[int, Confirmation]] = {}  # each with its place in time
        self._clock = count()
        self._changes: list[Change] = []
        for row in rows:
            self.add(row)
        self._changes.clear()

    def add(self, row: Confirmation) -> None:
        earlier = self.latest([row.scan], row.item)
        self._changes.append(Change(Kind.READING, row.student_id, row.item, earlier and earlier.answer, row.answer))
        self._rows[row.scan, row.item] = (next(self._clock), row)

    def latest(self, scans: Sequence[str], item: str) -> Confirmation | None:
        """The latest confirmation of this item on any of these scans of one page, if there is one."""
        found = [self._rows[scan, item] for scan in scans if (scan, item) in self._rows]
        return max(found)[1] if found else None

    def __iter__(self) -> Iterator[Confirmation]:
        """The oldest first."""
        return (row for _, row in sorted(self._rows.values()))

    def stage(self, folder: Folder) -> None:
        if not self._changes:
            return
        if folder.edited(FILE):
            folder.keep_copy(FILE)
        rows = ([csvfile.text(row.student_id), csvfile.text(row.item), _AS_TEXT + row.answer, row.scan] for row in self)
        folder.stage(FILE, csvfile.writer(Confirmation._fields, rows), force=True)
        change_log.stage(folder, self._changes)


def read(folder: Folder, warn: Warn) -> Confirmed:
    """Raises ExamgenError if the file has lost a column."""
    path = folder.root / FILE
    if not path.exists():
        return Confirmed()
    return Confirmed(
        Confirmation(row["student_id"], row["item"], row["answer"].removeprefix(_AS_TEXT), row["scan"])
        for row, _ in read_rows(path, Confirmation._fields, warn)
    )
