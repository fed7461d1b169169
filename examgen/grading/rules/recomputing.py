"""An answer worked again from a student's own earlier answers."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

import numpy as np

from examgen.grading.class_values import ClassValues
from examgen.grading.earlier_work import EarlierWork, Expected
from examgen.grading.routes import Formulas, Routes

_MOST_MIXED = 6  # of more nearest answers than this, only each alone and all together are tried
_NUDGE = 1e-3
_SAME_POWER = 0.02


def result_from(formulas: Formulas, values: ClassValues, earlier: Mapping[str, np.ndarray]) -> np.ndarray:
    """The answer, with these values for some of the nearest answers."""
    return np.asarray(values.reworked(formulas.last_steps, earlier)[formulas.answer])


def carrying(
    work: EarlierWork, formulas: Formulas, values: ClassValues, names: Sequence[str], unrounded: bool = False
) -> Expected:
    """The answer with the student's values for the answers in `names`, and the key's for the others."""
    earlier = {}
    for name in names:
        answer = work.answers[name]
        earlier[name] = (answer.unrounded if unrounded else answer.value)[values.sheets]
    result = result_from(formulas, values, earlier).astype(float)
    for name in names:
        if len(far := np.flatnonzero(work.answers[name].far_off[values.sheets])):
            theirs = {other: column[far] for other, column in earlier.items()}
            result[far[swamps_or_drops_a_term(formulas, values.only(far), theirs, name)]] = np.nan
    return Expected(values.sheets, result, names)


def carrying_all(work: EarlierWork, formulas: Formulas, sheets: np.ndarray) -> Expected:
    """The answer from everything that the student wrote before it."""
    return carrying(work, formulas, work.from_givens(formulas, sheets), formulas.nearest)


def by_own_route(work: EarlierWork, routes: Routes, among: np.ndarray) -> Iterator[Expected]:
    """The answer from everything that each student wrote before it, with the slips that they have paid for."""
    for route, takers in routes.own:
        yield carrying_all(work, route.formulas, among[takers[among]])


def every_mix(
    work: EarlierWork, formulas: Formulas, values: ClassValues, right_too: bool = False
) -> Iterator[Expected]:
    """The answer with none of the student's values, then with one, and so on to all; as written, and unrounded.

    Unless `right_too`, a value that is the key's but for rounding is carried only together with all the others.
    """
    sheets = values.sheets
    if not len(sheets):
        return
    yield Expected(sheets, values[formulas.answer])
    answers = {name: work.answers[name] for name in formulas.nearest}
    worth_trying = {name: (answer.own if right_too else answer.mistaken)[sheets] for name, answer in answers.items()}
    rounded = {
        name: answer.mistaken[sheets] & (answer.value[sheets] != answer.unrounded[sheets])
        for name, answer in answers.items()
    }
    count = len(answers)
    for size in range(1, count + 1) if count <= _MOST_MIXED else (1, count):
        for names in combinations(answers, size):
            chosen = np.all([worth_trying[name] for name in names], axis=0) | (size == count)
            if chosen.any():
                yield carrying(work, formulas, values.only(chosen), names)
            chosen_unrounded = chosen & np.any([rounded[name] for name in names], axis=0)
            if chosen_unrounded.any():
                yield carrying(work, formulas, values.only(chosen_unrounded), names, unrounded=True)


def swamps_or_drops_a_term(
    formulas: Formulas, values: ClassValues, earlier: Mapping[str, np.ndarray], name: str
) -> np.ndarray:
    """Whether a far-off value makes the work trivial: the result then depends on it otherwise than the key's does."""

    def power_of_it(at: Mapping[str, np.ndarray]) -> np.ndarray:
        nudged = result_from(formulas, values, {**at, name: at[name] * (1 + _NUDGE)})
        return np.asarray((nudged / result_from(formulas, values, at) - 1) / _NUDGE)

    in_key = power_of_it({other: values[other] for other in earlier})
    on_sheet = power_of_it(earlier)
    return np.asarray(~(np.abs(on_sheet - in_key) < _SAME_POWER) | (on_sheet == 0))
