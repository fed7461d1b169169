import math

import pint
import pytest

from examgen import units
from examgen.errors import ExamgenError

PINT = pint.UnitRegistry()
PINT_NAMES = {"%": "percent", "rev": "turn", "Mrev": "megaturn", "PS": "metric_horsepower"}
PINT_NAMES |= {"°C": "delta_degC", "Δ°C": "delta_degC"}


def in_pint(text):
    """(SI factor, powers of kg, m, s, K, power of the radian)"""
    base = PINT.Quantity(1, PINT_NAMES.get(text, text)).to_base_units()
    powers = dict(base.unit_items())
    dimension = tuple(powers.get(name, 0) for name in ("kilogram", "meter", "second", "kelvin"))
    return base.magnitude, dimension, powers.get("radian", 0)


@pytest.mark.parametrize("text", [*units.TABLE, "N·m", "kN*m", "mm⁴", "mm^4", "kg/m³", "km/h", "MN·m²", "kN/mm", "s⁻¹"])
def test_unit_agrees_with_pint(text):
    factor, dimension, angle = in_pint(text)
    unit = units.unit(text)
    assert math.isclose(unit.factor, factor, rel_tol=1e-12)
    assert (unit.dimension, unit.angle) == (dimension, angle)


@pytest.mark.parametrize("text", ["Nm", "mpa", "N··m", "2 mm", "mm^x"])
def test_unknown_unit_is_named(text):
    with pytest.raises(ExamgenError, match="unknown unit"):
        units.unit(text)


def test_an_angle_does_not_fit_a_pure_number():
    assert units.unit("deg").fits(units.unit("rad"))
    assert not units.unit("deg").fits(units.unit(""))
    assert units.unit("N/mm²").fits(units.unit("MPa"))


@pytest.mark.parametrize(("text", "words"), [("kN·m", "a moment"), ("%", "a pure number"), ("kg/m³", "kg·m^-3")])
def test_dimension_in_words(text, words):
    assert units.describe(units.unit(text).dimension) == words
