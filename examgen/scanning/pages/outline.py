"""The printed line in the picture of one box: where exactly it runs, and whether all of it is there."""

from typing import NamedTuple

import cv2
import numpy as np

from examgen.scanning.cells import MARGIN, PIXELS_PER_MM, Picture

_STRETCH = 2 * PIXELS_PER_MM  # the line is judged in pieces of about this length
_SLACK = 4  # pixels to either side in which it is sought
_BESIDE = 5  # pixels from it to clean paper


class Side(NamedTuple):
    """One value for each stretch of a side."""

    darkness: np.ndarray  # of whatever lies on the line's place
    contrast: np.ndarray  # of that against the paper outside


def sides(picture: Picture) -> list[Side]:
    darkness = 255 - picture
    return [_side(turned) for turned in (darkness, darkness[::-1], darkness.T, darkness.T[::-1])]


def usual_darkness(outlines: list[list[Side]]) -> float:
    """Of a page's printed lines."""
    return float(np.median(np.concatenate([side.darkness for outline in outlines for side in outline])))


def is_whole(outline: list[Side], usual: float) -> bool:
    """False if a cover or glare has taken a part of the line, and so may have taken writing too."""
    for side in outline:
        missing = side.darkness < max(12, 0.3 * usual)
        if (missing[1:] & missing[:-1]).any():
            return False
    contrast = np.concatenate([side.contrast for side in outline])
    return bool(np.mean(contrast > max(8, 0.2 * usual)) > 0.6)


def _side(darkness: np.ndarray) -> Side:
    """The side that is on top in this view."""
    band = np.ascontiguousarray(darkness[MARGIN - _SLACK - _BESIDE : MARGIN + _SLACK, MARGIN:-MARGIN], np.float32)
    stretches = max(2, round(band.shape[1] / _STRETCH))
    profiles = cv2.resize(band, (stretches, len(band)), interpolation=cv2.INTER_AREA)
    on = profiles[_BESIDE:]
    return Side(on.max(axis=0), (on - profiles[:-_BESIDE]).max(axis=0))
