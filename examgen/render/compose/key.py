"""A question's worked solution."""

import math
from functools import lru_cache
from typing import Any

from examgen.algebra import tables
from examgen.algebra.evaluate import evaluate
from examgen.algebra.expr import Expr, symbol
from examgen.algebra.tables import Way
from examgen.exams.record import Item
from examgen.markup import formula, numbers
from examgen.markup.text import Text
from examgen.problems.graph import Slip, Step, Values
from examgen.problems.tolerance import Tolerance
from examgen.render.compose import equations
from examgen.render.compose.question import QuestionView
from examgen.render.document import Content, Section, block, maths


@lru_cache(maxsize=1024)  # the worked key and the marking key both print it
def accepted_interval(key: float, rule: str, unit: str) -> tuple[str, str]:
    return numbers.interval(key, float(Tolerance.parse(rule).around(key, unit)))


class Solution:
    def __init__(self, view: QuestionView) -> None:
        self.view = view
        graph = view.graph
        self._items: dict[str, list[Item]] = {}
        for item in view.question.items:
            self._items.setdefault(item.answer.step, []).append(item)
        needed = graph.sources(self._items)
        unasked = graph.sources(answer.step for answer in graph.answers.values()) - needed
        parts = {part.name for part in view.parts if part.items}
        self.steps = [  # what the asked answers need, and the side remarks of their parts
            step
            for step in graph.steps.values()
            if step.name in self._items
            or (step.shown and (step.name in needed or (step.part in parts and step.name not in unasked)))
        ]
        self._forks = {step.name: formula.forks(step.expr) for step in self.steps if step.expr is not None}
        for item in view.question.items:
            if item.kind in ("formula", "choice"):
                self._forks[item.id] = (
                    formula.forks(graph.in_symbols(item.answer)) if item.kind == "formula" else [symbol(item.name)]
                )
        self._worked: dict[tuple[Any, ...], list[Content]] = {}
        self._bare_answers: dict[tuple[Any, ...], Content] = {}
        self._results: dict[tuple[Any, ...], Content] = {}
        self.methods = {  # equally valid ones, and the items that each may change
            slip.name: affected
            for slip in graph.slips.values()
            if slip.valid
            and (affected := [i for i in view.question.items if slip.swaps.keys() & graph.sources([i.answer.step])])
        }

    def section(self, values: Values, tolerances: dict[str, str] | None = None) -> Section:
        """`tolerances` are rules that replace the paper's, by item."""
        view = self.view
        blocks, extra = [view.heading(values), *view.opening(values)], dict[str, tuple[str, str]]()
        waiting = {part.name: part for part in view.parts}
        for step in self.steps:
            if step.part in waiting:
                blocks += view.part_opening(waiting.pop(step.part), values)
            work = view.figure(step.name, values) if step.kind == "note" else self._work(step, values)
            results = [self._result(item, values) for item in self._items.get(step.name, ())]
            blocks.append(block("Step", view.text("steps", step.name, values), tuple(work), tuple(results)))
        for item in view.question.items:
            if item.kind == "number":
                key = values[item.name] / view.graph.factors[item.name]
                low, high = accepted_interval(key, (tolerances or {}).get(item.key, item.tolerance), item.unit)
                extra |= {f"{item.name}|low": (low, ""), f"{item.name}|high": (high, item.unit)}
        blocks += [self._method(view.graph.slips[name], values, extra) for name in self.methods]
        return Section(blocks, view.fill(values, extra))

    def _shape(self, name: str, values: Values) -> tuple[Any, ...]:
        """What decides how a step or an item is printed."""
        forks = (float(evaluate(fork, values)) for fork in self._forks.get(name, ()))
        return name, *[None if math.isnan(fork) else fork for fork in forks]  # NaN: in a branch that is not taken

    def _work(self, step: Step, values: Values) -> list[Content]:
        """The rows that a step reads from tables, and its calculation."""
        shape = self._shape(step.name, values)
        if shape not in self._worked:
            is_shuffled = any(item.answer.order for item in self._items.get(step.name, ()))
            readings = [node for node in formula.resolve_branches(step.expr, values).walk() if node.op == "table"]
            self._worked[shape] = [
                *dict.fromkeys(self._rows_used(node, values) for node in readings),
                *(() if is_shuffled else equations.of_step(self.view.graph, step, values, self.view.languages.main)),
            ]
        return self._worked[shape]

    def _rows_used(self, node: Expr, values: Values) -> Content:
        """The row that was chosen is bold, under the last one that is too small."""
        name = node.data["table"]["name"]
        rows = tables.rows_used(node.data, evaluate(node.args[0], values))
        chosen = rows[-1:] if node.data["way"] == Way.NEXT_SIZE else []
        caption = self.view.table_name(name) if name in self.view.printed_tables else ()
        return self.view.table(name).excerpt(caption, rows, chosen)

    def expected(self, item: Item, values: Values) -> Content:
        """The right answer, with a slot for its number."""
        graph, language = self.view.graph, self.view.languages.main
        if item.kind == "manual":
            return self.view.text("answers", item.name, values)
        if item.kind == "choice":
            return self.view.option(graph.written(item.name, values[item.name]))
        written = self._formula(item, values) if item.kind == "formula" else rf"\slot{{{item.name}}}"
        return maths(f"{graph.symbols[item.answer.step]} = {written}", language)

    def bare_answer(self, item: Item, values: Values) -> Content:
        """The right formula or option, without a symbol before it."""
        shape = self._shape(item.id, values)
        if shape not in self._bare_answers and item.kind == "formula":
            self._bare_answers[shape] = block("Large", maths(self._formula(item, values), self.view.languages.main))
        return self._bare_answers.get(shape) or self.expected(item, values)

    def _formula(self, item: Item, values: Values) -> str:
        graph = self.view.graph
        return formula.Printer(graph.symbols)(formula.resolve(graph.in_symbols(item.answer), values))

    def _result(self, item: Item, values: Values) -> Content:
        shape = self._shape(item.id, values)
        if shape not in self._results:
            languages = self.view.languages
            rule = languages.say({"formula": "key.equivalent", "manual": "key.by_hand"}.get(item.kind, "key.exact"))
            if item.kind == "number":
                ends = maths(rf"\slot{{{item.name}|low}}\;\dots\;{{\slot{{{item.name}|high}}}}", languages.main)
                rule = (languages.say("key.accepted"), Text(": "), ends)
            rule = () if item.kind == "choice" else rule
            answer = (self.expected(item, values), self.view.landmarks[item.id].mark)
            self._results[shape] = block("Result", answer, rule, languages.points(item.points))
        return self._results[shape]

    def _method(self, method: Slip, values: Values, extra: dict[str, tuple[str, str]]) -> Content:
        """A remark on an equally valid method, if it changes any result."""
        view, graph = self.view, self.view.graph
        results: list[Content] = []
        for item in (item for item in self.methods[method.name] if item.kind in ("number", "integer")):
            slot = f"{item.name}|{method.name}"
            numeral = numbers.numeral(values[slot] / graph.factors[item.name])
            if numeral not in ("?", numbers.numeral(values[item.name] / graph.factors[item.name])):
                extra[slot] = (numeral, item.unit)
                results += [Text("; " if results else " ")]
                results += [maths(rf"{graph.symbols[item.name]} = \slot{{{slot}}}", view.languages.main)]
        remark = (
            block("Bold", view.languages.say("key.also_valid")),
            Text(" "),
            view.text("slips", method.name, values),
        )
        return block("Step", (remark, tuple(results)), (), ()) if results else ()
