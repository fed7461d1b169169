"""Which cells a person must look at: those where a likely misreading would change a mark.

The key decides only what is looked at, never what was written. Each other reading of a cell is put to the real grader,
with the rest of its question as it was read. It is weighed by how well it fits the picture, and by how often students
write an answer with such marks: a right value is written far more often than any one wrong value.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from examgen.exams.record import Item, Question, Record
from examgen.grading.marking import mark
from examgen.grading.policy import Policy
from examgen.grading.sheets import Sheets
from examgen.grading.verdicts import Status
from examgen.reading.student import Student
from examgen.scanning.cells import Candidate, Doubt, Reading

_MOST_RISK = 0.02  # of a wrong mark, in a cell that nobody looks at
_UNSEEN_MARK = 0.002  # the chance of a decimal mark or a sign that the reader missed or made up
_HOW_OFTEN = {Status.CORRECT: 1.0, Status.FOLLOW_THROUGH: 1.0, Status.SLIP: 0.1}
_ANY_WRONG_VALUE = 0.01
_PLAIN = re.compile(r"(-?)(\d+)\.?(\d*)(.*)")


class _Trial(NamedTuple):
    """One cell's readings, as rows of the table that is graded. The first is the best reading."""

    sheet: int
    item: str
    rows: list[int]
    probabilities: list[float]


def doubts(record: Record, papers: Sequence[int], readings: Sequence[Mapping[str, Reading]]) -> list[dict[str, Doubt]]:
    """For each sheet, the cells that a person must look at, with the reason.

    `papers` gives each sheet's row of the record. An item that a sheet lacks counts as blank, and a reading without
    candidates, such as one that a person confirmed, as certain.
    """
    found = [{item: reading.doubt for item, reading in sheet.items() if reading.doubt} for sheet in readings]
    for question in record.questions:
        for sheet, item in _unsure(record, question, papers, readings):
            found[sheet][item] = Doubt.UNSURE
    return found


def _unsure(
    record: Record, question: Question, papers: Sequence[int], readings: Sequence[Mapping[str, Reading]]
) -> list[tuple[int, str]]:
    table: list[list[str]] = []
    owners: list[int] = []
    trials = []
    for sheet, cells in enumerate(readings):
        texts = [cells[item.id].text if item.id in cells and item.kind != "formula" else "" for item in question.items]
        first = len(table)
        table.append(texts)
        for column, item in enumerate(question.items):
            reading = cells.get(item.id)
            if reading is None or reading.doubt or not reading.candidates or not _is_numeric(item):
                continue
            best, *others = _possible(reading)
            rows = [first, *range(len(table), len(table) + len(others))]
            trials.append(_Trial(sheet, item.id, rows, [each.probability for each in (best, *others)]))
            table += [[*texts[:column], other.text, *texts[column + 1 :]] for other in others]
        owners += [papers[sheet]] * (len(table) - first)
    if not trials:
        return []
    status, share = _grade(record, question, owners, table)
    often = np.full(status.shape, _ANY_WRONG_VALUE)
    for kind, weight in _HOW_OFTEN.items():
        often[status == kind] = weight
    unsure = []
    for trial in trials:
        weights = np.array(trial.probabilities) * often[trial.rows].prod(axis=1)
        changes = (share[trial.rows] != share[trial.rows[0]]).any(axis=1)
        if weights[changes].sum() > _MOST_RISK * weights.sum():
            unsure.append((trial.sheet, trial.item))
    return unsure


def _is_numeric(item: Item) -> bool:
    return item.kind in ("number", "integer")


def _possible(reading: Reading) -> list[Candidate]:
    """The best reading, the other candidates, and the best with its decimal mark or its sign changed."""
    found = {reading.text: 0.0} | dict(reading.candidates)
    if plain := _PLAIN.fullmatch(reading.text):
        sign, before, after, rest = plain.groups()
        digits = before + after
        moved = [f"{sign}{digits[:place]}.{digits[place:]}".rstrip(".") + rest for place in range(1, len(digits) + 1)]
        for text in (*moved, reading.text[1:] if sign else "-" + reading.text):
            found[text] = max(found.get(text, 0), _UNSEEN_MARK)
    return [Candidate(*pair) for pair in found.items()]


def _grade(
    record: Record, question: Question, papers: list[int], table: list[list[str]]
) -> tuple[np.ndarray, np.ndarray]:
    """The status and the share of each cell of a table that has a column for each of the question's items."""
    alone = replace(record, questions=[question])
    cells = {item.id: list(column) for item, column in zip(question.items, zip(*table, strict=True), strict=True)}
    sheets = Sheets([Student("", "")] * len(table), np.array(papers), cells, {}, [])
    marked = next(mark(alone, sheets, Policy.of(alone)))
    return np.array([m.verdicts.status for m in marked]).T, np.array([m.verdicts.share for m in marked]).T
