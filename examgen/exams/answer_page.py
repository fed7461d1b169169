"""Where everything stands on the answer page. It is the same for every student, language and engine.

The page is a grid of three columns. Each question starts a row with its heading, and its answers follow in the
order of the paper. All sizes are in mm from the top left of the page.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from examgen.exams.boxes import CLEARANCE, STUDENT_NUMBER, Box, group_item
from examgen.exams.record import Item, Question

LEFT = 10.0
WIDTH = 190.0
GAP = CLEARANCE + 0.3  # from a box to the nearest print, allowing for the thickness of lines
CROSS = 5.5  # the side of a box to cross

_TOP = 47.0
_BOTTOM = 272.4  # above the lower codes' quiet zone
_COLUMNS = 3
_COLUMN = WIDTH / _COLUMNS
_SYMBOL = 12.5  # the room before a box
_UNIT = _COLUMN - _SYMBOL - 2 * GAP - 36.0  # the room after it, which leaves a number 36 mm
HEADING = _COLUMN - _UNIT - GAP  # the width of a heading, which ends where the boxes below it do
_CAPTION = 6.0  # the room above a choice's boxes, with their clearance
_LETTER = 2.4  # the width of a letter of an option
_LONGEST_OPTION = 16  # letters; a longer one is printed smaller
_NUMBER_BOX = (126.0, 18.5, 56.0, 10.0)  # x, y, width and height of a nameless paper's student number


class _Spacing(NamedTuple):
    number: float  # the height of a number's box
    formula: float
    between_rows: float
    between_questions: float


# The roomiest is used that needs no further page.
_SPACINGS = (_Spacing(13, 22, 6, 10), _Spacing(11.5, 18, 4, 7), _Spacing(10, 14, 3, 2 * GAP))


class _Entry(NamedTuple):
    """What fills one or more columns of a row."""

    item: Item | None = None  # None for a heading
    options: Sequence[str] = ()  # of a choice

    @property
    def is_formula(self) -> bool:
        return self.item is not None and self.item.kind == "formula"

    @property
    def columns(self) -> int:
        if self.options:
            return min(_COLUMNS, math.ceil((_SYMBOL + GAP + len(self.options) * option_pitch(self.options)) / _COLUMN))
        return 2 if self.is_formula else 1

    @property
    def options_per_line(self) -> int:
        return int((self.columns * _COLUMN - _SYMBOL - GAP) / option_pitch(self.options))

    def height(self, spacing: _Spacing) -> float:
        if self.options:
            lines = math.ceil(len(self.options) / self.options_per_line)
            return _CAPTION + lines * (CROSS + GAP) - GAP
        return spacing.formula if self.is_formula else spacing.number


class Cell(NamedTuple):
    """A question's heading or one answer, with the room that it may fill."""

    question: Question
    item: Item | None  # None for a heading
    x: float
    y: float
    width: float
    height: float
    boxes: list[Box]


class Page(NamedTuple):
    cells: list[Cell]
    rules: list[float]  # the heights of the lines between questions


def boxes(questions: Sequence[Question], named: bool) -> list[Box]:
    """Every box of the answer pages, in reading order. There are none if the exam asks only for drawings."""
    found = []
    for number, page in enumerate(pages(questions), 1):
        if not named:
            found.append(Box(number, STUDENT_NUMBER, "", *_NUMBER_BOX))
        found += [box for cell in page.cells for box in cell.boxes]
    return found


def pages(questions: Sequence[Question]) -> list[Page]:
    """As few answer pages as hold these questions."""
    return min((_arrange(questions, spacing) for spacing in _SPACINGS), key=len)


def count_answers(question: Question) -> int:
    """Those that have a box."""
    return len(list(_answers(question)))


def option_pitch(options: Sequence[str]) -> float:
    """From one of a choice's boxes to the next; the option's word stands between them."""
    letters = min(_LONGEST_OPTION, max(map(len, options)))
    return CROSS + 2 * GAP + 2.5 + _LETTER * letters


def _arrange(questions: Sequence[Question], spacing: _Spacing) -> list[Page]:
    """A question is split only if it is longer than a page; its heading is then repeated."""
    done: list[Page] = []
    bottom = math.inf  # of the last row
    for question in questions:
        answers = list(_answers(question))
        if not (answers or question.group):
            continue
        rows = _rows(answers)
        top = bottom + spacing.between_questions
        whole = sum(_row_height(row, spacing) for row in rows) + spacing.between_rows * (len(rows) - 1)
        if top + whole > _BOTTOM:
            done.append(Page([], []))
            top = _TOP
        else:
            done[-1].rules.append(top - spacing.between_questions / 2)
        group = question.group  # only its first heading has the box to cross
        while rows:
            if top + _row_height(rows[0], spacing) > _BOTTOM:
                done.append(Page([], []))
                top = _TOP
                rows = _rows([entry for row in rows for entry in row])
            row = rows.pop(0)
            done[-1].cells.extend(_cells(question, group, row, len(done), top, spacing))
            bottom = top + _row_height(row, spacing)
            top = bottom + spacing.between_rows
            group = ""
    return done


def _answers(question: Question) -> Iterator[_Entry]:
    for item in question.items:
        if item.kind == "choice":
            yield _Entry(item, question.graph.steps[item.answer.step].options)
        elif item.kind != "manual":
            yield _Entry(item)


def _rows(answers: Sequence[_Entry]) -> list[list[_Entry]]:
    """A heading, and then the answers."""
    rows = [[_Entry()]]
    for answer in answers:
        if sum(entry.columns for entry in rows[-1]) + answer.columns > _COLUMNS:
            rows.append([])
        rows[-1].append(answer)
    return rows


def _row_height(row: Sequence[_Entry], spacing: _Spacing) -> float:
    return max(entry.height(spacing) for entry in row)


def _cells(
    question: Question, group: str, row: Sequence[_Entry], page: int, top: float, spacing: _Spacing
) -> Iterator[Cell]:
    x = LEFT
    for entry in row:
        width = entry.columns * _COLUMN
        if entry.is_formula and entry is row[-1]:
            width = LEFT + WIDTH - x
        height = entry.height(spacing)
        y = top + (_row_height(row, spacing) - height) / 2
        cell = Cell(question, entry.item, x, y, width, height, [])
        if entry.options and entry.item:
            cell.boxes.extend(_option_boxes(cell, entry.item.id, entry, page))
        elif entry.item:
            place = (x + _SYMBOL + GAP, y, width - _SYMBOL - _UNIT - 2 * GAP, height)
            cell.boxes.append(_box(page, entry.item.id, "", place))
        elif group:
            place = (x + HEADING - CROSS, y + height - CROSS, CROSS, CROSS)
            cell.boxes.append(_box(page, group_item(group), question.id, place))
        yield cell
        x += width


def _option_boxes(cell: Cell, item: str, choice: _Entry, page: int) -> Iterator[Box]:
    for index, option in enumerate(choice.options):
        line, column = divmod(index, choice.options_per_line)
        x = cell.x + _SYMBOL + GAP + column * option_pitch(choice.options)
        y = cell.y + _CAPTION + line * (CROSS + GAP)
        yield _box(page, item, option, (x, y, CROSS, CROSS))


def _box(page: int, item: str, option: str, place: Sequence[float]) -> Box:
    """Rounded, so that the last bits of a machine's arithmetic do not reach the record."""
    x, y, width, height = (round(float(size), 2) for size in place)
    return Box(page, item, option, x, y, width, height)
