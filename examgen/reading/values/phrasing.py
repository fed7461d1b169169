"""The many ways to phrase a number cell, brought down to a few signs."""

import re

from examgen.reading.values.causes import UnreadError
from examgen.reading.values.remarks import ARROW, GAP, Remarked, doubt, set_aside
from examgen.reading.values.unit_spelling import is_unit
from examgen.reading.values.vocabulary import ALTERNATIVES, any_of

COMPARISON = re.compile("[<>≤≥]")
EQUALS = re.compile("[=~:]")

_NUMBER_AND_WORD = r"(?<![\w.,])\d[\d.,]* ?[^\s\d'<>]{0,8}"
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"\b(?:eksi|minus|negatif|negative) (?=\d)", "-"),
        (r"^[Ø⌀] ?(?=\d)|(?<=\d) ?\[-\]$", ""),  # a diameter; no unit
        (r"(?<=\d), (?=(?:[(\[]?[^\W\d]|%|\(?1/)[^=<>≤≥]*$)", " "),  # 75, MPa
        (r" (?:çarpı|kere|times) (?=\d)", " x "),
        (r"<=|=<|<<|\\leq?\b|\b(?:less|smaller|lower) than\b", "<"),
        (r">=|>>|\\geq?\b|\b(?:greater|larger|more|higher) than\b", ">"),
        (rf"({_NUMBER_AND_WORD}?)'? ?[dt][ae]n (?:küçük|büyük|kucuk|buyuk|az|fazla)(?:t[üu]r|d[ıi]r)?\b", r"; < \1"),
    )
]
# 26, 98 on its own, and not in a longer list.
_SPACED_MARK = re.compile(r"(?<![\w.,^])(?<!\d, )(\d{1,6})(?: ?([.,]) | ([.,]))(\d{1,6})(?![\d/]|[.,] ?\d)")
# A bracket that is no factor, power or unit: it holds a number or a relation, and ends its side.
_ASIDE = re.compile(
    rf"(?<=[^-+*/^=~x(\[ ]) ?[(\[](?P<inside>[=~ ]*[-+]?(?!1 ?/ ?[^\W\d])\d[^()\[\]]*|[^()\[\]]*[<>≤≥=][^()\[\]]*)[)\]]"
    rf"(?= ?(?:\.?$|[<>≤≥;,{GAP}{ARROW}]))"
)
# The slash of 7633 Nm / 7,633 kNm.
_OTHER_UNIT = re.compile(r"(?<=[^\W\d]|°) / (?=\d[\d.,]* ?[^\d=~]*$)")
_UNIT = r"(?:[^\W\d]|°)[^ ,;()]*"
_OR_IN_UNITS = re.compile(
    rf"(?<=\d) ?({_UNIT}),? {any_of(ALTERNATIVES)} (?=-?\d[\d.,]* ?({_UNIT}))",
    re.IGNORECASE,
)
_FIRST_LABEL = re.compile(r"(?:[^\W\d]|\\)(?:[^=~:<>≤≥ ]| (?![-\d]))*(?=[=~:])")


def in_signs(text: str) -> Remarked:
    """A normalised cell with its remarks set aside, and with signs for its words and brackets.

    `70,9 MPa (0,0709 GPa), 210'dan küçük` becomes `70,9 MPa = 0,0709 GPa, ; < 210`.
    Raises UnreadError if the cell takes its answer back, or could be meant in two ways.
    """
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    if label := _FIRST_LABEL.match(text):  # the comma of M_max,A ends no statement
        text = label[0].replace(",", " ") + text[label.end() :]
    text, direction = set_aside(text)
    text = _OR_IN_UNITS.sub(_without_or, text)
    if cause := doubt(text):
        raise UnreadError(cause)
    if re.search(f"{GAP} ?- ", text):  # a dash or a minus
        raise UnreadError("unreadable")
    text = _SPACED_MARK.sub(_without_spaces, text)
    text = _ASIDE.sub(_in_line, text)
    if not EQUALS.search(text[text.find("/") :]):
        text = _OTHER_UNIT.sub(" ; ", text)
    return Remarked(text, direction)


def _without_or(found: re.Match[str]) -> str:
    """`7633 Nm veya 7,633 kNm` says one value twice, if the two agree. In one unit, they are two answers."""
    units = {found[1].lower(), found[2].lower()}
    return f" {found[1]}; " if len(units) == 2 and is_unit(found[1]) and is_unit(found[2]) else found[0]


def _without_spaces(found: re.Match[str]) -> str:
    """`26, 98` is 26,98. Two numbers that could both be the answer, as in `75, 76`, may be a list."""
    before = int(found[1])
    after = int(found[4])
    if not found[4].startswith("0") and abs(before - after) <= max(1, 0.05 * before):
        raise UnreadError("several")
    return found[1] + (found[2] or found[3]) + found[4]


def _in_line(aside: re.Match[str]) -> str:
    """A bracket after a value holds the same value again, or a statement of its own."""
    inside = aside["inside"]
    if not re.search(r"\d", aside.string[: aside.start()]):
        return aside[0]
    is_statement = COMPARISON.search(inside) or EQUALS.search(inside.lstrip("=~ "))
    return f" {';' if is_statement else '='} {inside}"
