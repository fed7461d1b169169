"""Options, answers and manual marks from one run into a results folder to the next."""

import json
import os
import shlex
import subprocess
import sys

import openpyxl
import pytest

import examgen
from tests.helpers import DRAWN, MODEL, RIGHT, TEXTS, read_csv, run, snapshot, write_csv, write_problem

OFF = RIGHT | {"Q1.n": "2.54"}  # 1.6% too high
NO_PLATES = OFF | {"Q1.plates": "7"}  # 6 of 10; with 2% and without plates, all 10
DECISIONS = {"tolerances": {"": "2%"}, "drop": ["q1.plates"]}


def status(exam, student="s1", item="Q1.n"):
    return exam.details()[student][item]["status"]


def fill_in(path, points):
    book = openpyxl.load_workbook(path)
    columns = [cell.value for cell in book.active[1]]
    for row in book.active.iter_rows(min_row=2):
        row[columns.index("points")].value = points
    book.save(path)
    return path


def test_kept_options_hold_until_they_are_forgotten(exam):
    assert exam.grade({"s1": NO_PLATES}, keep=True, **DECISIONS).totals["s1"] == 10
    graded = exam.grade()
    assert (graded.totals["s1"], graded.options, graded.warnings) == (10, ["--tolerance 2%", "--drop Q1.plates"], [])
    graded = exam.grade(forget=True, confirm=lambda losses: pytest.fail(str(losses)))
    assert (graded.totals["s1"], graded.options) == (6, [])
    assert exam.grade().totals["s1"] == 6


def test_a_run_adds_to_the_kept_options_for_itself_unless_it_keeps(exam):
    exam.grade({"s1": NO_PLATES}, keep=True, drop=["Q1.plates"])
    assert exam.grade(tolerances={"Q1": "2%"}).totals["s1"] == 10
    assert exam.grade().totals["s1"] == 7.5
    exam.grade(tolerances={"Q1": "2%"}, keep=True)
    assert exam.grade().totals["s1"] == 10
    assert exam.grade(tolerances={"Q1": "2%"}, keep=True, forget=True).kept == ["--tolerance Q1=2%"]


def test_the_kept_options_can_be_edited(exam):
    exam.grade({"s1": OFF}, keep=True)
    path = exam.results / "kept-options.txt"
    path.write_text("--tolerance  q1.n=%2  # after the meeting\r\n", "utf-16")
    assert exam.grade().totals["s1"] == 10
    path.write_text("\n--drop Q1.nothing\n")
    with pytest.raises(examgen.ExamgenError, match="kept-options.txt, line 2.*Q1.nothing"):
        exam.grade()
    assert exam.grade(forget=True).totals["s1"] == 8
    assert "Q1.nothing" in (exam.results / "kept-options.old1.txt").read_text()


def test_every_lapsed_option_is_named_and_the_results_are_copied(exam):
    exam.grade({"s1": NO_PLATES}, follow_through=0.5, by_variant=True, **DECISIONS)
    before = snapshot(exam.results)
    said = " ".join(exam.grade().warnings)
    assert "--tolerance 2% --drop Q1.plates --follow-through 0.5 --by-variant" in said
    assert before.items() <= snapshot(exam.results / "earlier-results" / "1").items()
    assert exam.grade().warnings == []


def test_a_replaced_tolerance_has_not_lapsed(exam):
    exam.grade({"s1": OFF}, tolerances={"Q1.n": "2%", "Q1.M": "2%"})
    assert exam.grade(tolerances={"Q1": "3%"}).warnings == []
    assert "--tolerance Q1=3%" in exam.grade(tolerances={"Q1.n": "3%"}).warnings[0]


def test_an_option_that_overrode_a_kept_one_lapses_like_any_other(exam):
    exam.grade({"s1": OFF}, tolerances={"": "5%"}, follow_through=0.8, keep=True)
    assert exam.grade(tolerances={"": "2%"}, follow_through=0.5).warnings == []
    assert "--tolerance 2% --follow-through 0.5" in exam.grade().warnings[0]
    assert exam.grade().warnings == []


def test_a_student_whose_answers_are_gone_is_named_and_absent_despite_a_mark(exam):
    exam.grade({"s1": RIGHT}, marks=exam.marks(("s1", "Q1.M", "1")))
    graded = exam.grade({"s2": RIGHT})
    assert graded.totals == {"s1": None, "s2": 10, "s3": None}
    assert "absent: s1" in graded.warnings[0]
    assert read_csv(exam.results / "earlier-results" / "1" / "grades.csv")[0]["total"] == "9"
    assert exam.grade().totals["s1"] is None
    assert exam.grade({"s1": RIGHT, "s2": RIGHT}).totals["s1"] == 9


def test_a_nameless_student_whose_answers_are_gone_keeps_their_mark_for_later(exam):
    exam.build(roster=None, variants=1)
    sheet = RIGHT | {"variant": next(iter(exam.key()))}
    exam.grade({"a": sheet}, marks=exam.marks(("a", "Q1.M", "1")))
    assert exam.grade({"b": sheet}).totals == {"b": 10}
    assert exam.grade({"a": sheet, "b": sheet}).totals == {"a": 9, "b": 10}


def test_lost_cells_are_named_and_the_copy_brings_them_back(exam):
    exam.grade({"s1": RIGHT})
    assert "s1 (Q1.n, Q1.plates)" in exam.grade({"s1": RIGHT | {"Q1.n": "", "Q1.plates": ""}}).warnings[0]
    copy = exam.results / "earlier-results" / "1"
    assert [row["lost"] for row in read_csv(copy / "lost.csv")] == ["Q1.n", "Q1.plates"]
    assert examgen.grade(exam.out, copy / "details.csv", exam.results).totals["s1"] == 10


def test_saying_no_changes_nothing(exam):
    exam.grade({"s1": RIGHT})
    before = snapshot(exam.results)
    with pytest.raises(examgen.ExamgenError, match="stopped"):
        exam.grade({"s2": RIGHT}, keep=True, marks=exam.marks(("s2", "Q1.M", "1")), confirm=lambda losses: False)
    assert snapshot(exam.results) == before


@pytest.mark.skipif(os.name == "nt", reason="it needs a pseudo-terminal")
@pytest.mark.parametrize(("answer", "code", "total"), [(b"\n", 2, "10"), (b"e\n", 0, "8")])
def test_a_terminal_is_asked(exam, answer, code, total):
    exam.grade({"s1": OFF}, tolerances={"": "2%"})
    ours, theirs = os.openpty()
    os.write(ours, answer)
    command = [sys.executable, "-m", "examgen", "grade", exam.out, exam.answers, "--out", exam.results]
    result = subprocess.run(command, stdin=theirs, stdout=theirs, stderr=theirs, timeout=120)
    shown = os.read(ours, 65536).decode()
    os.close(ours)
    os.close(theirs)
    assert ("--tolerance 2%" in shown, "[y/N]" in shown) == (True, True)
    assert (result.returncode, exam.table("grades")[0]["total"]) == (code, total)


def test_the_printed_command_repeats_the_decisions(exam):
    exam.results = exam.root / "ara sınav"
    exam.grade({"s1": NO_PLATES | {"Q1.M": "?"}})
    first = run("grade", exam.out, exam.answers, "--out", exam.results, "--tolerance", "Q1.n=4 figures")
    assert "Options in force: --tolerance Q1.n=4 figures." in first.stdout
    first = run("grade", exam.out, exam.answers, "--out", exam.results, "--tolerance", "2%", "--drop", "Q1.plates")
    fill_in(exam.results / "review.xlsx", "2,0")
    (printed,) = (line for line in first.stdout.splitlines() if line.startswith("  examgen"))
    second = run(*shlex.split(printed)[1:])
    assert (second.returncode, "The last run" in second.stderr) == (0, False)
    assert [exam.table("grades")[0][key] for key in ("total", "status")] == ["10", "graded"]


def test_the_review_workbook_holds_text(exam):
    exam.enrol([{"student_id": "007", "name": "=Sample"}])
    exam.grade({"007": RIGHT | {"Q1.M": "=cmd()"}})
    row = openpyxl.load_workbook(exam.results / "review.xlsx").active[2]
    assert [(cell.value, cell.data_type) for cell in row[:4]] == [
        (t, "s") for t in ("007", "=Sample", "Q1.M", "=cmd()")
    ]
    fill_in(exam.results / "review.xlsx", 1.5)
    assert any("review.xlsx, name it with --marks" in warning for warning in exam.grade().warnings)
    assert exam.grade(marks=exam.results / "review.xlsx").totals == {"007": 9.5}


@pytest.mark.parametrize("again", [False, True])
def test_a_mark_whose_cell_has_changed_goes_back_to_review(exam, again):
    marks = exam.marks(("s1", "Q1.n", "0.5"))
    exam.grade({"s1": OFF}, marks=marks)
    for _ in range(2):
        graded = exam.grade({"s1": RIGHT}, marks=marks if again else None)
        assert (status(exam), graded.to_review) == ("review", 1)
        assert "0.5 for '2.54'; now '2.5'" in graded.warnings[0]
    assert exam.grade(marks=fill_in(exam.results / "review.xlsx", "0.5")).totals["s1"] == 8.5
    assert (exam.grade().to_review, status(exam)) == (0, "manual")


def test_an_old_review_list_is_not_applied_to_a_new_answer(exam):
    exam.grade({"s1": RIGHT | {"Q1.n": "2 or 3"}})
    old = write_csv(exam.root / "old.csv", [exam.table("review")[0] | {"points": "0"}])
    exam.grade({"s1": RIGHT}, marks=old)
    assert status(exam) == "review"
    assert exam.grade(marks=exam.marks(("s1", "Q1.n", "1"))).totals["s1"] == 9
    assert exam.grade(marks=old).totals["s1"] == 9
    assert exam.grade(marks=exam.marks(("s1", "Q1.n", "auto"))).totals["s1"] == 10


@pytest.mark.parametrize(("typed", "saved"), [("1.234", "1234"), ("2.3", "2.Mar"), ("=1+", "#NAME?"), ("2.50", "2,5")])
def test_what_excel_does_to_a_review_list_is_no_change(exam, typed, saved):
    rows = [{"student_id": "s1", "item": "Q1.n", "typed": saved, "points": "1"}]
    exam.grade({"s1": RIGHT | {"Q1.n": typed}}, marks=write_csv(exam.root / "saved.csv", rows))
    assert status(exam) == "manual"


def test_a_moved_decimal_point_is_a_change_but_a_comma_is_not(exam):
    exam.grade({"s1": RIGHT | {"Q1.n": "25.4"}}, marks=exam.marks(("s1", "Q1.n", "1")))
    exam.grade({"s1": RIGHT | {"Q1.n": "25,4"}})
    assert status(exam) == "manual"
    exam.grade({"s1": OFF})
    assert status(exam) == "review"


def test_a_drawings_mark_does_not_pass_to_the_make_up(exam):
    write_problem(exam.root, MODEL + 'problem.ask_drawing("plot")', TEXTS.replace('M = "', 'plot = "Plot"\nM = "'))
    exam.write(DRAWN)
    exam.build()
    exam.grade({"s1": exam.key()["s1"]}, marks=exam.marks(("s1", "Q1.plot", "1")))
    exam.build(redraw="s1")
    exam.grade({"s1": exam.key()["s1"]})
    assert status(exam, item="Q1.plot") == "review"
    exam.grade(marks=fill_in(exam.results / "review.xlsx", "1"))
    assert status(exam, item="Q1.plot") == "manual"


def test_a_results_folder_of_format_1_is_watched_too(exam):
    exam.grade({"s1": OFF, "s2": RIGHT}, marks=exam.marks(("s1", "Q1.n", "1")))
    (exam.results / "manual-marks.csv").write_text("student_id,item,points,comment\ns1,Q1.n,1,\n")
    state = exam.results / ".examgen" / "last-grading.json"
    old = {key: value for key, value in json.loads(state.read_text()).items() if key in ("exam", "totals")}
    state.write_text(json.dumps(old | {"options": ["--tolerance Q1.M=2%", "--tolerance Q1.n=2%"]}))
    said = " ".join(exam.grade({"s1": RIGHT}).warnings)
    assert ("Q1.M=2% --tolerance Q1.n=2%" in said, "absent: s2" in said, status(exam)) == (True, True, "review")


def test_a_corrected_id_keeps_its_answers_and_marks(exam):
    exam.enrol([{"student_id": "88201", "name": "Ayşe Örnek"}])
    exam.grade({"88201": RIGHT}, marks=exam.marks(("88201", "Q1.M", "1")))
    exam.enrol([{"student_id": "009901", "name": "Ayşe Örnek"}])
    exam.build(rebuild=True)
    graded = exam.grade()
    assert (graded.totals, graded.changes, graded.warnings) == ({"009901": 9}, {}, [])


@pytest.mark.parametrize("run_between", [False, True])
@pytest.mark.parametrize("typed", ["2,5?", "2 5", "2-5"])
def test_points_in_a_review_list_do_not_pass_to_the_corrected_cell(exam, typed, run_between):
    exam.grade({"s1": RIGHT | {"Q1.n": typed}})
    filled = fill_in(exam.results / "review.xlsx", "0")
    if run_between:
        exam.grade({"s1": RIGHT})
    exam.grade({"s1": RIGHT}, marks=filled)
    assert status(exam) == "review"


def test_a_date_that_was_in_the_answers_is_not_taken_for_excels_work_on_the_review_list(exam):
    exam.grade({"s1": RIGHT | {"Q1.n": "2.May"}})
    filled = fill_in(exam.results / "review.xlsx", "0")
    exam.grade({"s1": RIGHT}, marks=filled)
    assert status(exam) == "review"


def test_a_review_list_saved_without_greek_letters_counts(exam):
    exam.grade({"s1": RIGHT | {"Q1.n": "η ≈ 2 ya da üç"}})
    row = read_csv(exam.results / "review.csv")[0] | {"points": "1,5"}
    saved = exam.root / "saved.csv"
    saved.write_text(f"{';'.join(row)}\n{';'.join(row.values())}\n", "cp1254", "replace")
    exam.grade(marks=saved)
    assert exam.details()["s1"]["Q1.n"]["points"] == "1.5"


@pytest.mark.parametrize(
    ("before", "now", "expected"),
    [("2.70", "2,7", "manual"), ("27.0", "27", "manual"), ("2.700", "2,7", "review"), ("2 7", "27", "review")],
)
def test_closing_zeros_are_no_change_but_joined_digits_are(exam, before, now, expected):
    exam.grade({"s1": RIGHT | {"Q1.n": before}}, marks=exam.marks(("s1", "Q1.n", "1")))
    exam.grade({"s1": RIGHT | {"Q1.n": now}})
    assert status(exam) == expected


def test_details_are_an_answers_file(exam):
    exam.grade({"s1": OFF, "s2": RIGHT, "s3": RIGHT})
    graded = examgen.grade(exam.out, exam.results / "details.csv", exam.root / "again")
    assert (graded.totals, graded.warnings) == ({"s1": 8, "s2": 10, "s3": 10}, [])


@pytest.mark.parametrize("order", [1, -1])
def test_an_old_review_list_may_be_named_beside_the_new_one(exam, order):
    old = fill_in(exam.grade({"s1": RIGHT | {"Q1.n": "2 or 3"}}).review_workbook, "0")
    exam.grade(marks=old)
    new = fill_in(exam.grade({"s1": RIGHT | {"Q1.n": "2 or 4"}}).review_workbook, "1")
    assert exam.grade(marks=[old, new][::order]).totals["s1"] == 9
    assert status(exam) == "manual"
