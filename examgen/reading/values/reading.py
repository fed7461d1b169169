"""What a cell was read as."""

import math
from typing import NamedTuple

from examgen.reading.text import fold, unguard
from examgen.reading.values.quantity import DASHES

NAN = math.nan
_BLANKS = frozenset(("bos", "yok", "n/a", "n.a.", "na", "blank", "empty", "cevap yok", "no answer", "(bos)", "(blank)"))


class Reading(NamedTuple):
    kind: str  # "number", "blank", "review" or "dimension"
    value: float = NAN  # in the asked unit; for "dimension", the bare number
    other: float = NAN  # the reading not taken
    cause: str = ""  # why it is for review, or why there is another reading


BLANK = Reading("blank")


def is_blank(text: str) -> bool:
    """Whether the cell says that there is no answer."""
    if text[:1].isdigit():
        return False
    key = fold(unguard(text.strip()))
    return not key.strip(DASHES + "_ ") or key in _BLANKS or key.rstrip(".") in _BLANKS
