"""Formula answers, compared with the key at random points."""

from collections.abc import Sequence

import numpy as np

from examgen import units
from examgen.exams.record import Item
from examgen.grading import scenarios
from examgen.grading.chain import Candidate
from examgen.grading.judge import Judge
from examgen.grading.verdicts import Note, Status, Verdicts
from examgen.problems.graph import Graph, Slip, Values
from examgen.problems.space import stream
from examgen.reading.formula import Formula, FormulaError, read_formula
from examgen.reading.numbers import is_blank

_POINTS, _CLOSE = 24, 2e-3  # close enough for 0.333 in place of 1/3


class FormulaItem:
    """The points vary the givens and solve the rest, so that 2I is accepted for J where the problem has J = 2I."""

    def __init__(self, graph: Graph, item: Item, cells: Sequence[str]) -> None:
        self._graph, self._step = graph, item.answer.step
        self._symbols = list(
            dict.fromkeys([*item.answer.symbols, *(n for n, g in graph.givens.items() if not g.options)])
        )
        self._rows: dict[str, list[int]] = {}
        for row, text in enumerate(cells):
            self._rows.setdefault(text, []).append(row)
        self._count = len(cells)
        self._either_sign = self._step in graph.answers and graph.answers[self._step].sign == "magnitude"
        givens = {}
        for name, given in graph.givens.items():
            spread = [0.6 + 0.8 * stream(name, point) / 2**64 for point in range(_POINTS)]
            fixed = given.options or given.integer
            givens[name] = graph.to_si(name, [given.source] * _POINTS) * (1 if fixed else np.array(spread))
        self._points = graph.solve(givens)
        self._keys = {"": self._points[self._step]}
        for slip in (*graph.slips.values(), *scenarios.mistakes(graph)):
            self._keys[slip.name] = graph.solve(graph.without(self._points, slip.swaps), slip.swaps)[self._step]

    def _read(self, text: str) -> Formula | str:
        """The formula, or the note that says why there is none."""
        try:
            return "blank" if is_blank(text) else read_formula(text, self._symbols)
        except FormulaError as error:
            return error.cause_code

    def _equals(self, formula: Formula, slip: Slip | None) -> bool:
        expected = self._keys[slip.name if slip else ""]
        known = np.isfinite(expected)
        typed = np.broadcast_to(formula.evaluate(self._points), _POINTS)[known]
        unit = units.unit(self._graph.units[self._step])
        factors = [1, unit.factor] if unit.angle else [1]  # an angle may be turned into degrees
        factors += [-factor for factor in factors] if self._either_sign else []
        return bool(known.any()) and any(np.allclose(f * typed, expected[known], _CLOSE, 0) for f in factors)

    def _best(self, formula: Formula, judge: Judge) -> tuple[float, int | None]:
        """The share that it earns, and the index of its slip."""
        if any(self._equals(formula, method) for method in (None, *(s for s in self._graph.slips.values() if s.valid))):
            return 1, None
        return next(((s.credit, index) for index, s in enumerate(judge.slips) if self._equals(formula, s)), (0, None))

    def own_values(self, key: Values, judge: Judge) -> Candidate:
        """What each student's wrong formula gives with their own numbers."""
        value = np.full(self._count, np.nan)
        for text, rows in self._rows.items():
            formula = self._read(text)
            if isinstance(formula, Formula) and len(formula.symbols) > 1 and self._best(formula, judge)[0] < 1:
                value[rows] = formula.evaluate({name: key[name][rows] for name in formula.symbols})
        return Candidate.of(np.arange(self._count), value)

    def mark(self, judge: Judge, follow_through: float) -> Verdicts:
        """After the question's numbers, so that a slip charged there is not charged again."""
        verdicts = Verdicts.of(self._count, Status.WRONG, Note("wrong_formula"))
        for text, listed in self._rows.items():
            formula, rows = self._read(text), np.array(listed)
            if isinstance(formula, str):
                verdicts.set(rows, Status.BLANK if formula == "blank" else Status.REVIEW, 0, Note(formula))
                continue
            share, slip = self._best(formula, judge)
            if formula.other and share < 1 and self._best(formula.other, judge)[0] > share:
                verdicts.set(rows, Status.REVIEW, 0, Note("grouping"))
            elif share == 1:
                verdicts.set(rows, Status.CORRECT, 1, Note("correct"))
            elif slip is not None:
                paid = judge.charged[slip, rows]
                verdicts.set(rows[paid], Status.FOLLOW_THROUGH, follow_through, Note("same_slip"))
                verdicts.set(rows[~paid], Status.SLIP, share, scenarios.slip_note(judge.slips[slip]))
                judge.charged[slip, rows] = True
        return verdicts
