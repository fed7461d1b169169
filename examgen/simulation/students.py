"""Made-up students of one kind each, who work one question on every paper. They share no code with the grader."""

from collections.abc import Callable, Mapping
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal
from typing import NamedTuple

import numpy as np

from examgen.algebra.evaluate import evaluate
from examgen.algebra.expr import Expr
from examgen.exams.record import Question
from examgen.exchange.keys import key_column

Change = Callable[[str, np.ndarray], np.ndarray]  # from a given's or step's name and right value, the student's value
Random = np.random.Generator

_TRIVIAL = (0.5, 1, 2, 5, 10, 100, 1000)


class Work(NamedTuple):
    """What the students wrote: one entry for each paper."""

    cells: dict[str, list[str]]  # by item id
    finished: np.ndarray  # the mistake could be made, and the formulas still gave every answer


class Habit(NamedTuple):
    """The significant figures that a student keeps in each step, and writes in each box."""

    kept: int = 12
    written: int = 4
    rounding: str = ROUND_HALF_UP

    def shorten(self, values: np.ndarray, figures: int) -> np.ndarray:
        context = Context(prec=figures, rounding=self.rounding)
        return np.array([float(context.create_decimal(f"{value:.12g}")) for value in values.tolist()])


CAREFUL = (Habit(), Habit(kept=4), Habit(written=3))


def _papers(question: Question) -> int:
    return question.papers


def _unchanged(name: str, value: np.ndarray) -> np.ndarray:
    return value


def _result(formula: Expr, values: Mapping[str, np.ndarray], count: int) -> np.ndarray:
    """NaN where an author's Python function refuses a student's values."""
    try:
        return np.broadcast_to(evaluate(formula, values), count)
    except Exception:
        if count == 1:
            return np.array([np.nan])
        each = ({name: values[name][row : row + 1] for name in formula.names()} for row in range(count))
        return np.concatenate([_result(formula, own, 1) for own in each])


def work(question: Question, change: Change = _unchanged, habit: Habit = CAREFUL[0]) -> Work:
    """Go through the steps in order. `change` sees each value in the unit of the paper."""
    graph = question.graph
    count = _papers(question)
    values = {}
    for name, column in question.givens.items():
        values[name] = change(name, graph.to_si(name, column) / graph.factors[name]) * graph.factors[name]
    for step in graph.computed:
        value = _result(step.expr, values, count) / graph.factors[step.name]
        values[step.name] = habit.shorten(change(step.name, value), habit.kept) * graph.factors[step.name]
    cells = {}
    finished = np.ones(count, bool)
    for item in question.items:
        if item.kind in ("formula", "manual"):
            cells[item.id] = list(key_column(question, item)) if item.kind == "formula" else ["-"] * count
            continue
        value = values[item.name] / graph.factors[item.name]
        finished &= np.isfinite(value)
        if item.kind == "choice":
            texts = graph.written(item.name, np.nan_to_num(value))
        else:
            figures = habit.written if item.kind == "number" else 12
            texts = [f"{number:.12g}" for number in habit.shorten(value, figures)]
            texts = [text if "e" in text or "." not in text else text + "e0" for text in texts]  # 1.234 is no 1234
        cells[item.id] = [text if known else "" for text, known in zip(texts, np.isfinite(value), strict=True)]
    return Work(cells, finished)


def _carefully(question: Question, change: Change, random: Random) -> Work:
    """Each student has one of the careful habits."""
    works = [work(question, change, habit) for habit in CAREFUL]
    habits = random.integers(len(works), size=_papers(question)).tolist()
    cells = {item: [works[h].cells[item][row] for row, h in enumerate(habits)] for item in works[0].cells}
    return Work(cells, np.all([each.finished for each in works], axis=0))


def _nobody(question: Question) -> Work:
    return work(question)._replace(finished=np.zeros(_papers(question), bool))


def _asked_numbers(question: Question) -> list[str]:
    return [item.name for item in question.items if item.kind == "number"]


def _feeding(question: Question) -> set[str]:
    """The givens and steps that some asked number, count or choice rests on."""
    return question.graph.sources(item.name for item in question.items if item.kind not in ("formula", "manual"))


def _with_errors(question: Question, steps: list[str], errors: int, random: Random) -> Work:
    """Each student gets so many of these steps wrong, by 4% to a factor of 2.5."""
    if len(steps) < errors:
        return _nobody(question)
    shape = (len(steps), _papers(question))
    spoilt = random.random(shape).argsort(axis=0) < errors
    sizes = np.exp(random.uniform(0.04, 0.9, shape) * random.choice([-1, 1], shape))
    factors = dict(zip(steps, np.where(spoilt, sizes, 1), strict=True))
    return _carefully(question, lambda name, value: value * factors.get(name, 1), random)


def one_asked_error(question: Question, random: Random) -> Work:
    return _with_errors(question, _asked_numbers(question), 1, random)


def two_errors(question: Question, random: Random) -> Work:
    return _with_errors(question, _asked_numbers(question), 2, random)


def one_hidden_error(question: Question, random: Random) -> Work:
    hidden = _feeding(question) - question.asked.keys()
    steps = [step.name for step in question.graph.computed if step.name in hidden and step.kind == "value"]
    return _with_errors(question, steps, 1, random)


def _misread(number: float, random: Random) -> float:
    """One digit is taken for another; or, less often, dropped, doubled or swapped with the next."""
    text = f"{Decimal(f'{number:.10g}'):f}"
    places = [place for place, letter in enumerate(text) if letter.isdigit()]
    while True:
        at = int(random.choice(places))
        before = text[:at]
        after = text[at + 1 :]
        replaced = before + str(random.integers(10)) + after
        dropped = before + after
        doubled = before + 2 * text[at] + after
        swapped = before + after[:1] + text[at] + after[1:]
        seen = str(random.choice([replaced, dropped, doubled, swapped], p=[0.7, 0.1, 0.1, 0.1]))
        if seen.strip("-.0") and float(seen) != float(text):
            return float(seen)


def misread_given(question: Question, random: Random) -> Work:
    feeding = _feeding(question)
    names = [name for name, given in question.graph.givens.items() if name in feeding and not given.options]
    if not names:
        return _nobody(question)
    seen = {name: np.array(question.givens[name], float) for name in names}
    for row, name in enumerate(random.choice(names, _papers(question))):
        seen[name][row] = _misread(seen[name][row], random)
    return _carefully(question, seen.get, random)


def three_figures(question: Question, random: Random) -> Work:
    return work(question, habit=Habit(kept=3, written=3))


def three_figures_cut_off(question: Question, random: Random) -> Work:
    return work(question, habit=Habit(kept=3, written=3, rounding=ROUND_DOWN))


def two_figures(question: Question, random: Random) -> Work:
    return work(question, habit=Habit(written=2))


def copier(question: Question, random: Random) -> Work:
    """Each student hands in the faultless answers of the next paper."""
    right = work(question)
    return Work({item: [*cells[1:], cells[0]] for item, cells in right.cells.items()}, right.finished)


def _with_trivial(question: Question, names: list[str], random: Random) -> Work:
    """Round numbers in these boxes, and faultless work from there on. Formulas are left blank."""
    if not names:
        return _nobody(question)
    made_up: Mapping[str, np.ndarray] = {name: random.choice(_TRIVIAL, _papers(question)) for name in names}
    done = work(question, made_up.get)
    blank = {item.id: [""] * _papers(question) for item in question.items if item.kind == "formula"}
    return Work(done.cells | blank, np.ones(_papers(question), bool))


def _starting_answers(question: Question) -> list[str]:
    """The asked numbers that rest on no other."""
    asked = _asked_numbers(question)
    return [name for name in asked if question.graph.sources([name]).isdisjoint(set(asked) - {name})]


def trivial_values(question: Question, random: Random) -> Work:
    """Makes up the first three numbers, and any other that no earlier answer leads to."""
    names = dict.fromkeys([*_asked_numbers(question)[:3], *_starting_answers(question)])
    return _with_trivial(question, list(names), random)


def fewest_trivial_values(question: Question, random: Random) -> Work:
    """Makes up only the numbers that no earlier answer leads to."""
    return _with_trivial(question, _starting_answers(question), random)
