"""What has been scanned into a folder so far: the files, and what was found on each page.

A page is named after its file's content, so it is read once, however often or under whatever name it is given.
"""

import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Any, NamedTuple

from examgen.errors import ExamgenError
from examgen.exams.page_codes import PageCode
from examgen.messages import Message, from_json, to_json
from examgen.reading.student import Student
from examgen.scanning.cells import Candidate, Doubt, Reading
from examgen.storage.folder import STATE, Folder
from examgen.storage.names import file_stem

INDEX = f"{STATE}/scans.json"
_PAGES = f"{STATE}/pages"
_PICTURES = "pictures"


class Found(StrEnum):
    """What a page is, before it is set beside the others."""

    CODED = "coded"
    BLANK = "blank"
    NO_CODE = "no_code"
    MIXED = "mixed"  # it shows codes of two pages
    DAMAGED = "damaged"


@dataclass(frozen=True)
class ScanFile:
    name: str  # as it was given
    path: str  # in full
    digest: str = ""
    pages: int = 0
    refusal: str = ""  # why it could not be opened

    def page_ids(self) -> Iterator[tuple[int, str]]:
        """Each page's number in the file, and its name here."""
        return ((page, f"p{self.digest[:12]}-{page}") for page in range(1, self.pages + 1))


@dataclass
class Index:
    exam: str  # its page_codes.exam_tag
    files: list[ScanFile] = field(default_factory=list)
    roster: list[Student] = field(default_factory=list)  # for nameless papers


@dataclass(frozen=True)
class Page:
    found: Found
    code: PageCode | None = None
    cause: str = ""  # of the damage
    readings: dict[str, Reading] = field(default_factory=dict)  # by item
    pictures: dict[str, str] = field(default_factory=dict)  # by item: a path inside the folder
    roster_digest: str = ""  # of the ids that its student number was matched against


class PageResult(NamedTuple):
    page_id: str
    page: Page
    files: dict[str, bytes]  # its pictures, by path


def box_picture_name(page_id: str, number: int, item: str) -> str:
    """The number keeps tau_M and tau_m apart where file names have no letter case."""
    return f"{_PICTURES}/{page_id}/{number:02}-{file_stem(item)}.png"


def page_picture_name(page_id: str) -> str:
    return f"{_PICTURES}/{page_id}/page.jpg"


class Store:
    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self.root = folder.root

    def read_index(self, exam: str) -> Index:
        """Raises ExamgenError if the folder holds another exam's scans, or its index is damaged."""
        path = self.root / INDEX
        if not path.exists():
            return Index(exam)
        try:
            stored = json.loads(path.read_bytes())
            files = [ScanFile(**row | {"refusal": from_json(row["refusal"])}) for row in stored["files"]]
            index = Index(stored["exam"], files, [Student(**row) for row in stored["roster"]])
        except (ValueError, KeyError, TypeError):
            fix = Message("delete it, and name all the scans again; confirmed readings are kept")
            raise ExamgenError(Message("the list of scans is damaged"), where=path, fix=fix) from None
        if index.exam != exam:
            cause = Message("it holds the scans of another exam, or of another print of this one")
            raise ExamgenError(cause, where=self.root, fix=Message("give --out another folder"))
        return index

    def stage_index(self, index: Index) -> None:
        files = [vars(file) | {"refusal": to_json(file.refusal)} for file in index.files]
        self._folder.stage(INDEX, json.dumps(asdict(index) | {"files": files}).encode(), force=True)

    def page(self, page_id: str) -> Page | None:
        """None if the page has not been read, or its record was cut short."""
        try:
            return _page_from(json.loads(self._path(page_id).read_bytes()))
        except (FileNotFoundError, ValueError, KeyError, TypeError):
            return None

    def save(self, result: PageResult) -> None:
        """The record goes last: a run that is killed before it reads the page again."""
        files = {self.root / name: content for name, content in result.files.items()}
        stored = vars(result.page) | {"cause": to_json(result.page.cause)}
        files[self._path(result.page_id)] = json.dumps(stored).encode()
        for parent in {path.parent for path in files}:
            parent.mkdir(parents=True, exist_ok=True)
        for path, content in files.items():
            path.write_bytes(content)

    def _path(self, page_id: str) -> Path:
        return self.root / _PAGES / f"{page_id}.json"


def _page_from(stored: dict[str, Any]) -> Page:
    readings = {
        item: Reading(text, tuple(Candidate(*pair) for pair in candidates), Doubt(doubt) if doubt else None)
        for item, (text, candidates, doubt) in stored["readings"].items()
    }
    code = PageCode(*stored["code"]) if stored["code"] else None
    cause = from_json(stored["cause"])
    return Page(Found(stored["found"]), code, cause, readings, stored["pictures"], stored["roster_digest"])
