"""Finds the writing in a box: its strokes, without specks, underlines and the remains of printed lines."""

from typing import NamedTuple

import cv2
import numpy as np

from examgen.scanning.handwriting import ink
from examgen.scanning.handwriting.line import Band, band_of, line_of
from examgen.scanning.handwriting.patches import Patch, mask_of, patches_of

_PALEST_INK = 0.06  # darkness
_STROKE_SHARE = 0.4  # of the pen's darkness, at a stroke's edge
SPECK = 9  # pixels across, at most
_RULE = 57  # pixels: no digit has a level stroke so long
_UPRIGHT_RULE = 33


class Writing(NamedTuple):
    clean: np.ndarray  # the writing alone, from 0 for paper to 1 for this pen
    patches: list[Patch]  # from left to right
    band: Band
    others: np.ndarray  # the rest of the ink in the box and around it, but for straight lines
    strength: float  # the pen's darkness in the picture

    @property
    def left(self) -> int:
        return self.patches[0].left

    @property
    def right(self) -> int:
        return max(patch.right for patch in self.patches)

    @property
    def mask(self) -> np.ndarray:
        return mask_of(self.patches, self.clean.shape)


def find_writing(dark: np.ndarray) -> Writing | None:
    """The writing in a box's ink; None if nothing there is as tall as a digit."""
    inside = ink.inset(dark.shape, ink.LINE_REACH)
    if dark[inside].max() < _PALEST_INK:
        return None
    level = ink.level_runs(dark, _RULE)
    upright = ink.level_runs(np.ascontiguousarray(dark.T), _UPRIGHT_RULE).T
    strength = _strength(dark * inside)
    curves = _strength(np.maximum(dark - 1.3 * np.maximum(level, upright), 0) * inside)
    if curves > max(_PALEST_INK, 0.25 * strength):  # a frame may be darker than what it holds
        strength = curves
    if strength < _PALEST_INK:
        return None
    edge = max(_STROKE_SHARE * strength, 0.03)
    unlined = np.maximum(dark - np.minimum(level, 0.4 * strength), 0)
    for rule in patches_of(level > 0.6 * strength):
        if rule.height < 10:
            ink.erase_line(unlined, rule.top - 1, rule.bottom + 1)
    rough = _strokes(unlined, edge, inside)
    band = band_of(rough) or band_of(_strokes(dark, edge, inside))
    if band is None:
        return None
    framed = _has_frame(dark * inside > max(0.3 * edge, 0.025), band)
    digits = [patch for patch in rough if patch.height > 0.6 * band.height and not patch.is_bar]
    if digits:  # an upright line among the digits is no frame
        upright[:, digits[0].left + 8 : max(patch.right for patch in digits) - 8] = 0
    clean = _without_rules(dark, level, upright * framed, edge, band)
    patches = _strokes(clean, edge, inside)
    kept = line_of(patches, band, clean, framed)
    band = band_of(kept)
    if band is None:
        return None
    near = cv2.dilate(mask_of(kept, dark.shape).astype(np.uint8), np.ones((5, 5), np.uint8))
    near[band.top : band.bottom + band.height // 4, kept[0].left : max(patch.right for patch in kept)] = 1
    return Writing(clean * near / strength, kept, band, clean * (1 - near) / strength, strength)


def _strength(dark: np.ndarray) -> float:
    """The darkness of the pen, in the middle of its strokes. Specks do not count, however dark."""
    inked = dark[dark > _PALEST_INK / 2]  # partitioning all the paper too is slow
    floor = float(np.partition(inked, -30)[-30]) / 2 if len(inked) >= 30 else 0.0
    while floor > _PALEST_INK / 3:
        strokes = [patch for patch in patches_of(dark > floor, 12) if max(patch.width, patch.height) > SPECK]
        if strokes:
            return float(np.percentile(dark[mask_of(strokes, dark.shape)], 80))
        floor *= 0.6
    return 0.0


def _strokes(dark: np.ndarray, edge: float, inside: np.ndarray) -> list[Patch]:
    """The patches that reach into the box. A stroke that pales along its way is still one."""
    found = patches_of(dark > 0.75 * edge, smallest=4)
    return [p for p in found if (inside[p.place] & p.mask & (dark[p.place] > edge)).any()]


def _has_frame(inked: np.ndarray, band: Band) -> bool:
    """Whether a line runs above or below the digits, or an upright one far beyond them."""
    level = ink.level_runs(inked.astype(np.uint8), _UPRIGHT_RULE)
    upright = ink.level_runs(inked.T.astype(np.uint8), round(1.5 * band.height) | 1)
    return bool(level[: max(band.top - 3, 0)].any() or level[band.bottom + 3 :].any() or upright.any())


def _without_rules(dark: np.ndarray, level: np.ndarray, upright: np.ndarray, edge: float, band: Band) -> np.ndarray:
    """The darkness without an underline or a frame around the digits."""
    clean = dark.copy()
    for rule in patches_of(level > edge / 2):
        from_middle = abs(band.level(rule.middle) - 0.5)
        if rule.height < 12 and from_middle > 0.6:
            ink.erase_line(clean, rule.top - 1, rule.bottom + 1)
        elif rule.height < 12 and from_middle > 0.42:
            clean[rule.place] = np.maximum(clean[rule.place] - level[rule.place], 0)
    for rule in patches_of(upright > edge / 3):
        above = -band.level(rule.top)
        below = band.level(rule.bottom) - 1
        if rule.width < 12 and above + below > (0.3 if min(above, below) > 0.08 else 0.7):
            ink.erase_line(clean.T, rule.left - 1, rule.right + 1)
    return clean
