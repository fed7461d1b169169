import math
import os
import subprocess
import sys

import numpy as np
import pytest
import sympy

from examgen.algebra.evaluate import evaluate
from examgen.algebra.expr import symbol, variable
from examgen.algebra.functions import cos, integral, macaulay
from examgen.errors import ExamgenError, OutOfRange
from examgen.mechanics import statics
from examgen.mechanics.castigliano import axial, bending, displacement, torsion

P, R_A, R_B = (symbol(name, "N") for name in ("P", "R_A", "R_B"))
a, L, x_D, x_F = (symbol(name, "m") for name in ("a", "L", "x_D", "x_F"))
EI, GJ, EI_1, EI_2 = (symbol(name, "N·m²") for name in ("EI", "GJ", "EI_1", "EI_2"))
w, T_0, M_0, x = symbol("w", "N/m"), symbol("T_0", "N·m"), variable("M_0", "N·m"), variable("x", "m")


def bent_bar_sag(P, a, L, EI, GJ):
    arm, leg = bending(lambda x, P: P * x, EI, 0, a), bending(lambda x, P: P * x, EI, 0, L)
    return displacement(P, [arm, leg, torsion(lambda x, P: P * a, GJ, 0, L)])


def bent_bar_twist(P, a, L, GJ, T_0, closed_form=None):
    return displacement(M_0, [torsion(lambda x, M_0: P * a + T_0 * x / L + M_0, GJ, 0, L)], closed_form)


def stepped_shaft_slope(load_first, R_A, R_B, x_D, x_F, L, EI_1, EI_2):
    def left(x, M_0):
        return R_A * x + M_0 * (1 - x / L)

    def right(x, M_0):
        return R_B * (L - x) + M_0 * (1 - x / L)

    if load_first:
        segments = [bending(left, EI_1, 0, x_F), bending(right, EI_1, x_F, x_D), bending(right, EI_2, x_D, L)]
    else:
        segments = [bending(left, EI_1, 0, x_D), bending(left, EI_2, x_D, x_F), bending(right, EI_2, x_F, L)]
    return displacement(M_0, segments)


@pytest.mark.parametrize("seed", range(5))
def test_bent_bar_against_pynite(frame, seed):
    numbers = np.random.default_rng(seed).uniform([100, 0.1, 0.3, 5e3, 4e3], [900, 0.4, 0.9, 2e4, 2e4])
    values = dict(zip(["P", "a", "L", "EI", "GJ"], numbers, strict=True))
    model = frame([(0, 0, 0), (values["L"], 0, 0), (values["L"], 0, values["a"])])
    for start in (0, 1):
        model.bar(start, start + 1, EI=values["EI"], GJ=values["GJ"])
    model.hold(0)
    model.add_node_load("2", "FY", -values["P"])
    model.solve()
    sag = pytest.approx(-model.result(2, "DY"))
    assert bent_bar_sag(*numbers) == sag
    assert evaluate(bent_bar_sag(P, a, L, EI, GJ), values) == sag
    assert float(bent_bar_sag(*sympy.symbols(list(values))).subs(values)) == sag
    assert evaluate(bent_bar_twist(P, a, L, GJ, 0), values) == pytest.approx(model.result(1, "RX"))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("load_first", [True, False])
def test_stepped_shaft_against_pynite(frame, load_first, seed):
    F, near, far, span, thin, thick = np.random.default_rng(seed).uniform(
        [1e3, 0.1, 0.3, 0.5, 3e3, 8e3], [1e4, 0.25, 0.45, 0.8, 6e3, 2e4]
    )
    model = frame([(position, 0, 0) for position in (0, near, far, span)])
    for start, stiffness in enumerate([thin, thin if load_first else thick, thick]):
        model.bar(start, start + 1, EI=stiffness)
    model.hold(0, "DX DY DZ RX")
    model.hold(3, "DY DZ")
    model.add_node_load("1" if load_first else "2", "FY", -F)
    model.solve()
    values = {"R_A": model.result(0, "RxnFY"), "R_B": model.result(3, "RxnFY")}
    values |= {"x_D": far if load_first else near, "x_F": near if load_first else far}
    values |= {"L": span, "EI_1": thin, "EI_2": thick}
    slope = pytest.approx(-model.result(0, "RZ"))
    assert stepped_shaft_slope(load_first, *values.values()) == slope
    assert evaluate(stepped_shaft_slope(load_first, R_A, R_B, x_D, x_F, L, EI_1, EI_2), values) == slope


@pytest.mark.parametrize("seed", range(5))
def test_truss_against_pynite(frame, seed):
    H, alpha, beta, F_x, F_y, EA = np.random.default_rng(seed).uniform(
        [1, 0.4, 0.4, -5e4, 1e4, 1e8], [3, 1.3, 1.3, 5e4, 9e4, 5e8]
    )
    model = frame([(-H / math.tan(alpha), 0, 0), (H / math.tan(beta), 0, 0), (0, H, 0)])
    for foot in (0, 1):
        model.def_releases(model.bar(foot, 2, EA=EA), Rzi=True, Rzj=True)
        model.hold(foot)
    model.hold(2, "DZ RX RY RZ")
    model.add_node_load("2", "FX", F_x)
    model.add_node_load("2", "FY", -F_y)
    model.solve()
    compression = [bar.axial(0) for bar in model.members.values()]
    assert statics.strut_forces(F_x, F_y, alpha, beta) == pytest.approx(compression)
    bars = [
        axial(lambda x, F_y: statics.strut_forces(F_x, F_y, alpha, beta)[0], EA, 0, statics.strut_length(H, alpha)),
        axial(lambda x, F_y: statics.strut_forces(F_x, F_y, alpha, beta)[1], EA, 0, statics.strut_length(H, beta)),
    ]
    assert displacement(F_y, bars) == pytest.approx(-model.result(2, "DY"))


def test_bent_bar_worked_example():
    I = math.pi * 0.03**4 / 64
    sag = bent_bar_sag(400, 0.25, 0.6, 207e9 * I, 79.3e9 * 2 * I)
    assert type(sag) is float
    assert sag == pytest.approx(6.13098e-3, rel=1e-5)
    twists = bent_bar_twist(np.array([400, 0]), 0.25, 0.6, 79.3e9 * 2 * I, 150)
    assert np.degrees(twists) == pytest.approx([0.954012, 0.954012 * 75 / 175], rel=1e-5)


def test_key_shows_the_integral_with_the_dummy_at_zero():
    slope = displacement(M_0, [bending(lambda x, M_0: R_A * x + M_0 * (1 - x / L), EI, 0, a)])
    assert slope.op == "derived"
    assert slope.args[0].to_json() == integral(R_A * x * (1 - x / L) / EI, x, 0, a).to_json()
    assert slope.dimension == symbol("theta", "rad").dimension


def test_closed_forms_are_those_of_a_textbook():
    def closed(tree):
        return tree.args[-1].to_json()

    E, I = symbol("E", "Pa"), symbol("I", "m⁴")
    bar = P * (a**3 + L**3) / (3 * E * I) + P * a**2 * L / GJ
    assert closed(bent_bar_sag(P, a, L, E * I, GJ)) == bar.to_json()
    tip = displacement(P, [bending(lambda x, P: P * x + w * x**2 / 2, EI, 0, L)])
    assert closed(tip) == (P * L**3 / (3 * EI) + w * L**4 / (8 * EI)).to_json()
    shaft = (
        R_A * x_F**2 * (3 * L - 2 * x_F) / (6 * EI_1 * L)
        + R_B * ((L - x_F) ** 3 - (L - x_D) ** 3) / (3 * EI_1 * L)
        + R_B * (L - x_D) ** 3 / (3 * EI_2 * L)
    )
    assert closed(stepped_shaft_slope(True, R_A, R_B, x_D, x_F, L, EI_1, EI_2)) == shaft.to_json()


def test_functions_of_other_givens_are_constants():
    theta = symbol("theta", "deg")
    tip = displacement(P, [bending(lambda x, P: P * cos(theta) * x, EI, 0, L)])
    assert evaluate(tip, {"P": 12, "theta": math.pi / 3, "L": 2, "EI": 4}) == pytest.approx(2)


def test_own_closed_form_is_used_only_if_right():
    right = L * (T_0 / 2 + P * a) / GJ
    assert bent_bar_twist(P, a, L, GJ, T_0, right).args[-1] is right
    with pytest.raises(ExamgenError, match="does not equal the integrals"):
        bent_bar_twist(P, a, L, GJ, T_0, L * (T_0 + P * a) / GJ)


@pytest.mark.parametrize(
    ("load", "segment"),
    [
        (P, bending(lambda x, P: P * macaulay(x, a, 1), EI, 0, L)),
        (P, bending(lambda x, P: P * L**2 / x, EI, a, L)),
        (100, bending(lambda x, P: P * macaulay(x, 0.3, 1), 1e4, 0, 1)),
    ],
)
def test_segment_that_is_no_polynomial_is_refused(load, segment):
    with pytest.raises(OutOfRange, match="not a polynomial"):
        displacement(load, [segment])


def test_misplaced_load_is_explained():
    with pytest.raises(ExamgenError, match="no loaded segment depends on M_0"):
        displacement(M_0, [bending(lambda x, M_0: P * x, EI, 0, L)])
    with pytest.raises(ExamgenError, match="must be a given, a step or a dummy"):
        displacement(2 * P, [bending(lambda x, P: P * x, EI, 0, L)])


SCRIPT = """
import sys
from examgen.algebra.expr import symbol, variable
from examgen.mechanics.castigliano import bending, displacement

assert "sympy" not in sys.modules
P, w, EI, a, b, L = map(symbol, "P w EI a b L".split(), "N N/m N·m² m m m".split())
moment = lambda x, Q: P * (L - x) + w * (L - x) ** 2 / 2 + Q * (b - x)
print(displacement(variable("Q", "N"), [bending(moment, EI, 0, a), bending(moment, 2 * EI, a, b)]).to_json())
"""


def test_sympy_loads_late_and_the_tree_is_the_same_in_every_process():
    trees = {
        subprocess.check_output([sys.executable, "-c", SCRIPT], env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "012"
    }
    assert len(trees) == 1
