"""A column of typed answers as numbers. Reading is kept apart from marking."""

import re
from collections.abc import Callable, Sequence
from functools import cache
from itertools import repeat
from typing import NamedTuple

import numpy as np

from examgen.exams.record import Item, Question
from examgen.grading.sheets import Sheets
from examgen.reading.values.choices import ChoiceReader
from examgen.reading.values.numbers import Reading, decimal_mark, read_answer, with_unit
from examgen.reading.values.remarks import Sign

_GROUPED_TWICE = re.compile(r"[.,]\d{3}[.,]\d")
_INITIALS = {"True": ("T", "D"), "False": ("F", "Y")}  # and those of Doğru and Yanlış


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
    sign = Sign(item.answer.sign)
    return _columns(list(map(read_answer, cells, repeat(item.unit), marks, repeat(sign))))


def choices(sheets: Sheets, question: Question, item: Item) -> Typed:
    """The value of a choice is its option's index."""
    options = question.graph.steps[item.name].options
    if item.answer.order:
        orders = np.array(question.givens[item.answer.order])[sheets.papers].tolist()
        return _columns(list(map(cache(_shuffled_reader(question, item)), sheets.cells[item.id], orders)))
    descriptions = {option: _texts(question, "options", option) for option in options}
    reader = ChoiceReader(options, descriptions, _texts(question, "answers", item.name))
    return _columns(list(map(cache(reader.read), sheets.cells[item.id])))


def _shuffled_reader(question: Question, item: Item) -> Callable[[str, str], Reading]:
    """Reads a letter, or an option's own words, by the order in which one paper prints the options."""
    letters = question.graph.steps[item.name].options
    texts = {letter: _texts(question, "choices", f"{item.name}.{letter}") for letter in letters}
    if len(letters) == 2:
        texts = {letter: [*own, *_INITIALS.get(own[-1], ())] for letter, own in texts.items()}

    @cache
    def reader(order: str) -> ChoiceReader:
        return ChoiceReader(letters, {new: texts[own] for new, own in zip(letters, order, strict=True)}, [])

    return lambda cell, order: reader(order).read(cell)


def _texts(question: Question, table: str, key: str) -> list[str]:
    """One of the problem's texts, in each language that has it."""
    return [question.plain(table, key, language) for language, texts in question.texts.items() if key in texts[table]]
