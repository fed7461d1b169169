"""Answers that are off only because of how the student rounds."""

import numpy as np

from examgen.grading import figures
from examgen.grading.class_values import ClassValues
from examgen.grading.earlier_work import Expected
from examgen.grading.mistakes import GENERAL_CREDIT
from examgen.grading.rules.recomputing import by_own_route
from examgen.grading.search import Reason, Search
from examgen.grading.verdicts import Note, Status
from examgen.problems.graph import leading_power, round_figures

_SAME = 1e-3


def steps_rounded_to_three_figures(search: Search) -> None:
    """The answer is just what comes out when every step before it is rounded, or cut off, at three figures."""
    work = search.work
    sizes = work.graph.factors
    for route in search.routes.sound:
        formulas = route.formulas
        if route.repeats_slips or not len(sheets := search.open()):
            continue
        for shorten in (round_figures, figures.cut_off):
            values = ClassValues.of(work.key, sheets)
            for name in formulas.nearest:
                values[name] = shorten(work.answers[name].value[sheets] / sizes[name], 3) * sizes[name]
            for name, formula in formulas.last_steps:
                result = values.result(formula)
                values[name] = shorten(result / sizes[name], 3) * sizes[name]
            value = search.written.value[sheets]
            as_shortened = np.isclose(value, search.written.as_asked(values[route.answer]), 1e-9, 0)
            as_calculated = np.isclose(value, search.written.as_asked(result), _SAME, 0)
            expected = Expected(sheets, result, formulas.nearest)
            expected = expected.only((as_shortened | as_calculated) & ~work.far_off(expected))
            search.propose(expected, Reason(Status.FOLLOW_THROUGH, Note("rounded_steps")))


def too_few_figures(search: Search) -> None:
    """The right result, rightly rounded, misses the tolerance: 25 for 24.63. One figure is a guess."""
    if search.item.kind != "number" or not len(sheets := search.open()):
        return
    work = search.work
    unit_size = work.graph.factors[search.item.name]
    from_key = Expected(sheets, work.key[search.item.name][sheets])
    for right in (from_key, *by_own_route(work, search.routes, sheets)):
        value = search.written.value[right.sheets] / unit_size
        miss = np.abs(value - search.written.as_asked(right.value) / unit_size)
        half_place = np.minimum(figures.last_place(value, at_least=2), leading_power(right.value / unit_size) / 10) / 2
        reason = Reason(Status.SLIP, Note("few_figures"), GENERAL_CREDIT)
        search.grant(right.only(miss <= half_place * (1 + 1e-9)), reason)
