"""Marks by hand. The class is that of `answered`."""

import pytest

from tests.helpers import read_csv, write_csv
from tests.web.visitor import Visitor

ITEM = "marking/item?item=Q1.sigma"


@pytest.fixture
def desk(answered):
    return Visitor(answered.root)


def on_file(exam):
    path = exam.results / "manual-marks.csv"
    return {row["student_id"]: (row["points"], row["comment"]) for row in read_csv(path)} if path.exists() else {}


def mark(page, points, comment="", **fields):
    return page.send("/marking/item", {"points": points, "comment": comment} | fields)


def test_equal_answers_are_marked_together_and_grade_counts_the_marks(desk, answered):
    assert "3 answers wait" in desk.ask("marking").text
    page = desk.ask(ITEM)
    assert "2 equal answers" in page.text
    assert desk.fetch(page.tree.xpath("//section[@class='pane solution']/img/@src")[0]).data.startswith(b"\x89PNG")
    page = mark(page, "0,5", "Two answers")
    assert on_file(answered) == {"s2": ("0.5", "Two answers"), "s3": ("0.5", "Two answers")}
    assert "s4 Sample 4" in page.text
    answered.grade()
    assert [row["total"] for row in answered.table("grades")[:3]] == ["10", "8.5", "8.5"]


def test_one_of_a_group_can_be_left_out(desk, answered):
    page = desk.ask(ITEM)
    mark(page, "1", member=page.tree.xpath("//input[@name='member']/@value")[1])
    assert list(on_file(answered)) == ["s3"]


def test_the_same_text_against_another_key_is_not_equal(exam):
    exam.write('[[question]]\nproblem = "lever"\npoints = 10\n')
    exam.grade({student: {"Q1.sigma": "100 or 200"} for student in ("s1", "s2")})
    assert "1 / 2" in Visitor(exam.root).ask(ITEM).text


def test_a_comment_is_given_again_and_changed_for_all(desk, answered):
    page = mark(desk.ask(ITEM), "1", "Give one value")
    page = page.send("/marking/item", {"given": page.tree.xpath("//button[@name='given']/@value")[0]})
    assert "Nothing of this item waits" in page.text
    assert on_file(answered) == dict.fromkeys(("s2", "s3", "s4"), ("1", "Give one value"))
    desk.ask(f"{ITEM}&all=1").send("/marking/comment", {"points": "0.25"})
    assert on_file(answered) == dict.fromkeys(("s2", "s3", "s4"), ("0.25", "Give one value"))


def test_undo_goes_back_step_by_step_even_after_a_restart(desk, answered):
    mark(mark(desk.ask(ITEM), "1", "First"), "0")
    desk.ask(f"{ITEM}&all=1").send("/marking/comment", {"points": "2"})
    page = Visitor(answered.root).ask(ITEM).send("/marking/undo")
    assert on_file(answered) == {"s2": ("1", "First"), "s3": ("1", "First"), "s4": ("0", "")}
    page = page.send("/marking/undo")
    assert list(on_file(answered)) == ["s2", "s3"]
    assert "Undo" not in page.send("/marking/undo").text
    assert on_file(answered) == {}


@pytest.mark.parametrize("points", ["", "2.1", "-1", "two", "nan"])
def test_points_that_do_not_fit(desk, answered, points):
    assert mark(desk.ask(ITEM), points) == ("points", "Type a number from 0 to 2.")
    assert on_file(answered) == {}


def test_a_second_tab_overwrites_nothing_unseen(desk, answered):
    first, second = desk.ask(ITEM), desk.ask(ITEM)
    mark(first, "1")
    assert "changed meanwhile" in mark(second, "0").text
    assert on_file(answered) == {"s2": ("1", ""), "s3": ("1", "")}


def test_a_command_run_meanwhile_loses_no_mark_and_none_of_its_own(desk, answered):
    page = mark(desk.ask(ITEM), "1")
    answered.grade(marks=answered.marks(("s1", "Q1.n", "0.5", "By command")))
    mark(page, "0")
    assert on_file(answered) == {"s1": ("0.5", "By command"), "s2": ("1", ""), "s3": ("1", ""), "s4": ("0", "")}


def test_a_mark_is_not_given_to_an_answer_that_has_changed(desk, answered):
    page = desk.ask(ITEM)
    rows = read_csv(answered.answers)
    rows[1]["Q1.sigma"] = "100"
    write_csv(answered.answers, rows)
    assert "changed meanwhile" in mark(page, "0").text
    assert on_file(answered) == {}


def test_hidden_names_are_not_in_the_page(desk):
    assert "Sample 2" in desk.fetch(ITEM).text
    desk.ask(ITEM).send("/marking/names")
    assert "Sample" not in (html := desk.fetch(ITEM).text) and "s2" not in html
