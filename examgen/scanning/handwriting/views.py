"""The writing as the network takes it. Views that differ a little are misread in different ways."""

from typing import NamedTuple

import cv2
import numpy as np

from examgen.scanning.cells import PIXELS_PER_MM
from examgen.scanning.handwriting.network import HEIGHT
from examgen.scanning.handwriting.writing import Writing

_CONTRAST = 0.5  # darker than this, a blurred stroke grows thick, and a hooked 1 closes into a 4


class View(NamedTuple):
    margin: float  # of paper above and below, in the digits' height
    stretch: float = 1.0
    shear: float = 0.0  # sets upright what leans forward by so much

    def of(self, writing: Writing) -> np.ndarray:
        """A grey line of text, HEIGHT pixels high."""
        band = writing.band
        top = min(patch.top for patch in writing.patches)
        bottom = max(patch.bottom for patch in writing.patches)
        size = max(band.height, 2 * PIXELS_PER_MM)
        above = max(round(self.margin * size) - (band.top - top), 2)
        below = max(round(self.margin * size) - (bottom - band.bottom), 2)
        beside = round(0.25 * size)
        cut = np.pad(writing.clean[top:bottom, writing.left : writing.right], ((above, below), (beside, beside)))
        rows, columns = cut.shape
        shear = np.array([[1, self.shear, -self.shear * rows / 2], [0, 1, 0]])
        cut = cv2.warpAffine(cut, shear, (columns, rows))
        width = max(round(columns * HEIGHT / rows * self.stretch), 8)
        line = cv2.resize(cut, (width, HEIGHT), interpolation=cv2.INTER_AREA)
        return 255 * (1 - np.minimum(_CONTRAST * line, 0.75))


VIEWS = (View(0.2, 1.1, 0.15), View(0.12, 1.25, 0.0), View(0.3, 1.3, 0.35))
