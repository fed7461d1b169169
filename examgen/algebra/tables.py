"""The value that a formula reads from a printed table."""

from enum import StrEnum
from typing import Any, TypedDict

import numpy as np

from examgen import units
from examgen.algebra import noise
from examgen.errors import OutOfRange
from examgen.messages import Message

Cell = float | str


class Way(StrEnum):
    LOOKUP = "lookup"
    INTERPOLATE = "interpolate"
    NEXT_SIZE = "next_size"


class TableData(TypedDict):
    """A table as JSON holds it."""

    name: str
    units: dict[str, str]  # of each column
    symbols: dict[str, str]  # of each column of numbers
    rows: list[list[Cell]]  # in the columns' units


class Reading(TypedDict):
    """The data of a formula's node that reads `column` in the row that its argument finds in the column `by`."""

    table: TableData
    way: str
    column: str
    by: str
    words: list[str]  # the options of the argument, if it is a word


def cells(table: TableData, column: str) -> list[Cell]:
    index = list(table["units"]).index(column)
    return [row[index] for row in table["rows"]]


def _values(table: TableData, column: str, words: list[str] | None = None) -> np.ndarray:
    """In SI. A word is its place among `words`, or else among the column's different words."""
    written = cells(table, column)
    if column in table["symbols"]:
        return np.array(written, dtype=float) * units.unit(table["units"][column]).factor
    places = {word: float(place) for place, word in enumerate(words or dict.fromkeys(written))}
    return np.array([places.get(word, np.nan) for word in written])


def row(reading: Reading, x: Any) -> Any:
    """The row that `x` finds, or the lower of the two that it lies between; NaN if there is none."""
    keys = _values(reading["table"], reading["by"], reading["words"])
    wanted = np.asarray(x, dtype=float)[..., None]
    if reading["way"] == Way.LOOKUP:
        fits = noise.same(keys, wanted)
    elif reading["way"] == Way.NEXT_SIZE:
        fits = noise.at_most(wanted, keys)
    else:
        first, second = keys[:-1], keys[1:]
        fits = noise.at_most(np.minimum(first, second), wanted) & noise.at_most(wanted, np.maximum(first, second))
    return np.where(fits.any(axis=-1), fits.argmax(axis=-1), np.nan)[()]


def read(reading: Reading, x: Any, strict: bool) -> Any:
    """NaN where the table has no row for `x`; with `strict`, OutOfRange names the cause."""
    found = row(reading, x)
    missing = np.isnan(found)
    if strict and missing.any():
        raise _outside(reading, np.asarray(x)[missing].flat[0])
    index = np.nan_to_num(found).astype(int)
    values = _values(reading["table"], reading["column"])
    value = values[index]
    if reading["way"] == Way.INTERPOLATE:
        keys = _values(reading["table"], reading["by"])
        share = (x - keys[index]) / (keys[index + 1] - keys[index])
        value = noise.zeroed(value + share * (values[index + 1] - value), np.abs(values).max())
    return np.where(missing, np.nan, value)[()]


def rows_used(reading: Reading, x: float) -> list[int]:
    """What a solution shows: the row that was read, with the next for an interpolation, or the last one too small."""
    found = row(reading, x)
    if np.isnan(found):
        return []
    index = int(found)
    if reading["way"] == Way.INTERPOLATE:
        keys = _values(reading["table"], reading["by"])
        return [each for each in (index, index + 1) if noise.same(keys[each], x)] or [index, index + 1]
    return [index - 1, index] if reading["way"] == Way.NEXT_SIZE and index else [index]


def _outside(reading: Reading, x: float) -> OutOfRange:
    table = reading["table"]
    unit = table["units"][reading["by"]]
    is_word = bool(reading["words"]) and np.isfinite(x)
    wanted = reading["words"][int(x)] if is_word else f"{x / units.unit(unit).factor:.6g} {unit}".rstrip()
    fix = Message("add rows to it, narrow the draws, or keep such draws out with problem.require")
    cause = Message(
        "the table {table} has no row for {column} = {wanted}",
        table=table["name"],
        column=reading["by"],
        wanted=wanted,
    )
    return OutOfRange(cause, fix=fix)
