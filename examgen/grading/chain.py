"""What each student carries from one answer of a question to the next, and what follows from it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import reduce
from itertools import combinations
from operator import and_, or_
from typing import Any, NamedTuple

import numpy as np

from examgen.algebra.evaluate import evaluate
from examgen.algebra.expr import Expr
from examgen.grading.scenarios import Route
from examgen.problems.graph import Graph, Values, leading_power, round_figures

_MOST_MIXED = 6  # of more nearest answers than this, only each alone and all together are tried
_NUDGE = 1e-3
_MOST_HIDDEN = 0.1  # the share of a result that rounding may explain


class Carried(NamedTuple):
    """One earlier answer, for each sheet."""

    typed: np.ndarray  # as given or, where there is no usable value, recomputed from what was given
    unrounded: np.ndarray  # the value that explained it, which the student may have kept in the calculator
    origin: np.ndarray  # bits of the answers that it comes from; 0 where it is just the key
    far: np.ndarray  # it is far off, for no known reason
    given: np.ndarray  # the student wrote a usable value
    differs: np.ndarray  # from the key, by more than rounding


class Candidate(NamedTuple):
    rows: np.ndarray
    value: np.ndarray  # SI
    origin: np.ndarray  # bits of the carried answers that are not the key's
    far: np.ndarray

    @staticmethod
    def of(rows: np.ndarray, value: np.ndarray) -> "Candidate":
        """A value into which nothing was carried."""
        return Candidate(rows, value, np.zeros(len(rows), np.int64), np.zeros(len(rows), bool))

    def only(self, chosen: np.ndarray) -> "Candidate":
        return Candidate(*(column[chosen] for column in self))


class _Rows(dict[str, Any]):
    """Some rows of the class's values, cut out only when a formula asks for them."""

    def __init__(self, whole: Mapping[str, Any], rows: np.ndarray) -> None:
        self._whole, self._rows = whole, rows

    def __missing__(self, name: str) -> Any:
        self[name] = self._whole[name][self._rows]
        return self[name]


def _recompute(
    steps: Sequence[tuple[str, Expr]],
    base: Mapping[str, Any],
    rows: np.ndarray,
    changed: Values,
    swapped: Collection[str] = (),
) -> _Rows:
    """`base` at `rows`, with the `changed` values put in and every step that they or a swap reach done again."""
    values, stale = _Rows(base, rows), set(changed)
    values.update(changed)
    for name, expr in steps:
        if name in swapped or not stale.isdisjoint(expr.names()):
            value = evaluate(expr, values)
            values[name] = value if np.ndim(value) else np.full(len(rows), value)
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
        reached: dict[str, Any] = {}
        for name, expr in route.steps:
            shows = name in slipped or reduce(or_, (reached.get(used, False) for used in expr.names()), False)
            reached[name] = shows & ~self.carried[name].given[rows] if name in self.carried else shows
        return np.asarray(np.zeros(len(rows), bool) | reached[route.steps[-1][0]])

    def _base(self, route: Route, rows: np.ndarray) -> _Rows:
        return _recompute(route.steps, self.key, rows, {}, route.swapped)

    def plain(self, route: Route, rows: np.ndarray) -> Candidate:
        """The answer with none of the student's values."""
        return Candidate.of(rows, self._base(route, rows)[route.steps[-1][0]])

    def all_carried(self, route: Route, rows: np.ndarray) -> Candidate:
        """The answer from everything that the student gave before it."""
        return self._carry(route, self._base(route, rows), rows, np.arange(len(rows)), route.nearest)

    def nearest_unrounded(self, route: Route, rows: np.ndarray, target: np.ndarray, whole: bool) -> Candidate:
        """The value nearest to `target` that follows from wrong answers, whatever figures their rounding hid."""
        base, everyone = self._base(route, rows), np.arange(len(rows))
        found = self._carry(route, base, rows, everyone, route.nearest)
        typed = {name: self.carried[name].typed[rows] for name in route.nearest}
        low, high = found.value.copy(), found.value.copy()
        for name, value in typed.items():
            written = value / self.graph.factors[name]
            last = leading_power(written) * np.where(
                np.isclose(round_figures(written, 3), written, 1e-9, 0), 1e-2, 1e-3
            )
            hidden = self.carried[name].differs[rows] & (not self.graph.steps[name].options)
            half = hidden * last / 2 * self.graph.factors[name]
            shifts = [_result(route, base, everyone, typed | {name: value + s * half}) - found.value for s in (-1, 1)]
            low, high = low + np.fmin(np.fmin(*shifts), 0), high + np.fmax(np.fmax(*shifts), 0)
        room = 1 if whole else _MOST_HIDDEN * np.abs(found.value)
        nearest = np.clip(target, np.maximum(low, found.value - room), np.minimum(high, found.value + room))
        return found._replace(value=np.round(nearest) if whole else nearest).only(found.origin != 0)

    def candidates(self, route: Route, rows: np.ndarray, near_key_too: bool = False) -> Iterator[Candidate]:
        """The answer with none of the student's values, then with one, and so on to all.

        Unless `near_key_too`, a value that is the key's but for rounding is carried only together with all others.
        """
        if not len(rows):
            return
        base, count = self._base(route, rows), len(route.nearest)
        yield Candidate.of(rows, base[route.steps[-1][0]])
        earlier = {name: self.carried[name] for name in route.nearest}
        own = {name: c.origin[rows] != 0 if near_key_too else c.differs[rows] for name, c in earlier.items()}
        rounded = {name: c.differs[rows] & (c.typed[rows] != c.unrounded[rows]) for name, c in earlier.items()}
        for size in range(1, count + 1) if count <= _MOST_MIXED else (1, count):
            for names in combinations(route.nearest, size):
                chosen = reduce(and_, (own[name] for name in names)) | (size == count)
                for unrounded, among in (
                    (False, chosen),
                    (True, chosen & reduce(or_, (rounded[name] for name in names))),
                ):
                    if among.any():
                        yield self._carry(route, base, rows, np.flatnonzero(among), names, unrounded)

    def _carry(
        self, route: Route, base: _Rows, rows: np.ndarray, at: np.ndarray, names: Sequence[str], unrounded: bool = False
    ) -> Candidate:
        sheets, earlier = rows[at], {name: self.carried[name] for name in names}
        changed = {name: (c.unrounded if unrounded else c.typed)[sheets] for name, c in earlier.items()}
        found = Candidate.of(sheets, np.array(_result(route, base, at, changed)))
        for name, carried in earlier.items():
            found.origin[:] |= carried.origin[sheets] * carried.differs[sheets]
            if (far := carried.far[sheets]).any():
                found.far[far] = True
                own = {other: values[far] for other, values in changed.items()}
                found.value[np.flatnonzero(far)[_trivial(route, base, at[far], own, name)]] = np.nan
        return found


def _result(route: Route, base: _Rows, at: np.ndarray, changed: Values) -> np.ndarray:
    return np.asarray(_recompute(route.local, base, at, changed)[route.local[-1][0]])


def _trivial(route: Route, base: _Rows, at: np.ndarray, own: Values, name: str) -> np.ndarray:
    """Whether a far-off value swamps or drops a term: the result then depends on it otherwise than the key's does."""

    def sensitivity(values: Values) -> np.ndarray:
        nudged = _result(route, base, at, values | {name: values[name] * (1 + _NUDGE)})
        return np.asarray((nudged / _result(route, base, at, values) - 1) / _NUDGE)

    usual, now = sensitivity({other: base[other][at] for other in own}), sensitivity(own)
    return np.asarray(~(np.abs(now - usual) < 0.02) | (now == 0))
