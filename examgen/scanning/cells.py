"""What passes between the steps of scanning: the picture of a box, and what was read in it."""

from enum import StrEnum
from typing import NamedTuple

import numpy as np

PIXELS_PER_MM = 8
MARGIN = 20  # pixels of paper around the box's printed line; see boxes.CLEARANCE

Picture = np.ndarray  # grey uint8, 255 for clean paper: one box with its printed line, upright, and MARGIN around it


class Doubt(StrEnum):
    """Why a person must look at a cell. Each is a key of the wording's [doubts]."""

    CROSSED_OUT = "crossed_out"
    SEVERAL = "several"  # more than one value, or more than one cross
    OVERFLOW = "overflow"  # the writing runs over the box's edge
    FAINT = "faint"  # it may be ink, or dirt
    UNREADABLE = "unreadable"
    UNSURE = "unsure"  # another likely reading would change a mark
    FORMULA = "formula"
    HIDDEN = "hidden"  # the box is cut off, covered, or not where it should be
    MISSING_PAGE = "missing_page"
    TWO_SCANS = "two_scans"  # the page came in twice, and the two differ here
    CAME_LATER = "came_later"  # it was confirmed as empty without being seen, and a later scan shows ink
    WHOSE = "whose"  # the student number written on a nameless paper


class Candidate(NamedTuple):
    text: str
    probability: float


class Reading(NamedTuple):
    """What one item's box or boxes hold, read without the key."""

    text: str  # the best reading, as it could be typed; empty with no doubt for a blank box
    candidates: tuple[Candidate, ...] = ()  # the likeliest first
    doubt: Doubt | None = None  # one that the picture itself raises

    @property
    def is_blank(self) -> bool:
        return not self.text and self.doubt is None
