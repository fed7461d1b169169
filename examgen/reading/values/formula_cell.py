"""A formula cell taken apart: remarks at its ends, working before its last `=`, and the formula itself."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from examgen.reading import limits
from examgen.reading.text import tidy, unguard
from examgen.reading.values.formula import Formula, FormulaError, read_formula
from examgen.reading.values.quantity import normalise, read_quantity
from examgen.reading.values.remarks import ARROW, GAP, Direction, doubt, set_aside, with_one_arrow
from examgen.reading.values.unit_spelling import is_unit

_EQUALS = re.compile(f"[=≈{ARROW}]")
_LIST = re.compile(r"(?<!\\);|(?<![\\{\d]),(?!\d)|, ")
_OPERATOR = re.compile(r"[+*/^²³]|\\frac")
_UNKNOWN = re.compile(r"(?:\\?(?:delta|theta|phi)|[δΔθφϕyvw])(?:_\{?\w+\}?)?")  # what a formula is asked for
_PROSE = re.compile(r"\b(?:where|with|and|for|if|when|ve|ile|burada|i[cç]in|e[gğ]er)\b", re.IGNORECASE)


class WrittenFormula(NamedTuple):
    formula: Formula
    text: str  # of the formula alone
    earlier: list[Formula]  # forms of it that the working gives, which should equal it
    direction: Direction = Direction.NONE


def read_formula_cell(text: str, symbols: Sequence[str]) -> WrittenFormula:
    """Read a cell that is not blank. Raises FormulaError, whose code is a key of [notes] in the wording."""
    if len(text) > limits.FORMULA_LENGTH:
        raise FormulaError("too_long", f"longer than {limits.FORMULA_LENGTH} characters")
    text = " ".join(unguard(tidy(text).strip()).split())
    try:  # as it stands first, since a short word may be a product of symbols
        return _read(with_one_arrow(text), symbols)
    except FormulaError:
        remarked = set_aside(text)
        if remarked.text == text:
            raise
    return _read(remarked.text, symbols)._replace(direction=remarked.direction)


def _read(text: str, symbols: Sequence[str]) -> WrittenFormula:
    if cause := doubt(text.replace("mu", "μ")):  # the letter, rather than a Turkish question
        raise FormulaError(cause, "it does not stand by one formula")
    pieces = [piece.lstrip(f"{GAP}:, ").rstrip(f"{GAP} ") for piece in _EQUALS.split(text.rstrip(f"{GAP}{ARROW},;. "))]
    pieces = [piece for piece in pieces if piece] or [""]
    if len(pieces) > 1 and _is_a_value(pieces[-1], symbols):
        pieces.pop()  # as in PL³/3EI = 6,13 mm
    *working, last = pieces
    if any(_LIST.search(piece) for index, piece in enumerate(working) if index or _OPERATOR.search(piece)):
        raise FormulaError("several", "it holds more than one statement")
    if GAP in last or any(_PROSE.search(piece) and _OPERATOR.search(piece) for piece in working):
        raise FormulaError("words", "it has words among its symbols")
    if working and _is_a_multiple(working[-1], symbols):
        raise FormulaError("syntax", "it gives a multiple of what is asked")
    formula = read_formula(last, symbols)
    if len(formula.symbols) < 2 and any(_OPERATOR.search(piece) for piece in working):
        raise FormulaError("syntax", "it does not end in the formula")
    forms = (_formula_or_none(piece, symbols) for piece in working if _OPERATOR.search(piece))
    return WrittenFormula(formula, last, [form for form in forms if form])


def _formula_or_none(text: str, symbols: Sequence[str]) -> Formula | None:
    """Working such as ∂U/∂P has symbols of its own, and is not read."""
    try:
        return read_formula(text, symbols)
    except FormulaError:
        return None


def _is_a_multiple(label: str, symbols: Sequence[str]) -> bool:
    """Whether it is as `-δ`, `2δ` or `EI δ`, so that what equals it is not the answer."""
    factor, unknowns = _UNKNOWN.subn("", label)
    if unknowns != 1 or "/" in label or _formula_or_none(label, symbols):
        return False
    formula = _formula_or_none(factor.strip("*·. "), symbols)
    return label[0] in "-−123456789" or bool(formula and len(formula.symbols) > 1)


def _is_a_value(text: str, symbols: Sequence[str]) -> bool:
    quantity = read_quantity(normalise(text))
    return quantity is not None and is_unit(quantity.unit) and not _formula_or_none(text, symbols)
