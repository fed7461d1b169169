"""The one number that a cell's values come to, in the asked unit."""

import math
import re
from typing import NamedTuple

from examgen.reading.values.causes import UnreadError, cause_of
from examgen.reading.values.cell import Cell, Value
from examgen.reading.values.quantity import Quantity
from examgen.reading.values.reading import NAN, Reading
from examgen.reading.values.unit_spelling import convert, is_unit

_THREE_FIGURES = 0.006  # what rounding to three figures can hide, as a share
_COARSEST = 0.05  # the most that a rounded value may differ by, however few figures it has


class _Read(NamedTuple):
    value: Value
    unit: str  # its own, its label's or its limit's; empty for a bare number
    reading: Reading


def converted(quantity: Quantity, unit: str, asked: str, decimal: str) -> Reading:
    """A number typed in `unit`, in the `asked` one. For a unit that is not known it is a review with no cause."""
    value = quantity.value
    other = quantity.grouped
    cause = "" if math.isnan(other) else "separator"
    if cause and decimal and decimal != quantity.mark:
        value, other = other, value
    if unit:
        kind, factor, other_factor, doubt = convert(unit, asked)
        if kind != "number":
            return Reading(kind, value if kind == "dimension" else NAN)
        if doubt and not cause:
            other = value * other_factor
            cause = doubt
        else:
            other *= factor
        value *= factor
        if math.isinf(value) or math.isinf(other):
            return Reading("review", cause="unreadable")
    return Reading("number", value, other, cause)


def unit_of(value: Value, cell: Cell, asked: str) -> str:
    """The value's own unit, or that of its label, as in `F (kN) = 5`, or that of its limit, as in `5 < 8 kN`."""
    if value.quantity.unit:
        return value.quantity.unit
    in_brackets = re.search(r"[(\[]([^(\[]+)[)\]]$", value.label)
    last_word = value.label.rpartition(" ")[2]
    is_symbol = len(last_word) < 2 or last_word in ("Pa", "min")  # P·a, t min
    in_label = in_brackets[1] if in_brackets else last_word if not is_symbol and is_unit(last_word) else ""
    if in_label and convert(in_label, asked).kind == "number":
        return in_label
    return cell.limit.quantity.unit if cell.limit and cell.limit.statement == value.statement else ""


def settle(cell: Cell, asked: str, decimal: str) -> Reading:
    """The cell's answer. Raises UnreadError if a unit is not known, or if two values differ."""
    *earlier, last = (_read(value, cell, asked, decimal) for value in cell.values)
    for read in earlier:
        if not _is_working(read, last):
            last = _merged(read, last, may_round_up=cell.has_arrow or not asked)
    reading = last.reading
    if cell.limit and reading.kind == "number" and not reading.cause:
        limit = converted(cell.limit.quantity, cell.limit.quantity.unit or last.unit, asked, decimal)
        if limit.kind == "number":  # it may be the answer, written second: 210 > 70,9
            return reading._replace(other=limit.value, cause="comparison")
    return reading


def _read(value: Value, cell: Cell, asked: str, decimal: str) -> _Read:
    unit = unit_of(value, cell, asked)
    reading = converted(value.quantity, unit, asked, decimal)
    if reading.kind == "review":
        raise UnreadError(reading.cause or cause_of(value.text))
    return _Read(value, unit, reading)


def _is_working(read: _Read, last: _Read) -> bool:
    """Another quantity on the way to the answer, or the answer as a bare number before its prefix was chosen."""
    if read.reading.kind == "dimension":
        return bool(read.value.label) and read.value.statement < last.value.statement
    if read.unit or not last.unit or read.value.statement != last.value.statement:
        return False
    bare = read.value.quantity
    result = last.value.quantity
    scaled = (bare.value * 1000.0**power for power in (-3, -2, -1, 1, 2, 3))
    return not _pairs(read, last) and any(_agree(size, bare, result.value, result) for size in scaled)


def _merged(first: _Read, second: _Read, may_round_up: bool) -> _Read:
    """One reading for two values that are said to be the same."""
    if first.reading.kind == second.reading.kind == "dimension":
        return second
    if first.reading.kind == second.reading.kind:
        pairs = _pairs(first, second)
        if (pairs or may_round_up) and (rounded := _rounded(first, second) or _rounded(second, first)):
            return rounded
        if pairs:
            finer = max(second, first, key=_fineness)
            sizes = list(dict.fromkeys(pair[0] if finer is first else pair[1] for pair in pairs))
            reading = finer.reading if len(sizes) > 1 else Reading("number", sizes[0])
            return finer._replace(reading=reading)
    listed = first.value.statement != second.value.statement and (second.value.label or not may_round_up)
    raise UnreadError("several" if listed else "disagree")


def _fineness(read: _Read) -> tuple[int, bool]:
    """More figures first; then the value that needed no converting."""
    return read.value.quantity.figures, read.value.quantity.value == read.reading.value


def _rounded(exact: _Read, whole: _Read) -> _Read | None:
    """`12,4 → 13` means 13, unless 12,4 was asked for."""
    size = exact.reading.value
    chosen = whole.reading.value
    written_whole = whole.value.quantity.digits.lstrip("+-").isdigit() and whole.value.quantity.value == chosen
    if written_whole and exact.value.quantity.value == size and 0 < abs(size - chosen) < 1:
        return whole._replace(reading=Reading("number", chosen, size, "rounded"))
    return None


def _pairs(first: _Read, second: _Read) -> list[tuple[float, float]]:
    """The readings of two values, doubtful ones too, that agree with each other."""
    return [
        (one, two)
        for one in (first.reading.value, first.reading.other)
        for two in (second.reading.value, second.reading.other)
        if _agree(one, first.value.quantity, two, second.value.quantity)
    ]


def _agree(one: float, one_typed: Quantity, two: float, two_typed: Quantity) -> bool:
    """Whether they differ by less than the last figure of the coarser one."""
    if math.isnan(one) or math.isnan(two):
        return False
    size = max(abs(one), abs(two))
    last_figure = max(_last_figure(one, one_typed), _last_figure(two, two_typed))
    return abs(one - two) <= max(_THREE_FIGURES * size, min(0.99 * last_figure, _COARSEST * size))


def _last_figure(size: float, typed: Quantity) -> float:
    """What one in the last written place is worth, where the whole number is worth `size`."""
    written = int(re.sub(r"\D", "", typed.digits) or 0)
    return abs(size) / written if written else 0
