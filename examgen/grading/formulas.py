"""Formula answers, compared with the key at random points."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from examgen import units
from examgen.algebra.evaluate import evaluate
from examgen.digests import stream
from examgen.exams.record import Item, Question
from examgen.grading.earlier_work import EarlierWork, Expected
from examgen.grading.mistakes import slip_note
from examgen.grading.verdicts import Note, Status, Verdicts
from examgen.markup.formula import forks, resolve
from examgen.problems.graph import Graph, Slip, Values
from examgen.problems.notation import typed_names
from examgen.reading.values.formula import Formula, FormulaError
from examgen.reading.values.formula_cell import WrittenFormula, read_formula_cell
from examgen.reading.values.numbers import is_blank
from examgen.reading.values.remarks import Sign, leaves_sign_alone

_POINTS, _CLOSE = 24, 2e-3  # close enough for 0.333 in place of 1/3


class _Comparer:
    """Compares formulas with the key of the papers that take the same branches as one of them.

    The points vary that paper's givens and solve the rest, so 2I is accepted for J where the problem has J = 2I.
    """

    def __init__(
        self, graph: Graph, step: str, paper: Values, slips: Sequence[Slip], renamed: Mapping[str, str]
    ) -> None:
        """`renamed` has the name that each new symbol stands for."""
        needed = graph.sources([step])
        fixed = {s.name: resolve(s.expr, paper) for s in graph.computed if s.name in needed and not s.options}
        givens = {}
        for name, given in graph.givens.items():
            spread = np.array([0.6 + 0.8 * stream(name, point) / 2**64 for point in range(_POINTS)])
            givens[name] = np.full(_POINTS, paper[name]) if given.options else (paper[name] or 1) * spread
        self._points = graph.solve(givens, fixed)
        self._points |= {typed: self._points[name] for typed, name in renamed.items()}
        methods = [{}, *(slip.swaps for slip in graph.slips.values() if slip.valid)]
        self._right = [graph.solve(givens, fixed | swaps)[step] for swaps in methods]
        self._slipped = [(slip.credit, graph.solve(givens, fixed | slip.swaps)[step]) for slip in slips]
        unit = units.unit(graph.units[step])
        self._factors = [1, unit.factor] if unit.angle else [1]  # an angle may be turned into degrees
        self.sign = Sign(graph.answers[step].sign) if step in graph.answers else Sign.SIGNED
        if self.sign is Sign.MAGNITUDE:
            self._factors += [-factor for factor in self._factors]

    def best(self, formula: Formula) -> tuple[float, int | None]:
        """The share that it earns, and the index of its slip."""
        typed = self._values(formula)
        if any(self._equal(typed, key) for key in self._right):
            return 1, None
        slips = ((credit, index) for index, (credit, key) in enumerate(self._slipped) if self._equal(typed, key))
        return next(slips, (0, None))

    def agree(self, one: Formula, two: Formula) -> bool:
        """Whether two formulas are the same, by some reading of each."""
        firsts = [self._values(formula) for formula in (one, one.other) if formula]
        seconds = [self._values(formula) for formula in (two, two.other) if formula]
        return any(self._equal(first, second) or self._equal(second, first) for first in firsts for second in seconds)

    def _values(self, formula: Formula) -> np.ndarray:
        return np.broadcast_to(formula.evaluate(self._points), _POINTS)

    def _equal(self, typed: np.ndarray, key: np.ndarray) -> bool:
        known = np.isfinite(key)
        return bool(known.any()) and any(np.allclose(f * typed[known], key[known], _CLOSE, 0) for f in self._factors)


class _Read(NamedTuple):
    """The students who typed one text and whose papers take the same branches."""

    rows: np.ndarray
    formula: Formula | None
    note: str  # why there is no formula, or why a person must decide
    share: float = 0
    slip: int | None = None


class FormulaItem:
    def __init__(
        self, question: Question, item: Item, cells: Sequence[str], papers: np.ndarray, work: EarlierWork
    ) -> None:
        graph = question.graph
        self._work = work
        self._count = len(cells)
        symbols = list(dict.fromkeys([*item.answer.symbols, *(n for n, g in graph.givens.items() if not g.options)]))
        renamed = {
            typed: name
            for texts in question.texts.values()
            for typed, name in typed_names(graph, texts.get("symbols", {})).items()
            if name in symbols and typed not in graph.nodes
        }
        values, needed = question.solve(), graph.sources([item.answer.step])
        turns = [evaluate(fork, values) for step in graph.computed if step.name in needed for fork in forks(step.expr)]
        shapes = np.stack(np.broadcast_arrays(np.zeros(len(values[item.answer.step])), *turns), axis=1)
        _, firsts, branches = np.unique(shapes, axis=0, return_index=True, return_inverse=True)

        @cache
        def comparer(branch: int) -> _Comparer:
            paper = {name: column[firsts[branch]] for name, column in values.items()}
            return _Comparer(graph, item.answer.step, paper, work.slips, renamed)

        groups = defaultdict(list)
        for row, group in enumerate(zip(cells, branches.ravel()[papers].tolist(), strict=True)):
            groups[group].append(row)
        self._renamed = renamed
        self._read = [
            _read(np.array(rows), text, [*symbols, *renamed], comparer(branch))
            for (text, branch), rows in groups.items()
        ]

    def own_values(self, key: Values) -> Expected:
        """What each student's wrong formula gives with their own numbers."""
        value = np.full(self._count, np.nan)
        for rows, formula, _, share, _ in self._read:
            if formula and len(formula.symbols) > 1 and share < 1:
                value[rows] = formula.evaluate(
                    {name: key[self._renamed.get(name, name)][rows] for name in formula.symbols}
                )
        return Expected(np.arange(self._count), value)

    def mark(self, follow_through: float) -> Verdicts:
        """After the question's numbers, so that a slip charged there is not charged again."""
        verdicts = Verdicts.of(self._count, Status.WRONG, Note("wrong_formula"))
        for rows, _, note, share, slip in self._read:
            if note:
                verdicts.set(rows, Status.BLANK if note == "blank" else Status.REVIEW, 0, Note(note))
            elif share == 1:
                verdicts.set(rows, Status.CORRECT, 1, Note("correct"))
            elif slip is not None:
                made = self._work.slips[slip]
                paid = self._work.paid[made.name][rows]
                verdicts.set(rows[paid], Status.FOLLOW_THROUGH, follow_through, Note("same_slip"))
                verdicts.set(rows[~paid], Status.SLIP, share, slip_note(made))
                self._work.charge(made.name, rows)
        return verdicts


def _read(rows: np.ndarray, text: str, symbols: Sequence[str], comparer: _Comparer) -> _Read:
    if is_blank(text):
        return _Read(rows, None, "blank")
    try:
        written = read_formula_cell(text, symbols)
    except FormulaError as error:
        return _Read(rows, None, error.cause_code)
    if not all(comparer.agree(form, written.formula) for form in written.earlier):
        return _Read(rows, None, "disagree")
    if not leaves_sign_alone(written.direction, comparer.sign):
        return _Read(rows, None, "direction")
    share, slip = comparer.best(written.formula)
    return _Read(rows, written.formula, _doubt(written, share, symbols, comparer) if share < 1 else "", share, slip)


def _doubt(written: WrittenFormula, share: float, symbols: Sequence[str], comparer: _Comparer) -> str:
    """Why a formula that earns only this share may have been misread; empty if there is no such reason."""
    if written.formula.other and comparer.best(written.formula.other)[0] > share:
        return "grouping"
    letters = set(re.sub(r"pi|sqrt|frac|sin|cos|tan|exp|ln|abs", "", written.text))
    known = set("".join(symbols))
    guessed = any(letter.swapcase() in known for letter in letters - known)  # Ip may be no I·P
    return "unknown_symbol" if guessed else ""
