"""A make-up paper for one student."""

import pytest

import examgen
from tests.helpers import DRAWN, pdf_pages, read_csv, snapshot


def codes(exam):
    return {row["student_id"]: row["variant"] for row in read_csv(exam.out / "key.csv")}


def test_one_student_gets_new_numbers_and_keeps_them(exam):
    exam.write(DRAWN)
    exam.build(engine="typst")
    key, code, files = exam.key(), codes(exam)["s2"], snapshot(exam.out)
    assert exam.build(engine="typst", redraw="S2").compiled == 2
    new_key, new_code = exam.key(), codes(exam)["s2"]
    assert [student for student in key if key[student] != new_key[student]] == ["s2"]
    assert new_code != code
    assert new_code in pdf_pages(exam.out / "papers" / "s2.pdf")[0]
    assert (exam.out / "earlier" / f"s2-{code}-key.pdf").read_bytes() == files["keys/s2.pdf"]
    exam.enrol(4)
    exam.build()
    assert (exam.key()["s2"], codes(exam)["s2"]) == (new_key["s2"], new_code)


def test_every_earlier_paper_can_still_be_graded(exam):
    exam.write(DRAWN)
    sheets = []
    for redraw in ((), ["s1"], ["s1"]):
        exam.build(redraw=redraw)
        sheets.append(exam.key()["s1"] | {"variant": codes(exam)["s1"]})
    exam.write(DRAWN, head='title = "Resit"')
    exam.build(rebuild=True)
    assert len({sheet["Q1.n"] for sheet in sheets}) == 3
    for sheet in sheets:
        assert exam.grade({"s1": sheet}).totals == {"s1": 10, "s2": None, "s3": None}
        assert [exam.table("grades")[0][key] for key in ("variant", "status")] == [sheet["variant"], "graded"]


def test_a_redraw_that_cannot_be_made_changes_nothing(exam):
    with pytest.raises(examgen.ExamgenError, match="no papers have been built"):
        exam.build(redraw="s1")
    exam.build()
    before = snapshot(exam.out)
    with pytest.raises(examgen.ExamgenError, match="(?s)'s11' is not on the roster.*s1"):
        exam.build(redraw="s11")
    assert snapshot(exam.out) == before


def test_fixed_givens_cannot_give_new_numbers(exam):
    exam.build()
    assert any("s1 gets the same numbers again" in warning for warning in exam.build(redraw="s1").warnings)
