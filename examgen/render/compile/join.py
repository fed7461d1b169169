"""Joins PDFs, one at a time, so that memory does not grow with the class."""

import hashlib
import re
from array import array
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

import pikepdf

from examgen.errors import ExamgenError

_REFERENCE = re.compile(rb"\((?:\\.|[^\\)])*\)|(\d+) \d+ R\b", re.DOTALL)  # a string is matched only to be skipped
_CATALOG, _TREE = 1, 2
_SHARED_KEPT = 2000


class _Joiner:
    """Each paper's own page tree becomes a branch of one tree. Equal streams, such as fonts, are written once."""

    def __init__(self, file: BinaryIO) -> None:
        self._file, self._offsets = file, array("Q", [0, 0, 0])
        self._branches, self._pages = array("Q"), 0
        self._shared: dict[bytes, int] = {}
        file.write(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")

    def _reserve(self) -> int:
        self._offsets.append(0)
        return len(self._offsets) - 1

    def _put(self, number: int, body: bytes) -> None:
        self._offsets[number] = self._file.tell()
        self._file.write(b"%d 0 obj\n%b\nendobj\n" % (number, body))

    def add(self, paper: pikepdf.Pdf) -> None:
        objects = {item.objgen[0]: item for item in paper.objects if isinstance(item, pikepdf.Object)}
        numbers: dict[int, int] = {}
        waiting: list[int] = []

        def renumber(found: re.Match[bytes]) -> bytes:
            if not found[1]:
                return found[0]
            old = int(found[1])
            if old not in objects:  # a bare number or null, which pikepdf hands over as a Python value
                return pikepdf.Array([paper.get_object(old, 0)]).unparse()[1:-1]
            if old not in numbers:
                if isinstance(stream := objects[old], pikepdf.Stream):
                    numbers[old] = self._stream(stream, _REFERENCE.sub(renumber, stream.stream_dict.unparse()))
                else:
                    numbers[old] = self._reserve()
                    waiting.append(old)
            return b"%d 0 R" % numbers[old]

        root = paper.Root.Pages.objgen[0]
        self._branches.append(int(_REFERENCE.sub(renumber, b"%d 0 R" % root).split()[0]))
        self._pages += len(paper.pages)
        while waiting:
            old = waiting.pop()
            body = _REFERENCE.sub(renumber, objects[old].unparse(resolved=True))
            self._put(numbers[old], b"<< /Parent %d 0 R%b" % (_TREE, body[2:]) if old == root else body)

    def _stream(self, stream: pikepdf.Stream, dictionary: bytes) -> int:
        data, entries = stream.read_raw_bytes(), re.sub(rb"/Length \d+( 0 R)?", b"", dictionary[2:])
        body = b"<< /Length %d%b\nstream\n%b\nendstream" % (len(data), entries, data)
        key = hashlib.sha1(body, usedforsecurity=False).digest()
        number = self._shared.pop(key, 0)
        if not number:
            number = self._reserve()
            self._put(number, body)
        self._shared[key] = number
        if len(self._shared) > _SHARED_KEPT:
            del self._shared[next(iter(self._shared))]
        return number

    def finish(self) -> None:
        kids = b" ".join(b"%d 0 R" % number for number in self._branches)
        self._put(_TREE, b"<< /Type /Pages /Count %d /Kids [%b] >>" % (self._pages, kids))
        self._put(_CATALOG, b"<< /Type /Catalog /Pages %d 0 R >>" % _TREE)
        start, size = self._file.tell(), len(self._offsets)
        self._file.write(b"xref\n0 %d\n0000000000 65535 f \n" % size)
        self._file.writelines(b"%010d 00000 n \n" % offset for offset in self._offsets[1:])
        self._file.write(b"trailer\n<< /Size %d /Root %d 0 R >>\nstartxref\n%d\n%%%%EOF\n" % (size, _CATALOG, start))


def join(papers: Iterable[Path], target: Path, two_sided: bool) -> None:
    """If `two_sided`, every paper starts on a fresh sheet: one with an odd number of pages gets a blank page."""
    with target.open("wb") as file:
        joiner = _Joiner(file)
        for path in papers:
            try:
                with pikepdf.open(path, inherit_page_attributes=False) as paper:
                    if two_sided and len(paper.pages) % 2:
                        paper.add_blank_page(page_size=(595.28, 841.89))
                    joiner.add(paper)
            except pikepdf.PdfError:
                fix = "delete it and build again"
                raise ExamgenError("this PDF is damaged and cannot be joined", where=path, fix=fix) from None
        joiner.finish()
