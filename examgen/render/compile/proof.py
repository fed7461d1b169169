"""Proves that a PDF is whole, from what its compiler reports of the finished pages."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from examgen.errors import ExamgenError, listing
from examgen.messages import Message
from examgen.render.document import Document, Landmark


class Expected(NamedTuple):
    landmarks: Sequence[Landmark] = ()
    last_coded_page: int | None = None  # of a scannable paper: the last one that a code was made for
    may_hide_landmarks: bool = False  # an instructor's layout may leave out boxes that no scanner looks for

    @staticmethod
    def of(document: Document, may_hide_landmarks: bool) -> "Expected":
        pages = document.codes
        last_coded_page = pages.first_page + len(pages.codes) - 1 if pages else None
        return Expected(document.landmarks, last_coded_page, may_hide_landmarks)


class Found(NamedTuple):
    """A landmark in the finished document."""

    number: int
    page: int
    is_on_page: bool  # not pushed over an edge


class Report(NamedTuple):
    pages: int  # counted in the PDF
    stated_pages: int  # on the cover and in the footers
    page_numbers: Sequence[tuple[int, int]]  # pages' places in the PDF, and the numbers that they carry
    found: Sequence[Found]


def prove(name: str, expected: Expected, report: Report) -> list[str]:
    """Raises ExamgenError, naming the document and its first fault, unless it is whole.

    Returns a warning if it lacks landmarks that its layout may hide.
    """
    for fault in _faults(expected, report):
        raise not_whole(name, fault)
    hidden = _lost(expected, report)
    return [Message("the exam's own layout leaves out {names}", names=listing(hidden))] if hidden else []


def not_whole(name: str, fault: str) -> ExamgenError:
    fix = Message("if the exam has its own layouts, correct them; otherwise try the other --engine")
    cause = Message("it did not come out whole, and was not saved: {fault}", fault=fault)
    return ExamgenError(cause, where=name, fix=fix)


def _lost(expected: Expected, report: Report) -> list[str]:
    seen = {found.number for found in report.found if found.is_on_page}
    return [landmark.name for landmark in expected.landmarks if landmark.number not in seen]


def _faults(expected: Expected, report: Report) -> Iterator[str]:
    if report.pages != report.stated_pages:
        yield Message(
            "it has {pages} page(s), but says that it has {stated_pages}",
            pages=report.pages,
            stated_pages=report.stated_pages,
        )
    for place, number in report.page_numbers:
        if place != number:
            yield Message("its page {place} is numbered {number}", place=place, number=number)
    if expected.last_coded_page is not None and report.pages > expected.last_coded_page:
        yield Message(
            "it has {pages} pages, and only {most} can carry a code", pages=report.pages, most=expected.last_coded_page
        )
    if not expected.may_hide_landmarks and (lost := _lost(expected, report)):
        yield Message("it lacks {lost}", lost=listing(lost))
    pages = {found.number: found.page for found in report.found if found.is_on_page}
    for landmark in expected.landmarks:
        if landmark.page and pages.get(landmark.number, landmark.page) != landmark.page:
            yield Message(
                "{name} is on page {found}, not on page {page}",
                name=landmark.name,
                found=pages[landmark.number],
                page=landmark.page,
            )
