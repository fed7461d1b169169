"""Marks every item of every sheet, before manual marks and the choice of optional questions."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from examgen.exams.record import Item, Question, Record
from examgen.grading import typed as reading
from examgen.grading.doubts import send_to_review, without_doubtful_cells
from examgen.grading.formulas import FormulaItem
from examgen.grading.judge import Judge
from examgen.grading.policy import Policy
from examgen.grading.sheets import Sheets
from examgen.grading.verdicts import Note, Status, Verdicts
from examgen.problems.graph import Values
from examgen.reading.values.numbers import is_blank


class Marked(NamedTuple):
    """One item for the whole class."""

    question: Question
    item: Item
    value: np.ndarray  # what was read, in the item's unit; NaN where there is no number
    verdicts: Verdicts


def mark(record: Record, sheets: Sheets, policy: Policy) -> Iterator[list[Marked]]:
    """The items of each question in turn."""
    sheets = without_doubtful_cells(sheets)
    marks = reading.decimal_marks(sheets, record.items)
    for question in record.questions:
        key = {name: column[sheets.papers] for name, column in question.solve().items()}
        with np.errstate(all="ignore"):  # students' values lead to infinities and NaNs, which match nothing
            items = _mark_question(question, key, sheets, marks, policy)
        yield items


def _mark_question(
    question: Question, key: Values, sheets: Sheets, marks: Sequence[str], policy: Policy
) -> list[Marked]:
    judge = Judge(question, key, policy)
    typed = {}
    formulas = {}
    for item in question.items:
        if item.kind in ("number", "integer"):
            typed[item.name] = reading.numbers(sheets, item, marks)
        elif item.kind == "choice":
            typed[item.name] = reading.choices(sheets, question, item)
        elif item.kind == "formula":
            formulas[item.name] = FormulaItem(question, item, sheets.cells[item.id], sheets.papers, judge.work)
    from_formulas = {question.graph.answers[name].step: formula.own_values(key) for name, formula in formulas.items()}
    verdicts = judge.mark(typed, sheets.cells, from_formulas)
    verdicts |= {name: formula.mark(policy.follow_through) for name, formula in formulas.items()}
    marked = []
    for item in question.items:
        if item.kind == "manual":
            verdicts[item.name] = _drawings(sheets.cells[item.id])
        elif item.id in sheets.missing:
            verdicts[item.name].set(slice(None), Status.BLANK, 0, Note("no_column"))
        value = typed[item.name].value if item.name in typed else np.full(len(sheets.students), np.nan)
        marked.append(Marked(question, item, value, verdicts[item.name]))
    send_to_review(question, sheets, verdicts)
    return marked


def _drawings(cells: Sequence[str]) -> Verdicts:
    """A drawing cannot be typed, so an empty cell says nothing; a dash says that there is none."""
    verdicts = Verdicts.of(len(cells), Status.REVIEW, Note("drawing"))
    verdicts.set([bool(cell) and is_blank(cell) for cell in cells], Status.BLANK, 0, Note("blank"))
    return verdicts
