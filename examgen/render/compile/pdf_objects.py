"""What cutting and joining PDFs share: objects as bytes, read from one file and put into another.

A class has hundreds of thousands of objects, and nearly all are only copied. Taking each apart would be slow.
"""

import io
import re
from array import array
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import BinaryIO, NamedTuple

TREE = 2  # the number of the object that lists the pages
_CATALOG = 1
_REFERENCE = re.compile(rb"\((?:\\.|[^\\)])*\)|(?<![\w.])(\d+) \d+ R\b", re.DOTALL)  # a string is only skipped
_COUNT = re.compile(rb"/Count\s+(\d+)")
_STREAM_START = re.compile(rb">>\s*stream\r?\n")
_LAST_TABLE = re.compile(rb"startxref\s+(\d+)\s+%%EOF\s*$")
_TABLE = re.compile(rb"xref\s+0 \d+\s+([\d\snf]+)trailer")


class PdfObject(NamedTuple):
    pieces: Sequence[bytes]  # its text before, between and after the references
    references: Sequence[int]
    stream: bytes = b""  # all that follows its dictionary

    def renumbered(self, references: Iterable[int]) -> bytes:
        """The whole object, with these references in place of its own."""
        text = [self.pieces[0]]
        for number, piece in zip(references, self.pieces[1:], strict=True):
            text += [b"%d 0 R" % number, piece]
        return b"".join([*text, self.stream])

    def reference(self, key: bytes) -> int:
        """The object that a dictionary names under a key such as `/Pages`. Raises ValueError if none."""
        for before, number in zip(self.pieces, self.references, strict=False):
            if before.rstrip().endswith(key):
                return number
        raise ValueError(f"no {key.decode()}")

    def page_count(self) -> int:
        """Of a page tree."""
        return int(_COUNT.findall(b"".join(self.pieces))[0])


@lru_cache(maxsize=1024)  # most of a paper's objects are those of the paper before it
def _split_at_references(text: bytes) -> PdfObject:
    pieces = []
    references = []
    end = 0
    for found in _REFERENCE.finditer(text):
        if found[1]:
            pieces.append(text[end : found.start()])
            references.append(int(found[1]))
            end = found.end()
    return PdfObject([*pieces, text[end:]], references)


class PdfReader:
    """The objects of a plain PDF, as both engines write them: each once, and all listed in one table."""

    def __init__(self, content: bytes) -> None:
        """Raises ValueError if the PDF is of another form."""
        last = _LAST_TABLE.search(content[-64:])
        table = last and _TABLE.match(content, int(last[1]))
        if not table or b"/Prev" in content[table.end() :] or b"/Encrypt" in content[table.end() :]:
            raise ValueError("not a plain PDF")
        words = table[1].split()
        entries = enumerate(zip(words[::3], words[2::3], strict=True))
        starts = sorted((int(start), number) for number, (start, use) in entries if use == b"n")
        starts.append((table.start(), 0))
        self._places = {number: slice(start, end) for (start, number), (end, _) in pairwise(starts)}
        self._content = content
        trailer = _split_at_references(content[table.end() :])
        self.page_tree = self.read(trailer.reference(b"/Root")).reference(b"/Pages")

    def read(self, number: int) -> PdfObject:
        """Raises ValueError if the object is not where the table says."""
        if number not in self._places:
            return PdfObject([b"null"], [])
        head, _, rest = self._content[self._places[number]].partition(b"obj")
        if head.split()[:1] != [b"%d" % number]:
            raise ValueError(f"object {number} is not in its place")
        body = rest[: rest.rindex(b"endobj")].strip()
        start = _STREAM_START.search(body) if body.endswith(b"endstream") else None
        end = start.start() if start else len(body)
        pieces, references, _ = _split_at_references(body[:end])
        return PdfObject(pieces, references, body[end:])


def made_plain(content: bytes) -> bytes:
    """Any PDF in the form that PdfReader takes. Raises ValueError if it is damaged or locked."""
    import pikepdf

    file = io.BytesIO()
    try:
        with pikepdf.open(io.BytesIO(content)) as pdf:
            pdf.save(file, object_stream_mode=pikepdf.ObjectStreamMode.disable)
    except (pikepdf.PdfError, pikepdf.PasswordError) as error:
        raise ValueError(str(error)) from None
    return file.getvalue()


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
