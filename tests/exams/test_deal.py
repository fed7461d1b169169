"""Who gets which numbers, and what may change once papers are built."""

import pytest

import examgen
from examgen.exams import codes
from examgen.exams.plan import share_out
from tests.helpers import DRAWN, FIXED, MODEL, read_csv, snapshot, write_problem


def givens(exam):
    found = {}
    for row in read_csv(exam.out / "givens.csv"):
        found.setdefault(row["student_id"], []).append(row["value"])
    return {student: tuple(values) for student, values in found.items()}


def test_the_draw_depends_on_the_seed_and_not_on_the_rosters_order(exam):
    narrow = DRAWN + "givens = { b = 10, L = 200 }"  # 81 variants, so some draws collide
    exam.write(narrow)
    exam.enrol(40)
    exam.build()
    first = givens(exam)
    exam.enrol(read_csv(exam.roster)[::-1])
    exam.out = exam.root / "reversed"
    exam.build()
    assert givens(exam) == first
    exam.write(narrow, seed="other")
    exam.out = exam.root / "other"
    exam.build()
    assert sum(givens(exam)[student] == first[student] for student in first) < 5


def test_nobody_shares_numbers_while_the_space_allows(exam):
    exam.write(DRAWN + "givens = { b = 10, L = 200 }")
    exam.enrol(70)
    exam.build()
    before = snapshot(exam.out / "papers")
    exam.enrol([{"student_id": f"late{n}", "name": "Late"} for n in range(11)] + read_csv(exam.roster))
    assert exam.build().warnings == []
    assert len(set(givens(exam).values())) == 81
    assert snapshot(exam.out / "papers").items() >= before.items()
    exam.enrol([*read_csv(exam.roster), {"student_id": "one more", "name": "Late"}])
    assert "only 81 variant(s) for 82" in exam.build().warnings[0]


def test_a_student_who_left_keeps_their_paper_on_record(exam):
    exam.write(DRAWN)
    exam.build()
    before = givens(exam)
    exam.enrol(2)
    assert "s3" in exam.build().warnings[0]
    assert givens(exam) == before
    assert [row["student_id"] for row in read_csv(exam.out / "answer-sheet.csv")] == ["s1", "s2"]


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (lambda exam: exam.write(DRAWN, seed="new"), "the seed"),
        (lambda exam: exam.write(DRAWN, 'title = "New"'), "the title"),
        (lambda exam: exam.write(DRAWN, 'tolerance = "2%"'), "the tolerance"),
        (lambda exam: exam.write(DRAWN.replace("10", "12")), "Q1: the points"),
        (lambda exam: exam.write(FIXED), "Q1: how the givens are drawn"),
        (lambda exam: exam.write(DRAWN * 2), "the number of questions"),
        (lambda exam: write_problem(exam.root, MODEL.replace("4 * b", "5 * b")), "formulas"),
    ],
)
def test_a_change_to_built_papers_needs_rebuild(exam, change, named):
    exam.write(DRAWN)
    exam.build()
    before = snapshot(exam.out)
    change(exam)
    with pytest.raises(examgen.ExamgenError, match=f"(?s){named}.*--rebuild"):
        exam.build()
    assert snapshot(exam.out) == before
    exam.build(rebuild=True)
    assert (exam.out / "exam.old1.json").read_bytes() == before["exam.json"]
    assert snapshot(exam.out)["keys/s1.tex"] != before["keys/s1.tex"]


def test_a_new_title_keeps_the_numbers_and_new_numbers_change_the_code(exam):
    exam.write(DRAWN)
    exam.build()
    before = read_csv(exam.out / "givens.csv")
    exam.write(DRAWN, 'title = "New"')
    exam.build(rebuild=True)
    assert read_csv(exam.out / "givens.csv") == before
    exam.write(FIXED)
    exam.build(rebuild=True)
    assert read_csv(exam.out / "givens.csv")[0]["variant"] != before[0]["variant"]


def test_impossible_requirements_are_named(exam):
    write_problem(exam.root, MODEL + "problem.require(b > 1 * mm)\nproblem.require(n > 3)\nproblem.require(n < 2)\n")
    exam.write(DRAWN)
    with pytest.raises(examgen.ExamgenError, match=r"together: n > 3 \(lever, line 17\); n < 2 \(lever, line 18\)"):
        exam.build()


def test_requirements_can_be_set_aside(exam):
    write_problem(exam.root, MODEL + "problem.require(n > 3)\n")
    exam.write(FIXED + "requirements = false")
    exam.build()
    assert exam.key()["s1"]["Q1.n"] == "2.5"


def test_a_roster_that_lost_its_zeros_keeps_its_papers(exam):
    exam.write(DRAWN)
    exam.enrol([{"student_id": f"00{n}", "name": "Sample"} for n in (1, 2)])
    exam.build()
    before = givens(exam)
    exam.enrol([{"student_id": n, "name": "Sample"} for n in (1, 2, 3)])
    assert "1 for 001" in exam.build().warnings[0]
    assert (list(givens(exam)), givens(exam).items() > before.items()) == (["001", "002", "3"], True)


def test_givens_are_fixed_listed_or_narrowed(exam):
    exam.write(
        DRAWN
        + '[question.givens]\nF = "1500 N"\nb = [9, 11]\nL = { min = 200, max = "21 cm" }\n'
        + "S = { min = 250, max = 350, step = 100 }"
    )
    exam.enrol(12)
    exam.build()
    assert set(givens(exam).values()) == {
        ("1.5", L, b, "20", S) for L in ("200", "205", "210") for b in ("9", "11") for S in ("250", "350")
    }


def test_a_set_of_givens_stays_consistent(exam):
    exam.write('[[question]]\nproblem = "castigliano-bar"\npoints = 10\ngivens = { E = 207 }')
    exam.build()
    assert {row["value"] for row in read_csv(exam.out / "givens.csv") if row["name"] == "G"} == {"79.3"}


def test_a_key_of_zero_needs_an_absolute_tolerance(exam):
    write_problem(
        exam.root, MODEL.replace("sigma + s_0)", 'sigma - 5 * s_0, sign="signed")').replace("S / sigma_t", "S / sigma")
    )
    with pytest.raises(examgen.ExamgenError, match="(?s)sigma_t is zero.*absolute"):
        exam.build()
    exam.write(FIXED + 'tolerances = { sigma_t = "0.5 MPa" }')
    assert exam.grade({"s1": {"Q1.sigma_t": "0"}, "s2": {"Q1.sigma_t": "-0.5"}}).totals == {
        "s1": 2,
        "s2": 2,
        "s3": None,
    }


def test_points_are_round_and_add_up():
    assert share_out(10, {"a": 1, "b": 1, "c": 1}) == {"a": 4, "b": 3, "c": 3}
    assert share_out(10, {"a": 1, "b": 1, "c": 1}, finest=True) == {"a": 3.34, "b": 3.33, "c": 3.33}
    assert share_out(5, {"a": 3, "b": 1}) == {"a": 4, "b": 1}


def test_any_one_wrong_or_swapped_letter_fails_the_check():
    for code in (codes.new_code(str(number), ()) for number in range(30)):
        typos = {code[:i] + letter + code[i + 1 :] for i in range(5) for letter in "ABCDFGHJKLMNPRSTVXYZ0"}
        typos |= {code[:i] + code[i + 1] + code[i] + code[i + 2 :] for i in range(4)}
        assert [typo for typo in typos if codes.is_well_formed(typo)] == [code]
