"""Fillet welds of leg `h`, treated as lines. Every stress is a shear stress on the throat: see `stress`.

A pattern is `b` wide along x and `d` deep along y, and bends about its centroidal x axis.
"""

from math import pi
from typing import NamedTuple

from examgen.algebra.functions import Value, sqrt


class Pattern(NamedTuple):
    """Properties for a throat of one. The centroid is measured from the lower left corner, or a ring's centre."""

    length: Value
    x_c: Value
    y_c: Value
    I_u: Value
    J_u: Value


def ring(r: Value) -> Pattern:
    return Pattern(2 * pi * r, 0, 0, pi * r**3, 2 * pi * r**3)


def line(d: Value) -> Pattern:
    """One vertical weld."""
    return Pattern(d, 0, d / 2, d**3 / 12, d**3 / 12)


def vertical_lines(b: Value, d: Value) -> Pattern:
    """Two parallel welds of length `d`, `b` apart."""
    return Pattern(2 * d, b / 2, d / 2, d**3 / 6, d * (3 * b**2 + d**2) / 6)


def horizontal_lines(b: Value, d: Value) -> Pattern:
    """Two parallel welds of length `b`, `d` apart."""
    return Pattern(2 * b, b / 2, d / 2, b * d**2 / 2, b * (3 * d**2 + b**2) / 6)


def channel(b: Value, d: Value) -> Pattern:
    """Welded along the top, the left side and the bottom."""
    J_u = (8 * b**3 + 6 * b * d**2 + d**3) / 12 - b**4 / (2 * b + d)
    return Pattern(2 * b + d, b**2 / (2 * b + d), d / 2, d**2 * (6 * b + d) / 12, J_u)


def box(b: Value, d: Value) -> Pattern:
    """Welded all round a rectangle."""
    return Pattern(2 * (b + d), b / 2, d / 2, d**2 * (3 * b + d) / 6, (b + d) ** 3 / 6)


def throat(h: Value) -> Value:
    return 0.707 * h


def on_throat(unit_property: Value, h: Value) -> Value:
    """A from a pattern's length, I from its I_u, or J from its J_u."""
    return 0.707 * h * unit_property


def ring_area(r: Value, h: Value) -> Value:
    return 1.414 * h * pi * r


def ring_inertia(r: Value, h: Value) -> Value:
    return 0.707 * h * pi * r**3


def ring_polar_inertia(r: Value, h: Value) -> Value:
    return 1.414 * h * pi * r**3


def shear_at(
    pattern: Pattern, h: Value, x: Value, y: Value, V_x: Value = 0, V_y: Value = 0, T: Value = 0, M: Value = 0
) -> Value:
    """The resultant stress at the point (x, y) of a weld.

    The loads act at the centroid: forces and an anticlockwise torque `T` in the plane, and a moment `M` about x.
    """
    A, I, J = on_throat(pattern.length, h), on_throat(pattern.I_u, h), on_throat(pattern.J_u, h)
    r_x, r_y = x - pattern.x_c, y - pattern.y_c
    return sqrt((V_x / A - T * r_y / J) ** 2 + (V_y / A + T * r_x / J) ** 2 + (M * r_y / I) ** 2)
