"""Finding a page's boxes by their printed lines.

The two ends of each box are sought one by one, always the one whose place is surest, and each that is found corrects
the map for the rest. So the search stays narrower than the distance to the next box, even on a curled page.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from examgen.exams.boxes import Box
from examgen.scanning.pages.page_map import PageMap, shapes_at

_PIXELS_PER_MM = 5
_OUTSIDE = 4  # pixels from a line to the clean paper beside it
_ARM = 8.0  # mm of the top and bottom lines that belong to an end
_SPAN = 25.0  # mm between the places at which a long box is checked
_LEAST_REACH = 1.2  # mm around the expected place
_ROUGH_REACH = 2.5
_SAFE_REACH = 4.0  # under half of the distance between two boxes
_MOST_REACH = 30.0
_MOST_GUESSES = 6
_WIDE_SEARCHES = 6
_LEAST_LINE = 22  # grey levels by which a line is darker than the paper beside it
_ERROR = 0.12  # mm, of an end that was found


class End(NamedTuple):
    box: Box
    is_left: bool

    @property
    def point(self) -> tuple[float, float]:
        return (self.box.x + (0 if self.is_left else self.box.width), self.box.y + self.box.height / 2)


class Alignment(NamedTuple):
    page_map: PageMap
    found: frozenset[End]

    def is_sure_of(self, box: Box) -> bool:
        """Whether the map cannot have taken another box for this one."""
        points = np.array([End(box, True).point, End(box, False).point])
        return bool(_reach(self.page_map, shapes_at(points)).max() <= _SAFE_REACH)


def align(darkness: np.ndarray, page_map: PageMap, boxes: Sequence[Box]) -> Alignment:
    """`darkness` is the whole picture, 0 for paper."""
    ends = [End(box, is_left) for box in boxes for is_left in (True, False)]
    first = _grow(darkness, Alignment(page_map.copy(), frozenset()), ends, _WIDE_SEARCHES)
    missed = [end for end in ends if end not in first.found and first.is_sure_of(end.box)]
    second = _grow(darkness, first, missed, 0)  # the map is better now than when they were sought
    for box in boxes:
        if second.is_sure_of(box):
            _follow_lines(darkness, second.page_map, box)
    return second


def _grow(darkness: np.ndarray, start: Alignment, ends: list[End], wide_searches: int) -> Alignment:
    page_map = start.page_map
    found = set(start.found)
    ends = list(ends)
    shapes = shapes_at(np.array([end.point for end in ends]).reshape(-1, 2))
    while ends:
        reaches = _reach(page_map, shapes)
        surest = int(reaches.argmin())
        end = ends.pop(surest)
        shapes = np.delete(shapes, surest, axis=0)
        places = _search(darkness, page_map, end, min(reaches[surest], _MOST_REACH))
        if not places:
            continue
        if reaches[surest] > _SAFE_REACH and wide_searches:
            best = _try_each(darkness, Alignment(page_map, frozenset(found)), end, places, ends)
            if best:
                return best
            wide_searches -= 1
            if not wide_searches:
                break
        elif reaches[surest] <= _SAFE_REACH or len(places) == 1:
            page_map.learn(np.array([end.point]), places[0], _ERROR)
            found.add(end)
    return Alignment(page_map, frozenset(found))


def _try_each(
    darkness: np.ndarray, start: Alignment, end: End, places: list[np.ndarray], rest: list[End]
) -> Alignment | None:
    """Go on from each place where the end may be. One must lead to clearly the most ends, or none is taken."""
    ends = [end, *rest]
    outcomes = []
    for place in places:
        page_map = start.page_map.copy()
        page_map.learn(np.array([end.point]), place, _ERROR)
        outcomes.append(_grow(darkness, Alignment(page_map, start.found | {end}), rest, 0))
        if outcomes[-1].found.issuperset(ends):
            return outcomes[-1]
    best, *others = sorted(outcomes, key=lambda outcome: -len(outcome.found))
    most = len(best.found - start.found)
    if most <= 0.6 * len(ends):
        return None
    rivals = [len(other.found - start.found) for other in others]
    # If this end is hidden, a neighbour's was found, and nearly all of a regular page would fit one box off.
    for twin in rest:
        if twin.is_left == end.is_left and math.dist(twin.point, end.point) < _MOST_REACH:
            rivals.append(_count_shifted(darkness, best.page_map, ends, np.subtract(end.point, twin.point)))
    return best if most >= max(rivals, default=0) + 2 else None


def _count_shifted(darkness: np.ndarray, page_map: PageMap, ends: list[End], shift: np.ndarray) -> int:
    """How many of the ends are there if the page lies `shift` mm from where the map has it."""
    moved = (End(box._replace(x=box.x + shift[0], y=box.y + shift[1]), is_left) for box, is_left in ends)
    return sum(bool(_search(darkness, page_map, end, _SAFE_REACH)) for end in moved)


def _follow_lines(darkness: np.ndarray, page_map: PageMap, box: Box) -> None:
    """Teach the map how a long box sags between its ends."""
    spans = int(box.width // _SPAN)
    slack = round(_LEAST_REACH * _PIXELS_PER_MM)
    along = np.arange(-_ARM / 2, _ARM / 2, 0.5)
    shifts = np.arange(-slack, slack + 1) / _PIXELS_PER_MM
    for span in range(1, spans):
        x = box.x + box.width * span / spans
        profiles = []
        for y in (box.y, box.y + box.height):
            here, right, lower = page_map.to_pixels(np.array([(x, y), (x + 1, y), (x, y + 1)]))
            sources = here + along[None, :, None] * (right - here) + shifts[:, None, None] * (lower - here)
            sources = sources.astype(np.float32)
            profile = cv2.remap(darkness, sources[..., 0], sources[..., 1], cv2.INTER_LINEAR).mean(axis=1)
            profiles.append(profile - profile.min())
        both = np.minimum(*profiles)
        if both.max() > _LEAST_LINE:
            middle = np.array([(x, box.y + box.height / 2)])
            page_map.learn(middle, page_map.to_flat(middle + (0, shifts[both.argmax()])), _ERROR)


def _reach(page_map: PageMap, shapes: np.ndarray) -> np.ndarray:
    return _LEAST_REACH + 3 * page_map.uncertainty(shapes)


def _search(darkness: np.ndarray, page_map: PageMap, end: End, reach: float) -> list[np.ndarray]:
    """The flat places within reach that look like this end, the likeliest first."""
    slack = round(reach * _PIXELS_PER_MM)
    height = round(end.box.height * _PIXELS_PER_MM)
    arm = round(min(_ARM, end.box.width) * _PIXELS_PER_MM)
    border = slack + _OUTSIDE
    # The view is mirrored for a right end, so that every end looks like [.
    step = np.array([1 if end.is_left else -1, 1]) / _PIXELS_PER_MM
    middle = np.array([border, border + height / 2])
    around = np.array([(0, 0), (arm, 0), (0, height)]) + middle
    to_pixels = cv2.getAffineTransform(
        around.astype(np.float32), page_map.to_pixels(end.point + (around - middle) * step).astype(np.float32)
    )
    size = (arm + 2 * border + 1, height + 2 * border + 1)
    view = cv2.warpAffine(darkness, to_pixels, size, flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP)
    if reach > _ROUGH_REACH:  # the map may have the end's size and slant a little wrong too
        view = cv2.dilate(view, np.ones((3, 3), np.uint8))
    scores = _bracket_scores(view, height, arm, 2 * slack + 1)
    places: list[np.ndarray] = []
    least = 0.55 * scores.max()
    while len(places) < _MOST_GUESSES and scores.max() > least:
        column, row = cv2.minMaxLoc(scores)[3]
        cv2.circle(scores, (column, row), 2 * _PIXELS_PER_MM, (0,), -1)
        places.append(end.point + (np.array([column, row]) - slack) * step)
    if reach > _SAFE_REACH:
        places.sort(key=lambda place: float(np.linalg.norm(place - end.point)))
    return [page_map.to_flat(place[None]) for place in places]


def _bracket_scores(view: np.ndarray, height: int, arm: int, shifts: int) -> np.ndarray:
    """For each shift, how well a [ fits there; 0 unless both halves of its three lines are about equally dark."""

    def contrast(means: np.ndarray, row: int, column: int, outward: tuple[int, int]) -> np.ndarray:
        on = means[_OUTSIDE + row :, _OUTSIDE + column :]
        beside = means[_OUTSIDE + row + outward[0] :, _OUTSIDE + column + outward[1] :]
        return np.asarray(on[:shifts, :shifts] - beside[:shifts, :shifts])

    down = cv2.boxFilter(view, cv2.CV_32F, (1, height // 2), anchor=(0, 0))
    across = cv2.boxFilter(view, cv2.CV_32F, (arm // 2, 1), anchor=(0, 0))
    halves = np.array(
        [
            *(contrast(down, row, 0, (0, -_OUTSIDE)) for row in (0, height - height // 2)),
            *(contrast(across, 0, column, (-_OUTSIDE, 0)) for column in (0, arm // 2)),
            *(contrast(across, height, column, (_OUTSIDE, 0)) for column in (0, arm // 2)),
        ]
    )
    weakest = halves.min(axis=0)
    mean = halves.mean(axis=0)
    return np.where((weakest > _LEAST_LINE) & (weakest > 0.4 * mean), 2 * mean + weakest, 0).astype(np.float32)
