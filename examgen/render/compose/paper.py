"""A question as it stands on a student's paper."""

from collections.abc import Iterator

from examgen.exams.record import Item
from examgen.markup.text import Text
from examgen.problems.graph import Values
from examgen.problems.tolerance import Tolerance
from examgen.render.compose.question import QuestionView
from examgen.render.document import Content, Section, block, maths

_PER_ROW = 3


class PaperQuestion:
    def __init__(self, view: QuestionView, usual_tolerance: str) -> None:
        self._view = view
        usual = Tolerance.parse(usual_tolerance)
        self._unusual = {i.name for i in view.question.items if i.tolerance and Tolerance.parse(i.tolerance) != usual}
        steps = view.graph.sources(item.answer.step for item in view.question.items) - view.graph.givens.keys()
        drawings = sum(item.kind == "manual" for item in view.question.items)
        wanted = view.question.working_space
        self._space = min(200, max(60, 10 * len(steps) + 100 * drawings)) if wanted is None else 10 * wanted  # mm
        self._boxes = {part.name: list(self._rows(part.items)) for part in view.parts}

    def section(self, values: Values) -> Section:
        view = self._view
        blocks = [block("NewPage"), view.heading(values), *view.opening(values)]
        for part in view.parts:
            blocks += [view.part_heading(part, values), *self._boxes[part.name]]
        blocks.append(block("WorkingSpace", view.languages.say("paper.working_space"), self._space))
        return Section(blocks, view.fill(values))

    def _rows(self, items: list[Item]) -> Iterator[Content]:
        row: list[Content] = []
        for item, following in zip(items, [*items[1:], None], strict=False):
            row.append(self._box(item))
            if len(row) == _PER_ROW or not (_is_narrow(item) and following and _is_narrow(following)):
                yield block("Boxes", tuple(row), float(bool(following)))
                row = []

    def _box(self, item: Item) -> Content:
        view, languages = self._view, self._view.languages
        caption, step = view.text("answers", item.name, {}), view.graph.steps[item.answer.step]
        symbol = maths(f"{step.symbol} =", languages.main)
        if item.kind == "manual":
            return block("WideBox", caption, languages.say("paper.draw"))
        if item.kind == "formula":
            return block("WideBox", caption, block("FormulaRoom", symbol))
        if item.kind == "choice":
            options = tuple(block("Option", view.option(word)) for word in step.options)
            return block("WideBox", (caption, Text(". "), languages.say("paper.tick")), options)
        if item.name in self._unusual:
            caption = (caption, Text(f" ({languages.wordings[0].tolerance(item.tolerance)})"))
        unit = languages.say("paper.degrees") if item.unit == "deg" else maths(_unit(item.unit), languages.main)
        return block("Box", caption, symbol, unit)


def _is_narrow(item: Item) -> bool:
    return item.kind in ("number", "integer")


def _unit(unit: str) -> str:
    return rf"\unit{{{unit}}}" if unit else ""
