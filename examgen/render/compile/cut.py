"""Cuts the PDF of a whole run into its documents. They share their fonts, so each object is read only once."""

import io
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cache

from examgen.render.compile.pdf_objects import TREE, PdfReader, PdfWriter, made_plain

_KIDS = re.compile(rb"/Kids\s*\[([^\]]*)")
_INHERITED = re.compile(rb"/(MediaBox|CropBox|Rotate|Resources)")


def _reader(whole: bytes) -> PdfReader:
    """Of a PDF whose pages inherit nothing. An instructor's layout may have asked pdflatex for another form."""
    with suppress(ValueError):
        reader = PdfReader(whole)
        if not _INHERITED.search(b"".join(reader.read(reader.page_tree).pieces)):
            return reader
    return PdfReader(made_plain(whole))


class Cutter:
    def __init__(self, whole: bytes) -> None:
        reader = _reader(whole)
        self._read = cache(reader.read)
        self.pages = self._pages_under(reader.page_tree)

    def _pages_under(self, number: int) -> list[int]:
        """The numbers of the pages' objects, in order."""
        item = self._read(number)
        kids = _KIDS.search(item.renumbered(item.references))
        if not kids:
            return [number]
        return [page for kid in kids[1].split()[::3] for page in self._pages_under(int(kid))]

    def cut(self, pages: Sequence[int]) -> bytes:
        """A PDF of these pages alone, with all that they use."""
        file = io.BytesIO()
        writer = PdfWriter(file)
        numbers = {page: writer.reserve() for page in pages}
        branches = list(numbers.values())
        waiting = list(numbers)
        numbers |= {self._read(page).reference(b"/Parent"): TREE for page in pages}
        while waiting:
            old = waiting.pop()
            item = self._read(old)
            for reference in item.references:
                if reference not in numbers:
                    numbers[reference] = writer.reserve()
                    waiting.append(reference)
            writer.put(numbers[old], item.renumbered([numbers[each] for each in item.references]))
        writer.finish(branches, len(pages))
        return file.getvalue()
