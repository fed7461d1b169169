"""The pages of a TIFF, or the one picture of a JPEG or PNG."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

import cv2
import numpy as np
from PIL import ExifTags, Image, ImageOps, TiffImagePlugin

from examgen.errors import ExamgenError
from examgen.messages import Message
from examgen.scanning.pages import pictures

_FORMATS = ("JPEG", "PNG", "TIFF", "BMP", "WEBP")
_TURNED_A_QUARTER = (5, 6, 7, 8)  # values of the orientation tag


class ImageFile:
    def __init__(self, path: Path) -> None:
        self._file = path.open("rb")
        self._last_index = -1
        try:
            with _refusing(
                Message("the file is damaged or cut short"), Message("copy it again, or scan the pages again")
            ):
                self._image = Image.open(self._file, formats=_FORMATS)
                # The further pictures of a JPEG or PNG are previews and depth maps.
                self._frames = _tiff_pages(path) if self._image.format == "TIFF" else [0]
        except ExamgenError:
            self.close()
            raise
        self.count = len(self._frames)

    def load(self, index: int) -> np.ndarray:
        with _refusing(Message("the page is damaged or cut short"), pictures.SCAN_AGAIN):
            if index <= self._last_index:  # asked again for a damaged frame, Pillow would give the one before it
                self._image = Image.open(self._file, formats=_FORMATS)
            self._last_index = index
            if isinstance(self._image, TiffImagePlugin.TiffImageFile):
                return _tiff_page(self._image, self._frames[index])
            return _limited(_grey(self._image))

    def close(self) -> None:
        self._file.close()


@contextmanager
def _refusing(cause: str, fix: str) -> Iterator[None]:
    """Pillow's readers raise errors of every kind at a damaged file."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except ExamgenError:
        raise
    except (Image.DecompressionBombError, MemoryError):
        raise pictures.too_many_pixels() from None
    except Exception:
        raise ExamgenError(cause, fix=fix) from None


def _tiff_pages(path: Path) -> list[int]:
    """The frames that are no thumbnails. Pillow would take seconds to count thousands, and stop at a damaged one."""
    with path.open("rb") as file:
        start = file.read(4)
        order: Literal["little", "big"] = "little" if start.startswith(b"II") else "big"
        is_big = b"+" in start
        address_size = 8 if is_big else 4

        def number(position: int, size: int) -> int:
            file.seek(min(position, 2**40))
            return int.from_bytes(file.read(size), order)

        pages = []
        visited: set[int] = set()
        address = number(address_size, address_size)
        while address and address not in visited and len(visited) <= 2 * pictures.MOST_PAGES:
            count_size = 8 if is_big else 2
            entries = address + count_size
            has_kind = number(entries, 2) == ExifTags.Base.NewSubfileType  # tags are sorted, and this is the lowest
            if not (has_kind and number(entries + 4 + address_size, 4) & 1):
                pages.append(len(visited))
            visited.add(address)
            address = number(entries + number(address, count_size) * (4 + 2 * address_size), address_size)
    return pages or [0]


def _tiff_page(image: TiffImagePlugin.TiffImageFile, frame: int) -> np.ndarray:
    """With square pixels, which a fax does not have."""
    image.seek(frame)
    across = float(image.tag_v2.get(ExifTags.Base.XResolution, 0))
    down = float(image.tag_v2.get(ExifTags.Base.YResolution, 0))
    is_turned = image.tag_v2.get(ExifTags.Base.Orientation) in _TURNED_A_QUARTER
    grey = _limited(_grey(image))
    if not (across > 0 and 0.2 < down / across < 5) or across == down:
        return grey
    taller = down / across if is_turned else across / down
    return _limited(cv2.resize(grey, None, fx=max(1, 1 / taller), fy=max(1, taller)))


def _limited(grey: np.ndarray) -> np.ndarray:
    factor = pictures.LONGEST_SIDE / max(grey.shape)
    return pictures.shrink(grey, factor) if factor < 1 else grey


def _grey(image: Image.Image) -> np.ndarray:
    enough = 0.8 * pictures.LONGEST_SIDE / max(image.size)
    if enough < 1:  # a large JPEG is unpacked at a half or a quarter of its size
        image.draft(None, (int(image.width * enough) + 1, int(image.height * enough) + 1))
    if image.width * image.height > pictures.MOST_PIXELS:
        raise pictures.too_many_pixels(image.size)
    ImageOps.exif_transpose(image, in_place=True)
    if image.mode.startswith(("I", "F")):  # 16 bits or more
        values = np.asarray(image, np.float32)
        return cv2.convertScaleAbs(values, alpha=255 / max(float(values.max()), 1.0))
    if image.mode in ("1", "L") and not image.has_transparency_data:
        return np.array(image.convert("L"))
    if (times := max(image.size) // pictures.LONGEST_SIDE) > 1:  # colour takes several copies: make them small
        image = (image.convert("RGBA") if image.mode in ("1", "P") else image).reduce(times)
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    return pictures.darkest_colour(np.asarray(image if image.mode == "RGB" else image.convert("RGB")))
