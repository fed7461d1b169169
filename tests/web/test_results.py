"""Totals, trying out a change, the files, and one student's page. The class is that of `answered`."""

import io
import zipfile

import openpyxl
import pytest

from tests.helpers import read_csv
from tests.web.visitor import Visitor

TRIAL = "//section[@id='trial']//table"


@pytest.fixture
def desk(answered):
    return Visitor(answered.root)


def write(desk, **fields):
    desk.ask("results").send("/results/write", fields)
    return desk.after_job("results")


def apply(desk, trial):
    trial.send("/results/apply")
    return desk.after_job("results")


def test_a_tolerance_shows_whom_it_moves_and_then_lasts(desk, answered):
    trial = desk.ask("results").send("/results", {"scope": "Q1.M", "rule": "2%"}, having="rule")
    assert trial.rows(TRIAL) == [["s4", "Sample 4", "6", "8", "+2"]]
    assert not answered.results.exists()
    page = apply(desk, trial)
    answered.grade()  # with no option
    assert answered.details()["s4"]["Q1.M"]["status"] == "correct"
    trial = desk.ask(page.link("Remove"))
    assert trial.rows(TRIAL) == [["s4", "Sample 4", "8", "6", "-2"]]
    apply(desk, trial)
    assert answered.details()["s4"]["Q1.M"]["points"] == "0"


def test_a_dropped_items_points_go_to_the_others(desk):
    trial = desk.ask("results").send("/results", {"drop": "Q1.sigma"}, having="drop")
    assert [(row[0], row[3]) for row in trial.rows(TRIAL)] == [("s4", "7.5"), ("s2", "10"), ("s3", "10")]


def test_a_bad_tolerance_stands_at_its_field(answered):
    refusal = Visitor(answered.root, "tr").ask("results").send("/results", {"rule": "biraz"}, having="rule")
    assert refusal.field == "rule" and "--" not in refusal.text and "yazınız" in refusal.text


def test_a_change_is_not_applied_to_marks_that_have_moved(desk):
    trial = desk.ask("results?drop=Q1.sigma")
    desk.ask("marking/item?item=Q1.sigma").send("/marking/item", {"points": "1"})
    assert "Marks have changed" in trial.send("/results/apply").text


def test_an_option_of_the_command_line_stays_in_force(desk, answered):
    answered.grade(drop=["Q1.sigma"])
    desk.ask("student?id=s4").send("/student/mark", {"points": "2"})
    assert "Dropped: Question 1 · " in write(desk).text
    assert [row["total"] for row in answered.table("grades")] == ["10", "10", "10", "10", ""]


def test_files_that_lack_the_latest_marks_are_not_offered(desk, answered):
    page = write(desk)
    assert desk.fetch(page.link("Every mark")).data == (answered.results / "details.csv").read_bytes()
    desk.ask("marking/item?item=Q1.sigma").send("/marking/item", {"points": "1"})
    page = desk.ask("results")
    assert not page.tree.xpath("//a[contains(@href, 'details.csv')]")
    assert "Sample 4" in desk.fetch("results/report.html").text


def test_the_gradebook_is_in_the_readers_words(answered):
    book = openpyxl.load_workbook(io.BytesIO(Visitor(answered.root, "tr").fetch("results/grades.xlsx").data))
    assert [(*row[:2], *row[3:]) for row in book["Sonuçlar"].values] == [
        ("Öğrenci no", "Adı soyadı", "Soru 1", "Toplam", "Durum"),
        ("s1", "Sample 1", 10, 10, "puanlandı"),
        ("s2", "Sample 2", 8, 8, "geçici"),
        ("s3", "Sample 3", 8, 8, "geçici"),
        ("s4", "Sample 4", 6, 6, "geçici"),
        ("s5", "Sample 5", None, None, "girmedi"),
    ]


def test_gradebooks_and_feedback(desk, answered):
    write(desk)
    write(desk, make="moodle")
    assert b"s1" in desk.fetch(desk.fetch("job").json["download"]).data
    write(desk, make="feedback")
    bundle = zipfile.ZipFile(io.BytesIO(desk.fetch(desk.fetch("job").json["download"]).data))
    assert bundle.namelist() == ["s1.pdf", "s2.pdf", "s3.pdf", "s4.pdf"]


def test_it_asks_before_a_graded_students_answers_are_lost(desk, answered):
    write(desk)
    answered.answers.write_text("student_id,Q1.M\ns1,400\n", "utf-8")
    page = write(desk)
    assert "something of the last ones would be lost" in page.text and "s2" in page.text
    assert read_csv(answered.results / "grades.csv")[1]["total"] == "8"
    page.send("/job/go-on")
    desk.after_job("results")
    assert read_csv(answered.results / "grades.csv")[1]["total"] == ""


def test_a_students_page_tells_each_change(desk):
    for points, comment in (("1", "On appeal"), ("1.5", "")):
        desk.ask("student?id=s4").send("/student/mark", {"points": points, "comment": comment})
    apply(desk, desk.ask("results?scope=Q1.M&rule=2%25"))
    page = desk.ask("student?id=s4").send("/student/mark", {"withdraw": "1"})
    assert page.rows()[0][2:4] == ["406", "400 N·m"]
    assert [change.split(" ", 2)[2] for change in page.texts("//tr[@data-item='Q1.M']//li")] == [
        "Marked by hand: 1. “On appeal”",
        "Hand mark changed from 1 to 1.5.",
        "Set for everyone: Tolerance ±2% (Question 1 · Moment).",
        "The hand mark of 1.5 was withdrawn.",
    ]
    assert page.texts("//span[@class='total']") == ["8 / 10"]


def test_a_download_is_named_for_its_exam(answered):
    answered.grade()
    desk = Visitor(answered.root, "tr")
    saved_as = desk.fetch(desk.ask("results").link("Not listesi")).headers["Content-Disposition"]
    assert f"{answered.root.name} - Not listesi.xlsx" in saved_as
