import numpy as np
import pytest

from examgen.exams import record
from examgen.grading.neighbours import near_pairs
from examgen.simulation.sitting import Sitting
from tests.helpers import Exam

PROBLEMS = ("traffic-light-weld", "rivet-bracket", "castigliano-bar")


@pytest.fixture(scope="module")
def exam(tmp_path_factory):
    questions = "".join(f'[[question]]\nproblem = "{name}"\npoints = 20\n' for name in PROBLEMS)
    exam = Exam(tmp_path_factory.mktemp("copying"), questions, students=300)
    exam.build()
    return exam


def flags(exam):
    return {(row["student_id"], row["other_id"], row["question"]) for row in exam.table("flags")}


def test_copiers_are_flagged_with_their_source_and_keep_their_marks(exam):
    sheets, expected = exam.key(), set()
    for number in range(1, 61):
        question, source = f"Q{number % 3 + 1}", f"s{number + 100}"
        copied = {item: text for item, text in sheets[source].items() if item.startswith(question)}
        sheets[f"s{number}"] |= {item: f"{float(t):.3g}" if t[0].isdigit() else t for item, t in copied.items()}
        expected.add((f"s{number}", source, question))
    totals = exam.grade(sheets).totals
    assert len(flags(exam) & expected) >= 54
    assert {student for student, _, _ in flags(exam)} <= {student for student, _, _ in expected}
    assert all(totals[student] >= 40 for student, _, _ in expected)


def test_a_whole_sheet_is_a_mix_up(exam):
    sheets = exam.key()
    sheets["s1"], sheets["s2"] = sheets["s2"], sheets["s1"]
    exam.grade(sheets)
    assert flags(exam) == {("s1", "s2", "all"), ("s2", "s1", "all")}


def test_an_honest_class_with_many_mistakes_is_left_alone(exam):
    Sitting(record.read(exam.out), seed=3, slips=0.5, errors=0.25).table()(exam.answers)
    exam.grade()
    assert flags(exam) == set()


def test_the_search_misses_no_near_pair():
    random = np.random.default_rng(0)
    asking, points = random.normal(0, 0.05, (200, 3)), random.normal(0, 0.05, (300, 3))
    found = {pair for rows, near in near_pairs(asking, points, 0.02) for pair in zip(rows, near, strict=True)}
    wanted = set(zip(*np.nonzero(np.abs(asking[:, None] - points).max(axis=2) <= 0.02), strict=True))
    assert len(wanted) > 100
    assert wanted <= found
