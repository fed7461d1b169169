"""Which of an item's small boxes are crossed."""

from collections.abc import Mapping
from enum import Enum, auto

import cv2
import numpy as np

from examgen.scanning.cells import MARGIN, Candidate, Doubt, Picture, Reading
from examgen.scanning.handwriting.patches import mask_of, patches_of

_SLACK = 4  # pixels from its place within which the printed line lies
_LINE = 4  # pixels from its middle that it darkens
_RIM = 4  # pixels at the picture's edge into which the option's word may reach
_PALEST_MARK = 0.08  # darkness
_CLEAR_MARK = 0.18
_SPECK = 9  # pixels across, at most
_FILLED = 0.78  # the share of a box that is dark
_SECTORS = 12


class _Mark(Enum):
    EMPTY = auto()
    CROSSED = auto()  # or ticked, or circled
    FILLED = auto()
    FAINT = auto()
    UNCLEAR = auto()


def read_crosses(pictures: Mapping[str, Picture], most: int) -> Reading:
    """A filled box is a cross taken back. With none crossed in its place, it may as well be the choice."""
    marks = {option: _mark(picture) for option, picture in pictures.items()}
    kinds = list(marks.values())
    crossed = [option for option, mark in marks.items() if mark is _Mark.CROSSED]
    text = " ".join(crossed)
    if len(crossed) > most:
        return Reading(text, doubt=Doubt.SEVERAL)
    if _Mark.UNCLEAR in kinds:
        return Reading(text, doubt=Doubt.UNREADABLE)
    if _Mark.FAINT in kinds:
        return Reading(text, doubt=Doubt.FAINT)
    if _Mark.FILLED in kinds and len(crossed) < most:
        return Reading(text, doubt=Doubt.CROSSED_OUT)
    return Reading(text, (Candidate(text, 1.0),) if text else ())


def _mark(picture: Picture) -> _Mark:
    dark = 1 - cv2.GaussianBlur(picture, (0, 0), 0.8) / np.float32(255)
    top, bottom = _line_places(dark)
    left, right = _line_places(dark.T)
    outside = np.zeros(dark.shape, bool)
    outside[_RIM:-_RIM, _RIM:-_RIM] = True
    outside[top - _LINE : bottom + _LINE + 1, left - _LINE : right + _LINE + 1] = False
    dark -= np.median(dark[outside])
    inner = dark[top + _LINE : bottom - _LINE + 1, left + _LINE : right - _LINE + 1]
    strength = float(np.percentile(inner, 97))
    within = _strokes(inner > max(0.5 * strength, _PALEST_MARK))
    around = _strokes((dark > max(0.4 * strength, _CLEAR_MARK)) & outside)
    is_circled = _sectors(around) >= 0.66
    if not within.any():
        if is_circled:
            return _Mark.CROSSED
        if around.sum() > 50:
            return _Mark.UNCLEAR
        return _Mark.FAINT if len(patches_of(inner > _CLEAR_MARK)) >= 3 else _Mark.EMPTY
    if strength < _CLEAR_MARK:
        shows_through = np.percentile(dark[outside], 98) > 0.7 * strength
        return _Mark.EMPTY if shows_through else _Mark.FAINT
    if np.mean(inner > 0.35 * strength) > _FILLED and _widest_gap(inner > 0.35 * strength) < 4:
        return _Mark.FILLED
    if not is_circled and (_is_two_strokes(within) or _is_ring(within)):
        return _Mark.CROSSED
    return _Mark.UNCLEAR


def _line_places(dark: np.ndarray) -> tuple[int, int]:
    """The rows of the box's top and bottom."""
    profile = np.percentile(dark[:, MARGIN:-MARGIN], 30, axis=1)
    places = [
        place - _SLACK + int(profile[place - _SLACK : place + _SLACK].argmax())
        for place in (MARGIN, len(dark) - MARGIN)
    ]
    return places[0], places[1]


def _strokes(mask: np.ndarray) -> np.ndarray:
    """Without specks, and without slivers of the printed line."""
    found = patches_of(mask, 12)
    kept = [patch for patch in found if max(patch.width, patch.height) > _SPECK and min(patch.width, patch.height) > 2]
    return mask_of(kept, mask.shape)


def _widest_gap(mask: np.ndarray) -> float:
    """How far from ink a point of the box can be."""
    return float(cv2.distanceTransform((~mask).astype(np.uint8), cv2.DIST_L2, 3).max())


def _from_middle(mask: np.ndarray) -> np.ndarray:
    """The ink's pixels as complex numbers, with the picture's middle as 0."""
    rows, columns = np.nonzero(mask)
    return columns - mask.shape[1] / 2 + 1j * (rows - mask.shape[0] / 2)


def _sectors(mask: np.ndarray) -> float:
    """The share of the directions from the middle in which there is ink."""
    counts, _ = np.histogram(np.angle(_from_middle(mask)), _SECTORS, (-np.pi, np.pi))
    return float(np.mean(counts > 3))


def _is_ring(mask: np.ndarray) -> bool:
    points = _from_middle(mask)
    radii = np.abs(points - points.mean())
    is_round = radii.min() > 4 and radii.std() < 0.2 * radii.mean()
    is_the_blurred_box = radii.mean() > 0.5 * len(mask)
    return bool(_sectors(mask) > 0.9 and is_round and not is_the_blurred_box)


def _is_two_strokes(mask: np.ndarray) -> bool:
    """Whether two straight strokes, not all level, are nearly all of the ink: a cross or a tick, but no scribble."""
    points = _from_middle(mask)
    if np.ptp(points.imag) < 0.35 * len(mask) or np.ptp(points.real) < 0.3 * len(mask) or mask.mean() > 0.62:
        return False
    depth = cv2.distanceTransform(np.pad(mask, 1).astype(np.uint8), cv2.DIST_L2, 3)
    reach = min(float(np.percentile(depth[depth > 0], 90)), 4) + 1.5
    directions = np.exp(1j * np.linspace(0, np.pi, 36, endpoint=False))
    offsets = np.arange(-len(mask) * 0.7, len(mask) * 0.7)
    for _ in range(2):
        across = (points * directions[:, None]).real
        on_line = np.abs(across[:, None, :] - offsets[:, None]) <= reach
        on_line = on_line.reshape(len(directions) * len(offsets), len(points))
        points = points[~on_line[on_line.sum(axis=1).argmax()]]
    return len(points) < 0.12 * mask.sum()
