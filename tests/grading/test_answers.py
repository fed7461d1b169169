"""The status of single answers, on a problem worked by hand: see `tests.helpers.MODEL`."""

import pytest

from tests.helpers import FIXED, MODEL, RIGHT, TEXTS, Exam, write_problem

C, F, S, W, B, R = "correct", "follow_through", "slip", "wrong", "blank", "review"
CASES = {
    "all right": (["400", "100", "120", "2.5", "3"], [C, C, C, C, C]),
    "on the boundary": (["404", "99", "121,2", "2,475", "3"], [C, C, C, C, C]),
    "just outside": (["404.01", "", "", "", ""], [W, B, B, B, B]),
    "other units": (["0,4 kNm", "1e8 Pa", "120 N/mm2", "5/2", "3 adet"], [C, C, C, C, C]),
    "a magnitude with a sign": (["-400", "100", "120", "2.5", "3"], [C, C, C, C, C]),
    "a wrong sign": (["400", "100", "120", "-2.5", "-2"], [C, C, C, S, W]),
    "a wrong dimension": (["400 kN", "100", "120", "2.5", "3"], [W, C, C, C, C]),
    "one error carried": (["520", "130", "150", "2", "2"], [W, F, F, F, F]),
    "a mixed chain": (["520", "100", "120", "2.5", "3"], [W, C, C, C, C]),
    "a blank is recomputed": (["520", "", "150", "boş", "2"], [W, B, F, B, F]),
    "an unreadable cell": (["520", "130 veya 140", "150", "2", "2"], [W, R, F, F, F]),
    "two errors": (["520", "130", "170", "1.76", "2"], [W, F, W, F, F]),
    "zero is not carried": (["0", "0", "20", "15", "15"], [W, W, W, W, W]),
    "an impossible sign is not carried": (["400", "-5", "15", "", ""], [C, W, W, B, B]),
    "a value that drops out is not carried": (["400", "0.007", "20", "", ""], [C, W, W, B, B]),
    "a value that swamps is not carried": (["400", "7e4", "7e4", "2.5", "3"], [C, W, W, C, C]),
    "a unit slip is carried": (["400000", "100000", "100020", "0.003", "1"], [S, F, F, F, F]),
    "one number everywhere": (["7", "7", "7", "7", "7"], [W, W, W, W, W]),
    "a slip in a step that is not asked": (["400", "200", "220", "1.364", "2"], [C, S, F, F, F]),
    "the same slip behind a blank": (["400", "", "220", "1.364", "2"], [C, B, S, F, F]),
    "a slip on top of an error": (["520", "260", "280", "", ""], [W, S, F, B, B]),
    "no slip behind a right answer": (["400", "100", "120", "1.364", "2"], [C, C, C, W, F]),
    "a count is exact": (["400", "100", "120", "2.5", "3.01"], [C, C, C, C, W]),
    "the other reading is no better": (["400", "100", "120", "2.500", "3"], [C, C, C, C, C]),
    "the other reading is better": (["400.000 Nmm", "100", "120", "2.5", "3"], [R, C, C, C, C]),
    "the student's own mark decides": (["400.000 Nmm", "100", "120", "2,5", "3"], [C, C, C, C, C]),
}


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    exam = Exam(tmp_path_factory.mktemp("answers"), students=[{"student_id": name, "name": "x"} for name in CASES])
    exam.grade({name: dict(zip(RIGHT, cells, strict=True)) for name, (cells, _) in CASES.items()})
    return exam.details()


@pytest.mark.parametrize("case", CASES)
def test_status(marked, case):
    assert [row["status"] for row in marked[case].values()] == CASES[case][1]


def test_points_and_notes(marked):
    slipped, carried = marked["a slip in a step that is not asked"], marked["a blank is recomputed"]
    assert (slipped["Q1.sigma"]["points"], slipped["Q1.sigma"]["note"]) == (
        "0.5",
        "Your value matches a known slip. The modulus was halved.",
    )
    assert (carried["Q1.sigma_t"]["points"], carried["Q1.sigma_t"]["note"]) == (
        "2",
        "Right, given the earlier result for M.",
    )
    assert marked["a unit slip is carried"]["Q1.M"]["points"] == "1"
    assert "unit" in marked["a wrong dimension"]["Q1.M"]["note"]


def test_notes_are_in_the_students_language(exam):
    exam.enrol([{"student_id": "a", "name": "A", "language": "tr"}])
    exam.grade({"a": RIGHT | {"Q1.sigma": "200"}})
    assert (
        exam.details()["a"]["Q1.sigma"]["note"]
        == "Sonucunuz bilinen bir hatayla uyuşuyor. Mukavemet momenti yarıya bölünmüş."
    )


def test_the_exam_can_pay_less_for_follow_through(exam):
    exam.write(FIXED, "grading = { follow_through = 0.5 }")
    assert exam.grade({"s1": dict(zip(RIGHT, CASES["one error carried"][0], strict=True))}).totals["s1"] == 4


def test_rounding_a_right_answer_costs_nothing_even_so(exam):
    write_problem(exam.root, MODEL.replace("sigma + s_0", "sigma - 4.5 * s_0"))
    exam.write(FIXED + 'ask = ["sigma", "sigma_t"]', "grading = { follow_through = 0.5 }")
    assert exam.grade({"s1": {"Q1.sigma": "100.4", "Q1.sigma_t": "10.4"}}).totals["s1"] == 10


def test_a_slip_too_near_the_key_is_not_reported(exam):
    write_problem(exam.root, MODEL.replace("W / 2", "W / 1.015"))
    exam.grade({"s1": RIGHT | {"Q1.sigma": "101.5"}})
    assert exam.details()["s1"]["Q1.sigma"]["status"] == "wrong"


@pytest.mark.parametrize(
    ("rule", "inside", "outside"),
    [('"5%"', "105", "105.1"), ('"0.002 GPa"', "98", "97.9"), ('"2 figures"', "110", "111"), ("0.1", "110", "111")],
)
def test_kinds_of_tolerance(exam, rule, inside, outside):
    exam.write(FIXED + f"tolerances = {{ SIGMA = {rule} }}")
    exam.grade({"s1": {"Q1.sigma": inside}, "s2": {"Q1.sigma": outside}})
    assert [rows["Q1.sigma"]["status"] for rows in exam.details().values()] == ["correct", "wrong"]


def test_degrees_and_radians(exam):
    model = MODEL.replace(
        'M = problem.ask("M", "N·m", F * L',
        't = problem.given("t", "deg", source=60)\nM = problem.ask("M", "N·m", F * L * cos(t)',
    )
    model += 'problem.ask("phi", "deg", t / 2)\n'
    texts = TEXTS.replace("{{ F }}", "{{ F }} {{ t }}").replace('M = "', 'phi = "Angle"\nM = "')
    write_problem(exam.root, model, texts)
    exam.grade({"s1": {"Q1.M": "381", "Q1.phi": "0.5236"}})  # 400 cos(60 rad), and 30° in radians
    rows = exam.details()["s1"]
    assert [(rows[item]["status"], "radians" in rows[item]["note"]) for item in ("Q1.M", "Q1.phi")] == [(S, True)] * 2


def test_a_step_with_a_python_function_follows_through(exam):
    function = "def modulus(M, b):\n    return M / (4 * b**3)\n"
    function += 'sigma = problem.ask("sigma", "MPa", computed(modulus, M, b, unit="Pa"))'
    write_problem(exam.root, MODEL.replace('sigma = problem.ask("sigma", "MPa", M / W)', function))
    exam.grade({"s1": RIGHT | {"Q1.M": "520", "Q1.sigma": "130"}, "s2": RIGHT})
    assert [rows["Q1.sigma"]["status"] for rows in exam.details().values()] == [F, C]
