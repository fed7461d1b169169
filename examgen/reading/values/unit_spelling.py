"""Units as people type them. The dimension that is expected settles what a spelling means."""

import math
import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import islice, product
from typing import Any, NamedTuple

from examgen import units
from examgen.errors import ExamgenError
from examgen.reading.text import fold
from examgen.units import TABLE, Unit

Terms = tuple[tuple[str, float], ...]  # names and their powers


class Conversion(NamedTuple):
    kind: str  # "number", "dimension" or "review"
    factor: float = math.nan  # into the asked unit
    other: float = math.nan  # the factor if it was meant otherwise
    doubt: str = ""  # why it may be: "unit_case", "gravity" or "per_second"


class _Spelling(NamedTuple):
    terms: Terms
    liberties: int  # how many of its names were not typed in their proper case


_WORDS = {
    "": "adet tane kat kez defa x times pc pcs piece pieces ea bolt bolts civata rivet rivets percin "
    "cycle cycles cevrim birimsiz boyutsuz unitless dimensionless",
    "%": "percent yuzde",
    "µm": "um micron microns mikron",
    "m": "mt",
    "in": "inch inches inc",
    "ft": "foot feet",
    "g": "gr",
    "lb": "lbs lbm pound pounds",
    "kgf": "kg kp kilogram kilograms",
    "lbf": "lb lbs pound pounds",
    "kip": "kips",
    "s": "sn sec secs second seconds saniye",
    "min": "dk dak dakika minute minutes",
    "h": "sa saat hr hrs hour hours",
    "N": "nt",
    "PS": "bg",
    "°C": "celsius santigrat",
    "Mrev": "mdev",
    "deg": "° o degs degree degrees der derece",
    "rad": "rads radian radians radyan",
    "rev": "dev devir tur turn turns",
}
_STEMS = {
    "m": "meter meters metre metres",
    "N": "newton newtons",
    "Pa": "pascal pascals paskal",
    "g": "gram grams",
    "J": "joule joules",
    "W": "watt watts",
}
_PREFIXES = {"": "", "micro": "µ", "mikro": "µ", "milli": "m", "mili": "m", "centi": "c", "santi": "c",
             "kilo": "k", "mega": "M", "giga": "G"}  # fmt: skip
_WHOLE = {"kmh": "km/h", "kph": "km/h", "kmph": "km/h", "d/d": "rpm", "d/dk": "rpm", "d/dak": "rpm",
          "d/dakika": "rpm", "d/min": "rpm", "r/min": "rpm", "d/s": "rev/s", "d/sn": "rev/s", "rps": "rev/s",
          "kg-f": "kgf"}  # fmt: skip
_TONNES = re.compile(r"(?:ton(?:ne)?s?f?|tf)(?![^\W\d])", re.IGNORECASE)
_ROUND_GRAVITY = 10 / TABLE["kgf"].factor  # for a student who takes g as 10 m/s²
_RARE = frozenset(("nm", "mN", "mPa"))  # in machine design, more often a slip of the shift key
_SIGNS = str.maketrans({"º": "°", "˚": "°", "∘": "°", "″": "in", '"': "in", "”": "in", "−": "-", "–": "-",
                        "⁄": "/", "∕": "/"} | dict.fromkeys("·⋅∙•×", "*"))  # fmt: skip
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"(?:√|sqrt|kök) ?\(?n ?/ ?mm\^?2\)?|\(n ?/ ?mm\^?2\)(?= ?\^ ?[({]?(?:0[.,]5|1/2))", "√MPa"),
        (r"(?:√ ?)?([^\W\d_]+)\)? ?\^ ?[({]?(?:0[.,]5|1/2)[)}]?|(?:sqrt|kök) ?[({]? ?([^\W\d_]+)", r"√\1\2"),
        (r"Δ?(?:°|\bo|\bderece|\bdeg(?:rees?)?) ?(?:c|celsius|santigrat)\b|\bsantigrat derece\b", "celsius"),
        (r"\bmil(?:lion|yon) (?:revs?|revolutions|dev|devir|tur)\b", "Mrev"),
        (r"[()\[\]{}]|\\(?:text|mathrm|,)", " "),
        (r"''", "in"),
        ("μ", "µ"),
        (r"\*\*", "^"),
        (r" (per|bölü) ", "/"),
        (r" ?(kare|squared)\b", "2"),
        (r" ?(küp|cubed)\b", "3"),
        (r"\b(kilo|mega|giga|mill?i) ", r"\1"),
        (r" x ", " "),
        (r"^ *1 */", "/"),
    )
]
_TERM = re.compile(r" *([-*./]?) *(√?) *([^\W\d_]+|[°%])(?: *\^ *([-+]?\d)|(-?\d))?")
_MOST_TERMS = 4


@lru_cache(maxsize=8192)
def convert(typed: str, asked: str) -> Conversion:
    """How a number in the typed unit becomes one in the asked unit."""
    if typed == asked:
        return Conversion("number", 1.0)
    if tonnes := _TONNES.match(typed):
        kilograms = convert("kg" + typed[tonnes.end() :], asked)
        return kilograms._replace(factor=1000 * kilograms.factor, other=1000 * kilograms.other)
    wanted, words = units.unit(asked), _split(typed)
    if not words or (typed in ("x", "X") and asked):  # "times" suits a pure number only
        return Conversion("review")
    if asked.endswith(units.CELSIUS) and fold(typed) in ("c", "°", "derece", "deg", "degrees"):
        return Conversion("number", 1.0)
    spellings = _spellings(words)
    if spellings and (special := _between_speeds(spellings[0].terms, asked) or _between_scales(spellings[0], asked)):
        return special
    if not spellings:
        unit = _by_pint(words)
        return Conversion("number", _ratio(unit, wanted)) if unit and unit.fits(wanted) else Conversion("review")
    fitting = [spelling for spelling in spellings if _unit(spelling.terms).fits(wanted)]
    proper = not spellings[0].liberties and not _is_rare(spellings[0])
    if not fitting or (proper and fitting[0].liberties):  # `Nm` is a moment even where a length is asked
        stray_letter = spellings[0].liberties and any(len(word) == 1 for word, _ in words)  # 21k is not kelvin
        return Conversion("review" if stray_letter or typed == "o" else "dimension")  # 12o may be 120
    factor, *others = dict.fromkeys(_ratio(_unit(spelling.terms), wanted) for spelling in fitting)
    if fitting[0].terms == (("km", 1), ("s", -1)):  # Turkish shortens saat, the hour, to s too
        return Conversion("number", factor, factor / 3600, "unit_case")
    if ("kgf", 1) in fitting[0].terms:
        return Conversion("number", factor, factor * _ROUND_GRAVITY, "gravity")
    sure = not (fitting[0].liberties or _is_rare(fitting[0]) or typed.isupper())
    return Conversion("number", factor, others[0], "unit_case") if others and not sure else Conversion("number", factor)


def _between_speeds(typed: Terms, asked: str) -> Conversion | None:
    """Where only one of two speeds names its angle. Hz and 1/min count turns; 1/s may count radians too."""
    unit = _unit(typed)
    wanted = units.unit(asked)
    if not (unit.dimension == wanted.dimension == TABLE["Hz"].dimension and {unit.angle, wanted.angle} == {0, 1}):
        return None
    as_radians = _ratio(unit, wanted)
    as_turns = float(f"{as_radians * (2 * math.pi) ** (wanted.angle - unit.angle):.15g}")
    bare, angular = (typed, tuple(units.terms(asked))) if wanted.angle else (tuple(units.terms(asked)), typed)
    if bare != (("s", -1),):
        return Conversion("number", as_turns)
    if not any(name in units.TURNS for name, _ in angular):
        return Conversion("number", as_radians)
    return Conversion("number", as_turns, as_radians, "per_second")


def _between_scales(typed: _Spelling, asked: str) -> Conversion | None:
    """No factor turns a temperature in K into one in °C, or back. For a difference, Δ°C, both are the same."""
    names = {name for name, _ in typed.terms} | {asked}
    return Conversion("review") if names == {"K", units.CELSIUS} else None


@lru_cache(maxsize=8192)
def is_unit(typed: str) -> bool:
    """Whether the text spells a common unit, of any dimension. Pint is not asked."""
    return bool(_spellings(_split(_TONNES.sub("kg", typed))))


def proper_unit(typed: str) -> str:
    """The likeliest meaning of a typed unit as `units.unit` reads it; empty if it is no known unit."""
    try:
        units.unit(typed)
    except ExamgenError:
        spellings = _spellings(_split(typed))
        if not spellings or (len(typed) == 1 and typed.isalpha()):  # `(o)` or `(G)` is a label
            return ""
        return "·".join(name if power == 1 else f"{name}^{power:g}" for name, power in spellings[0].terms if name)
    return typed


def _split(typed: str) -> Terms:
    """The words and their powers. All that follows a slash is below the line."""
    text = unicodedata.normalize("NFKC", typed.translate(_SIGNS)).replace("−", "-")
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    text = text.strip().rstrip(". ")
    text = _WHOLE.get(text.lower().replace("^", ""), text)
    words: list[tuple[str, float]] = []
    at, side = 0, 1
    while at < len(text):
        found = _TERM.match(text, at)
        if not found or len(words) == _MOST_TERMS or (not words and found[1] not in ("", "/")):
            return ()
        side = -1 if found[1] == "/" else side
        words.append((found[3], side * int(found[4] or found[5] or 1) / (2 if found[2] else 1)))
        at = found.end()
    return tuple(words) if all(_is_a_term(word, power, len(words)) for word, power in words) else ()


def _is_a_term(word: str, power: float, count: int) -> bool:
    """A word for counting has no power, and `x` is one only on its own: `x2` and `kN x` start a product."""
    if word == "%":
        return power == 1
    if "" in _vocabulary().get(fold(word), ()):
        return abs(power) == 1 and (word not in "xX" or count == 1)
    return power != 0


def _spellings(words: Terms) -> list[_Spelling]:
    """Everything that the words may mean, likeliest first."""
    choices = islice(product(*(list(_meanings(word, power)) for word, power in words)), 500 if words else 0)
    found = [_Spelling(sum((p.terms for p in parts), ()), sum(p.liberties for p in parts)) for parts in choices]
    return sorted(found, key=lambda spelling: (spelling.liberties > 0, _is_rare(spelling), spelling.liberties))


def _meanings(word: str, power: float) -> Iterator[_Spelling]:
    yield from (_Spelling(((name, power),), liberty) for name, liberty in _names(word))
    moment = {TABLE["N"].dimension, TABLE["m"].dimension}
    for cut in range(1, len(word)):  # a force and a length run together: kNm, Nmm, inlb, Nxm
        tails = _names(word[cut:]) or _names(word[cut:].removeprefix("x"))
        for (first, one), (second, two) in product(_names(word[:cut]), tails):
            if first and second and {TABLE[first].dimension, TABLE[second].dimension} == moment:
                yield _Spelling(((first, 1 if power > 0 else -1), (second, power)), one + two)


def _names(word: str) -> list[tuple[str, int]]:
    """The table's names for one word, each with 1 if the word has its letters in another case."""
    return [(name, int(name != word and fold(name) == fold(word))) for name in _vocabulary().get(fold(word), ())]


@cache
def _vocabulary() -> dict[str, list[str]]:
    pairs = [(name, name) for name in TABLE]
    pairs += [(word, name) for name, words in _WORDS.items() for word in words.split()]
    for (prefix, letter), (name, stems) in product(_PREFIXES.items(), _STEMS.items()):
        pairs += [(prefix + stem, letter + name) for stem in stems.split() if letter + name in TABLE]
    vocabulary: dict[str, list[str]] = {}
    for word, name in pairs:
        vocabulary.setdefault(fold(word), []).append(name)
    return vocabulary


def _is_rare(spelling: _Spelling) -> bool:
    return any(name in _RARE for name, _ in spelling.terms)


def _unit(terms: Terms) -> Unit:
    result = Unit(1)
    for name, power in terms:
        result = result.times(units.unit(name), power)
    return result


def _ratio(unit: Unit, wanted: Unit) -> float:
    return float(f"{unit.factor / wanted.factor:.15g}")  # so that N/mm² is exactly one MPa


def _by_pint(words: Terms) -> Unit | None:
    """The unit, with Pint asked for each word that the table lacks."""
    result = Unit(1)
    for word, power in words:
        known = _spellings(((word, power),))
        unit = _unit(known[0].terms) if known else _pint_word(word)
        if unit is None or not 1e-30 < unit.factor < 1e30:
            return None
        result = result.times(unit, 1 if known else power)
        if not 1e-40 < result.factor < 1e40:
            return None
    return result


@lru_cache(maxsize=4096)
def _pint_word(word: str) -> Unit | None:
    if len(word) < 2 or not word.isascii():  # a lone letter is a symbol more often than a unit
        return None
    registry = _registry()
    try:
        zero, one = (registry.Quantity(size, registry.get_name(word)).to_base_units() for size in (0.0, 1.0))
        powers = dict(one.unit_items())
        dimension = tuple(powers.pop(name, 0) for name in ("kilogram", "meter", "second", "kelvin"))
        angle = int(powers.pop("radian", 0))
        # Pint's pure numbers (pi, count) and shifted scales (°C) are not units of an answer.
        usable = not powers and zero.magnitude == 0 and (angle or any(dimension))
        return Unit(float(one.magnitude), dimension, angle) if usable else None
    except Exception:  # Pint has many ways to say no
        return None


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
