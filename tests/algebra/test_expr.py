import json
import math

import numpy as np
import pytest

from examgen import units
from examgen.algebra.evaluate import evaluate
from examgen.algebra.expr import Expr, quantity, symbol, variable, wrap
from examgen.algebra.functions import maximum, number_in, root, sin, sqrt, where, within
from examgen.errors import ExamgenError

P, L, d, n = symbol("P", "kN"), symbol("L", "m"), symbol("d", "mm"), symbol("n")


def test_tree_keeps_the_written_order():
    assert (L * P / 2).to_json() == ["div", None, ["mul", None, ["sym", "L"], ["sym", "P"]], ["num", 2]]
    assert (L * P + P * d + P * L).names() == ["L", "P", "d"]


@pytest.mark.parametrize(
    ("formula", "unit"),
    [(P * L, "N·m"), (P / d**2, "MPa"), (sqrt(L * d), "m"), (d**-1 * L, ""), (abs(-P), "N"), (number_in(d, "mm"), "")],
)
def test_dimension_follows_the_arithmetic(formula, unit):
    assert formula.dimension == units.unit(unit).dimension


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: P + L, "cannot add a force and a length"),
        (lambda: L - 1, "cannot subtract a length and a pure number"),
        (lambda: P < 5, "cannot compare a force and a pure number"),
        (lambda: maximum(P, L), "cannot compare"),
        (lambda: where(n > 1, P, L), "cannot choose between"),
        (lambda: sin(L), "the argument of sin must be a pure number"),
        (lambda: 2**L, "an exponent must be a pure number"),
        (lambda: L**n, "the base of a variable power"),
        (lambda: number_in(P, "mm"), "a force cannot be given in 'mm'"),
        (lambda: max(L, d), "cannot branch"),
        (lambda: math.sqrt(L), "no value yet"),
        (lambda: L * "2", "cannot stand in a formula"),
    ],
)
def test_mistake_is_named(build, message):
    with pytest.raises(ExamgenError, match=message):
        build()


def test_zeros_and_ones_leave_no_trace():
    assert (1 * P**1 / 1 + 0 * L - (0 * d) ** 2).to_json() == ["sym", "P"]


@pytest.mark.parametrize(
    ("number", "tree"),
    [
        (math.pi, ["pi", None]),
        (2 * math.pi, ["mul", None, ["num", 2], ["pi", None]]),
        (math.pi / 64, ["div", None, ["pi", None], ["num", 64]]),
        (math.pi**2, ["pow", None, ["pi", None], ["num", 2]]),
        (3.14159, ["num", 3.14159]),
    ],
)
def test_pi_is_recovered(number, tree):
    assert wrap(number).to_json() == tree


def test_quantity_keeps_how_it_was_written():
    assert quantity(700, "MPa") == 7e8
    assert wrap(quantity(700, "MPa")).to_json() == ["qty", [700, "MPa"]]


def test_numpy_scalar_on_the_left_builds_a_tree():
    assert (np.float64(2) * P).to_json() == ["mul", None, ["num", 2], ["sym", "P"]]


def test_substitute():
    assert evaluate((P * L).substitute({"L": 2 * d}), {"P": 3, "d": 5}) == 30


def test_json_round_trip_keeps_the_value():
    x = variable("x", "m")
    side = root(x**2 - L * within(d, 1, None, "mm", "d"), x, 0, L)
    formula = where(quantity(1, "kN") < P, math.pi * side, -L)
    stored = Expr.from_json(json.loads(json.dumps(formula.to_json())))
    values = {"P": np.array([2e3, 5e2]), "L": 9.0, "d": 4.0}
    assert evaluate(stored, values) == pytest.approx([6 * math.pi, -9])
