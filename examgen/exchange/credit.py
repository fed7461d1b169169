"""The answers that earn points in a quiz, worked out beforehand because an LMS can only compare."""

import math
from typing import NamedTuple

from examgen.exams.record import Item, Question
from examgen.problems.graph import Slip
from examgen.problems.tolerance import Tolerance


class Credited(NamedTuple):
    value: float  # in the item's unit; an option's index for a choice
    width: float = 0  # of the accepted interval, to each side
    share: float = 1  # of the item's points
    reason: str = ""  # the name of a method or a slip

    def overlaps(self, other: "Credited") -> bool:
        reach = self.width + other.width
        return abs(self.value - other.value) <= reach + 1e-9 * (abs(other.value) + reach)


def credited(question: Question) -> dict[str, list[list[Credited]]]:
    """By item and paper: the key, the equally valid methods, then the slips. The first that fits counts."""
    graph, right = question.graph, question.solve()
    slips = sorted(graph.slips.values(), key=lambda slip: -slip.credit)
    solved = [graph.solve_with(right, slip.swaps) for slip in slips]
    found = {}
    for item in (item for item in question.items if item.kind not in ("formula", "manual")):
        columns = [(values[item.name] / graph.factors[item.name]).tolist() for values in (right, *solved)]
        found[item.name] = [_answers(item, key, slips, others) for key, *others in zip(*columns, strict=True)]
    return found


def _answers(item: Item, key: float, slips: list[Slip], values: list[float]) -> list[Credited]:
    answers = _signs(item, key)
    for slip, value in zip(slips, values, strict=True):
        if not math.isfinite(value) or any(math.isclose(value, answer.value) for answer in answers):
            continue
        new = [answer._replace(share=slip.credit, reason=slip.name) for answer in _signs(item, value)]
        is_guess = item.kind != "choice" and abs(value) <= 1e-9 * abs(key)  # anyone can type 0
        if slip.valid or not (is_guess or any(map(new[0].overlaps, answers))):
            answers += new
    return answers


def _signs(item: Item, value: float) -> list[Credited]:
    value += 0.0  # −0 would be written with its sign
    if item.kind == "number":
        answer = Credited(value, float(Tolerance.parse(item.tolerance).around(value, item.unit)))
    else:
        answer = Credited(round(value, 6))
    if item.kind == "number" and item.answer.sign == "magnitude" and value:
        return [answer._replace(value=abs(value)), answer._replace(value=-abs(value))]
    return [answer]
