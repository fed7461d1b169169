"""A table of an author's: it prints on the paper, and formulas read it."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from numbers import Real
from typing import Any

from examgen import units
from examgen.algebra import tables
from examgen.algebra.evaluate import evaluate
from examgen.algebra.expr import Expr, Option, Quantity, wrap
from examgen.algebra.functions import Value
from examgen.algebra.tables import Cell, Reading, TableData, Way
from examgen.errors import ExamgenError, suggest
from examgen.markup import maths

NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")


class Table:
    """Rows of numbers and words under named columns. A text prints it with `{{ name }}`.

    Each way of reading names the column that it wants, then the column to search and what to find there:
    `BEARINGS.next_size("bearing", C=C_req)`. A formula gives a formula, and plain SI numbers give a number or a word.
    """

    def __init__(
        self,
        name: str,
        columns: Mapping[str, str],
        rows: Iterable[Sequence[Cell] | Cell],
        *,
        symbols: Mapping[str, str] | None = None,
    ) -> None:
        """`columns` gives each one's unit; that of words or pure numbers is empty. A lone value is a row."""
        if not isinstance(columns, Mapping) or not all(NAME.fullmatch(str(each)) for each in (name, *columns)):
            fix = 'use English letters, digits and _, as in Table("sizes", {"d": "mm"}, [20, 25])'
            raise ExamgenError("a table and its columns need names", fix=fix)
        listed: list[list[Any]] = [[row] if isinstance(row, str | Real) else list(row) for row in rows]  # type: ignore[arg-type]
        self.name = name
        self.data = TableData(name=name, units=dict(columns), symbols={}, rows=_checked(name, columns, listed))
        for column, unit in columns.items():
            if not self._holds_words(column):
                units.unit(unit)
                self.data["symbols"][column] = maths.symbol_for(column)
        for column, symbol in (symbols or {}).items():
            self._require_numbers(column)
            maths.parse(symbol)
            self.data["symbols"][column] = symbol

    def column(self, name: str) -> tuple[Cell, ...]:
        """A column's different values as they are printed, to draw a given from."""
        self._require(name)
        return tuple(dict.fromkeys(tables.cells(self.data, name)))

    def lookup(self, column: str, /, **where: Value) -> Value:
        """The value in the row that has exactly this word or number: `BEARINGS.lookup("C", bearing=size)`."""
        by, wanted = self._condition(where)
        if len(self.column(by)) < len(self.data["rows"]):
            fix = "search a column whose values all differ"
            raise ExamgenError(f"{by} has one value twice in the table {self.name}", fix=fix)
        return self._read(Way.LOOKUP, column, by, wanted)

    def interpolate(self, column: str, /, **where: Value) -> Value:
        """The value on the straight line between two rows: `LEWIS.interpolate("Y", z=z_1)`."""
        by, wanted = self._condition(where)
        self._require_numbers(column)
        rises = {second > first for first, second in pairwise(self._numbers(by))}
        if len(rises) != 1 or len(self.column(by)) < len(self.data["rows"]):
            fix = "give two rows or more, sorted by it, and no value twice"
            raise ExamgenError(f"{by} does not rise or fall steadily in the table {self.name}", fix=fix)
        return self._read(Way.INTERPOLATE, column, by, wanted)

    def next_size(self, column: str, /, **at_least: Value) -> Value:
        """The value in the first row that reaches a number: `SIZES.next_size("d", d=d_min)`."""
        by, wanted = self._condition(at_least)
        if any(second < first for first, second in pairwise(self._numbers(by))):
            raise ExamgenError(f"{by} does not rise in the table {self.name}", fix="sort the rows by it, least first")
        return self._read(Way.NEXT_SIZE, column, by, wanted)

    def _read(self, way: Way, column: str, by: str, wanted: Value) -> Value:
        self._require(column)
        is_formula = isinstance(wanted, Expr)
        argument, words = self._argument(by, wanted)
        reading = Reading(table=self.data, way=way.value, column=column, by=by, words=words)
        if self._holds_words(column):
            options = tuple(map(str, self.column(column)))
            word = Option("table", (argument,), reading, options=options)
            return word if is_formula else options[int(evaluate(word, {}, strict=True))]
        number = Expr("table", (argument,), reading, units.unit(self.data["units"][column]).dimension)
        return number if is_formula else float(evaluate(number, {}, strict=True))

    def _argument(self, by: str, wanted: Value) -> tuple[Expr, list[str]]:
        """What to find as a formula, and its options if it is a word."""
        if self._holds_words(by) != isinstance(wanted, Option | str):
            kind = "words" if self._holds_words(by) else "numbers"
            raise ExamgenError(f"the column {by} of {self.name} holds {kind}", fix=f"search it for one of its {kind}")
        if isinstance(wanted, str):
            return wrap(0), [wanted]
        if isinstance(wanted, Option):
            return wanted, list(wanted.options)
        unit = self.data["units"][by]
        if isinstance(wanted, Expr | Quantity) and wrap(wanted).dimension != units.unit(unit).dimension:
            cause = f"the column {by} of {self.name} cannot be searched for {units.describe(wrap(wanted).dimension)}"
            raise ExamgenError(cause, fix=f"give it a value in '{unit}'" if unit else "give it a pure number")
        return wrap(wanted), []

    def _condition(self, named: Mapping[str, Value]) -> tuple[str, Value]:
        if len(named) != 1:
            fix = f"name one column and its value, as in {next(iter(self.data['units']))}=…"
            raise ExamgenError(f"say which row of {self.name} is meant", fix=fix)
        ((by, wanted),) = named.items()
        self._require(by)
        return by, wanted

    def _holds_words(self, column: str) -> bool:
        return isinstance(tables.cells(self.data, column)[0], str)

    def _numbers(self, column: str) -> list[float]:
        self._require_numbers(column)
        return [float(cell) for cell in tables.cells(self.data, column)]

    def _require(self, column: str) -> None:
        if column not in self.data["units"]:
            fix = suggest(str(column), self.data["units"])
            raise ExamgenError(f"the table {self.name} has no column '{column}'", fix=fix)

    def _require_numbers(self, column: str) -> None:
        self._require(column)
        if self._holds_words(column):
            raise ExamgenError(f"the column {column} of {self.name} holds words", fix="name a column of numbers")


def _checked(name: str, columns: Mapping[str, str], rows: list[list[Cell]]) -> list[list[Cell]]:
    """The rows, with every number a float."""
    if not (rows and columns):
        raise ExamgenError(f"the table {name} is empty", fix="give it columns and rows")
    for number, row in enumerate(rows, 1):
        if len(row) != len(columns):
            cause = f"row {number} of the table {name} has {len(row)} value(s) for {len(columns)} column(s)"
            raise ExamgenError(cause, fix="give each row one value a column")
        for (column, unit), cell, first in zip(columns.items(), row, rows[0], strict=True):
            is_number = isinstance(cell, Real) and not isinstance(cell, Quantity) and math.isfinite(cell)
            if not (isinstance(cell, str) and not unit if isinstance(first, str) else is_number):
                fix = "fill a column with plain numbers in its unit, or with words and no unit"
                raise ExamgenError(f"{cell!r} does not fit the column {column}, in row {number} of {name}", fix=fix)
    return [[cell if isinstance(cell, str) else float(cell) for cell in row] for row in rows]
