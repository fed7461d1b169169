"""An unnamed error in a step that is not asked, such as a wrong I: inferred from the first answer that it spoils."""

from collections.abc import Collection, Iterator

import numpy as np

from examgen.algebra.expr import Expr
from examgen.grading.chain import Candidate, Chain
from examgen.grading.scenarios import Route

_LARGEST = np.log(30)  # of the logarithm of a believable factor
_NUDGE = 1e-4


class HiddenErrors:
    def __init__(self, chain: Chain) -> None:
        self._chain = chain
        self._shown: dict[str, np.ndarray] = {}  # for each step, who has given an answer that rests on it
        self._factors: dict[str, np.ndarray] = {}  # the factor by which each student would have had it wrong, or NaN

    def candidates(self, route: Route, rows: np.ndarray) -> Iterator[tuple[str, Candidate]]:
        """The answer for those who may have a step of this route wrong, and that step."""
        for step in (name for name, _ in route.local if name in self._factors):
            suspects = rows[np.isfinite(self._factors[step][rows])]
            for candidate in self._chain.candidates(self._scaled(route, step, self._factors[step]), suspects):
                yield step, candidate

    def learn(
        self, route: Route, value: np.ndarray, given: np.ndarray, wrong: np.ndarray, later: Collection[str]
    ) -> None:
        """Find the factor on each step that would explain a `wrong` answer, where a `later` answer needs that step."""
        for step in (name for name, _ in route.local[:-1] if name in later):
            shown = self._shown.setdefault(step, np.zeros(len(value), bool))
            if len(rows := np.flatnonzero(given & wrong & ~shown)):
                factors = self._factors.setdefault(step, np.full(len(value), np.nan))
                factors[rows] = self._solve(route, step, value, rows)
            shown |= given

    def _scaled(self, route: Route, step: str, factors: np.ndarray) -> Route:
        name = f"factor of {step}"
        self._chain.key[name] = factors

        def scale(steps: list[tuple[str, Expr]]) -> list[tuple[str, Expr]]:
            return [(n, Expr("mul", (expr, Expr("sym", (), name))) if n == step else expr) for n, expr in steps]

        return Route(scale(route.steps), scale(route.local), route.nearest, {*route.swapped, step})

    def _solve(self, route: Route, step: str, value: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """Newton's method on logarithms, in which most formulas are nearly straight."""
        factors = np.ones(len(value))
        scaled = self._scaled(route, step, factors)

        def miss(size: np.ndarray) -> np.ndarray:
            factors[rows] = np.exp(size)
            return np.asarray(np.log(np.abs(self._chain.all_carried(scaled, rows).value / value[rows])))

        size = np.zeros(len(rows))
        for _ in range(4):
            here = miss(size)
            size = np.clip(size - here * _NUDGE / (miss(size + _NUDGE) - here), -2 * _LARGEST, 2 * _LARGEST)
        return np.where((np.abs(miss(size)) < 1e-3) & (np.abs(size) < _LARGEST), np.exp(size), np.nan)
