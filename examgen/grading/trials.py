"""Questions of the form: what would this sheet say, had one given or step another value?"""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from examgen.algebra.expr import Expr
from examgen.grading.class_values import ClassValues, Steps
from examgen.grading.earlier_work import EarlierWork
from examgen.grading.misreadings import misreadings
from examgen.grading.routes import Formulas
from examgen.grading.written import Window, Written

_SIZES = np.array([1 / 30, 1 / 12, 1 / 6, 1 / 3, 1 / 2, 2 / 3, 0.85, 1, 1.2, 1.5, 2, 3, 6, 12, 30])
_FACTORS = np.concatenate([[-30, -6, -2, -1, -1 / 3, 0], _SIZES])  # a wrong value is looked for between these
_HALVINGS = 6


class Trials(NamedTuple):
    """Arrays have one entry for each trial. A sheet may have many."""

    sheets: np.ndarray
    node: np.ndarray  # the given or step, as its place in the graph's `nodes`
    value: np.ndarray  # SI
    is_misreading: np.ndarray  # the printed value is easily taken for this one

    @staticmethod
    def of(work: EarlierWork, sheets: np.ndarray, name: str, value: np.ndarray, is_misreading: bool) -> "Trials":
        node = list(work.graph.nodes).index(name)
        return Trials(sheets, np.full(len(sheets), node), value, np.full(len(sheets), is_misreading))

    @staticmethod
    def joined(parts: Iterable["Trials"]) -> "Trials":
        none = Trials(np.empty(0, int), np.empty(0, int), np.empty(0), np.empty(0, bool))
        return Trials(*(np.concatenate(columns) for columns in zip(none, *parts, strict=True)))

    def only(self, chosen: np.ndarray) -> "Trials":
        return Trials(*(column[chosen] for column in self))


def worked(work: EarlierWork, steps: Steps, trials: Trials, carry: bool) -> dict[str, np.ndarray]:
    """The result of each of these steps in each trial. With `carry`, a later step takes what the student wrote."""
    names = list(work.graph.nodes)
    tried = {names[node]: trials.node == node for node in np.flatnonzero(np.bincount(trials.node[trials.node >= 0]))}
    whole_class = dict(work.key)
    if carry:
        whole_class |= {name: answer.value for name, answer in work.answers.items()}
    values = ClassValues.of(whole_class, trials.sheets)
    for name in tried.keys() & work.graph.givens.keys():
        values[name] = np.where(tried[name], trials.value, values[name])
    results = {}
    for name, formula in steps:
        result = values.result(_without_ranges(formula))
        results[name] = np.where(tried[name], trials.value, result) if name in tried else result
        if carry and name in work.answers and name != steps[-1][0]:
            values[name] = np.where(work.answers[name].given[trials.sheets], values[name], results[name])
        else:
            values[name] = results[name]
    return results


@lru_cache(maxsize=1024)
def _without_ranges(formula: Expr) -> Expr:
    """A student who has a wrong value does not know that it lies outside a formula's range, and carries on."""
    return formula.rewrite(lambda node: node.args[0] if node.op == "within" else node)


def fitting_misreadings(
    work: EarlierWork, formulas: Formulas, written: Written, window: Window, sheets: np.ndarray, givens: Sequence[str]
) -> Trials:
    """The misreadings of these givens that lead to what the sheets have for one answer."""
    trials = Trials.joined(_misreadings_of(work, name, sheets) for name in givens)
    result = worked(work, formulas.last_steps, trials, carry=True)[formulas.answer]
    return trials.only(window.holds(written.value[trials.sheets], written.as_asked(result)))


def _misreadings_of(work: EarlierWork, name: str, sheets: np.ndarray) -> Trials:
    given = work.graph.givens[name]
    unit_size = work.graph.factors[name]
    printed, which = np.unique(work.key[name][sheets] / unit_size, return_inverse=True)
    if given.options:
        others = [tuple(float(other) for other in range(len(given.options)) if other != own) for own in printed]
    else:
        others = [misreadings(number) for number in printed.tolist()]
    table = np.full((len(others), max(map(len, others))), np.nan)
    for row, seen in zip(table, others, strict=True):
        row[: len(seen)] = seen
    listed = np.isfinite(table)[which]
    values = (table * unit_size)[which][listed]
    return Trials.of(work, np.repeat(sheets, listed.sum(axis=1)), name, values, is_misreading=True)


def solutions(
    work: EarlierWork, formulas: Formulas, written: Written, sheets: np.ndarray, names: Sequence[str]
) -> Trials:
    """The values of each of these givens or steps that lead to exactly what the sheets have for one answer."""

    def result(trials: Trials) -> np.ndarray:
        return worked(work, formulas.last_steps, trials, carry=True)[formulas.answer]

    right = _as_carried(work, formulas, sheets)
    grid = Trials.joined(
        Trials.of(work, np.repeat(sheets, len(_FACTORS)), name, np.outer(right[name], _FACTORS).ravel(), False)
        for name in names
    )
    results = result(grid).reshape(-1, len(_FACTORS))
    size = written.value[grid.sheets[:: len(_FACTORS)]]
    starts = []
    targets = []
    for target in (size, -size) if written.item.answer.sign == "magnitude" else (size,):
        miss = results - target[:, None]
        rows, columns = np.nonzero(miss[:, :-1] * miss[:, 1:] <= 0)
        starts.append(rows * len(_FACTORS) + columns)
        targets.append(target[rows])
    start = np.concatenate(starts)
    target = np.concatenate(targets)

    trials = grid.only(start)
    low = trials.value
    high = grid.value[start + 1]
    low_miss = results.ravel()[start] - target
    high_miss = results.ravel()[start + 1] - target
    for _ in range(_HALVINGS if len(start) else 0):
        middle = (low + high) / 2
        miss = result(trials._replace(value=middle)) - target
        beyond = miss * low_miss > 0
        low = np.where(beyond, middle, low)
        low_miss = np.where(beyond, miss, low_miss)
        high = np.where(beyond, high, middle)
        high_miss = np.where(beyond, high_miss, miss)
    value = low + (high - low) * low_miss / (low_miss - high_miss)
    return trials._replace(value=value).only(np.isfinite(value))


def unchanged(sheets: np.ndarray) -> Trials:
    """A trial for each sheet that changes nothing."""
    return Trials(sheets, np.full(len(sheets), -1), np.zeros(len(sheets)), np.zeros(len(sheets), bool))


def _as_carried(work: EarlierWork, formulas: Formulas, sheets: np.ndarray) -> Mapping[str, np.ndarray]:
    """The givens, and the last steps as they follow from what the students wrote."""
    return ClassValues.of(work.key, sheets).replacing(worked(work, formulas.last_steps, unchanged(sheets), carry=True))
