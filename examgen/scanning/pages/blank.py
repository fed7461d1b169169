"""Telling the empty back of a sheet from a page with something on it."""

import cv2
import numpy as np

from examgen.exams.boxes import PAGE_HEIGHT
from examgen.scanning.pages import lighting
from examgen.scanning.pages.pictures import shrink

_PIXELS_PER_MM = 4  # if the page fills the picture
_INK = 0.24  # the least darkness of ink; print that shows through is paler
_EDGE = 5  # mm of the paper, in which its shadow lies
_MARGIN = 22  # mm in which holes and staples lie
_SPECK = 1.8  # mm
_MOST_MARKS = 6.0  # mm, the lengths of all marks together


def is_blank(image: np.ndarray, show_through: float = 0.0) -> bool:
    """`show_through` is the darkness of the other side's print, if that is known."""
    if lighting.is_dithered(image):
        image = cv2.GaussianBlur(image, (0, 0), 1.0)
    small = shrink(image, min(1.0, PAGE_HEIGHT * _PIXELS_PER_MM / max(image.shape)))
    pixels_per_mm = max(small.shape) / PAGE_HEIGHT
    paper = lighting.paper_brightness(small, 15 * pixels_per_mm)
    from_edge = cv2.resize(_depth_in_sheet(paper), small.shape[::-1]) * PAGE_HEIGHT / max(paper.shape)
    inside = from_edge > _EDGE
    if inside.mean() < 0.25:  # no sheet is in view
        return False
    evened = cv2.GaussianBlur(lighting.even_out(small, paper), (0, 0), 0.6)
    usual = float(np.median(evened[::4, ::4][inside[::4, ::4]]))
    ink = (evened < usual * (1 - max(_INK, 1.2 * show_through))) & inside
    count, labels, shapes, centres = cv2.connectedComponentsWithStats(ink.astype(np.uint8))
    lengths = shapes[:, 2:4].max(axis=1) / pixels_per_mm
    marks = 0.0
    for label in np.flatnonzero(lengths[1:] > _SPECK) + 1:
        left, top, width, height, _ = shapes[label]
        rows, columns = np.nonzero(labels[top : top + height, left : left + width] == label)
        thickness = min(cv2.minAreaRect(np.column_stack([columns, rows]))[1]) / pixels_per_mm
        column, row = centres[label].astype(int)
        in_margin = from_edge[row, column] < _MARGIN
        is_line = (in_margin and thickness < 1.5) or thickness < min(4, lengths[label] / 25)  # a staple or a streak
        is_hole = in_margin and 4 < thickness <= lengths[label] + 1 < 10
        if not (is_line or is_hole):
            marks += lengths[label]
        if marks > _MOST_MARKS:
            return False
    return usual > 200


def _depth_in_sheet(paper: np.ndarray) -> np.ndarray:
    """For each pixel, its distance from the edge of the bright sheet; 0 outside it."""
    brightest = np.percentile(paper, 90)
    bright = (paper > max(70, 0.6 * brightest)).astype(np.uint8)
    sheet = np.zeros_like(bright)
    if bright.any():
        cv2.fillConvexPoly(sheet, cv2.convexHull(cv2.findNonZero(bright)), (1,))
    return cv2.distanceTransform(np.pad(sheet, 1), cv2.DIST_L2, 3)[1:-1, 1:-1]
