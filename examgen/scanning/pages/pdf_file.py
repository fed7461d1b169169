"""The pages of a PDF, drawn as a viewer would draw them."""

from contextlib import closing
from pathlib import Path

import numpy as np
import pypdfium2
from pypdfium2 import raw

from examgen.errors import ExamgenError
from examgen.messages import Message
from examgen.scanning.pages import pictures
from examgen.scanning.pages.pdf_contents import PdfContents

_LARGEST_PAGE = 14_400  # points: the most that PDF allows, about 5 m
_DRAWN_SIDE = 2339  # pixels for a page without a scan in it: A4 at 200 dpi
_LEAST_SIDE = 1600
_HAIR = 0.05  # pixels
# PDFium keeps all that it has read until the file is closed, so it is opened anew after about so much.
_BYTES_KEPT = 40_000_000


class PdfFile:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._document = _open(path)
        self.count = len(self._document)
        self._page_bytes = path.stat().st_size / self.count + 100_000
        self._bytes_read = 0.0
        self._contents: PdfContents | None = None

    def load(self, index: int) -> np.ndarray:
        if self._bytes_read > _BYTES_KEPT:
            fresh = _open(self._path)
            self._document.close()
            self._document = fresh
            self._bytes_read = 0
        self._bytes_read += self._page_bytes
        self._contents = self._contents or PdfContents(self._path, self.count)
        self._contents.check_size(index)
        try:
            with closing(self._document[index]) as page:
                if not raw.FPDFPage_CountObjects(page) and self._contents.expects_picture(index):
                    raise _damaged_page()
                return _draw(page)
        except pypdfium2.PdfiumError:
            raise _damaged_page() from None

    def close(self) -> None:
        self._document.close()
        if self._contents:
            self._contents.close()


def _open(path: Path) -> pypdfium2.PdfDocument:
    try:
        return pypdfium2.PdfDocument(path)
    except pypdfium2.PdfiumError as error:
        if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            fix = Message("open it with its password and print it to a new PDF, or scan again without a password")
            raise ExamgenError(Message("the PDF is locked with a password"), fix=fix) from None
        fix = Message("copy it from the copier again, or scan the pages again")
        raise ExamgenError(Message("the PDF is damaged, cut short or has no pages"), fix=fix) from None


def _damaged_page() -> ExamgenError:
    return ExamgenError(Message("the page is damaged"), fix=pictures.SCAN_AGAIN)


def _draw(page: pypdfium2.PdfPage) -> np.ndarray:
    side = max(page.get_size())
    if not min(page.get_size()) > 0:
        raise _damaged_page()
    if side > _LARGEST_PAGE:
        raise ExamgenError(
            Message("the page claims to be {metres:,.0f} m long", metres=side * 0.0254 / 72),
            fix=Message("scan it again as A4"),
        )
    images = list(page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]))
    sizes = [image.get_px_size() for image in images]
    if sum(width * height for width, height in sizes) > pictures.MOST_PIXELS:
        raise pictures.too_many_pixels(max(sizes))
    is_plain_scan = len(images) == raw.FPDFPage_CountObjects(page) == 1
    is_grey = is_plain_scan and images[0].get_metadata().colorspace == raw.FPDF_COLORSPACE_DEVICEGRAY
    grey = _render(page, _pixels_along(side, images) / side, is_grey)
    if grey.min() == grey.max() and any(_holds_something(image) for image in images):
        raise _damaged_page()  # PDFium passes over what it cannot draw, and that must not look like a blank back
    return grey


def _holds_something(image: pypdfium2.PdfImage) -> bool:
    """Raises PdfiumError if the picture cannot be unpacked."""
    with closing(image.get_bitmap()) as bitmap:
        pixels = bitmap.to_numpy()
        return bool((pixels != pixels[0, 0]).any())


def _render(page: pypdfium2.PdfPage, scale: float, is_grey: bool) -> np.ndarray:
    """A hair inside the bitmap: PDFium rounds a picture's edges outwards, and one pixel more would blur all of it."""
    width, height = page.get_size()
    columns = max(1, round(width * scale))
    rows = max(1, round(height * scale))
    placing = raw.FS_MATRIX((columns - 2 * _HAIR) / width, 0, 0, (rows - 2 * _HAIR) / height, _HAIR, _HAIR)
    kind = raw.FPDFBitmap_Gray if is_grey else raw.FPDFBitmap_BGRx
    with closing(pypdfium2.PdfBitmap.new_native(columns, rows, kind)) as bitmap:
        drawn = bitmap.to_numpy()
        drawn[:] = 255
        raw.FPDF_RenderPageBitmapWithMatrix(bitmap, page, placing, raw.FS_RECTF(0, 0, columns, rows), raw.FPDF_ANNOT)
        return drawn.reshape(rows, columns).copy() if is_grey else pictures.darkest_colour(drawn)


def _pixels_along(side: float, images: list[pypdfium2.PdfImage]) -> int:
    """For the page's long side: as many as the scan has, whatever size the page claims."""
    if not images:
        return _DRAWN_SIDE
    if len(images) > 1:  # layers or strips: the sharpest layer may be a mask, whose size is not told
        return pictures.LONGEST_SIDE
    left, bottom, right, top = images[0].get_bounds()
    share = max(right - left, top - bottom) / side
    if share < 0.5:  # a logo
        return _DRAWN_SIDE
    return int(np.clip(round(max(images[0].get_px_size()) / share), _LEAST_SIDE, pictures.LONGEST_SIDE))
