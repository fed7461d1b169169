"""`examgen solve` and `examgen list`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from examgen.commands import Location
from examgen.exams.trial import one_variant
from examgen.exchange.keys import key_column
from examgen.problems import bank
from examgen.render.compose.key import Solution
from examgen.render.compose.languages import Languages
from examgen.render.compose.question import QuestionView, each_paper
from examgen.render.write.terminal import TerminalWriter


class Value(NamedTuple):
    value: float | str
    unit: str


@dataclass(frozen=True)
class Solved:
    givens: dict[str, Value]
    answers: dict[str, Value]
    text: str  # the worked solution


def list_problems(banks: Sequence[Location] = ()) -> dict[str, Path]:
    """The folder of every problem, by name."""
    return dict(sorted(bank.folders([Path(path) for path in banks]).items()))


def solve(
    problem: str,
    givens: Mapping[str, float | str] | None = None,
    *,
    language: str = "en",
    banks: Sequence[Location] = (),
) -> Solved:
    """Solve one variant. A given is a number in the problem's unit, or a text such as "1.5 in"."""
    loaded = bank.load(bank.find(problem, [Path(path) for path in banks]))
    question = one_variant(loaded, givens or {}, language).questions[0]
    answers = {}
    for item in question.items:
        if item.kind != "manual":
            value = key_column(question, item)[0] if item.kind == "formula" else question.answers[item.name][0]
            answers[item.name] = Value(round(float(value)) if item.kind == "integer" else value, item.unit)
    section = Solution(QuestionView(question, Languages(language), None)).section(next(each_paper(question)))
    return Solved(
        {name: Value(column[0], question.graph.units[name]) for name, column in question.givens.items()},
        answers,
        TerminalWriter().section(section),
    )
