"""Marks every item of every sheet, before manual marks and the choice of optional questions."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from examgen.exams.marking_rules import FORMAT_1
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
from examgen.reading.values.points import read_points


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
            items = _mark_question(question, key, _for_this_problem(sheets, question), marks, policy)
        yield items


def _for_this_problem(sheets: Sheets, question: Question) -> Sheets:
    """In a pool, the cells of students who had another problem are empty."""
    if not question.pool:
        return sheets
    dealt = sheets.dealt(question).tolist()
    own = {
        i.id: [cell if has else "" for cell, has in zip(sheets.cells[i.id], dealt, strict=True)] for i in question.items
    }
    return replace(sheets, cells=sheets.cells | own)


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
            verdicts[item.name] = _by_hand(item, sheets.cells[item.id], takes_points=policy.marking != FORMAT_1)
        elif item.id in sheets.missing:
            verdicts[item.name].set(slice(None), Status.BLANK, 0, Note("no_column"))
        value = typed[item.name].value if item.name in typed else np.full(len(sheets.students), np.nan)
        marked.append(Marked(question, item, value, verdicts[item.name]))
    send_to_review(question, sheets, verdicts)
    return marked


def _by_hand(item: Item, cells: Sequence[str], takes_points: bool) -> Verdicts:
    """An empty cell says nothing, since a drawing cannot be typed. A dash is no answer, and a number is the mark."""
    verdicts = Verdicts.of(len(cells), Status.REVIEW, Note(item.answer.form))
    verdicts.set([bool(cell) and is_blank(cell) for cell in cells], Status.BLANK, 0, Note("blank"))
    for sheet, cell in enumerate(cells if takes_points else ()):
        points = read_points(cell, item.points) if cell else None
        if points is not None and 0 <= points <= item.points + 5e-4:
            verdicts.set(sheet, Status.MANUAL, min(1, points / item.points), Note("manual"))
        elif points is not None:
            verdicts.set(sheet, Status.REVIEW, 0, Note("points_out_of_range", detail=f"{item.points:g}"))
    return verdicts
