from statistics import NormalDist

import numpy as np
import pytest

from examgen.algebra.evaluate import evaluate
from examgen.algebra.expr import Option, symbol
from examgen.errors import OutOfRange
from examgen.mechanics import bolts, columns, fatigue


def option(name, *words):
    return Option("sym", (), name, options=words)


@pytest.mark.parametrize("bolt", bolts.THREADS)
def test_tensile_area_follows_from_the_thread_form(bolt):
    d = float(bolt[1:]) / 1000
    assert bolts.diameter(bolt) == pytest.approx(d)
    assert bolts.tensile_area(bolt) == pytest.approx(np.pi / 4 * (d - 0.938194 * bolts.pitch(bolt)) ** 2, rel=4e-3)


@pytest.mark.parametrize("grade", bolts.PROOF_STRESS)
def test_proof_stress_is_a_little_below_the_yield_that_the_grade_names(grade):
    hundreds, tenths = map(int, grade.split("."))
    assert 0.89 < bolts.proof_stress(grade, 0.012) / (hundreds * tenths * 1e7) < 0.98


@pytest.mark.parametrize("word", fatigue.RELIABILITY)
def test_reliability_follows_from_a_scatter_of_8_percent(word):
    z = NormalDist().inv_cdf(float(word[:-1]) / 100)
    assert fatigue.reliability_factor(word) == pytest.approx(1 - 0.08 * z, abs=6e-4)


@pytest.mark.parametrize("celsius", [t for t in fatigue.TEMPERATURE if t < 540])
def test_temperature_table_follows_the_fit_in_fahrenheit(celsius):
    fit = np.polyval([-0.595e-12, 0.104e-8, -0.115e-5, 0.432e-3, 0.975], celsius * 1.8 + 32)
    assert fatigue.temperature_factor(celsius) == pytest.approx(fit, abs=0.006)


def test_surface_factor_by_words_and_by_options():
    finishes, editions = ("ground", "machined", "hot-rolled", "forged"), ("11th", "9th")
    expected = np.array([[0.8687, 0.6790, 0.4331, 0.2921], [0.8783, 0.7231, 0.4047, 0.2816]])
    assert fatigue.surface_factor(1e9, "hot-rolled") == pytest.approx(0.40474, abs=1e-5)
    assert fatigue.surface_factor(1e9, finishes, [[word] for word in editions]) == pytest.approx(expected, abs=1e-4)
    tree = fatigue.surface_factor(symbol("S_ut", "MPa"), option("finish", *finishes), option("edition", *editions))
    values = {"S_ut": 1e9, "finish": np.arange(4), "edition": np.array([[0], [1]])}
    assert evaluate(tree, values) == pytest.approx(expected, abs=1e-4)


def test_proof_stress_depends_on_the_diameter():
    grades, sizes = ("5.8", "8.8", "9.8"), ("M16", "M18")
    tree = bolts.proof_stress(option("grade", *grades), bolts.diameter(option("bolt", *sizes)))
    found = evaluate(tree, {"grade": np.arange(3), "bolt": np.array([[0], [1]])})
    np.testing.assert_allclose(found / 1e6, [[380, 580, 650], [380, 600, np.nan]])
    assert bolts.proof_stress(["8.8", "8.8", "9.8"], bolts.diameter(["M16", "M18", "M16"])) == pytest.approx(
        [580e6, 600e6, 650e6]
    )
    with pytest.raises(OutOfRange, match="above M16 has no row '9.8'"):
        evaluate(tree, {"grade": 2, "bolt": 1}, strict=True)


def test_fixed_grade_with_a_drawn_diameter():
    d, values = symbol("d", "mm"), {"d": np.array([0.016, 0.018])}
    np.testing.assert_allclose(evaluate(bolts.proof_stress("8.8", d), values), [580e6, 600e6])
    np.testing.assert_allclose(evaluate(bolts.proof_stress("9.8", d), values), [650e6, np.nan])
    assert bolts.proof_stress("9.8", d).dimension == symbol("S_p", "MPa").dimension


@pytest.mark.parametrize(
    ("ends", "K"), [("fixed-free", 2), ("pinned-pinned", 1), ("fixed-pinned", 0.707), ("fixed-fixed", 0.5)]
)
def test_end_constant_follows_from_the_effective_length(ends, K):
    assert columns.end_constant(ends) == pytest.approx(1 / K**2, rel=1e-3)


@pytest.mark.parametrize(
    ("function", "arguments", "cause"),
    [
        (bolts.diameter, ["M8"], "coarse threads has no row 'M8'"),
        (bolts.proof_stress, ["7.7", 0.012], "bolt grades has no row '7.7'"),
        (bolts.proof_stress, ["9.8", 0.018], "grade 9.8 bolt is 18 mm"),
        (fatigue.surface_factor, [1e9, "machine"], "did you mean 'machined'"),
        (fatigue.surface_factor, [1e9, "ground", "10th"], "no edition '10th'"),
        (fatigue.reliability_factor, ["97%"], "no row '97%'"),
        (fatigue.load_factor, ["shear"], "load factors has no row"),
    ],
)
def test_missing_row_is_named(function, arguments, cause):
    with pytest.raises(OutOfRange, match=cause):
        function(*arguments)
