"""Each sheet's cells as rows of answers.csv: what was read or confirmed, and what a person must look at."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from examgen.exams.boxes import STUDENT_NUMBER
from examgen.exams.record import Record
from examgen.scanning import triage
from examgen.scanning.cells import Candidate, Doubt, Reading
from examgen.scanning.confirmed import Confirmed
from examgen.scanning.pile import Sheet
from examgen.scanning.store import Page, Store, page_picture_name

MISSING_SCAN = "missing-"  # starts the name of a page that has not come in
_AT_ONCE = 100  # sheets


class State(StrEnum):
    READ = "read"
    BLANK = "blank"
    CHECK = "check"
    CONFIRMED = "confirmed"


class Entry(NamedTuple):
    sheet: Sheet
    item: str
    answer: str
    state: State
    doubt: Doubt | None
    pictures: list[str]  # one for each scan of its page; the whole page where the box was not seen
    scan: str  # what a confirmation of it is filed under


class Cell(NamedTuple):
    reading: Reading
    is_confirmed: bool
    pictures: list[str]
    scan: str


def entries(record: Record, sheets: Sequence[Sheet], store: Store, confirmed: Confirmed) -> Iterator[Entry]:
    """Sheet by sheet, in the order of the answer page. A few sheets are in memory at a time."""
    item_ids = {item.id for item in record.items}
    for start in range(0, len(sheets), _AT_ONCE):
        batch = sheets[start : start + _AT_ONCE]
        cells = [sheet_cells(record, sheet, store, confirmed) for sheet in batch]
        readings = [{item: cell.reading for item, cell in own.items() if item in item_ids} for own in cells]
        doubts = triage.doubts(record, [sheet.paper for sheet in batch], readings)
        for sheet, own, doubtful in zip(batch, cells, doubts, strict=True):
            for item, cell in own.items():
                yield _entry(sheet, item, cell, cell.reading.doubt or doubtful.get(item))


def missing_scan(sheet: Sheet, record: Record, page: int) -> str:
    """Stands for a page that has not come in, so that answers can be typed for it."""
    owner = "" if record.named else f"-{sheet.student.id}"
    return f"{MISSING_SCAN}{record.variants[sheet.paper]}{owner}-{page}"


def _entry(sheet: Sheet, item: str, cell: Cell, doubt: Doubt | None) -> Entry:
    if item == STUDENT_NUMBER:
        doubt = None if sheet.is_known else Doubt.WHOSE
    elif cell.is_confirmed:
        doubt = None
    if doubt:
        state = State.CHECK
    elif cell.is_confirmed:
        state = State.CONFIRMED
    else:
        state = State.READ if cell.reading.text else State.BLANK
    return Entry(sheet, item, cell.reading.text, state, doubt, cell.pictures, cell.scan)


def sheet_cells(record: Record, sheet: Sheet, store: Store, confirmed: Confirmed) -> dict[str, Cell]:
    """Each item's reading, or what a person has confirmed in its place."""
    pages = {scan: page for scans in sheet.scans.values() for scan in scans if (page := store.page(scan))}
    cells = {}
    for box in record.boxes_of(record.forms[sheet.paper]):
        scans = sheet.scans.get(box.page, [])
        if box.item in cells or (not scans and (box.item == STUDENT_NUMBER or not sheet.is_known)):
            continue
        own_pages = {scan: pages[scan] for scan in scans}
        cells[box.item] = _cell(box.item, own_pages, missing_scan(sheet, record, box.page), confirmed)
    return cells


def _cell(item: str, pages: dict[str, Page], stand_in: str, confirmed: Confirmed) -> Cell:
    """`pages` are the scans of the item's page, and `stand_in` is that page's name while it is missing."""
    seen = [scan for scan, page in pages.items() if page.readings[item].doubt is not Doubt.HIDDEN]
    places = list(dict.fromkeys([*seen, *pages, stand_in]))
    pictures = [pages[scan].pictures[item] for scan in seen or pages if item in pages[scan].pictures]
    pictures = pictures or [page_picture_name(scan) for scan in pages]
    reading = _agreed([pages[scan].readings[item] for scan in seen or pages])
    said = confirmed.latest(places, item)
    if said is None:
        return Cell(reading, False, pictures, places[0])
    if seen and said.scan not in seen and not said.answer and not reading.is_blank:
        return Cell(reading._replace(doubt=Doubt.CAME_LATER), False, pictures, places[0])
    candidates = (Candidate(said.answer, 1.0),) if said.answer else ()
    return Cell(Reading(said.answer, candidates), True, pictures, places[0])


def _agreed(readings: list[Reading]) -> Reading:
    """The one reading of a page that may have come in several times, or not at all."""
    if not readings:
        return Reading("", doubt=Doubt.MISSING_PAGE)
    if len({reading.text.replace(",", ".") for reading in readings}) > 1:
        return max(readings, key=lambda reading: bool(reading.text))._replace(doubt=Doubt.TWO_SCANS)
    return next((reading for reading in readings if reading.doubt), readings[0])
