"""One look at the writing: the numbers that it may be, each with its probability."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from examgen.scanning.handwriting import spellings
from examgen.scanning.handwriting.adapter import Adapted
from examgen.scanning.handwriting.network import Frames

_OWN_SHARE = 0.45  # of the recogniser's word beside the adapter's; each errs where the other does not
_EAGER_MARKS = 0.35  # the adapter takes a stroke's end for a point or a minus too readily
_BARE_MARK = 0.1  # how much less likely `.5` is than a speck before a 5
_UNITS = "mm cm m N kN Nm Nmm kNm Pa kPa MPa GPa W kW rad rpm kg"
_UNIT = re.compile(rf"(?<=[\d⁰¹²³⁴⁵⁶⁷⁸⁹]) ?({_UNITS.replace(' ', '|')}) ?$", re.IGNORECASE)
_SPELLING = {unit.lower(): unit for unit in _UNITS.split()}
_FRACTION = re.compile(r"-?\d{1,3}/\d{1,3}")
_FRACTION_SHARE = 0.2
_LEAD = re.compile(r" ?[A-Za-z]{0,2} ?[=≈]")


class Look(NamedTuple):
    numbers: dict[str, float]  # as they would be typed
    legible: float  # the probability that it is a number at all
    struck: float
    free_text: str

    @property
    def best(self) -> str:
        return max(self.numbers, key=self.numbers.__getitem__, default="")

    @property
    def confidence(self) -> float:
        return max(self.numbers.values(), default=0.0)


def look(frames: Frames, adapted: Adapted) -> Look:
    """A unit after the number is kept with it, and an `=` before it is left out."""
    span, unit = _number_span(frames, adapted)
    own, own_total = _numbers(frames.symbols[span])
    corrected, total = _numbers(adapted.symbols[span], _EAGER_MARKS)
    own_share = _OWN_SHARE * min(1.0, 10 * own_total)
    numbers = _mixed([own, corrected], [own_share, 1 - own_share])
    if _FRACTION.fullmatch(frames.text):  # or a leaning 1, more often
        numbers = _mixed([numbers, {frames.text: 1}], [1 - _FRACTION_SHARE, _FRACTION_SHARE])
    with_unit = {f"{text} {unit}".strip(): probability for text, probability in numbers.items()}
    return Look(with_unit, max(total, own_total), adapted.struck, frames.text)


def together(looks: Sequence[Look]) -> Look:
    """The mean of several looks."""
    return Look(
        _mixed([each.numbers for each in looks], [1 / len(looks)] * len(looks)),
        float(np.mean([each.legible for each in looks])),
        float(np.mean([each.struck for each in looks])),
        looks[0].free_text,
    )


def _number_span(frames: Frames, adapted: Adapted) -> tuple[slice, str]:
    """The frames that hold the number, and its unit. Both networks must see letters: a hooked 11 looks like an M."""
    places = [place for place, character in enumerate(frames.characters) if character]
    text = "".join(frames.characters)
    is_letter = adapted.symbols[:, -1] > 0.3
    start = 0
    if (lead := _LEAD.match(text)) and is_letter[: places[lead.end() - 1] + 2].any():
        start = places[lead.end() - 1] + 1
        while start < len(is_letter) and is_letter[start]:
            start += 1
    if (unit := _UNIT.search(text)) and is_letter[places[unit.start(1)] - 1 :].any():
        end = places[unit.start(1)]
        while is_letter[end - 1] and end > start:
            end -= 1
        return slice(start, end), _SPELLING.get(unit[1].lower(), unit[1])
    return slice(start, None), ""


def _numbers(symbols: np.ndarray, marks: float = 1.0) -> tuple[dict[str, float], float]:
    """Each number's share of all numbers, and their share of all strings. `marks` weighs each point and minus."""
    found: dict[str, float] = defaultdict(float)
    legible = 0.0
    strings = spellings.search(symbols)
    for string, probability in strings.items():
        if text := spellings.as_number(string):
            legible += probability
            probability *= marks ** (("." in text) + text.startswith("-"))
            found[text] += probability * (_BARE_MARK if string.startswith(".") else 1)
    total = sum(found.values())
    if not total:
        return {}, 0.0
    return {text: probability / total for text, probability in found.items()}, legible / sum(strings.values())


def _mixed(tables: Sequence[dict[str, float]], shares: Sequence[float]) -> dict[str, float]:
    mixed: dict[str, float] = defaultdict(float)
    for table, share in zip(tables, shares, strict=True):
        for text, probability in table.items():
            mixed[text] += share * probability
    return dict(mixed)
