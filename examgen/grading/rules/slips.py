"""Answers that match a known mistake."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from examgen.grading import mistakes
from examgen.grading.earlier_work import Expected
from examgen.grading.findings import Findings
from examgen.grading.routes import Route
from examgen.grading.rules.hidden_errors import steps_needed_later
from examgen.grading.rules.recomputing import by_own_route, carrying_all, every_mix
from examgen.grading.search import Reason, Search
from examgen.grading.verdicts import SOUND, Note, Status
from examgen.problems.graph import Slip

_WIDEST = 10  # times the tolerance of diagnosis: a wrong factor is not seen in a value that is further off
_APART = 2  # tolerances between a slip and the right result, for the two to be told apart


def named_slips(search: Search) -> None:
    """The answer is what one of the problem's slips gives, with or without the student's earlier values."""
    work = search.work
    if not len(unexplained := search.open()):
        return
    consistent = np.array(work.key[search.item.name], float)
    for own in by_own_route(work, search.routes, unexplained):
        consistent[own.sheets] = own.value
    for route in search.routes.slipped:
        slip = route.new_slip
        assert slip is not None
        sheets = unexplained[route.open_to[unexplained]]
        sheets = sheets[~ruled_out_earlier(search, slip, sheets) & would_first_show_here(search, route, slip, sheets)]
        if not len(sheets):
            continue
        for expected in every_mix(work, route.formulas, work.from_givens(route.formulas, sheets)):
            expected = expected.only(search.fits(expected))
            if not len(expected.sheets):
                continue
            too_near = too_near_to_report(search, expected, consistent)
            unlikely = work.ruled_out[slip.name][expected.sheets]
            search.propose(expected.only(too_near & ~unlikely), Reason(Status.WRONG, Note(), 0, slip.name))
            expected = expected.only(~too_near)
            reason = Reason(Status.SLIP, mistakes.slip_note(slip), slip.credit, slip.name)
            search.propose(expected, reason, doubt_about(search, route, slip, expected))


def ruled_out_earlier(search: Search, slip: Slip, sheets: np.ndarray) -> np.ndarray:
    """An earlier answer that the slip would have spoilt is sound. A slip in the asked step itself may still be new."""
    return np.asarray(search.work.ruled_out[slip.name][sheets] & (search.item.name not in slip.swaps))


def would_first_show_here(search: Search, route: Route, slip: Slip, sheets: np.ndarray) -> np.ndarray:
    """No answer that the student gave stands between the slip and this one."""
    unseen: dict[str, Any] = {}  # for each step: the slip spoils it, and no answer has shown that yet
    for name, formula in route.formulas.steps:
        spoilt: Any = name in slip.swaps
        for used in formula.names():
            spoilt = spoilt | unseen.get(used, False)
        if name in search.work.answers:
            spoilt = spoilt & ~search.work.answers[name].given[sheets]
        unseen[name] = spoilt
    return np.broadcast_to(unseen[route.answer], len(sheets))


def too_near_to_report(search: Search, slipped: Expected, consistent: np.ndarray) -> np.ndarray:
    """The slip lands within two tolerances of the key, or of what the student's earlier answers give."""
    as_asked = search.written.as_asked
    right = (search.work.key[search.item.name], consistent)
    near = [search.window.holds(as_asked(slipped.value), as_asked(each[slipped.sheets]), _APART) for each in right]
    return np.asarray(np.any(near, axis=0))


def doubt_about(search: Search, route: Route, slip: Slip, slipped: Expected) -> np.ndarray:
    """Least for the slip that fits best; more by a method other than the key's; most if an answer speaks against it."""
    misfit = np.abs(search.written.value[slipped.sheets] / search.written.as_asked(slipped.value) - 1)
    by_other_method = 1 if route.method else 0
    spoken_against = np.where(search.work.ruled_out[slip.name][slipped.sheets], 2, 0)
    return np.asarray(misfit + spoken_against + by_other_method)


def slips_ruled_out(search: Search, found: Findings) -> Iterator[tuple[str, np.ndarray]]:
    """Each slip that could spoil this answer and a later one, and the sheets whose sound answer does not show it."""
    shared_steps = steps_needed_later(search.work, search.item.name)
    own_steps = {name for name, _ in search.routes.sound[0].formulas.last_steps}
    sound = np.flatnonzero(found.verdicts.among(SOUND))
    for route in search.routes.slipped:
        slip = route.new_slip
        assert slip is not None
        if (
            route.method
            or route.repeats_slips
            or not (own_steps & slip.swaps.keys() and shared_steps & slip.swaps.keys())
        ):
            continue
        slipped = search.written.as_asked(carrying_all(search.work, route.formulas, sound).value)
        yield slip.name, sound[~search.window.holds(search.written.value[sound], slipped, _APART)]


def wrong_factors(search: Search) -> None:
    """A wrong unit prefix, angle unit or sign. Each is charged once in a question."""
    if search.item.kind != "number" or not len(unexplained := search.open()):
        return
    work = search.work
    from_key = Expected(unexplained, work.key[search.item.name][unexplained])
    for right in (from_key, *by_own_route(work, search.routes, unexplained)):
        for note, factor in mistakes.wrong_factors(search.item.unit, search.item.answer.sign != "magnitude"):
            expected = right.only(search.fits(right, factor))
            if not len(expected.sheets):
                continue
            expected = expected.only(shows_the_factor(search, expected, factor))
            paid = factor_paid_for(search, factor, expected.sheets)
            search.propose(expected.only(paid), Reason(Status.FOLLOW_THROUGH, Note("same_slip"), factor=factor))
            search.propose(expected.only(~paid), Reason(Status.SLIP, note, mistakes.GENERAL_CREDIT, factor=factor))


def shows_the_factor(search: Search, right: Expected, factor: float) -> np.ndarray:
    """Where zero would pass for the right value, so would any number over a large factor."""
    value = search.written.value[right.sheets] / factor
    expected = search.written.as_asked(right.value)
    zero_passes = search.window.holds(np.zeros(len(value)), expected)
    return np.asarray(~zero_passes & search.window.holds(value, expected, _WIDEST))


def factor_paid_for(search: Search, factor: float, sheets: np.ndarray) -> np.ndarray:
    paid = np.zeros(len(sheets), bool)
    for earlier in search.work.wrong_factors:
        paid |= earlier[sheets] == factor
    return paid
