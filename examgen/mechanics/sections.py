"""Properties of cross-sections. `inertia` is the second moment of area I, `polar_inertia` is J."""

from math import pi

from examgen.algebra.functions import Value, sqrt, within


def circle_area(d: Value) -> Value:
    return pi * d**2 / 4


def circle_inertia(d: Value) -> Value:
    return pi * d**4 / 64


def circle_polar_inertia(d: Value) -> Value:
    return pi * d**4 / 32


def tube_bore(d_o: Value, t: Value) -> Value:
    """The inner diameter of a tube with wall `t`."""
    return within(d_o - 2 * t, 0, None, "mm", "the bore of the tube")


def tube_area(d_o: Value, d_i: Value) -> Value:
    return within(pi * (d_o**2 - d_i**2) / 4, 0, None, "mm²", "the area of the tube")


def tube_inertia(d_o: Value, d_i: Value) -> Value:
    return within(pi * (d_o**4 - d_i**4) / 64, 0, None, "mm⁴", "the second moment of area of the tube")


def tube_polar_inertia(d_o: Value, d_i: Value) -> Value:
    return within(pi * (d_o**4 - d_i**4) / 32, 0, None, "mm⁴", "the polar moment of area of the tube")


def rectangle_area(b: Value, h: Value) -> Value:
    return b * h


def rectangle_inertia(b: Value, h: Value) -> Value:
    """About the centroidal axis parallel to the side `b`."""
    return b * h**3 / 12


def round_polar_inertia(I: Value) -> Value:
    """J from I, for a circle, a tube or a ring."""
    return 2 * I


def parallel_axis(I: Value, A: Value, distance: Value) -> Value:
    """I about an axis at `distance` from the centroidal one."""
    return I + A * distance**2


def section_modulus(I: Value, c: Value) -> Value:
    return I / c


def radius_of_gyration(I: Value, A: Value) -> Value:
    return sqrt(I / A)
