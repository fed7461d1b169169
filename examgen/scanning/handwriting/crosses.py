"""Which of an item's small boxes are crossed."""

from collections.abc import Mapping
from enum import Enum, auto

import numpy as np

from examgen.scanning.cells import Candidate, Doubt, Picture, Reading
from examgen.scanning.handwriting import ink


class _Mark(Enum):
    EMPTY = auto()
    CROSSED = auto()
    FILLED = auto()
    UNCLEAR = auto()


def read_crosses(pictures: Mapping[str, Picture], most: int) -> Reading:
    marks = {option: _mark(picture) for option, picture in pictures.items()}
    crossed = [option for option, mark in marks.items() if mark is _Mark.CROSSED]
    text = " ".join(crossed)
    if len(crossed) > most:
        return Reading(text, doubt=Doubt.SEVERAL)
    if _Mark.UNCLEAR in marks.values():
        return Reading(text, doubt=Doubt.FAINT)
    if _Mark.FILLED in marks.values() and not crossed:
        return Reading(text, doubt=Doubt.CROSSED_OUT)
    return Reading(text, (Candidate(text, 1.0),) if text else ())


def _mark(picture: Picture) -> _Mark:
    inside = 1 - picture[ink.inset(picture.shape, ink.LINE_REACH)] / 255
    covered = np.mean(inside > max(0.15, 0.5 * inside.max()))
    if covered < 0.02:
        return _Mark.EMPTY
    if covered > 0.8:
        return _Mark.FILLED
    return _Mark.CROSSED if 0.06 < covered < 0.55 else _Mark.UNCLEAR
