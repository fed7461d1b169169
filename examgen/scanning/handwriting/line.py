"""Which patches make the line of digits, and which are specks or pieces of a frame."""

from typing import NamedTuple

import numpy as np

from examgen.scanning.cells import PIXELS_PER_MM
from examgen.scanning.handwriting.patches import Patch

_SMALLEST_DIGIT = 1.3 * PIXELS_PER_MM


class Band(NamedTuple):
    """The rows in which the digits stand."""

    top: int
    bottom: int

    @property
    def height(self) -> int:
        return self.bottom - self.top

    def level(self, row: float) -> float:
        """0 at the digits' top, and 1 at their foot."""
        return (row - self.top) / self.height


def band_of(patches: list[Patch]) -> Band | None:
    """None if no patch is as tall as a digit. A bar counts only among bars, since it may be part of a frame."""
    tall = [patch for patch in patches if patch.height >= _SMALLEST_DIGIT]
    digits = [patch for patch in tall if not patch.is_bar] or tall
    if not digits:
        return None
    areas = [patch.area for patch in digits]
    tops = np.repeat([patch.top for patch in digits], areas)
    bottoms = np.repeat([patch.bottom for patch in digits], areas)
    return Band(int(np.percentile(tops, 35)), int(np.percentile(bottoms, 65)))


def line_of(patches: list[Patch], band: Band, dark: np.ndarray, framed: bool) -> list[Patch]:
    """The patches that make the line of writing, without specks and pieces of a frame before or after it."""
    patches = [p for p in patches if band.level(p.bottom) > -0.2 and band.level(p.top) < 1.2]
    kept = [p for p in patches if not p.is_bar and p.height > 0.45 * band.height]
    if not kept:
        return patches
    for end in (0, -1):
        if framed and len(kept) > 1 and kept[end].is_corner and _stands_apart(kept[end], kept, band):
            patches.remove(kept.pop(end))
    pen = max(kept, key=lambda patch: patch.area).stroke_width(dark)

    def gap(patch: Patch) -> float:
        return min(max(other.left - patch.right, patch.left - other.right) for other in kept) / band.height

    left = kept[0].left
    right = max(patch.right for patch in kept)
    for patch in sorted((patch for patch in patches if patch not in kept), key=gap):
        if left < patch.left and patch.right < right:
            belongs = True
        elif patch.is_bar:
            belongs = _is_one(patch, band, gap(patch), patch.stroke_width(dark) / pen, framed)
        elif patch.width > 1.5 * patch.height:
            belongs = gap(patch) < (1.2 if 0.15 < band.level(patch.middle) < 0.85 else 0.2)
        else:
            belongs = gap(patch) < 0.45
        if belongs:
            kept.append(patch)
            left = min(left, patch.left)
            right = max(right, patch.right)
    return sorted(kept, key=lambda patch: patch.left)


def _stands_apart(patch: Patch, patches: list[Patch], band: Band) -> bool:
    """Whether it is far from the others, and reaches above or below them."""
    gap = min(max(other.left - patch.right, patch.left - other.right) for other in patches if other is not patch)
    return gap > 0.4 * band.height and (band.level(patch.top) < -0.15 or band.level(patch.bottom) > 1.15)


def _is_one(bar: Patch, band: Band, gap: float, thickness: float, framed: bool) -> bool:
    """Whether a bar beside the digits is a 1. The gap is in their height, and the thickness in their pen's."""
    overlap = min(bar.bottom, band.bottom) - max(bar.top, band.top)
    shared = overlap / (bar.height + band.height - overlap)
    if not framed and shared > 0.6:
        return thickness > 0.4 and gap < 2
    if bar.height > 1.25 * band.height:
        return thickness > 0.95 and shared > 0.6 and gap < 1
    if shared > 0.85 and gap < 0.7 and bar.height < 1.08 * band.height:
        return thickness > 0.55
    return thickness > 0.8 and shared > 0.35 and gap < 1.3
