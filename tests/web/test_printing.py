"""The class list and the build."""

import io
import zipfile

from examgen.exams import record
from tests.helpers import DRAWN, RIGHT, pdf_pages, read_csv, snapshot
from tests.web.visitor import Visitor, upload

TWO_NUMBERS = "Öğrenci No;Kayıt No;Adı Soyadı\n2201;77001;Işıl Örnek\n2202;77002;Çağrı Deneme\n".encode("cp1254")


def build(desk, **fields):
    desk.ask("print").send("/print/build", fields)
    return desk.after_job("print")


def variants(folder):
    built = record.read(folder)
    return {student.name: variant for student, variant in zip(built.students, built.variants, strict=True)}


def test_the_class_list_is_shown_and_its_column_can_be_corrected(desk, exam):
    page = desk.ask("print").send("/class-list", {"list": upload("liste.csv", TWO_NUMBERS)})
    assert page.rows() == [["2201", "Işıl Örnek", ""], ["2202", "Çağrı Deneme", ""]]
    assert page.tree.xpath("//select[@name='column']/option[@selected]/@value") == ["Öğrenci No"]
    page = page.send("/print/column", {"column": "Kayıt No"})
    assert [row[0] for row in page.rows()] == ["77001", "77002"]
    assert [row["student_id"] for row in read_csv(exam.roster)] == ["77001", "77002"]
    assert [row["student_id"] for row in read_csv(exam.root / "set-aside" / "roster.csv")] == ["s1", "s2", "s3"]


def test_correcting_the_column_after_the_build_changes_no_paper(desk, exam):
    exam.write(DRAWN)
    desk.ask("print").send("/class-list", {"list": upload("liste.csv", TWO_NUMBERS)})
    build(desk).send("/print/column", {"column": "Kayıt No"})
    before = variants(exam.root / "exam")
    assert "class list has changed" in desk.ask("print").text
    assert "class list has changed" not in build(desk).text
    assert variants(exam.root / "exam") == before


def test_a_list_that_cannot_be_read_replaces_nothing(exam):
    before = snapshot(exam.root)
    refusal = Visitor(exam.root, "tr").ask("print").send("/class-list", {"list": upload("liste.xlsx", b"PK\3\4")})
    assert refusal.field == "list"
    assert refusal.text.startswith("liste.xlsx: ") and refusal.text.endswith("iniz.")
    assert snapshot(exam.root) == before


def test_the_files_a_late_student_and_a_make_up(desk, exam):
    exam.write(DRAWN)
    page = build(desk)
    built = exam.root / "exam"
    assert desk.fetch(page.link("Print file")).data == (built / "print.pdf").read_bytes()
    assert desk.fetch(page.link("Marking key")).data == (built / "marking-key.pdf").read_bytes()
    keys = zipfile.ZipFile(io.BytesIO(desk.fetch(page.link("Worked solutions")).data))
    assert keys.namelist() == ["s1.pdf", "s2.pdf", "s3.pdf"]
    assert page.send("/print/late", {"id": "s2", "name": "X"}) == ("id", "This number has a paper already: Sample 2.")

    papers = snapshot(built / "papers")
    page.send("/print/late", {"id": "s4", "name": "Geç Kalan"})
    page = desk.after_job("print")
    assert "4 papers are ready" in page.text
    assert desk.fetch(desk.fetch("job").json["download"]).data == (built / "papers" / "s4.pdf").read_bytes()
    assert "Geç Kalan" in pdf_pages(built / "papers" / "s4.pdf")[0]
    assert papers.items() <= snapshot(built / "papers").items()
    assert read_csv(exam.roster)[-1] == {"student_id": "s4", "name": "Geç Kalan"}

    before = variants(built)
    page.send("/print/make-up", {"student": "s1"})
    assert [row[0] for row in desk.after_job("print").rows() if "make-up" in row[1]] == ["s1"]
    assert [name for name, variant in variants(built).items() if variant != before[name]] == ["Sample 1"]


def test_a_changed_exam_is_built_anew_only_when_asked_and_before_answers_come(desk, exam):
    build(desk)
    exam.write(DRAWN)
    assert "has been edited since" in desk.ask("print").text
    before = variants(exam.root / "exam")
    page = build(desk)
    assert "--" not in page.text
    assert variants(exam.root / "exam") == before

    desk.ask("typing").send("/typing", {"cell:Q1.M": RIGHT["Q1.M"]}, having="cell:Q1.M")
    assert "cannot be built anew" in page.send("/job/go-on").text
    desk.ask("collect").send("/set-aside")
    page.send("/job/go-on")
    assert "has been edited since" not in desk.after_job("print").text
    assert variants(exam.root / "exam") != before


def test_a_cancelled_build_offers_no_files_and_the_next_finishes(desk, exam):
    exam.enrol(40)
    page = desk.ask("print").send("/print/build")
    assert "still running" in page.send("/print/build").text
    page.send("/job/cancel")
    page = desk.after_job("print")
    assert "Cancelled" in page.text and "Print file" not in page.text
    assert "40 papers are ready" in build(desk, keys="summary").text


def test_nameless_papers_are_typed_by_their_code(desk, exam):
    exam.roster.unlink()
    page = desk.ask("print")
    assert page.send("/print/build", {"variants": "some"}, having="variants").field == "variants"
    page.send("/print/build", {"variants": "2"}, having="variants")
    assert "2 papers are ready" in desk.after_job("print").text
    code = record.read(exam.root / "exam").variants[1]
    assert desk.ask("typing").send("/typing", {"who": "9901", "code": "ZZZZ"}).field == "code"
    page = desk.ask("typing").send("/typing", {"who": "9901", "code": code.lower()})
    page.send("/typing", {"name": "Ada Deneme", "cell:Q1.M": "400"}, having="cell:Q1.M")
    assert desk.ask("results").rows("//table[@id='totals']") == [["9901", "Ada Deneme", "", "2"]]
