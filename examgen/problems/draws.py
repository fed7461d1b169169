"""The values that a given may be drawn from."""

from collections.abc import Iterable, Set
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from numbers import Real

from examgen.algebra.expr import Expr
from examgen.errors import ExamgenError
from examgen.messages import Message

Choices = tuple[float | str, ...]
MAX_CHOICES = 100_000


@dataclass(frozen=True)
class Draw:
    """Givens that are drawn as one: a row holds a value for each name."""

    names: tuple[str, ...]
    rows: tuple[Choices, ...]


@dataclass(frozen=True)
class Rounded:
    expr: Expr
    figures: int


@dataclass(frozen=True)
class Rule:
    """A condition on a variant, with the words that name it in a message."""

    condition: Expr
    text: str


def between(low: float, high: float, *, step: float) -> Choices:
    """`low`, `low + step` and so on up to `high`."""
    first, last, stride = (Decimal(str(number)) for number in (low, high, step))
    if stride <= 0 or last < first or (last - first) / stride > MAX_CHOICES:
        cause = Message("cannot count from {low} to {high} in steps of {step}", low=low, high=high, step=step)
        fix = Message(
            "put the lower end first, and use a positive step that gives at most {most:,} values", most=MAX_CHOICES
        )
        raise ExamgenError(cause, fix=fix)
    return tuple(float(first + index * stride) for index in range(int((last - first) / stride) + 1))


def one_of(*values: float | str) -> Choices:
    if not values:
        raise ExamgenError(Message("there is nothing to draw from"), fix=Message("list at least one value"))
    if not all(isinstance(value, Real | str) for value in values):
        raise ExamgenError("one_of takes numbers or words", fix="list them one by one, or put * before a list")
    return tuple(dict.fromkeys(value if isinstance(value, str) else float(value) for value in values))


def listed(draw: Iterable[float | str] | float | str) -> list[float | str]:
    """Whatever an author gave as `draw=`: a list, a range, an array, a set or one value."""
    values = [draw] if isinstance(draw, str) or not isinstance(draw, Iterable) else list(islice(draw, MAX_CHOICES + 1))
    if not 0 < len(values) <= MAX_CHOICES or not all(isinstance(value, Real | str) for value in values):
        fix = f"give 1 to {MAX_CHOICES:,} numbers or words, with between() or one_of(); for a formula, rounded()"
        raise ExamgenError("this cannot be drawn from", fix=fix)
    return sorted(values, key=lambda value: (isinstance(value, str), value)) if isinstance(draw, Set) else values


def rounded(expr: Expr, figures: int = 3) -> Rounded:
    """A given that follows from earlier givens, such as a chart reading, rounded to what the paper prints."""
    return Rounded(expr, figures)
