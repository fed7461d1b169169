"""Where each point of a printed page lies in its picture, and how sure that is."""

import copy
from collections.abc import Sequence

import cv2
import numpy as np

from examgen.exams import page_codes
from examgen.exams.boxes import PAGE_HEIGHT, PAGE_WIDTH
from examgen.scanning.pages.sighting import Sighting

MIDDLE = np.array([PAGE_WIDTH, PAGE_HEIGHT]) / 2
_SQUARE = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * page_codes.SIZE / 2
_CODE_ERROR = 0.15  # mm, of a code's corner

# The correction is a sum of smooth shapes: powers of x and y, and bumps on a grid. Their usual sizes are in mm.
_POWERS = np.array([(across, down) for across in range(4) for down in range(4 - across)])
_POWER_SIZES = np.array([20.0, 20.0, 6.0, 1.2])[_POWERS.sum(axis=1)]
_BUMP_WIDTH = 35.0
_BUMP_XS = np.arange(0, PAGE_WIDTH + _BUMP_WIDTH, _BUMP_WIDTH)
_BUMP_YS = np.arange(0, PAGE_HEIGHT + _BUMP_WIDTH, _BUMP_WIDTH)
_BUMPS = len(_BUMP_XS) * len(_BUMP_YS)
_BUMP_SIZE = 0.6


class PageMap:
    """A flat view, fitted to the codes, and a smooth correction for curl that learns from each point found.

    `page` points are in mm as printed. `flat` points are in mm too: where they appear in the flat view.
    """

    def __init__(self, sightings: Sequence[Sighting]) -> None:
        printed = np.vstack([page_codes.CENTRES[seen.code.corner] + _SQUARE for seen in sightings])
        pixels = np.vstack([seen.corners for seen in sightings])
        self.flat_to_pixels = _fit_flat(printed, pixels, len(sightings))
        self.pixels_per_mm = float(np.mean([seen.side for seen in sightings])) / page_codes.SIZE
        sizes = np.concatenate([_POWER_SIZES, np.full(_BUMPS, _BUMP_SIZE)])
        self._weights = np.zeros((len(sizes), 2))
        self._covariance = np.diag(sizes**2)
        self.learn(printed, _project(np.linalg.inv(self.flat_to_pixels), pixels), _CODE_ERROR)

    def to_pixels(self, page: np.ndarray) -> np.ndarray:
        return _project(self.flat_to_pixels, self.to_flat(page))

    def to_flat(self, page: np.ndarray) -> np.ndarray:
        return np.asarray(page + shapes_at(page) @ self._weights)

    def flat_view_to_page(self, pixels: np.ndarray) -> np.ndarray:
        """Roughly: without the correction."""
        return _project(np.linalg.inv(self.flat_to_pixels), pixels)

    def uncertainty(self, shapes: np.ndarray) -> np.ndarray:
        """The standard deviation in mm at the points for which `shapes_at` gave these."""
        return np.asarray(np.sqrt(((shapes @ self._covariance) * shapes).sum(axis=1).clip(0)))

    def learn(self, page: np.ndarray, flat: np.ndarray, error: float) -> None:
        """Take in that these points were seen there, to within `error` mm. This is a Kalman filter's update."""
        shapes = shapes_at(page)
        shared = shapes @ self._covariance
        gain = np.linalg.solve(shared @ shapes.T + error**2 * np.eye(len(page)), shared).T
        self._weights = self._weights + gain @ (flat - page - shapes @ self._weights)
        self._covariance = self._covariance - gain @ shared

    def copy(self) -> "PageMap":
        return copy.copy(self)


def shapes_at(page: np.ndarray) -> np.ndarray:
    """For each point, the value of each shape of the correction."""
    powers = (((page - MIDDLE) / 130)[:, None] ** _POWERS).prod(axis=2)
    across = np.exp(-0.5 * ((page[:, :1] - _BUMP_XS) / _BUMP_WIDTH) ** 2)
    down = np.exp(-0.5 * ((page[:, 1:] - _BUMP_YS) / _BUMP_WIDTH) ** 2)
    return np.hstack([powers, (across[:, :, None] * down[:, None]).reshape(len(page), _BUMPS)])


def _fit_flat(printed: np.ndarray, pixels: np.ndarray, codes: int) -> np.ndarray:
    """With perspective if three codes show it; fewer give only a shift, a turn and a scale."""
    if codes >= 3:
        fitted = cv2.findHomography(printed, pixels)[0]
        if fitted is not None:
            return np.asarray(fitted)
    turn, shift = np.polyfit(printed @ (1, 1j), pixels @ (1, 1j), 1)
    return np.array([[turn.real, -turn.imag, shift.real], [turn.imag, turn.real, shift.imag], [0, 0, 1]])


def _project(matrix: np.ndarray, points: np.ndarray) -> np.ndarray:
    return cv2.perspectiveTransform(np.asarray(points, float)[None], matrix)[0]
