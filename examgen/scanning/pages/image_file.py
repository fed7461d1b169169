"""The pages of a TIFF, or the one picture of a JPEG or PNG."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageOps

from examgen.errors import ExamgenError
from examgen.scanning.pages import pictures

_FORMATS = ("JPEG", "PNG", "TIFF", "BMP", "WEBP")


class ImageFile:
    def __init__(self, path: Path) -> None:
        self._path = path
        with _refusing("the file is damaged or cut short", "copy it again, or scan the pages again"):
            self._image = Image.open(path, formats=_FORMATS)
            # The further pictures of a JPEG or PNG are previews and depth maps.
            self.count = _count_frames(self._image) if self._image.format == "TIFF" else 1

    def load(self, index: int) -> np.ndarray:
        with _refusing("the page is damaged or cut short", pictures.SCAN_AGAIN):
            if self._image.format == "TIFF":
                self._image.seek(index)
                return _grey_page(self._image)
            with Image.open(self._path, formats=_FORMATS) as image:
                return _grey_page(image)

    def close(self) -> None:
        self._image.close()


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


def _count_frames(image: Image.Image) -> int:
    count = 1
    while count <= pictures.MOST_PAGES:
        try:
            image.seek(count)
        except EOFError:
            break
        except Exception:
            return count + 1
        count += 1
    return count


def _grey_page(image: Image.Image) -> np.ndarray:
    factor = pictures.LONGEST_SIDE / max(image.size)
    if factor < 1:  # a large JPEG is unpacked at a half or a quarter of its size
        image.draft(None, (int(image.width * factor * 0.8) + 1, int(image.height * factor * 0.8) + 1))
    if image.width * image.height > pictures.MOST_PIXELS:
        raise pictures.too_many_pixels(f"{image.width:,} × {image.height:,}")
    across, down = (float(dots) for dots in image.info.get("dpi", (1, 1)))
    grey = _grey(ImageOps.exif_transpose(image))
    if across > 0 and 0.2 < down / across < 5 and abs(down / across - 1) > 0.02:  # a fax
        finest = max(across, down)
        grey = cv2.resize(grey, None, fx=finest / across, fy=finest / down)
    factor = pictures.LONGEST_SIDE / max(grey.shape)
    return pictures.shrink(grey, factor) if factor < 1 else grey


def _grey(image: Image.Image) -> np.ndarray:
    if image.mode.startswith(("I", "F")):  # 16 bits or more
        values = np.asarray(image, np.float32)
        return cv2.convertScaleAbs(values, alpha=255 / max(float(values.max()), 1.0))
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    if image.mode in ("1", "L"):
        return np.array(image.convert("L"))
    return pictures.darkest_colour(np.asarray(image.convert("RGB")))
