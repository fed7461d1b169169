import pytest

from examgen.reading.heading_units import stated_unit
from examgen.reading.values.unit_spelling import convert


@pytest.mark.parametrize(
    ("heading", "asked", "factor"),
    [
        ("Q1.M: moment, in kN·m", "N·m", 1000),
        ("Q1.M: moment in kN m.", "N·m", 1000),
        ("Q1.M: moment (in kNm)", "N·m", 1000),
        ("Q1.M: Momenti kN·m cinsinden yazınız", "N·m", 1000),
        ("Q1.M: eğilme momenti, kN.m olarak", "N·m", 1000),
        ("Q1.M: moment (birim: N·mm)", "N·m", 0.001),
        ("Q1.M: moment, kN·m", "N·m", 1000),
        ("Q1.F / kN", "N", 1000),
        ("Q1.F/kN", "N", 1000),
        ("Q1.F: the largest force / kN", "N", 1000),
        ("Q1.F (kN) for a load of 500 N", "N", 1000),
        ("3. Q1.F: What is the force (kN) in the bolt for d = 20 mm and P = 300 N? *", "N", 1000),
        ("Q1.F: Give the force in the rod in kilonewtons, to three figures", "N", 1000),
        ("Q1.F: force in N", "kN", 0.001),
        ("Q1.F: force in bolt 2 (N)", "kN", 0.001),
        ("Q1.F: force in bolt 2 in N", "kN", 0.001),
        ("Q1.y: deflection in µm for d = 20 mm", "mm", 0.001),
        ("Q1.y: deflection for d = 20 mm (m)", "mm", 1000),
        ("Q1.y [in]", "mm", 25.4),
        ("Q1.tau: stress in N/mm² at B", "kPa", 1000),
        ("Q1.e: efficiency, in %", "", 0.01),
        ("Q1.phi: twist in degrees", "rad", 0.0174533),
    ],
)
def test_a_stated_unit_is_found(heading, asked, factor):
    unit, doubt = stated_unit(heading, asked)
    assert not doubt
    assert convert(unit, asked)[1] == pytest.approx(factor, rel=1e-5)


@pytest.mark.parametrize(
    ("heading", "asked"),
    [
        ("Q1.y: deflection for d = 20 mm", "µm"),
        ("Q1.y: deflection (d = 20mm)", "µm"),
        ("Q1.y: deflection for d = 20 [mm]", "µm"),
        ("Q1.y: L = 1,5 m için sehim", "mm"),
        ("Q1.y: deflection in the middle of a 2-m beam", "mm"),
        ("Q1.F: force in a bar, for a torque in N·m", "kN"),
        ("Q1.F: A perçinindeki kuvvet", "kN"),
        ("Q1.y: B'in sehmi", "mm"),
        ("Q1.n (a) safety factor at (B)", ""),
        ("Q1.N", "kN"),
        ("Q1 m: the module", "mm"),
    ],
)
def test_other_units_and_words_are_not_the_answers_unit(heading, asked):
    assert stated_unit(heading, asked) == ("", "")


@pytest.mark.parametrize(
    ("heading", "asked"),
    [
        ("Q1.y: deflection for L in m", "mm"),
        ("Q1.F: force in kN or in MN", "N"),
        ("Q1.F: write kN values only", "N"),
        ("Q1.I: second moment (10^6 mm^4)", "mm⁴"),
        ("Q1.F [×10³ N]", "N"),
        ("Q1.F [mm]", "N"),
    ],
)
def test_a_doubtful_unit_is_warned_of_and_not_applied(heading, asked):
    unit, doubt = stated_unit(heading, asked)
    assert unit == ""
    assert f"read in {asked}" in doubt
