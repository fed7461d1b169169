"""The path of a belt around pulleys.

A pulley's radius has a sign here: positive if the belt goes round it anticlockwise.
"""

import math
from typing import NamedTuple

from examgen.drawing.geometry import arc_points, heading
from examgen.errors import ExamgenError


class Circle(NamedTuple):
    centre: complex
    radius: float


class Wrap(NamedTuple):
    """The arc on which a belt touches a pulley: anticlockwise from `start` to `end`, in degrees."""

    start: float
    end: float


def wrap_between(before: Circle, pulley: Circle, after: Circle) -> Wrap:
    """The wrap of a belt that comes from `before` and goes on to `after`. Raises ExamgenError if it cannot."""
    arrives = heading(-1j * _span_direction(before, pulley) * pulley.radius)
    leaves = heading(-1j * _span_direction(pulley, after) * pulley.radius)
    start = arrives if pulley.radius > 0 else leaves
    end = leaves if pulley.radius > 0 else arrives
    return Wrap(start, start + round(end - start, 9) % 360)  # rounded, so that a bare touch is no full turn


def wrap_points(pulley: Circle, wrap: Wrap) -> list[complex]:
    """The points of a wrap, in the order in which the belt passes them."""
    points = arc_points(pulley.centre, abs(pulley.radius), wrap.start, wrap.end)
    return points if pulley.radius > 0 else points[::-1]


def is_clockwise(pulleys: list[Circle]) -> bool:
    """Whether the pulleys inside the belt are listed clockwise. If there are only two, the others decide."""
    inside = [pulley for pulley in pulleys if pulley.radius > 0]
    if len(inside) > 2:
        return _signed_area(inside) < 0
    return _signed_area(pulleys) < 0


def _signed_area(pulleys: list[Circle]) -> float:
    centres = [pulley.centre for pulley in pulleys]
    return sum((a.conjugate() * b).imag for a, b in zip(centres, centres[1:] + centres[:1], strict=True)) / 2


def _span_direction(first: Circle, second: Circle) -> complex:
    """A step of 1 mm along the straight span from one pulley to the next."""
    between = second.centre - first.centre
    sideways = second.radius - first.radius
    if abs(between) <= abs(sideways):
        raise ExamgenError(
            f"no straight span joins the points ({first.centre.real:g}, {first.centre.imag:g}) "
            f"and ({second.centre.real:g}, {second.centre.imag:g}): a pulley is in the way",
            fix=f"put them more than {abs(sideways):g} mm apart",
        )
    length = math.sqrt(abs(between) ** 2 - sideways**2)
    return between / complex(length, sideways)
