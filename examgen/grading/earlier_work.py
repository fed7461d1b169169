"""What each student's earlier answers in a question say: the values that they carry on, and their mistakes."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from examgen.exams.marking_rules import FORMAT_1, MarkingRules
from examgen.exams.record import Question
from examgen.grading.class_values import ClassValues
from examgen.grading.mistakes import slips_of
from examgen.grading.printed import printed_values
from examgen.grading.routes import Formulas, Routes, paid_name, routes_to
from examgen.grading.verdicts import Note
from examgen.problems.graph import Values


class Carried(NamedTuple):
    """One earlier answer. Arrays have one entry for each sheet."""

    value: np.ndarray  # as written or, where that cannot be carried, recomputed from the answers before it
    unrounded: np.ndarray  # the value that explained it, which the student may have kept in the calculator
    given: np.ndarray  # the student wrote a value that can be carried
    own: np.ndarray  # given, or recomputed from a mistaken answer
    mistaken: np.ndarray  # own, and not the key but for rounding
    far_off: np.ndarray  # for no known reason
    blamed: np.ndarray  # where it is mistaken, the written answers that made it so: a column for each of `asked`


class Expected(NamedTuple):
    """What some sheets would have in a box."""

    sheets: np.ndarray
    value: np.ndarray  # SI
    carried: Sequence[str] = ()  # the earlier answers that were taken from the student, not from the key

    def only(self, chosen: np.ndarray) -> "Expected":
        return Expected(self.sheets[chosen], self.value[chosen], self.carried)


class EarlierWork:
    """Only the judge adds to it, after each answer. Arrays have one entry for each sheet."""

    def __init__(self, question: Question, key: Values, rules: MarkingRules) -> None:
        self.printed = printed_values(question)
        self.rules = rules
        self.question = question
        self.graph = question.graph
        self.key = key
        self.count = len(next(iter(key.values())))
        self.asked = [item.name for item in question.items if item.kind not in ("formula", "manual")]
        self.slips = slips_of(self.graph)
        self.answers: dict[str, Carried] = {}
        self.paid = {slip.name: self.nobody() for slip in self.slips}  # who has been charged for each slip
        self.ruled_out = {slip.name: self.nobody() for slip in self.slips}  # an answer shows that it was not made
        self.wrong_factors: list[np.ndarray] = []  # for each answer, the factor that it was charged for, or 1
        self.hidden_factors: dict[str, np.ndarray] = {}  # by which a step that is not asked seems wrong, or NaN
        self.steps_shown: dict[str, np.ndarray] = {}  # who has given an answer that rests on such a step

    def nobody(self) -> np.ndarray:
        return np.zeros(self.count, bool)

    def charge(self, slip: str, sheets: np.ndarray) -> None:
        paid = self.paid[slip].copy()
        paid[sheets] = True
        self.paid[slip] = paid

    def routes_to(self, answer: str) -> Routes:
        own_slips_only = self.rules != FORMAT_1
        return routes_to(self.graph, answer, set(self.answers), self.slips, self.paid, self.count, own_slips_only)

    def from_givens(self, formulas: Formulas, sheets: np.ndarray, more: Mapping[str, Any] | None = None) -> ClassValues:
        """Every step by these formulas, with none of the students' values. `more` holds further names in them."""
        paid = {paid_name(slip): who for slip, who in self.paid.items()}
        whole_class = {**self.key, **paid, **(more or {})}
        return ClassValues.of(whole_class, sheets).reworked(formulas.steps, {}, formulas.swapped)

    def blaming(self, step: str) -> Note:
        """The note on an answer that shares a wrong step with another. A value printed on the paper is never blamed."""
        return Note("same_error") if step in self.printed else Note("hidden", step=step)

    def blamed(self, expected: Expected) -> np.ndarray:
        """The mistaken answers that each value comes from: a row for each sheet, a column for each of `asked`."""
        blamed = np.zeros((len(expected.sheets), len(self.asked)), bool)
        for name in expected.carried:
            blamed |= self.answers[name].blamed[expected.sheets]
        return blamed

    def far_off(self, expected: Expected) -> np.ndarray:
        """Whether each value comes from an answer that is far off."""
        far_off = np.zeros(len(expected.sheets), bool)
        for name in expected.carried:
            far_off |= self.answers[name].far_off[expected.sheets]
        return far_off
