"""Which cells a person must look at: those where a likely misreading would change a mark.

The key decides only what is looked at, never what was written. Each other reading of a cell is put to the real grader,
with the rest of its question as it was read. It is weighed by how well it fits the picture, and by how often students
write answers with such marks: a right value far more often than any one wrong value. So a wrong value that a named slip
explains, or from which later answers follow, outweighs its rivals.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from examgen.exams.record import Item, Question, Record
from examgen.grading.marking import mark
from examgen.grading.policy import Policy
from examgen.grading.sheets import Sheets
from examgen.grading.verdicts import Status
from examgen.reading.student import Student
from examgen.scanning.cells import Doubt, Reading

_MOST_RISK = 0.025  # of a wrong mark, in a cell that nobody looks at
_HOW_OFTEN = {Status.CORRECT: 1.0, Status.FOLLOW_THROUGH: 1.0, Status.SLIP: 0.1}
_ANY_WRONG_VALUE = 0.02
_UNSEEN = 0.0003  # the least chance that one character is misread, however sure the reader is
_UNSEEN_MARK = 0.004  # the same for the decimal mark and the sign, which are small
_UNSEEN_SHARE = 0.05  # of the reader's own doubt, added to both
_NEGLIGIBLE = 0.005  # a rival of a reading that earns all its points
_LEAST_FOR_WRONG = 0.7  # the confidence in a value that loses points, after what bears it out
_PARTS = re.compile(r"(-?)([\d.]+)((?:e-?\d+)?)")


class _Grades(NamedTuple):
    """Rows of a question's answers by its items."""

    status: np.ndarray
    share: np.ndarray

    def how_often(self) -> np.ndarray:
        """For each row, how often students write such answers, beside ones that are all right."""
        often = np.full(self.status.shape, _ANY_WRONG_VALUE)
        for status, weight in _HOW_OFTEN.items():
            often[self.status == status] = weight
        return np.asarray(often.prod(axis=1))


class _Trial(NamedTuple):
    """A cell, and the other ways to read it."""

    sheet: int
    column: int
    confidence: float
    rivals: dict[str, float]


def doubts(record: Record, papers: Sequence[int], readings: Sequence[Mapping[str, Reading]]) -> list[dict[str, Doubt]]:
    """For each sheet, the cells that a person must look at, with the reason.

    `papers` gives each sheet's row of the record. An item that a sheet lacks counts as blank. A reading whose only
    candidate has the probability 1, or that has none, is certain: a person has confirmed it.
    """
    found = [{item: reading.doubt for item, reading in sheet.items() if reading.doubt} for sheet in readings]
    for question in record.questions:
        own = [sheet for sheet, paper in enumerate(papers) if question.dealt[paper]]
        alone = replace(record, questions=[question])
        for place, column in _unsure(alone, [papers[s] for s in own], [readings[s] for s in own]) if own else ():
            found[own[place]][question.items[column].id] = Doubt.UNSURE
    return found


def _unsure(
    record: Record, papers: Sequence[int], readings: Sequence[Mapping[str, Reading]]
) -> Iterator[tuple[int, int]]:
    """The sheet and the column of each cell to look at, in a record of one question."""
    (question,) = record.questions
    table = [[_text(item, sheet) for item in question.items] for sheet in readings]
    as_read = _grade(record, papers, table)
    trials = []
    for sheet, column, reading in _open_cells(question, readings):
        status = as_read.status[sheet, column]
        if status == Status.REVIEW or (status > Status.FOLLOW_THROUGH and not _PARTS.fullmatch(reading.text)):
            yield sheet, column  # the grader cannot settle it, or its unit may be misread
            continue
        rivals = dict(reading.candidates)
        confidence = rivals.pop(reading.text, 0.0)
        if status <= Status.FOLLOW_THROUGH:
            rivals = {text: chance for text, chance in rivals.items() if chance > _NEGLIGIBLE}
        else:
            for text, least in _unseen(reading.text, question, question.items[column], papers[sheet]):
                rivals[text] = max(rivals.get(text, 0), least + _UNSEEN_SHARE * (1 - confidence))
        trials.append(_Trial(sheet, column, confidence, rivals))

    rows = [(t.sheet, _with(table[t.sheet], t.column, text)) for t in trials for text in t.rivals]
    otherwise = _grade(record, [papers[sheet] for sheet, _ in rows], [row for _, row in rows])
    often_as_read = as_read.how_often()
    often_otherwise = otherwise.how_often()
    end = 0
    for sheet, column, confidence, rivals in trials:
        own = slice(end, end + len(rivals))
        end = own.stop
        weights = np.array(list(rivals.values())) * often_otherwise[own] / often_as_read[sheet]
        changes = (otherwise.share[own] != as_read.share[sheet]).any(axis=1)
        unnamed = max(1 - confidence - sum(rivals.values()), 0) * _ANY_WRONG_VALUE
        is_risky = weights[changes].sum() + unnamed > _MOST_RISK * (confidence + weights.sum() + unnamed)
        is_wrong = as_read.status[sheet, column] > Status.FOLLOW_THROUGH
        if is_risky or (is_wrong and confidence < _LEAST_FOR_WRONG * (confidence + weights.sum())):
            yield sheet, column


def _text(item: Item, sheet: Mapping[str, Reading]) -> str:
    """A formula that no person has confirmed is too rough a reading to build on."""
    reading = sheet.get(item.id)
    return "" if reading is None or reading.doubt is Doubt.FORMULA else reading.text


def _with(row: list[str], column: int, text: str) -> list[str]:
    return [*row[:column], text, *row[column + 1 :]]


def _open_cells(question: Question, readings: Sequence[Mapping[str, Reading]]) -> Iterator[tuple[int, int, Reading]]:
    """The numbers that are neither certain nor in doubt already, each with its sheet and its column."""
    for column, item in enumerate(question.items):
        for sheet, cells in enumerate(readings if item.kind in ("number", "integer") else ()):
            reading = cells.get(item.id)
            if reading and not reading.doubt and reading.candidates and reading.candidates[0].probability < 1:
                yield sheet, column, reading


def _unseen(text: str, question: Question, item: Item, paper: int) -> Iterator[tuple[str, float]]:
    """Misreadings that the reader may not have thought of, each with its least chance.

    They are another sign, a moved decimal mark, and the one change of a character that comes nearest to the key.
    """
    parts = _PARTS.fullmatch(text)
    assert parts
    sign, number, power = parts.groups()
    yield ("" if sign else "-") + number + power, _UNSEEN_MARK
    digits = number.replace(".", "")
    for place in range(1, len(digits) + 1):
        moved = f"{digits[:place]}.{digits[place:]}".rstrip(".")
        if moved != number:
            yield sign + moved + power, _UNSEEN_MARK
    key = abs(question.answers[item.name][paper])
    edits = [edit for edit in _edits(number + power) if edit != number + power]
    nearest = min(edits, key=lambda edit: abs(float(edit) - key))
    yield sign + nearest, _UNSEEN


def _edits(text: str) -> Iterator[str]:
    """The number with one digit changed, or with a 1 or a doubled digit missed or made up."""
    for place, character in enumerate(text):
        if character.isdigit():
            yield from (text[:place] + digit + text[place + 1 :] for digit in "0123456789")
            yield text[:place] + character + text[place:]
            yield text[:place] + "1" + text[place:]
            if text[place + 1 : place + 2].isdigit() or text[:place][-1:].isdigit():
                yield text[:place] + text[place + 1 :]
    yield text + "1"


def _grade(record: Record, papers: Sequence[int], table: list[list[str]]) -> _Grades:
    if not table:
        nothing = np.zeros((0, len(record.items)))
        return _Grades(nothing, nothing)
    cells = {item.id: list(column) for item, column in zip(record.items, zip(*table, strict=True), strict=True)}
    sheets = Sheets([Student("", "")] * len(table), np.array(papers), cells, {}, [])
    verdicts = [marked.verdicts for marked in next(mark(record, sheets, Policy.of(record)))]
    return _Grades(np.array([each.status for each in verdicts]).T, np.array([each.share for each in verdicts]).T)
