"""A question as it stands on a student's paper."""

import math
from collections.abc import Iterator

from examgen.exams.record import Item, Question, Record
from examgen.markup.text import Text
from examgen.markup.unit_names import plain_unit
from examgen.problems.graph import Values
from examgen.problems.tolerance import Tolerance
from examgen.render.compose.question import QuestionView
from examgen.render.document import Content, Section, block, maths

_PER_ROW = 3
_PAGE = 240  # mm of working space on a page, at least


class PaperQuestion:
    def __init__(self, view: QuestionView, record: Record) -> None:
        self._view = view
        self._is_compact = record.layout == "compact"
        self._usual_tolerance = Tolerance.parse(record.tolerance)
        self._space = 0 if self._is_compact else _working_space(view)
        self._has_space = not self._is_compact and _needs_space(view.question)
        before = [question for question in record.questions if question.number < view.question.number]
        self._starts_page = not before or self._has_space or (not self._is_compact and _needs_space(before[-1]))
        self._answers = {part.name: list(self._places(part.items)) for part in view.parts}

    @property
    def most_pages(self) -> int:
        """More pages than the question will take, even in two languages and in large letters."""
        letters = len(str(self._view.question.texts))
        return 2 + letters // 4000 + math.ceil(self._space / _PAGE)

    def section(self, values: Values) -> Section:
        view = self._view
        blocks: list[Content] = []
        if self._starts_page:
            blocks.append(block("NewPage"))
        if view.question.number == 1 and self._is_compact:
            blocks.append(block("Compact"))
        opening = view.opening(values)
        if len(opening) > 1 and not self._has_space and view.statement(values):  # else it starts its own page
            opening[0] = block("WithNext", opening[0])
        blocks += [view.heading(values), *opening]
        for part in view.parts:
            blocks += [*view.part_opening(part, values), *self._answers[part.name]]
        if self._has_space:
            blocks.append(block("WorkingSpace", view.languages.say("paper.working_space"), self._space))
        return Section(blocks, view.fill(values))

    def _places(self, items: list[Item]) -> Iterator[Content]:
        """Where a part's answers go. What is written out at length has no box, and printed options need no name."""
        boxed = [item for item in items if self._view.has_boxes and not _is_written_out(item)]
        yield from self._rows(boxed)
        yield from self._names([item for item in items if item not in boxed and not item.answer.order])

    def _rows(self, items: list[Item]) -> Iterator[Content]:
        row: list[Content] = []
        for item, following in zip(items, [*items[1:], None], strict=False):
            row.append(self._box(item))
            if len(row) == _PER_ROW or not (_is_narrow(item) and following and _is_narrow(following)):
                yield block("Boxes", tuple(row), float(bool(following)))
                row = []

    def _box(self, item: Item) -> Content:
        """The landmark is in two arguments, since an instructor's own box may leave one out."""
        view = self._view
        mark = view.landmarks[item.id].mark
        caption = (mark, view.text("answers", item.name, {}))
        if item.kind == "manual":
            return block("WideBox", caption, (mark, self._where_to_answer(item)))
        if item.kind == "choice":
            options = tuple(block("Option", option) for option in self._options(item))
            return block("WideBox", (caption, Text(". "), view.languages.say("paper.tick")), (mark, options))
        symbol = (mark, maths(f"{view.graph.symbols[item.answer.step]} =", view.languages.main))
        if item.kind == "formula":
            return block("WideBox", caption, block("FormulaRoom", symbol))
        return block("Box", (caption, self._unusual_tolerance(item)), symbol, view.unit(item))

    def _names(self, items: list[Item]) -> Iterator[Content]:
        """The answers that belong on the answer page."""
        if items:
            yield block("Asked", tuple(block("Answer", self._name(item)) for item in items))

    def _name(self, item: Item) -> Content:
        view = self._view
        caption = (view.landmarks[item.id].mark, view.text("answers", item.name, {}))
        if item.kind == "manual":
            return caption, Text(". "), self._where_to_answer(item)
        if item.kind == "choice":
            first, *others = self._options(item)
            return caption, Text(" ("), first, tuple((Text("; "), option) for option in others), Text(")")
        symbol = maths(view.graph.symbols[item.answer.step], view.languages.main)
        name = view.unit(item) if item.unit == "deg" else Text(plain_unit(item.unit, view.languages.main))
        unit = (Text("\u00a0["), name, Text("]")) if item.unit else ()
        return caption, Text(",\u00a0"), symbol, unit, self._unusual_tolerance(item)

    def _options(self, item: Item) -> list[Content]:
        return [self._view.option(word) for word in self._view.graph.steps[item.answer.step].options]

    def _where_to_answer(self, item: Item) -> Content:
        verb = "write" if _is_written_out(item) else "draw"
        return self._view.languages.say(f"paper.{verb}_in_booklet" if self._is_compact else f"paper.{verb}")

    def _unusual_tolerance(self, item: Item) -> Content:
        if not item.tolerance or Tolerance.parse(item.tolerance) == self._usual_tolerance:
            return ()
        return Text(f" ({self._view.languages.wordings[0].tolerance(item.tolerance)})")


def _working_space(view: QuestionView) -> float:
    """In mm: what the exam file asks for, or else by the length of the solution."""
    question = view.question
    if question.working_space is not None:
        return 10 * question.working_space
    steps = view.graph.sources(item.answer.step for item in question.items) - view.graph.givens.keys()
    by_hand = sum(item.kind == "manual" and item.answer.form != "working" for item in question.items)
    return min(200, max(60, 10 * len(steps) + 100 * by_hand))


def _needs_space(question: Question) -> bool:
    """Multiple choice needs none, unless the exam file asks for some."""
    is_by_hand = any(item.kind == "manual" for item in question.items)
    return question.graph.has_numbers or is_by_hand or bool(question.working_space)


def _is_written_out(item: Item) -> bool:
    return item.kind == "manual" and item.answer.form != "drawing"


def _is_narrow(item: Item) -> bool:
    return item.kind in ("number", "integer")
