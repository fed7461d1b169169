"""Grades, details and keys as DataFrames. Each is made by its CSV file's own writer, so the two cannot differ."""

import csv
import io
import math
import tempfile
from collections.abc import Collection
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from examgen.commands.extras import load_extra
from examgen.exams.record import Record
from examgen.exchange.keys import givens_csv, key_csv
from examgen.reading.text import unguard
from examgen.results.lines import Lines
from examgen.results.tables import Write, details_csv, grades_csv

if TYPE_CHECKING:
    from pandas import DataFrame

Columns = dict[str, list[str]]

_NUMBER_KINDS = ("number", "integer")


class RunTables:
    """The results of one grading. They stay the same whatever happens to its files, and cost nothing until used."""

    def __init__(self, lines: Lines) -> None:
        self._lines = lines
        # Their answer is no number, even if it looks like one, as the bolt grade 8.8 does.
        self._worded_items = {item.id for item in lines.scores.record.items if item.kind not in _NUMBER_KINDS}

    @cached_property
    def _grades(self) -> str:
        return _text(grades_csv(self._lines.scores))

    @cached_property
    def _details(self) -> str:
        return _text(details_csv(self._lines))

    def __getstate__(self) -> dict[str, object]:
        """A result can be pickled, though the lines behind it cannot."""
        return {"_grades": self._grades, "_details": self._details, "_worded_items": self._worded_items}

    def grades_frame(self) -> "DataFrame":
        columns = _columns(self._grades)
        return _frame(columns, numeric=columns.keys() - {"student_id", "name", "variant", "status"})

    def details_frame(self) -> "DataFrame":
        columns = _columns(self._details)
        is_word = [item in self._worded_items for item in columns["item"]]
        for heading in ("value", "expected"):
            columns[heading], columns[f"{heading}_text"] = _numbers_and_words(columns[heading], is_word)
        return _frame(columns, numeric={"value", "expected", "points", "max_points"})


def key_frame(record: Record) -> "DataFrame":
    columns = _columns(_text(key_csv(record)))
    columns["answer"] = columns["value"]  # `grade` prefers this heading, so the frame can be graded as key.csv can
    is_word = [kind not in _NUMBER_KINDS for kind in columns["kind"]]
    columns["value"], _ = _numbers_and_words(columns["value"], is_word)
    return _frame(columns, numeric={"value", "tolerance", "points"})


def givens_frame(record: Record) -> "DataFrame":
    columns = _columns(_text(givens_csv(record)))
    words = {
        (question.id, name, option)
        for question in record.questions
        for name, given in question.graph.givens.items()
        for option in given.options
    }
    is_word = [cell in words for cell in zip(columns["question"], columns["name"], columns["value"], strict=True)]
    columns["value"], columns["value_text"] = _numbers_and_words(columns["value"], is_word)
    return _frame(columns, numeric={"value"})


def _text(write: Write) -> str:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        write(path)
        return path.read_bytes().decode("utf-8-sig")


def _columns(text: str) -> Columns:
    header, *rows = csv.reader(io.StringIO(text, newline=""))
    return {heading: [unguard(row[place]) for row in rows] for place, heading in enumerate(header)}


def _numbers_and_words(cells: list[str], is_word: list[bool]) -> tuple[list[str], list[str]]:
    """One column as two, each empty where the other is filled."""
    pairs = list(zip(cells, is_word, strict=True))
    return ["" if word else cell for cell, word in pairs], [cell if word else "" for cell, word in pairs]


def _frame(columns: Columns, numeric: Collection[str]) -> "DataFrame":
    pandas = load_extra("pandas", "pandas")
    series = {}
    for heading, cells in columns.items():
        if heading in numeric:
            series[heading] = pandas.Series([float(cell) if cell else math.nan for cell in cells], dtype=float)
        else:
            series[heading] = pandas.Series(cells, dtype=str)
    return pandas.DataFrame(series)
