"""Givens as an instructor writes them, in exam.toml or after --set."""

import math
from typing import Any

from examgen.errors import ExamgenError, suggest
from examgen.messages import Message
from examgen.problems.bank import Loaded
from examgen.problems.draws import Choices, between, one_of
from examgen.problems.graph import Given
from examgen.problems.problem import check_given
from examgen.reading.values.numbers import read_number


def named(problem: Loaded, name: str) -> Given:
    if name not in problem.graph.givens:
        cause = Message("{problem} has no given '{name}'", problem=problem.name, name=name)
        raise ExamgenError(cause, fix=suggest(name, problem.graph.givens))
    return problem.graph.givens[name]


def _number(given: Given, written: Any) -> float:
    if isinstance(written, int | float) and not isinstance(written, bool):
        return float(written)
    reading = read_number(str(written), given.unit, ".") if "," not in str(written) else None
    reading = reading or read_number(str(written), given.unit)
    if given.unit:
        fix = Message("give a number, bare or with a unit that converts to {unit}", unit=given.unit)
    else:
        fix = Message("give a plain number")
    if reading.kind == "dimension":
        cause = Message("{name} = '{written}' has the wrong dimension", name=given.name, written=written)
        raise ExamgenError(cause, fix=fix)
    if reading.kind != "number":
        raise ExamgenError(Message("{name} = '{written}' cannot be read", name=given.name, written=written), fix=fix)
    if "," in str(written) and reading.cause == "separator":
        cause = Message(
            "{name} = '{written}' could be {value:g} or {other:g}",
            name=given.name,
            written=written,
            value=reading.value,
            other=reading.other,
        )
        raise ExamgenError(cause, fix=Message("write the one that you mean, with a decimal point"))
    return float(f"{reading.value:.10g}")


def value(given: Given, written: Any) -> float | str:
    """One value, in the given's own unit."""
    word = str(written).strip().replace(",", ".").lower()
    words = {option.lower(): option for option in given.options}
    result = words.get(word, str(written)) if words else _number(given, written)
    check_given(given, result)
    return result


def choices(problem: Loaded, name: str, written: Any) -> Choices:
    """One value, a list of them, or a range `{ min, max, step }`. With no step it narrows the problem's own."""
    given = named(problem, name)
    if not isinstance(written, dict):
        return one_of(*(value(given, item) for item in (written if isinstance(written, list) else [written])))
    if key := min(written.keys() - {"min", "max", "step"}, default=None):
        cause = Message("unknown key '{key}' for {name}", key=key, name=name)
        raise ExamgenError(cause, fix=suggest(key, ["min", "max", "step"]))
    if given.options:
        cause = Message("{name} is a word and has no range", name=name)
        raise ExamgenError(cause, fix=Message("list the options to draw from"))
    ends = {key: _number(given, number) for key, number in written.items()}
    own = [float(number) for number in problem.space.choices(name)]
    if "step" in ends:
        counted = between(ends.get("min", min(own)), ends.get("max", max(own)), step=ends["step"])
        return one_of(*(value(given, number) for number in counted))
    if kept := [number for number in own if ends.get("min", -math.inf) <= number <= ends.get("max", math.inf)]:
        return one_of(*kept)
    cause = Message(
        "{name} is drawn from {low:g} to {high:g}, and none of its values lies in this range",
        name=name,
        low=min(own),
        high=max(own),
    )
    raise ExamgenError(cause, fix=Message("widen the range, or add a step"))
