"""The bank against independently computed cases."""

import json
from pathlib import Path

import pytest

import examgen

CASES = json.loads(Path(__file__).with_name("reference-cases.json").read_text("utf-8"))
SOURCES = {case["problem"]: case for case in reversed(CASES)}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["problem"])
def test_reference_case(case):
    answers = examgen.solve(case["problem"], case["givens"]).answers
    assert {name: answers[name].value for name in case["answers"]} == pytest.approx(case["answers"], rel=1e-4)


def test_the_bank_is_these_ten():
    assert set(examgen.list_problems()) == set(SOURCES)
    assert len(SOURCES) == 10


@pytest.mark.parametrize("name", SOURCES)
def test_givens_default_to_the_first_case(name):
    givens = examgen.solve(name).givens
    expected = SOURCES[name]["givens"] | ({"area": "tensile"} if name == "bolted-vessel" else {})
    assert {given: givens[given].value for given in expected} == expected


def test_givens_in_other_units():
    givens = {"P": "0.4 kN", "a": "25 cm", "L": "0,6 m", "d": f"{30 / 25.4} in", "E": "207000 N/mm2", "T_0": "0.15 kNm"}
    assert examgen.solve("castigliano-bar", givens).answers["phi_B"].value == pytest.approx(0.954012, rel=1e-4)


def test_choices():
    assert examgen.solve("stepped-shaft").answers["critical"].value == "D"  # 223.8 MPa against 183.3
    assert examgen.solve("rivet-bracket", {"side": "left"}).answers["critical"].value == "A"
    assert examgen.solve("rivet-bracket", {"e": 0}).answers["critical"].value == "C"


def test_the_eleventh_edition_and_a_large_shaft():
    answers = examgen.solve("shaft-soderberg", {"edition": "11th", "d": 80}).answers
    assert answers["k_a"].value == pytest.approx(38.6 * 1000**-0.65)
    assert answers["k_b"].value == pytest.approx(1.51 * 80**-0.157)


@pytest.mark.parametrize(
    ("problem", "givens", "named"),
    [
        ("shaft-soderberg", {"d": -5}, "d = -5 mm"),
        ("shaft-soderberg", {"d": 300}, "diameter in the size factor"),
        ("shaft-soderberg", {"S_y": 1200}, "S_y"),
        ("shaft-soderberg", {"d": "5 kN"}, "wrong dimension"),
        ("shaft-soderberg", {"P": "1,500"}, "1.5 or 1500"),
        ("rivet-bracket", {"N": 2.5}, "whole number"),
        ("bolted-vessel", {"grade": "9.8"}, "9.8"),
        ("bolted-vessel", {"bolt": "M21"}, "M21"),
        ("traffic-light-weld", {"v_min": 60}, "v_min"),
        ("traffic-light-weld", {"vmax": 60}, "did you mean 'v_max'"),
    ],
)
def test_an_impossible_given_is_refused_by_name(problem, givens, named):
    with pytest.raises(examgen.ExamgenError, match=named):
        examgen.solve(problem, givens)
