"""Rosters, answers and marks as DataFrames. The lever's answers are worked by hand in tests/helpers.py."""

from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import examgen
from examgen import ExamgenError
from examgen.reading.files.memory import MemoryTable
from tests.helpers import FIXED, RIGHT, Exam, read_csv, snapshot, write_csv

IDS = ["009901", "009902", "009903"]
NAMES = ["Ayşe Örnek", "Can Deneme", "Ece Uydurma"]
TOTALS = {"009901": 10, "009902": 8, "009903": None}


@pytest.fixture
def exam(tmp_path):
    exam = Exam(tmp_path, students=[{"student_id": i, "name": n} for i, n in zip(IDS, NAMES, strict=True)])
    exam.build()
    return exam


def wide():
    """The second student left the last answer out, and the third was absent."""
    cells = {item: [float(value), float(value), np.nan] for item, value in RIGHT.items()}
    return pd.DataFrame({"student_id": IDS} | cells | {"Q1.plates": [3, np.nan, np.nan]})


def long():
    return wide().melt("student_id", var_name="item", value_name="answer")


def grade(exam, answers, **options):
    return examgen.grade(exam.out, answers, exam.results, **options)


def by_question():
    frame = wide().set_index("student_id")
    frame.columns = pd.MultiIndex.from_tuples([tuple(item.split(".")) for item in frame.columns])
    return frame


def in_kilo():
    frame = wide().set_index("student_id").assign(**{"Q1.M": [0.4, 0.4, None]})
    frame.columns = pd.MultiIndex.from_arrays([frame.columns, ["kN·m", "MPa", "MPa", "", ""]])
    return frame


SHAPES = {
    "wide": wide,
    "long": long,
    "named index": lambda: wide().set_index("student_id"),
    "index and column": lambda: wide().set_index("student_id", drop=False),
    "unnamed index": lambda: wide().set_index("student_id").rename_axis(None),
    "unnamed range of ids": lambda: wide().drop(columns="student_id").set_axis(pd.RangeIndex(9901, 9904)),
    "int ids": lambda: wide().astype({"student_id": int}),
    "float ids": lambda: wide().astype({"student_id": float}),
    "nullable": lambda: wide().convert_dtypes(),
    "float32": lambda: wide().astype(dict.fromkeys(RIGHT, "float32")),
    "categorical": lambda: wide().astype("category"),
    "sparse": lambda: wide().astype(dict.fromkeys(RIGHT, "Sparse[float]")),
    "kinds of missing": lambda: wide().assign(
        **{"Q1.plates": [np.int64(3), pd.NaT, pd.NA], "Q1.n": [Decimal("2.5"), "2,5", None]}
    ),
    "shuffled and filtered": lambda: wide().iloc[[1, 0]],
    "joined with keys": lambda: pd.concat({"A": wide()[:1], "B": wide()[1:]}),
    "two-level index": lambda: long().set_index(["student_id", "item"]),
    "stacked": lambda: wide().set_index("student_id").rename_axis(None).stack().rename("answer"),
    "pivot": lambda: long().pivot(index="student_id", columns="item"),
    "two-level columns": by_question,
    "two-level columns, reset": lambda: by_question().reset_index(),
    "units under the items": in_kilo,
    "header=None": lambda: pd.DataFrame([["Final", *[None] * 5], list(wide().columns), *wide().to_numpy().tolist()]),
    "Turkish heading": lambda: wide().rename(columns={"student_id": "Öğrenci No"}),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_answers_in_any_shape_are_graded_alike_and_left_unchanged(exam, shape):
    frame = SHAPES[shape]()
    graded = grade(exam, frame)
    assert graded.totals == TOTALS
    assert graded.warnings == []
    assert frame.equals(SHAPES[shape]())


def test_a_frame_gives_the_results_of_the_same_file(exam):
    wide().to_csv(exam.answers, index=False, float_format="%g")
    examgen.grade(exam.out, exam.answers, exam.root / "from-file")
    grade(exam, wide())
    for name in ("grades.csv", "details.csv", "review.csv"):
        assert snapshot(exam.results)[name] == snapshot(exam.root / "from-file")[name]


def test_a_float_has_no_thousands_separator(tmp_path):
    exam = Exam(tmp_path, FIXED.replace("F = 2,", "F = 6.17,"))  # M = 1234 N·m
    exam.build()
    grade(exam, pd.DataFrame({"student_id": ["s1", "s2"], "Q1.M": [1.234, "1.234"]}))
    cells = {student: items["Q1.M"] for student, items in exam.details().items()}
    assert cells["s1"]["status"] in ("wrong", "slip")
    assert cells["s2"]["status"] == "review"  # as a text, it may mean 1234


def test_odd_cells_earn_nothing_and_odd_columns_are_named(exam):
    frame = wide()[:1].assign(**{"Q1.M": [True], "Q1.sigma": [np.inf], "Q1.sigma_t": [[120, 5]], "Q1.n": ["\udcff"]})
    frame[7] = "late"
    graded = grade(exam, frame)
    assert [row["typed"] for row in exam.table("details")] == ["TRUE", "inf", "[120, 5]", "?", "3"]
    assert graded.totals["009901"] == 2
    assert any("the answers DataFrame" in warning and "'7'" in warning for warning in graded.warnings)


def test_two_columns_of_one_item_are_refused_as_in_a_file(exam):
    frame = pd.concat([wide(), wide()[["Q1.M"]] * 2], axis=1)
    frame.to_csv(exam.answers, index=False)
    with pytest.raises(ExamgenError) as of_file:
        grade(exam, exam.answers)
    with pytest.raises(ExamgenError) as of_frame:
        grade(exam, frame)
    assert (of_frame.value.where, of_frame.value.cause) == ("the answers DataFrame", of_file.value.cause)


def test_the_latest_timestamp_counts(exam):
    times = pd.to_datetime(["2026-06-02 09:00", "2026-06-01 10:00"]).tz_localize("UTC")
    frame = pd.DataFrame({"student_id": [9901, 9901], "Timestamp": times, "Q1.M": [400, 1]})
    assert grade(exam, frame).totals["009901"] == 2


def test_frames_and_files_mix(exam):
    write_csv(exam.answers, [{"student_id": "009903"} | RIGHT])
    graded = grade(exam, [wide()[:1], exam.answers, wide()[1:2]])
    assert graded.totals == TOTALS | {"009903": 10}
    assert graded.answers == [exam.answers]
    with pytest.raises(ExamgenError, match=r"the answers DataFrame \[1\]: it has no row for any student"):
        grade(exam, [wide(), wide().assign(student_id=["x1", "x2", "x3"])])


def test_row_numbers_are_not_taken_for_ids(tmp_path):
    exam = Exam(tmp_path, students=[{"student_id": n, "name": f"Sample {n}"} for n in range(3)])
    exam.build()
    frame = wide().drop(columns="student_id")
    with pytest.raises(ExamgenError, match="no column of student ids"):
        grade(exam, frame)
    assert "the index is taken for the student numbers" in grade(exam, frame[1:]).warnings[0]
    with pytest.raises(ExamgenError, match="no column of student ids"):
        exam.build(roster=pd.DataFrame({"name": NAMES}))


def test_marks_are_read_and_kept(exam):
    marks = pd.DataFrame({"item": "Q1.plates", "points": [1.125, np.nan], "comment": ["=fair", None]}, [9902, 9901])
    assert grade(exam, wide(), marks=marks).totals["009902"] == 9.125
    assert grade(exam, wide()).totals["009902"] == 9.125


def test_an_error_names_the_frame_and_the_row_as_iloc_counts(exam):
    marks = pd.DataFrame({"student_id": IDS, "item": "Q1.M", "points": [1, 2, "many"]})
    with pytest.raises(ExamgenError, match="the marks DataFrame, row 2: the points 'many'"):
        grade(exam, wide(), marks=marks)


def test_rows_in_memory_need_no_pandas(exam):
    rows = [["student_id", "item", "points"], ["009901", "Q1.M", None], ["009902", "Q1.M", "many"]]
    answers = MemoryTable("the typed answers", [["student_id", "Q1.M", "Q1.n"], [9901, 400.0], ["009902", None, 2.5]])
    assert grade(exam, answers).totals == {"009901": 2, "009902": 2, "009903": None}
    with pytest.raises(ExamgenError, match="the typed marks, row 3"):
        grade(exam, answers, marks=MemoryTable("the typed marks", rows))


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        (pd.DataFrame(), "the answers DataFrame: the table is empty"),
        (wide()[:0], "no row for any student"),
        ({"student_id": IDS}, "type dict"),
        ([["009901", 400]], "type list"),
        (wide().assign(student_id=np.float32(20190002)), "has lost digits"),
    ],
)
def test_what_cannot_be_graded_is_refused(exam, answers, message):
    with pytest.raises(ExamgenError, match=message):
        grade(exam, answers)


@pytest.mark.parametrize(
    "roster",
    [
        pd.DataFrame({"Öğrenci No": IDS, "Adı Soyadı": NAMES}),
        pd.DataFrame({"name": NAMES, "email": ["a@example.edu", "c@example.edu", None]}, index=IDS),
        pd.DataFrame(zip(IDS, NAMES, strict=True)),
        pd.Series(NAMES, IDS, name="name"),
    ],
)
def test_a_roster_frame_deals_the_papers_of_the_same_file(exam, roster):
    built = examgen.build(exam.file, exam.root / "again", roster=roster, pdf=False)
    assert not any("DataFrame" in warning for warning in built.warnings)
    assert read_csv(built.folder / "answer-sheet.csv") == read_csv(exam.out / "answer-sheet.csv")


def test_a_roster_that_may_have_lost_its_zeros_is_warned_of(exam):
    roster = pd.DataFrame({"student_id": [9901.0, 120002.0], "name": NAMES[:2]})
    built = examgen.build(exam.file, exam.root / "again", roster=roster, pdf=False)
    assert [row["student_id"] for row in read_csv(built.folder / "answer-sheet.csv")] == ["9901", "120002"]
    assert "dtype=str" in built.warnings[0]


def test_a_student_without_an_id_is_refused(exam):
    with pytest.raises(ExamgenError, match="the roster DataFrame, row 1: 'Can Deneme' has no id"):
        exam.build(roster=pd.DataFrame({"student_id": [9901, None, 9903], "name": NAMES}))
