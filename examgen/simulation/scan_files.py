"""A copier's files, written one page at a time. A page of black and white alone is stored as a fax (CCITT G4)."""

import io
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

import numpy as np
from PIL import Image, TiffImagePlugin

_CATALOG = 1  # the numbers of two PDF objects
_PAGE_LIST = 2


def write_pdf(target: Path, pages: Iterable[np.ndarray], dpi: float, quality: int = 70) -> None:
    """PDF libraries hold every page until they save, so this writes the few objects that a scan needs itself."""
    with target.open("wb") as file:
        file.write(b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n")
        offsets: dict[int, int] = {}
        _write_object(file, offsets, _CATALOG, f"/Type/Catalog/Pages {_PAGE_LIST} 0 R")
        kids: list[str] = []
        for page in pages:
            number = 3 + 3 * len(kids)
            rows, columns = page.shape
            encoding, data = _encode(page, quality)
            image = f"/Type/XObject/Subtype/Image/Width {columns}/Height {rows}/ColorSpace/DeviceGray{encoding}"
            width = f"{columns * 72 / dpi:.3f}"
            height = f"{rows * 72 / dpi:.3f}"
            sheet = f"/Type/Page/Parent {_PAGE_LIST} 0 R/MediaBox[0 0 {width} {height}]/Contents {number + 1} 0 R"
            _write_object(file, offsets, number, f"{sheet}/Resources<</XObject<</Scan {number + 2} 0 R>>>>")
            _write_object(file, offsets, number + 1, "", f"{width} 0 0 {height} 0 0 cm /Scan Do".encode())
            _write_object(file, offsets, number + 2, image, data)
            kids.append(f"{number} 0 R")
        _write_object(file, offsets, _PAGE_LIST, f"/Type/Pages/Count {len(kids)}/Kids[{' '.join(kids)}]")
        start = file.tell()
        size = len(offsets) + 1
        table = "".join(f"{offsets[number]:010} 00000 n \n" for number in sorted(offsets))
        file.write(f"xref\n0 {size}\n0000000000 65535 f \n{table}".encode())
        file.write(f"trailer\n<</Size {size}/Root {_CATALOG} 0 R>>\nstartxref\n{start}\n%%EOF\n".encode())


def write_tiff(target: Path, pages: Iterable[np.ndarray], dpi: float) -> None:
    with TiffImagePlugin.AppendingTiffWriter(target, new=True) as file:
        for page in pages:
            picture = _picture(page)
            picture.save(file, "TIFF", compression="group4" if picture.mode == "1" else "tiff_lzw", dpi=(dpi, dpi))
            file.newFrame()


def _picture(page: np.ndarray) -> Image.Image:
    has_greys = ((page > 0) & (page < 255)).any()
    return Image.fromarray(page if has_greys else page > 0)


def _encode(page: np.ndarray, quality: int) -> tuple[str, bytes]:
    """The PDF entries that say how the picture is packed, and its bytes."""
    picture = _picture(page)
    packed = io.BytesIO()
    if picture.mode != "1":
        picture.save(packed, "JPEG", quality=quality)
        return "/BitsPerComponent 8/Filter/DCTDecode", packed.getvalue()
    picture.save(packed, "TIFF", compression="group4", strip_size=page.size)
    packed.seek(0)
    tags = TiffImagePlugin.TiffImageFile(packed).tag_v2
    start = tags[TiffImagePlugin.STRIPOFFSETS][0]
    strip = packed.getvalue()[start : start + tags[TiffImagePlugin.STRIPBYTECOUNTS][0]]
    fax = f"/K -1/BlackIs1 true/Columns {picture.width}/Rows {picture.height}"
    return f"/BitsPerComponent 1/Filter/CCITTFaxDecode/DecodeParms<<{fax}>>", strip


def _write_object(file: BinaryIO, offsets: dict[int, int], number: int, entries: str, stream: bytes = b"") -> None:
    offsets[number] = file.tell()
    if stream:
        file.write(f"{number} 0 obj\n<<{entries}/Length {len(stream)}>>\nstream\n".encode())
        file.write(stream + b"\nendstream\nendobj\n")
    else:
        file.write(f"{number} 0 obj\n<<{entries}>>\nendobj\n".encode())
