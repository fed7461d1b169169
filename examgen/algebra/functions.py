"""Functions that take floats, arrays, formula trees or SymPy symbols alike, and return the same kind."""

import hashlib
import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from examgen import units
from examgen.algebra.bank_phrases import translatable
from examgen.algebra.evaluate import ZERO_CELSIUS, evaluate
from examgen.algebra.expr import Expr, Option, common_dimension, compare, quantity, require_pure, wrap
from examgen.errors import ExamgenError, OutOfRange, suggest
from examgen.messages import Message
from examgen.units import NONE, Dimension

Value = Any  # an SI float, an array of them, an Expr or a SymPy expression

_SYMPY_NAMES = {"ln": "log", "ceil": "ceiling", "min": "Min", "max": "Max", "eq": "Eq", "le": "Le", "ge": "Ge"}


def _apply(op: str, args: Sequence[Value], dimension: Callable[..., Dimension], data: Any = None) -> Value:
    if any(isinstance(arg, Expr) for arg in args):
        operands = tuple(wrap(arg) for arg in args)
        return Expr(op, operands, data, dimension(*operands))
    if any(type(arg).__module__.startswith("sympy") for arg in args):
        return _apply_sympy(op, args, data)
    slots = {str(index): arg for index, arg in enumerate(args)}
    result = evaluate(Expr(op, tuple(Expr("sym", (), slot) for slot in slots), data), slots, strict=True)
    return result if np.ndim(result) else np.asarray(result).item()


def _apply_sympy(op: str, args: Sequence[Value], data: Any) -> Value:
    import sympy

    match op:
        case "within":
            return args[0]
        case "number_in":
            return args[0] / units.unit(data).factor
        case "in_turns" | "in_radians" | "from_turns" | "from_radians":
            return args[0] * {"in_turns": 1 / (2 * sympy.pi), "from_turns": 2 * sympy.pi}.get(op, 1)
        case "in_kelvin":
            return args[0] + ZERO_CELSIUS
        case "where":
            return sympy.Piecewise((args[1], args[0]), (args[2], True))
        case "macaulay":
            return sympy.SingularityFunction(*args)
        case "interpolate":
            x = sympy.Dummy()
            return sympy.interpolating_spline(1, x, data["x"], data["y"]).subs(x, args[0])
    return getattr(sympy, _SYMPY_NAMES.get(op, op))(*args)


def _of_pure_number(op: str) -> Callable[[Value], Value]:
    def dimension(operand: Expr) -> Dimension:
        require_pure(f"the argument of {op}", operand)
        return NONE

    return lambda x: _apply(op, [x], dimension)


sin, cos, tan = _of_pure_number("sin"), _of_pure_number("cos"), _of_pure_number("tan")
asin, acos, atan = _of_pure_number("asin"), _of_pure_number("acos"), _of_pure_number("atan")
ln, exp = _of_pure_number("ln"), _of_pure_number("exp")
ceil, floor = _of_pure_number("ceil"), _of_pure_number("floor")


def sqrt(x: Value) -> Value:
    return _apply("sqrt", [x], lambda a: units.combine(NONE, a.dimension, 0.5))


def minimum(*values: Value) -> Value:
    return _apply("min", values, lambda *a: common_dimension("compare", *a))


def maximum(*values: Value) -> Value:
    return _apply("max", values, lambda *a: common_dimension("compare", *a))


def equal(a: Value, b: Value) -> Value:
    """Whether two values are the same but for float noise."""
    return _apply("eq", [a, b], lambda x, y: compare("eq", x, y).dimension)


def at_most(a: Value, b: Value) -> Value:
    """`a <= b`, which for plain numbers too holds where they are the same but for float noise."""
    return _apply("le", [a, b], lambda x, y: compare("le", x, y).dimension)


def at_least(a: Value, b: Value) -> Value:
    """`a >= b`, in the manner of `at_most`."""
    return _apply("ge", [a, b], lambda x, y: compare("ge", x, y).dimension)


def where(condition: Value, then: Value, otherwise: Value) -> Value:
    """One of two formulas. A key prints only the one that applies."""
    if isinstance(condition, bool | np.bool_):
        return then if condition else otherwise
    return _apply("where", [condition, then, otherwise], lambda _, a, b: common_dimension("choose between", a, b))


def macaulay(x: Value, a: Value, n: int) -> Value:
    """The singularity function ⟨x − a⟩ⁿ, for n ≥ 0."""
    return _apply("macaulay", [x, a, n], lambda p, q, _: units.combine(NONE, common_dimension("subtract", p, q), n))


def _require_fit(operand: Expr, unit: str) -> None:
    if operand.dimension != units.unit(unit).dimension:
        cause = f"{units.describe(operand.dimension)} cannot be given in '{unit}'"
        raise ExamgenError(cause, fix="correct the formula or the unit")


def number_in(x: Value, unit: str) -> Value:
    """The bare number of `x` in `unit`, for an empirical formula."""
    if isinstance(x, Expr):
        _require_fit(x, unit)
    return _apply("number_in", [x], lambda _: NONE, unit)


def in_turns(speed: Value) -> Value:
    """A speed in rpm as turns per time, for V = π d n. The key prints n/60."""
    return _apply("in_turns", [speed], lambda a: a.dimension)


def in_radians(speed: Value) -> Value:
    """A speed in rpm as radians per time, for T = P/ω. The key prints 2πn/60."""
    return _apply("in_radians", [speed], lambda a: a.dimension)


def from_turns(frequency: Value) -> Value:
    """Turns per time as a speed that can be asked in rpm. The key prints 60 f."""
    return _apply("from_turns", [frequency], lambda a: a.dimension)


def from_radians(omega: Value) -> Value:
    """Radians per time as a speed that can be asked in rpm. The key prints 60 ω/2π."""
    return _apply("from_radians", [omega], lambda a: a.dimension)


def in_kelvin(temperature: Value) -> Value:
    """A temperature in °C as an absolute one."""
    if isinstance(temperature, Expr):
        _require_fit(temperature, "K")
    return _apply("in_kelvin", [temperature], lambda a: a.dimension)


def within(x: Value, low: float | None, high: float | None, unit: str, what: str) -> Value:
    """`x` itself, refused by the name `what` unless it lies from `low` to `high` in `unit`. None is no limit."""
    if isinstance(x, Expr) and unit:
        _require_fit(x, unit)
    return _apply("within", [x], lambda a: a.dimension, {"low": low, "high": high, "unit": unit, "what": what})


def interpolate(x: Value, table: Mapping[float, float], what: str) -> Value:
    """Linear interpolation in a table of pure numbers; `what` names `x` when it lies outside."""
    keys = sorted(table)
    data = {"x": keys, "y": [table[key] for key in keys]}
    return _apply("interpolate", [within(x, keys[0], keys[-1], "", what)], lambda _: NONE, data)


def lookup(key: Value, table: Mapping[str, float], unit: str, what: str) -> Value:
    """A table's value, held in `unit`, for a word, an array of words or an option given."""
    if isinstance(key, Option):
        data = {"rows": {word: table.get(word) for word in key.options}, "unit": unit, "what": what}
        return Expr("lookup", (key,), data, units.unit(unit).dimension)
    if np.ndim(key):
        return np.array([lookup(str(word), table, unit, what) for word in key])
    if key not in table:
        cause = Message("the table of {what} has no row '{word}'", what=translatable(what), word=key)
        raise OutOfRange(cause, fix=suggest(str(key), table))
    return quantity(table[key], unit) if unit else table[key]


def root(function: Expr, unknown: Expr, low: Value, high: Value) -> Expr:
    """The value of the variable `unknown`, from `low` to `high`, at which `function` changes sign."""
    ends = (wrap(low), wrap(high))
    return Expr("root", (function, unknown, *ends), None, common_dimension("compare", unknown, *ends))


def integral(integrand: Expr, over: Expr, low: Value, high: Value) -> Expr:
    """A definite integral to be shown by `derived`. It has no value of its own."""
    dimension = units.combine(integrand.dimension, over.dimension)
    return Expr("integral", (integrand, over, wrap(low), wrap(high)), None, dimension)


def derived(*forms: Expr) -> Expr:
    """Equal forms of one formula. A key prints them all; the last is the one evaluated."""
    return Expr("derived", forms, None, common_dimension("equate", *forms))


class _FunctionName(str):
    """Stored as a name with a digest of the source; while the problem is loaded it also holds the function."""

    function: Callable[..., float]


def computed(function: Callable[..., float], *args: Value, unit: str = "") -> Expr:
    """A step with no closed form: `function` takes SI floats and returns an SI float of the dimension of `unit`."""
    digest = hashlib.sha256(inspect.getsource(function).encode()).hexdigest()[:8]
    name = _FunctionName(f"{function.__name__}#{digest}")
    name.function = function
    return Expr("call", tuple(wrap(arg) for arg in args), name, units.unit(unit).dimension)
