"""A question's answers and tolerances, for given numbers."""

from dataclasses import replace
from typing import Any

import numpy as np

from examgen.errors import ExamgenError
from examgen.exams.record import Question
from examgen.messages import Message
from examgen.problems.tolerance import Tolerance


def answered(question: Question, givens: dict[str, list[Any]]) -> Question:
    """The question with these givens, and each paper's answers and tolerances."""
    graph = question.graph
    values = graph.solve({name: graph.to_si(name, column) for name, column in givens.items()})
    for step in graph.computed:
        if step.shown and (bad := np.flatnonzero(~np.isfinite(values[step.name]))).size:
            graph.solve_one({name: values[name][bad[0]] for name in givens})  # raises, naming the cause
    answers, tolerances = {}, {}
    for name in (*(i.name for i in question.items if i.kind not in ("formula", "manual")), *graph.opaque):
        column = graph.written(name, values[name])
        answers[name] = column if graph.steps[name].options else _trimmed(column)
    for item in (item for item in question.items if item.kind == "number"):
        widths = Tolerance.parse(item.tolerance).around(np.array(answers[item.name]), item.unit)
        tolerances[item.name] = _trimmed(widths.tolist())
    return replace(question, givens=givens, answers=answers, tolerances=tolerances)


def same_answers(one: Question, other: Question) -> bool:
    """Whether the steps that have a Python function behind them gave the same on every paper."""
    names = [name for name in one.graph.opaque if name in other.answers]
    to_si = one.graph.to_si
    return all(np.allclose(to_si(n, one.answers[n]), to_si(n, other.answers[n]), 1e-9, 0) for n in names)


def check_tolerances(question: Question) -> None:
    if name := next((name for name, widths in question.tolerances.items() if not all(widths)), None):
        example = f"±0.01 {question.graph.units[name]}".rstrip()
        cause = Message("{name} is zero on some papers, where a relative tolerance accepts nothing else", name=name)
        raise ExamgenError(cause, fix=Message('give it an absolute tolerance, such as "{example}"', example=example))


def _trimmed(column: list[float]) -> list[float]:
    """Twelve figures, so that the last bits of a machine's arithmetic do not reach the record; 0 for −0."""
    return [float(f"{value:.12g}") + 0.0 for value in column]
