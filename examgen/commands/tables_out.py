"""Tables as DataFrames. Each is made by its CSV file's own writer, so the two cannot differ."""

import csv
import io
import math
import tempfile
from collections.abc import Callable, Collection
from pathlib import Path
from typing import TYPE_CHECKING

from examgen.commands.extras import load_extra
from examgen.exams.record import Record
from examgen.exchange.keys import givens_csv, key_csv
from examgen.reading.text import unguard

if TYPE_CHECKING:
    from pandas import DataFrame

Columns = dict[str, list[str]]

NUMBER_KINDS = ("number", "integer")


def key_frame(record: Record) -> "DataFrame":
    columns = csv_columns(csv_text(key_csv(record)))
    columns["answer"] = columns["value"]  # `grade` prefers this heading, so the frame can be graded as key.csv can
    is_word = [kind not in NUMBER_KINDS for kind in columns["kind"]]
    columns["value"], _ = numbers_and_words(columns["value"], is_word)
    return as_frame(columns, numeric={"value", "tolerance", "points"})


def givens_frame(record: Record) -> "DataFrame":
    columns = csv_columns(csv_text(givens_csv(record)))
    words = {
        (question.id, name, option)
        for question in record.questions
        for name, given in question.graph.givens.items()
        for option in given.options
    }
    is_word = [cell in words for cell in zip(columns["question"], columns["name"], columns["value"], strict=True)]
    columns["value"], columns["value_text"] = numbers_and_words(columns["value"], is_word)
    return as_frame(columns, numeric={"value"})


def csv_text(write: Callable[[Path], None]) -> str:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        write(path)
        return path.read_bytes().decode("utf-8-sig")


def csv_columns(text: str) -> Columns:
    header, *rows = csv.reader(io.StringIO(text, newline=""))
    return {heading: [unguard(row[place]) for row in rows] for place, heading in enumerate(header)}


def numbers_and_words(cells: list[str], is_word: list[bool]) -> tuple[list[str], list[str]]:
    """One column as two, each empty where the other is filled."""
    pairs = list(zip(cells, is_word, strict=True))
    return ["" if word else cell for cell, word in pairs], [cell if word else "" for cell, word in pairs]


def as_frame(columns: Columns, numeric: Collection[str]) -> "DataFrame":
    pandas = load_extra("pandas", "pandas")
    series = {}
    for heading, cells in columns.items():
        if heading in numeric:
            series[heading] = pandas.Series([float(cell) if cell else math.nan for cell in cells], dtype=float)
        else:
            series[heading] = pandas.Series(cells, dtype=str)
    return pandas.DataFrame(series)
