"""How each kind of made-up student fares in one question."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from enum import Enum
from typing import NamedTuple

import numpy as np

from examgen.exams.record import Question, Record
from examgen.grading.marking import mark
from examgen.grading.policy import Policy
from examgen.grading.sheets import Sheets
from examgen.simulation import students
from examgen.simulation.students import Random, Work


class Measure(Enum):
    ONE_ITEM = "sheets that lose one item at most"
    POINTS = "points"


class Kind(NamedTuple):
    """A kind of student, and the share that is fair for them."""

    name: str
    description: str
    work: Callable[[Question, Random], Work]
    measure: Measure
    at_least: float = 0
    at_most: float = 1

    def is_fair(self, share: float) -> bool:
        return self.at_least <= round(share, 3) <= self.at_most


KINDS = (
    Kind("one error", "one error in an asked step", students.one_asked_error, Measure.ONE_ITEM, at_least=0.995),
    Kind("hidden error", "one error in a step that is not asked", students.one_hidden_error, Measure.ONE_ITEM, 0.98),
    Kind("misread", "misreads one digit of one given", students.misread_given, Measure.ONE_ITEM, at_least=0.93),
    Kind("rounds", "rounds every step to three figures", students.three_figures, Measure.POINTS, at_least=0.995),
    Kind("cuts off", "cuts every step off at three figures", students.three_figures_cut_off, Measure.POINTS, 0.99),
    Kind("two figures", "reports two figures, rightly rounded", students.two_figures, Measure.POINTS, at_least=0.85),
    Kind("two errors", "two independent errors", students.two_errors, Measure.POINTS, at_least=0.65),
    Kind("copier", "copies a neighbour's whole question", students.copier, Measure.POINTS, at_most=0.08),
    Kind("trivial", "writes trivial values and carries them on", students.trivial_values, Measure.POINTS, at_most=0.08),
    Kind(
        "few trivial",
        "writes as few trivial values as will do",
        students.fewest_trivial_values,
        Measure.POINTS,
        at_most=0.08,
    ),
)


class Outcome(NamedTuple):
    kind: Kind
    share: float
    by_item: dict[str, float]  # the mean share of the question's points that each item brings


def shares(record: Record, question: Question, cells: dict[str, list[str]]) -> np.ndarray:
    """The share earned in each item (rows) on each paper (columns). Points that wait for review count as none."""
    alone = replace(record, questions=[question])
    count = len(next(iter(cells.values())))
    papers = np.arange(count) % len(record.students)
    sheets = Sheets([record.students[paper] for paper in papers], papers, cells, {}, [])
    return np.array([marked.verdicts.share for marked in next(mark(alone, sheets, Policy.of(alone)))])


def outcomes(record: Record, question: Question, seed: int = 0) -> Iterator[Outcome]:
    """One for each kind of student that this question allows. Items that are marked by hand are left out."""
    points = np.array([0 if item.kind == "manual" else item.points for item in question.items])
    if not points.any():
        return
    works = [kind.work(question, np.random.default_rng([seed, number])) for number, kind in enumerate(KINDS)]
    cells = {item.id: [cell for work in works for cell in work.cells[item.id]] for item in question.items}
    tables = np.split(shares(record, question, cells), len(KINDS), axis=1)
    for kind, work, table in zip(KINDS, works, tables, strict=True):
        if not work.finished.any():
            continue
        earned = table[:, work.finished]
        by_item = earned.mean(axis=1) * points / points.sum()
        items_lost = (earned[points > 0] < 1).sum(axis=0)
        share = by_item.sum() if kind.measure is Measure.POINTS else np.mean(items_lost <= 1)
        yield Outcome(kind, float(share), dict(zip((item.name for item in question.items), by_item, strict=True)))
