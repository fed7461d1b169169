"""Marks the numbers and choices of one question for a whole class, and keeps what each student carries on."""

from collections.abc import Mapping

import numpy as np

from examgen.exams.record import Item, Question
from examgen.grading import scenarios
from examgen.grading.chain import Candidate, Carried, Chain
from examgen.grading.scenarios import Route
from examgen.grading.search import Past, Search
from examgen.grading.typed import Typed
from examgen.grading.verdicts import Note, Status, Verdicts
from examgen.markup.numbers import numeral
from examgen.problems.graph import Values

_FAR, _ABSURD = 30, 1e7  # times the key, or as many times less
_ROUNDING = 0.006  # what three figures can hide


class Judge:
    def __init__(self, question: Question, key: Values, rules: Mapping[str, str], follow_through: float) -> None:
        self.graph, self._rules, self._follow_through = question.graph, rules, follow_through
        self.slips = scenarios.mistakes(self.graph)
        self.charged = np.zeros((len(self.slips), len(next(iter(key.values())))), bool)  # who has paid for each slip
        self._refuted = np.zeros_like(self.charged)
        self._chain = Chain(self.graph, key | dict(zip(map(scenarios.paid, self.slips), self.charged, strict=True)))
        self._factors: list[tuple[str, set[str], np.ndarray]] = []  # each item's unit, steps and general slips

    def mark(self, item: Item, typed: Typed, filler: np.ndarray, own_formula: Candidate | None) -> Verdicts:
        """Items must come in the order of the steps."""
        ways = scenarios.ways(self.graph, item.name, self._chain.carried, self.slips, self.charged)
        steps = {name for name, _ in ways[0].route.local}
        # A general slip is paid for once where it recurs in one unit, or could come from one step.
        paid = [factor for unit, others, factor in self._factors if (unit and unit == item.unit) or others & steps]

        def explain(read: np.ndarray, readable: np.ndarray) -> tuple[np.ndarray, Search]:
            value = self.graph.factors[item.name] * (np.abs(read) if item.answer.sign == "magnitude" else read)
            search = Search(self._chain, item, self._rules.get(item.id, ""), self._follow_through, value)
            return value, search.run(ways, readable, filler, Past(self._refuted, paid))

        value, found = explain(typed.value, typed.kind == "number")
        verdicts = found.verdicts
        if own_formula is not None:
            found.follow(own_formula, Note("own_formula"))
        if (doubt := np.isfinite(typed.other) & (verdicts.share < 1)).any():
            other, second = explain(typed.other, doubt)
            better = second.verdicts.share > verdicts.share
            for row in np.flatnonzero(better).tolist():
                verdicts.set(row, Status.REVIEW, 0, Note(typed.cause[row], detail=numeral(typed.other[row], 6)))
            found.explained[better], found.slip[better], found.factor[better] = other[better], -1, 1
        verdicts.set(typed.kind == "blank", Status.BLANK, 0, Note("blank"))
        verdicts.set(typed.kind == "dimension", Status.WRONG, 0, Note("dimension"))
        for row in np.flatnonzero(typed.kind == "review").tolist():
            verdicts.set(row, Status.REVIEW, 0, Note(typed.cause[row]))
        self._chain.carried[item.name] = self._carried(item, value, filler, found, scenarios.own_route(ways))
        self.charged |= found.slip == np.arange(len(self.slips))[:, None]
        for index, slip in enumerate(self.slips):
            self._refuted[index] |= (verdicts.status == Status.CORRECT) & (not steps.isdisjoint(slip.swaps))
        self._factors.append((item.unit, steps, found.factor))
        return verdicts

    def _carried(self, item: Item, value: np.ndarray, filler: np.ndarray, found: Search, route: Route) -> Carried:
        """What each student takes from this answer into the later ones."""
        key, status = self._chain.key[item.name], found.verdicts.status
        usable, far = np.isfinite(value), np.zeros(len(value), bool)
        if item.kind != "choice":
            with np.errstate(all="ignore"):
                off = np.where(key == 0, 0, np.abs(np.log(np.abs(value / key))))
            usable &= (value != 0) & ((value > 0) | (item.answer.sign == "signed")) & ~filler
            usable &= (off < np.log(_ABSURD)) | (status <= Status.SLIP)
            known = (status <= Status.SLIP) & ~found.far & (np.abs(np.log10(np.abs(found.factor))) < 3.5)
            far = usable & (off > np.log(_FAR)) & ~known & (status != Status.REVIEW)
        typed, unrounded, origin = value.copy(), found.explained, np.full(len(value), self._chain.next_bit(), np.int64)
        again = self._chain.all_carried(route, np.flatnonzero(~usable))
        typed[~usable], unrounded[~usable], origin[~usable], far[~usable] = again.value, *again[1:]
        return Carried(typed, unrounded, origin, far, usable, (origin != 0) & ~np.isclose(typed, key, _ROUNDING, 0))
