import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from examgen.reading.values.formula import FormulaError, read_formula
from examgen.reading.values.formula_cell import read_formula_cell

pytestmark = pytest.mark.filterwarnings("error")

P, a, L, T, E, I, G, J, d, theta = 2.0, 3.0, 5.0, 7.0, 11.0, 13.0, 17.0, 19.0, 23.0, 0.5
VALUES = {"P": P, "a": a, "L": L, "T_0": T, "E": E, "I": I, "G": G, "J": J, "d": d, "theta": theta}
BENDING = P * (a**3 + L**3) / (3 * E * I)

# A value, and ways to type it, split at `|`.
FORMS = [
    (BENDING, "P*(a^3+L^3)/(3*E*I)|P(a³+L³)/(3EI)|δ_A = Pa^3/3EI + PL**3/3EI|p[a^3+l^3]/{3eı}|P.(a^3+L^3)/(3.E.İ)"),
    (BENDING, r"$\delta_A=\frac{P\left(a^{3}+L^3\right)}{3EI}$|P×(a³+L³)÷(3·E·I)|P x (a³+L³)/(3xExI)|⅓P(a³+L³)/EI"),
    (BENDING, "'=P(a³+L³)(3EI)⁻¹|P(a³+L³)/3/E/I|P(A^3+L^3)/(3 E I)."),
    (P * a**2 * L / (G * J), "Pa²L/GJ|Pa^2L/GJ|PaaL/(GJ)"),
    (T * L / (G * J), r"T0L/GJ|T_0L/GJ|T₀L/GJ|ToL/GJ|T_{0}L/GJ|t_o l/gj|\dfrac{T_0 \cdot L}{GJ}|φ_B ≈ T0*L/(G*J)"),
    (32 / (math.pi * d**4), r"32/(pi d^4)|32/πd⁴|32/(Pi*d^4)|32/(\pi d^4)|32/(PI()*d^4)"),
    (P / 2, r"0,5P|.5 P|5e-1P|\frac12 P|P*2^-1|--P/2"),
    (math.sqrt(P * a), r"sqrt(Pa)|√(Pa)|\sqrt{Pa}|(Pa)^(1/2)|√P√a"),
    (P * math.sin(theta), r"P sin(theta)|Psinθ|P\sin\theta"),
    (-(a**2), "-a^2|−a²"),
    (P ** (a**2), "P^a^2"),
    (P * I, "PI"),
]


def read(text):
    return read_formula(text, list(VALUES))


@pytest.mark.parametrize(("value", "text"), [(value, text) for value, texts in FORMS for text in texts.split("|")])
def test_forms(value, text):
    assert read(text).evaluate(VALUES) == pytest.approx(value)
    for cell in (text, f"{text} (aşağı doğru)", f"=> {text} olur"):
        assert read_formula_cell(cell, list(VALUES)).formula.evaluate(VALUES) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "value", "other"),
    [
        ("1/2 P a", 1 / (2 * P * a), P * a / 2),
        ("PL^3/3*E*I", P * L**3 / 3 * E * I, P * L**3 / (3 * E * I)),
        ("T0/2L", T / (2 * L), T / 2 * L),
        ("1/3 PL^3/EI", 1 / (3 * P * L**3) / (E * I), P * L**3 / (3 * E * I)),
        ("Pa^3/3EI + PL^3/3*E*I", P * a**3 / (3 * E * I) + P * L**3 / 3 * E * I, BENDING),
        ("P/3EI (a^3+L^3)", P / (3 * E * I * (a**3 + L**3)), BENDING),
        ("P/(3EI)(a^3+L^3)", P / (3 * E * I * (a**3 + L**3)), BENDING),
    ],
)
def test_the_other_reading(text, value, other):
    formula = read(text)
    assert (formula.evaluate(VALUES), formula.other.evaluate(VALUES)) == pytest.approx((value, other))


def test_a_bracketed_formula_has_one_reading():
    formula = read("T0*L/(G*J)")
    assert (formula.other, formula.symbols) == (None, {"T_0", "L", "G", "J"})


@pytest.mark.parametrize(
    ("code", "text"),
    [
        *[("unknown_symbol", text) for text in ("F*L", "P_1", "T_1", "__import__('os')", "P.real")],
        *[("syntax", text) for text in ("", "P+", "(P", "(P]", "P)", "PL3", "2 3", "P;a", "PL^3/3EI = 5", "y=P=a")],
        *[("too_long", text) for text in ("P+" * 300 + "P", "(" * 30 + "P" + ")" * 30, "9^9^9^9", "P^1000", "√" * 99)],
    ],
)
def test_unreadable(code, text):
    with pytest.raises(FormulaError) as caught:
        read(text)
    assert caught.value.cause_code == code


def test_letter_case_is_kept_where_it_tells_symbols_apart():
    assert read_formula("D-d", ["d", "D"]).evaluate({"d": 1, "D": 3}) == 2


def test_a_word_that_is_a_product_of_symbols_is_no_remark():
    assert read_formula_cell("2 cw", ["c", "w"]).formula.evaluate({"c": 3, "w": 5}) == 30
    assert read_formula_cell("P mu", ["P", "mu"]).formula.evaluate({"P": 3, "mu": 5}) == 15


def test_undefined_is_nan():
    result = read("1/(1/P) + sqrt(P)").evaluate({"P": np.array([0.0, -1.0, 4.0])})
    np.testing.assert_array_equal(result, [np.nan, np.nan, 6.0])
    assert math.isnan(read("(1/0)^0").evaluate({}))


def _join(parts):
    (left, x), sign, (right, y) = parts
    return f"({left}){sign}({right})", {"+": x + y, "-": x - y, "*": x * y, "": x * y}[sign]


@settings(derandomize=True, deadline=None)
@given(
    st.recursive(
        st.sampled_from(list(VALUES.items())),
        lambda inner: st.tuples(inner, st.sampled_from(["+", "-", "*", ""]), inner).map(_join),
        max_leaves=10,
    )
)
def test_any_expression_agrees_with_python(case):
    assert read(case[0]).evaluate(VALUES) == pytest.approx(case[1])


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.text(max_size=20) | st.text("PaT_0129.,+-*/^() ²√", max_size=20))
def test_any_text_is_read_or_refused(text):
    with suppress(FormulaError):
        assert not math.isinf(read(text).evaluate(VALUES))


@pytest.mark.parametrize("label", ["EI δ", "EIδ_A", "E*I*y", "2δ", "-δ"])
def test_a_multiple_of_the_unknown_is_not_the_answer(label):
    with pytest.raises(FormulaError):
        read_formula_cell(f"{label} = PL^3/3", ["P", "L", "E", "I"])


@pytest.mark.parametrize("label", ["δ", "δ_L", "δ(L)", "δ2", "y1", "y_max", "δP", "∂U/∂P"])
def test_a_name_for_the_unknown_is_passed_over(label):
    assert read_formula_cell(f"{label} = PL^3/3EI", ["P", "L", "E", "I"]).text == "PL^3/3EI"
