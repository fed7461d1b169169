"""Problems, names and files that change between one run and the next."""

import shutil

import pytest

import examgen
from examgen import resources
from tests.helpers import DRAWN, FIXED, MODEL, RIGHT, TEXTS, pdf_pages, read_csv, snapshot, write_problem

FUNCTION = "K = 4\ndef stress(M, b):\n    return M / (K * b**3)\n"
COMPUTED = FUNCTION + MODEL.replace('"MPa", M / W)', '"MPa", computed(stress, M, b, unit="Pa"))')
FIGURE = "from examgen.authoring import Figure\ndef figure(v):\n    f = Figure()\n    f.dot(0, '{}')\n    return f\n"


def forces(exam):
    return {row["student_id"]: float(row["value"]) for row in read_csv(exam.out / "givens.csv") if row["name"] == "F"}


def test_a_python_function_builds_for_a_class_and_cannot_change_unnoticed(exam):
    write_problem(exam.root, COMPUTED)
    exam.enrol(8)
    assert exam.build(engine="typst", jobs=2).compiled == 16
    write_problem(exam.root, COMPUTED.replace("K = 4", "K = 5"))
    with pytest.raises(examgen.ExamgenError, match="Q1: the answers"):
        exam.build()
    graded = exam.grade({"s1": RIGHT})
    assert (graded.totals["s1"], "have changed" in graded.warnings[0]) == (10, True)


def test_a_method_with_a_python_function(exam):
    method = 'problem.method("half-modulus", {sigma: 1.1 * computed(stress, M, b, unit="Pa")})'
    write_problem(exam.root, FUNCTION + MODEL[: MODEL.index("problem.slip")] + method)
    exam.grade({"s1": {"Q1.sigma": "110"}})
    assert exam.details()["s1"]["Q1.sigma"]["status"] == "correct"


def test_a_formula_follows_each_papers_branch(exam):
    extra = """N = problem.given("N", source=4, integer=True)
e = problem.given("e", "mm", source=0, limits=(0, None))
F_e = problem.step("F_e", "kN", where(F < 5 * kN, F / N, F))
M = problem.ask("M", "N·m", F_e * (L + e))
problem.ask_formula("form", M, [F, L, N, e])"""
    model = MODEL.replace('M = problem.ask("M", "N·m", F * L, sign="magnitude")', extra)
    texts = TEXTS.replace("{{ F }}", "{{ F }} {{ N }} {{ e }}").replace('W = "', 'F_e = "."\nW = "')
    write_problem(exam.root, model, texts.replace('M = "Moment"', 'M = "Moment"\nform = "Formula"'))
    exam.write(DRAWN + "givens = { F = [2, 8] }")
    exam.enrol(8)
    exam.build()
    force = forces(exam)
    assert set(force.values()) == {2, 8}
    for student in force:
        boxed = (exam.out / "keys" / f"{student}.tex").read_text("utf-8")
        assert (r"\ExResult{$M=\frac{F}{N}" in boxed) == (force[student] == 2)
    for text, right in (("F(L+e)/N", {2}), ("F(L+e)", {8}), ("F(L+e)/4", set()), ("FL/N", set())):
        exam.grade({student: {"Q1.form": text} for student in force})
        assert {force[s] for s, rows in exam.details().items() if rows["Q1.form"]["status"] == "correct"} == right


def test_requirements_made_in_a_loop_all_hold(exam):
    write_problem(exam.root, MODEL + "for rule in (F < 2 * kN, L < 5000 * mm):\n    problem.require(rule)\n")
    exam.write(DRAWN)
    exam.enrol(20)
    exam.build()
    assert max(forces(exam).values()) < 2


def test_the_later_bank_gives_both_text_and_figure(exam):
    write_problem(exam.root / "A", figure=FIGURE.format("fromA"))
    write_problem(exam.root / "B", figure=FIGURE.format("fromB"))
    write_problem(exam.root / "A", name="other")
    exam.write(FIXED + FIXED.replace("lever", "other"), 'banks = ["A", "B"]')
    exam.build()
    assert "fromB" in (exam.out / "papers" / "s1.tex").read_text("utf-8")
    exam.grade({"s1": RIGHT})
    warnings = examgen.grade(exam.out / "exam.json", exam.answers, exam.results).warnings
    assert not any("in no bank" in text for text in warnings)


def test_a_late_student_joins_after_a_built_in_problem_has_changed(exam, monkeypatch):
    bank = exam.root / "built in"
    bank.mkdir()
    shutil.move(exam.root / "lever", bank)
    monkeypatch.setattr(resources, "BANK", bank)
    exam.write(DRAWN)
    exam.build()
    before = snapshot(exam.out / "keys")
    write_problem(bank, MODEL.replace("between(1, 9,", "between(11, 19,").replace("4 * b", "5 * b"))
    exam.enrol(4)
    assert "kept as it was built" in exam.build().warnings[0]
    assert snapshot(exam.out / "keys").items() > before.items()
    assert max(forces(exam).values()) <= 9
    exam.build(rebuild=True)
    assert min(forces(exam).values()) >= 11


def test_print_pdf_takes_an_edited_paper_only_while_it_holds(exam):
    exam.build(engine="typst")
    shutil.copy(exam.out / "papers" / "s3.pdf", exam.out / "papers" / "s1.pdf")
    exam.build(engine="typst")
    assert "Sample 3" in pdf_pages(exam.out / "print.pdf")[0]
    exam.write(FIXED, 'title = "Renewed"')
    exam.build(engine="typst", rebuild=True)
    assert all(text in pdf_pages(exam.out / "print.pdf")[0] for text in ("Sample 1", "Renewed"))


def test_a_name_corrected_in_another_script_is_printed_again(exam):
    for name in ("Иван", "Олег"):
        exam.enrol([{"student_id": "a", "name": name}])
        exam.build(engine="typst")
        assert name in pdf_pages(exam.out / "papers" / "a.pdf")[0]


def test_a_hand_edited_manual_mark_is_not_replaced_in_silence(exam):
    marks = exam.marks(("s1", "Q1.M", "1"))
    exam.grade({"s1": RIGHT}, marks=marks)
    (exam.results / "manual-marks.csv").write_text("student_id,item,points,why\ns1,Q1.M,1.5,appeal\n")
    assert exam.grade().totals["s1"] == 9.5
    assert any("s1 Q1.M (1.5)" in warning for warning in exam.grade(marks=marks).warnings)
    assert "appeal" in (exam.results / "manual-marks.old1.csv").read_text()
