"""Scans, and checking their readings. Each student corrected Q1.n on the page, which always needs a person."""

import shutil

import pytest

import examgen
from examgen.exams import record
from examgen.simulation.scanned_class import scan_class
from tests.helpers import FIXED, Exam, read_csv, write_csv
from tests.web.visitor import Visitor, upload

WRITTEN = {"Q1.n": "~~37~~ 2,5"}


@pytest.fixture(scope="module")
def scanned(tmp_path_factory):
    """The pages of s1 and s2 have been dropped on the desk, with a file that is no PDF."""
    exam = Exam(tmp_path_factory.mktemp("scanned"), FIXED, "answer_page = true")
    exam.build(engine="typst", keys="none")
    pile = tmp_path_factory.mktemp("copier") / "pile.pdf"
    scan_class(exam.out, record.read(exam.out), {0: WRITTEN, 1: WRITTEN}, pile)
    desk = Visitor(exam.root)
    files = [upload("pile.pdf", pile.read_bytes()), upload("torn.pdf", b"%PDF-1.4 torn")]
    desk.ask("collect").send("/collect", {"files": files})
    desk.after_job("collect")
    return exam.root


@pytest.fixture
def root(scanned, tmp_path):
    return shutil.copytree(scanned, tmp_path / "copy")


def readings(root):
    rows = read_csv(root / "scan" / "answers.csv")
    return {row["student_id"]: (row["answer"], row["state"]) for row in rows if row["item"] == "Q1.n"}


def fields(page, **by_student):
    students = page.tree.xpath("//input[@name='student']/@value")
    return {f"reading-{students.index(student)}": text for student, text in by_student.items()}


def test_who_is_missing(scanned):
    page = Visitor(scanned).ask("collect")
    assert page.texts("//div[contains(@class, 'tile ')]/strong") == ["2 / 3", "2", "2"]
    assert [row[:2] for row in page.rows()] == [["s3", "Sample 3"]]
    assert [path.name for path in (scanned / "scans").iterdir()] == ["pile.pdf"]


def test_a_file_that_cannot_be_opened_is_refused_at_once(root):
    refusal = Visitor(root, "tr").ask("collect").send("/collect", {"files": upload("torn.pdf", b"%PDF-1.4 torn")})
    assert refusal.field == "files" and refusal.text.startswith("torn.pdf: PDF boz")


def test_a_moved_folder_has_nothing_unread(root):
    assert "not been read" not in Visitor(root).ask("collect").text


def test_pictures_come_without_key_or_name(root):
    desk = Visitor(root)
    page = desk.ask("check")
    pictures = page.tree.xpath("//a[@class='pictures']/img/@src")
    assert [desk.fetch(picture).mimetype for picture in pictures] == ["image/png"] * 2
    assert "Sample" not in page.text and "2.5" not in page.text


def test_a_cleared_field_waits_and_a_rerun_keeps_the_rest(root):
    desk = Visitor(root)
    page = desk.ask("check")
    page = page.send("/check", fields(page, s1="2,5", s2=""))
    assert "One reading to check" in page.text
    assert readings(root)["s1"] == ("2,5", "confirmed")
    assert "One reading is not checked" in desk.ask("results").text
    examgen.scan(root / "out", root / "scans" / "pile.pdf", root / "scan")
    assert readings(root)["s1"] == ("2,5", "confirmed") and readings(root)["s2"][1] == "check"


def test_a_second_tab_overwrites_no_reading(root):
    desk = Visitor(root)
    first, second = desk.ask("check"), desk.ask("check")
    first.send("/check", fields(first, s1="2,5", s2=""))
    page = second.send("/check", fields(second, s1="2,6", s2="-"))
    assert "s1 Q1.n: “2,5”" in page.text
    assert "Every reading is checked" in desk.after_job("check").text
    assert readings(root) == {"s1": ("2,5", "confirmed"), "s2": ("", "confirmed")}


def test_what_was_typed_into_the_scans_table_is_taken_in_first(root):
    desk = Visitor(root)
    page = desk.ask("check")
    table = root / "scan" / "answers.csv"
    confirmed = {"answer": "2,4", "state": "confirmed"}
    write_csv(table, [r | confirmed if (r["student_id"], r["item"]) == ("s2", "Q1.n") else r for r in read_csv(table)])
    assert "must be taken in first" in page.send("/check", fields(page, s1="2,5", s2="2,5")).text
    desk.ask("check").send("/take-in")
    assert "One reading to check" in desk.after_job("check").text
    assert readings(root)["s2"] == ("2,4", "confirmed")


def test_a_misreading_is_corrected_on_appeal(root):
    desk = Visitor(root)
    page = desk.ask("check")
    page = page.send("/check", fields(page, s1="7,5", s2=""))
    page = desk.ask("student?id=s1")
    assert page.texts("//span[@class='total']") == ["0 / 10"]
    assert desk.fetch(page.tree.xpath("//tr[@data-item='Q1.n']//img/@src")[0]).mimetype == "image/png"
    page = page.send("/student/reading", {"reading": "2,5"}, within="//tr[@data-item='Q1.n']")
    assert page.texts("//span[@class='total']") == ["2 / 10"]
    assert page.texts("//tr[@data-item='Q1.n']//li")[-1].endswith("Reading corrected from “7,5” to “2,5”.")


def test_papers_with_no_answer_page_take_no_scan(desk, exam):
    exam.build()
    assert "no answer page" in desk.ask("collect").send("/collect", {"files": upload("a.pdf", b"%PDF")}).text


def test_a_reading_has_a_comma_in_turkish_and_is_kept_as_it_was_read(root):
    before = {student: text for student, (text, _) in readings(root).items()}
    desk = Visitor(root, "tr")
    page = desk.ask("check")
    (field,) = fields(page, s1="")
    assert "." in before["s1"] and page.value(field) == before["s1"].replace(".", ",")
    shown = page.value(field)
    page.send("/check", fields(page, s2=""))
    assert readings(root)["s1"] == (before["s1"], "confirmed")
    assert desk.ask("student?id=s1").texts("//tr[@data-item='Q1.n']/td[3]") == [shown]


def test_typing_passes_over_those_who_are_scanned(root):
    assert Visitor(root).ask("typing").value("who") == "s3"


def test_nameless_pages_lead_to_their_numbers_and_a_late_list_names_them(tmp_path):
    exam = Exam(tmp_path, FIXED, "answer_page = true")
    (tmp_path / "roster.csv").unlink()
    examgen.build(tmp_path / "exam.toml", exam.out, variants=2, engine="typst", keys="none")
    scan_class(exam.out, record.read(exam.out), {0: {"Q1.M": "400"}, 1: {"Q1.M": "400"}}, tmp_path / "pile.pdf")
    desk = Visitor(tmp_path)
    desk.ask("collect").send("/collect", {"files": upload("pile.pdf", (tmp_path / "pile.pdf").read_bytes())})
    page = desk.after_job("collect")
    assert "answers.csv" not in page.text and page.link("Next").endswith("/check")
    for screen in ("marking", "results"):
        assert desk.ask(screen).link("Go to").endswith("/check")

    desk.ask("check").send("/check", {"reading-0": "9910", "reading-1": "9903"})
    desk.after_job("check")
    page = desk.ask("student?id=9910")
    assert "has a paper already" in page.send("/student/number", {"number": "9903"}).text
    page.send("/student/number", {"number": "9901"})
    desk.after_job("collect")
    desk.ask("print").send("/class-list", {"list": upload("obs.csv", "student_id,name\n9901,Işıl\n9902,Ege\n")})
    assert ["9902", "Ege"] in [row[:2] for row in desk.after_job("collect").rows()]
    assert ["9901", "Işıl"] in [row[:2] for row in desk.ask("results").rows("//table[@id='totals']")]
