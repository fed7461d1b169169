"""Looks for the best explanation of one item's answers: the key, follow-through, then slips."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from examgen.exams.record import Item
from examgen.grading import scenarios
from examgen.grading.chain import Candidate, Chain
from examgen.grading.hidden import HiddenErrors
from examgen.grading.scenarios import Way
from examgen.grading.verdicts import Note, Status, Verdicts
from examgen.problems.graph import Slip
from examgen.problems.tolerance import Tolerance, accepts

_APART = 2  # tolerances between a slip and the right result, for the two to be told apart
_SAME = 1e-9


class Past(NamedTuple):
    """What a question's earlier answers say about each student's mistakes."""

    refuted: np.ndarray  # for each slip: who gave an answer that it would have spoilt, and did not
    factors: list[np.ndarray]  # the general slips paid for in each answer
    hidden: HiddenErrors


class Search:
    """One reading of one item, for each sheet. A sheet stays wrong until something explains it."""

    def __init__(self, chain: Chain, item: Item, rule: str, follow_through: float, value: np.ndarray) -> None:
        self._chain, self._item, self._rule, self._follow_through = chain, item, rule, follow_through
        self._value, self._key, count = value, chain.key[item.name], len(value)
        self.verdicts = Verdicts.of(count, Status.WRONG, Note("wrong" if item.kind == "number" else "wrong_exact"))
        self.explained = value.copy()  # the exact SI value that the answer matched
        self.far = np.zeros(count, bool)  # it was carried from a far-off value
        self.factor = np.ones(count)  # of its general slip
        self.slip = np.full(count, -1)  # the index of the slip that it is charged with
        self._doubt = np.full(count, np.inf)  # about that slip

    def run(self, ways: Sequence[Way], readable: np.ndarray, filler: np.ndarray, past: Past) -> "Search":
        """A `filler` number can be right, but earns nothing else."""
        plain_ways = [way for way in ways if way.slip is None]
        for way in (way for way in plain_ways if not way.repeats):
            note = Note("method", way.method) if way.method else Note("correct")
            self._match(self._chain.plain(way.route, self._open(readable)), Status.CORRECT, 1, note)
        for way in plain_ways:
            rows = self._open(readable & ~filler & way.applies)
            for candidate in self._chain.candidates(way.route, rows, near_key_too=not way.repeats):
                self.follow(candidate, Note("same_slip" if way.repeats else "carried"))
        for way in plain_ways if self._item.kind != "choice" else ():
            rows = self._open(readable & ~filler & way.applies)
            nearest = self._chain.nearest_unrounded(way.route, rows, self._value[rows], self._item.kind == "integer")
            self.follow(nearest, Note("carried"))
            for step, candidate in past.hidden.candidates(way.route, self._open(readable & ~filler & way.applies)):
                self.follow(candidate, Note("hidden", step=step))
        rows = self._open(readable & ~filler)
        own = self._chain.all_carried(scenarios.own_route(ways), rows)
        consistent = np.array(self._key)
        consistent[rows] = own.value
        for way in ways:
            if way.slip and len(rows):
                self._try_slip(way, *way.slip, rows[way.applies[rows]], consistent, past.refuted[way.slip[0]])
        if self._item.kind == "number":
            self._try_factors(own, past.factors)
        return self

    def refutes(self, way: Way) -> np.ndarray:
        """Those whose answer earned its points, and is not what this way's slip would have made it."""
        rows = np.flatnonzero(self.verdicts.status <= Status.FOLLOW_THROUGH)
        slipped = self._signed(self._chain.all_carried(way.route, rows).value)
        return np.asarray(rows[~self._meets(self._value[rows], slipped, _APART)])

    def follow(self, candidate: Candidate, note: Note) -> None:
        self._match(candidate, Status.FOLLOW_THROUGH, self._follow_through, note)

    def _open(self, among: np.ndarray) -> np.ndarray:
        return np.flatnonzero(among & (self.verdicts.status == Status.WRONG))

    def _meets(self, value: np.ndarray, expected: np.ndarray, tolerances: float = 1) -> np.ndarray:
        item, factor = self._item, self._chain.graph.factors[self._item.name]
        width = Tolerance.parse(self._rule).around(expected / factor, item.unit) if item.kind == "number" else 0
        return np.asarray(accepts(value, expected, tolerances * factor * width))

    def _try_slip(
        self, way: Way, index: int, slip: Slip, rows: np.ndarray, consistent: np.ndarray, refuted: np.ndarray
    ) -> None:
        """A slip is looked for where it would first show. Earlier answers can rule it out.

        Of several that fit, the likeliest is named and the best credit is given.
        """
        rows = rows if self._item.name in slip.swaps else rows[~refuted[rows]]
        for candidate in self._chain.candidates(way.route, rows[self._chain.unchecked(slip.swaps, way.route, rows)]):
            met = candidate.only(self._meets(self._value[candidate.rows], self._signed(candidate.value)))
            if not len(met.rows):
                continue
            expected = self._signed(met.value)
            near = np.any(
                [self._meets(expected, self._signed(x[met.rows]), _APART) for x in (self._key, consistent)], 0
            )
            unnamed = met.rows[near & (self.slip[met.rows] < 0) & ~refuted[met.rows]]
            self.slip[unnamed] = index  # too near to be reported, yet it must not be charged again later
            doubt = np.abs(self._value[met.rows] / expected - 1) + 2 * refuted[met.rows] + bool(way.method)
            likelier = ~near & (doubt < self._doubt[met.rows] - _SAME)
            met, earlier = met.only(likelier), self.verdicts.share[met.rows[likelier]]
            self.verdicts.status[met.rows] = Status.WRONG
            self._give(met, Status.SLIP, slip.credit, scenarios.slip_note(slip))
            self.verdicts.share[met.rows] = np.maximum(self.verdicts.share[met.rows], earlier)
            self.slip[met.rows], self._doubt[met.rows] = index, doubt[likelier]

    def _try_factors(self, own: Candidate, factors_paid: Sequence[np.ndarray]) -> None:
        """A wrong prefix, angle unit or sign."""
        for base in (Candidate.of(own.rows, self._key[own.rows]), own):
            for note, factor in scenarios.general_factors(self._item.unit, self._item.answer.sign != "magnitude"):
                met = self._meets(self._value[base.rows] / factor, self._signed(base.value))
                if met.any():
                    paid = np.any([np.zeros_like(met), *(earlier[base.rows] == factor for earlier in factors_paid)], 0)
                    again = self._give(
                        base.only(met & paid), Status.FOLLOW_THROUGH, self._follow_through, Note("same_slip")
                    )
                    first = self._give(base.only(met & ~paid), Status.SLIP, scenarios.GENERAL_CREDIT, note)
                    for hits in (again, first):
                        self.explained[hits] *= factor
                        self.factor[hits] = factor

    def _signed(self, expected: np.ndarray) -> np.ndarray:
        return np.abs(expected) if self._item.answer.sign == "magnitude" else expected

    def _match(self, candidate: Candidate, status: Status, share: float, note: Note) -> None:
        if (met := self._meets(self._value[candidate.rows], self._signed(candidate.value))).any():
            self._give(candidate.only(met), status, share, note)

    def _give(self, met: Candidate, status: Status, share: float, note: Note) -> np.ndarray:
        """Set the verdict of those that are wrong so far, and return them. A zero is right or nothing."""
        may = status == Status.CORRECT or self._item.kind == "choice"
        met = met.only((self.verdicts.status[met.rows] == Status.WRONG) & (may | (self._value[met.rows] != 0)))
        self.explained[met.rows], self.far[met.rows] = self._signed(met.value), met.far
        for origin in set(met.origin.tolist()):
            earned = min(share, self._follow_through) if origin else share
            carried = note._replace(carried=self._chain.names(origin))
            if note.key == "carried" and not origin:  # no mistake was made at all
                earned, carried = 1, Note("rounding")
            self.verdicts.set(met.rows[met.origin == origin], status, earned, carried)
        return met.rows
