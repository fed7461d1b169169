"""The rules in force, from the exam file to the record, the paper and the results."""

import shutil
from pathlib import Path

import pytest

import examgen
from examgen.exams import record
from examgen.exams.marking_rules import FORMAT_1, TODAY
from examgen.exchange.keys import key_column
from tests.helpers import DRAWN, FIXED, MODEL, RIGHT, Exam, pdf_pages, read_csv, write_csv, write_problem

SAMPLES = Path(__file__).parent / "samples"
MISREAD = {"Q1.M": "1400", "Q1.sigma": "350", "Q1.sigma_t": "370", "Q1.n": "0.8108", "Q1.plates": "1"}  # F = 7
THREE_ERRORS = {"Q1.M": "523", "Q1.sigma": "130.8", "Q1.sigma_t": "171.3", "Q1.n": "4.371", "Q1.plates": "5"}


@pytest.fixture
def released(tmp_path):
    """Ten problems as the first release built them, a simulated class, and the marks that that release gave it."""
    shutil.unpack_archive(SAMPLES / "format-1-class.zip", tmp_path)
    return tmp_path


def points(path):
    return {(row["student_id"], row["item"]): (row["status"], row["points"]) for row in read_csv(path)}


def test_a_format_1_exam_keeps_its_marks_when_a_late_student_is_added(released):
    roster = [*read_csv(released / "roster.csv"), {"student_id": "9999", "name": "Late Sample"}]
    examgen.build(released / "exam.toml", released, roster=write_csv(released / "roster.csv", roster), pdf=False)
    assert record.read(released).marking_rules == FORMAT_1
    examgen.grade(released, released / "answers.csv", released / "results")
    assert points(released / "results" / "details.csv") == points(released / "marks.csv")


def test_new_rules_regrade_it_and_can_be_kept(released):
    grade = [released, released / "answers.csv", released / "results"]
    new = examgen.grade(*grade, new_rules=True, keep=True)
    assert new.kept == ["--new-rules"]
    assert points(released / "results" / "details.csv") != points(released / "marks.csv")
    assert examgen.grade(*grade).totals == new.totals
    examgen.grade(*grade, forget=True)
    assert points(released / "results" / "details.csv") == points(released / "marks.csv")


def test_a_rule_cannot_be_switched_behind_printed_papers(exam):
    exam.build()
    assert record.read(exam.out).marking_rules == TODAY
    exam.write(FIXED, "grading = { few_figures = false }")
    with pytest.raises(examgen.ExamgenError, match=r"rules under \[grading\]"):
        exam.build()
    exam.build(rebuild=True)
    assert not record.read(exam.out).marking_rules.few_figures


def test_another_share_for_follow_through_is_pointed_out(exam):
    exam.build()
    exam.write(FIXED, "grading = { follow_through = 0.5 }")
    assert any("printed with 1" in warning for warning in exam.build().warnings)


def test_new_rules_leave_a_new_exams_own_choice(exam):
    exam.write(FIXED, 'grading = { without_footing = "give" }')
    assert exam.grade({"s1": THREE_ERRORS}, new_rules=True).totals["s1"] == 4


@pytest.mark.parametrize(
    ("grading", "said", "not_said"),
    [
        ("", ["earns its points", "earns none", "misread given", "Too few figures"], []),
        ('follow_through = 0.5, without_footing = "review"', ["earns 50% of its points", "marked by hand"], ["none"]),
        (
            'misread_given = false, few_figures = false, without_footing = "give"',
            [],
            ["misread", "three errors", "half"],
        ),
    ],
)
def test_the_paper_says_what_is_in_force(tmp_path, grading, said, not_said):
    exam = Exam(tmp_path, FIXED, f"grading = {{ {grading} }}", students=1)
    exam.build(engine="typst")
    cover = pdf_pages(exam.out / "papers" / "s1.pdf")[0]
    assert [words for words in (*said, *not_said) if words in cover] == said


def test_notes_name_the_value_and_the_interval(exam):
    exam.enrol([{"student_id": code, "name": "Sample", "language": code} for code in ("en", "tr")])
    exam.grade({"en": MISREAD, "tr": RIGHT | {"Q1.n": "3,71"}}, tolerances={"Q1.n": "2%"})
    notes = exam.details()
    assert notes["en"]["Q1.M"]["note"].startswith("Your value matches F = 7 kN, but your paper has 2 kN.")
    assert notes["en"]["Q1.M"]["note"].endswith("Accepted: 396.0 to 404.0 N·m.")
    assert notes["tr"]["Q1.n"]["note"].endswith("Kabul aralığı: 2,450 ile 2,550 arası.")


def test_a_question_without_footing_is_one_row_of_the_review_list(exam):
    exam.write(FIXED, 'grading = { without_footing = "review" }')
    graded = exam.grade({"s1": THREE_ERRORS})
    (row,) = exam.table("review")
    assert (graded.totals["s1"], row["item"], "Q1.plates" in row["reason"]) == (0, "Q1.sigma", True)
    graded = exam.grade(marks=exam.marks(("s1", "Q1.sigma", 1)))
    assert (graded.totals["s1"], graded.to_review) == (2, 0)


def test_a_mark_for_everyone_does_not_decide_it(exam):
    exam.write(FIXED, 'grading = { without_footing = "review" }')
    assert exam.grade({"s1": THREE_ERRORS}, marks=exam.marks(("*", "Q1.sigma", 2))).totals["s1"] == 2
    assert [row["item"] for row in exam.table("review")] == ["Q1.plates"]


def test_the_same_guesses_are_no_copy(tmp_path):
    """Even where one of them happens to be right on one of the two papers."""
    exam = Exam(tmp_path, '[[question]]\nproblem = "bolted-vessel"\npoints = 10\n', students=60)
    exam.build()
    preloads = {student: float(sheet["Q1.F_i"]) for student, sheet in exam.key().items()}
    lucky = next(student for student, key in preloads.items() if abs(float(f"{key:.0e}") / key - 1) < 0.01)
    other = max(preloads, key=lambda student: abs(preloads[student] - preloads[lucky]))
    guesses = {"Q1.k_b": "5000", "Q1.k_m": "200", "Q1.F_i": f"{preloads[lucky]:.0e}", "Q1.T": "7"}
    assert exam.grade({lucky: guesses, other: guesses}).flags == 0


def test_check_reports_simulated_students_and_warns_of_gaming(tmp_path):
    Exam(tmp_path, DRAWN)
    model = tmp_path / "lever" / "model.py"
    easy = 'problem.ask("plates", "", 7 * F * L / (M * 1), weight=9)'
    model.write_text(
        model.read_text("utf-8").replace('problem.ask("plates", "", ceil(n), integer=True)', easy), "utf-8"
    )
    checked = examgen.check("lever", banks=[tmp_path], draws=60, pdf=False)
    copier = next(finding for finding in checked.findings if finding.check == "copier")
    assert copier.passed
    assert "most from plates" in copier.detail
    assert any("can be gamed" in warning for warning in checked.warnings)
    assert "misread" in [finding.check for finding in checked.findings]


def test_noise_for_a_zero_key_is_not_printed(exam):
    write_problem(exam.root, MODEL.replace("sigma + s_0)", "sigma - 5 * s_0)").replace("S / sigma_t", "S / sigma"))
    exam.write(FIXED + 'tolerances = { sigma_t = "0.5 MPa" }')
    exam.build()
    built = record.read(exam.out)
    built.questions[0].answers["sigma_t"] = [-1.49e-14] * 3
    (exam.out / record.FILE).write_bytes(record.encode(built))
    exam.grade({"s1": {"Q1.sigma_t": "120"}})
    row = exam.details()["s1"]["Q1.sigma_t"]
    assert (row["expected"], row["points"]) == ("0", "0")
    question = record.read(exam.out).questions[0]
    assert key_column(question, question.items[2]) == ["0"] * 3


def test_no_key_is_shown_where_the_numbers_are_unknown(exam):
    exam.grade({"s1": RIGHT | {"Q1.variant": "ZZZZZZ"}, "s2": RIGHT})
    assert {row["expected"] for row in (*exam.table("review"), *exam.details()["s1"].values())} == {""}
    assert exam.details()["s2"]["Q1.M"]["expected"] == "400"
