"""A student's page of marking-key.pdf: each answer, its accepted interval and its points."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from examgen.exams.record import Item, Record
from examgen.markup import numbers
from examgen.markup.maths import quantity
from examgen.markup.plain import plain_maths
from examgen.markup.text import Text
from examgen.problems.graph import Values
from examgen.reading.student import Student
from examgen.render.compose.key import Solution, accepted_interval
from examgen.render.compose.languages import Languages
from examgen.render.compose.question import QuestionView
from examgen.render.compose.sheet import Align, Area, line, rule, shade
from examgen.render.document import Block, Content, Data, Section, block, maths

_LEFT = 14.0
_WIDTH = 182.0
_TOP = 33.0
_HEIGHT = 252.0
_TALLEST_ROW = 6.5
_NUMERIC = ("number", "integer")
_EMPTY_ROW = block("Row", Text("\u00a0"))


class _Style(NamedTuple):
    """Where a row's texts start, in mm from the left of its column."""

    columns: int
    rows: int  # in a column, at most
    size: float  # of the letters
    symbol: float  # before it is the caption, if there is room
    answer: float
    interval: float
    width: float


_ROOMY = _Style(columns=1, rows=60, size=9, symbol=74, answer=94, interval=129, width=_WIDTH)
_DENSE = _Style(columns=2, rows=80, size=7, symbol=5, answer=19, interval=46, width=89)


class _Row(NamedTuple):
    question: int  # its place in the exam, from 0
    item: Item | None = None  # None: the question's heading
    is_other_method: bool = False  # the item again, by an equally valid method

    @property
    def lines(self) -> int:
        return 2 if self.item and self.item.kind == "formula" else 1


class _Column(NamedTuple):
    left: float
    pitch: float  # the height of a line
    rows: list[_Row]

    def areas(self, width: float) -> Iterator[Area]:
        top = _TOP
        for row in self.rows:
            yield Area(self.left, top, width, row.lines * self.pitch)
            top += row.lines * self.pitch


class _Page(NamedTuple):
    style: _Style
    columns: list[_Column]
    shared: Content  # all but the student's name and numbers


class MarkingKey:
    def __init__(self, record: Record, languages: Languages, solutions: Sequence[Solution]) -> None:
        self._record = record
        self._languages = languages
        self._solutions = solutions
        self._pages = lru_cache(maxsize=64)(self._lay_out)

    def sections(self, student: Student, variant: str, values: Sequence[Values]) -> list[Section]:
        """One page, unless the exam has more than about 130 answers."""
        who = f"{student.id} · {student.name}".removesuffix(" · ") if self._record.named else ""
        code = (self._languages.say("paper.variant"), Text(": "), block("Bold", Text(variant)))
        head = [
            line(Area(_LEFT, 18, 128, 6), 12, block("Bold", Text(who))),
            line(Area(_LEFT + _WIDTH - 52, 18, 52, 6), 12, code, Align.RIGHT),
        ]
        right = [
            _right_numbers(solution, item, own)
            for solution, own in zip(self._solutions, values, strict=True)
            for item in solution.view.question.items
        ]
        numbers_in_order = (number for each in right for number in each)
        sections = []
        for page in self._pages(tuple(map(len, right))):
            blocks = [page.shared, *head]
            for column in page.columns:
                blocks += self._answers(column, page.style, values, numbers_in_order)
            sections.append(Section(blocks, is_sheet=True))
        return sections

    def _answers(
        self, column: _Column, style: _Style, values: Sequence[Values], right: Iterator[float]
    ) -> Iterator[Content]:
        """The student's own part of a column. Each row with a number takes the next of `right`."""
        answers: list[Content] = []
        intervals: list[Content] = []
        for row, area in zip(column.rows, column.areas(style.width), strict=True):
            item = row.item
            if item and item.kind in _NUMERIC:
                answer, interval = self._number(item, next(right))
                answers.append(Block("Row", (answer,)))
                intervals.append(Block("Row", (interval,)))
                continue
            for _ in range(row.lines):
                answers.append(_EMPTY_ROW)
                intervals.append(_EMPTY_ROW)
            if item and item.kind != "manual":
                answer = self._solutions[row.question].bare_answer(item, values[row.question])
                yield line(_answer_area(area, style), style.size, answer)
        pitch = round(column.pitch, 3)
        yield Block("Column", (column.left + style.answer, _TOP, pitch, style.size, Data("bold"), tuple(answers)))
        yield Block(
            "Column", (column.left + style.interval, _TOP, pitch, style.size, Data("regular"), tuple(intervals))
        )

    def _number(self, item: Item, value: float) -> tuple[Content, Content]:
        """The answer with its unit, and what is accepted."""
        language = self._languages.main
        if item.kind == "integer":
            return Text(_plain(numbers.exact(value), item.unit, language)), self._languages.say("key.exact")
        low, high = accepted_interval(value, item.tolerance, item.unit)
        interval = f"{_plain(low, '', language)} … {_plain(high, '', language)}"
        return Text(_plain(numbers.numeral(value), item.unit, language)), Text(interval)

    def _lay_out(self, counts: tuple[int, ...]) -> list[_Page]:
        """The pages of a student who has so many right numbers for each item."""
        rows = []
        remaining = iter(counts)
        for index, question in enumerate(self._record.questions):
            rows.append(_Row(index))
            for item in question.items:
                rows.append(_Row(index, item))
                rows += [_Row(index, item, is_other_method=True) for _ in range(1, next(remaining))]
        style = _ROOMY if sum(row.lines for row in rows) <= _ROOMY.rows else _DENSE
        columns = _columns(rows, style)
        pages = [columns[start : start + style.columns] for start in range(0, len(columns), style.columns)]
        return [_Page(style, page, block("Layer", tuple(self._frame(page, style)))) for page in pages]

    def _frame(self, columns: Sequence[_Column], style: _Style) -> Iterator[Content]:
        languages = self._languages
        names = (self._record.cover[key].get(languages.main) for key in ("course", "title"))
        yield line(Area(_LEFT, 11, 128, 5), 9, Text(" · ".join(filter(None, names)), languages.main))
        yield line(Area(_LEFT + _WIDTH - 52, 11, 52, 5), 9, languages.say("marking_key.title"), Align.RIGHT)
        yield rule(_LEFT, 25.5, _WIDTH, 0.3)
        for column in columns:
            left = column.left
            top = Area(left + style.answer, _TOP - 5, style.interval - style.answer - 2, 4)
            yield line(top, 8, languages.say("marking_key.answer"))
            top = top._replace(x=left + style.interval, width=style.width - style.interval - 16)
            yield line(top, 8, languages.say("marking_key.accepted"))
            yield line(top._replace(x=left + style.width - 15, width=14), 8, languages.say("paper.points"), Align.RIGHT)
            for row, area in zip(column.rows, column.areas(style.width), strict=True):
                if row.item:
                    yield from self._labels(row, row.item, area, style)
                else:
                    yield from self._heading(self._solutions[row.question].view, area, style.size)

    def _heading(self, view: QuestionView, area: Area, size: float) -> Iterator[Content]:
        yield shade(area)
        yield line(area._replace(x=area.x + 1, width=area.width * 0.68), size, block("Bold", view.title({})))
        right = area._replace(x=area.x + area.width * 0.7, width=area.width * 0.3 - 1)
        yield line(right, size, block("Bold", view.worth()), Align.RIGHT)

    def _labels(self, row: _Row, item: Item, area: Area, style: _Style) -> Iterator[Content]:
        view = self._solutions[row.question].view
        caption = area._replace(x=area.x + 7, width=style.symbol - 8)
        symbol = area._replace(x=area.x + style.symbol, width=style.answer - style.symbol - 1.5)
        if row.is_other_method:
            yield line(symbol, style.size, self._languages.say("paper.or"), Align.RIGHT)
            if style is _ROOMY:
                yield line(caption, 8, self._languages.say("marking_key.other_method"), Align.RIGHT)
            return
        yield shade(area._replace(height=0.1), lightness=0.6)
        letter = next(part.letter for part in view.parts if part.name == item.answer.part)
        yield line(
            area._replace(x=area.x + 1, width=5), style.size, (view.landmarks[item.id].mark, Text(f"({letter})"))
        )
        if style is _ROOMY:
            yield line(caption, style.size, view.text("answers", item.name, {}))
        if item.kind == "manual":
            yield line(_answer_area(area, style), style.size, self._languages.say("key.by_hand"))
        elif item.kind != "choice":
            name = maths(f"{view.graph.symbols[item.answer.step]} =", self._languages.main)
            yield line(symbol, style.size, name, Align.RIGHT)
        points = Text(self._languages.wordings[0].shown(round(float(item.points), 2)))
        yield line(area._replace(x=area.x + area.width - 8, width=7), style.size, points, Align.RIGHT)


def _answer_area(row: Area, style: _Style) -> Area:
    """For an answer that has no interval beside it."""
    return row._replace(x=row.x + style.answer, width=style.width - style.answer - 8)


def _plain(numeral: str, unit: str, language: str) -> str:
    """As text, which is far quicker to set than maths."""
    mantissa, _, power = numeral.partition("e")
    before, after = _around_digits(mantissa.startswith("-"), power, unit, language)
    return before + mantissa.lstrip("-").replace(".", numbers.DECIMAL_MARK[language]) + after


@lru_cache(maxsize=1024)
def _around_digits(is_negative: bool, power: str, unit: str, language: str) -> tuple[str, str]:
    sample = ("-987" if is_negative else "987") + (f"e{power}" if power else "")
    before, _, after = plain_maths(quantity(sample, unit, language), language).partition("987")
    return before, after


def _right_numbers(solution: Solution, item: Item, values: Values) -> list[float]:
    """The key in the item's unit, then what equally valid methods give if it differs. None unless it is a number."""
    if item.kind not in _NUMERIC:
        return []
    names = [item.name, *(f"{item.name}|{method}" for method in solution.methods)]
    right: dict[str, float] = {}
    for name in names:
        value = values[name] / solution.view.graph.factors[item.name]
        if math.isfinite(value):
            right.setdefault(numbers.numeral(value, trim=False), value)
    return list(right.values())


def _columns(rows: Sequence[_Row], style: _Style) -> list[_Column]:
    """Columns of about equal length, none of which ends with a heading."""
    spare = 2 * (style.columns - 1)  # lines, for a heading or a formula that must move on to the next column
    length = min(style.rows, math.ceil(sum(row.lines for row in rows) / style.columns) + spare)
    pitch = min(_TALLEST_ROW, _HEIGHT / length)
    columns: list[_Column] = []
    used = length
    for row in rows:
        if used + (row.lines if row.item else 2) > length:
            left = _LEFT + len(columns) % style.columns * (_WIDTH - style.width)
            columns.append(_Column(left, pitch, []))
            used = 0
        columns[-1].rows.append(row)
        used += row.lines
    return columns
