"""Grades, details and keys as DataFrames. The lever's answers are worked by hand in tests/helpers.py."""

import pickle
import subprocess
import sys

import numpy as np
import pytest

import examgen
from tests.helpers import FIXED, MODEL, RIGHT, Exam, write_problem

STUDENTS = [{"student_id": "009901", "name": "=Ayşe Örnek"}, {"student_id": "009902", "name": "NA"}]


@pytest.fixture
def exam(tmp_path):
    return Exam(tmp_path, students=STUDENTS)


def test_grades_have_numbers_as_numbers_and_texts_as_typed(exam):
    grades = exam.grade({"009901": RIGHT | {"Q1.plates": ""}}).grades_frame()
    assert list(grades.columns) == ["student_id", "name", "variant", "Q1", "total", "status"]
    assert grades["student_id"].tolist() == ["009901", "009902"]
    assert grades["name"].tolist() == ["=Ayşe Örnek", "NA"]
    np.testing.assert_array_equal(grades[["Q1", "total"]].to_numpy(), [[8, 8], [np.nan, np.nan]])


def test_details_keep_what_was_typed_beside_its_value(exam):
    details = exam.grade({"009901": RIGHT | {"Q1.M": "=0,4 kN·m", "Q1.plates": ""}}).details_frame()
    assert details["typed"].tolist() == ["=0,4 kN·m", "100", "120", "2.5", ""]
    np.testing.assert_array_equal(details["value"], [400, 100, 120, 2.5, np.nan])
    assert details["expected"].tolist() == [400, 100, 120, 2.5, 3]
    assert (details["points"].sum(), details["max_points"].sum()) == (8, 10)


def test_details_of_an_exam_that_nobody_sat_are_empty_but_typed(exam):
    details = exam.grade({"009901": {"Q1.M": ""}}).details_frame()
    assert (len(details), details["points"].dtype) == (0, float)


def test_each_result_keeps_its_own_run(exam):
    first = exam.grade({"009901": RIGHT})
    for name in ("grades.csv", "details.csv"):
        (exam.results / name).write_text("edited by hand")
    second = exam.grade({"009901": {"Q1.M": "400"}})
    assert (exam.results / "grades.new.csv").exists()
    for graded, total in ((first, 10), (second, 2), (pickle.loads(pickle.dumps(first)), 10)):
        del graded.grades_frame()["total"]
        assert graded.grades_frame()["total"][0] == total
        assert graded.details_frame()["points"].sum() == total


def test_the_key_comes_from_a_build_or_from_its_folder(exam):
    built = exam.build()
    (exam.out / "key.csv").write_text("edited by hand")
    opened = examgen.open_exam(exam.out)
    exam.write(FIXED.replace("F = 2", "F = 4"))
    assert exam.build(rebuild=True).key_frame()["value"][0] == 800
    for source in (built, opened, pickle.loads(pickle.dumps(built))):
        key = source.key_frame()
        assert key["student_id"].tolist() == ["009901"] * 5 + ["009902"] * 5
        assert key["value"].tolist() == [400, 100, 120, 2.5, 3] * 2
        assert key["points"].sum() == 20
        givens = source.givens_frame()[:5]
        assert dict(zip(givens["name"], givens["value"], strict=True)) == {
            "F": 2,
            "L": 200,
            "b": 10,
            "s_0": 20,
            "S": 300,
        }


def test_a_build_with_a_python_function_can_be_pickled(exam):
    model = MODEL.replace("4 * b**3", 'computed(lambda b: 4 * b**3, b, unit="mm³")')
    write_problem(exam.root, model)
    assert pickle.loads(pickle.dumps(exam.build())).key_frame()["value"][1] == pytest.approx(100)


def test_words_and_formulas_are_kept_out_of_the_numbers(tmp_path):
    problems = ("bolted-vessel", "rivet-bracket", "cantilever-castigliano", "castigliano-bar")
    exam = Exam(tmp_path, "".join(f'[[question]]\nproblem = "{name}"\npoints = 10\n' for name in problems))
    built = exam.build()
    key = built.key_frame()
    worded = key[key["kind"].isin(["choice", "formula"])]
    assert set(worded["kind"]) == {"choice", "formula"}
    assert worded["value"].isna().all()
    grades = built.givens_frame().query("value_text != ''")
    assert grades["value"].isna().all()
    assert grades["value_text"].str.fullmatch(r"\d+\.\d").any()  # a bolt's grade, such as 8.8

    details = examgen.grade(exam.out, key, exam.results).details_frame().loc[worded.index]
    assert set(details["status"]) == {"correct"}
    assert details["expected_text"].tolist() == worded["answer"].tolist()
    assert details["expected"].isna().all()


def test_neither_library_loads_unless_it_is_used(exam):
    exam.grade({"009901": RIGHT})
    script = """
import sys, examgen
for name in examgen.__all__:
    getattr(examgen, name)
examgen.build("exam.toml", "out", roster="roster.csv", pdf=False)
graded = examgen.grade("out", "answers.csv", "results")
solved = examgen.solve("shaft-yield", seed=1)
for use in (str, graded.grades_frame, solved.latex_question):
    use()
    print(*(name for name in ("pandas", "pylatex") if name in sys.modules))
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=exam.root, capture_output=True, text=True, check=True)
    assert done.stdout.splitlines() == ["", "pandas", "pandas pylatex"]


def test_a_missing_library_is_named_with_its_install_command(exam, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    monkeypatch.setitem(sys.modules, "pylatex", None)
    built = exam.build()
    with pytest.raises(examgen.ExamgenError, match="pip install pandas"):
        built.key_frame()
    with pytest.raises(examgen.ExamgenError, match="pip install pylatex"):
        built.latex_question("009901", 1)
