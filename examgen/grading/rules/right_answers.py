"""Answers that are right as they stand."""

from examgen.grading.earlier_work import Expected
from examgen.grading.search import Reason, Search
from examgen.grading.verdicts import Note, Status


def key_or_valid_method(search: Search) -> None:
    """Within tolerance of the key, or of what an equally valid method gives."""
    for route in search.routes.sound:
        if not route.repeats_slips:
            values = search.work.from_givens(route.formulas, search.open(fillers_too=True))
            note = Note("method", route.method) if route.method else Note("correct")
            search.propose(Expected(values.sheets, values[route.answer]), Reason(Status.CORRECT, note))
