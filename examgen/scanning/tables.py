"""answers.csv, pages.csv and missing.csv."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from examgen.exams.boxes import STUDENT_NUMBER
from examgen.exams.record import Record
from examgen.exams.wording import Wording
from examgen.scanning.cells import Doubt
from examgen.scanning.entries import Entry, State
from examgen.scanning.pile import Missing, PageRow
from examgen.storage import csvfile

ANSWERS = "answers.csv"
PAGES = "pages.csv"
MISSING = "missing.csv"

Write = Callable[[Path], None]
# `reading` repeats `answer`, which shows the next run what a person has changed.
_HEADER = ("student_id", "name", "variant", "item", "answer", "state", "reason", "picture", "reading", "scan")


def answers_csv(record: Record, entries: Iterable[Entry], wording: Wording) -> Write:
    item_ids = {item.id for item in record.items}

    def rows() -> Iterator[list[str]]:
        for sheet, item, answer, state, doubt, pictures, scan in entries:
            if item == STUDENT_NUMBER or (item not in item_ids and state is State.BLANK):
                continue  # no answer, and an optional group with no cross
            if not sheet.is_known:
                state = State.CHECK
                doubt = Doubt.WHOSE
            reason = wording(f"doubts.{doubt}") if doubt else ""
            picture = next((name for name in pictures if name.endswith(".png")), "")
            who = (sheet.student.id, sheet.student.name, record.variants[sheet.paper])
            yield [csvfile.text(cell) for cell in (*who, item, answer, state, reason, picture, answer, scan)]

    return csvfile.writer(_HEADER, rows())


def pages_csv(pages: Iterable[PageRow]) -> Write:
    return _table(PageRow._fields, pages)


def missing_csv(missing: Iterable[Missing]) -> Write:
    return _table(Missing._fields, missing)


def _table(header: Sequence[str], rows: Iterable[Sequence[str | int | None]]) -> Write:
    cells = (["" if cell is None else csvfile.text(str(cell)) for cell in row] for row in rows)
    return csvfile.writer(header, cells)
