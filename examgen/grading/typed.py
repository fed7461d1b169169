"""A column of typed answers as numbers. Reading is kept apart from marking."""

import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from examgen.exams.record import Item, Question
from examgen.grading.sheets import Sheets
from examgen.reading.text import fold
from examgen.reading.values.numbers import Reading, decimal_mark, is_blank, read_number, with_unit

_GROUPED_TWICE = re.compile(r"[.,]\d{3}[.,]\d")


class Typed(NamedTuple):
    """For each sheet, the fields of a `Reading`."""

    kind: np.ndarray
    value: np.ndarray
    other: np.ndarray
    cause: Sequence[str]


def _columns(readings: list[Reading]) -> Typed:
    kinds, values, others, causes = zip(*readings, strict=True)
    return Typed(np.array(kinds, dtype=object), np.array(values), np.array(others), causes)


def decimal_marks(sheets: Sheets, items: Sequence[Item]) -> list[str]:
    """Each student's own decimal mark, where it could overturn the usual reading of `1.234`."""
    columns = [sheets.cells[item.id] for item in items if item.kind in ("number", "integer")]
    marks = [""] * len(sheets.students)
    for row, cells in enumerate(zip(*columns, strict=True)):
        joined = " ".join(cells)
        if ("," in joined and "." in joined) or _GROUPED_TWICE.search(joined):
            marks[row] = decimal_mark(cells)
    return marks


def numbers(sheets: Sheets, item: Item, marks: Sequence[str]) -> Typed:
    cells = sheets.cells[item.id]
    if (stated := sheets.units.get(item.id, item.unit)) != item.unit:
        cells = [with_unit(cell, stated) for cell in cells]
    return _columns(list(map(read_number, cells, [item.unit] * len(cells), marks)))


def choices(sheets: Sheets, question: Question, item: Item) -> Typed:
    """The value of a choice is its option's index."""
    return _columns(list(map(_option_reader(question, item), sheets.cells[item.id])))


def _option_reader(question: Question, item: Item) -> Callable[[str], Reading]:
    options = question.graph.steps[item.name].options
    spellings = {fold(option[::-1]): index for index, option in enumerate(options) if option.isupper()}  # BA for AB
    for language, texts in question.texts.items():
        described = [(index, option) for index, option in enumerate(options) if option in texts["options"]]
        spellings |= {fold(question.plain("options", option, language)): index for index, option in described}
    spellings |= {fold(option): index for index, option in enumerate(options)}

    @cache
    def read(text: str) -> Reading:
        if (key := fold(text).strip("()[].: ")) in spellings:
            return Reading("number", spellings[key])
        if is_blank(text):
            return Reading("blank")
        words = set(re.findall(r"\w+", text))
        named = [index for index, option in enumerate(options) if option in words]
        if len(named) == 1 and not re.search(r"\?|\b(not|degil|or|veya)\b", key):
            return Reading("number", named[0])  # as in `pipe AB` or `B perçini`
        return Reading("review", cause="several" if len(named) > 1 else "option")

    return read
