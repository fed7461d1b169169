"""The value of a formula, for one student or a whole class at once."""

from collections.abc import Callable, Mapping
from functools import partial, reduce
from typing import Any

import numpy as np

from examgen import units
from examgen.algebra import noise, tables
from examgen.algebra.bank_phrases import translatable
from examgen.algebra.expr import Expr
from examgen.errors import OutOfRange
from examgen.messages import Message

ZERO_CELSIUS = 273.15  # K
_FLOAT_BITS = 52


def _choose(*conditions: Any) -> Any:
    return np.select(np.broadcast_arrays(*conditions), list(np.arange(len(conditions), dtype=float)), np.nan)


def _macaulay(x: Any, start: Any, power: Any) -> Any:
    beyond = noise.zeroed(x - start, x)
    return np.where(beyond >= 0, np.maximum(beyond, 0.0) ** power, 0.0)


OPERATIONS: dict[str, Callable[..., Any]] = {
    "pi": lambda: np.pi,
    "add": noise.add,
    "sub": noise.subtract,
    "mul": np.multiply,
    "div": np.divide,
    "pow": noise.power,
    "neg": np.negative,
    "abs": np.abs,
    "sqrt": np.sqrt,
    "sin": noise.sin,
    "cos": noise.cos,
    "tan": noise.tan,
    "asin": noise.asin,
    "acos": noise.acos,
    "atan": np.arctan,
    "ln": noise.ln,
    "exp": np.exp,
    "ceil": noise.ceil,
    "floor": noise.floor,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "lt": noise.less,
    "le": noise.at_most,
    "gt": lambda a, b: noise.less(b, a),
    "ge": lambda a, b: noise.at_most(b, a),
    "eq": noise.same,
    "and": np.logical_and,
    "or": np.logical_or,
    "not": np.logical_not,
    "choose": _choose,
    "macaulay": _macaulay,
    "in_turns": lambda speed: speed / (2 * np.pi),  # a speed is held in rad/s
    "in_radians": np.positive,
    "from_turns": lambda frequency: frequency * 2 * np.pi,
    "from_radians": np.positive,
    "in_kelvin": lambda temperature: temperature + ZERO_CELSIUS,
}
_PLAIN_OPERATIONS: dict[str, Callable[..., Any]] = {
    "add": np.add,
    "sub": np.subtract,
    "mul": np.multiply,
    "div": np.divide,
    "neg": np.negative,
}


def evaluate(expr: Expr, values: Mapping[str, Any], *, strict: bool = False) -> Any:
    """The SI value of `expr`, given SI floats or arrays for its symbols.

    Outside the range of a formula or table the value is NaN; with `strict`, OutOfRange names the cause.
    """
    with np.errstate(all="ignore"):
        return _value(expr, values, strict)


def _value(expr: Expr, values: Mapping[str, Any], strict: bool) -> Any:
    op, data = expr.op, expr.data
    if op in ("sym", "var"):
        return values[data]
    if op == "num":
        return data
    if op == "qty":
        return data[0] * units.unit(data[1]).factor
    if op == "derived":
        return _value(expr.args[-1], values, strict)
    if op == "root":
        return _root(expr, values)
    if op == "where":
        return _where(expr, values, strict)
    args = [_value(arg, values, strict) for arg in expr.args]
    if op == "number_in":
        return args[0] / units.unit(data).factor
    if op == "interpolate":
        return _interpolate(args[0], data)
    if op == "within":
        return _within(args[0], data, strict)
    if op == "lookup":
        return _lookup(args[0], data, strict)
    if op == "table":
        return tables.read(data, args[0], strict)
    if op == "table_row":
        return tables.row(data, args[0])
    if op == "call":
        function = getattr(data, "function", None)  # a stored formula has the name alone
        return np.vectorize(partial(noise.call, function), otypes=[float])(*args) if function else np.nan
    return OPERATIONS[op](*args)


def _where(expr: Expr, values: Mapping[str, Any], strict: bool) -> Any:
    """A branch that nobody takes is not evaluated; one that only some take cannot be strict."""
    condition, then, otherwise = expr.args
    holds = np.asarray(_value(condition, values, strict), dtype=bool)
    if holds.all() or not holds.any():
        value = _value(then if holds.all() else otherwise, values, strict)
        return np.where(holds, value, value)
    return np.where(holds, _value(then, values, False), _value(otherwise, values, False))


def _within(value: Any, limits: dict[str, Any], strict: bool) -> Any:
    shown = np.asarray(value) / units.unit(limits["unit"]).factor
    low, high = limits["low"], limits["high"]
    inside = noise.at_most(-np.inf if low is None else low, shown)
    inside &= noise.at_most(shown, np.inf if high is None else high)
    if strict and not inside.all():
        raise _out_of_range(float(shown[~inside].flat[0]), limits)
    return np.where(inside, value, np.nan)


def _out_of_range(value: float, limits: dict[str, Any]) -> OutOfRange:
    low = limits["low"]
    high = limits["high"]
    unit = f" {limits['unit']}".rstrip()
    if low is None:
        fix = Message("keep it at most {high:g}{unit}", high=high, unit=unit)
    elif high is None:
        fix = Message("keep it at least {low:g}{unit}", low=low, unit=unit)
    else:
        fix = Message("keep it {low:g} to {high:g}{unit}", low=low, high=high, unit=unit)
    what = translatable(limits["what"])
    cause = Message("{what} is {value:.6g}{unit}, outside its range", what=what, value=value, unit=unit)
    return OutOfRange(cause, fix=fix)


def _lookup(index: Any, table: dict[str, Any], strict: bool) -> Any:
    column = np.array(list(table["rows"].values()), dtype=float)
    rows = np.asarray(np.rint(index)).astype(int)
    if strict and np.isnan(column[rows]).any():
        word = list(table["rows"])[rows[np.isnan(column[rows])].flat[0]]
        raise OutOfRange(
            Message("the table of {what} has no row '{word}'", what=translatable(table["what"]), word=word)
        )
    return column[rows] * units.unit(table["unit"]).factor


def _interpolate(x: Any, table: dict[str, Any]) -> Any:
    inside = noise.at_most(table["x"][0], x) & noise.at_most(x, table["x"][-1])
    value = noise.zeroed(np.interp(x, table["x"], table["y"]), max(map(abs, table["y"])))
    return np.where(inside, value, np.nan)[()]


def _root(expr: Expr, values: Mapping[str, Any]) -> Any:
    function, unknown, *ends = expr.args
    low, high = (_value(end, values, False) for end in ends)

    def cleaned(x: Any) -> Any:
        return _value(function, {**values, unknown.data: x}, False)

    found = bisect(lambda x: _residual(function, {**values, unknown.data: x}), low, high, cleaned)
    near_zero = np.abs(found) < noise.SLACK * np.abs(high - low)
    return np.where(near_zero & (cleaned(0.0) == 0), 0.0, found) if near_zero.any() else found


def _residual(expr: Expr, values: Mapping[str, Any]) -> Any:
    """A value whose small differences are kept as they are, since a search for a root steers by them."""
    if operation := _PLAIN_OPERATIONS.get(expr.op):
        return operation(*[_residual(arg, values) for arg in expr.args])
    return _value(expr, values, False)


def bisect(function: Callable[[Any], Any], low: Any, high: Any, at_ends: Callable[[Any], Any] | None = None) -> Any:
    """Where `function` changes sign between `low` and `high`, to float precision; NaN where it does not.

    `at_ends` is the same function with its noise removed, so that a root at either end is not missed.
    """
    at_ends = at_ends or function
    sign = np.sign(at_ends(low))
    bracketed = sign * np.sign(at_ends(high)) <= 0
    start = low
    for halvings in range(1, 2 * _FLOAT_BITS):
        middle = (low + high) / 2
        before = np.sign(function(middle)) * sign > 0
        low = np.where(before, middle, low)
        high = np.where(before, high, middle)
        # A root that is small beside its range needs more halvings for the same number of figures.
        if halvings >= _FLOAT_BITS and not np.any(bracketed & (sign != 0) & (abs(high - low) > 1e-14 * abs(high))):
            break
    return np.where(bracketed, np.where(sign == 0, start, (low + high) / 2), np.nan)
