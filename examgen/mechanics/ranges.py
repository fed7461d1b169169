"""Range checks on something that the formula itself does not contain."""

from examgen.algebra.expr import Expr, quantity, wrap
from examgen.algebra.functions import Value, within


def provided_at_least(value: Value, x: Value, low: float, unit: str, what: str) -> Value:
    """`value`, refused by the name `what` if `x` is below `low`, in `unit`."""
    return _guarded(value, x >= _limit(low, unit), within(x, low, None, unit, what))


def provided_at_most(value: Value, x: Value, high: float, unit: str, what: str) -> Value:
    """`value`, refused by the name `what` if `x` is above `high`, in `unit`."""
    return _guarded(value, x <= _limit(high, unit), within(x, None, high, unit, what))


def _limit(number: float, unit: str) -> float:
    return quantity(number, unit) if unit else number


def _guarded(value: Value, inside: Value, checked: Value) -> Value:
    if not isinstance(inside, Expr):
        return value
    # The second branch is reached only out of range, where it has no value, so its dimension does not matter.
    return Expr("where", (inside, wrap(value), checked), None, wrap(value).dimension)
