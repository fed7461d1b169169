"""The givens and steps of many sheets at once. The rules calculate through this type, and never change an array."""

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from examgen.algebra.evaluate import evaluate
from examgen.algebra.expr import Expr

Steps = Sequence[tuple[str, Expr]]  # names and formulas, in order


class ClassValues(dict[str, Any]):
    """`values["M"]` has one SI value for each of `values.sheets`. A column is cut out only when a formula needs it."""

    def __init__(self, source: Mapping[str, Any], sheets: np.ndarray, positions: np.ndarray | slice) -> None:
        self.sheets = sheets  # their places in the class
        self._source = source
        self._positions = positions

    @staticmethod
    def of(whole_class: Mapping[str, Any], sheets: np.ndarray) -> "ClassValues":
        return ClassValues(whole_class, sheets, sheets)

    def __missing__(self, name: str) -> Any:
        self[name] = self._source[name][self._positions]
        return self[name]

    def only(self, chosen: np.ndarray) -> "ClassValues":
        """The sheets for which `chosen` is true, or those at the positions that it lists."""
        positions = np.flatnonzero(chosen) if chosen.dtype == bool else chosen
        return ClassValues(self, self.sheets[positions], positions)

    def replacing(self, changed: Mapping[str, Any]) -> "ClassValues":
        """These values with some columns replaced, and nothing worked again."""
        values = ClassValues(self, self.sheets, slice(None))
        values.update(changed)
        return values

    def reworked(self, steps: Steps, changed: Mapping[str, Any], swapped: Collection[str] = ()) -> "ClassValues":
        """With the `changed` values put in, and every step that they or a `swapped` formula reach worked again."""
        values = self.replacing(changed)
        stale = set(changed)
        for name, formula in steps:
            if name in swapped or not stale.isdisjoint(formula.names()):
                values[name] = values.result(formula)
                stale.add(name)
        return values

    def result(self, formula: Expr) -> np.ndarray:
        """One value for each sheet; NaN where the formula has none."""
        if not len(self.sheets):
            return np.empty(0)
        if formula.op == "where" and _is_slow(formula):
            return self._branch_by_branch(*formula.args)
        try:
            value = evaluate(formula, {name: self[name] for name in formula.names()})
        except Exception:  # a table, or an author's Python function, need not take every value that is tried
            if not any(node.op in ("call", "lookup") for node in formula.walk()):
                raise
            return self._half_by_half(formula)
        return np.asarray(value) if np.ndim(value) else np.full(len(self.sheets), value)

    def _branch_by_branch(self, condition: Expr, then: Expr, otherwise: Expr) -> np.ndarray:
        holds = self.result(condition).astype(bool)
        value = np.empty(len(holds))
        value[holds] = self.only(holds).result(then)
        value[~holds] = self.only(~holds).result(otherwise)
        return value

    def _half_by_half(self, formula: Expr) -> np.ndarray:
        if len(self.sheets) == 1:
            return np.array([np.nan])
        halves = np.array_split(np.arange(len(self.sheets)), 2)
        return np.concatenate([self.only(half).result(formula) for half in halves])


@lru_cache(maxsize=1024)
def _is_slow(formula: Expr) -> bool:
    return any(node.op in ("root", "call") for node in formula.walk())
