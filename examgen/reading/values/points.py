"""Points that a person has typed as a mark."""

import re

from examgen.reading.text import fold, unguard

_NUMBER = r"[-+]?(?:\d{1,9}(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d\d?)?"
_POINTS = re.compile(rf"({_NUMBER})(?: ?/ ?({_NUMBER}))? ?(?:puan|points?|pts?|p)?", re.ASCII)


def read_points(typed: str, out_of: float | None = None) -> float | None:
    """`2,5`, `2.5 points`, or `2.5/5` if the item has `out_of` = 5. None for anything else."""
    found = _POINTS.fullmatch(fold(unguard(typed)).replace("−", "-"))
    if not found or (found[2] and float(found[2].replace(",", ".")) != out_of):
        return None
    return float(found[1].replace(",", "."))


def as_students_words(typed: str) -> str:
    """A student's own entry, in quotation marks if it could be taken for a mark."""
    return f"“{typed}”" if _POINTS.fullmatch(fold(unguard(typed)).replace("−", "-")) else typed
