"""A close look at a code that was read: exactly where it lies, and whether it is printed on this side of the paper."""

from typing import NamedTuple

import cv2
import numpy as np

from examgen.exams.page_codes import PageCode

_MODULES = 21  # along a side of the smallest QR code
_ZOOM = 4  # pixels for a module
_QUIET = 2 * _ZOOM
# The rows and columns of the 15 modules that give a code's format, beside its first finder pattern (ISO/IEC 18004).
_FORMAT_ROWS = (8, 8, 8, 8, 8, 8, 8, 8, 7, 5, 4, 3, 2, 1, 0)
_FORMAT_COLUMNS = _FORMAT_ROWS[::-1]
_SQUARE = (np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * _MODULES * _ZOOM + _QUIET - 0.5).astype(np.float32)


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


def examine(image: np.ndarray, code: PageCode, rough_corners: np.ndarray) -> Sighting:
    corners = rough_corners.astype(np.float32) - 0.5
    to_image = cv2.getPerspectiveTransform(_SQUARE, corners)
    side = _MODULES * _ZOOM + 2 * _QUIET
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    flat = cv2.warpPerspective(image, to_image, (side, side), flags=flags, borderMode=cv2.BORDER_REPLICATE)
    modules = flat[_QUIET:-_QUIET, _QUIET:-_QUIET].reshape(_MODULES, _ZOOM, _MODULES, _ZOOM).mean(axis=(1, 3))
    dark, light = np.percentile(modules, (10, 90))
    correction = _fit_modules(flat, modules > (dark + light) / 2)
    corners = cv2.perspectiveTransform(_SQUARE[None], to_image @ correction)[0]
    mirrored = _format_fit(modules.T) > _format_fit(modules)  # the reader takes mirror images too, and does not say so
    return Sighting(code, corners.astype(float), float(1 - dark / max(light, 1)), mirrored)


def _fit_modules(flat: np.ndarray, is_light: np.ndarray) -> np.ndarray:
    """The small warp that lays a clean drawing of the code on its picture, as the reader's corners are rough."""
    drawing = np.pad(np.kron(is_light, np.ones((_ZOOM, _ZOOM))), _QUIET, constant_values=1).astype(np.float32)
    enough = (cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 8, 1e-3)
    start = np.eye(3, dtype=np.float32)
    try:
        return cv2.findTransformECC(drawing, flat.astype(np.float32), start, cv2.MOTION_HOMOGRAPHY, enough)[1]
    except cv2.error:
        return np.eye(3)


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
