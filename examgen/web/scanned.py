"""What has been scanned of an exam, and a person's say on its readings."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from examgen.digests import digest_of
from examgen.exams.page_codes import exam_tag
from examgen.scanning import confirmed, doubtful, store, tables
from examgen.scanning.confirmed import Confirmation, Confirmed
from examgen.scanning.doubtful import Doubtful
from examgen.scanning.pile import Pile, sort_pages
from examgen.scanning.store import Store
from examgen.storage.folder import explained, opened
from examgen.web import class_list
from examgen.web.exam_folder import ExamFolder, looking_at
from examgen.web.faults import Fault
from examgen.web.jobs import Call
from examgen.web.stamps import Stamp, stamp
from examgen.web.uploads import SCANS
from examgen.web.words import say


class Said(NamedTuple):
    confirmation: Confirmation
    seen: str  # the `state_of` its cell when the page was shown


def pile(exam: ExamFolder) -> Pile:
    if not exam.is_scanned:
        return Pile([], [], [])
    return _pile(exam, stamp(exam.scan / store.INDEX, exam.scan / tables.PAGES, exam.scan / tables.MISSING))


@lru_cache(maxsize=2)
def _pile(exam: ExamFolder, _: Stamp) -> Pile:
    pages = Store(looking_at(exam.scan))
    return sort_pages(exam.record(), pages.read_index(exam_tag(exam.record())), pages, confirmations(exam))


def confirmations(exam: ExamFolder) -> Confirmed:
    return _confirmations(exam.scan, stamp(exam.scan / confirmed.FILE))


@lru_cache(maxsize=2)
def _confirmations(scan: Path, _: Stamp) -> Confirmed:
    return confirmed.read(looking_at(scan), lambda _: None)


def to_check(exam: ExamFolder) -> list[Doubtful]:
    """The doubtful cells that have a picture."""
    return _to_check(exam.scan, stamp(exam.scan / doubtful.FILE))


@lru_cache(maxsize=2)
def _to_check(scan: Path, _: Stamp) -> list[Doubtful]:
    return [cell for cell in doubtful.read(looking_at(scan)) if cell.pictures]


def unread_files(exam: ExamFolder) -> list[Path]:
    """Those in scans/ that no finished run has been given, here or before the folder was moved."""
    given = Store(looking_at(exam.scan)).read_index(exam_tag(exam.record())).files
    digests = {file.digest for file in given}
    refused = {PureWindowsPath(file.path).parts[-2:] for file in given if file.refusal}  # it takes either slash
    files = [path for path in sorted(exam.scans.glob("[!.]*")) if path.suffix.lower() in SCANS and exam.holds(path)]
    return [path for path in files if path.parts[-2:] not in refused and _digest(path, stamp(path)) not in digests]


@lru_cache(maxsize=4096)
def _digest(path: Path, _: Stamp) -> str:
    with explained(path):
        return digest_of(path)


def reading_call(exam: ExamFolder) -> Call:
    """Reads the unread files, and takes in all that has been confirmed."""
    roster = None if exam.record().named else class_list.roster_file(exam)
    return Call("scan", (exam.built, unread_files(exam), exam.scan), {"roster": roster})


def state_of(readings: Confirmed, scan: str, item: str) -> str:
    """Stands for what a person has said of a cell so far."""
    said = readings.latest([scan], item)
    return f"={said.answer}" if said else ""


def confirm(exam: ExamFolder, news: Sequence[Said]) -> list[Confirmation]:
    """Save them, but for those of which someone has said otherwise meanwhile. Returns what was said of these."""
    with opened(exam.scan, lambda _: None) as folder:
        if doubtful.has_typing(folder):
            raise Fault(say("check.typing_first"))
        readings = confirmed.read(folder, lambda _: None)
        taken = []
        others = []
        for row, seen in news:
            now = readings.latest([row.scan], row.item)
            if now is None or (state_of(readings, row.scan, row.item) == seen and now.answer != row.answer):
                taken.append(row)
            elif now.answer != row.answer:
                others.append(now)
        doubtful.confirm(folder, readings, taken)
    return others
