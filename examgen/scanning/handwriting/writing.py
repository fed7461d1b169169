"""Finds the writing in a box: its strokes, without specks, underlines and the remains of printed lines."""

from typing import NamedTuple

import cv2
import numpy as np

from examgen.scanning.cells import PIXELS_PER_MM, Picture
from examgen.scanning.handwriting import ink
from examgen.scanning.handwriting.network import HEIGHT

_PALEST_INK = 0.07  # darkness
_STROKE_SHARE = 0.4  # of the writing's darkness, at a stroke's edge
_SMALLEST_DIGIT = 1.3 * PIXELS_PER_MM
_RULE = 57  # pixels: no digit has a level stroke so long
_UPRIGHT_RULE = 41


class Patch(NamedTuple):
    """Ink that hangs together. Its sides are in pixels; right and bottom lie just outside it."""

    label: int
    left: int
    top: int
    right: int
    bottom: int
    area: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top


class Writing(NamedTuple):
    dark: np.ndarray  # from 0 for paper to 1 for this pen, with all lines but the box's
    clean: np.ndarray  # the same, of the writing alone
    labels: np.ndarray
    patches: list[Patch]  # from left to right
    strength: float  # the pen's darkness in the picture
    top: int  # of the line of digits
    bottom: int

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def left(self) -> int:
        return min(patch.left for patch in self.patches)

    @property
    def right(self) -> int:
        return max(patch.right for patch in self.patches)

    @property
    def mask(self) -> np.ndarray:
        return np.isin(self.labels, [patch.label for patch in self.patches])

    def line(self, margin: float = 0.25, stretch: float = 1.0) -> np.ndarray:
        """The writing as the network takes it, with `margin` times its height of paper around it."""
        top = min(patch.top for patch in self.patches)
        bottom = max(patch.bottom for patch in self.patches)
        pad = round(margin * max(self.height, 2 * PIXELS_PER_MM))
        above = max(pad - (self.top - top), 2)
        below = max(pad - (bottom - self.bottom), 2)
        cut = np.pad(self.clean[top:bottom, self.left : self.right], ((above, below), (pad, pad)))
        width = round(cut.shape[1] * HEIGHT / cut.shape[0] * stretch)
        return 255 * (1 - cv2.resize(np.minimum(cut, 1), (max(width, 8), HEIGHT), interpolation=cv2.INTER_AREA))


def patches_of(mask: np.ndarray) -> tuple[np.ndarray, list[Patch]]:
    """Each pixel's label, and the patches from left to right."""
    _, labels, sizes, _ = cv2.connectedComponentsWithStats(mask.astype(np.uint8))
    found = [Patch(label, x, y, x + w, y + h, area) for label, (x, y, w, h, area) in enumerate(sizes.tolist())]
    return labels, sorted(found[1:], key=lambda patch: patch.left)


def find_writing(picture: Picture) -> Writing | None:
    """The writing in a box; None if it is blank."""
    dark = ink.without_printed_line(ink.darkness(picture))
    inside = ink.inset(dark.shape, ink.LINE_REACH)
    if dark[inside].max() < _PALEST_INK:
        return None
    level = ink.level_runs(dark, _RULE)
    upright = ink.level_runs(np.ascontiguousarray(dark.T), _UPRIGHT_RULE).T
    unruled = np.maximum(dark - level, 0)
    strength = _strength(np.maximum(unruled - upright, 0)[inside])
    if strength < _PALEST_INK:
        strength = _strength(dark[inside])
    if strength < _PALEST_INK:
        return None
    edge = max(_STROKE_SHARE * strength, 0.04)
    labels, patches = patches_of(unruled > edge)
    within = set(np.unique(labels[inside]).tolist())
    patches = [patch for patch in patches if patch.label in within and patch.area >= 4]
    digits = [patch for patch in patches if patch.height >= _SMALLEST_DIGIT]
    if not digits:
        return None
    top, bottom = _line_of_digits(digits)
    kept = [patch for patch in patches if _belongs(patch, top, bottom)]
    if not kept:
        return None
    near = cv2.dilate(np.isin(labels, [patch.label for patch in kept]).astype(np.uint8), np.ones((7, 7), np.uint8))
    return Writing(dark / strength, unruled * near / strength, labels, kept, strength, top, bottom)


def _strength(dark: np.ndarray) -> float:
    """The darkness of the pen: that of the middle of its strokes, which a speck is too small to change."""
    floor = float(np.partition(dark, -30)[-30])
    return float(np.percentile(dark[dark >= 0.5 * floor], 80))


def _line_of_digits(digits: list[Patch]) -> tuple[int, int]:
    tops = np.repeat([patch.top for patch in digits], [patch.area for patch in digits])
    bottoms = np.repeat([patch.bottom for patch in digits], [patch.area for patch in digits])
    return int(np.percentile(tops, 30)), int(np.percentile(bottoms, 70))


def _belongs(patch: Patch, top: int, bottom: int) -> bool:
    height = bottom - top
    return patch.bottom > top - 0.2 * height and patch.top < bottom + 0.2 * height
