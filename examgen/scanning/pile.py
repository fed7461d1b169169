"""The scanned pages sorted into each student's sheet, with every page accounted for."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from examgen.exams.boxes import STUDENT_NUMBER
from examgen.exams.record import Record
from examgen.messages import Message
from examgen.reading.ids import UNNAMED_PAGE, IdMatcher, clean_id
from examgen.reading.student import Student
from examgen.scanning.confirmed import Confirmed
from examgen.scanning.store import Found, Index, Page, Store


class PageState(StrEnum):
    """The `state` column of pages.csv."""

    READ = "read"
    BLANK = "blank"
    DOUBLED = "doubled"
    UNREADABLE = "unreadable"
    FOREIGN = "foreign"
    REFUSED = "refused"  # a whole file


class PageRow(NamedTuple):
    file: str
    page: int | None
    student_id: str
    paper_page: int | None
    state: PageState
    note: str = ""
    scan: str = ""


@dataclass
class Sheet:
    """All that came in of one student's paper."""

    student: Student
    paper: int  # its row of the record
    is_known: bool = True  # False: its written student number waits for a person
    scans: dict[int, list[str]] = field(default_factory=dict)  # by page of the paper: each scan of it


class Missing(NamedTuple):
    student_id: str
    name: str
    paper_page: int | None  # None: no page of theirs came in


@dataclass(frozen=True)
class Pile:
    pages: list[PageRow]
    sheets: list[Sheet]
    missing: list[Missing]


_CAUSES = {
    Found.NO_CODE: Message("no corner code could be read"),
    Found.MIXED: Message("it shows the codes of two different pages"),
}


def sort_pages(record: Record, index: Index, store: Store, confirmed: Confirmed) -> Pile:
    """`record` has a row for every paper that was handed out."""
    paper_of = {variant: row for row, variant in enumerate(record.variants)}
    written_ids = {} if record.named else _written_ids(index, store, confirmed)
    roster = {student.id: student for student in index.roster}
    newest = {file.path: file for file in index.files}
    rows: list[PageRow] = []
    sheets: dict[tuple[str, int], Sheet] = {}
    for file in index.files:
        if file.refusal:
            rows.append(PageRow(file.name, None, "", None, PageState.REFUSED, file.refusal))
        for number, scan in file.page_ids():
            page = store.page(scan) or Page(Found.DAMAGED, cause=Message("its file was gone before the page was read"))
            row = PageRow(file.name, number, "", None, PageState.READ, "", scan)
            if page.found is Found.BLANK:
                row = row._replace(state=PageState.BLANK)
            elif page.found is not Found.CODED or page.code is None:
                row = row._replace(state=PageState.UNREADABLE, note=page.cause or _CAUSES[page.found])
            elif page.code.exam != index.exam or page.code.variant not in paper_of:
                row = row._replace(state=PageState.FOREIGN, note=Message("it is of another exam, or of another print"))
            elif not record.named and STUDENT_NUMBER not in page.readings:  # several students may have this paper
                row = row._replace(
                    paper_page=page.code.page, note=Message("of the paper {variant}", variant=page.code.variant)
                )
            else:
                paper = paper_of[page.code.variant]
                is_known = record.named or scan in written_ids
                if record.named:
                    student = record.students[paper]
                else:
                    student_id = written_ids.get(scan, UNNAMED_PAGE + scan.removeprefix("p"))
                    student = roster.get(student_id, Student(student_id, ""))
                sheet = sheets.setdefault((student.id, paper), Sheet(student, paper, is_known))
                scans = sheet.scans.setdefault(page.code.page, [])
                state = PageState.DOUBLED if scans else PageState.READ
                row = row._replace(student_id=student.id if is_known else "", paper_page=page.code.page, state=state)
                if scan not in scans:
                    scans.append(scan)
            if newest[file.path] is not file and not row.note:
                row = row._replace(note=Message("of an earlier file with this name"))
            rows.append(row)
    if record.named:
        ordered = sorted(sheets.values(), key=lambda sheet: sheet.paper)
    else:
        ordered = sorted(sheets.values(), key=lambda sheet: (not sheet.is_known, sheet.student.id))
    expected = record.students[: record.listed] if record.named else index.roster
    return Pile(rows, ordered, _missing(record, ordered, expected))


def _written_ids(index: Index, store: Store, confirmed: Confirmed) -> dict[str, str]:
    """The student of each scan, where a person has said so, or the number is sure and no other sheet has it."""
    matcher = IdMatcher(index.roster)
    said: dict[str, str] = {}
    read: dict[str, str] = {}
    claims: dict[str, dict[str, tuple[str, int]]] = defaultdict(dict)
    for scan in (scan for file in index.files for _, scan in file.page_ids()):
        page = store.page(scan)
        if not (page and page.code and STUDENT_NUMBER in page.readings):
            continue
        reading = page.readings[STUDENT_NUMBER]
        if (typed := confirmed.latest([scan], STUDENT_NUMBER)) and typed.answer:
            said[scan] = matcher.find(typed.answer) or clean_id(typed.answer)
        elif reading.text and reading.doubt is None:
            read[scan] = reading.text
        if student_id := said.get(scan) or read.get(scan):
            claims[student_id][scan] = (page.code.variant, page.code.page)

    def is_one_sheet(places: list[tuple[str, int]]) -> bool:
        return len({variant for variant, _ in places}) == 1 and len(set(places)) == len(places)

    return said | {scan: each for scan, each in read.items() if is_one_sheet(list(claims[each].values()))}


def _missing(record: Record, sheets: list[Sheet], expected: list[Student]) -> list[Missing]:
    """Every answer page is expected, and any other page that came in for most students, up to a paper's last."""
    counts = Counter(page for sheet in sheets for page in sheet.scans)
    usual = {page for page, count in counts.items() if 2 * count > len(sheets)}
    missing = []
    for sheet in (sheet for sheet in sheets if sheet.is_known):
        answer_pages = {box.page for box in record.boxes_of(record.forms[sheet.paper])}
        wanted = answer_pages | {page for page in usual if page < max(sheet.scans)}
        missing += [Missing(sheet.student.id, sheet.student.name, page) for page in sorted(wanted - sheet.scans.keys())]
    present = {sheet.student.id for sheet in sheets}
    return missing + [Missing(student.id, student.name, None) for student in expected if student.id not in present]
