"""The shape of spur gears, and how to turn one so that it meshes with another."""

import math
from typing import NamedTuple

from examgen.drawing.geometry import heading, toward
from examgen.errors import ExamgenError

ADDENDUM = 1.0  # in modules
DEDENDUM = 1.25
FEWEST_TEETH = 6

_PRESSURE_ANGLE = math.radians(20)
_BACKLASH = 0.02  # in modules, off each flank: its straight pieces would otherwise cut into the other gear
_MESH_SLACK = 0.02  # the share by which two modules, or a centre distance, may be off


class Gear(NamedTuple):
    """A gear as it was drawn."""

    centre: complex
    radius: float  # of the pitch circle
    teeth: int
    internal: bool
    turn: float  # the direction of the middle of one tooth, in degrees

    @property
    def module(self) -> float:
        return 2 * self.radius / self.teeth


def tooth_outline(gear: Gear) -> list[complex]:
    """The outline of all the teeth, anticlockwise."""
    pitch = 360 / gear.teeth
    if gear.internal:  # its gaps have the shape of an external gear's teeth
        flank = _flank(gear, inward=ADDENDUM, outward=DEDENDUM)
        first = gear.turn + pitch / 2
    else:
        flank = _flank(gear, inward=DEDENDUM, outward=ADDENDUM)
        first = gear.turn
    tooth = [corner.conjugate() for corner in flank] + flank[::-1]
    turns = [toward(first + index * pitch) for index in range(gear.teeth)]
    return [gear.centre + corner * turn for turn in turns for corner in tooth]


def _flank(gear: Gear, inward: float, outward: float) -> list[complex]:
    """The upper flank, from root to tip, of a tooth that points to the right: radial up to the base circle."""
    base = gear.radius * math.cos(_PRESSURE_ANGLE)
    half_width = (math.pi / 4 + (_BACKLASH if gear.internal else -_BACKLASH)) * gear.module  # on the pitch circle
    half_at_base = half_width / gear.radius + _involute(_PRESSURE_ANGLE)
    corners = []
    for height in (-inward, -inward / 2, 0, outward / 2, outward):
        radius = gear.radius + height * gear.module
        half = half_at_base - _involute(math.acos(min(1, base / radius)))
        corners.append(radius * toward(math.degrees(max(half, 0))))
    return corners


def _involute(angle: float) -> float:
    return math.tan(angle) - angle


def meshing_turn(gear: Gear, other: Gear) -> float:
    """The `turn` that puts the teeth of `gear` into the gaps of `other`. Raises ExamgenError if they cannot mesh."""
    _require_mesh(gear, other)
    if not (gear.teeth and other.teeth):
        return gear.turn
    # Seen from each centre, the direction of the point where the pitch circles touch.
    from_other = heading(other.centre - gear.centre if gear.internal else gear.centre - other.centre)
    is_inside = gear.internal or other.internal
    pitches = (from_other - other.turn) * other.teeth / 360 + 0.5  # from that point to a gap of the other gear
    if is_inside:
        return from_other - pitches * 360 / gear.teeth
    return from_other + 180 + pitches * 360 / gear.teeth


def _require_mesh(gear: Gear, other: Gear) -> None:
    if gear.internal and other.internal:
        raise ExamgenError("two internal gears cannot mesh", fix="make one of them external")
    is_inside = gear.internal or other.internal
    needed = abs(gear.radius - other.radius) if is_inside else gear.radius + other.radius
    distance = abs(gear.centre - other.centre)
    if not math.isclose(distance, needed, rel_tol=_MESH_SLACK):
        raise ExamgenError(
            f"the pitch circles do not touch: their centres are {distance:.4g} mm apart",
            fix=f"put them {needed:.4g} mm apart",
        )
    if gear.teeth and other.teeth and not math.isclose(gear.module, other.module, rel_tol=_MESH_SLACK):
        raise ExamgenError(
            f"gears of modules {gear.module:.3g} and {other.module:.3g} mm cannot mesh",
            fix="draw the radii in the ratio of the teeth",
        )
