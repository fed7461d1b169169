"""`examgen scan` from printed, filled and scanned pages to grades."""

import shutil
import subprocess
import sys

import numpy as np
import openpyxl
import pandas as pd
import psutil
import pytest
from PIL import Image

import examgen
from examgen.exams import record
from examgen.scanning.edited_tables import unused_checks_warning
from examgen.simulation import devices, filling, scan_files
from tests.helpers import FIXED, RIGHT, Exam, read_csv, run, snapshot, write_csv

DPI = 200
CORRECTED = RIGHT | {"Q1.n": "~~37~~ 2,5"}


class Printed:
    """A built exam, and its pages as a copier gives them."""

    def __init__(self, root, questions=FIXED, seed="secret-seed", **options):
        self.exam = Exam(root)
        self.exam.write(questions, "answer_page = true", seed)
        self.exam.build(engine="typst", keys="none", **options)
        self.out = self.exam.out
        self.record = record.read(self.out)

    def page(self, row, answers=None, page=1, seed=0, **options):
        image = filling.print_page(self.out / "papers" / f"{self.record.students[row].id}.pdf", DPI, page)
        if answers:
            image = filling.fill_page(image, DPI, [b for b in self.record.boxes if b.page == page], answers, seed=3)
        return devices.copier(image, DPI, seed, **options)


def pdf(path, *pages):
    path.parent.mkdir(exist_ok=True)
    scan_files.write_pdf(path, pages, DPI)
    return path


def cells(folder):
    return {(row["student_id"], row["item"]): row for row in read_csv(folder / "answers.csv")}


def type_into(workbook, student, item, **columns):
    book = openpyxl.load_workbook(workbook)
    header = [cell.value for cell in book.active[2]]
    (row,) = (r for r in book.active.iter_rows(min_row=3) if (r[0].value, r[1].value) == (student, item))
    for name, text in columns.items():
        row[header.index(name)].value = text
    book.save(workbook)


def confirm_all(folder, answers):
    rows = read_csv(folder / "answers.csv")
    checked = [r | {"answer": answers[r["item"]], "state": "confirmed"} if r["state"] == "check" else r for r in rows]
    write_csv(folder / "answers.csv", checked)


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    return Printed(tmp_path_factory.mktemp("printed"))


@pytest.fixture(scope="module")
def first_scan(printed, tmp_path_factory):
    root = tmp_path_factory.mktemp("first")
    examgen.scan(printed.out, pdf(root / "pile.pdf", printed.page(0, CORRECTED)), root / "scan")
    return root / "scan"


@pytest.fixture
def scanned(first_scan, tmp_path):
    """A scan folder with s1's page, on which Q1.n is struck out and corrected."""
    return shutil.copytree(first_scan, tmp_path / "scan")


def test_every_page_is_accounted_for(printed, tmp_path):
    foreign = Printed(tmp_path / "other", seed="another").page(0)
    noise = np.random.default_rng(1).integers(0, 255, (60, 42), dtype=np.uint8).repeat(40, 0).repeat(40, 1)
    pages = [
        printed.page(1, RIGHT, turns=2),
        np.full((2339, 1654), 250, np.uint8),
        foreign,
        noise,
        printed.page(0, page=3),
    ]
    pdf(tmp_path / "in" / "a.pdf", *pages)
    Image.fromarray(printed.page(1, RIGHT, seed=5, turns=1)).save(tmp_path / "in" / "b.jpg")
    (tmp_path / "in" / "c.pdf").write_bytes(b"%PDF-1.4 cut short")
    result = examgen.scan(printed.out, tmp_path / "in", tmp_path / "scan", jobs=1)
    rows = read_csv(tmp_path / "scan" / "pages.csv")
    assert [(r["file"][-5:], r["page"], r["student_id"], r["paper_page"], r["state"]) for r in rows] == [
        ("a.pdf", "1", "s2", "1", "read"),
        ("a.pdf", "2", "", "", "blank"),
        ("a.pdf", "3", "", "", "foreign"),
        ("a.pdf", "4", "", "", "unreadable"),
        ("a.pdf", "5", "s1", "3", "read"),
        ("b.jpg", "1", "s2", "1", "doubled"),
        ("c.pdf", "", "", "", "refused"),
    ]
    said = " ".join(result.warnings)
    assert all(words in said for words in ("c.pdf was not read", "a.pdf page 3", "a.pdf page 4", "s1 page 1", ": s3."))
    assert {row["state"] for (student, _), row in cells(result.folder).items() if student == "s1"} == {"check"}
    examgen.grade(printed.out, result.answers, tmp_path / "results")
    grades = read_csv(tmp_path / "results" / "grades.csv")
    assert (grades[0]["status"], grades[2]["status"]) == ("provisional", "absent")


def test_a_doubtful_cell_waits_for_a_person_and_is_shown_with_its_picture(printed, scanned, tmp_path):
    assert cells(scanned)["s1", "Q1.n"]["state"] == "check"
    examgen.grade(printed.out, scanned / "answers.csv", tmp_path / "results")
    assert "Q1.n" in [row["item"] for row in read_csv(tmp_path / "results" / "review.csv")]
    sheet = openpyxl.load_workbook(scanned / "check.xlsx").active
    assert len(sheet._images) == sheet.max_row - 2 > 0


@pytest.mark.parametrize("columns", [{"answer": "2,50"}, {"answer": "2,50", "state": "Onay"}])
def test_a_correction_in_the_workbook_outlasts_reruns_and_rescans(printed, scanned, tmp_path, columns):
    type_into(scanned / "check.xlsx", "s1", "Q1.n", **columns)
    examgen.scan(printed.out, [], scanned)
    again = pdf(tmp_path / "pile.pdf", printed.page(0, CORRECTED, seed=9), printed.page(1, RIGHT))
    result = examgen.scan(printed.out, again, scanned)
    assert [cells(scanned)["s1", "Q1.n"][key] for key in ("answer", "state")] == ["2,50", "confirmed"]
    assert (result.pages, result.students) == (3, 2)


def test_confirming_in_answers_csv_gives_full_marks_and_feedback_with_pictures(printed, scanned, tmp_path):
    confirm_all(scanned, RIGHT)
    assert examgen.scan(printed.out, [], scanned).to_check == 0
    graded = examgen.grade(printed.out, scanned / "answers.csv", tmp_path / "results", feedback=True, engine="typst")
    assert (graded.totals["s1"], graded.to_review, graded.warnings) == (10, 0, [])
    assert (tmp_path / "results" / "feedback" / "s1.pdf").read_bytes().count(b"/Image") >= len(RIGHT)


def test_the_same_command_again_changes_nothing(printed, first_scan, scanned):
    before = snapshot(scanned)
    examgen.scan(printed.out, first_scan.parent / "pile.pdf", scanned)
    assert snapshot(scanned) == before


def test_what_excel_does_to_answers_csv_is_no_correction(printed, scanned):
    before = cells(scanned)
    rows = [row | {"answer": "2.May", "reading": "2.May"} for row in before.values()]
    next(row for row in rows if row["item"] == "Q1.n")["state"] = "confirmed"
    write_csv(scanned / "answers.csv", rows)
    examgen.scan(printed.out, [], scanned)
    assert [row["answer"] for row in cells(scanned).values()] == [row["answer"] for row in before.values()]
    assert [row["item"] for row in read_csv(scanned / "confirmed.csv")] == ["Q1.n"]


def test_a_change_that_is_not_taken_is_named(printed, scanned):
    before = cells(scanned)
    write_csv(scanned / "answers.csv", [row | {"student_id": "s2"} for row in before.values()])
    assert "s1 to 's2' was not taken" in examgen.scan(printed.out, [], scanned).warnings[0]
    rows = [{key: row[key] for key in ("student_id", "item", "answer", "state")} for row in before.values()]
    rows[0]["answer"] = "777"
    write_csv(scanned / "answers.csv", rows)
    assert "1 changed answer(s) were not taken: s1 Q1.M '777'" in examgen.scan(printed.out, [], scanned).warnings[0]
    assert cells(scanned) == before


def test_a_deleted_confirmation_is_withdrawn_and_the_others_are_safe_from_excel(printed, scanned):
    confirm_all(scanned, RIGHT | {"Q1.n": "9.5"})
    examgen.scan(printed.out, [], scanned)
    assert "'9.5" in [row["answer"] for row in read_csv(scanned / "confirmed.csv")]
    (scanned / "confirmed.csv").write_text("student_id,item,answer,scan\n")
    write_csv(scanned / "answers.csv", [row | {"note": "seen"} for row in cells(scanned).values()])
    examgen.scan(printed.out, [], scanned)
    assert cells(scanned)["s1", "Q1.n"]["state"] == "check"


def test_a_confirmation_of_no_page_is_named(printed, scanned):
    write_csv(scanned / "confirmed.csv", [{"student_id": "s1", "item": "Q1.n", "answer": "2", "scan": ""}])
    assert "not in pages.csv: s1 Q1.n" in examgen.scan(printed.out, [], scanned).warnings[-1]


def test_a_workbook_that_was_filled_in_is_noticed_until_it_is_taken_in(printed, scanned, tmp_path):
    answers = scanned / "answers.csv"
    type_into(scanned / "check.xlsx", "s1", "Q1.n")  # only opened and saved
    assert unused_checks_warning(answers) is unused_checks_warning(tmp_path / "typed.csv") is None
    type_into(scanned / "check.xlsx", "s1", "Q1.n", state="confirmed")
    without_extra = "import sys, pathlib; sys.modules.update(dict.fromkeys(['PIL', 'cv2', 'onnxruntime', 'zxingcpp']))"
    call = "import examgen.scanning.edited_tables as t; print(t.unused_checks_warning(pathlib.Path(sys.argv[1])))"
    assert subprocess.check_output([sys.executable, "-c", f"{without_extra}; {call}", answers]).startswith(b"1 cell")
    assert "do not count yet" in " ".join(examgen.grade(printed.out, answers, tmp_path / "results").warnings)
    examgen.scan(printed.out, [], scanned)
    assert unused_checks_warning(answers) is None


def test_a_copier_that_uses_one_name_for_every_file(printed, tmp_path):
    """The scans lie in the output folder, and only the first is renamed in time."""
    out = tmp_path / "scan"
    examgen.scan(printed.out, pdf(out / "a.pdf", printed.page(0, page=2)), out)
    (out / "a.pdf").rename(out / "first.pdf")
    for row in (1, 2):
        pdf(out / "a.pdf", printed.page(row, page=2))
        examgen.scan(printed.out, out, out)
    assert {r["student_id"]: (r["file"][-5:], r["state"], r["note"]) for r in read_csv(out / "pages.csv")} == {
        "s1": ("t.pdf", "read", ""),
        "s2": ("a.pdf", "read", "of an earlier file with this name"),
        "s3": ("a.pdf", "read", ""),
    }
    sheet = openpyxl.load_workbook(out / "check.xlsx").active
    assert [cell.value for cell in sheet["A"][2:]] == ["s1"] * 5 + ["s2"] * 5 + ["s3"] * 5


def test_unused_pages_are_named_once_and_then_counted(printed, scanned, tmp_path):
    black = np.zeros((400, 300), np.uint8)
    result = examgen.scan(printed.out, pdf(tmp_path / "a.pdf", black, black, black), scanned)
    assert "a.pdf pages 1 to 3" in result.warnings[0]
    said = " ".join(examgen.scan(printed.out, [], scanned).warnings)
    assert ("(3 unreadable)" in said, "a.pdf" in said) == (True, False)


def test_a_choice_with_one_covered_box_is_shown_and_checked(tmp_path):
    printed = Printed(tmp_path, (FIXED + 'group = "g"\n') * 2 + "[group.g]\nchoose = 1\n")
    box = next(box for box in printed.record.boxes if box.option)
    image = filling.print_page(printed.out / "papers" / "s1.pdf", DPI, 1).copy()
    left, top = (round((mm - 2) * DPI / 25.4) for mm in (box.x, box.y))
    image[top : top + 75, left : left + 75] = 255
    examgen.scan(printed.out, pdf(tmp_path / "a.pdf", image), tmp_path / "scan")
    row = cells(tmp_path / "scan")["s1", box.item]
    assert (row["state"], "covered" in row["reason"]) == ("check", True)
    assert Image.open(tmp_path / "scan" / row["picture"]).getpixel((40, 40)) == 204


def test_a_run_that_was_cut_short_goes_on(printed, tmp_path):
    pile = pdf(tmp_path / "a.pdf", printed.page(0, page=2), printed.page(1, page=2))

    def stop(task, done, total):
        if done == 1:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        examgen.scan(printed.out, pile, tmp_path / "scan", progress=stop)
    steps = []
    result = examgen.scan(printed.out, pile, tmp_path / "scan", progress=lambda *step: steps.append(step))
    assert (steps[0], result.students) == (("Reading pages", 0, 1), 2)


def test_two_corrections_that_disagree_are_refused_and_kept(printed, scanned):
    type_into(scanned / "check.xlsx", "s1", "Q1.n", answer="2,6")
    confirm_all(scanned, RIGHT | {"Q1.n": "2,7"})
    before = snapshot(scanned)
    with pytest.raises(examgen.ExamgenError, match=r"check.xlsx, row \d+.*'2,6' here, and '2,7' in .*answers.csv, row"):
        examgen.scan(printed.out, [], scanned)
    assert snapshot(scanned) == before


def test_two_scans_that_differ_go_to_a_person(printed, scanned, tmp_path):
    examgen.scan(printed.out, pdf(tmp_path / "pile.pdf", printed.page(0, CORRECTED | {"Q1.M": "873"})), scanned)
    assert "twice" in cells(scanned)["s1", "Q1.M"]["reason"]


def test_answers_typed_for_a_missing_page_stay_but_empty_ones_are_asked_again(printed, tmp_path):
    out = tmp_path / "scan"
    examgen.scan(printed.out, pdf(tmp_path / "a.pdf", printed.page(0, page=2)), out)
    type_into(out / "check.xlsx", "s1", "Q1.M", answer="401")
    type_into(out / "check.xlsx", "s1", "Q1.n", answer="-")
    examgen.scan(printed.out, pdf(tmp_path / "b.pdf", printed.page(0, RIGHT)), out)
    assert [cells(out)["s1", "Q1.M"][key] for key in ("answer", "state")] == ["401", "confirmed"]
    assert "confirmed as empty" in cells(out)["s1", "Q1.n"]["reason"]
    type_into(out / "check.xlsx", "s1", "Q1.n", answer="-")
    examgen.scan(printed.out, [], out)
    assert [cells(out)["s1", "Q1.n"][key] for key in ("answer", "state")] == ["", "confirmed"]
    assert [row["student_id"] for row in read_csv(out / "missing.csv")] == ["s2", "s3"]


def test_an_empty_answer_page_is_zero_and_not_absent(printed, tmp_path):
    result = examgen.scan(printed.out, pdf(tmp_path / "a.pdf", printed.page(2)), tmp_path / "scan")
    assert result.cells == {"read": 0, "blank": 5, "check": 0, "confirmed": 0}
    assert examgen.grade(printed.out, result.answers, tmp_path / "results").totals == {"s1": None, "s2": None, "s3": 0}


def test_the_crossed_optional_question_counts(tmp_path):
    printed = Printed(tmp_path, (FIXED + 'group = "g"\n') * 2 + "[group.g]\nchoose = 1\n")
    answers = RIGHT | {"Q2.M": "400", "group.g": "Q2"}
    result = examgen.scan(printed.out, pdf(tmp_path / "a.pdf", printed.page(0, answers)), tmp_path / "scan")
    confirm_all(result.folder, answers)
    assert examgen.grade(printed.out, result.answers, tmp_path / "results").totals["s1"] == 2


def test_nameless_papers_go_by_the_written_number(tmp_path):
    printed = Printed(tmp_path, roster=None, variants=1)
    roster = write_csv(tmp_path / "list.csv", [{"student_id": n, "name": f"Sample {n}"} for n in ("204863", "735920")])
    pages = [printed.page(0, RIGHT | {"student_id": number}) for number in ("204863", "111111")]
    out = tmp_path / "scan"
    examgen.scan(printed.out, pdf(tmp_path / "a.pdf", *pages), out)
    assert {row["state"] for row in cells(out).values()} == {"check"}
    with pytest.raises(examgen.ExamgenError, match="no scanned page has a student yet"):
        examgen.grade(printed.out, out / "answers.csv", tmp_path / "early")
    examgen.scan(printed.out, [], out, roster=pd.read_csv(roster, dtype=str, index_col=0))
    assert [row["student_id"] for row in read_csv(out / "pages.csv")] == ["204863", ""]
    stand_in = list(cells(out))[-1][0]
    early = examgen.grade(printed.out, out / "answers.csv", tmp_path / "early")
    assert (list(early.totals), "have no student yet" in early.warnings[0]) == (["204863"], True)
    type_into(out / "check.xlsx", stand_in, "student_id", answer="735920")
    examgen.scan(printed.out, [], out)
    confirm_all(out, RIGHT)
    rows = read_csv(out / "answers.csv")
    rows[0]["student_id"] = "2,05E+05"  # as Excel saves a long number
    rows[-1]["student_id"] = stand_in  # as in a copy that was open during the last run
    write_csv(out / "answers.csv", rows)
    examgen.scan(printed.out, [], out)
    assert examgen.grade(printed.out, out / "answers.csv", tmp_path / "results").totals == {"204863": 10, "735920": 10}


def test_two_nameless_pages_with_one_number_are_given_to_nobody(tmp_path):
    printed = Printed(tmp_path, roster=None, variants=2)
    roster = write_csv(tmp_path / "list.csv", [{"student_id": "204863", "name": "Sample"}])
    pages = [printed.page(row, {"student_id": "204863"}) for row in (0, 1)]
    examgen.scan(printed.out, pdf(tmp_path / "a.pdf", *pages), tmp_path / "scan", roster=roster)
    assert [row["student_id"] for row in read_csv(tmp_path / "scan" / "pages.csv")] == ["", ""]
    assert examgen.scan(printed.out, [], tmp_path / "scan").students == 0
    for stand_in in {student for student, _ in cells(tmp_path / "scan")}:
        type_into(tmp_path / "scan" / "check.xlsx", stand_in, "student_id", state="confirmed")
    assert "two different papers came in for 204863" in examgen.scan(printed.out, [], tmp_path / "scan").warnings[0]


def test_what_cannot_be_scanned_is_refused(exam, printed, scanned, tmp_path):
    exam.build()
    (tmp_path / "notes.txt").write_text("no scan")
    with pytest.raises(examgen.ExamgenError, match="no answer page"):
        examgen.scan(exam.out, tmp_path / "notes.txt", tmp_path / "a")
    with pytest.raises(examgen.ExamgenError, match="another exam"):
        examgen.scan(Printed(tmp_path / "other", seed="another").out, [], scanned)
    result = run("scan", printed.out, tmp_path / "notes.txt", "--out", tmp_path / "b")
    assert (result.returncode, "notes.txt" in result.stderr, "Traceback" in result.stderr) == (2, True, False)


def test_a_file_that_was_read_before_is_not_left_open(printed, first_scan, tmp_path):
    pile = first_scan.parent / "pile.pdf"
    examgen.scan(printed.out, pile, shutil.copytree(first_scan, tmp_path / "scan"))
    assert str(pile) not in [file.path for file in psutil.Process().open_files()]
