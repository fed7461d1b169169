"""Finding and reading the corner codes in a picture."""

from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np
import zxingcpp

from examgen.exams import page_codes
from examgen.exams.page_codes import PageCode
from examgen.scanning.pages import lighting
from examgen.scanning.pages.pictures import shrink

_MODULES = 21  # along a side of the smallest QR code
_QUICK_SIDE = 2400  # pixels; a larger picture is halved for the first look
_PATCH_SIDE = 900  # pixels at which code-like patches are sought
_MOST_PATCHES = 12
# The rows and columns of the 15 modules that give a code's format, beside its first finder pattern (ISO/IEC 18004).
_FORMAT_ROWS = (8, 8, 8, 8, 8, 8, 8, 8, 7, 5, 4, 3, 2, 1, 0)
_FORMAT_COLUMNS = _FORMAT_ROWS[::-1]


class Sighting(NamedTuple):
    code: PageCode
    corners: np.ndarray  # in pixels, clockwise from the code's own top left
    contrast: float  # 1 for black on white
    mirrored: bool

    @property
    def centre(self) -> np.ndarray:
        return np.asarray(self.corners.mean(axis=0))

    @property
    def side(self) -> float:
        return float(np.sqrt(cv2.contourArea(self.corners.astype(np.float32))))


class Patch(NamedTuple):
    """A place that is about as dark as a code."""

    centre: np.ndarray
    side: float


def read_quickly(image: np.ndarray) -> list[Sighting]:
    factor = 0.5 if max(image.shape) > _QUICK_SIDE * 1.25 else 1.0
    view = shrink(image, factor) if factor < 1 else image
    return [_sighting(image, code, corners / factor) for code, corners in _decode(view)]


def read_patches(image: np.ndarray, known: list[Sighting]) -> tuple[list[Sighting], list[Patch]]:
    """Try hard wherever there may be another code. Gives all the sightings, and the patches that stayed unread."""
    sightings = list(known)
    unread = []
    for patch in _patches(image):
        if any(np.linalg.norm(patch.centre - seen.centre) < 0.7 * seen.side for seen in sightings):
            continue
        found = _read_patch(image, patch)
        if not found:
            unread.append(patch)
        elif all(np.linalg.norm(found.centre - seen.centre) > 0.5 * seen.side for seen in sightings):
            sightings.append(found)
    return sightings, unread


def _decode(image: np.ndarray, is_even: bool = False) -> Iterator[tuple[PageCode, np.ndarray]]:
    binarizer = zxingcpp.Binarizer.FixedThreshold if is_even else zxingcpp.Binarizer.LocalAverage
    only_qr = zxingcpp.BarcodeFormats(zxingcpp.BarcodeFormat.QRCode)
    results = zxingcpp.read_barcodes(np.ascontiguousarray(image), only_qr, try_downscale=False, binarizer=binarizer)
    for result in results:
        if code := page_codes.parse(result.text):
            place = result.position
            corners = (place.top_left, place.top_right, place.bottom_right, place.bottom_left)
            yield code, np.array([(corner.x, corner.y) for corner in corners], float)


def _patches(image: np.ndarray) -> list[Patch]:
    factor = min(1.0, _PATCH_SIDE / max(image.shape))
    small = shrink(image, factor)
    window = max(3, max(small.shape) // 50)  # about half a code
    darkness = 255 - lighting.even_out(small, lighting.paper_brightness(small, 3 * window))
    dense = cv2.blur(darkness, (window, window)) > 0.27 * 255
    _, _, shapes, centres = cv2.connectedComponentsWithStats(dense.astype(np.uint8))
    found = []
    for (_, _, width, height, area), centre in zip(shapes[1:], centres[1:], strict=True):
        if area > 0.6 * window**2 and max(width, height) < 7 * window:
            found.append(Patch(centre / factor, float(np.sqrt(area)) / factor))
    return sorted(found, key=lambda patch: -patch.side)[:_MOST_PATCHES]


def _read_patch(image: np.ndarray, patch: Patch) -> Sighting | None:
    reach = int(max(1.3 * patch.side, max(image.shape) / 30))
    left, top = np.maximum(patch.centre.astype(int) - reach, 0)
    around = image[top : int(patch.centre[1]) + reach, left : int(patch.centre[0]) + reach]
    zoom = 150 / reach  # about 5 pixels a module
    view = cv2.resize(around, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_CUBIC if zoom > 1 else cv2.INTER_AREA)
    for cleaned, is_even in _cleaned(view):
        for code, corners in _decode(cleaned, is_even):
            return _sighting(image, code, corners / zoom + (left, top))
    return None


def _cleaned(view: np.ndarray) -> Iterator[tuple[np.ndarray, bool]]:
    """The view made good in each way that may help: against dither and noise, blur, and thick or thin print."""
    view = lighting.even_out(view, lighting.paper_brightness(view, 45))
    for smoothing in (1.0, 1.8):
        smooth = cv2.GaussianBlur(view, (0, 0), smoothing)
        surround = cv2.GaussianBlur(smooth, (0, 0), 3.5)
        for sharpening in (0.0, 1.5, 4.0):
            sharp = cv2.addWeighted(smooth, 1 + sharpening, surround, -sharpening, 0)
            yield sharp, False
            middle = cv2.threshold(sharp, 0, 255, cv2.THRESH_OTSU)[0]
            for shift in (-30, 0, 25):
                yield cv2.threshold(sharp, middle + shift, 255, cv2.THRESH_BINARY)[1], True


def _sighting(image: np.ndarray, code: PageCode, corners: np.ndarray) -> Sighting:
    side = 4 * _MODULES
    square = np.array([(0, 0), (side, 0), (side, side), (0, side)], np.float32)
    to_square = cv2.getPerspectiveTransform(corners.astype(np.float32) - 0.5, square - 0.5)
    flat = cv2.warpPerspective(image, to_square, (side, side), borderMode=cv2.BORDER_REPLICATE)
    modules = flat.reshape(_MODULES, 4, _MODULES, 4).mean(axis=(1, 3))
    dark, light = np.percentile(modules, (10, 90))
    mirrored = _format_fit(modules.T) > _format_fit(modules)  # the reader takes mirror images too, and does not say so
    return Sighting(code, corners, float(1 - dark / max(light, 1)), mirrored)


def _format_fit(modules: np.ndarray) -> float:
    """How well the format modules match the nearest of the 32 valid formats."""
    darkness = -modules[_FORMAT_ROWS, _FORMAT_COLUMNS]
    return float((_FORMATS @ (darkness - darkness.mean())).max())


def _format_signs(data: int) -> list[int]:
    """Five bits with their ten check bits, masked; 1 for a dark module and -1 for a light one."""
    remainder = data
    for _ in range(10):
        remainder = (remainder << 1) ^ ((remainder >> 9) * 0x537)
    word = (data << 10 | remainder) ^ 0x5412
    return [1 if word >> bit & 1 else -1 for bit in range(14, -1, -1)]


_FORMATS = np.array([_format_signs(data) for data in range(32)])
