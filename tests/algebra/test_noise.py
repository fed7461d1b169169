"""Each value is worked by hand, and must come out whichever way the inputs' last bits fall."""

import math

import numpy as np
import pytest

from examgen.algebra import functions as f
from examgen.algebra.evaluate import evaluate
from examgen.algebra.expr import PI, symbol, variable
from examgen.errors import ExamgenError
from examgen.markup.numbers import interval, numeral
from examgen.mechanics import fatigue
from examgen.mechanics.beams import Cantilever, Couple, Point, SimplySupported
from examgen.problems.graph import Given, round_figures
from examgen.problems.problem import check_given
from examgen.problems.tolerance import Tolerance, accepts

a, b, x = symbol("a"), symbol("b"), variable("x")
RIGHT_ANGLE = math.pi / 2


def around(value):
    """The float and its four neighbours to each side."""
    return value + np.arange(-4, 5) * np.spacing(value)


def difference(first, second):
    return first - second


# A formula, a, b and its value.
EXACT = {
    "difference": (a - b, 1e8, 1e8, 0),
    "sum": (a + b, 0.3, -0.3, 0),
    "difference of a difference": (a - b - 0.000002, 0.500002, 0.5, 0),
    "cos 90°": (f.cos(a), RIGHT_ANGLE, 1, 0),
    "sin 180°": (f.sin(a), math.pi, 1, 0),
    "tan 180°": (f.tan(a), math.pi, 1, 0),
    "cot 90°": (1 / f.tan(a), RIGHT_ANGLE, 1, 0),
    "sin 30° − 1/2": (f.sin(a) - b, math.pi / 6, 0.5, 0),
    "ln 1": (f.ln(a / b), 0.7, 0.7, 0),
    "sqrt 0": (f.sqrt(a**2 - b**2), 0.3, 0.3, 0),
    "acos 1": (f.acos(a / b), 0.3, 0.3, 0),
    "acos −1": (f.acos(-a / b) - PI, 0.3, 0.3, 0),
    "asin 1": (f.asin(a / b), 0.3, 0.3, RIGHT_ANGLE),
    "a whole power": ((-1) ** (a / b), 0.3, 0.1, -1),
    "ceil": (f.ceil(a / b), 0.3, 0.1, 3),
    "floor": (f.floor(a / b), 0.3, 0.1, 3),
    "ceil of zero": (f.ceil(a - b), 0.3, 0.3, 0),
    "floor of zero": (f.floor(f.cos(a)), RIGHT_ANGLE, 1, 0),
    "ceil of a small difference": (f.ceil((a - b) / 0.000001), 0.500002, 0.5, 2),
    "above zero": (a - b > 0, 0.3, 0.3, False),
    "at least zero": (a - b >= 0, 0.3, 0.3, True),
    "equal to zero": (f.equal(f.cos(a), 0), RIGHT_ANGLE, 1, True),
    "a tie": (f.where(a > b, 1, 2), 0.3, 0.3, 2),
    "no load is safe": (1 / abs(a - b) > 2, 0.3, 0.3, True),
    "maximum": (f.maximum(a - b, 0), 0.3, 0.3, 0),
    "minimum": (f.minimum(a - b, 0), 0.3, 0.3, 0),
    "macaulay": (f.macaulay(a, b, 1), 0.3, 0.3, 0),
    "macaulay's step": (f.macaulay(a, b, 0), 0.3, 0.3, 1),
    "a table's first row": (f.interpolate(a, {0.3: 5, 0.6: 7}, "a"), 0.3, 1, 5),
    "a table's last row": (f.interpolate(a, {0.3: 5, 0.6: 7}, "a"), 0.6, 1, 7),
    "a table's zero": (f.interpolate(a, {0.1: -1, 0.5: 1}, "a"), 0.3, 1, 0),
    "a range from zero": (f.within(a - b, 0, 1, "", "a"), 0.3, 0.3, 0),
    "a root at the low end": (f.root(x - a, x, b, 1), 0.3, 0.3, 0.3),
    "a root at the high end": (f.root(x - a, x, 0, b), 0.3, 0.3, 0.3),
    "a root of zero": (f.root(x + a - b, x, -1, 2), 0.3, 0.3, 0),
    "a root of zero at an end": (f.root(x + a - b, x, 0, 2), 0.3, 0.3, 0),
    "a whole root in a wide range": (f.ceil(f.root(x * b - a, x, 0, 1e9)), 0.5, 0.1, 5),
    "a Python function": (f.computed(difference, a, b), 1e8, 1e8, 0),
}


@pytest.mark.parametrize("case", EXACT)
def test_the_last_bits_decide_nothing(case):
    formula, first, second, expected = EXACT[case]
    firsts, seconds = (grid.ravel() for grid in np.meshgrid(around(first), around(second)))
    whole_class = evaluate(formula, {"a": firsts, "b": seconds})
    one_by_one = [evaluate(formula, {"a": float(firsts[row]), "b": float(seconds[row])}) for row in (0, 8, 40, 72)]
    np.testing.assert_allclose(np.array([*whole_class, *one_by_one], float), float(expected), rtol=1e-13, atol=0)


@pytest.mark.parametrize(
    ("formula", "first", "second", "expected"),
    [
        (a - b, 3e-15, 1e-15, 2e-15),
        (a - b, 1.000000001, 1, 1e-9),
        (f.sin(a), 1e-14, 1, 1e-14),
        (f.cos(a), RIGHT_ANGLE - 1e-8, 1, 1e-8),
        (f.ceil(a), 1e-20, 1, 1),
        (f.root(x - a, x, 0, 1e6), 1e-7, 1, 1e-7),
        (f.computed(difference, a, b), 3e-15, 1e-15, 2e-15),
    ],
)
def test_a_small_value_is_not_noise(formula, first, second, expected):
    assert evaluate(formula, {"a": first, "b": second}) == pytest.approx(expected, rel=1e-6, abs=0)


def test_a_value_truly_outside_a_table_has_no_result():
    assert np.isnan(evaluate(f.interpolate(a, {0.3: 5, 0.6: 7}, "a"), {"a": np.array([0.29999, 0.60001])})).all()


def test_the_mechanics_tables_keep_their_edges():
    for size in around(0.051).tolist():
        assert fatigue.size_factor(size) == pytest.approx(1.24 * 51**-0.107)


def test_a_beam_takes_positions_that_are_its_ends_but_for_noise():
    for end in around(0.3).tolist():
        beam = Cantilever(0.3, [Point(100, end)], EI=1)
        assert beam.shear(0.3) == pytest.approx(100)
        assert SimplySupported(0.3, [Point(100, 0.1)], steps=[(0.3, 2), (end, 3)], EI=1).moment(0.1) == pytest.approx(
            20 / 3
        )
        assert Cantilever(end, [Point(100, 0.1)], EI=1, wall="right").zero_slope_position() == pytest.approx(0.3)


def test_of_two_equal_deflections_the_left_one_is_the_largest():
    for middle in around(0.5).tolist():
        beam = SimplySupported(1, [Couple(100, middle)], EI=1)
        assert beam.largest_deflection_position() == pytest.approx(1 / math.sqrt(12))


def test_a_half_rounds_up_even_after_a_difference():
    for half in (100.12345 - 100, 100.12345 - 100 - 3e-14, *around(0.12345)):
        assert numeral(half) == "0.1235"
        assert round_figures(half, 4) == pytest.approx(0.1235)
    assert round_figures(around(1234.56785), 8) == pytest.approx([1234.5679] * 9, abs=1e-9)


def test_accepted_intervals():
    assert {interval(value, value / 100) for value in around(100.0)} == {("99.0", "101.0")}
    assert {interval(0.0, width) for width in around(0.1)} == {("-0.1000", "0.1000")}
    assert Tolerance.parse("3 figures").around(around(1000.0), "") == pytest.approx([10] * 9)
    assert accepts(around(0.5), 0.0, 0.5).all()
    assert not accepts(0.50001, 0.0, 0.5)


def test_a_given_may_be_at_its_limit_and_whole():
    given = Given("n", "", "n", 3, integer=True, limits=[3, 3])
    for value in around(3.0).tolist():
        check_given(given, value)
    with pytest.raises(ExamgenError, match="at most 3"):
        check_given(given, 3.0001)
