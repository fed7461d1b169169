import math

import numpy as np
import pytest
import sympy

from examgen.algebra import functions as f
from examgen.algebra.evaluate import evaluate
from examgen.algebra.expr import Option, symbol, variable
from examgen.errors import OutOfRange

n, d = symbol("n"), symbol("d", "mm")
SIZE = Option("sym", (), "size", options=("small", "large", "huge"))
SIZES = {"small": 10, "large": 20}


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        *(
            (getattr(f, name), getattr(math, name)(0.3))
            for name in ["sin", "cos", "tan", "asin", "acos", "atan", "exp", "sqrt"]
        ),
        (f.ln, math.log(0.3)),
        (f.ceil, 1),
        (f.floor, 0),
        (lambda x: f.minimum(2, x, 1), 0.3),
        (lambda x: f.maximum(x, 2, 1), 2),
        (lambda x: f.where(x > 1, x, 2 * x), 0.6),
        (lambda x: f.macaulay(x, 0.1, 2), 0.04),
        (lambda x: f.macaulay(x, 0.5, 2), 0),
        (lambda x: f.macaulay(x, 0.3, 0), 1),
        (lambda x: f.interpolate(x, {1: 20, 0: 10}, "x"), 13),
    ],
)
def test_function_takes_every_kind_of_value(function, expected):
    x = sympy.Symbol("x")
    assert function(0.3) == pytest.approx(expected)
    assert function(np.full(2, 0.3)) == pytest.approx([expected] * 2)
    assert evaluate(function(n), {"n": 0.3}) == pytest.approx(expected)
    assert float(function(x).subs(x, 0.3)) == pytest.approx(expected)


def test_float_noise_decides_nothing():
    noisy = {"n": 0.1 + 0.2}
    assert evaluate(n <= 0.3, noisy)
    assert not evaluate(n > 0.3, noisy)
    assert evaluate(f.ceil(n * 10), noisy) == 3
    assert evaluate(f.ceil(n * 10), {"n": 0.300001}) == 4


def test_conditions_join():
    values = {"n": np.array([0.0, 2.0, 4.0])}
    assert evaluate((n > 1) & (n < 3), values).tolist() == [False, True, False]
    assert evaluate(~((n < 1) | (n > 3)), values).tolist() == [False, True, False]


def test_out_of_range_is_nan_or_named():
    formula = f.within(d, 2, 5, "mm", "the bore")
    np.testing.assert_equal(evaluate(formula, {"d": np.array([1e-3, 2e-3, 5e-3, 6e-3])}), [np.nan, 2e-3, 5e-3, np.nan])
    with pytest.raises(OutOfRange, match=r"(?s)the bore is 6 mm.*2 to 5 mm"):
        evaluate(formula, {"d": 6e-3}, strict=True)


def test_strict_ignores_the_branch_not_taken():
    formula = f.where(n < 1, f.within(n, 0, 1, "", "n"), 7)
    assert evaluate(formula, {"n": 3.0}, strict=True) == 7


def test_lookup_by_option():
    formula = f.lookup(SIZE, SIZES, "mm", "sizes")
    np.testing.assert_allclose(evaluate(formula, {"size": np.array([1, 0, 2])}), [0.02, 0.01, np.nan])
    with pytest.raises(OutOfRange, match="sizes has no row 'huge'"):
        evaluate(formula, {"size": 2}, strict=True)


def test_lookup_by_word_keeps_its_unit_in_a_formula():
    assert evaluate(d + f.lookup("large", SIZES, "mm", "sizes"), {"d": 0.001}) == pytest.approx(0.021)
    with pytest.raises(OutOfRange, match="did you mean 'large'"):
        f.lookup("larg", SIZES, "mm", "sizes")


def test_root_for_a_whole_class():
    x = variable("x")
    found = evaluate(f.root(x**3 - n, x, 0, 3), {"n": np.array([2.0, 8.0, 27.0, 28.0])})
    np.testing.assert_allclose(found, [2 ** (1 / 3), 2, 3, np.nan], rtol=1e-13)


def test_derived_takes_the_value_of_its_last_form():
    x = variable("x", "m")
    assert evaluate(f.derived(f.integral(x, x, 0, d), d**2 / 2), {"d": 4.0}) == 8


def test_computed_step():
    def longer(a, b):
        return a if a > b else b

    assert evaluate(f.computed(longer, d, 2 * d, unit="m"), {"d": np.array([1.0, -1.0])}).tolist() == [2, -1]
