import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from examgen.algebra.expr import symbol
from examgen.authoring import MPa, pi, sin, sqrt
from examgen.markup import numbers
from examgen.markup.formula import Printer
from examgen.markup.plain import plain_text, typed_formula
from examgen.reading.values.formula import read_formula

a, b, c = map(symbol, "abc")
FORMULAS = [
    (a - (b - c), "a − (b − c)", -1 + 5),
    (a / (b * c), "a/(b c)", 2 / 15),
    ((a + b) * c, "(a + b) c", 25),
    ((a / b) ** 2, "(a/b)²", 4 / 9),
    (-(a + b) * c, "−(a + b) c", -25),
    ((-a) ** 2, "(−a)²", 4),
    ((a**b) ** c, "(a^b)^c", 8**5),
    (a * 2, "a ⋅ 2", 4),
    (sqrt(a + 7) / 0.5, "(√(a + 7))/0,5", 6),
    (sin(pi / a) * b, "sin (π/a) b", 3),
]


@pytest.mark.parametrize(("expr", "printed", "value"), FORMULAS)
def test_brackets_keep_the_meaning(expr, printed, value):
    assert plain_text(f"${Printer({})(expr)}$", "tr") == printed
    assert read_formula(typed_formula(expr), "abc").evaluate({"a": 2, "b": 3, "c": 5}) == pytest.approx(value)


def test_a_constant_keeps_its_unit():
    assert Printer({})(150 * MPa) == r"150\unit{MPa}"


@pytest.mark.parametrize(
    ("value", "text"),
    [(75.6131, "75.61"), (500.0, "500"), (1.72, "1.72"), (3.18004, "3.180"), (12345.6, "12346"), (873499, "8.735e5"),
     (0.00346667, "0.003467"), (2.5e-5, "2.5e-5"), (-30.2852, "-30.29"), (9.99996, "10.00"), (2.5875, "2.588")],
)  # fmt: skip
def test_four_figures(value, text):
    assert numbers.numeral(value) == text


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.floats(1e-6, 1e9), st.floats(1e-4, 0.2), st.sampled_from([1, -1]))
def test_both_printed_ends_of_an_interval_are_accepted(size, share, sign):
    for end in numbers.interval(sign * size, share * size):
        assert 0.85 * share * size <= abs(float(end) - sign * size) <= (share + 1e-9) * size
