"""What grading promises, on every problem of the bank."""

import numpy as np
import pytest

import examgen
from examgen.exams import record
from examgen.simulation import fairness
from tests.helpers import STUDENTS, Exam, work


@pytest.fixture(scope="module", params=examgen.list_problems())
def built(request, tmp_path_factory):
    question = f'[[question]]\nproblem = "{request.param}"\npoints = 100\n'
    exam = Exam(tmp_path_factory.mktemp("bank"), question, students=STUDENTS)
    exam.build()
    return exam, record.read(exam.out).questions[0]


def test_the_key_earns_everything_but_the_drawings(built):
    exam, question = built
    by_hand = sum(item.points for item in question.items if item.kind == "manual")
    graded = exam.grade(exam.key())
    assert set(graded.totals.values()) == {100 - by_hand}
    assert graded.flags == 0


@pytest.mark.parametrize("reported", [4, 3])
def test_one_error_carried_on_costs_one_item(built, reported):
    exam, question = built
    factors = np.resize([1.07, 0.9, 1.3, 0.6, 2.3, 0.93, 1.02], STUDENTS)
    for item in (item for item in question.items if item.kind in ("number", "integer", "choice")):
        sheets = work(question, wrong=item.name, factors=factors, reported=reported)
        exam.grade(sheets)
        lost = 0
        for student, rows in exam.details().items():
            carried = [name for name, text in sheets[student].items() if name != item.id and text != "nan"]
            assert [name for name in carried if rows[name]["points"] != rows[name]["max_points"]] == [], (item, student)
            lost += rows[item.id]["points"] != rows[item.id]["max_points"]
        assert lost >= 0.85 * STUDENTS, item.id  # an error of 2% can land on another valid method


def test_an_error_in_a_step_that_is_not_asked_mostly_costs_one_item(built):
    exam, question = built
    for step in {"I", "J", "A", "F_p"} & (question.graph.steps.keys() - question.asked.keys()):
        sheets = work(question, wrong=step, factors=1.3)
        exam.grade(sheets)
        lost = [
            sum(rows[name]["points"] != rows[name]["max_points"] for name in sheets[s])
            for s, rows in exam.details().items()
        ]
        assert np.mean(np.array(lost) <= 1) >= 0.95, step


def test_any_one_answer_can_be_asked_alone(built, tmp_path):
    _, question = built
    asked = (f'[[question]]\nproblem = "{question.problem}"\npoints = 5\nask = ["{name}"]\n' for name in question.asked)
    assert Exam(tmp_path, "".join(asked), students=1).build(engine="typst").compiled == 2


def test_each_slip_is_named_and_charged_once(built):
    exam, question = built
    slips = [slip for slip in question.graph.slips.values() if not slip.valid]
    assert len(slips) >= 3
    for slip in slips:
        sheets, sentence = work(question, slip.swaps), question.plain("slips", slip.name, "en")
        exam.grade(sheets)
        charged = [
            [row for name, row in rows.items() if name in sheets[student] and row["status"] in ("slip", "wrong")]
            for student, rows in exam.details().items()
        ]
        charged = [rows for rows in charged if rows]
        named = sum(len(rows) == 1 and sentence in rows[0]["note"] for rows in charged)
        assert named >= 0.8 * len(charged) > 0, slip.name  # the rest lie too near the key, or near another slip


def test_each_valid_method_earns_full_marks(built):
    exam, question = built
    for swaps in ({}, *(slip.swaps for slip in question.graph.slips.values() if slip.valid)):
        sheets = work(question, swaps)
        exam.grade(sheets)
        assert {rows[name]["status"] for student, rows in exam.details().items() for name in sheets[student]} == {
            "correct"
        }


@pytest.mark.parametrize("junk", ["0", "1", "2", "10", "100", "1000", "uniform", "any size"])
def test_junk_earns_under_three_percent(built, junk):
    exam, question = built
    random = np.random.default_rng(1)
    makers = {
        "uniform": lambda: f"{random.uniform(0, 1000):.4g}",
        "any size": lambda: f"{10 ** random.uniform(-3, 4):.4g}",
    }
    typed = [item for item in question.items if item.kind != "manual"]  # a number under a drawing is its mark
    sheets = {f"s{n + 1}": {item.id: makers.get(junk, lambda: junk)() for item in typed} for n in range(STUDENTS)}
    assert np.mean(list(exam.grade(sheets).totals.values())) < 3


def test_a_neighbours_key_is_right_for_under_15_percent(built):
    exam, _ = built
    keys = exam.key()
    exam.grade(dict(zip(keys, [*list(keys.values())[1:], keys["s1"]], strict=True)))
    assert sum(float(row["points"]) for row in exam.table("details") if row["status"] == "correct") / STUDENTS < 15


def test_simulated_students_fare_as_the_docs_say(built):
    exam, question = built
    shares = {outcome.kind.name: outcome.share for outcome in fairness.outcomes(record.read(exam.out), question)}
    assert min(shares["one error"], shares.get("hidden error", 1), shares["misread"]) >= 0.95
    assert shares["rounds"] >= 0.995
    assert shares["two figures"] >= 0.8
    assert max(shares["copier"], shares["trivial"], shares["few trivial"]) < 0.25
