import math

import pytest
import sympy

from examgen.algebra.expr import quantity, symbol
from examgen.algebra.functions import cos
from examgen.algebra.symbolic import Bridge

P, L, a, theta = symbol("P", "N"), symbol("L", "m"), symbol("a", "m"), symbol("theta", "deg")


@pytest.mark.parametrize(
    ("written", "tidy"),
    [
        (L * P * L / 6 * 2, P * L**2 / 3),
        (-a + L, L - a),
        (L * (1 / 3) + L * 0.5, 5 * L / 6),
        (a**2 * math.pi / 4, math.pi * a**2 / 4),
        (P * cos(theta) * a / L**2 * -1, -(P * cos(theta) * a / L**2)),
        (L + quantity(5, "mm") + L, 2 * L + quantity(5, "mm")),
    ],
)
def test_round_trip_is_tidy_and_keeps_the_dimension(written, tidy):
    bridge = Bridge()
    back = bridge.from_sympy(bridge.to_sympy(written))
    assert back.to_json() == tidy.to_json()
    assert back.dimension == written.dimension


def test_sympy_can_work_on_the_translation():
    bridge = Bridge()
    slope = sympy.diff(bridge.to_sympy(P * L**3 / 3), bridge.atom(L))
    assert bridge.from_sympy(slope).to_json() == (P * L**2).to_json()


def test_same():
    assert Bridge().same((L**2 - a**2) / (L - a), a + L)
    assert not Bridge().same(L / 3, 0.333 * L)
    assert not Bridge().same(cos(theta), cos(2 * theta))
