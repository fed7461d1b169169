"""Absence, optional questions, variant codes, manual marks and regrading."""

import openpyxl
import pytest

import examgen
from tests.helpers import DRAWN, FIXED, MODEL, RIGHT, TEXTS, read_csv, snapshot, write_csv, write_problem

GROUP = (FIXED + 'group = "g"\n') * 2 + "[group.g]\nchoose = 1\n"
SECOND = {item.replace("Q1", "Q2"): text for item, text in RIGHT.items()}
OFF = RIGHT | {"Q1.n": "2.54"}  # 1.6% too high


def test_absent_is_empty_and_blank_is_zero(exam):
    exam.enrol(4)
    exam.grade({"s1": RIGHT, "s2": dict.fromkeys(RIGHT, "-"), "s3": {}})
    expected = [("10", "graded"), ("0", "graded"), ("", "absent"), ("", "absent")]
    assert [(row["total"], row["status"]) for row in exam.table("grades")] == expected
    sheet = openpyxl.load_workbook(exam.results / "grades.xlsx").active
    assert [cell.value for cell in sheet["E"]] == ["total", 10, 0, None, None]


def test_long_answers_in_any_order_give_the_same_files(exam):
    sheets = {"s1": OFF, "s2": RIGHT | {"Q1.M": "?"}}
    exam.grade(sheets)
    wide = snapshot(exam.results)
    rows = [{"student_id": s, "item": item.lower(), "answer": text} for s in sheets for item, text in sheets[s].items()]
    examgen.grade(exam.out, write_csv(exam.root / "long.csv", rows[::-1]), exam.root / "again")
    assert snapshot(exam.root / "again") == wide


def test_the_best_optional_question_counts(exam):
    exam.write(GROUP)
    graded = exam.grade({"s1": {"Q1.M": "400"} | SECOND, "s2": {"Q2.M": "1"}})
    assert graded.maximum == 10
    assert [(row["Q1"], row["Q2"], row["total"]) for row in exam.table("grades")[:2]] == [
        ("", "10", "10"),
        ("", "0", "0"),
    ]
    assert [exam.details()["s1"]["Q1.M"][key] for key in ("status", "points", "max_points")] == ["not_chosen", "0", "0"]


def test_the_first_answered_can_count_instead(exam):
    exam.write(GROUP + 'count = "first"')
    assert list(exam.grade({"s1": {"Q1.M": "400"} | SECOND, "s2": SECOND}).totals.values()) == [2, 10, None]


def test_a_stray_mark_does_not_forfeit_the_question_that_was_answered(exam):
    exam.write(GROUP + 'count = "first"')
    assert exam.grade({"s1": {"Q1.M": "x"} | SECOND}).totals["s1"] == 10
    assert [row["item"] for row in exam.table("review")] == ["Q1.M"]
    exam.grade(marks=exam.marks(("s1", "Q1.M", "0")))
    assert [exam.table("grades")[0][key] for key in ("total", "status")] == ["10", "graded"]


def test_an_uncounted_question_is_reviewed_only_if_it_could_win(exam):
    exam.write(GROUP)
    exam.grade({"s1": RIGHT | {"Q1.n": "?"} | SECOND, "s2": {"Q1.M": "?", "Q1.n": "?", "Q2.M": "400"}})
    assert {row["student_id"] for row in exam.table("review")} == {"s2"}


def test_an_unknown_id_is_listed_and_the_rest_are_graded(exam):
    graded = exam.grade({"s1": RIGHT, "s22": RIGHT})
    assert graded.totals["s1"] == 10
    assert [(row["student_id"], "s2" in row["reason"]) for row in exam.table("review")] == [("s22", True)]


def test_nameless_papers_are_graded_by_their_code(exam):
    exam.write(DRAWN)
    exam.build(roster=None, variants=2)
    (first, key), _ = exam.key().items()
    mistyped = first[1] + first[0] + first[2:] if first[0] != first[1] else "A" + first[1:]
    sheets = {"a": key | {"variant": first.lower()}, "b": key | {"variant": first}, "c": key | {"variant": mistyped}}
    graded = exam.grade(sheets)
    assert graded.totals == {"a": 10, "b": 10, "c": None}
    assert first in exam.table("review")[0]["reason"]


def test_another_students_code_is_flagged_and_can_be_trusted(exam):
    exam.write(DRAWN)
    exam.build()
    code = next(row["variant"] for row in read_csv(exam.out / "key.csv") if row["student_id"] == "s2")
    assert exam.grade({"s1": exam.key()["s2"] | {"variant": code}}).totals["s1"] < 10
    assert exam.table("grades")[0]["status"] == "provisional"
    assert ("s1", "s2", "all") in [tuple(row.values())[:3] for row in exam.table("flags")]
    assert exam.grade(by_variant=True).totals["s1"] == 10


def test_a_drawing_is_marked_through_review_csv(exam):
    write_problem(
        exam.root, MODEL + 'problem.ask_drawing("plot", weight=5)', TEXTS.replace('M = "', 'plot = "Plot"\nM = "')
    )
    exam.grade({"s1": RIGHT, "s2": RIGHT | {"Q1.plot": "-"}})
    assert [(row["total"], row["status"]) for row in exam.table("grades")[:2]] == [
        ("5", "provisional"),
        ("5", "graded"),
    ]
    review = write_csv(exam.results / "review.csv", [exam.table("review")[0] | {"points": "3,5", "comment": "Neat"}])
    filled = review.read_bytes()
    assert any("--marks" in warning for warning in exam.grade().warnings)
    assert exam.grade(marks=review).changes == {"s1": (5, 8.5)}
    assert review.read_bytes() == filled
    assert [exam.details()["s1"]["Q1.plot"][key] for key in ("status", "note")] == ["manual", "Neat"]
    assert exam.table("grades")[0]["status"] == "graded"


def test_manual_marks_survive_every_regrade_until_withdrawn(exam):
    exam.grade({"s1": OFF, "s2": OFF}, marks=exam.marks(("s1", "q1.m", "0.5")))
    assert exam.grade(tolerances={"Q1.n": "2%"}).changes == {"s1": (6.5, 8.5), "s2": (8, 10)}
    assert [tuple(row.values()) for row in exam.table("changes")] == [("s1", "6.5", "8.5"), ("s2", "8", "10")]
    graded = exam.grade(marks=exam.marks(("s2", "Q1.M", "1")))
    assert list(graded.totals.values()) == [6.5, 7, None]
    assert any("--tolerance Q1.n=2%" in warning for warning in graded.warnings)
    assert exam.grade(marks=exam.marks(("s1", "Q1.M", "auto"))).totals["s1"] == 8


def test_a_star_is_everyone_present_and_gives_way_to_a_name(exam):
    marks = exam.marks(("s2", "Q1.n", "1"), ("*", "Q1.n", "2"))
    assert list(exam.grade({"s1": OFF, "s2": OFF}, marks=marks).totals.values()) == [10, 9, None]


def test_a_dropped_item_shares_out_its_points(exam):
    graded = exam.grade({"s1": OFF, "s2": RIGHT | {"Q1.M": "1"}}, drop=["Q1.n"])
    assert list(graded.totals.values()) == [10, 7.5, None]
    assert exam.details()["s1"]["Q1.n"]["status"] == "dropped"


@pytest.mark.parametrize(
    ("row", "message"),
    [(("s1", "Q1.M", "2.5"), "0 to 2"), (("s9", "Q1.M", "1"), "not a student"), (("s1", "Q1.sigm", "1"), "Q1.sigma")],
)
def test_a_bad_mark_names_its_row_and_changes_nothing(exam, row, message):
    exam.grade({"s1": RIGHT})
    before = snapshot(exam.results)
    with pytest.raises(examgen.ExamgenError, match=f"(?s)marks.csv, row 2.*{message}"):
        exam.grade(marks=exam.marks(row))
    assert snapshot(exam.results) == before


def test_two_marks_for_one_item_in_any_spelling_are_refused(exam):
    with pytest.raises(examgen.ExamgenError, match="row 3.*another mark.*row 2"):
        exam.grade({"s1": RIGHT}, marks=exam.marks(("s1", "Q1.M", "1"), ("S1", "q1.m", "2")))


def test_changed_formulas_are_used_only_when_asked_for(exam):
    exam.build()
    write_problem(exam.root, MODEL.replace("F * L", "1.3 * F * L"))
    sheets = {"s1": RIGHT, "s2": dict(zip(RIGHT, ["520", "130", "150", "2", "2"], strict=True))}
    graded = exam.grade(sheets)
    assert list(graded.totals.values()) == [10, 8, None]
    assert any("--new-formulas" in warning for warning in graded.warnings)
    assert list(exam.grade(new_formulas=True).totals.values()) == [8, 10, None]


def test_the_results_of_another_exam_are_not_mixed_in(exam):
    exam.grade({"s1": RIGHT})
    exam.write(FIXED, seed="another")
    exam.build(rebuild=True)
    with pytest.raises(examgen.ExamgenError, match="another exam"):
        exam.grade()
