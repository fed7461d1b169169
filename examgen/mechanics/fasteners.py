"""Groups of equal rivets or bolts in eccentric shear, by the elastic method."""

from collections.abc import Sequence

from examgen.algebra.functions import Value, maximum, sqrt, within
from examgen.errors import OutOfRange

Point = tuple[Value, Value]


def direct_shear(P: Value, N: Value) -> Value:
    """The primary force on each of `N` fasteners."""
    return P / within(N, 1, None, "", "the number of fasteners")


def moment_shear(M: Value, r: Value, sum_r2: Value) -> Value:
    """The secondary force on a fastener at `r` from the centroid, square to that radius."""
    return M * r / sum_r2


def row_end_radius(N: Value, p: Value) -> Value:
    """From the centroid of one row at pitch `p` to its last fastener."""
    return (_row_count(N) - 1) * p / 2


def row_sum_of_squares(N: Value, p: Value) -> Value:
    """Σr² of one row at pitch `p`."""
    return _row_count(N) * (N**2 - 1) * p**2 / 12


def _row_count(N: Value) -> Value:
    return within(N, 2, None, "", "the number of fasteners in a row")


def centroid(points: Sequence[Point]) -> Point:
    if len(points) < 2:
        raise OutOfRange(f"the number of fasteners in a group is {len(points)}", fix="give at least 2")
    return sum(x for x, _ in points) / len(points), sum(y for _, y in points) / len(points)


def sum_of_squares(points: Sequence[Point]) -> Value:
    """Σr² about the centroid."""
    x_c, y_c = centroid(points)
    return sum((x - x_c) ** 2 + (y - y_c) ** 2 for x, y in points)


def moment_about_centroid(points: Sequence[Point], P_x: Value, P_y: Value, at: Point) -> Value:
    """The anticlockwise moment of a force that acts through the point `at`."""
    x_c, y_c = centroid(points)
    return P_y * (at[0] - x_c) - P_x * (at[1] - y_c)


def force_components(points: Sequence[Point], P_x: Value, P_y: Value, M: Value) -> list[Point]:
    """The x and y load on each fastener, from a force at the centroid and an anticlockwise moment."""
    (x_c, y_c), sum_r2, N = centroid(points), sum_of_squares(points), len(points)
    return [(P_x / N - M * (y - y_c) / sum_r2, P_y / N + M * (x - x_c) / sum_r2) for x, y in points]


def forces(points: Sequence[Point], P_x: Value, P_y: Value, M: Value) -> list[Value]:
    """The resultant load on each fastener."""
    return [sqrt(F_x**2 + F_y**2) for F_x, F_y in force_components(points, P_x, P_y, M)]


def largest_force(points: Sequence[Point], P_x: Value, P_y: Value, M: Value) -> Value:
    return maximum(*forces(points, P_x, P_y, M))


def shear_stress(F: Value, A: Value, planes: Value = 1) -> Value:
    return F / (planes * A)


def bearing_stress(F: Value, t: Value, d: Value) -> Value:
    return F / (t * d)


def plate_thickness(F: Value, d: Value, bearing_limit: Value) -> Value:
    """The thinnest plate whose bearing stress stays within the limit."""
    return F / (bearing_limit * d)
