"""Whether writing is crossed out: by the adapter's word, and by a straight stroke longer than any of a digit."""

import cv2
import numpy as np

from examgen.scanning.handwriting.writing import Writing

_ANGLES = range(-48, 49, 3)  # degrees from the level
_SHORTEST_STRIKE = 1.0  # in the digits' height
_EVEN_LENGTH = 1.3  # a stroke so long says nothing either way
_ODDS_PER_HEIGHT = 150
_STRUCK_ODDS = 0.12


def is_struck(writing: Writing, probability: float) -> bool:
    """`probability` is the adapter's. A long stroke raises its odds, and the lack of one lowers them."""
    beyond = max(_longest_stroke(writing), _SHORTEST_STRIKE) - _EVEN_LENGTH
    odds = (probability + 1e-4) / (1 - probability + 1e-4)
    return bool(odds * _ODDS_PER_HEIGHT**beyond > _STRUCK_ODDS)


def _longest_stroke(writing: Writing) -> float:
    """From left to right, in the digits' height. Strokes along their top or their foot do not count."""
    band = writing.band
    longest = 0
    for patch in writing.patches:
        if patch.width <= _SHORTEST_STRIKE * band.height:
            continue
        solid = patch.mask & (writing.clean[patch.place] > 0.45)
        widened = cv2.dilate(solid.astype(np.uint8), np.ones((2, 1), np.uint8))
        inked = np.pad(widened, ((1, 1), (0, 0))).astype(bool)
        columns = np.arange(patch.width)
        for angle in _ANGLES:
            drops = np.round(np.tan(np.radians(angle)) * columns).astype(int)
            rows = np.arange(-drops.max(), len(inked) - drops.min())[:, None] + drops
            on_ink = inked[rows.clip(0, len(inked) - 1), columns]
            runs = columns - np.maximum.accumulate(np.where(on_ink, -1, columns), axis=1)
            lengths = runs.max(axis=1)
            middles = rows[np.arange(len(rows)), runs.argmax(axis=1) - lengths // 2 * (lengths > 1)] + patch.top - 1
            through = np.abs(middles - (band.top + band.bottom) / 2) < 0.33 * band.height
            longest = max(longest, int((lengths * through).max()))
    return longest / band.height
