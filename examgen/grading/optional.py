"""Which of a group's optional questions count for each student."""

from collections.abc import Mapping
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from examgen.exams.record import Record
from examgen.grading.crosses import Crosses
from examgen.grading.queries import Query
from examgen.grading.sheets import Sheets

Columns = dict[int, Any]  # by question number: an array with one entry a sheet


class Attempt(IntEnum):
    """Whether a question was answered."""

    NO = 0
    UNSURE = 1  # only a person can tell
    YES = 2


class Choice(NamedTuple):
    counts: Columns  # for whom the question counts
    matters: Columns  # for whom its undecided items could change the total
    queries: list[Query]  # about crosses that are in doubt, where they could change the total


def choose(record: Record, sheets: Sheets, earned: Columns, pending: Columns, attempts: Columns) -> Choice:
    """Crossed questions that were answered count first. The group's rule, best or first, decides the rest.

    `earned` and `pending` are the points that are won and those that are still to be reviewed.
    """
    counts = {number: np.ones(len(column), bool) for number, column in earned.items()}
    choice = Choice(counts, dict(counts), [])
    for name, group in record.groups.items():
        numbers = [question.number for question in record.numbered if question.group == name]
        # These tables have a row for each question of the group, and a column for each sheet.
        points = np.array([earned[number] for number in numbers])
        waiting = np.array([pending[number] for number in numbers])
        attempt = np.array([attempts[number] for number in numbers])
        tried = attempt > Attempt.NO
        crosses = sheets.crosses.get(name, {})
        crossed = _crossed(crosses, numbers, len(sheets.students)) & tried

        merit = np.round(points, 6) if group["count"] == "best" else np.zeros(points.shape)
        order = np.lexsort((-attempt, -merit, ~crossed), axis=0)  # the last key decides first
        chosen = np.argsort(order, axis=0) < group["choose"]
        lowest = np.where(chosen, points, np.inf).min(axis=0)
        could_win = (points + waiting > lowest) | (group["count"] == "first")
        settled = (crossed & (attempt == Attempt.YES)).sum(axis=0) >= group["choose"]
        could_win &= crossed | ~settled
        choice.counts.update(zip(numbers, chosen, strict=True))
        choice.matters.update(zip(numbers, chosen | (could_win & (waiting > 0) & tried), strict=True))

        for sheet, (_, doubt, typed) in crosses.items():
            rivals = tried[:, sheet]
            if not doubt or rivals.sum() <= group["choose"]:
                continue
            if np.ptp(points[rivals, sheet]) > 1e-6 or waiting[rivals, sheet].any():
                blanks = {"questions": ", ".join(f"Q{number}" for number in numbers), "detail": typed[:200]}
                choice.queries.append(Query(sheets.students[sheet], doubt, blanks))
    return choice


def _crossed(crosses: Mapping[int, Crosses], numbers: list[int], sheets: int) -> np.ndarray:
    crossed = np.zeros((len(numbers), sheets), bool)
    for sheet, marks in crosses.items():
        crossed[:, sheet] = [number in marks.numbers for number in numbers]
    return crossed
