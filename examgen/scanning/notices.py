"""The warnings of a scan: the pages that did not come in, came in twice, or could not be used."""

from collections.abc import Iterator

from examgen.errors import listing
from examgen.scanning.pile import PageRow, PageState, Pile

_MOST = 30  # named in one warning; pages.csv and missing.csv have them all


def notices(pile: Pile, roster_ids: set[str]) -> Iterator[str]:
    """`roster_ids` are those that a nameless paper may have; none if there is no roster."""
    for row in _rows(pile, PageState.REFUSED):
        yield f"{row.file} was not read: {row.note}."
    causes = dict.fromkeys((row.state, row.note) for row in _rows(pile, PageState.UNREADABLE, PageState.FOREIGN))
    for state, note in causes:
        places = [_place(row) for row in _rows(pile, state) if row.note == note]
        yield f"{len(places)} {state} page(s), not used ({note}): {listing(places, _MOST)}."
    if doubled := [
        f"{_place(row)} ({row.student_id}, page {row.paper_page})" for row in _rows(pile, PageState.DOUBLED)
    ]:
        yield f"{len(doubled)} doubled page(s); check the cells in which they differ: {listing(doubled, _MOST)}."
    if gaps := [f"{gap.student_id} page {gap.paper_page}" for gap in pile.missing if gap.paper_page]:
        yield f"{len(gaps)} page(s) are missing from papers that came in: {listing(gaps, _MOST)}."
    if absent := [gap.student_id for gap in pile.missing if not gap.paper_page]:
        yield f"{len(absent)} student(s) are absent, or all their pages are missing: {listing(absent, _MOST)}."
    if unknown := sum(not sheet.is_known for sheet in pile.sheets):
        advice = "" if roster_ids else " With --roster, most are read without you."
        yield f"{unknown} page(s) have a student number that you must confirm.{advice}"
    known = [sheet.student.id for sheet in pile.sheets if sheet.is_known]
    if roster_ids and (strangers := [student for student in known if student not in roster_ids]):
        yield f"These confirmed student numbers are not on the roster: {listing(strangers, _MOST)}."


def _rows(pile: Pile, *states: PageState) -> list[PageRow]:
    return [row for row in pile.pages if row.state in states]


def _place(row: PageRow) -> str:
    return f"{row.file} page {row.page}"
