"""Joins PDFs, one at a time, so that memory does not grow with the class."""

import hashlib
from array import array
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from examgen.errors import ExamgenError
from examgen.messages import Message
from examgen.render.compile.pdf_objects import TREE, PdfObject, PdfReader, PdfWriter, made_plain

_SHARED_KEPT = 2000
_BLANK_PAGE = b"<< /Type /Page /Parent %d 0 R /MediaBox [0 0 595.28 841.89] /Resources << >> >>" % TREE


class _Joiner:
    """Each paper's own page tree becomes a branch of one tree. Equal streams, such as fonts, are written once."""

    def __init__(self, file: BinaryIO) -> None:
        self._writer = PdfWriter(file)
        self._branches = array("Q")
        self.pages = 0
        self._shared: dict[bytes, int] = {}

    def add(self, objects: dict[int, PdfObject]) -> None:
        """The first of a paper's objects is the root of its page tree."""
        root = next(iter(objects))
        numbers = {old: self._writer.reserve() for old, item in objects.items() if not item.stream}

        def renumbered(old: int) -> bytes:
            for reference in objects[old].references:
                if reference not in numbers:
                    numbers[reference] = self._share(renumbered(reference))
            return objects[old].renumbered([numbers[each] for each in objects[old].references])

        for old in list(numbers):
            body = renumbered(old)
            if old == root:
                body = b"<< /Parent %d 0 R %b" % (TREE, body[2:])
            self._writer.put(numbers[old], body)
        self._branches.append(numbers[root])
        self.pages += objects[root].page_count()

    def add_blank_page(self) -> None:
        number = self._writer.reserve()
        self._writer.put(number, _BLANK_PAGE)
        self._branches.append(number)
        self.pages += 1

    def _share(self, body: bytes) -> int:
        key = hashlib.sha1(body, usedforsecurity=False).digest()
        number = self._shared.pop(key, 0)
        if not number:
            number = self._writer.reserve()
            self._writer.put(number, body)
        self._shared[key] = number
        if len(self._shared) > _SHARED_KEPT:
            del self._shared[next(iter(self._shared))]
        return number

    def finish(self) -> None:
        self._writer.finish(self._branches, self.pages)


def join(papers: Iterable[Path], target: Path, two_sided: bool) -> None:
    """If `two_sided`, every paper starts on a fresh sheet: one with an odd number of pages gets a blank page."""
    with target.open("wb") as file:
        joiner = _Joiner(file)
        for path in papers:
            joiner.add(_read(path))
            if two_sided and joiner.pages % 2:
                joiner.add_blank_page()
        joiner.finish()


def _read(path: Path) -> dict[int, PdfObject]:
    """Raises ExamgenError if the PDF is damaged."""
    content = path.read_bytes()
    with suppress(ValueError):  # a person may have saved it with another program
        return _pages_and_all_they_use(PdfReader(content))
    try:
        return _pages_and_all_they_use(PdfReader(made_plain(content)))
    except ValueError:
        fix = Message("delete it and build again")
        raise ExamgenError(Message("this PDF is damaged and cannot be joined"), where=path, fix=fix) from None


def _pages_and_all_they_use(reader: PdfReader) -> dict[int, PdfObject]:
    objects: dict[int, PdfObject] = {}
    waiting = [reader.page_tree]
    while waiting:
        number = waiting.pop()
        if number not in objects:
            objects[number] = reader.read(number)
            waiting += objects[number].references
    return objects
