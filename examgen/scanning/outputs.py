"""Writes a scan folder's tables anew, after taking in what a person has typed into the last ones."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from examgen.exams.boxes import STUDENT_NUMBER
from examgen.exams.record import Record
from examgen.exams.wording import Wording
from examgen.listener import Listener
from examgen.messages import Message, all_of
from examgen.scanning import check_workbook, corrections, doubtful, tables
from examgen.scanning.confirmed import Confirmed
from examgen.scanning.edited_tables import CHECK_WORKBOOK
from examgen.scanning.entries import Entry, State, entries
from examgen.scanning.pile import Pile, sort_pages
from examgen.scanning.store import Index, Store
from examgen.storage.folder import Folder

_TASK = Message("Choosing the cells to check")


def take_corrections(record: Record, index: Index, folder: Folder, confirmed: Confirmed, listener: Listener) -> None:
    """Add to `confirmed` what a person has typed since the last run, whose files `index` lists."""
    edited = [folder.root / name for name in doubtful.EDITABLE if folder.edited(name)]
    if edited:
        store = Store(folder)
        sheets = sort_pages(record, index, store, confirmed).sheets
        count = corrections.take(edited, record, sheets, store, confirmed, listener.warn)
        listener.tell(
            Message("{count} confirmed reading(s) were taken from {files}.", count=count, files=all_of(edited))
        )


def stage(
    record: Record, pile: Pile, folder: Folder, confirmed: Confirmed, wording: Wording, listener: Listener
) -> Counter[State]:
    """Stage the tables and the workbook, and return how many cells are in each state."""
    counts = Counter[State]()
    to_check: list[Entry] = []
    waiting: list[doubtful.Doubtful] = []

    def counted() -> Iterator[Entry]:
        last = None
        done = 0
        for entry in entries(record, pile.sheets, Store(folder), confirmed):
            if entry.sheet is not last:
                last = entry.sheet
                done += 1
                listener.progress(_TASK, done, len(pile.sheets))
            if entry.item != STUDENT_NUMBER or entry.state is State.CHECK:
                counts[entry.state] += 1
            if entry.state is State.CHECK and len(to_check) < check_workbook.MOST_ROWS:
                to_check.append(entry)
            if entry.doubt:
                waiting.append(doubtful.Doubtful.of(entry, entry.doubt))
            yield entry

    for name in filter(folder.edited, doubtful.EDITABLE):
        folder.keep_copy(name)
    folder.stage(tables.ANSWERS, tables.answers_csv(record, counted(), wording), force=True)
    folder.stage(CHECK_WORKBOOK, partial(check_workbook.write, record, to_check, folder.root, wording), force=True)
    doubtful.stage(folder, waiting)
    folder.stage(tables.PAGES, tables.pages_csv(pile.pages))
    folder.stage(tables.MISSING, tables.missing_csv(pile.missing))
    if counts[State.CHECK] > len(to_check):
        listener.warn(
            Message(
                "{file} has the first {count:,} cells to check; the next run has more.",
                file=CHECK_WORKBOOK,
                count=len(to_check),
            )
        )
    return counts
