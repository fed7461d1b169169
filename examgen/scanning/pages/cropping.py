"""Upright pictures of a located page, and of its boxes."""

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
_GRID = 32  # pixels of a picture between the points at which the map is worked out


def crop_boxes(image: np.ndarray, located: Located, boxes: Sequence[Box]) -> list[Picture | None]:
    """A picture of each box, or None for one that is cut off, covered, washed out or not to be found.

    Give all the boxes of the page, since each helps to find the next.
    """
    if not (located.sightings and boxes):
        return [None for _ in boxes]
    page_map = PageMap(located.sightings)
    darkness = _darkness(image, page_map.pixels_per_mm, max(min(box.width, box.height) for box in boxes))
    alignment = aligning.align(darkness, page_map, boxes)
    pictures = {box: _cut(darkness, alignment.page_map, box) for box in boxes if alignment.is_sure_of(box)}
    outlines = {box: outline.sides(picture) for box, picture in pictures.items()}
    if not outlines:
        return [None for _ in boxes]
    usual = outline.usual_darkness(list(outlines.values()))
    return [pictures[box] if box in outlines and outline.is_whole(outlines[box], usual) else None for box in boxes]


def upright(image: np.ndarray, located: Located) -> np.ndarray:
    """The whole page at about 150 dpi, the right way up if it has a code."""
    size = (round(PAGE_WIDTH * _VIEW_PIXELS_PER_MM), round(PAGE_HEIGHT * _VIEW_PIXELS_PER_MM))
    if not located.sightings:
        return shrink(image, min(1.0, size[1] / max(image.shape)))
    page_map = PageMap(located.sightings)
    factor = min(1.0, _VIEW_PIXELS_PER_MM / page_map.pixels_per_mm)
    to_small = np.diag([factor, factor, 1]) @ page_map.flat_to_pixels
    from_view = np.diag([1 / _VIEW_PIXELS_PER_MM, 1 / _VIEW_PIXELS_PER_MM, 1])
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    return cv2.warpPerspective(shrink(image, factor), to_small @ from_view, size, flags=flags, borderValue=(255,))


def _darkness(image: np.ndarray, pixels_per_mm: float, widest_ink: float) -> np.ndarray:
    """0 for paper in any light, up to 255 for black. Ink that fills `widest_ink` mm is not taken for a shadow."""
    if pixels_per_mm > 1.2 * PIXELS_PER_MM:
        image = cv2.GaussianBlur(image, (0, 0), 0.45 * pixels_per_mm / PIXELS_PER_MM)
    paper = lighting.paper_brightness(image, (widest_ink + 3) * pixels_per_mm)
    return cv2.bitwise_not(lighting.even_out(image, paper))


def _cut(darkness: np.ndarray, page_map: PageMap, box: Box) -> Picture:
    columns = round(box.width * PIXELS_PER_MM) + 2 * MARGIN
    rows = round(box.height * PIXELS_PER_MM) + 2 * MARGIN
    # The grid reaches a step beyond the picture, because resizing does not extrapolate.
    across, down = ((np.arange(-1, side // _GRID + 2) + 0.5) * _GRID - MARGIN for side in (columns, rows))
    grid = np.dstack(np.meshgrid(across, down)) / PIXELS_PER_MM + (box.x, box.y)
    pixels = page_map.to_pixels(grid.reshape(-1, 2)).reshape(grid.shape).astype(np.float32)
    sources = cv2.resize(pixels, None, fx=_GRID, fy=_GRID)[_GRID : _GRID + rows, _GRID : _GRID + columns]
    return cv2.bitwise_not(cv2.remap(darkness, sources[..., 0], sources[..., 1], cv2.INTER_LINEAR))
