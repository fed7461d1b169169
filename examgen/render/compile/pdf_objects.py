"""What cutting and joining PDFs share: objects as bytes, and a file to put them in."""

import re
from array import array
from collections.abc import Iterable
from typing import BinaryIO

import pikepdf

TREE = 2  # the number of the object that lists the pages
_CATALOG = 1
_REFERENCE = re.compile(rb"\((?:\\.|[^\\)])*\)| (\d+) \d+ R\b", re.DOTALL)  # a string is matched only to be skipped
_LENGTH = re.compile(rb"/Length \d+( 0 R)?")


def split_at_references(text: bytes) -> tuple[list[bytes], list[int]]:
    """The pieces of an object's text, and the numbers of the objects that it refers to between them."""
    pieces = []
    references = []
    end = 0
    if b" R" in text:  # the long lists of a font's widths have none
        for found in _REFERENCE.finditer(text):
            if found[1]:
                pieces.append(text[end : found.start(1)])
                references.append(int(found[1]))
                end = found.end()
    return [*pieces, text[end:]], references


def stream_parts(stream: pikepdf.Stream) -> tuple[bytes, bytes]:
    """A stream's dictionary, and the rest of the object."""
    data = stream.read_raw_bytes()
    entries = _LENGTH.sub(b"", stream.stream_dict.unparse()[2:])
    return b"<< /Length %d%b" % (len(data), entries), b"\nstream\n%b\nendstream" % data


class PdfWriter:
    """Writes objects as they come, and keeps only their places."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._offsets = array("Q", [0, 0, 0])
        file.write(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")

    def reserve(self) -> int:
        """The number of a new object, which must then be `put`."""
        self._offsets.append(0)
        return len(self._offsets) - 1

    def put(self, number: int, body: bytes) -> None:
        self._offsets[number] = self._file.tell()
        self._file.write(b"%d 0 obj\n%b\nendobj\n" % (number, body))

    def finish(self, branches: Iterable[int], pages: int) -> None:
        """`branches` are the pages, or trees of pages, whose parent is TREE."""
        kids = b" ".join(b"%d 0 R" % number for number in branches)
        self.put(TREE, b"<< /Type /Pages /Count %d /Kids [%b] >>" % (pages, kids))
        self.put(_CATALOG, b"<< /Type /Catalog /Pages %d 0 R >>" % TREE)
        start = self._file.tell()
        size = len(self._offsets)
        self._file.write(b"xref\n0 %d\n0000000000 65535 f \n" % size)
        self._file.writelines(b"%010d 00000 n \n" % offset for offset in self._offsets[1:])
        self._file.write(b"trailer\n<< /Size %d /Root %d 0 R >>\nstartxref\n%d\n%%%%EOF\n" % (size, _CATALOG, start))
