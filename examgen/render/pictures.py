"""An instructor's PNG, JPEG, SVG or PDF as pages that both engines can place: PDFs without their white margins."""

import hashlib
import tempfile
from contextlib import closing
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from examgen.errors import ExamgenError
from examgen.messages import Message
from examgen.reading.files.decoding import read_bytes

FOLDER = "pictures"  # beside the .tex files
_MM = 25.4 / 72
_FIGURE = (120.0, 70.0)  # the room that a figure takes unless its width is given, in mm
_LARGEST_FIGURE = (168.0, 180.0)
_SHEET = (169.0, 228.0)
_MOST_PAGES = 20
_PROBE = 1200  # pixels along the longer side, to find the margins
_WHITE = 250


class Picture(NamedTuple):
    pdf: bytes
    width: float  # mm
    height: float

    @property
    def name(self) -> str:
        """By its content, so that another picture makes another document."""
        return f"{FOLDER}/{hashlib.sha256(self.pdf).hexdigest()[:20]}.pdf"

    def scaled(self, most: float, room: tuple[float, float]) -> "Picture":
        """By the factor `most`, or by less if it would not fit the room."""
        factor = min(most, room[0] / self.width, room[1] / self.height)
        return self._replace(width=round(self.width * factor, 1), height=round(self.height * factor, 1))


def figure(path: Path, width: float | None) -> Picture:
    """Raises ExamgenError if the file cannot be printed, or has several pages."""
    first, *others = _pages(path, read_bytes(path))
    if others:
        cause = Message("a figure must be one page")
        raise ExamgenError(cause, where=path, fix=Message("save the page with the figure on its own"))
    return first.scaled(width / first.width, _LARGEST_FIGURE) if width else first.scaled(1, _FIGURE)


def sheet(path: Path) -> list[Picture]:
    """Each page, to fill a page of the paper. Raises ExamgenError if the file cannot be printed."""
    return [page.scaled(1, _SHEET) for page in _pages(path, read_bytes(path))]


@lru_cache(maxsize=32)
def _pages(path: Path, content: bytes) -> list[Picture]:
    import pypdfium2
    import typst

    def typeset(source: str, has_own_fonts: bool = False) -> bytes:
        head = "#set document(date: none)\n#set page(width: auto, height: auto, margin: 0pt)\n"
        page = Path(folder, "page.typ")
        page.write_text(head + source, "utf-8")
        return typst.compile(page, ignore_system_fonts=not has_own_fonts)

    with tempfile.TemporaryDirectory(prefix="examgen-", ignore_cleanup_errors=True) as folder:
        try:
            whole = content
            if b"%PDF" not in content[:1024]:
                Path(folder, "picture").write_bytes(content)
                whole = typeset('#image(read("picture", encoding: none))', has_own_fonts=b"<text" in content)
            Path(folder, "whole.pdf").write_bytes(whole)
            with closing(pypdfium2.PdfDocument(whole)) as document:
                if len(document) > _MOST_PAGES:
                    cause = Message("it has {count} pages, and each student would get them all", count=len(document))
                    raise ExamgenError(cause, where=path, fix=Message("keep at most {most}", most=_MOST_PAGES))
                areas = [(page.get_size(), _inked_area(page)) for page in document]
            pages = [
                Picture(typeset(_cropped(number, size, area)), area[2] * _MM, area[3] * _MM)
                for number, (size, area) in enumerate(areas, 1)
                if area
            ]
        except (typst.TypstError, pypdfium2.PdfiumError) as error:
            cause = Message("this picture cannot be read ({reason})", reason=getattr(error, "message", str(error)))
            raise ExamgenError(
                cause, where=path, fix=Message("save it again as PNG, JPEG, SVG or an unlocked PDF")
            ) from None
    if not pages:
        raise ExamgenError(Message("this picture is blank"), where=path, fix=Message("check that it is the right file"))
    return pages


def _inked_area(page: Any) -> tuple[float, float, float, float] | None:
    """Left, top, width and height in points; None on a white page."""
    scale = _PROBE / max(page.get_size())
    inked = page.render(scale=scale, grayscale=True).to_numpy().squeeze() < _WHITE
    if not inked.any():
        return None
    left, right = np.flatnonzero(inked.any(axis=0))[[0, -1]].tolist()
    top, bottom = np.flatnonzero(inked.any(axis=1))[[0, -1]].tolist()
    return (left - 2) / scale, (top - 2) / scale, (right - left + 5) / scale, (bottom - top + 5) / scale


def _cropped(page: int, size: tuple[float, float], area: tuple[float, float, float, float]) -> str:
    left, top, width, height = area
    whole = f'image("whole.pdf", page: {page}, width: {size[0]:.2f}pt, height: {size[1]:.2f}pt)'
    return (
        f"#set page(width: {width:.2f}pt, height: {height:.2f}pt)\n#place(dx: {-left:.2f}pt, dy: {-top:.2f}pt, {whole})"
    )
