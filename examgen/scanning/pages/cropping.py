"""Upright pictures of a located page, and of its boxes."""

import math
from collections.abc import Sequence

import cv2
import numpy as np

from examgen.exams.boxes import PAGE_HEIGHT, PAGE_WIDTH, Box
from examgen.scanning.cells import MARGIN, PIXELS_PER_MM, Picture
from examgen.scanning.pages import aligning, lighting, outline
from examgen.scanning.pages.locating import Located
from examgen.scanning.pages.page_map import PageMap
from examgen.scanning.pages.pictures import shrink

_VIEW_PIXELS_PER_MM = 150 / 25.4
_NOISE = 4  # grey levels
_DITHER_NOISE = 30
_GRID = 32  # pixels of a picture between the points at which the map is worked out


def crop_boxes(image: np.ndarray, located: Located, boxes: Sequence[Box]) -> list[Picture | None]:
    """A picture of each box, or None for one that is cut off, covered, washed out or not to be found.

    Give all the boxes of the page, since each helps to find the next.
    """
    if not (located.sightings and boxes):
        return [None for _ in boxes]
    page_map = PageMap(located.sightings)
    smooth, noise = _smooth(image, page_map.pixels_per_mm)
    widest_ink = max(min(box.width, box.height) for box in boxes) + 3  # mm: a blacked-out box is no shadow
    paper = lighting.paper_brightness(smooth, widest_ink * page_map.pixels_per_mm)
    darkness = _darkness(lighting.even_out(smooth, paper), noise, located)
    alignment = aligning.align(darkness, page_map, boxes)
    paper_scale = len(paper) / len(image)
    glare = lighting.glare(paper, widest_ink * page_map.pixels_per_mm * paper_scale)
    pictures = {
        box: _cut(darkness, alignment.page_map, box)
        for box in boxes
        if alignment.is_sure_of(box) and not _touches(glare, paper_scale, alignment.page_map, box)
    }
    whole = outline.whole(pictures)
    return [pictures[box] if box in whole and _is_borne_out(box, boxes, whole) else None for box in boxes]


def upright(image: np.ndarray, located: Located) -> np.ndarray:
    """The whole page at about 150 dpi, the right way up if it has a code.

    One or two codes do not tell where a photographed page ends, so then all of the picture is kept.
    """
    size = np.array([PAGE_WIDTH, PAGE_HEIGHT]) * _VIEW_PIXELS_PER_MM
    if not located.sightings:
        return shrink(image, min(1.0, size[1] / max(image.shape)))
    page_map = PageMap(located.sightings)
    factor = min(1.0, _VIEW_PIXELS_PER_MM / page_map.pixels_per_mm)
    small = shrink(image, factor)
    to_flat = np.linalg.inv(np.diag([factor, factor, 1]) @ page_map.flat_to_pixels)
    to_view = np.diag([_VIEW_PIXELS_PER_MM, _VIEW_PIXELS_PER_MM, 1]) @ to_flat
    if len(located.sightings) < 3:
        to_view[:2] *= min(1.0, page_map.pixels_per_mm / _VIEW_PIXELS_PER_MM)  # a small page is not enlarged
        rows, columns = small.shape
        corners = np.array([(0, 0, 1), (columns, 0, 1), (columns, rows, 1), (0, rows, 1)]) @ to_view[:2].T
        to_view[:2, 2] -= corners.min(axis=0)
        size = np.ptp(corners, axis=0)
    return cv2.warpPerspective(small, to_view, size.round().astype(int).tolist(), borderValue=(255,))


def _smooth(image: np.ndarray, pixels_per_mm: float) -> tuple[np.ndarray, int]:
    """The image without detail finer than a picture can hold, and the darkness that bare paper may still have."""
    deviation = 0.45 * pixels_per_mm / PIXELS_PER_MM
    if lighting.is_dithered(image):
        return cv2.GaussianBlur(image, (0, 0), max(0.9, 2 * deviation)), _DITHER_NOISE
    return (cv2.GaussianBlur(image, (0, 0), deviation) if deviation > 0.55 else image), _NOISE


def _darkness(evened: np.ndarray, noise: int, located: Located) -> np.ndarray:
    """0 for paper, and near 255 for what is as black as the codes, even in a pale copy."""
    black = 255 * max(0.5, *(seen.contrast for seen in located.sightings))
    levels = (255 - np.arange(256) - noise) * max(1.0, 220 / (black - noise))
    return cv2.LUT(evened, levels.clip(0, 255).astype(np.uint8))


def _is_borne_out(box: Box, boxes: Sequence[Box], whole: set[Box]) -> bool:
    """Print on a sheet that covers the page can look like one small box to cross, but not like its neighbour too."""
    if not box.option or len(boxes) == 1:
        return True
    nearest = sorted(boxes, key=lambda other: math.hypot(other.x - box.x, other.y - box.y))
    return any(other in whole for other in nearest[1:4])


def _touches(mask: np.ndarray, scale: float, page_map: PageMap, box: Box) -> bool:
    """Whether the mask, which is `scale` times the size of the image, has anything inside the box."""
    if not mask.any():
        return False
    inside = np.mgrid[box.x + 1 : box.x + box.width - 1, box.y + 1 : box.y + box.height - 1].reshape(2, -1).T
    columns, rows = (page_map.to_pixels(inside) * scale).astype(int).clip(0, np.array(mask.shape[::-1]) - 1).T
    return bool(mask[rows, columns].any())


def _cut(darkness: np.ndarray, page_map: PageMap, box: Box) -> Picture:
    columns = round(box.width * PIXELS_PER_MM) + 2 * MARGIN
    rows = round(box.height * PIXELS_PER_MM) + 2 * MARGIN
    # The grid reaches a step beyond the picture, because resizing does not extrapolate.
    across, down = ((np.arange(-1, side // _GRID + 2) + 0.5) * _GRID - MARGIN for side in (columns, rows))
    grid = np.dstack(np.meshgrid(across, down)) / PIXELS_PER_MM + (box.x, box.y)
    pixels = page_map.to_pixels(grid.reshape(-1, 2)).reshape(grid.shape).astype(np.float32)
    sources = cv2.resize(pixels, None, fx=_GRID, fy=_GRID)[_GRID : _GRID + rows, _GRID : _GRID + columns]
    return cv2.bitwise_not(cv2.remap(darkness, sources[..., 0], sources[..., 1], cv2.INTER_LINEAR))
