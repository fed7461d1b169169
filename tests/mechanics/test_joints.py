"""Fastener groups against ezbolt and weld groups against ezweld, on random inputs."""

import ezbolt
import ezweld
import numpy as np
import pytest

from examgen.algebra.evaluate import evaluate
from examgen.algebra.expr import symbol
from examgen.errors import OutOfRange
from examgen.mechanics import fasteners, statics, welds


def ezbolt_group(points, P_x, P_y, M):
    group = ezbolt.BoltGroup()
    for x, y in points:
        group.add_bolt_single(x, y)
    group.Vx, group.Vy, group.torsion, group.bolt_capacity = P_x, P_y, M, 1
    group.solve_elastic()
    return group


@pytest.mark.parametrize("seed", range(15))
def test_fasteners_of_any_pattern(seed):
    rng = np.random.default_rng(seed)
    points = [tuple(point) for point in rng.uniform(-0.2, 0.3, (rng.integers(2, 10), 2))]
    loads = rng.uniform(-1, 1, 3) * [5e4, 5e4, 5e3]
    group = ezbolt_group(points, *loads)
    reactions = np.array([(bolt.vx_total, bolt.vy_total) for bolt in group.bolts])
    assert np.array(fasteners.force_components(points, *loads)) == pytest.approx(-reactions)
    assert fasteners.largest_force(points, *loads) == pytest.approx(group.bolt_demand)


@pytest.mark.parametrize("N", range(2, 10))
def test_one_row_closed_forms(N):
    P, e, p, theta = np.random.default_rng(N).uniform([1e4, 0.01, 0.03, 0], [1e5, 0.2, 0.1, 1.5])
    group = ezbolt_group([(i * p, 0) for i in range(N)], P * np.sin(theta), P * np.cos(theta), P * np.cos(theta) * e)
    M = statics.inclined_moment(P, e, theta)
    F_2 = fasteners.moment_shear(M, fasteners.row_end_radius(N, p), fasteners.row_sum_of_squares(N, p))
    assert statics.vector_sum(fasteners.direct_shear(P, N), F_2, theta) == pytest.approx(group.bolt_demand)


def test_four_bolt_bracket_as_a_formula():
    """16 kN at 425 mm from the centre of a 150 by 120 mm rectangle loads the near bolts with 21.0 kN."""
    b, h, e, P = symbol("b", "mm"), symbol("h", "mm"), symbol("e", "mm"), symbol("P", "kN")
    points = [(0, 0), (b, 0), (b, h), (0, h)]
    M = fasteners.moment_about_centroid(points, 0, -P, (b / 2 + e, h))
    values = {"b": 0.15, "h": 0.12, "e": 0.425, "P": 16e3}
    assert evaluate(M, values) == pytest.approx(-6800)
    found = [evaluate(force, values) for force in fasteners.forces(points, 0, -P, M)]
    assert found == pytest.approx([14.8e3, 21.0e3, 21.0e3, 14.8e3], abs=50)


def test_one_fastener_is_no_group():
    with pytest.raises(OutOfRange, match="fasteners in a group"):
        fasteners.forces([(0, 0)], 1, 1, 1)


SIDES = {"left": ((0, 0), (0, 1)), "right": ((1, 0), (1, 1)), "bottom": ((0, 0), (1, 0)), "top": ((0, 1), (1, 1))}


def assert_same_stresses(pattern, h, group, rng):
    """ezweld cuts a weld into short pieces, and needs lengths of the order of 1 or more."""
    V_x, V_y, T, M = rng.uniform(-1, 1, 4) * [10, 10, 50, 50]
    table = group.solve(Vx=V_x, Vy=V_y, Mz=T, Mx=M)
    properties = [welds.on_throat(value, h) for value in (pattern.length, pattern.I_u, pattern.J_u)]
    assert properties == pytest.approx([group.A, group.Ix, group.Iz], rel=1e-3)
    expected = np.linalg.norm(table[["tauX_total", "tauY_total", "tauZ_total"]], axis=1)
    found = welds.shear_at(pattern, h, table["x_centroid"].to_numpy(), table["y_centroid"].to_numpy(), V_x, V_y, T, M)
    assert found == pytest.approx(expected, abs=1e-3 * expected.max())


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("pattern", "sides"),
    [
        (welds.vertical_lines, "left right"),
        (welds.horizontal_lines, "bottom top"),
        (welds.channel, "left bottom top"),
        (welds.box, "left right bottom top"),
    ],
)
def test_straight_welds(pattern, sides, seed):
    rng = np.random.default_rng(seed)
    b, d, h = rng.uniform([3, 3, 0.2], [10, 10, 0.8])
    group = ezweld.WeldGroup()
    for side in sides.split():
        group.add_line(*(np.array(SIDES[side]) * [b, d]), 0.707 * h)
    assert_same_stresses(pattern(b, d), h, group, rng)


@pytest.mark.parametrize("seed", range(4))
def test_ring_weld(seed):
    rng = np.random.default_rng(seed)
    r, h = rng.uniform([2, 0.2], [5, 0.8])
    group = ezweld.WeldGroup()
    group.add_circle(0, 0, 2 * r, 0.707 * h)
    assert_same_stresses(welds.ring(r), h, group, rng)
    closed_forms = [welds.ring_area(r, h), welds.ring_inertia(r, h), welds.ring_polar_inertia(r, h)]
    assert closed_forms == pytest.approx([group.A, group.Ix, group.Iz], rel=1e-3)


def test_single_line():
    assert welds.line(6) == (6, 0, 3, 18, 18)
