"""Buckling of straight columns under a central load. `C` is the end-condition constant, 1 for pinned ends."""

from math import pi

from examgen.algebra.functions import Value, at_least, lookup, sqrt, where
from examgen.mechanics.ranges import provided_at_least, provided_at_most

# Theoretical values. Design codes take less for fixed ends.
END_CONDITIONS = {"fixed-free": 0.25, "pinned-pinned": 1, "fixed-pinned": 2, "fixed-fixed": 4}

_RATIO = "the slenderness over the transition slenderness, in {}'s formula,"


def end_constant(ends: Value) -> Value:
    return lookup(ends, END_CONDITIONS, "", "end conditions")


def slenderness(L: Value, k: Value) -> Value:
    """`k` is the least radius of gyration."""
    return L / k


def transition_slenderness(E: Value, S_y: Value, C: Value = 1) -> Value:
    """Euler's formula holds above this slenderness and Johnson's below."""
    return sqrt(2 * pi**2 * (C * E) / S_y)


def euler_load(E: Value, I: Value, L: Value, C: Value = 1) -> Value:
    """The elastic buckling load. It cannot tell whether the column is slender enough; `euler_stress` can."""
    return C * pi**2 * E * I / L**2


def euler_stress(E: Value, S_y: Value, slenderness: Value, C: Value = 1) -> Value:
    """P_cr/A of a long column."""
    ratio = slenderness / transition_slenderness(E, S_y, C)
    return provided_at_least(_euler(E, slenderness, C), ratio, 1, "", _RATIO.format("Euler"))


def johnson_stress(E: Value, S_y: Value, slenderness: Value, C: Value = 1) -> Value:
    """P_cr/A of a column of intermediate length."""
    ratio = slenderness / transition_slenderness(E, S_y, C)
    return provided_at_most(_johnson(E, S_y, slenderness, C), ratio, 1, "", _RATIO.format("Johnson"))


def critical_load(A: Value, E: Value, S_y: Value, slenderness: Value, C: Value = 1) -> Value:
    """P_cr by whichever formula holds."""
    long = at_least(slenderness, transition_slenderness(E, S_y, C))
    return where(long, A * _euler(E, slenderness, C), A * _johnson(E, S_y, slenderness, C))


def _euler(E: Value, slenderness: Value, C: Value) -> Value:
    return C * pi**2 * E / slenderness**2


def _johnson(E: Value, S_y: Value, slenderness: Value, C: Value) -> Value:
    return S_y - (S_y * slenderness / (2 * pi)) ** 2 / (C * E)
