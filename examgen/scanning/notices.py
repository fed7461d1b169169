"""The warnings of a scan: the pages that did not come in, came in twice, or could not be used."""

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import groupby

from examgen.errors import listing
from examgen.scanning import confirmed
from examgen.scanning.entries import MISSING_SCAN
from examgen.scanning.pile import PageRow, PageState, Pile

_MOST = 30  # named in one warning; pages.csv and missing.csv have them all
_UNUSED = (PageState.REFUSED, PageState.UNREADABLE, PageState.FOREIGN)
_ADVICE = {
    PageState.UNREADABLE: "If an answer page is among them, scan it again.",
    PageState.FOREIGN: "Check that you named the folder from which these papers were printed.",
}


def of_pages(pages: list[PageRow], given: Collection[str]) -> Iterator[str]:
    """The pages of the files `given` in this run are named; those of earlier runs are only counted."""
    rows = [row for row in pages if row.file in given]
    for row in rows:
        if row.state is PageState.REFUSED:
            yield f"{row.file} was not read: {row.note}."
    for state, note in dict.fromkeys((row.state, row.note) for row in rows if row.state in _ADVICE):
        alike = [row for row in rows if (row.state, row.note) == (state, note)]
        yield f"{len(alike)} {state} page(s), not used ({note}): {listing(_runs(alike), _MOST)}. {_ADVICE[state]}"
    if doubled := [
        f"{row.file} page {row.page} ({row.student_id}, page {row.paper_page})"
        for row in rows
        if row.state is PageState.DOUBLED
    ]:
        yield f"{len(doubled)} doubled page(s): {listing(doubled, _MOST)}. Cells in which they differ are to check."
    if earlier := Counter(row.state for row in pages if row.file not in given and row.state in _UNUSED):
        counts = ", ".join(f"{count} {state}" for state, count in earlier.items())
        yield f"Of the earlier scans, some are still not used ({counts}): see pages.csv."


def of_students(pile: Pile, roster_ids: set[str]) -> Iterator[str]:
    """`roster_ids` are those that a nameless paper may have; none if there is no roster."""
    unknown = sum(not sheet.is_known for sheet in pile.sheets)
    if gaps := [f"{gap.student_id} page {gap.paper_page}" for gap in pile.missing if gap.paper_page]:
        yield f"{len(gaps)} page(s) are missing from papers that came in: {listing(gaps, _MOST)}."
    if absent := [gap.student_id for gap in pile.missing if not gap.paper_page]:
        other_cause = "their number is still to confirm" if unknown else "all their pages are missing"
        yield f"{len(absent)} student(s) are absent, or {other_cause}: {listing(absent, _MOST)}."
    if unknown:
        advice = "" if roster_ids else " With --roster, most are read without you."
        yield f"{unknown} page(s) have a student number that you must confirm.{advice}"
    papers = Counter(sheet.student.id for sheet in pile.sheets if sheet.is_known)
    if twice := [student for student, count in papers.items() if count > 1]:
        yield f"Pages of two different papers came in for {listing(twice, _MOST)}. That is right only after a make-up."
    if roster_ids and (strangers := [student for student in papers if student not in roster_ids]):
        yield f"These confirmed student numbers are not on the roster: {listing(strangers, _MOST)}."


def of_confirmations(readings: confirmed.Confirmed, pages: list[PageRow]) -> Iterator[str]:
    scans = {row.scan for row in pages if row.scan}
    strays = [row for row in readings if row.scan not in scans and not row.scan.startswith(MISSING_SCAN)]
    if strays:
        names = listing([f"{row.student_id} {row.item}" for row in strays])
        yield f"{len(strays)} row(s) of {confirmed.FILE} are not used, as their scan is not in pages.csv: {names}."


def _runs(rows: list[PageRow]) -> list[str]:
    """The pages' places, as `a.pdf page 3` or `a.pdf pages 5 to 24`."""
    places = []
    for (file, _), run in groupby(enumerate(rows), lambda each: (each[1].file, (each[1].page or 0) - each[0])):
        pages = [row.page for _, row in run]
        places.append(f"{file} page {pages[0]}" if len(pages) == 1 else f"{file} pages {pages[0]} to {pages[-1]}")
    return places
