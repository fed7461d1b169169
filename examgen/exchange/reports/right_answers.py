"""Which papers have the right answers that a report lists."""

import numpy as np

from examgen.exams.record import Item, Question
from examgen.exchange.quiz import boxed_items
from examgen.reading.text import fold

_SAME = 1e-4  # of the tolerance; the export writes ten figures, and a key of zero may be float noise


def bare_option(question: Question, item: Item, text: str) -> str:
    """`A` for `A: the left rivet`, which Moodle may put in capitals. Any other text stays as it is."""
    options = sorted(question.graph.steps[item.name].options, key=len, reverse=True)
    for spell in (str, fold):
        for option in options:
            if spell(text) == spell(option) or spell(text).startswith(f"{spell(option)}:"):
                return str(option)
    return text


class RightAnswers:
    """The keys of one question's boxes, on every paper."""

    def __init__(self, question: Question) -> None:
        self._question = question
        self._items = boxed_items(question)
        self._keys = {item.name: np.array(question.answers[item.name]) for item in self._items}
        self._widths = {name: _SAME * np.array(widths) for name, widths in question.tolerances.items()}

    def papers(self, parts: list[str]) -> list[int]:
        """The rows of the record whose keys are these, one for each box."""
        fitting = [self._fits(item, part) for item, part in zip(self._items, parts, strict=True)]
        return [int(row) for row in np.flatnonzero(np.all(fitting, axis=0))]

    def _fits(self, item: Item, part: str) -> np.ndarray:
        keys = self._keys[item.name]
        if item.kind == "choice":
            return np.asarray(keys == bare_option(self._question, item, part))
        try:
            value = float(part.replace(",", "."))  # Moodle writes the student's decimal mark
        except ValueError:
            value = np.nan
        if item.kind == "number" and item.answer.sign == "magnitude":
            keys = np.abs(keys)
        return np.isclose(value, keys, rtol=1e-8, atol=self._widths.get(item.name, 0))
