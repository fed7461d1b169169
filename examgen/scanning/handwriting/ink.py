"""Tells a box's ink from its paper and its printed line."""

import cv2
import numpy as np

from examgen.scanning.cells import MARGIN, Picture
from examgen.scanning.handwriting.patches import patches_of

LINE_REACH = 6  # pixels to either side of its place within which the printed line lies
_PAPER_WINDOW = 45  # pixels; wider than a blot over a number
_DARKEST_PAPER = 90
_PALEST_STREAK = 0.08
_PRINTED_RUN = 49  # pixels for which the printed line runs straight, and a stroke on it does not


def of(picture: Picture) -> np.ndarray:
    """The darkness of all but the printed line and a copier's streaks."""
    dark = darkness(picture)
    throughout = cv2.dilate(dark, np.ones((1, 7), np.uint8)).min(axis=0, keepdims=True)
    for streak in patches_of(throughout > _PALEST_STREAK):
        erase_line(dark.T, streak.left, streak.right)
    return _without_printed_line(dark)


def darkness(picture: Picture) -> np.ndarray:
    """How much darker each pixel is than the paper around it, from 0 to 1."""
    smooth = cv2.GaussianBlur(picture, (0, 0), 0.7)
    paper = cv2.morphologyEx(smooth, cv2.MORPH_CLOSE, np.ones((_PAPER_WINDOW, _PAPER_WINDOW), np.uint8))
    dark = 1 - smooth.astype(np.float32) / np.maximum(paper, _DARKEST_PAPER)
    return np.maximum(dark - min(float(np.median(dark[::3, ::3])), 0.1), 0)


def level_runs(dark: np.ndarray, length: int) -> np.ndarray:
    """The darkness of the lines that run level for `length` pixels, a little widened."""
    wide = cv2.dilate(dark, np.ones((3, 1), np.uint8))
    return cv2.morphologyEx(wide, cv2.MORPH_OPEN, np.ones((1, length), np.uint8))


def _without_printed_line(dark: np.ndarray) -> np.ndarray:
    """The darkness with the box's line taken out. A stroke that crosses the line stays whole."""
    ink = dark.copy()
    for source, target in ((dark, ink), (dark.T, ink.T)):
        for place in (MARGIN, len(source) - MARGIN):
            rows = slice(place - LINE_REACH - 2, place + LINE_REACH + 2)
            band = np.ascontiguousarray(source[rows])
            rest = np.maximum(band - 1.15 * level_runs(band, _PRINTED_RUN), 0)
            bridged = cv2.morphologyEx(rest, cv2.MORPH_CLOSE, np.ones((9, 1), np.uint8), borderValue=0)
            target[rows] = np.minimum(target[rows], np.maximum(rest, bridged))
    return ink


def erase_line(dark: np.ndarray, top: int, bottom: int) -> None:
    """Clear these rows in place, but for the strokes that cross them."""
    top = max(top, 1)
    bottom = min(bottom, len(dark) - 1)
    beside = cv2.dilate(dark[[top - 1, bottom]], np.ones((1, 5), np.uint8))
    dark[top:bottom] = np.minimum(dark[top:bottom], beside.min(axis=0))


def inset(shape: tuple[int, ...], pixels: int) -> np.ndarray:
    """A mask of what lies more than `pixels` inside the printed line; outside it, if negative."""
    mask = np.zeros(shape, bool)
    edge = MARGIN + pixels
    mask[edge : shape[0] - edge, edge : shape[1] - edge] = True
    return mask
