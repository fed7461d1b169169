"""Answer files and typed answers."""

import shutil
from pathlib import Path

import pytest

import examgen
from tests.helpers import RIGHT, read_csv, snapshot
from tests.web.visitor import Visitor, upload


def type_in(page, cells):
    return page.send("/typing", {f"cell:{item}": text for item, text in cells.items()}, having="cell:Q1.M")


def totals(desk):
    return {row[0]: row[-1] for row in desk.ask("results").rows("//table[@id='totals']")}


@pytest.mark.parametrize("screen", ["collect", "typing", "check", "marking", "results"])
def test_a_screen_that_has_nothing_yet_says_where_to_go(desk, screen):
    page = desk.ask(screen)
    assert page.texts("//h1") == ["Nothing here yet"]
    assert desk.fetch(page.link("Go to")).status_code == 200


def test_a_bad_file_is_named_and_the_others_are_taken(desk, exam):
    exam.build()
    files = [upload("one.csv", "student_id;Q1.M\ns1;400\n"), upload("menu.csv", "soup,price\nlentil,3\n")]
    page = desk.ask("collect").send("/collect", {"files": files})
    assert page.texts("//*[@data-flashed]")[0].startswith("menu.csv")
    assert list(snapshot(exam.root / "answers")) == ["one.csv"]
    assert [row[:3] for row in page.rows()[1:]] == [[f"s{n}", f"Sample {n}", "nothing has come in"] for n in (2, 3)]


def test_a_file_of_the_same_name_replaces_nothing(desk, exam):
    exam.build()
    for student in ("s1", "s2", "s2"):
        desk.ask("collect").send("/collect", {"files": upload("a.csv", f"student_id,Q1.M\n{student},400\n")})
    assert sorted(snapshot(exam.root / "answers")) == ["a (2).csv", "a.csv"]
    assert totals(desk) == {"s1": "2", "s2": "2", "s3": "–"}


def test_typing_goes_through_the_class_and_grade_reads_the_file(desk, exam):
    exam.build()
    page = desk.ask("typing")
    assert page.tree.xpath("//input[starts-with(@name, 'cell:')]/@name") == [f"cell:{item}" for item in RIGHT]
    page = type_in(page, RIGHT)
    assert page.value("who") == "s2"
    type_in(page, {"Q1.M": "=0,4 kN·m", "Q1.n": "2,5"})
    assert desk.ask("typing?who=sample 2").value("cell:Q1.M") == "=0,4 kN·m"
    examgen.grade(exam.out, exam.root / "answers" / "typed.csv", exam.results)
    assert [row["total"] for row in exam.table("grades")] == ["10", "4", ""]


@pytest.mark.parametrize(("who", "reason"), [("Sample", "Several students match"), ("s9", "No student")])
def test_whose_paper_is_never_guessed(desk, exam, who, reason):
    exam.build()
    refusal = desk.ask("typing").send("/typing", {"who": who})
    assert refusal.field == "who" and reason in refusal.text


def test_two_tabs_type_for_one_student(desk, exam):
    exam.build()
    first, second = desk.ask("typing"), desk.ask("typing")
    type_in(first, {"Q1.M": "400", "Q1.n": "2.5"})
    page = type_in(second, {"Q1.M": "444", "Q1.plates": "3"})
    assert "Q1.M: you typed “444”" in page.text
    (row,) = read_csv(exam.root / "answers" / "typed.csv")
    assert [row[item] for item in RIGHT] == ["400", "", "", "2.5", "3"]


def test_the_typed_sheet_may_be_edited_in_turkish_excel(desk, exam):
    exam.build()
    type_in(desk.ask("typing"), {"Q1.M": "400"})
    sheet = exam.root / "answers" / "typed.csv"
    sheet.write_bytes(sheet.read_text("utf-8-sig").replace(",", ";").replace("400;;;", "400;;;2,5").encode("cp1254"))
    type_in(desk.ask("typing"), RIGHT)
    assert totals(desk) == {"s1": "4", "s2": "10", "s3": "–"}


def test_a_released_exam_opens_with_its_marks(tmp_path):
    sample = shutil.copytree(Path(__file__).parents[1] / "exams" / "samples" / "format-1", tmp_path / "old")
    examgen.grade(sample, sample / "answers.csv", sample / "graded", marks=sample / "marks.csv")
    desk = Visitor(tmp_path)
    desk.exam = "old"
    graded = {row["student_id"]: row["total"] for row in read_csv(sample / "graded" / "grades.csv")}
    assert totals(desk) == {
        student: f"{round(float(total), 2):g}" if total else "–" for student, total in graded.items()
    }
    for screen in ("compose", "print", "collect", "typing", "marking", f"student?id={next(iter(graded))}"):
        assert desk.fetch(screen).status_code == 200, screen


def test_more_points_than_a_drawing_has_are_refused(desk, exam):
    exam.write('[[question]]\nproblem = "shaft-yield"\npoints = 10\nask = ["load_line"]\n')
    exam.build()
    refusal = desk.ask("typing").send("/typing", {"cell:Q1.load_line": "11"}, having="cell:Q1.load_line")
    assert refusal.field == "cell:Q1.load_line" and "10" in refusal.text
