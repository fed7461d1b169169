"""A student's page of marking-key.pdf: each answer, its accepted interval and its points."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from examgen.exams.record import Item, Record
from examgen.markup import numbers
from examgen.markup.text import Fill, Text
from examgen.problems.graph import Values
from examgen.reading.student import Student
from examgen.render.compose.key import Solution, accepted_interval
from examgen.render.compose.languages import Languages
from examgen.render.compose.question import QuestionView
from examgen.render.compose.sheet import Align, Area, line, rule, shade
from examgen.render.document import Content, Section, block, maths

_LEFT = 14.0
_WIDTH = 182.0
_TOP = 33.0
_HEIGHT = 252.0
_TALLEST_ROW = 6.5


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
    solution: Solution
    item: Item | None = None  # None: the question's heading
    method: str = ""  # an equally valid one, whose answer this row gives

    @property
    def lines(self) -> int:
        return 2 if self.item and self.item.kind == "formula" else 1


class _Placed(NamedTuple):
    row: _Row
    area: Area


class MarkingKey:
    def __init__(self, record: Record, languages: Languages, solutions: Sequence[Solution]) -> None:
        self._record = record
        self._languages = languages
        rows = [row for solution in solutions for row in _rows(solution)]
        self._style = _ROOMY if sum(row.lines for row in rows) <= _ROOMY.rows else _DENSE
        self._pages = _place(rows, self._style)
        self._shared = [block("Layer", tuple(self._frame(page))) for page in self._pages]

    def sections(self, student: Student, variant: str, values: Sequence[Values]) -> list[Section]:
        """One page, unless the exam has more than about 130 answers."""
        who = f"{student.id} · {student.name}".removesuffix(" · ") if self._record.named else ""
        code = (self._languages.say("paper.variant"), Text(": "), block("Bold", Text(variant)))
        head = [
            line(Area(_LEFT, 18, 128, 6), 12, block("Bold", Text(who))),
            line(Area(_LEFT + _WIDTH - 52, 18, 52, 6), 12, code, Align.RIGHT),
        ]
        sections = []
        for shared, page in zip(self._shared, self._pages, strict=True):
            blocks = [shared, *head]
            slots: dict[str, tuple[str, str]] = {}
            for row, area in page:
                if row.item:
                    own = values[row.solution.view.question.number - 1]
                    blocks += self._answer(row, row.item, area, own, slots)
            fill: Fill = slots.__getitem__
            sections.append(Section(blocks, fill, is_sheet=True))
        return sections

    def _answer(
        self, row: _Row, item: Item, area: Area, values: Values, slots: dict[str, tuple[str, str]]
    ) -> list[Content]:
        """The student's own part of a row. Its numbers are added to `slots`."""
        style = self._style
        view = row.solution.view
        if item.kind == "manual":
            return []
        if item.kind in ("formula", "choice"):
            room = area._replace(x=area.x + style.answer, width=style.width - style.answer - 8)
            return [line(room, style.size, row.solution.bare_answer(item, values))]
        key = values[item.name] / view.graph.factors[item.name]
        value = values[f"{item.name}|{row.method}"] / view.graph.factors[item.name] if row.method else key
        if row.method and numbers.numeral(value) in ("?", numbers.numeral(key)):
            return []
        slot = str(len(slots))
        slots[slot] = (numbers.numeral(value) if item.kind == "number" else numbers.exact(value), item.unit)
        answer = block("Bold", maths(rf"\slot{{{slot}}}", view.languages.main))
        accepted = self._languages.say("key.exact")
        if item.kind == "number":
            low, high = accepted_interval(value, item.tolerance, item.unit)
            slots[f"{slot}|low"] = (low, "")
            slots[f"{slot}|high"] = (high, "")
            accepted = maths(rf"\slot{{{slot}|low}}\;\dots\;{{\slot{{{slot}|high}}}}", view.languages.main)
        middle = round(area.y + area.height / 2, 2)
        return [
            block("At", area.x + style.answer, middle, style.size, Align.LEFT.value, answer),
            block("At", area.x + style.interval, middle, style.size, Align.LEFT.value, accepted),
        ]

    def _frame(self, page: Sequence[_Placed]) -> Iterator[Content]:
        """What is the same on every student's page."""
        languages = self._languages
        style = self._style
        names = (self._record.cover[key].get(languages.main) for key in ("course", "title"))
        yield line(Area(_LEFT, 11, 128, 5), 9, Text(" · ".join(filter(None, names)), languages.main))
        yield line(Area(_LEFT + _WIDTH - 52, 11, 52, 5), 9, languages.say("marking_key.title"), Align.RIGHT)
        yield rule(_LEFT, 25.5, _WIDTH, 0.3)
        for left in sorted({area.x for _, area in page}):
            top = Area(left + style.answer, _TOP - 5, style.interval - style.answer - 2, 4)
            yield line(top, 8, languages.say("marking_key.answer"))
            top = top._replace(x=left + style.interval, width=style.width - style.interval - 16)
            yield line(top, 8, languages.say("marking_key.accepted"))
            yield line(top._replace(x=left + style.width - 15, width=14), 8, languages.say("paper.points"), Align.RIGHT)
        for row, area in page:
            yield from self._labels(row, row.item, area) if row.item else self._heading(row.solution.view, area)

    def _heading(self, view: QuestionView, area: Area) -> Iterator[Content]:
        size = self._style.size
        yield shade(area)
        yield line(area._replace(x=area.x + 1, width=area.width * 0.68), size, block("Bold", view.title({})))
        right = area._replace(x=area.x + area.width * 0.7, width=area.width * 0.3 - 1)
        yield line(right, size, block("Bold", view.worth()), Align.RIGHT)

    def _labels(self, row: _Row, item: Item, area: Area) -> Iterator[Content]:
        style = self._style
        view = row.solution.view
        caption = area._replace(x=area.x + 7, width=style.symbol - 8)
        symbol = area._replace(x=area.x + style.symbol, width=style.answer - style.symbol - 1.5)
        if row.method:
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
            room = area._replace(x=area.x + style.answer, width=style.width - style.answer - 8)
            yield line(room, style.size, self._languages.say("key.by_hand"))
        elif item.kind != "choice":
            name = maths(f"{view.graph.symbols[item.answer.step]} =", self._languages.main)
            yield line(symbol, style.size, name, Align.RIGHT)
        points = Text(self._languages.wordings[0].shown(round(float(item.points), 2)))
        yield line(area._replace(x=area.x + area.width - 8, width=7), style.size, points, Align.RIGHT)


def _rows(solution: Solution) -> Iterator[_Row]:
    yield _Row(solution)
    for item in solution.view.question.items:
        yield _Row(solution, item)
        for method, affected in solution.methods.items():
            if item in affected and item.kind in ("number", "integer"):
                yield _Row(solution, item, method)


def _place(rows: Sequence[_Row], style: _Style) -> list[list[_Placed]]:
    """The rows of each page, down one column after another."""
    # One line to spare in each column, for a heading or a formula that must move on to the next.
    per_column = min(style.rows, math.ceil(sum(row.lines for row in rows) / style.columns) + 2 * (style.columns - 1))
    pitch = min(_TALLEST_ROW, _HEIGHT / per_column)
    pages: list[list[_Placed]] = [[]]
    column = 0
    used = 0
    for row in rows:
        if used + (row.lines if row.item else 2) > per_column:
            column = (column + 1) % style.columns
            used = 0
            if column == 0:
                pages.append([])
        left = _LEFT + column * (_WIDTH - style.width)
        pages[-1].append(_Placed(row, Area(left, _TOP + used * pitch, style.width, row.lines * pitch)))
        used += row.lines
    return pages
