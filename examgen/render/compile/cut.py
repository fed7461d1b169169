"""Cuts the PDF of a whole run into its documents. They share their fonts, so each object is read only once."""

import io
from collections.abc import Sequence
from typing import NamedTuple

import pikepdf

from examgen.render.compile.pdf_objects import TREE, PdfWriter, split_at_references, stream_parts


class _Object(NamedTuple):
    pieces: list[bytes]  # its text before, between and after the references
    references: list[int]


class Cutter:
    def __init__(self, whole: pikepdf.Pdf) -> None:
        self._whole = whole
        self._objects: dict[int, _Object] = {}

    def cut(self, pages: Sequence[pikepdf.Page]) -> bytes:
        """A PDF of these pages alone, with all that they use."""
        file = io.BytesIO()
        writer = PdfWriter(file)
        numbers = {page.obj.objgen[0]: writer.reserve() for page in pages}
        branches = list(numbers.values())
        waiting = list(numbers)
        numbers |= {page.obj.Parent.objgen[0]: TREE for page in pages}
        while waiting:
            old = waiting.pop()
            pieces, references = self._read(old)
            body = [pieces[0]]
            for reference, piece in zip(references, pieces[1:], strict=True):
                if reference not in numbers:
                    numbers[reference] = writer.reserve()
                    waiting.append(reference)
                body += [b"%d 0 R" % numbers[reference], piece]
            writer.put(numbers[old], b"".join(body))
        writer.finish(branches, len(pages))
        return file.getvalue()

    def _read(self, number: int) -> _Object:
        if number not in self._objects:
            item = self._whole.get_object(number, 0)
            if isinstance(item, pikepdf.Stream):
                dictionary, data = stream_parts(item)
                pieces, references = split_at_references(dictionary)
                pieces[-1] += data
            elif isinstance(item, pikepdf.Object):
                pieces, references = split_at_references(item.unparse(resolved=True))
            else:  # a bare number or null, which pikepdf hands over as a Python value
                pieces, references = split_at_references(pikepdf.Array([item]).unparse()[1:-1])
            self._objects[number] = _Object(pieces, references)
        return self._objects[number]
