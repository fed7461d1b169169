"""Marks the numbers and choices of one question for a whole class, and keeps what each student carries on."""

from collections.abc import Mapping

import numpy as np

from examgen.exams.record import Item, Question
from examgen.grading import scenarios
from examgen.grading.chain import Candidate, Carried, Chain
from examgen.grading.hidden import HiddenErrors
from examgen.grading.scenarios import Way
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
        self._chain = Chain(self.graph, key | dict(zip(map(scenarios.paid, self.slips), self.charged, strict=True)))
        self._past = Past(np.zeros_like(self.charged), [], HiddenErrors(self._chain))
        self._asked = [item.name for item in question.items if item.kind not in ("formula", "manual")]

    def mark(self, item: Item, typed: Typed, filler: np.ndarray, own_formula: Candidate | None) -> Verdicts:
        """Items must come in the order of the steps."""
        ways = scenarios.ways(self.graph, item.name, self._chain.carried, self.slips, self.charged)

        def explain(read: np.ndarray, readable: np.ndarray) -> tuple[np.ndarray, Search]:
            value = self.graph.factors[item.name] * (np.abs(read) if item.answer.sign == "magnitude" else read)
            search = Search(self._chain, item, self._rules.get(item.id, ""), self._follow_through, value)
            return value, search.run(ways, readable, filler, self._past)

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
        carried = self._carried(item, value, filler, found, ways)
        if item.kind == "number":
            self._learn(item, value, carried, found, ways)
        self._chain.carried[item.name] = carried
        self.charged |= found.slip == np.arange(len(self.slips))[:, None]
        return verdicts

    def _learn(self, item: Item, value: np.ndarray, carried: Carried, found: Search, ways: list[Way]) -> None:
        """What this answer says about the mistakes that later ones may show."""
        steps, later = dict(ways[0].route.local), self._asked[self._asked.index(item.name) + 1 :]
        needed = self.graph.sources((name for step in later for name in self.graph.inputs[step]), stop=self._asked)
        needed |= {
            n for slip in self.graph.slips.values() if slip.valid for e in slip.swaps.values() for n in e.names()
        }
        for way in (way for way in ways if not (way.method or way.repeats)):
            if way.slip and steps.keys() & way.slip[1].swaps.keys() and needed & way.slip[1].swaps.keys():
                self._past.refuted[way.slip[0], found.refutes(way)] = True
        wrong = (found.verdicts.status == Status.WRONG) & ~carried.far
        self._past.hidden.learn(scenarios.own_route(ways), value, carried.given, wrong, needed)
        self._past.factors.append(found.factor)

    def _carried(self, item: Item, value: np.ndarray, filler: np.ndarray, found: Search, ways: list[Way]) -> Carried:
        """What each student takes from this answer into the later ones."""
        key, status = self._chain.key[item.name], found.verdicts.status
        usable, far = np.isfinite(value), np.zeros(len(value), bool)
        if item.kind != "choice":
            off = np.where(key == 0, 0, np.abs(np.log(np.abs(value / key))))
            usable &= (value != 0) & ((value > 0) | (item.answer.sign == "signed")) & ~filler
            usable &= (off < np.log(_ABSURD)) | (status <= Status.SLIP)
            known = (status <= Status.SLIP) & ~found.far & (np.abs(np.log10(np.abs(found.factor))) < 3.5)
            far = usable & (off > np.log(_FAR)) & ~known & (status != Status.REVIEW)
        typed, unrounded, origin = value.copy(), found.explained, np.full(len(value), self._chain.next_bit(), np.int64)
        absent = np.flatnonzero(~usable)
        again = self._chain.all_carried(scenarios.own_route(ways), absent)
        typed[absent], unrounded[absent], origin[absent], far[absent] = again.value, *again[1:]
        for way in (way for way in ways if way.method and not (way.slip or way.repeats)):
            other = self._chain.all_carried(way.route, absent)  # another route may carry what the key's does not
            other = other.only((other.origin & ~origin[absent]) != 0)
            unrounded[other.rows] = np.where(origin[other.rows], typed[other.rows], other.value)
            typed[other.rows], origin[other.rows], far[other.rows] = other.value, other.origin, other.far
        return Carried(typed, unrounded, origin, far, usable, (origin != 0) & ~np.isclose(typed, key, _ROUNDING, 0))
