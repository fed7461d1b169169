"""Points and directions on the page. Inside the kit, a point is the complex number x + yj."""

import cmath
import math

from examgen.drawing.arguments import Direction, Place, kit_call
from examgen.errors import ExamgenError, suggest

_WORDS = {"right": 0, "above right": 45, "above": 90, "up": 90, "above left": 135, "left": 180,
          "below left": 225, "below": 270, "down": 270, "below right": 315}  # fmt: skip


def point(place: Place) -> complex:
    return complex(*place) if isinstance(place, tuple) else complex(place)


@kit_call
def toward(direction: Direction) -> complex:
    """A step of 1 mm in `direction`."""
    return cmath.rect(1, math.radians(in_degrees(direction)))


def in_degrees(direction: Direction) -> float:
    """The angle of a direction. Raises ExamgenError for an unknown word."""
    if not isinstance(direction, str):
        return direction
    if direction not in _WORDS:
        raise ExamgenError(f"unknown direction '{direction}'", fix=suggest(direction, _WORDS))
    return _WORDS[direction]


def heading(step: complex) -> float:
    """The direction of a step, in degrees from -180 to 180."""
    return math.degrees(math.atan2(step.imag, step.real))


def along(start: complex, end: complex) -> complex:
    """A step of 1 mm from `start` towards `end`."""
    return (end - start) / abs(end - start) if end != start else 1


def arc_points(centre: Place, radius: float, start: float, end: float, squash: float = 1) -> list[complex]:
    """Points of an arc from `start` to `end` degrees; `squash` scales its width to make an ellipse."""
    count = max(2, math.ceil(abs(end - start) / (15 if radius < 8 else 6)))
    turns = (cmath.rect(1, math.radians(start + (end - start) * index / count)) for index in range(count + 1))
    return [point(centre) + radius * complex(squash * turn.real, turn.imag) for turn in turns]
