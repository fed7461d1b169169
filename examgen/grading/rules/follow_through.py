"""Answers that are right, given what the student wrote before."""

import numpy as np

from examgen.grading.earlier_work import Expected
from examgen.grading.rules.recomputing import carrying, every_mix, result_from
from examgen.grading.search import Reason, Search
from examgen.grading.verdicts import Note, Status
from examgen.problems.graph import leading_power, round_figures

_MOST_HIDDEN = 0.1  # the share of a result that the rounding of wrong values may explain


def earlier_answers_carried(search: Search) -> None:
    """The answer follows from the nearest answers before it, with the student's value or the key's for each."""
    for route in search.routes.sound:
        if not route.repeats_slips:
            values = search.work.from_givens(route.formulas, search.open())
            for expected in every_mix(search.work, route.formulas, values, right_too=True):
                search.propose(expected, Reason(Status.FOLLOW_THROUGH, Note("carried")))


def paid_slip_repeated(search: Search) -> None:
    """The answer holds a slip that an earlier one has paid for."""
    for route in search.routes.sound:
        if route.repeats_slips:
            values = search.work.from_givens(route.formulas, search.open(route.open_to))
            for expected in every_mix(search.work, route.formulas, values):
                search.propose(expected, Reason(Status.FOLLOW_THROUGH, Note("same_slip")))


def wrong_value_before_rounding(search: Search) -> None:
    """A wrong value stands for anything that rounds to it: 90.5 may have been 90.54 in the calculator."""
    if search.item.kind == "choice":
        return
    work = search.work
    for route in search.routes.sound:
        formulas = route.formulas
        if not formulas.nearest or not len(sheets := search.open(route.open_to)):
            continue
        values = work.from_givens(formulas, sheets)
        middle = carrying(work, formulas, values, formulas.nearest)
        earlier = {name: work.answers[name].value[sheets] for name in formulas.nearest}
        low = middle.value
        high = middle.value
        for name, value in earlier.items():
            hidden = _half_of_last_figure(search, name, sheets)
            down = result_from(formulas, values, earlier | {name: value - hidden}) - middle.value
            up = result_from(formulas, values, earlier | {name: value + hidden}) - middle.value
            low = low + np.fmin(np.fmin(down, up), 0)
            high = high + np.fmax(np.fmax(down, up), 0)
        is_count = search.item.kind == "integer"
        most = 1 if is_count else _MOST_HIDDEN * np.abs(middle.value)
        low = np.maximum(low, middle.value - most)
        high = np.minimum(high, middle.value + most)
        nearest = np.clip(search.written.value[sheets], low, high)
        expected = Expected(sheets, np.round(nearest) if is_count else nearest, formulas.nearest)
        from_wrong_values = np.asarray(work.blamed(expected).any(axis=1))
        search.propose(expected.only(from_wrong_values), Reason(Status.FOLLOW_THROUGH, Note("carried")))


def _half_of_last_figure(search: Search, name: str, sheets: np.ndarray) -> np.ndarray:
    """What the rounding of a wrong answer, to three figures or to four, can hide."""
    graph = search.work.graph
    answer = search.work.answers[name]
    if graph.steps[name].options:
        return np.zeros(len(sheets))
    written = answer.value[sheets] / graph.factors[name]
    has_three_figures = np.isclose(round_figures(written, 3), written, 1e-9, 0)
    last_place = leading_power(written) * np.where(has_three_figures, 1e-2, 1e-3)
    return np.asarray(answer.mistaken[sheets] * last_place / 2 * graph.factors[name])


def trivial_work_noted(search: Search) -> None:
    """The answer follows from a far-off value that swamps or drops a term. It earns nothing, but is no new error."""
    work = search.work
    for route, takers in search.routes.own:
        formulas = route.formulas
        far_off = np.any([work.answers[name].far_off for name in formulas.nearest], axis=0)
        if len(sheets := search.open(takers & far_off)):
            earlier = {name: work.answers[name].value[sheets] for name in formulas.nearest}
            result = result_from(formulas, work.from_givens(formulas, sheets), earlier)
            search.propose(Expected(sheets, result, formulas.nearest), Reason(Status.WRONG, Note("trivial"), credit=0))


def own_formula_used(search: Search, from_formula: Expected | None) -> None:
    """The number follows from the wrong formula that the student wrote for it. A slip is charged here, though."""
    if from_formula is not None:
        expected = from_formula.only(~search.shows_a_slip()[from_formula.sheets])
        search.propose(expected, Reason(Status.FOLLOW_THROUGH, Note("own_formula")))
