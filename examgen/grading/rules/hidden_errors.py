"""An unnamed error in a step that is not asked, such as a wrong I: inferred from the first answer that it spoils."""

from collections.abc import Iterator

import numpy as np

from examgen.algebra.expr import Expr
from examgen.grading.class_values import Steps
from examgen.grading.earlier_work import EarlierWork
from examgen.grading.routes import Formulas
from examgen.grading.rules.recomputing import carrying, every_mix
from examgen.grading.search import Reason, Search
from examgen.grading.verdicts import Status

_FACTOR = "hidden factor"  # its name in formulas; no author's name has a space
_LARGEST = np.log(30)  # of the logarithm of a believable factor
_NUDGE = 1e-4


def same_hidden_error(search: Search) -> None:
    """The answer fits the wrong value that an earlier one points to."""
    if search.item.kind == "choice":
        return
    work = search.work
    for route in search.routes.sound:
        for step, _ in route.formulas.last_steps:
            if step not in work.hidden_factors:
                continue
            factors = work.hidden_factors[step]
            formulas = _with_factor_on(route.formulas, step)
            values = work.from_givens(formulas, search.open(route.open_to & np.isfinite(factors)), {_FACTOR: factors})
            for expected in every_mix(work, formulas, values):
                search.propose(expected, Reason(Status.FOLLOW_THROUGH, work.blaming(step)))


def steps_needed_later(work: EarlierWork, answer: str) -> set[str]:
    """The steps that a later answer is worked from directly, by the key or by a valid method."""
    later = work.asked[work.asked.index(answer) + 1 :]
    needed = work.graph.sources((name for step in later for name in work.graph.inputs[step]), stop=work.asked)
    for method in (slip for slip in work.graph.slips.values() if slip.valid):
        needed.update(name for formula in method.swaps.values() for name in formula.names())
    return needed


def infer(search: Search, unexplained: np.ndarray, given: np.ndarray) -> None:
    """Keep the errors that the `unexplained` answers point to. Only the first answer that rests on a step can."""
    work = search.work
    for step, formulas, takers in _hidden_steps(search):
        shown = work.steps_shown.get(step, work.nobody())
        if len(sheets := np.flatnonzero(takers & unexplained & ~shown)):
            factors = work.hidden_factors.setdefault(step, np.full(work.count, np.nan))
            factors[sheets] = _factor_that_explains(search, formulas, step, sheets)
        work.steps_shown[step] = shown | (takers & given)


def _hidden_steps(search: Search) -> Iterator[tuple[str, Formulas, np.ndarray]]:
    """Each step behind this answer that a later one needs too, with the formulas and the sheets that take them."""
    needed = steps_needed_later(search.work, search.item.name)
    for route, takers in search.routes.own:
        for step, _ in route.formulas.last_steps[:-1]:
            if step in needed:
                yield step, route.formulas, takers


def _factor_that_explains(search: Search, formulas: Formulas, step: str, sheets: np.ndarray) -> np.ndarray:
    """The factor on `step` that gives each sheet's answer; NaN where no believable one does.

    It is found by Newton's method on logarithms, in which most formulas are nearly straight.
    """
    scaled = _with_factor_on(formulas, step)

    def miss(log_factor: np.ndarray) -> np.ndarray:
        factors = np.ones(search.work.count)
        factors[sheets] = np.exp(log_factor)
        values = search.work.from_givens(scaled, sheets, {_FACTOR: factors})
        result = carrying(search.work, scaled, values, scaled.nearest).value
        return np.asarray(np.log(np.abs(result / search.written.value[sheets])))

    guess = np.zeros(len(sheets))
    for _ in range(4):
        here = miss(guess)
        guess = np.clip(guess - here * _NUDGE / (miss(guess + _NUDGE) - here), -2 * _LARGEST, 2 * _LARGEST)
    return np.where((np.abs(miss(guess)) < 1e-3) & (np.abs(guess) < _LARGEST), np.exp(guess), np.nan)


def _with_factor_on(formulas: Formulas, step: str) -> Formulas:
    def scaled(steps: Steps) -> Steps:
        factor = Expr("sym", (), _FACTOR)
        return [(name, Expr("mul", (formula, factor)) if name == step else formula) for name, formula in steps]

    return Formulas(scaled(formulas.steps), scaled(formulas.last_steps), formulas.nearest, {*formulas.swapped, step})
