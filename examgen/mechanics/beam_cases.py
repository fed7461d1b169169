"""Standard beam cases in the short forms of a textbook's tables. Results are magnitudes."""

from examgen.algebra.functions import Value, at_most, sqrt, where


def point_load_reactions(F: Value, x_F: Value, L: Value) -> tuple[Value, Value]:
    """Left and right reaction of a simple span `L` with `F` at `x_F`."""
    return F * (L - x_F) / L, F * x_F / L


def point_load_moment(R_A: Value, R_B: Value, x_F: Value, L: Value, x: Value) -> Value:
    """The moment at `x` in that span, from the reaction on the same side of the load."""
    return where(at_most(x, x_F), R_A * x, R_B * (L - x))


def twin_load_moment(P: Value, a: Value) -> Value:
    """The moment between two loads `P`, each at `a` from its end of a simple span."""
    return P * a


def third_point_moment(P: Value, L: Value) -> Value:
    """The moment between two loads `P` at the third points of a simple span."""
    return P * L / 3


def cantilever_shear(P: Value, w: Value, x: Value) -> Value:
    """At `x` from the free end, under `P` at that end and `w` throughout."""
    return P + w * x


def cantilever_moment(P: Value, w: Value, x: Value) -> Value:
    """At `x` from the free end, under `P` at that end and `w` throughout."""
    return P * x + w * x**2 / 2


def zero_slope_before_loads(R_1: Value, C_1: Value) -> Value:
    """The root of R_1 x²/2 + C_1. It is the place of zero slope only if it lies left of every load."""
    return sqrt(-2 * C_1 / R_1)
