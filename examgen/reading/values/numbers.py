"""A typed answer as a number in the asked unit. Either all of a cell is understood, or it is for review."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache

from examgen.reading import limits
from examgen.reading.text import ExactNumber
from examgen.reading.values.agreement import converted, settle, unit_of
from examgen.reading.values.causes import UnreadError
from examgen.reading.values.cell import Cell, take_apart
from examgen.reading.values.quantity import Quantity, is_ambiguous, normalise, read_quantity, simple_quantity
from examgen.reading.values.reading import BLANK, NAN, Reading, is_blank
from examgen.reading.values.remarks import Direction, Sign, doubt, leaves_sign_alone, set_aside
from examgen.reading.values.unit_spelling import is_unit

__all__ = ["Reading", "decimal_mark", "is_blank", "read_answer", "read_number", "with_unit"]

_plain = re.compile(r"-?(?:\d{1,15}(?:[.,](?:\d\d?|\d{4,20}))?|(?:0|\d{4,15})[.,]\d{3})", re.ASCII).fullmatch
_label = re.compile(r"([^\W\d]\w*)? ?[=≈~] ?").match
_NUMBER_END = re.compile(r"[\d⁰¹²³⁴-⁹¼-¾][)}]?(?![\d⁰¹²³⁴-⁹])")
_new = tuple.__new__  # twice as fast as calling a NamedTuple


def read_number(text: str, unit: str, decimal: str = "") -> Reading:
    """Read a cell in the asked `unit`, taking its sign to count. See `read_answer`."""
    return read_answer(text, unit, decimal, Sign.SIGNED)


def read_answer(text: str, unit: str, decimal: str, sign: Sign) -> Reading:
    """Read a cell in the asked `unit`.

    `decimal` is the student's own decimal mark, or empty. `sign` decides what a written direction does.
    """
    if _plain(text):
        return _new(Reading, ("number", float(text.replace(",", ".")), NAN, ""))
    if is_ambiguous(text):
        value = float(text.replace(",", "."))
        if isinstance(text, ExactNumber):
            return _new(Reading, ("number", value, NAN, ""))
        other = float(text[:-4] + text[-3:])
        if decimal and decimal != text[-4]:
            value, other = other, value
        return _new(Reading, ("number", value, other, "separator"))
    if is_blank(text):
        return BLANK
    if len(text) > limits.NUMBER_LENGTH:
        return Reading("review", cause="too_long")
    if quantity := _exact_quantity(text) if isinstance(text, ExactNumber) else _lone_quantity(text):
        reading = converted(quantity, quantity.unit, unit, decimal)
        if reading.kind != "review":
            return reading
    try:
        cell = take_apart(text)
        return _directed(settle(cell, unit, decimal), cell, sign)
    except UnreadError as error:
        return Reading("review", cause=error.cause)


def decimal_mark(cells: Iterable[str]) -> str:
    """The decimal mark that one student's unambiguous cells show; empty if they show none, or both."""
    marks: set[str] = set()
    for text in cells:
        if text and not isinstance(text, ExactNumber) and len(text) <= limits.NUMBER_LENGTH:
            marks.update(quantity.mark for quantity in _quantities(text) if math.isnan(quantity.grouped))
    marks.discard("")
    return marks.pop() if len(marks) == 1 else ""


def with_unit(text: str, unit: str) -> str:
    """The cell with `unit` after its value, if that has none: `7,63 ↻` becomes `7,63 kN·m ↻`.

    Any other cell comes back as it is. An ExactNumber stays one.
    """
    if not unit or is_blank(unit) or len(text) > limits.NUMBER_LENGTH:
        return text
    if _plain(text) or is_ambiguous(text):
        return type(text)(f"{text} {unit}")
    if (quantity := _lone_quantity(text)) and quantity.unit:
        return text
    cell = _cell(text)
    if cell is None or unit_of(cell.values[-1], cell, unit):
        return text
    for end in reversed([found.end() for found in _NUMBER_END.finditer(text)]):
        longer = f"{text[:end]} {unit}{text[end:]}"
        now = _cell(longer)
        if now and now.values[-1].quantity.unit and now.values[-1].quantity.value == cell.values[-1].quantity.value:
            return type(text)(longer)
    return f"{text} {unit}"  # a unit that is not known, and sends the cell to review


def _exact_quantity(text: ExactNumber) -> Quantity | None:
    """A workbook's number, perhaps with its heading's unit. Its point is never a thousands separator."""
    quantity = read_quantity(normalise(text))
    return quantity._replace(grouped=NAN) if quantity else None


def _lone_quantity(text: str) -> Quantity | None:
    """The quick way through a cell with one value and no remark, such as `τ = 7,56x10^7 Pa`."""
    quantity = simple_quantity(text)
    if quantity is None:
        if (label := _label(text)) and _is_only_a_name(label[1] or ""):
            text = text[label.end() :]
        quantity = simple_quantity(text) or read_quantity(normalise(text))
    return quantity if quantity and _is_only_a_unit(quantity.unit) else None


@lru_cache(maxsize=1024)
def _is_only_a_unit(word: str) -> bool:
    cell = f"1 {word}"
    return not word or (is_unit(word) and set_aside(cell).text == cell)


@lru_cache(maxsize=1024)
def _is_only_a_name(word: str) -> bool:
    return len(word) < 2 or not (set_aside(word).text != word or doubt(word) or is_unit(word))


def _cell(text: str) -> Cell | None:
    try:
        return take_apart(text)
    except UnreadError:
        return None


def _quantities(text: str) -> list[Quantity]:
    """The values of a cell that surely are numbers."""
    if quantity := _lone_quantity(text):
        return [quantity]
    cell = _cell(text)
    found = [value.quantity for value in cell.values] if cell else []
    return [quantity for quantity in found if not re.search(r"\d", quantity.unit) or is_unit(quantity.unit)]


def _directed(reading: Reading, cell: Cell, sign: Sign) -> Reading:
    """The reading with the cell's direction taken into account. Tension is positive; other axes are not known."""
    if cell.direction is Direction.NONE or reading.kind != "number" or sign is Sign.MAGNITUDE or reading.value == 0:
        return reading
    if reading.value > 0 and leaves_sign_alone(cell.direction, sign):
        return reading
    has_plus = any(value.text.startswith("+") for value in cell.values)
    if sign is not Sign.SIGNED or cell.direction is not Direction.COMPRESSION or has_plus:
        raise UnreadError("direction")
    if reading.value < 0:
        return reading
    if reading.cause == "separator":
        return reading._replace(value=-reading.value, other=-reading.other)
    return Reading("number", -reading.value, reading.value, "compression")
