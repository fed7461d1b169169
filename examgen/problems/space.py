"""All the variants of a problem, and repeatable draws from them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from examgen.algebra.bank_phrases import translatable
from examgen.algebra.evaluate import evaluate
from examgen.algebra.expr import Expr
from examgen.digests import digest, stream
from examgen.errors import ExamgenError
from examgen.messages import Message, all_of, joined
from examgen.problems.draws import Choices, Draw, Rounded, Rule
from examgen.problems.graph import Graph, Values, round_figures

_ATTEMPTS = 4096  # draws for one student before the pool takes over
_POOL = 400_000  # combinations looked at to find what variants there are
_BATCH = 200_000  # combinations solved at once


def _mix(state: np.ndarray) -> np.ndarray:
    """SplitMix64. Unlike NumPy's generators, it cannot change with a library version."""
    state = state + np.uint64(0x9E3779B97F4A7C15)
    state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return state ^ (state >> np.uint64(31))


@dataclass(frozen=True)
class Space:
    """A combination is one row from each draw; a variant is a combination that meets every rule."""

    graph: Graph
    draws: Sequence[Draw]
    rounded: Mapping[str, Rounded]
    rules: Sequence[Rule]

    @property
    def combinations(self) -> int:
        return math.prod(len(draw.rows) for draw in self.draws)

    def fingerprint(self) -> str:
        """Of all that decides a draw."""
        return digest(self.to_json() | {"rules": [rule.condition.to_json() for rule in self.rules]})

    def to_json(self) -> dict[str, Any]:
        return {
            "draws": [[list(draw.names), list(map(list, draw.rows))] for draw in self.draws],
            "rounded": {name: [rule.expr.to_json(), rule.figures] for name, rule in self.rounded.items()},
            "rules": [[rule.condition.to_json(), rule.text] for rule in self.rules],
        }

    @staticmethod
    def from_json(graph: Graph, data: dict[str, Any]) -> "Space":
        return Space(
            graph,
            [Draw(tuple(names), tuple(map(tuple, rows))) for names, rows in data["draws"]],
            {name: Rounded(Expr.from_json(tree), figures) for name, (tree, figures) in data["rounded"].items()},
            [Rule(Expr.from_json(tree), text) for tree, text in data["rules"]],
        )

    def choices(self, name: str) -> Choices:
        draw = next(draw for draw in self.draws if name in draw.names)
        return tuple(dict.fromkeys(row[draw.names.index(name)] for row in draw.rows))

    def narrowed(self, allowed: Mapping[str, Choices]) -> "Space":
        """The space with other values for some givens. Givens that are drawn as a set stay a consistent set."""
        draws: list[Draw] = []
        for draw in self.draws:
            named = [name for name in draw.names if name in allowed]
            rows = tuple(row for row in draw.rows if all(row[draw.names.index(n)] in allowed[n] for n in named))
            if len(named) == len(draw.names) and (len(named) == 1 or not rows):
                draws += [Draw((name,), tuple((value,) for value in allowed[name])) for name in named]
            elif rows:
                draws.append(Draw(draw.names, rows))
            else:
                cause = Message(
                    "{names} are drawn as a set, and no set has this {name}",
                    names=all_of(draw.names),
                    name=named[0],
                )
                fix = Message(
                    "give all of them, or take {name} from {values}",
                    name=named[0],
                    values=list(self.choices(named[0])),
                )
                raise ExamgenError(cause, fix=fix)
        return replace(self, draws=draws, rounded={n: rule for n, rule in self.rounded.items() if n not in allowed})

    def givens(self, picks: np.ndarray) -> dict[str, list[Any]]:
        """The givens of these combinations, exactly as printed."""
        found: dict[str, list[Any]] = {}
        for column, draw in enumerate(self.draws):
            for position, name in enumerate(draw.names):
                found[name] = np.array([row[position] for row in draw.rows])[picks[:, column]].tolist()
        values = self.solve(picks) if self.rounded else {}
        for name in self.rounded:
            found[name] = [float(f"{value:.12g}") for value in self.graph.written(name, values[name])]
        return {name: found[name] for name in self.graph.givens}

    def solve(self, picks: np.ndarray) -> Values:
        values: Values = {}
        for column, draw in enumerate(self.draws):
            for position, name in enumerate(draw.names):
                values[name] = self.graph.to_si(name, [row[position] for row in draw.rows])[picks[:, column]]
        for name, rule in self.rounded.items():
            factor = self.graph.factors[name]
            values[name] = round_figures(evaluate(rule.expr, values) / factor, rule.figures) * factor
        return self.graph.solve(values)

    def _verdicts(self, picks: np.ndarray) -> dict[str, np.ndarray]:
        values = self.solve(picks)
        found: dict[str, np.ndarray] = {}
        for rule in self.rules:  # those made in a loop share their text
            found[rule.text] = found.get(rule.text, np.ones(len(picks), bool)) & evaluate(rule.condition, values)
        return found

    def _valid(self, picks: np.ndarray) -> np.ndarray:
        return np.all([np.ones(len(picks), dtype=bool), *self._verdicts(picks).values()], axis=0)

    def _pick(self, states: np.ndarray) -> np.ndarray:
        columns = [_mix(states ^ np.uint64(stream(d.names))) % np.uint64(len(d.rows)) for d in self.draws]
        return np.stack(columns, axis=1).astype(np.int32)

    def _survey(self) -> np.ndarray:
        """Every combination or, of a large space, a fixed sample."""
        if self.combinations > _POOL:
            return self._pick(_mix(np.arange(_POOL, dtype=np.uint64)))
        sizes = [len(draw.rows) for draw in self.draws]
        strides = [math.prod(sizes[:column]) for column in range(len(sizes))]
        return (np.arange(self.combinations)[:, None] // strides % sizes).astype(np.int32)

    def count(self) -> int:
        """The number of variants: exact in a small space, estimated from a sample in a large one."""
        return round(self._valid(self._survey()).mean() * self.combinations)

    @cached_property
    def _pool(self) -> np.ndarray:
        picks = self._survey()
        return np.unique(picks[self._valid(picks)], axis=0)

    def _impossible(self) -> ExamgenError:
        blamed = self._verdicts(self._survey())
        for text in sorted(blamed, key=lambda text: -blamed[text].mean()):  # down to a set that still cannot hold
            others = [holds for other, holds in blamed.items() if other != text]
            if others and not np.all(others, axis=0).any():
                del blamed[text]
        rules = joined(map(translatable, blamed), "; ")
        if len(blamed) == 1:
            cause = Message("no variant meets this requirement: {rules}", rules=rules)
        else:
            cause = Message("no variant meets these requirements together: {rules}", rules=rules)
        return ExamgenError(
            cause,
            fix=Message(
                "widen or free the givens that are fixed; or, for values that are physically possible, add "
                "requirements = false to the question"
            ),
        )

    def _first_valid(self, streams: np.ndarray, attempts: np.ndarray) -> np.ndarray:
        """Each stream's first variant from its attempt number on, or -1s. Moves `attempts` past it."""
        picks = np.full((len(streams), len(self.draws)), -1, dtype=np.int32)
        waiting, width = np.flatnonzero(attempts < _ATTEMPTS), 2
        while len(waiting):
            rows = waiting[: _BATCH // width]
            numbers = attempts[rows, None] + np.arange(width)
            tried = self._pick(_mix(streams[rows, None] ^ _mix(numbers.astype(np.uint64))).ravel())
            valid = self._valid(tried).reshape(len(rows), width) & (numbers < _ATTEMPTS)
            first, found = valid.argmax(axis=1), valid.any(axis=1)
            picks[rows[found]] = tried.reshape(len(rows), width, -1)[found, first[found]]
            attempts[rows] += np.where(found, first + 1, width)
            if len(tried) > 10_000 and not found.any() and not len(self._pool):
                raise self._impossible()
            waiting = np.flatnonzero((picks[:, 0] < 0) & (attempts < _ATTEMPTS))
            width = min(2 * width, 512) if len(rows) >= len(waiting) else width
        return picks

    def draw(self, streams: Sequence[int], taken: Mapping[str, Sequence[Any]] | None = None) -> dict[str, list[Any]]:
        """A variant for each stream: unlike one another and the `taken` ones, as long as the space allows."""
        states, attempts = np.array(streams, dtype=np.uint64), np.zeros(len(streams), dtype=np.int64)
        used = set(self._keys(taken)) if taken else set()
        picks = np.zeros((len(streams), len(self.draws)), dtype=np.int32)
        waiting = np.argsort(states, kind="stable")  # who gives way does not depend on the roster's order
        for _ in range(8):
            tries = attempts[waiting]
            picks[waiting] = self._first_valid(states[waiting], tries)
            attempts[waiting] = tries
            left = []
            for row, key in zip(waiting.tolist(), self._keys(self.givens(picks[waiting])), strict=True):
                if key in used or picks[row, 0] < 0:
                    left.append(row)
                else:
                    used.add(key)
            waiting = np.array(left, dtype=int)
            if not left:
                return self.givens(picks)
        if not len(self._pool):
            raise self._impossible()
        pool = self._pool[np.argsort(_mix(np.arange(len(self._pool), dtype=np.uint64) ^ states[waiting[0]]))]
        is_used = [key in used for key in self._keys(self.givens(pool))]
        pool = pool[np.argsort(is_used, kind="stable")]
        picks[waiting] = pool[np.arange(len(waiting)) % len(pool)]
        return self.givens(picks)

    def _keys(self, givens: Mapping[str, Sequence[Any]]) -> list[tuple[Any, ...]]:
        return list(zip(*(givens[name] for name in self.graph.givens), strict=True))
