"""What each student carries from one answer of a question to the next, and what follows from it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from examgen.algebra.evaluate import evaluate
from examgen.algebra.expr import Expr
from examgen.grading.scenarios import Route
from examgen.problems.graph import Graph, Values

_MOST_MIXED = 6  # of more nearest answers than this, only each alone and all together are tried
_NUDGE = 1e-3


class Carried(NamedTuple):
    """One earlier answer, for each sheet."""

    typed: np.ndarray  # as given or, where there is no usable value, recomputed from what was given
    unrounded: np.ndarray  # the value that explained it, which the student may have kept in the calculator
    origin: np.ndarray  # bits of the answers that it comes from; 0 where it is just the key
    far: np.ndarray  # it is far off, for no known reason
    given: np.ndarray  # the student wrote a usable value


class Candidate(NamedTuple):
    rows: np.ndarray
    value: np.ndarray  # SI
    origin: np.ndarray
    far: np.ndarray


class _Rows(dict[str, Any]):
    """Some rows of the class's values, cut out only when a formula asks for them."""

    def __init__(self, whole: Mapping[str, Any], rows: np.ndarray) -> None:
        self._whole, self._rows = whole, rows

    def __missing__(self, name: str) -> Any:
        self[name] = self._whole[name][self._rows]
        return self[name]


def _recompute(
    steps: Sequence[tuple[str, Expr, list[str]]],
    base: Mapping[str, Any],
    rows: np.ndarray,
    changed: Values,
    swapped: Any,
) -> _Rows:
    """`base` at `rows`, with the `changed` values put in and every step that they or a swap reach done again."""
    values, stale = _Rows(base, rows), set(changed)
    values.update(changed)
    for name, expr, inputs in steps:
        if name in swapped or not stale.isdisjoint(inputs):
            values[name] = np.broadcast_to(evaluate(expr, values), rows.shape)
            stale.add(name)
    return values


class Chain:
    def __init__(self, graph: Graph, key: Values) -> None:
        self.graph, self.key = graph, key
        self.carried: dict[str, Carried] = {}

    def names(self, origin: int) -> tuple[str, ...]:
        return tuple(name for bit, name in enumerate(self.carried) if origin >> bit % 63 & 1)

    def next_bit(self) -> int:
        return 1 << len(self.carried) % 63

    def unchecked(self, slipped: Collection[str], route: Route, rows: np.ndarray) -> np.ndarray:
        """For whom a slip in these steps would first show here: no answer that they gave stands in between."""
        reached: dict[str, np.ndarray] = {}
        for name, _, inputs in route.steps:
            shows = np.any([np.full(len(rows), name in slipped), *(reached[n] for n in inputs if n in reached)], axis=0)
            reached[name] = shows & ~self.carried[name].given[rows] if name in self.carried else shows
        return reached[route.steps[-1][0]]

    def candidates(
        self, target: str, route: Route, swaps: Mapping[str, Expr], rows: np.ndarray, mixing: np.ndarray
    ) -> Iterator[Candidate]:
        """The target with none of the student's values and then, for the `mixing` rows, with one, and so on to all."""
        base = _recompute(route.steps, self.key, rows, {}, swaps)
        yield Candidate(rows, base[target], np.zeros(len(rows), np.int64), np.zeros(len(rows), bool))
        count = len(route.nearest)
        for size in range(1, count + 1) if count <= _MOST_MIXED else (1, count):
            for names in combinations(route.nearest, size):
                own = np.all([mixing, *(self.carried[name].origin[rows] for name in names)], axis=0)
                rounded = np.any(
                    [self.carried[n].typed[rows] != self.carried[n].unrounded[rows] for n in names], axis=0
                )
                for column, chosen in ((0, own), (1, own & rounded)):
                    if chosen.any():
                        yield self._carry(target, route, base, rows, np.flatnonzero(chosen), names, column)

    def all_carried(self, target: str, route: Route, swaps: Mapping[str, Expr], rows: np.ndarray) -> Candidate:
        """The target from everything that the student gave before it."""
        base = _recompute(route.steps, self.key, rows, {}, swaps)
        return self._carry(target, route, base, rows, np.arange(len(rows)), route.nearest, 0)

    def _carry(
        self,
        target: str,
        route: Route,
        base: _Rows,
        rows: np.ndarray,
        at: np.ndarray,
        names: Sequence[str],
        column: int,
    ) -> Candidate:
        sheets = rows[at]
        changed = {name: self.carried[name][column][sheets] for name in names}
        value = np.array(_recompute(route.local, base, at, changed, ())[target])
        origin, far = np.zeros(len(at), np.int64), np.zeros(len(at), bool)
        for name in names:
            origin |= self.carried[name].origin[sheets]
            if (off := self.carried[name].far[sheets]).any():
                far |= off
                own = {other: values[off] for other, values in changed.items()}
                trivial = self._trivial(target, route, base, at[off], own, name)
                value[np.flatnonzero(off)[trivial]] = np.nan
        return Candidate(sheets, value, origin, far)

    def _trivial(self, target: str, route: Route, base: _Rows, at: np.ndarray, own: Values, name: str) -> np.ndarray:
        """Whether a far-off value swamps or drops a term: the result then depends on it otherwise than the key's."""

        def sensitivity(values: Values) -> np.ndarray:
            before = _recompute(route.local, base, at, values, ())[target]
            after = _recompute(route.local, base, at, values | {name: values[name] * (1 + _NUDGE)}, ())[target]
            return np.asarray((after / before - 1) / _NUDGE)

        with np.errstate(all="ignore"):
            usual, now = sensitivity({other: base[other][at] for other in own}), sensitivity(own)
            return np.asarray(~(np.abs(now - usual) < 0.02) | (now == 0))
