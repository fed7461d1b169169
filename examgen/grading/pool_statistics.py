"""Whether the problems of a pool were equally hard."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from examgen.exams.record import Question
from examgen.grading.scores import Scores

_STANDARD_ERRORS = 2.5  # about one pair of equal problems in sixty differs by more
_FEWEST = 5  # students on each side


class PoolProblem(NamedTuple):
    question: Question
    points: np.ndarray  # of each student for whom it counts
    elsewhere: np.ndarray  # their points in the rest of the exam


class Gap(NamedTuple):
    harder: Question
    easier: Question
    points: float


def pool_problems(scores: Scores) -> Iterator[PoolProblem]:
    for question in (question for question in scores.record.questions if question.pool):
        rows = scores.present & scores.counted(question)
        points = scores.earned[question.number][rows]
        yield PoolProblem(question, points, scores.totals[rows] - points)


def gaps(problems: list[PoolProblem]) -> Iterator[Gap]:
    """Pairs of one pool whose means differ by more than chance explains."""
    for pair in combinations((problem for problem in problems if len(problem.points) >= _FEWEST), 2):
        harder, easier = sorted(pair, key=lambda problem: problem.points.mean())
        gap = float(easier.points.mean() - harder.points.mean())
        error = np.sqrt(sum(problem.points.var(ddof=1) / len(problem.points) for problem in pair))
        if harder.question.number == easier.question.number and gap > _STANDARD_ERRORS * error + 1e-9:
            yield Gap(harder.question, easier.question, gap)
