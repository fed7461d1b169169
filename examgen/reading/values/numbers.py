"""A typed answer as a number in the asked unit. The number is read apart from its unit."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from examgen.reading import limits
from examgen.reading.text import ExactNumber, fold, tidy, unguard
from examgen.reading.values.timestamps import MONTHS
from examgen.reading.values.unit_spelling import convert

NAN = math.nan


class Reading(NamedTuple):
    kind: str  # "number", "blank", "review" or "dimension"
    value: float = NAN  # in the asked unit; for "dimension", the bare number
    other: float = NAN  # the reading not taken
    cause: str = ""  # why it is for review, or why there is another reading


class _Typed(NamedTuple):
    """A cell taken apart."""

    value: float  # with a lone mark read as the decimal mark
    grouped: float  # with that mark read as a thousands separator, if it can be one
    mark: str  # the decimal mark that this reading implies
    unit: str
    label: str = ""


_BLANK = Reading("blank")
_BLANKS = frozenset(("bos", "yok", "n/a", "n.a.", "na", "blank", "empty", "cevap yok", "no answer", "(bos)", "(blank)"))
_DASHES = "-‐‑‒–—―−"

# The shapes that nearly every cell has: a plain number, one such as `1.234`, and either with a unit.
_plain = re.compile(r"-?(?:\d{1,15}(?:[.,](?:\d\d?|\d{4,20}))?|(?:0|\d{4,15})[.,]\d{3})", re.ASCII).fullmatch
_ambiguous = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}", re.ASCII).fullmatch
_simple = re.compile(
    r"(-?)([1-9]\d{0,14}|0)(?:([.,])(\d{1,20}))?(?: ?((?![eExX])[A-Za-z°µ][-A-Za-z0-9·*./^²³⁴]{0,11}))?", re.ASCII
).fullmatch
_new = tuple.__new__  # twice as fast as calling a NamedTuple

_RAISED = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_VULGAR = re.compile("(?=[¼-¾⅐-⅞])")
_SIGNS = str.maketrans(
    dict.fromkeys(_DASHES, "-") | dict.fromkeys("×·⋅∙•✕", "*") | dict.fromkeys("≈≅≃∼", "~")
    | {"⁄": "/", "’": "'", "º": "°", "˚": "°", "″": '"', "٫": "."}
)  # fmt: skip
_LEAD = re.compile(
    r"(?:(?!err:|hata:)(?P<label>(?:[^\W\d]|[\\|])(?:[^=~:<>!≤≥≠ ]| (?![-\d]))*)[=~:])?[=~ ]*"
    r"(?:(?:yakla[sş][ıi]k|yakl|approx(?:imately)?|about|ca)\.? ?)?",
    re.IGNORECASE,
)
_DIGITS = r"(?:[0-9]+(?:[.,'][0-9]+| [0-9]{3}(?![0-9/]))*?|[.,][0-9]+)"
_POWER = r"10 ?(?:\^|\*\*) ?[({]? ?(?P<%s>[-+]? ?[0-9]{1,3})(?: ?[)}])?"
_NUMBER = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<percent>%)? ?(?:{_POWER % 'alone'}|(?:(?P<whole>[0-9]+) (?=[0-9]+/))?(?P<digits>{_DIGITS})"
    rf"(?: ?[*xX.] ?{_POWER % 'power'}| ?[*xX] ?10(?P<lowered>-[0-9]{{1,2}})|\.? ?[eE](?P<e>[-+]?[0-9]{{1,3}})"
    rf"| ?/ ?(?P<below>{_DIGITS})|[.,](?= |$))?)"
    r"(?![0-9^]|[.,'][0-9]| [0-9]{3}(?![0-9/])) ?(?P<unit>.*)"
)
_GROUPS = re.compile(r"[1-9]\d{0,2}(?P<between>[., '])\d{3}(?:(?P=between)\d{3})*(?:(?!(?P=between))([.,])\d+)?")
_UNGROUPED = re.compile(r"\d*(?:([.,])\d+)?")
_FURTHER_NUMBER = re.compile(r"(?:^|[ ,;/&(=])[-+]?\d(?!/[^\W\d])")
_UNIT_LIKE = re.compile(r"[(\[]?(?:[^\W\d_]|[°%])(?:\D|\d(?!\d))*")
_NAMES = "|".join(f"{name[:3]}(?:{name[3:]})?" for names in MONTHS for name in names.split())
_CAUSES = [
    (cause, re.compile(pattern))
    for cause, pattern in (
        ("spreadsheet_error", r"^#(?:[a-z#]|$)|^(?:err|hata):\d"),
        ("date", rf"^(?:\d{{1,4}}[-./ ]*(?:{_NAMES})|(?:{_NAMES})[-./ ]*\d{{1,4}})(?:[-./, ]+[\d:]+)*\.?$"),
        ("date", r"^(?:\d{4}([-./])\d\d?\1\d\d?|\d\d?([-./])\d\d?\2(?:\d\d|\d{4}))(?:$|[ t]\d)|^-?\d+:\d\d(?:$|[: ])"),
        ("range", r"\d[^\d=]{0,8}(?:-|~|\.\.| to | ile | ila ) ?\d|±|\+/?-|[<>≤≥]"),
        ("several", r"\d[^\d]*(?:[ ;&]|\bve|\bor)[^\d]*\d|\d,\d+,\d|\d/\d+/\d"),
    )
]


def read_number(text: str, unit: str, decimal: str = "") -> Reading:
    """Read a cell in the asked `unit`. `decimal` is the student's own decimal mark, if it is known."""
    if _plain(text):
        return _new(Reading, ("number", float(text.replace(",", ".")), NAN, ""))
    if _ambiguous(text):
        value, other = float(text.replace(",", ".")), float(text[:-4] + text[-3:])
        if isinstance(text, ExactNumber):
            return _new(Reading, ("number", value, NAN, ""))
        if decimal and decimal != text[-4]:
            value, other = other, value
        return _new(Reading, ("number", value, other, "separator"))
    if is_blank(text):
        return _BLANK
    if len(text) > limits.NUMBER_LENGTH:
        return Reading("review", cause="too_long")
    typed = _take_apart(text)
    if typed is None:
        return Reading("review", cause=_cause(text) or "unreadable")
    value, other, mark, typed_unit, label = typed
    if isinstance(text, ExactNumber):
        other = NAN
    elif decimal and decimal != mark and other == other:
        value, other = other, value
    cause = "separator" if other == other else ""
    if typed_unit or (label and (typed_unit := _label_unit(label, unit))):
        kind, factor, other_factor = convert(typed_unit, unit)
        if kind == "review":
            unknown_word = _UNIT_LIKE.fullmatch(typed_unit)
            return Reading("review", cause=_cause(text) or ("unit" if unknown_word else "unreadable"))
        if kind == "dimension":
            return Reading("dimension", value)
        if not cause and other_factor == other_factor:
            value, other, cause = value * factor, value * other_factor, "unit_case"
        else:
            value, other = value * factor, other * factor
        if math.isinf(value) or math.isinf(other):
            return Reading("review", cause="unreadable")
    return _new(Reading, ("number", value, other, cause))


def is_blank(text: str) -> bool:
    """Whether the cell says that there is no answer."""
    if text[:1].isdigit():
        return False
    key = fold(unguard(text.strip()))
    return not key.strip(_DASHES + "_ ") or key in _BLANKS or key.rstrip(".") in _BLANKS


def decimal_mark(cells: Iterable[str]) -> str:
    """The decimal mark that one student's unambiguous cells show; empty if they show none, or both."""
    marks = set()
    for cell in cells:
        if cell and not isinstance(cell, ExactNumber) and len(cell) <= limits.NUMBER_LENGTH:
            typed = _take_apart(cell)
            if typed and math.isnan(typed.grouped) and not _FURTHER_NUMBER.search(typed.unit):
                marks.add(typed.mark)
    marks.discard("")
    return marks.pop() if len(marks) == 1 else ""


def with_unit(text: str, unit: str) -> str:
    """The cell with `unit` after it, if it is a number that has none. An ExactNumber stays one."""
    if not unit or is_blank(unit) or len(text) > limits.NUMBER_LENGTH:
        return text
    if _plain(text) or ((typed := _take_apart(text)) and not typed.unit):
        return type(text)(f"{text} {unit}")
    return text


def _take_apart(text: str) -> _Typed | None:
    if found := _simple(text.replace("−", "-")):
        minus, head, mark, decimals, unit = found.groups("")
        doubtful = len(decimals) == 3 and len(head) <= 3 and head != "0"
        grouped = float(minus + head + decimals) if doubtful else NAN
        return _new(_Typed, (float(f"{minus}{head}.{decimals}"), grouped, mark, unit, ""))
    text = _normalise(text)
    lead = _LEAD.match(text)
    found = _NUMBER.fullmatch(text, lead.end() if lead else 0)
    if not (lead and found):
        return None
    digits = found["digits"] or "1"
    exponent = found["alone"] or found["power"] or found["lowered"] or found["e"]
    above, below = _read_digits(digits), _read_digits(found["below"] or "1")
    if not (above and below and float(below[0])):
        return None
    sign, whole = -1 if found["sign"] == "-" else 1, int(found["whole"] or 0)
    top, bottom = float(f"{above[0]}e{(exponent or '0').replace(' ', '')}"), float(below[0])
    value, grouped, mark = sign * (whole + top / bottom), NAN, above[1] or below[1]
    shifts = [3 if _ambiguous(part) else 0 for part in (digits, found["below"] or "")]
    if any(shifts) and not exponent:  # nobody groups the digits before a power of ten
        grouped = sign * (whole + float(f"{above[0]}e{shifts[0]}") / float(f"{below[0]}e{shifts[1]}"))
    if math.isinf(value) or (found["whole"] and not found["below"]):
        return None
    return _Typed(value, grouped, mark, (found["percent"] or "") + found["unit"], lead["label"] or "")


def _read_digits(digits: str) -> tuple[str, str] | None:
    """The digits as Python writes them, and the decimal mark that they imply."""
    if found := _UNGROUPED.fullmatch(digits):
        return digits.replace(",", "."), found[1] or ""
    if found := _GROUPS.fullmatch(digits):
        between = found["between"]
        return digits.replace(between, "").replace(",", "."), found[2] or {".": ",", ",": "."}.get(between, "")
    return None


def _normalise(text: str) -> str:
    if not text.isascii():
        text = _VULGAR.sub(" ", _RAISED.sub(r"^\g<0>", tidy(text)))
        text = unicodedata.normalize("NFKC", text.translate(_SIGNS)).translate(_SIGNS)
        text = "".join(str(unicodedata.decimal(char, char)) for char in text)
    if "\\" in text or "{" in text:
        text = text.replace("\\times", "*").replace("\\cdot", "*").replace("{,}", ",").replace("\\approx", "~")
    return " ".join(text.replace("$", "").split()).removeprefix("'")


def _label_unit(label: str, asked: str) -> str:
    """The unit in a label such as `F (kN) =`."""
    found = re.search(r"[(\[](.+)[)\]] ?$", label)
    return found[1] if found and convert(found[1], asked).kind == "number" else ""


def _cause(text: str) -> str:
    key = fold(_normalise(text))
    return next((cause for cause, pattern in _CAUSES if pattern.search(key)), "")
