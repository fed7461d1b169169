"""The value of a formula, for one student or a whole class at once."""

from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import numpy as np

from examgen import units
from examgen.algebra.expr import Expr
from examgen.errors import OutOfRange

# Float noise must not decide a comparison or a rounding, or two machines could draw different papers.
_SLACK = 1e-11


def _less(a: Any, b: Any) -> Any:
    return np.less(a, b - _SLACK * np.abs(b))


def _at_most(a: Any, b: Any) -> Any:
    return np.less_equal(a, b + _SLACK * np.abs(b))


def _choose(*conditions: Any) -> Any:
    return np.select(np.broadcast_arrays(*conditions), list(np.arange(len(conditions), dtype=float)), np.nan)


OPERATIONS: dict[str, Callable[..., Any]] = {
    "pi": lambda: np.pi,
    "add": np.add,
    "sub": np.subtract,
    "mul": np.multiply,
    "div": np.divide,
    "pow": np.power,
    "neg": np.negative,
    "abs": np.abs,
    "sqrt": np.sqrt,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "ln": np.log,
    "exp": np.exp,
    "ceil": lambda x: np.ceil(x - _SLACK * np.abs(x)),
    "floor": lambda x: np.floor(x + _SLACK * np.abs(x)),
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "lt": _less,
    "le": _at_most,
    "gt": lambda a, b: _less(b, a),
    "ge": lambda a, b: _at_most(b, a),
    "eq": lambda a, b: _at_most(a, b) & _at_most(b, a),
    "and": np.logical_and,
    "or": np.logical_or,
    "not": np.logical_not,
    "choose": _choose,
    "macaulay": lambda x, a, n: np.where(_at_most(a, x), np.maximum(x - a, 0.0) ** n, 0.0),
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
        return np.interp(args[0], data["x"], data["y"], left=np.nan, right=np.nan)
    if op == "within":
        return _within(args[0], data, strict)
    if op == "lookup":
        return _lookup(args[0], data, strict)
    if op == "call":
        function = getattr(data, "function", None)  # a stored formula has the name alone
        return np.vectorize(function, otypes=[float])(*args) if function else np.nan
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
    inside = _at_most(-np.inf if low is None else low, shown) & _at_most(shown, np.inf if high is None else high)
    if strict and not inside.all():
        span = f"at most {high:g}" if low is None else f"at least {low:g}" if high is None else f"{low:g} to {high:g}"
        suffix = f" {limits['unit']}".rstrip()
        raise OutOfRange(
            f"{limits['what']} is {shown[~inside].flat[0]:.6g}{suffix}, outside its range",
            fix=f"keep it {span}{suffix}",
        )
    return np.where(inside, value, np.nan)


def _lookup(index: Any, table: dict[str, Any], strict: bool) -> Any:
    column = np.array(list(table["rows"].values()), dtype=float)
    rows = np.asarray(index).astype(int)
    if strict and np.isnan(column[rows]).any():
        word = list(table["rows"])[rows[np.isnan(column[rows])].flat[0]]
        raise OutOfRange(f"the table of {table['what']} has no row '{word}'")
    return column[rows] * units.unit(table["unit"]).factor


def _root(expr: Expr, values: Mapping[str, Any]) -> Any:
    function, unknown, *ends = expr.args
    low, high = (_value(end, values, False) for end in ends)
    return bisect(lambda x: _value(function, {**values, unknown.data: x}, False), low, high)


def bisect(function: Callable[[Any], Any], low: Any, high: Any) -> Any:
    """Where `function` changes sign between `low` and `high`, to float precision; NaN where it does not."""
    sign = np.sign(function(low))
    bracketed = sign * np.sign(function(high)) <= 0
    for _ in range(52):
        middle = (low + high) / 2
        before = np.sign(function(middle)) * sign > 0
        low, high = np.where(before, middle, low), np.where(before, high, middle)
    return np.where(bracketed, (low + high) / 2, np.nan)
