"""What the place and the size of ink say, whatever it spells: that it overflows, is doubled, or is only dirt."""

from itertools import combinations

import cv2
import numpy as np

from examgen.scanning.cells import MARGIN, PIXELS_PER_MM, Doubt
from examgen.scanning.handwriting import ink
from examgen.scanning.handwriting.patches import Patch, patches_of
from examgen.scanning.handwriting.writing import SPECK, Writing

_RIM = 5  # pixels at a picture's edge into which the print beside the box may reach
_OVER_THE_SIDE = 5  # pixels by which writing may pass the line
_OVER_THE_TOP = 11  # or the bottom, as a comma's tail does
DARKEST_SHOW_THROUGH = 0.22
_WIDE_GAP = 1.0  # in the digits' height: between two numbers
_GAP = 0.6  # between two numbers of several digits each


def trace(dark: np.ndarray) -> Doubt | None:
    """Why a box without a digit may still not be blank. A dash, specks and the paper's grain are nothing."""
    soft = cv2.GaussianBlur(dark, (0, 0), 1.2)
    inside = ink.inset(dark.shape, ink.LINE_REACH)
    around = _around(dark.shape)
    for patch in patches_of((dark > 0.25) & around, 40):
        if min(patch.width, patch.height) > 6 and max(patch.width, patch.height) > 1.5 * SPECK:
            return Doubt.OVERFLOW
    floor = max(0.025, 1.6 * float(np.percentile(soft[around], 99)))
    marks = [mark for mark in patches_of((soft > floor) & inside, 10) if not _is_dash(mark)]
    if any(mark.height > 1.5 * PIXELS_PER_MM and mark.width > 6 and mark.area > 130 for mark in marks):
        return Doubt.FAINT
    for mark in marks:  # a copier in black and white breaks pencil into crumbs
        if sum(abs(other.left - mark.left) < 6 * PIXELS_PER_MM for other in marks) >= 4:
            return Doubt.FAINT
    return None


def shows_through(dark: np.ndarray, writing: Writing) -> bool:
    """Whether these are pale marks from the sheet's back, which go on around the box just as dark."""
    if writing.strength > DARKEST_SHOW_THROUGH:
        return False
    around = dark * _around(dark.shape) / writing.strength
    marks = [
        patch
        for patch in patches_of(around > 0.8)
        if max(patch.width, patch.height) > SPECK and around[patch.place].max() < 1.6
    ]
    return len(marks) >= 3 and marks[-1].right - marks[0].left > dark.shape[1] / 3


def overflows(writing: Writing) -> bool:
    rows, columns = writing.clean.shape
    for patch in writing.patches:
        if min(patch.left, columns - patch.right) < MARGIN - _OVER_THE_SIDE:
            return True
        if min(patch.top, rows - patch.bottom) < MARGIN - _OVER_THE_TOP:
            return True
    for patch in patches_of((writing.others > 0.5) & _around(writing.clean.shape), 18):
        gap = max(writing.left - patch.right, patch.left - writing.right)
        goes_on = 0 < gap < writing.band.height and -0.1 < writing.band.level(patch.middle) < 1.1
        if goes_on or max(patch.width, patch.height) > SPECK + 2:
            return True
    return False


def has_other_writing(writing: Writing) -> bool:
    """Whether something of a digit's size stands apart from the line of writing, or there are two lines."""
    size = max(0.4 * writing.band.height, 1.3 * PIXELS_PER_MM)
    inside = ink.inset(writing.others.shape, ink.LINE_REACH)
    apart = patches_of((writing.others > 0.5) & inside)
    if any(patch.height > size and patch.width > 7 and not patch.is_corner for patch in apart):
        return True
    tall = [patch for patch in writing.patches if patch.height > 1.8 * PIXELS_PER_MM and not patch.is_bar]
    return any(_is_stacked(first, second) for first, second in combinations(tall, 2))


def has_gap(writing: Writing) -> bool:
    """Whether a space parts the writing into two numbers."""
    rows, columns = np.nonzero(writing.mask)
    height = writing.band.height
    for lean in (0, 0.2, 0.4):
        inked = np.unique(np.round(columns + lean * rows))
        if len(inked) < 2:
            continue
        widest = int(np.diff(inked).argmax())
        gap = (inked[widest + 1] - inked[widest]) / height
        shorter = min(inked[widest] - inked[0], inked[-1] - inked[widest + 1]) / height
        if gap > (_GAP if shorter > 1.1 else _WIDE_GAP):
            return True
    return False


def ends_raised(writing: Writing) -> bool:
    """Whether the last character stands high, as an exponent does."""
    band = writing.band
    last = max(writing.patches, key=lambda patch: patch.right)
    stands_high = band.level(last.bottom) < 0.6 and band.level(last.top) < -0.1
    return stands_high and last.height > max(0.4 * band.height, 0.7 * last.width)


def _around(shape: tuple[int, ...]) -> np.ndarray:
    return ink.inset(shape, _RIM - MARGIN) & ~ink.inset(shape, -ink.LINE_REACH)


def _is_dash(patch: Patch) -> bool:
    return patch.width > 1.5 * patch.height and patch.area < 11 * patch.width


def _is_stacked(first: Patch, second: Patch) -> bool:
    shared_width = min(first.right, second.right) - max(first.left, second.left)
    shared_height = min(first.bottom, second.bottom) - max(first.top, second.top)
    return shared_width > 0.5 * min(first.width, second.width) and shared_height <= 0
