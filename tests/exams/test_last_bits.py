"""Draws, keys and marks are the same on a machine whose arithmetic differs in the last bits."""

from dataclasses import replace

import numpy as np
import pytest

import examgen
from examgen.digests import stream
from examgen.exams import record
from examgen.exams.trial import trial
from examgen.exchange.credit import credited
from examgen.problems import bank
from tests.algebra.last_bits import other_machine
from tests.helpers import FIXED, MODEL, RIGHT, Exam, write_problem

# sigma is 100 MPa and s_0 is 20 MPa, so sigma_t is zero, n is 3 and so is the number of plates.
ZERO_KEY = MODEL.replace("sigma + s_0)", 'sigma - 5 * s_0, sign="signed")').replace("S / sigma_t", "S / sigma")
# The key is 100 MPa − 4 · 20 MPa = 20 MPa, and a slip makes it zero.
ZERO_SLIP = ZERO_KEY.replace("5 * s_0", "4 * s_0").replace("{W: W / 2}", "{sigma_t: sigma - 5 * s_0}")
ABSOLUTE = FIXED + 'tolerances = { sigma_t = "0.5 MPa" }'
MACHINES = range(4)


def dealt(problem, count=300):
    givens = problem.space.draw([stream("last bits", number) for number in range(count)])
    return trial(problem, givens, ["en"] * count).questions[0]


@pytest.mark.parametrize("name", bank.folders())
def test_a_built_in_problem_has_the_same_draws_and_keys(name):
    problem = bank.load(bank.find(name))
    here = dealt(problem)
    with other_machine(seed=1):
        there = dealt(problem)
    assert there.givens == here.givens
    for answer, column in here.answers.items():
        exact = problem.graph.answers[answer].kind != "number"
        assert there.answers[answer] == (column if exact else pytest.approx(column, rel=1e-10, abs=0))


def exam_of(folder, model, questions):
    exam = Exam(folder, questions)
    write_problem(folder, model)
    return exam


def statuses(exam, item):
    return [items[item]["status"] for items in exam.details().values()]


@pytest.mark.parametrize("seed", MACHINES)
def test_a_key_of_zero(tmp_path, seed):
    exam = exam_of(tmp_path, ZERO_KEY, FIXED)
    with other_machine(seed):
        with pytest.raises(examgen.ExamgenError, match="sigma_t is zero"):
            exam.build()
        exam.write(ABSOLUTE)
        exam.grade({f"s{n}": {"Q1.sigma_t": typed} for n, typed in enumerate(("0", "0.5", "-0.5"), 1)})
    assert statuses(exam, "Q1.sigma_t") == ["correct"] * 3
    assert [exam.key()["s1"][item] for item in ("Q1.sigma_t", "Q1.plates")] == ["0", "3"]


def test_a_record_that_holds_noise_for_a_zero(tmp_path):
    exam = exam_of(tmp_path, ZERO_KEY, ABSOLUTE)
    exam.build()
    built = record.read(exam.out)
    question = built.questions[0]
    noisy = replace(
        question,
        asked=question.asked | {"sigma_t": question.asked["sigma_t"] | {"tolerance": "1%"}},
        answers=question.answers | {"sigma_t": [-1.49011611938e-14] * 3},
        tolerances=question.tolerances | {"sigma_t": [1.49011611938e-16] * 3},
    )
    (exam.out / record.FILE).write_bytes(record.encode(replace(built, questions=[noisy])))
    exam.grade({f"s{n}": {"Q1.sigma_t": typed} for n, typed in enumerate(("0", "-0,0 MPa", "0.1"), 1)})
    assert statuses(exam, "Q1.sigma_t") == ["correct", "correct", "wrong"]


@pytest.mark.parametrize("seed", MACHINES)
def test_a_slip_or_a_carried_value_of_zero(tmp_path, seed):
    """A zero is right or earns nothing, as anyone can write it; it is never a number near 1e-14."""
    exam = exam_of(tmp_path, ZERO_SLIP, FIXED)
    sheets = {
        "s1": RIGHT | {"Q1.sigma_t": "0"},
        "s2": RIGHT | {"Q1.sigma": "80", "Q1.sigma_t": "0"},
        "s3": RIGHT | {"Q1.sigma_t": "-1.49e-14"},
    }
    with other_machine(seed):
        exam.grade(sheets)
        in_a_quiz = credited(record.read(exam.out).questions[0])["sigma_t"][0]
    assert statuses(exam, "Q1.sigma_t") == ["wrong"] * 3
    assert [answer.value for answer in in_a_quiz] == pytest.approx([20])


def test_steps_after_recorded_answers_still_cancel(tmp_path):
    """The record holds n to twelve figures only: 300/(100 + 11) = 2.7027…"""
    model = MODEL + 'problem.step("gap", "", (n - 2.7) - (S / sigma_t - 2.7), shown=False)\n'
    exam = exam_of(tmp_path, model, FIXED.replace("b = 10", "b = 10, s_0 = 11"))
    exam.build()
    assert np.all(record.read(exam.out).questions[0].solve()["gap"] == 0)
