"""Whether the printed line of a box is all there. Where a cover or glare has taken it, writing may be gone too."""

from collections.abc import Mapping

import cv2
import numpy as np

from examgen.exams.boxes import Box
from examgen.scanning.cells import MARGIN, PIXELS_PER_MM, Picture

_STRETCH = 2 * PIXELS_PER_MM  # the line is judged in pieces of about this length
_SLACK = 4  # pixels to either side in which it is sought
_LEAST_CONTRAST = 0.08
_LEAST_SHARE = 0.45  # of the page's usual contrast; glare that leaves less can wipe out pencil


def whole(pictures: Mapping[Box, Picture]) -> set[Box]:
    """Those of a page's boxes whose line lacks no two stretches in a row."""
    outlines = {box: _contrasts(picture) for box, picture in pictures.items()}
    stretches = np.concatenate([[], *(side for sides in outlines.values() for side in sides)])
    printed = stretches[stretches > _LEAST_CONTRAST]
    if not printed.size:
        return set()
    least = max(_LEAST_CONTRAST, _LEAST_SHARE * float(np.median(printed)))
    return {
        box for box, sides in outlines.items() if all(np.maximum(side[1:], side[:-1]).min() >= least for side in sides)
    }


def _contrasts(picture: Picture) -> list[np.ndarray]:
    """For each stretch of each side, how much darker the line is than the paper outside it, from 0 to 1."""
    found = []
    for turned in (picture, picture[::-1], picture.T, picture.T[::-1]):
        band = np.ascontiguousarray(turned[_SLACK : MARGIN + _SLACK, MARGIN:-MARGIN], np.float32)
        stretches = max(2, round(band.shape[1] / _STRETCH))
        profiles = cv2.resize(band, (stretches, len(band)), interpolation=cv2.INTER_AREA)
        line = profiles[-2 * _SLACK :].min(axis=0)
        paper = profiles[: -2 * _SLACK].max(axis=0)
        found.append((paper - line) / np.maximum(paper, 128))
    return found
