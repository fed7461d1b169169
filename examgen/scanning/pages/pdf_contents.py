"""What PDFium does not tell: whether a PDF unpacks to an absurd size, and which pages ought to show a picture."""

import re
import zlib
from pathlib import Path

import pikepdf

from examgen.errors import ExamgenError
from examgen.messages import Message

_MOST_UNPACKED = 50_000_000  # bytes of a page's drawing commands
_MOST_DEPTH = 3  # of drawings within drawings
_PLACES_PICTURE = re.compile(rb"\sDo\b")


class PdfContents:
    """A file whose structure cannot be followed raises nothing here: PDFium may still make sense of it."""

    def __init__(self, path: Path, count: int) -> None:
        try:
            self._pdf = pikepdf.open(path, inherit_page_attributes=False)
            self._pages = list(self._pdf.pages)
        except (pikepdf.PdfError, pikepdf.PasswordError, RuntimeError):
            self._pdf = pikepdf.new()
            self._pages = []
        if len(self._pages) != count:
            self._pages = []

    def check_size(self, index: int) -> None:
        """Raises ExamgenError for a page that would take gigabytes to draw."""
        if self._pages:
            page = self._pages[index].obj
            room = _MOST_UNPACKED
            for stream in _commands(page) + _drawings(page, _MOST_DEPTH):
                room -= len(_unpack(stream, room + 1))
                if room < 0:
                    raise ExamgenError(Message("the page unpacks to an absurd size"), fix=Message("scan it again"))

    def expects_picture(self, index: int) -> bool:
        """Whether a page on which nothing is drawn has lost its scan. In a file that cannot be followed, it has."""
        if not self._pages:
            return True
        page = self._pages[index].obj
        if any(stream.get("/Subtype") == "/Image" for stream in _placed(page)):
            return True
        return any(_PLACES_PICTURE.search(_unpack(stream, _MOST_UNPACKED)) for stream in _commands(page))

    def close(self) -> None:
        self._pdf.close()


def _commands(page: pikepdf.Object) -> list[pikepdf.Stream]:
    return [stream for stream in _as_list(page.get("/Contents")) if isinstance(stream, pikepdf.Stream)]


def _placed(holder: pikepdf.Object) -> list[pikepdf.Stream]:
    """The pictures and drawings that a page or a drawing may use."""
    resources = holder.get("/Resources")
    placed = resources.get("/XObject") if isinstance(resources, pikepdf.Dictionary) else None
    if not isinstance(placed, pikepdf.Dictionary):
        return []
    return [stream for _, stream in placed.items() if isinstance(stream, pikepdf.Stream)]


def _drawings(page: pikepdf.Object, depth: int) -> list[pikepdf.Stream]:
    found: dict[tuple[int, int], pikepdf.Stream] = {}
    holders = [page]
    for _ in range(depth):
        placed = {stream.objgen: stream for holder in holders for stream in _placed(holder)}
        new = {key: stream for key, stream in placed.items() if key not in found and stream.get("/Subtype") == "/Form"}
        found |= new
        holders = list(new.values())
    return list(found.values())


def _as_list(value: pikepdf.Object | None) -> list[pikepdf.Object | None]:
    return list(value.as_list()) if isinstance(value, pikepdf.Array) else [value]


def _unpack(stream: pikepdf.Stream, most: int) -> bytes:
    try:
        data = stream.read_raw_bytes()
        for packing in _as_list(stream.get("/Filter")):
            if packing == "/FlateDecode":
                data = zlib.decompressobj().decompress(data, most)
    except (pikepdf.PdfError, zlib.error):
        return b""
    return data
