"""Marks the numbers and choices of one question for a whole class: the key, follow-through, then slips."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from examgen.algebra.expr import Expr
from examgen.exams.record import Item, Question
from examgen.grading import scenarios
from examgen.grading.chain import Candidate, Carried, Chain
from examgen.grading.typed import Typed
from examgen.grading.verdicts import Note, Status, Verdicts
from examgen.markup.numbers import numeral
from examgen.problems.graph import Slip, Values
from examgen.problems.tolerance import Tolerance, accepts

_FAR, _ABSURD = 30, 1e7  # times the key, or as many times less
_APART = 2  # tolerances between a slip and the right result, for the two to be told apart


class _Way(NamedTuple):
    """Formulas to try, and what a match with them means."""

    swaps: dict[str, Expr]
    method: str = ""
    slip: Slip | None = None  # one not charged yet
    repeats: bool = False  # it holds slips that were charged before


@dataclass
class _Outcome:
    verdicts: Verdicts
    explained: np.ndarray  # the exact SI value that the answer matched
    far: np.ndarray  # it was carried from a far-off value
    slip: np.ndarray  # the bit of the slip that it is charged with
    factor: np.ndarray  # the factor of its general slip


class Judge:
    def __init__(self, question: Question, key: Values, rules: Mapping[str, str], follow_through: float) -> None:
        self.graph, self._rules, self._follow_through = question.graph, rules, follow_through
        self._chain, self._count = Chain(self.graph, key), len(next(iter(key.values())))
        self.methods = [slip for slip in self.graph.slips.values() if slip.valid]
        self.slips = {1 << bit: slip for bit, slip in enumerate(scenarios.mistakes(self.graph)[:62])}
        self.charged = np.zeros(self._count, np.int64)  # bits of the slips that each student has paid for
        self._factors: list[tuple[Item, set[str], np.ndarray]] = []  # the general slips paid for

    def mark(self, item: Item, typed: Typed, filler: np.ndarray, own_formula: Candidate | None) -> Verdicts:
        """Items must come in the order of the steps. A `filler` number can be right, but earns nothing else."""
        factor = self.graph.factors[item.name]
        is_magnitude = item.answer.sign == "magnitude"
        value, other = (factor * (np.abs(x) if is_magnitude else x) for x in (typed.value, typed.other))
        outcome = self._explain(item, value, typed.kind == "number", filler)
        verdicts = outcome.verdicts
        if own_formula is not None:
            note = Note("own_formula")
            self._match(item, value, outcome, own_formula, Status.FOLLOW_THROUGH, self._follow_through, note)
        doubt = np.isfinite(other) & (verdicts.share < 1)
        if doubt.any():
            better = self._explain(item, other, doubt, filler).verdicts.share > verdicts.share
            for row in np.flatnonzero(better).tolist():
                verdicts.set(row, Status.REVIEW, 0, Note(typed.cause[row], detail=numeral(typed.other[row], 6)))
            outcome.explained[better], outcome.slip[better], outcome.factor[better] = other[better], 0, 1
        verdicts.set(typed.kind == "blank", Status.BLANK, 0, Note("blank"))
        verdicts.set(typed.kind == "dimension", Status.WRONG, 0, Note("dimension"))
        for row in np.flatnonzero(typed.kind == "review").tolist():
            verdicts.set(row, Status.REVIEW, 0, Note(typed.cause[row]))
        self._pass_on(item, value, filler, outcome)
        return verdicts

    def _route(self, item: Item, swaps: Mapping[str, Expr]) -> scenarios.Route:
        return scenarios.route(self.graph, item.name, swaps, self._chain.carried)

    def _half_width(self, item: Item, value: np.ndarray) -> np.ndarray | float:
        if item.kind != "number":
            return 0.0
        factor = self.graph.factors[item.name]
        return np.asarray(Tolerance.parse(self._rules[item.id]).around(value / factor, item.unit) * factor)

    def _explain(self, item: Item, value: np.ndarray, chosen: np.ndarray, filler: np.ndarray) -> _Outcome:
        """The best status for each of the `chosen` sheets; the others stay wrong."""
        count, key = self._count, self._chain.key[item.name]
        verdicts = Verdicts.of(count, Status.WRONG, Note("wrong" if item.kind == "number" else "wrong_exact"))
        outcome = _Outcome(verdicts, value.copy(), np.zeros(count, bool), np.zeros(count, np.int64), np.ones(count))
        needed = self.graph.sources([item.name])
        methods = [_Way({}), *(_Way(m.swaps, m.name) for m in self.methods if not needed.isdisjoint(m.swaps))]
        for way in methods:
            rows = np.flatnonzero(chosen & (verdicts.status == Status.WRONG))
            right = next(self._chain.candidates(item.name, self._route(item, way.swaps), way.swaps, rows, chosen[rows]))
            note = Note("method", way.method) if way.method else Note("correct")
            self._match(item, value, outcome, right, Status.CORRECT, 1, note)
        open_rows = np.flatnonzero(chosen & ~filler & (verdicts.status == Status.WRONG))
        bits = {bit: slip for bit, slip in self.slips.items() if not needed.isdisjoint(slip.swaps)}
        histories = self.charged[open_rows] & sum(bits)
        for history in np.unique(histories).tolist():
            rows = open_rows[histories == history]
            paid = {name: expr for bit, slip in bits.items() if history & bit for name, expr in slip.swaps.items()}
            plain = self._chain.all_carried(item.name, self._route(item, paid), paid, rows)
            clear_of = [key, np.array(key)]
            clear_of[1][rows] = plain.value
            for way in _ways(methods, paid, [slip for bit, slip in bits.items() if not history & bit]):
                self._try(item, value, outcome, rows[verdicts.status[rows] == Status.WRONG], way, clear_of)
            if item.kind == "number":
                self._try_general(item, value, outcome, plain)
        return outcome

    def _try(
        self, item: Item, value: np.ndarray, outcome: _Outcome, rows: np.ndarray, way: _Way, right: list[np.ndarray]
    ) -> None:
        route, direct = self._route(item, way.swaps), np.ones(len(rows), bool)
        if way.slip:
            direct = self._chain.unchecked(way.slip.swaps, route, rows)
            if way.slip.swaps.keys().isdisjoint(route.nearest):
                rows, direct = rows[direct], direct[direct]
        if not len(rows):
            return
        for candidate in self._chain.candidates(item.name, route, way.swaps, rows, direct):
            if way.slip is None:
                note = Note("same_slip" if way.repeats else "carried")
                self._match(item, value, outcome, candidate, Status.FOLLOW_THROUGH, self._follow_through, note)
                continue
            for known in (values[candidate.rows] for values in right):
                near = accepts(candidate.value, known, _APART * self._half_width(item, known))
                candidate = candidate._replace(value=np.where(near, np.nan, candidate.value))
            hits = self._match(item, value, outcome, candidate, Status.SLIP, way.slip.credit, slip_note(way.slip))
            outcome.slip[hits] = next(bit for bit, slip in self.slips.items() if slip is way.slip)

    def _try_general(self, item: Item, value: np.ndarray, outcome: _Outcome, plain: Candidate) -> None:
        """A wrong prefix, angle unit or sign: paid for once where it recurs in one unit or from one step."""
        rows, steps = plain.rows, self._unasked_steps(item)
        key = Candidate(rows, self._chain.key[item.name][rows], np.zeros_like(plain.origin), np.zeros_like(plain.far))
        related = [
            f[rows] for other, shared, f in self._factors if (item.unit and other.unit == item.unit) or shared & steps
        ]
        for name, factor in scenarios.general_factors(item.unit, item.answer.sign != "magnitude"):
            paid = np.any([np.zeros(len(rows), bool), *(earlier == factor for earlier in related)], axis=0)
            note = Note(
                name, detail=f"{max(factor, 1 / factor):,.0f}".replace(",", "\u00a0") if name == "power" else ""
            )
            for base in (key, plain):
                again, first = (base._replace(value=np.where(part, base.value, np.nan)) for part in (paid, ~paid))
                for candidate, status, share, reason in (
                    (again, Status.FOLLOW_THROUGH, self._follow_through, Note("same_slip")),
                    (first, Status.SLIP, scenarios.GENERAL_CREDIT, note),
                ):
                    hits = self._match(item, value / factor, outcome, candidate, status, share, reason)
                    outcome.explained[hits] *= factor
                    outcome.factor[hits] = factor

    def _unasked_steps(self, item: Item) -> set[str]:
        return {name for name, _, _ in self._route(item, {}).local}

    def _match(
        self,
        item: Item,
        value: np.ndarray,
        outcome: _Outcome,
        candidate: Candidate,
        status: Status,
        share: float,
        note: Note,
    ) -> np.ndarray:
        """Give `status` to the sheets that are wrong so far and meet the candidate. Returns them."""
        rows, expected = candidate.rows, candidate.value
        expected = np.abs(expected) if item.answer.sign == "magnitude" else expected
        met = accepts(value[rows], expected, self._half_width(item, expected))
        met &= outcome.verdicts.status[rows] == Status.WRONG
        if status != Status.CORRECT and item.kind != "choice":
            met &= value[rows] != 0
        hits = rows[met]
        if len(hits):
            outcome.explained[hits], outcome.far[hits] = expected[met], candidate.far[met]
            for origin in np.unique(origins := candidate.origin[met]).tolist():
                earned = min(share, self._follow_through) if origin else share
                carried = note._replace(carried=self._chain.names(origin))
                outcome.verdicts.set(hits[origins == origin], status, earned, carried)
        return hits

    def _pass_on(self, item: Item, value: np.ndarray, filler: np.ndarray, outcome: _Outcome) -> None:
        """Settle what each student carries from this answer into the later ones."""
        key, status = self._chain.key[item.name], outcome.verdicts.status
        with np.errstate(all="ignore"):
            off = np.abs(np.log(np.abs(value / key)))
        explained = (status <= Status.SLIP) & ~outcome.far & (np.abs(np.log10(np.abs(outcome.factor))) < 3.5)
        usable = np.isfinite(value)
        if item.kind != "choice":
            usable &= (value != 0) & ((value > 0) | (item.answer.sign == "signed")) & ~filler
            usable &= (off < np.log(_ABSURD)) | (status <= Status.SLIP) | (key == 0)
        far = usable & (off > np.log(_FAR)) & ~explained & (status != Status.REVIEW) & (item.kind != "choice")
        typed, unrounded = value.copy(), outcome.explained
        origin = np.full(self._count, self._chain.next_bit(), np.int64)
        self.charged |= outcome.slip
        self._factors.append((item, self._unasked_steps(item), outcome.factor))
        absent = np.flatnonzero(~usable)
        for history in np.unique(self.charged[absent]).tolist():
            rows = absent[self.charged[absent] == history]
            paid = {n: expr for bit, slip in self.slips.items() if history & bit for n, expr in slip.swaps.items()}
            again = self._chain.all_carried(item.name, self._route(item, paid), paid, rows)
            typed[rows], unrounded[rows], origin[rows], far[rows] = again.value, again.value, again.origin, again.far
        self._chain.carried[item.name] = Carried(typed, unrounded, origin, far, usable)


def slip_note(slip: Slip) -> Note:
    return Note("angle_mode") if slip.name == scenarios.ANGLE_MODE else Note(slip=slip.name)


def _ways(methods: Sequence[_Way], paid: dict[str, Expr], slips: Sequence[Slip]) -> Iterator[_Way]:
    """Follow-through first, then each new slip; each by any method, without and with the slips already paid for."""
    for slip in (None, *slips):
        for standing in ({}, paid) if paid else ({},):
            for method in methods:
                swaps = method.swaps | standing | (slip.swaps if slip else {})
                yield _Way(swaps, method.method, slip, bool(standing))
