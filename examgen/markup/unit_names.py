"""A unit as it is printed in one language."""

import re
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from examgen import units

_NAMES = {
    "en": {"Δ°C": "°C", "Mrev": "million rev"},
    "tr": {"Δ°C": "°C", "Mrev": "milyon dev", "rev": "dev", "rpm": "d/dk", "PS": "BG"},
}
_WORD = re.compile(r"Δ°C|[A-Za-z]+")


class Place(Enum):
    ON_LINE = auto()
    RAISED = auto()
    UNDER_ROOT = auto()


class Piece(NamedTuple):
    place: Place
    text: str


def plain_unit(unit: str, language: str) -> str:
    """As its author wrote it, with the names that this language uses: rpm is d/dk in Turkish."""
    if per := re.fullmatch(r"1/([^\W\d]+|°C)", unit):  # after a number, `8 1/in` would look like 81/in
        unit = f"{per[1]}⁻¹"
    return _WORD.sub(lambda word: _NAMES[language].get(word[0], word[0]), unit)


@lru_cache(maxsize=1024)
def pieces(unit: str, language: str) -> list[Piece]:
    """For maths: `N·m`, `kJ/(kg·K)`, or `min⁻¹` if nothing stands above the line."""
    terms = [(plain_unit(name, language), power) for name, power in units.terms(unit)]
    above = [(name, power) for name, power in terms if power >= 0]
    below = [(name, -power) for name, power in terms if power < 0]
    if not (above and below):
        return _product(terms)
    opening, closing = ("/(", ")") if len(below) > 1 else ("/", "")
    return [*_product(above), Piece(Place.ON_LINE, opening), *_product(below), Piece(Place.ON_LINE, closing)]


def _product(terms: list[tuple[str, float]]) -> list[Piece]:
    found: list[Piece] = []
    for name, power in terms:
        if found:
            found.append(Piece(Place.ON_LINE, "·"))
        found.append(Piece(Place.UNDER_ROOT if power == 0.5 else Place.ON_LINE, name))
        if power not in (0.5, 1):
            found.append(Piece(Place.RAISED, "-1/2" if power == -0.5 else f"{power:g}"))
    return found
