"""Each student gets one problem of a pool."""

import re
from xml.etree import ElementTree

import pytest

import examgen
from examgen.exams import record
from examgen.simulation.scanned_class import scan_class
from tests.helpers import ENGINES, MODEL, RIGHT, TEXTS, Exam, pdf_pages, read_csv, write_csv, write_problem

# The rod shares sigma and n with the lever, in another unit and with other points: 0.05 GPa, 6 and 0.5 mm.
ROD = """\
from examgen.authoring import *

problem = Problem("rod")
P = problem.given("P", "kN", source=5, draw=between(1, 9, step=0.1))
sigma = problem.ask("sigma", "GPa", P / (100 * mm**2), weight=2)
problem.ask("n", "", 300 * MPa / sigma, weight=2)
problem.ask("delta", "mm", sigma * 2000 * mm / (200_000 * MPa))
"""
ROD_TEXTS = """\
title = "Rod"
statement = "{{ P }}."
[answers]
sigma = "Stress"
n = "Safety"
delta = "Stretch"
[steps]
sigma = "."
n = "."
delta = "."
"""
POOL = '[[question]]\nproblem = ["lever", "rod"]\npoints = 10\n'
FIXED_POOL = POOL + "givens = { F = 2, L = 200, b = 10, P = 5 }\n"
ANSWERS = {"lever": RIGHT, "rod": {"Q1.sigma": "0.05", "Q1.n": "6", "Q1.delta": "0.5"}}


@pytest.fixture
def exam(tmp_path):
    write_problem(tmp_path, ROD, ROD_TEXTS, name="rod")
    return Exam(tmp_path, FIXED_POOL, students=16)


def problems(exam):
    return {student: "rod" if "Q1.delta" in sheet else "lever" for student, sheet in exam.key().items()}


def one_of_each(exam):
    return [next(student for student, own in problems(exam).items() if own == name) for name in ("lever", "rod")]


@pytest.mark.parametrize("engine", ENGINES)
def test_paper_key_marks_and_feedback_are_of_the_students_own_problem(exam, engine):
    exam.enrol(6)
    exam.build(engine=engine)
    dealt = problems(exam)
    graded = exam.grade({student: ANSWERS[name] for student, name in dealt.items()}, feedback=True, engine=engine)
    assert (set(graded.totals.values()), graded.maximum, graded.warnings) == ({10}, 10, [])
    assert list(exam.table("grades")[0]) == ["student_id", "name", "variant", "Q1", "total", "status"]
    assert set(dealt.values()) == {"lever", "rod"}
    for (student, name), page in zip(dealt.items(), pdf_pages(exam.out / "marking-key.pdf"), strict=True):
        assert exam.details()[student].keys() == ANSWERS[name].keys()
        files = [
            folder / f"{student}.pdf" for folder in (exam.out / "papers", exam.out / "keys", exam.results / "feedback")
        ]
        for text in (page, *(" ".join(pdf_pages(file)) for file in files)):
            assert set(re.findall("Lever|Rod", text)) == {name.title()}


def test_the_deal_hangs_on_nobody_else_and_lasts(exam):
    exam.write(POOL)
    exam.build()
    before = exam.key()
    exam.enrol(400)
    exam.build()
    assert before.items() <= exam.key().items()
    assert 170 < list(problems(exam).values()).count("rod") < 230
    exam.build(redraw="s1")
    exam.build()
    assert exam.key()["s1"].keys() == before["s1"].keys()
    assert exam.grade({"s1": before["s1"]}).totals["s1"] == 10
    exam.write(POOL.replace('["lever", "rod"]', '"rod"'))
    with pytest.raises(examgen.ExamgenError, match="Q1: the pool"):
        exam.build()


def test_marks_drops_and_tolerances_follow_the_students_problem(exam):
    exam.build()
    lever, rod = one_of_each(exam)
    sheets = {lever: RIGHT | {"Q1.n": "2.54"}, rod: ANSWERS["rod"] | {"Q1.n": "6.1"}}

    def totals(**options):
        graded = exam.grade(sheets, **options)
        return graded.totals[lever], graded.totals[rod]

    assert totals() == (8, 6)
    assert totals(tolerances={"Q1.n": "2%"}) == totals(drop=["Q1.n"]) == (10, 10)
    assert totals(marks=exam.marks((rod, "Q1.n", "3"))) == (8, 9)
    assert totals(marks=exam.marks(("*", "Q1.n", "4"), (rod, "Q1.n", "auto"))) == (10, 10)
    with pytest.raises(examgen.ExamgenError, match="cannot have 3 points"):
        totals(marks=exam.marks((lever, "Q1.n", "3")))
    with pytest.raises(examgen.ExamgenError, match="had another problem"):
        totals(marks=exam.marks((lever, "Q1.delta", "1")))


def test_answers_under_the_other_problem_are_not_lost_silently(exam):
    exam.build()
    lever, _ = one_of_each(exam)
    exam.grade({lever: RIGHT | {"Q1.delta": "0.5"}})
    (row,) = exam.table("review")
    assert "had lever, but there are answers under Q1.delta" in row["reason"]


def test_the_blank_sheet_has_each_item_once_and_can_be_filled_in(exam):
    exam.write(FIXED_POOL.replace("points = 10", "points = 15\nworking = 5"))
    exam.build()
    rows = read_csv(exam.out / "answer-sheet.csv")
    assert list(rows[0])[3:] == [
        "Q1.M [N·m]",
        "Q1.sigma",
        "Q1.sigma_t [MPa]",
        "Q1.n",
        "Q1.plates",
        "Q1.working",
        "Q1.delta [mm]",
    ]
    for row, name in zip(rows, problems(exam).values(), strict=True):
        row |= {heading: ANSWERS[name].get(heading.split()[0], row[heading]) for heading in row} | {"Q1.working": "4"}
    write_csv(exam.answers, rows)
    graded = exam.grade()
    assert (set(graded.totals.values()), graded.to_review) == ({14}, 0)


def test_a_pool_in_an_optional_group(exam):
    other = '[[question]]\nproblem = "rod"\npoints = 10\ngivens = { P = 5 }\ngroup = "g"\n[group.g]\nchoose = 1'
    exam.write(f'{FIXED_POOL}group = "g"\n{other}')
    exam.build()
    lever, rod = one_of_each(exam)
    graded = exam.grade({lever: RIGHT | {"Q2.n": "6"}, rod: {"Q1.delta": "0.5", "Q2.n": "6"}})
    assert (graded.totals[lever], graded.totals[rod], graded.maximum) == (10, 4, 10)


def test_the_report_compares_the_problems(exam):
    exam.build()
    sheets = {
        student: ANSWERS[name] | ({"Q1.n": ""} if name == "rod" else {}) for student, name in problems(exam).items()
    }
    assert "students with rod have 4 points less" in exam.grade(sheets).warnings[0]
    section = (exam.results / "report.html").read_text("utf-8").partition('id="pools"')[2].partition("</table>")[0]
    rods = list(problems(exam).values()).count("rod")
    cells = re.findall(r'<td class="n">(.*?)</td>', section)
    assert cells == [str(16 - rods), "10.00", "1.00", "0.00", str(rods), "6.00", "0.60", "0.00"]


def test_each_answer_page_has_its_own_boxes_and_is_scanned_by_them(exam):
    exam.enrol(6)
    exam.write(FIXED_POOL, "answer_page = true")
    exam.build(engine="typst", keys="none")
    built = record.read(exam.out)
    boxes = read_csv(exam.out / "boxes.csv")
    sheets = {}
    for student, name in zip(one_of_each(exam), ("lever", "rod"), strict=True):
        row = int(student[1:]) - 1
        assert [box["item"] for box in boxes if box["variant"] == built.variants[row]] == list(ANSWERS[name])
        sheets[row] = ANSWERS[name]
    scan_class(exam.out, built, sheets, exam.root / "pile.pdf")
    read = read_csv(examgen.scan(exam.out, exam.root / "pile.pdf", exam.root / "scan").answers)
    for row, sheet in sheets.items():
        assert {cell["item"]: cell["answer"] for cell in read if cell["student_id"] == f"s{row + 1}"} == sheet


def test_moodle_draws_among_the_problems_and_its_report_comes_back(exam):
    exam.write(FIXED_POOL.replace("points = 10", "points = 15\nworking = 5"))
    exam.build()
    examgen.export(exam.out, exam.root / "quiz.xml", to="moodle")
    questions = list(ElementTree.parse(exam.root / "quiz.xml").getroot())
    assert [question.get("type") for question in questions] == ["category", *["cloze"] * 16, "category", "essay"]
    codes = {row["student_id"]: row["variant"] for row in read_csv(exam.out / "key.csv")}
    lever, rod = one_of_each(exam)
    rows = []
    for student, drawn, name in ((lever, rod, "rod"), (rod, lever, "lever")):  # each drew the other's variant
        parts = "; ".join(f"part {number}: {value}" for number, value in enumerate(ANSWERS[name].values(), 1))
        rows.append(
            {"ID number": student, "State": "Finished", "Question 1": f"T [Q1 {codes[drawn]}]", "Response 1": parts}
        )
    write_csv(exam.answers, rows)
    graded = exam.grade()
    assert graded.totals[lever] == graded.totals[rod] == 10
    with pytest.raises(examgen.ExamgenError, match="Q1 is a pool"):
        examgen.export(exam.out, exam.root / "quiz.zip", to="qti")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (POOL.replace('"rod"', '"lever"'), "names a problem twice"),
        (POOL + "givens = { Q = 1 }", "no problem of the pool has the 'Q'"),
        (POOL + 'ask = ["M"]', "names no answer of rod"),
    ],
)
def test_a_wrong_pool_is_refused(exam, text, said):
    exam.write(text)
    with pytest.raises(examgen.ExamgenError, match=said):
        exam.build()


def test_one_name_cannot_be_two_kinds(exam):
    model = MODEL + 'problem.ask_drawing("delta")\n'
    write_problem(exam.root, model, TEXTS.replace("[steps]", 'delta = "D"\n[steps]\ndelta = "."'))
    with pytest.raises(examgen.ExamgenError, match="both ask for 'delta'"):
        exam.build()
