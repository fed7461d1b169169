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
from examgen.scanning.pages.sighting import Sighting, examine

_QUICK_SIDE = 2400  # pixels; a larger picture is halved for the first look
_PATCH_SIDE = 900  # pixels at which code-like patches are sought
_MOST_PATCHES = 10
_LEAST_DENSITY = 0.13
_DARKEST_PAPER = 70


class Patch(NamedTuple):
    """A place that looks like a code from afar."""

    centre: np.ndarray
    density: float  # the mean darkness of its print


def read_quickly(image: np.ndarray) -> list[Sighting]:
    factor = 0.5 if max(image.shape) > _QUICK_SIDE * 1.25 else 1.0
    view = shrink(image, factor) if factor < 1 else image
    return [examine(image, code, corners / factor) for code, corners in _decode(view)]


def read_patches(image: np.ndarray, known: list[Sighting]) -> tuple[list[Sighting], list[Patch]]:
    """Try hard wherever there may be another code. Gives all the sightings, and the likely codes left unread."""
    sightings = list(known)
    patches = _patches(image)

    def is_read(place: np.ndarray) -> bool:
        return any(np.linalg.norm(place - seen.centre) < 0.8 * seen.side for seen in sightings)

    for patch in patches:
        if not is_read(patch.centre) and (found := _read_patch(image, patch)) and not is_read(found.centre):
            sightings.append(found)
    usual = min((patch.density for patch in patches if is_read(patch.centre)), default=0.0)
    return sightings, [patch for patch in patches if not is_read(patch.centre) and patch.density > 0.7 * usual]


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
    """The places with the most fine, dark print. A hole, a filled box or a dark desk is not fine."""
    factor = min(1.0, _PATCH_SIDE / max(image.shape))
    small = shrink(cv2.GaussianBlur(image, (0, 0), 1.3) if lighting.is_dithered(image) else image, factor)
    window = max(4, max(small.shape) // 36)  # about two thirds of a code
    paper = cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((window // 3 | 1,) * 2, np.uint8))
    darkness = cv2.divide(cv2.subtract(paper, small), np.maximum(paper, _DARKEST_PAPER), scale=255)
    density = cv2.blur(cv2.blur(darkness, (window, window)), (window // 2, window // 2))
    cv2.rectangle(density, (0, 0), density.shape[::-1], (0,), window)  # a copier's black edge
    least = max(_LEAST_DENSITY * 255, 0.5 * density.max())
    found: list[Patch] = []
    while len(found) < _MOST_PATCHES and density.max() > least:
        _, peak, _, centre = cv2.minMaxLoc(density)
        found.append(Patch(np.array(centre) / factor, peak / 255))
        cv2.circle(density, centre, int(1.3 * window), (0,), -1)
    return found


def _read_patch(image: np.ndarray, patch: Patch) -> Sighting | None:
    reach = max(image.shape) // 22
    left, top = np.maximum(patch.centre.astype(int) - reach, 0)
    around = image[top : int(patch.centre[1]) + reach, left : int(patch.centre[0]) + reach]
    zoom = 160 / reach  # about 5 pixels a module
    view = cv2.resize(around, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_CUBIC if zoom > 1 else cv2.INTER_AREA)
    for cleaned, is_even in _cleaned(view):
        for code, corners in _decode(cleaned, is_even):
            return examine(image, code, corners / zoom + (left, top))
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
