"""The compact layout, marking-key.pdf and the choice of keys."""

import re

import pytest

import examgen
from examgen.commands.start import example_text
from examgen.render.compile.engine import Engine
from tests.helpers import DRAWN, ENGINES, FIXED, pdf_pages, snapshot
from tests.render.test_papers import WELD, squeezed


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("answer_page", ["true", "false"])
def test_the_compact_final_takes_three_sheets(exam, engine, answer_page):
    text = example_text("final", "compact").replace("# layout =", "layout =")
    exam.file.write_text(text.replace("answer_page = true", f"answer_page = {answer_page}"), "utf-8")
    exam.enrol(1)
    exam.build(engine=engine, keys="summary")
    pages = pdf_pages(exam.out / "print.pdf")
    assert len(pages) == 6
    assert "çözüm alan" not in " ".join(pages).lower()
    assert "Soru 1." in pages[2 if answer_page == "true" else 1]
    assert len(pdf_pages(exam.out / "marking-key.pdf")) == 1


@pytest.mark.parametrize("engine", ENGINES)
def test_the_marking_key_has_a_page_for_each_student(exam, engine):
    exam.write(FIXED + WELD, "language = 'tr'")
    assert exam.build(engine=engine, keys="summary").compiled == 3
    assert not (exam.out / "keys").exists()
    pages = [squeezed(page) for page in pdf_pages(exam.out / "marking-key.pdf")]
    assert [f"s{number}·Sample{number}" in page for number, page in enumerate(pages, 1)] == [True] * 3
    for text in ("400N·m100MPa120MPa2,53", "396", "404", "2,475", "2,525", "tamdeğer", "10puan", "75,61MPa", "veya"):
        assert text in pages[0]


def test_each_page_of_the_marking_key_has_its_own_students_numbers(exam):
    exam.write(DRAWN)
    exam.build(engine="typst", keys="summary")
    for page, key in zip(pdf_pages(exam.out / "marking-key.pdf"), exam.key().values(), strict=True):
        moment = re.search(r"([\d.]+) N·m", page)[1]
        assert float(moment) == pytest.approx(float(key["Q1.M"]), rel=6e-4)


def test_valid_keys_are_kept_and_outdated_ones_removed(exam):
    exam.write(DRAWN)
    exam.build(engine="typst")
    before = snapshot(exam.out)
    for keys in ("summary", "none"):
        assert exam.build(engine="typst", keys=keys).compiled == 0
        assert snapshot(exam.out) == before
    exam.build(engine="typst", keys="none", redraw="s2")
    assert sorted(snapshot(exam.out / "keys")) == ["s1.pdf", "s1.tex", "s3.pdf", "s3.tex"]
    assert not (exam.out / "marking-key.pdf").exists()
    assert exam.build(engine="typst").compiled == 1
    assert len(pdf_pages(exam.out / "marking-key.pdf")) == 3


def test_a_late_student_costs_one_page_of_the_marking_key(exam, monkeypatch):
    exam.build(engine="typst", keys="summary")
    compiled = []
    compile_all = Engine.compile
    monkeypatch.setattr(Engine, "compile", lambda self, sources: compiled.extend(sources) or compile_all(self, sources))
    exam.enrol(4)
    exam.build(engine="typst", keys="summary")
    assert sorted(source.name for source in compiled) == ["marking-key.pdf/s4", "papers/s4.pdf"]
    assert "Sample 4" in pdf_pages(exam.out / "marking-key.pdf")[3]


def test_no_keys(exam):
    exam.build(engine="typst", keys="none")
    assert sorted(path.name for path in exam.out.rglob("*.pdf")) == ["print.pdf", "s1.pdf", "s2.pdf", "s3.pdf"]
    with pytest.raises(examgen.ExamgenError, match=r"(?s)'short'.*worked, summary or none"):
        exam.build(keys="short")
