"""Looks for the best explanation of one item's answers: the key, follow-through, then slips."""

from collections.abc import Sequence

import numpy as np

from examgen.exams.record import Item
from examgen.grading import scenarios
from examgen.grading.chain import Candidate, Chain
from examgen.grading.scenarios import Way
from examgen.grading.verdicts import Note, Status, Verdicts
from examgen.problems.graph import Slip
from examgen.problems.tolerance import Tolerance, accepts

_APART = 2  # tolerances between a slip and the right result, for the two to be told apart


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

    def run(
        self, ways: Sequence[Way], readable: np.ndarray, filler: np.ndarray, factors_paid: Sequence[np.ndarray]
    ) -> "Search":
        """A `filler` number can be right, but earns nothing else."""
        for way in (way for way in ways if way.slip is None and not way.repeats):
            note = Note("method", way.method) if way.method else Note("correct")
            self._match(self._chain.plain(way.route, self._open(readable)), Status.CORRECT, 1, note)
        rows = self._open(readable & ~filler)
        own = self._chain.all_carried(scenarios.own_route(ways), rows)
        consistent = np.array(self._key)
        consistent[rows] = own.value
        for way in ways:
            rows = self._open(readable & ~filler & way.applies)
            if len(rows) and way.slip is None:
                for candidate in self._chain.candidates(way.route, rows, near_key_too=not way.repeats):
                    self.follow(candidate, Note("same_slip" if way.repeats else "carried"))
            elif len(rows) and way.slip:
                self._try_slip(way, *way.slip, rows, consistent)
        if self._item.kind == "number":
            self._try_factors(own, factors_paid)
        return self

    def follow(self, candidate: Candidate, note: Note) -> np.ndarray:
        return self._match(candidate, Status.FOLLOW_THROUGH, self._follow_through, note)

    def _open(self, among: np.ndarray) -> np.ndarray:
        return np.flatnonzero(among & (self.verdicts.status == Status.WRONG))

    def _meets(self, value: np.ndarray, expected: np.ndarray, tolerances: float = 1) -> np.ndarray:
        item, factor = self._item, self._chain.graph.factors[self._item.name]
        width = Tolerance.parse(self._rule).around(expected / factor, item.unit) if item.kind == "number" else 0
        return np.asarray(accepts(value, expected, tolerances * factor * width))

    def _try_slip(self, way: Way, index: int, slip: Slip, rows: np.ndarray, consistent: np.ndarray) -> None:
        """A slip is looked for where it would first show. One in an answer just before is also tried on its own."""
        first_here = self._chain.unchecked(slip.swaps, way.route, rows)
        candidates = list(self._chain.candidates(way.route, rows[first_here]))
        if not slip.swaps.keys().isdisjoint(way.route.nearest):
            candidates.append(self._chain.plain(way.route, rows[~first_here]))
        for candidate in candidates:
            hits = self._match(candidate, Status.SLIP, slip.credit, scenarios.slip_note(slip), (self._key, consistent))
            self.slip[hits] = index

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

    def _match(
        self, candidate: Candidate, status: Status, share: float, note: Note, apart_from: Sequence[np.ndarray] = ()
    ) -> np.ndarray:
        met = self._meets(self._value[candidate.rows], self._signed(candidate.value))
        if not met.any():
            return candidate.rows[met]
        for right in apart_from:
            met &= ~self._meets(self._signed(candidate.value), self._signed(right[candidate.rows]), _APART)
        return self._give(candidate.only(met), status, share, note)

    def _give(self, met: Candidate, status: Status, share: float, note: Note) -> np.ndarray:
        """Set the verdict of those that are wrong so far, and return them. A zero is right or nothing."""
        may = status == Status.CORRECT or self._item.kind == "choice"
        met = met.only((self.verdicts.status[met.rows] == Status.WRONG) & (may | (self._value[met.rows] != 0)))
        self.explained[met.rows], self.far[met.rows] = self._signed(met.value), met.far
        for origin in set(met.origin.tolist()):
            earned = min(share, self._follow_through) if origin else share
            carried = note._replace(carried=self._chain.names(origin))
            self.verdicts.set(met.rows[met.origin == origin], status, earned, carried)
        return met.rows
