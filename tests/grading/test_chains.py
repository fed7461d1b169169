"""Longer chains of mistakes, on the reference cases of the bank."""

import pytest

import examgen
from examgen.exams import record
from tests.helpers import STUDENTS, Exam, work

C, F, S, W, B = "correct", "follow_through", "slip", "wrong", "blank"
CASES = [
    # I is 1.3 times too large, and J = 2I: 3.752, 6.131 and 0.954 shrink alike.
    ("castigliano-bar", {"delta_b": ("2.886", W), "delta_A": ("4.716", F), "phi_B": ("0.7339", F)}),
    # I = π d⁴/32 and J = 2I halve all three.
    ("castigliano-bar", {"delta_b": ("1.876", S), "delta_A": ("3.065", F), "phi_B": ("0.477", F)}),
    ("traffic-light-weld", {"tau_T": ("58.16", W), "tau_M": ("49.15", F), "tau_a": ("28.41", F)}),
    # 0.707 × 70.43 would be the leg for the throat, had tau_T not shown the right throat.
    ("traffic-light-weld", {"tau_T": ("75.61", C), "tau_m": ("49.79", W)}),
    ("traffic-light-weld", {"tau_T": ("", B), "tau_m": ("49.79", S)}),
    # F_i = 90.54 is kept: 0.3845 · 1.5 · 250 / (93.1 − 90.54) = 56.3, where 90.5 would give 55.5.
    ("bolted-vessel", {"F_i": ("90.5", W), "N_req": ("56.3", F), "N_b": ("57", F)}),
    ("bolted-vessel", {"N_req": ("11.0", W), "N_b": ("12", F)}),
    ("cantilever-castigliano", {"delta_A": ("4800", S), "theta_A": ("3.467", F)}),
]


@pytest.mark.parametrize(("problem", "cells"), CASES)
def test_chain(tmp_path, problem, cells):
    givens = "".join(f"{name} = {given.value!r}\n" for name, given in examgen.solve(problem).givens.items())
    question = f'[[question]]\nproblem = "{problem}"\npoints = 20\nrequirements = false\n[question.givens]\n{givens}'
    exam = Exam(tmp_path, question, students=1)
    exam.grade({"s1": {f"Q1.{name}": text for name, (text, _) in cells.items()}})
    assert [exam.details()["s1"][f"Q1.{name}"]["status"] for name in cells] == [status for _, status in cells.values()]


def test_a_blank_is_recomputed_by_another_route_too(tmp_path):
    """Whatever follows from R_B = F − R_A when it is written also follows when it is not."""
    exam = Exam(tmp_path, '[[question]]\nproblem = "stepped-shaft"\npoints = 20\n', students=STUDENTS)
    exam.build()
    question = record.read(exam.out).questions[0]
    sheets = work(question, question.graph.slips["force-balance"].swaps, wrong="R_A", factors=1.15)
    exam.grade({student: sheet | {"Q1.R_B": ""} for student, sheet in sheets.items()})
    assert {rows["Q1.theta_A"]["status"] for rows in exam.details().values()} <= {F, C}
