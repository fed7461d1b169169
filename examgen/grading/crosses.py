"""The optional questions that a student crossed, to say that they shall count."""

import re
from collections.abc import Collection
from typing import NamedTuple

from examgen.reading.text import fold
from examgen.reading.values.numbers import is_blank

_QUESTION = re.compile(r"(?:question|soru|q|s)? ?(\d{1,4})(?:\. soru)?")
_SEPARATORS = re.compile(r"(?:[ ,;.+&]|and|ve)*")


class Crosses(NamedTuple):
    """What one sheet says of one group."""

    numbers: frozenset[int]
    doubt: str = ""  # in the wording's [notes]; the crosses are then not used
    typed: str = ""


def read_crosses(text: str, offered: Collection[int]) -> Crosses:
    """Read `Q4` or `Q4 Q5`. Anything but questions of the group is a doubt."""
    if is_blank(text):
        return Crosses(frozenset())
    key = fold(text)
    numbers = frozenset(map(int, _QUESTION.findall(key)))
    if numbers and numbers <= set(offered) and _SEPARATORS.fullmatch(_QUESTION.sub(" ", key)):
        return Crosses(numbers)
    return Crosses(frozenset(), "unclear_crosses", text)
