"""The warnings of a scan: the pages that did not come in, came in twice, or could not be used."""

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import groupby
from pathlib import Path

from examgen.errors import listing
from examgen.messages import Message, joined
from examgen.scanning import confirmed
from examgen.scanning.entries import MISSING_SCAN
from examgen.scanning.pile import PageRow, PageState, Pile

_MOST = 30  # named in one warning; pages.csv and missing.csv have them all
_UNUSED = {
    PageState.REFUSED: Message("refused"),
    PageState.UNREADABLE: Message("unreadable"),
    PageState.FOREIGN: Message("foreign"),
}
_ADVICE = {
    PageState.UNREADABLE: Message("If an answer page is among them, scan it again."),
    PageState.FOREIGN: Message("Check that you named the folder from which these papers were printed."),
}


def of_pages(pages: list[PageRow], given: Collection[str]) -> Iterator[str]:
    """The pages of the files `given` in this run are named; those of earlier runs are only counted."""
    rows = [row for row in pages if row.file in given]
    for row in rows:
        if row.state is PageState.REFUSED:
            yield Message("{file} was not read: {note}.", file=Path(row.file), note=row.note)
    for state, note in dict.fromkeys((row.state, row.note) for row in rows if row.state in _ADVICE):
        alike = [row for row in rows if (row.state, row.note) == (state, note)]
        runs = listing(_runs(alike), _MOST)
        yield Message(
            "{count} {state} page(s), not used ({note}): {pages}. {advice}",
            count=len(alike),
            state=_UNUSED[state],
            note=note,
            pages=runs,
            advice=_ADVICE[state],
        )
    if doubled := [
        Message(
            "{file} page {page} ({student}, page {paper_page})",
            file=Path(row.file),
            page=row.page,
            student=row.student_id,
            paper_page=row.paper_page,
        )
        for row in rows
        if row.state is PageState.DOUBLED
    ]:
        yield Message(
            "{count} doubled page(s): {pages}. Cells in which they differ are to check.",
            count=len(doubled),
            pages=listing(doubled, _MOST),
        )
    if earlier := Counter(row.state for row in pages if row.file not in given and row.state in _UNUSED):
        counts = joined(
            Message("{count} {state}", count=count, state=_UNUSED[state]) for state, count in earlier.items()
        )
        yield Message("Of the earlier scans, some are still not used ({counts}): see pages.csv.", counts=counts)


def of_students(pile: Pile, roster_ids: set[str]) -> Iterator[str]:
    """`roster_ids` are those that a nameless paper may have; none if there is no roster."""
    unknown = sum(not sheet.is_known for sheet in pile.sheets)
    if gaps := [_page_of(gap.student_id, gap.paper_page) for gap in pile.missing if gap.paper_page]:
        yield Message(
            "{count} page(s) are missing from papers that came in: {pages}.",
            count=len(gaps),
            pages=listing(gaps, _MOST),
        )
    if absent := [gap.student_id for gap in pile.missing if not gap.paper_page]:
        students = listing(absent, _MOST)
        if unknown:
            yield Message(
                "{count} student(s) are absent, or their number is still to confirm: {students}.",
                count=len(absent),
                students=students,
            )
        else:
            yield Message(
                "{count} student(s) are absent, or all their pages are missing: {students}.",
                count=len(absent),
                students=students,
            )
    if unknown:
        advice = "" if roster_ids else Message(" With --roster, most are read without you.")
        yield Message(
            "{count} page(s) have a student number that you must confirm.{advice}", count=unknown, advice=advice
        )
    papers = Counter(sheet.student.id for sheet in pile.sheets if sheet.is_known)
    if twice := [student for student, count in papers.items() if count > 1]:
        yield Message(
            "Pages of two different papers came in for {students}. That is right only after a make-up.",
            students=listing(twice, _MOST),
        )
    if roster_ids and (strangers := [student for student in papers if student not in roster_ids]):
        yield Message(
            "These confirmed student numbers are not on the roster: {students}.", students=listing(strangers, _MOST)
        )


def of_confirmations(readings: confirmed.Confirmed, pages: list[PageRow]) -> Iterator[str]:
    scans = {row.scan for row in pages if row.scan}
    strays = [row for row in readings if row.scan not in scans and not row.scan.startswith(MISSING_SCAN)]
    if strays:
        names = listing([f"{row.student_id} {row.item}" for row in strays])
        yield Message(
            "{count} row(s) of {file} are not used, as their scan is not in pages.csv: {names}.",
            count=len(strays),
            file=confirmed.FILE,
            names=names,
        )


def _runs(rows: list[PageRow]) -> list[str]:
    """The pages' places, as `a.pdf page 3` or `a.pdf pages 5 to 24`."""
    runs: list[str] = []
    for (file, _), run in groupby(enumerate(rows), lambda each: (each[1].file, (each[1].page or 0) - each[0])):
        pages = [row.page for _, row in run]
        if len(pages) == 1:
            runs.append(_page_of(Path(file), pages[0]))
        else:
            runs.append(Message("{file} pages {first} to {last}", file=Path(file), first=pages[0], last=pages[-1]))
    return runs


def _page_of(whole: Path | str, page: int | None) -> str:
    """A page of a file, or of a student's paper."""
    return Message("{whole} page {page}", whole=whole, page=page)
