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

_WORTH_NAMING = 0.08


class Measure(Enum):
    ONE_ITEM = "of sheets lose one item at most"
    POINTS = "of the points"


class Kind(NamedTuple):
    """A kind of student, and the shares between which a single problem gives no cause for a warning."""

    name: str
    description: str
    work: Callable[[Question, Random], Work]
    measure: Measure
    at_least: float = 0
    at_most: float = 1

    @property
    def is_honest(self) -> bool:
        return self.at_most == 1


_ONE_ITEM = Measure.ONE_ITEM
_POINTS = Measure.POINTS
KINDS = (
    Kind("one error", "one error in an asked step", students.one_asked_error, _ONE_ITEM, at_least=0.9),
    Kind("hidden error", "one error in a step that is not asked", students.one_hidden_error, _ONE_ITEM, at_least=0.9),
    Kind("misread", "one digit of one given misread", students.misread_given, _ONE_ITEM, at_least=0.9),
    Kind("rounds", "rounds every step to three figures", students.three_figures, _POINTS, at_least=0.99),
    Kind("cuts off", "cuts every step off at three figures", students.three_figures_cut_off, _POINTS, at_least=0.99),
    Kind("two figures", "reports two figures, rightly rounded", students.two_figures, _POINTS),
    Kind("two errors", "two independent errors", students.two_errors, _POINTS),
    Kind("copier", "copies a neighbour's whole question", students.copier, _POINTS, at_most=0.25),
    Kind("trivial", "writes trivial values and carries them on", students.trivial_values, _POINTS, at_most=0.25),
    Kind("few trivial", "the same, in as few boxes as will do", students.fewest_trivial_values, _POINTS, at_most=0.25),
)


class Outcome(NamedTuple):
    kind: Kind
    share: float
    earned: dict[str, float]  # by answer: the mean share of the question's points that it brings
    lost: dict[str, float]  # and that it costs

    @property
    def is_fair(self) -> bool:
        return self.kind.at_least <= round(self.share, 3) <= self.kind.at_most

    def summary(self) -> str:
        """The share, and the answer that has most to do with it where that is worth knowing."""
        text = f"{self.kind.description}: {self.share:.1%} {self.kind.measure.value}"
        if not self.kind.is_honest and self.share >= _WORTH_NAMING:
            return f"{text}, most from {max(self.earned, key=self.earned.__getitem__)}"
        return text if self.is_fair else f"{text}; most is lost in {max(self.lost, key=self.lost.__getitem__)}"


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
    with np.errstate(all="ignore"):
        works = [kind.work(question, np.random.default_rng([seed, number])) for number, kind in enumerate(KINDS)]
    cells = {item.id: [cell for work in works for cell in work.cells[item.id]] for item in question.items}
    tables = np.split(shares(record, question, cells), len(KINDS), axis=1)
    for kind, work, table in zip(KINDS, works, tables, strict=True):
        if not work.finished.any():
            continue
        earned = table[:, work.finished]
        weights = points / points.sum()
        brings = earned.mean(axis=1) * weights
        items_lost = (earned[points > 0] < 1).sum(axis=0)
        share = brings.sum() if kind.measure is Measure.POINTS else np.mean(items_lost <= 1)
        names = [item.name for item in question.items]
        yield Outcome(
            kind, float(share), dict(zip(names, brings, strict=True)), dict(zip(names, weights - brings, strict=True))
        )
