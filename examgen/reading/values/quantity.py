"""One number with the text of its unit, in any of the ways that people write digits and powers of ten."""

import math
import re
import unicodedata
from typing import NamedTuple

from examgen.reading.text import tidy

DASHES = "-‐‑‒–—―−"


class Quantity(NamedTuple):
    value: float  # with a lone mark read as the decimal mark
    grouped: float  # with that mark read as a thousands separator; NaN if it cannot be one
    mark: str  # the decimal mark that `value` implies
    unit: str  # whatever follows the number
    digits: str  # as they were typed, with their sign but with no power of ten; empty for a fraction

    @property
    def figures(self) -> int:
        """How many significant figures were written. A fraction has them all."""
        return len(re.sub(r"\D", "", self.digits).lstrip("0")) if self.digits else 15


is_ambiguous = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}", re.ASCII).fullmatch  # such as 1.234
_simple = re.compile(
    r"(-?)([1-9]\d{0,14}|0)(?:([.,])(\d{1,20}))?(?: ?((?![eExX])[A-Za-z°µ][-A-Za-z0-9·*./^²³⁴]{0,11}))?", re.ASCII
).fullmatch
_new = tuple.__new__  # twice as fast as calling a NamedTuple

_RAISED = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_VULGAR = re.compile("(?=[¼-¾⅐-⅞])")
_SIGNS = str.maketrans(
    dict.fromkeys(DASHES, "-") | dict.fromkeys("×·⋅∙•✕", "*") | dict.fromkeys("≈≅≃∼", "~")
    | {"⁄": "/", "’": "'", "º": "°", "˚": "°", "″": '"', "٫": ".", "\ufe0f": ""}
)  # fmt: skip
_DIGITS = r"(?:[0-9]+(?:[.,'][0-9]+| [0-9]{3}(?![0-9/]))*?|[.,][0-9]+)"
_POWER = r"10 ?(?:\^|\*\*) ?[({]? ?(?P<%s>[-+]? ?[0-9]{1,3})(?: ?[)}])?"
_NUMBER = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<percent>%)? ?(?:{_POWER % 'alone'}|"
    rf"(?:(?P<whole>[0-9]+) (?=[0-9]+/ ?[0-9]))?(?P<digits>{_DIGITS})"
    rf"(?: ?[*xX.] ?{_POWER % 'power'}| ?[*xX] ?10(?P<lowered>-[0-9]{{1,2}})|\.? ?[eE](?P<e>[-+]?[0-9]{{1,3}})"
    rf"| ?/ ?(?P<below>{_DIGITS})|[.,](?= |$))?)"
    r"(?![0-9^]|[.,'][0-9]| [0-9]{3}(?![0-9/])) ?(?P<unit>.*)"
)
_GROUPS = re.compile(r"[1-9]\d{0,2}(?P<between>[., '])\d{3}(?:(?P=between)\d{3})*(?:(?!(?P=between))([.,])\d+)?")
_UNGROUPED = re.compile(r"\d*(?:([.,])\d+)?")


def simple_quantity(text: str) -> Quantity | None:
    """A quick reading of the shape that nearly every cell has: plain digits, and perhaps one word."""
    found = _simple(text.replace("−", "-"))
    if not found:
        return None
    minus, head, mark, decimals, unit = found.groups("")
    doubtful = len(decimals) == 3 and len(head) <= 3 and head != "0"
    grouped = float(minus + head + decimals) if doubtful else math.nan
    return _new(Quantity, (float(f"{minus}{head}.{decimals}"), grouped, mark, unit, head + decimals))


def read_quantity(text: str) -> Quantity | None:
    """The number that a normalised text starts with, and the rest as its unit; None if there is no finite number."""
    found = _NUMBER.fullmatch(text)
    if not found or (found["whole"] and not found["below"]):
        return None
    digits = found["digits"] or "1"
    exponent = found["alone"] or found["power"] or found["lowered"] or found["e"]
    above = _read_digits(digits)
    below = _read_digits(found["below"] or "1")
    if not (above and below and float(below[0])):
        return None
    sign = -1 if found["sign"] == "-" else 1
    whole = int(found["whole"] or 0)
    top = float(f"{above[0]}e{(exponent or '0').replace(' ', '')}")
    value = sign * (whole + top / float(below[0]))
    if math.isinf(value):
        return None
    grouped = math.nan
    shifts = [3 if is_ambiguous(part) else 0 for part in (digits, found["below"] or "")]
    if any(shifts) and not exponent:  # nobody groups the digits before a power of ten
        grouped = sign * (whole + float(f"{above[0]}e{shifts[0]}") / float(f"{below[0]}e{shifts[1]}"))
    unit = (found["percent"] or "") + found["unit"]
    return Quantity(value, grouped, above[1] or below[1], unit, "" if found["below"] else found["sign"] + digits)


def _read_digits(digits: str) -> tuple[str, str] | None:
    """The digits as Python writes them, and the decimal mark that they imply."""
    if found := _UNGROUPED.fullmatch(digits):
        return digits.replace(",", "."), found[1] or ""
    if found := _GROUPS.fullmatch(digits):
        between = found["between"]
        return digits.replace(between, "").replace(",", "."), found[2] or {".": ",", ",": "."}.get(between, "")
    return None


def normalise(text: str) -> str:
    """The text with one spelling for each sign, digit and space."""
    if not text.isascii():
        text = _VULGAR.sub(" ", _RAISED.sub(r"^\g<0>", tidy(text)))
        text = unicodedata.normalize("NFKC", text.translate(_SIGNS)).translate(_SIGNS)
        text = "".join(str(unicodedata.decimal(char, char)) for char in text)
    if "\\" in text or "{" in text:
        text = text.replace("\\times", "*").replace("\\cdot", "*").replace("{,}", ",").replace("\\approx", "~")
    return " ".join(text.replace("$", "").split()).removeprefix("'")
