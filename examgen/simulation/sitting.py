"""A made-up class that sits an exam: slips, errors carried on, blanks and copies. For the demo and benchmarks."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from examgen.algebra.evaluate import evaluate
from examgen.exams.record import Question, Record
from examgen.exchange.answer_sheet import columns
from examgen.exchange.keys import key_column
from examgen.problems.graph import round_figures
from examgen.storage import csvfile


class Sitting:
    """`cells` holds what each student typed for each item, in roster order."""

    def __init__(self, record: Record, seed: int, slips: float = 0.25, errors: float = 0.12, blanks: float = 0.03):
        """The rates are for an average student: of a slip in a question, and of an error or a blank in an answer."""
        self.record, self._random = record, np.random.default_rng(seed)
        count = len(record.students)
        self.weakness = 2 * self._random.beta(1.3, 1.3, count)
        self.cells: dict[str, list[str]] = {}
        figures, commas = self._random.choice([3, 4, 4], count), self._random.random(count) < 0.5
        for question in record.questions:
            worked = self._work(question, slips, errors)
            for item in question.items:
                if item.kind in ("number", "integer"):
                    values = round_figures(worked[item.name] / question.graph.factors[item.name], figures).tolist()
                    cells = [f"{value:g}" if value == value else "" for value in values]
                    cells = [
                        cell.replace(".", ",") if comma else cell for cell, comma in zip(cells, commas, strict=True)
                    ]
                elif item.kind == "choice":
                    cells = question.graph.written(item.name, np.nan_to_num(worked[item.name]))
                else:
                    cells = key_column(question, item)
                written = question.dealt & ~self._befalls(blanks)
                others = self.cells.get(item.id, [""] * count)  # another problem of the pool may ask for it too
                self.cells[item.id] = np.where(written, cells, others).tolist()
        self._leave_optional()

    def _befalls(self, rate: float) -> np.ndarray:
        return np.asarray(self._random.random(len(self.weakness)) < rate * self.weakness)

    def _work(self, question: Question, slips: float, errors: float) -> dict[str, np.ndarray]:
        graph, count = question.graph, len(self.weakness)
        known = [slip for slip in graph.slips.values() if not slip.valid]
        made = np.where(self._befalls(slips), self._random.integers(max(1, len(known)), size=count), -1)
        values = {name: graph.to_si(name, column) for name, column in question.givens.items()}
        for step in graph.computed:
            value = np.broadcast_to(evaluate(step.expr, values), count)
            for index, slip in enumerate(known):
                if step.name in slip.swaps:
                    value = np.where(made == index, evaluate(slip.swaps[step.name], values), value)
            asked = step.name in question.asked
            if step.kind == "value" and step.shown:  # an error in a step that is not asked is rarer, and shows later
                size = self._random.uniform(0.04, 0.6, count) * self._random.choice([-1, 1], count)
                value = np.where(self._befalls(errors if asked else errors / 8), value * np.exp(size), value)
            values[step.name] = np.round(value) if asked and graph.answers[step.name].kind == "integer" else value
        return values

    def _leave_optional(self) -> None:
        for name, group in self.record.groups.items():
            questions = [question for question in self.record.numbered if question.group == name]
            ranks = self._random.random((len(questions), len(self.weakness))).argsort(axis=0)
            for question, rank in zip(questions, ranks, strict=True):
                for item in (item for each in self.record.by_number[question.number] for item in each.items):
                    pairs = zip(self.cells[item.id], rank < group["choose"], strict=True)
                    self.cells[item.id] = [cell if chosen else "" for cell, chosen in pairs]

    def copy(self, student: int, source: int, question: Question) -> None:
        for item in question.items:
            self.cells[item.id][student] = self.cells[item.id][source]

    def table(self) -> Callable[[Path], None]:
        people = (
            [s.id, s.name, variant] for s, variant in zip(self.record.students, self.record.variants, strict=True)
        )
        rows = ([*person, *cells] for person, cells in zip(people, zip(*self.cells.values(), strict=True), strict=True))
        return csvfile.writer(
            ["student_id", "name", "variant", *(column.heading for column in columns(self.record))], rows
        )
