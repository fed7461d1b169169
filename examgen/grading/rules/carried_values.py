"""Which answers are carried into later ones, and what stands in for the others."""

from collections.abc import Mapping

import numpy as np

from examgen.grading import figures
from examgen.grading.earlier_work import Carried, Expected
from examgen.grading.findings import Findings
from examgen.grading.rules.recomputing import by_own_route, carrying_all
from examgen.grading.search import Search
from examgen.grading.verdicts import EXPLAINED, Status

_FAR_OFF = 30  # times the key, or as many times less
_ABSURD = 1e7
_LARGEST_CARRIED_FACTOR = 3000  # so 1,000 is carried, and a million is not
_ROUNDING = 0.006  # what three figures can hide


def fillers(values: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
    """Where one number stands in three boxes of a question or more, or in both of the two that were filled."""
    table = np.array(list(values.values()))
    filled = np.isfinite(table).sum(axis=0)
    repeats = {name: (table == column).sum(axis=0) for name, column in values.items()}
    return {name: (same >= 3) | ((same == 2) & (filled == 2)) for name, same in repeats.items()}


def impossible(search: Search) -> np.ndarray:
    """Zero, or a negative value of something that cannot be negative."""
    value = search.written.value
    return np.asarray(value == 0 if search.item.answer.sign == "signed" else value <= 0)


def absurd(search: Search, found: Findings) -> np.ndarray:
    """Ten million times off, for no known reason."""
    return np.asarray(~(_times_off(search) < _ABSURD) & ~found.verdicts.among(EXPLAINED))


def far_off(search: Search, found: Findings) -> np.ndarray:
    """More than 30 times off, and neither a slip nor carried from one. It is carried unless it swamps a term."""
    factor = np.abs(found.factor)
    small_factor = np.maximum(factor, 1 / factor) < _LARGEST_CARRIED_FACTOR
    known_reason = found.verdicts.among(EXPLAINED) & ~found.far_off & small_factor
    if search.work.rules.shared_error:
        known_reason |= misplaced_decimal_mark(search)
    return np.asarray((_times_off(search) > _FAR_OFF) & ~known_reason & (found.verdicts.status != Status.REVIEW))


def misplaced_decimal_mark(search: Search) -> np.ndarray:
    """The key's figures, up to five places off, as from a length left in cm. Nobody makes such a value up."""
    times_off = _times_off(search)
    sheets = np.flatnonzero(times_off > _FAR_OFF)
    places = np.log10(times_off[sheets])
    whole_places = np.abs(places - np.round(places)) < np.log10(1 + _ROUNDING)
    has_figures = ~figures.has_at_most(search.written.value[sheets] / search.window.unit_size, 1)
    found = search.work.nobody()
    found[sheets] = whole_places & (places < 5.5) & has_figures
    return found


def _times_off(search: Search) -> np.ndarray:
    key = search.work.key[search.item.name]
    ratio = np.abs(search.written.value / key)
    return np.where(key == 0, 1, np.maximum(ratio, 1 / ratio))


def carried_on(search: Search, found: Findings) -> Carried:
    """What each student takes from this answer into the later ones."""
    work = search.work
    given = np.isfinite(search.written.value)
    far = work.nobody()
    if search.item.kind != "choice":
        given = given & ~impossible(search) & ~absurd(search, found) & ~search.written.filler
        far = given & far_off(search, found)
    blamed = np.zeros((work.count, len(work.asked)), bool)
    blamed[given, work.asked.index(search.item.name)] = True
    carried = Carried(search.written.value, found.unrounded, given, given, given, far, blamed)
    carried = blank_recomputed(search, carried)
    carried = blank_recomputed_by_other_methods(search, carried)
    own = np.asarray(carried.blamed.any(axis=1))
    mistaken = own & ~np.isclose(carried.value, work.key[search.item.name], _ROUNDING, 0)
    return carried._replace(own=own, mistaken=mistaken, blamed=carried.blamed & mistaken[:, None])


def blank_recomputed(search: Search, carried: Carried) -> Carried:
    """In place of an answer that cannot be carried stands what follows from the student's earlier ones."""
    for expected in by_own_route(search.work, search.routes, np.flatnonzero(~carried.given)):
        carried = _standing_in(search, carried, expected, expected.value)
    return carried


def blank_recomputed_by_other_methods(search: Search, carried: Carried) -> Carried:
    """A valid method may carry a mistake into the blank that the key's does not. Then both values stand."""
    blank = np.flatnonzero(~carried.given)
    for route in search.routes.sound:
        if route.method and not route.repeats_slips and len(blank):
            other = carrying_all(search.work, route.formulas, blank)
            other = other.only((search.work.blamed(other) & ~carried.blamed[blank]).any(axis=1))
            had_a_mistake = carried.blamed[other.sheets].any(axis=1)
            carried = _standing_in(
                search, carried, other, np.where(had_a_mistake, carried.value[other.sheets], other.value)
            )
    return carried


def _standing_in(search: Search, carried: Carried, expected: Expected, unrounded: np.ndarray) -> Carried:
    def replaced(column: np.ndarray, new: np.ndarray) -> np.ndarray:
        column = column.copy()
        column[expected.sheets] = new
        return column

    return carried._replace(
        value=replaced(carried.value, expected.value),
        unrounded=replaced(carried.unrounded, unrounded),
        far_off=replaced(carried.far_off, search.work.far_off(expected)),
        blamed=replaced(carried.blamed, search.work.blamed(expected)),
    )
