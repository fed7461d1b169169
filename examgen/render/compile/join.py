"""Joins PDFs, one at a time, so that memory does not grow with the class."""

import hashlib
import io
from array import array
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

import pikepdf

from examgen.errors import ExamgenError
from examgen.render.compile.pdf_objects import TREE, PdfWriter, split_at_references, stream_parts

_SHARED_KEPT = 2000


class _Joiner:
    """Each paper's own page tree becomes a branch of one tree. Equal streams, such as fonts, are written once."""

    def __init__(self, file: BinaryIO) -> None:
        self._writer = PdfWriter(file)
        self._branches = array("Q")
        self._pages = 0
        self._shared: dict[bytes, int] = {}

    def add(self, paper: pikepdf.Pdf) -> None:
        root = paper.Root.Pages
        numbers = {root.objgen[0]: self._writer.reserve()}
        waiting = [root]

        def reference(old: int) -> bytes:
            if old not in numbers:
                item = paper.get_object(old, 0)
                if not isinstance(item, pikepdf.Object):  # a bare number or null, handed over as a Python value
                    return pikepdf.Array([item]).unparse()[1:-1]
                if isinstance(item, pikepdf.Stream):
                    dictionary, data = stream_parts(item)
                    numbers[old] = self._share(renumbered(dictionary) + data)
                else:
                    numbers[old] = self._writer.reserve()
                    waiting.append(item)
            return b"%d 0 R" % numbers[old]

        def renumbered(text: bytes) -> bytes:
            (first, *pieces), references = split_at_references(text)
            return first + b"".join([reference(old) + piece for old, piece in zip(references, pieces, strict=True)])

        self._branches.append(numbers[root.objgen[0]])
        self._pages += int(root.Count)
        while waiting:
            item = waiting.pop()
            body = renumbered(item.unparse(resolved=True))
            if item is root:
                body = b"<< /Parent %d 0 R%b" % (TREE, body[2:])
            self._writer.put(numbers[item.objgen[0]], body)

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
        self._writer.finish(self._branches, self._pages)


def join(papers: Iterable[Path], target: Path, two_sided: bool) -> None:
    """If `two_sided`, every paper starts on a fresh sheet: one with an odd number of pages gets a blank page."""
    with target.open("wb") as file:
        joiner = _Joiner(file)
        for path in papers:
            try:
                with pikepdf.open(io.BytesIO(path.read_bytes()), inherit_page_attributes=False) as paper:
                    if two_sided and len(paper.pages) % 2:
                        paper.add_blank_page(page_size=(595.28, 841.89))
                    joiner.add(paper)
            except pikepdf.PdfError:
                fix = "delete it and build again"
                raise ExamgenError("this PDF is damaged and cannot be joined", where=path, fix=fix) from None
        joiner.finish()
