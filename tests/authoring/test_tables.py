"""A table prints on the paper, and formulas read it."""

import pytest

import examgen
from examgen.authoring import Table, symbol
from tests.helpers import ENGINES, Exam, pdf_pages, write_problem

# With the source values: C_req = 3 × 900^(1/3) = 28.96 kN, so 6208; L = (30.7/3)³ = 1072; Y = 0.3155; d_next = 25.
MODEL = """\
from examgen.authoring import *

BEARINGS = Table("bearings", {"bearing": "", "bore": "mm", "C": "kN"},
                 [("6207", 35, 25.5), ("6208", 40, 30.7), ("6209", 45, 33.2), ("6210", 50, 40)])
LEWIS = Table("lewis", {"z": "", "Y": ""}, [(17, 0.303), (18, 0.309), (20, 0.322), (22, 0.331)])
SIZES = Table("sizes", {"d": "mm"}, [20, 25, 30, 35])

problem = Problem("choice")
P = problem.given("P", "kN", source=3, draw=between(2, 4, step=0.1))
L = problem.given("L", source=900, draw=between(200, 900, step=10))
z = problem.given("z", source=19, draw=range(17, 23), integer=True)
d_min = problem.given("d_min", "mm", source=23.4, draw=between(18, 34, step=0.2))
C_req = problem.ask("C_req", "kN", P * L ** (1 / 3))
size = problem.ask_choice("size", BEARINGS.next_size("bearing", C=C_req))
C = problem.step("C", "kN", BEARINGS.lookup("C", bearing=size))
L_10 = problem.ask("L_10", "", (C / P) ** 3)
Y = problem.ask("Y", "", LEWIS.interpolate("Y", z=z))
d = problem.ask("d", "mm", SIZES.next_size("d", d=d_min))
"""
TEXTS = """\
title = "Choice"
statement = "{{ P }}, {{ L }}, {{ z }}, {{ d_min }}. See {{ bearings }}, {{ lewis }} and {{ sizes }}."
[tables]
bearings = "Ball bearings"
[columns]
bearing = "Name & number"
[answers]
C_req = "Rating"
size = "Bearing"
L_10 = "Life"
Y = "Form factor"
d = "Diameter"
[steps]
C_req = "."
size = "."
C = "."
L_10 = "."
Y = "."
d = "."
"""
SOURCE = '[[question]]\nproblem = "choice"\npoints = 10\ngivens = { P = 3, L = 900, z = 19, d_min = 23.4 }\n'
RIGHT = {"Q1.C_req": "28.96", "Q1.size": "6208", "Q1.L_10": "1072", "Q1.Y": "0.3155", "Q1.d": "25"}


@pytest.fixture
def exam(tmp_path):
    write_problem(tmp_path, MODEL, TEXTS, name="choice")
    return Exam(tmp_path, SOURCE, students=2)


def solve(exam, **givens):
    return examgen.solve("choice", givens, banks=[exam.root])


def test_the_three_ways_to_read(exam):
    answers = {name: answer.value for name, answer in solve(exam).answers.items()}
    assert answers.pop("size") == "6208"
    assert answers == pytest.approx({"C_req": 28.9647, "L_10": 1071.65, "Y": 0.3155, "d": 25}, rel=1e-5)


def test_a_value_on_a_row_takes_that_row(exam):
    solved = solve(exam, z=22, d_min=30, P=2.55, L=1000)
    assert [solved.answers[name].value for name in ("size", "Y", "d")] == ["6207", 0.331, 30]
    assert "Y = 0.331\n" in solved.text


def test_the_key_shows_the_rows_used(exam):
    solution = solve(exam).text.partition("(a)")[2]
    assert "6207" in solution and "6208" in solution and "6209" not in solution
    assert "28.96 kN ≤ 30.7 kN" in solution
    assert "0.309 + (19 − 18)/(20 − 18) (0.322 − 0.309)" in solution
    assert "0.303" not in solution


def test_beyond_the_table_is_refused_by_name(exam):
    with pytest.raises(examgen.ExamgenError, match="table sizes has no row for d = 36 mm"):
        solve(exam, d_min=36)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("language", ["tr", "tr+en"])
def test_the_paper_prints_each_table_once(exam, engine, language):
    exam.write(SOURCE, f'language = "{language}"\nanswer_page = true')
    assert [warning for warning in exam.build(engine=engine).warnings if "variant" not in warning] == []
    paper = " ".join(pdf_pages(exam.out / "papers" / "s1.pdf"))
    assert paper.count("6208 40 30,7") == paper.count("0,303 0,309 0,322 0,331") == paper.count("Name & number") == 1
    assert "6210 50 40,0" in paper
    assert "See Tablo 1, Tablo 2 and Tablo 3." in paper


def test_a_table_that_the_paper_lacks_stops_check_and_build(exam):
    write_problem(exam.root, MODEL, TEXTS.replace("{{ lewis }}", ""), name="choice")
    findings = {finding.check: finding for finding in examgen.check("choice", banks=[exam.root], pdf=False).findings}
    assert not findings["statement"].passed
    assert "write {{ lewis }}" in findings["statement"].detail
    with pytest.raises(examgen.ExamgenError, match="reads Y from the table lewis"):
        exam.build()
    exam.write(SOURCE + 'ask = ["L_10"]')
    assert exam.build().papers == 2


def test_an_answer_from_rows_that_cannot_be_printed_fails_check_and_warns_in_build(exam):
    model = MODEL.replace('LEWIS.interpolate("Y", z=z)', 'interpolate(z, {17: 0.303, 22: 0.331}, "z")')
    write_problem(exam.root, model, TEXTS.replace("{{ lewis }}", ""), name="choice")
    assert not examgen.check("choice", banks=[exam.root], pdf=False, draws=20).passed
    assert any("reads Y from a table that the paper lacks" in warning for warning in exam.build().warnings)


def test_follow_through_reads_the_table_again(exam):
    carried = RIGHT | {"Q1.C_req": "32.1", "Q1.size": "6209", "Q1.L_10": "1355"}
    assert exam.grade({"s1": RIGHT, "s2": carried}).totals == {"s1": 10, "s2": 8}
    beyond = RIGHT | {"Q1.C_req": "321", "Q1.size": "6210", "Q1.L_10": "2370"}
    exam.grade({"s1": RIGHT, "s2": beyond})
    assert exam.details()["s2"]["Q1.L_10"]["status"] == "follow_through"


def test_the_record_alone_grades_and_a_quiz_has_the_tables(exam):
    exam.build()
    for target, name in (("moodle", "quiz.xml"), ("qti", "quiz.zip")):
        assert examgen.export(exam.out, exam.root / name, to=target).questions
    assert (exam.root / "quiz.xml").read_text("utf-8").count("&lt;table") == 3 * 2
    (exam.root / "choice" / "model.py").unlink()
    assert exam.grade({"s1": RIGHT}).totals["s1"] == 10


KEYS = Table("keys", {"key": "", "d_max": "mm", "b": "mm"}, [("small", 22, 6), ("middle", 30, 8), ("large", 38, 10)])


def test_plain_numbers_give_plain_numbers():
    assert KEYS.next_size("b", d_max=0.025) == pytest.approx(0.008)
    assert KEYS.next_size("key", d_max=0.030) == "middle"
    assert KEYS.lookup("b", key="large") == pytest.approx(0.010)
    assert KEYS.interpolate("d_max", b=0.007) == pytest.approx(0.026)
    assert KEYS.column("b") == (6, 8, 10)
    falling = Table("t", {"x": "", "y": ""}, [(3, 10), (2, 20), (1, 40)])
    assert falling.interpolate("y", x=1.25) == pytest.approx(35)


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: Table("t", {"d": "mm"}, []), "is empty"),
        (lambda: Table("t", {"d": "mm", "b": "mm"}, [(1, 2), (3,)]), "row 2 of the table t has 1"),
        (lambda: Table("t", {"d": "mm"}, [1, "2"]), "'2' does not fit"),
        (lambda: Table("t", {"d": "mm"}, ["1"]), "'1' does not fit"),
        (lambda: Table("t", {"d": "mmm"}, [1]), "unknown unit"),
        (lambda: Table("my table", {"d": "mm"}, [1]), "need names"),
        (lambda: Table("t", {"d": ""}, [2, 1]).next_size("d", d=1), "does not rise"),
        (lambda: Table("t", {"d": ""}, [1, 3, 2]).interpolate("d", d=1), "does not rise or fall"),
        (lambda: Table("t", {"d": ""}, [1, 1]).lookup("d", d=1), "one value twice"),
        (lambda: KEYS.lookup("h", key="small"), "no column 'h'"),
        (lambda: KEYS.lookup("b"), "say which row"),
        (lambda: KEYS.lookup("b", key="huge"), "no row for key = huge"),
        (lambda: KEYS.lookup("b", key=1), "holds words"),
        (lambda: KEYS.interpolate("key", b=0.007), "holds words"),
        (lambda: KEYS.next_size("b", d_max=symbol("F", "kN")), "cannot be searched for a force"),
    ],
)
def test_a_wrong_table_or_call_is_refused(call, said):
    with pytest.raises(examgen.ExamgenError, match=said):
        call()
