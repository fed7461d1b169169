"""The formula tree. Arithmetic on it builds a bigger tree and checks dimensions on the spot."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Real
from typing import Any

from examgen import units
from examgen.errors import ExamgenError, suggest
from examgen.units import NONE, Dimension


class Quantity(float):
    """An SI float that remembers how it was written, so that a formula can print `700 MPa`."""

    written: tuple[float, str]


def quantity(value: float, unit: str) -> Quantity:
    """A constant with a unit. Arithmetic with plain numbers drops the unit."""
    result = Quantity(value * units.unit(unit).factor)
    result.written = (value, unit)
    return result


@dataclass(frozen=True, eq=False)
class Expr:
    """One node: an operation, its arguments, and data that JSON can hold. Values are SI."""

    op: str
    args: tuple[Expr, ...] = ()
    data: Any = None
    dimension: Dimension = NONE

    __array_ufunc__ = None  # NumPy scalars defer to the operators below

    def __add__(self, other: Any) -> Expr:
        return _sum("add", self, wrap(other))

    def __radd__(self, other: Any) -> Expr:
        return _sum("add", wrap(other), self)

    def __sub__(self, other: Any) -> Expr:
        return _sum("sub", self, wrap(other))

    def __rsub__(self, other: Any) -> Expr:
        return _sum("sub", wrap(other), self)

    def __mul__(self, other: Any) -> Expr:
        return _product(self, wrap(other))

    def __rmul__(self, other: Any) -> Expr:
        return _product(wrap(other), self)

    def __truediv__(self, other: Any) -> Expr:
        return _quotient(self, wrap(other))

    def __rtruediv__(self, other: Any) -> Expr:
        return _quotient(wrap(other), self)

    def __pow__(self, other: Any) -> Expr:
        return _power(self, wrap(other))

    def __rpow__(self, other: Any) -> Expr:
        return _power(wrap(other), self)

    def __neg__(self) -> Expr:
        if self.op == "neg":
            return self.args[0]
        return self if self.is_number(0) else Expr("neg", (self,), None, self.dimension)

    def __abs__(self) -> Expr:
        return Expr("abs", (self,), None, self.dimension)

    def __eq__(self, other: object) -> Expr:  # type: ignore[override]
        """A condition, as `<` gives. An option is compared with one of its words."""
        if isinstance(other, str) and isinstance(self, Option):
            return self.is_(other)
        if isinstance(self, Option) and isinstance(other, Expr | Real) and self.options != getattr(other, "options", 0):
            raise ExamgenError("an option is a word, and this is none of its words", fix='put it in quotes: == "8.8"')
        return compare("eq", self, other) if isinstance(other, Expr | Real | str) else NotImplemented

    def __ne__(self, other: object) -> Expr:  # type: ignore[override]
        return ~(self == other) if isinstance(other, Expr | Real | str) else NotImplemented

    __hash__ = object.__hash__  # a formula is a key by its identity

    def __lt__(self, other: Any) -> Expr:
        return compare("lt", self, other)

    def __le__(self, other: Any) -> Expr:
        return compare("le", self, other)

    def __gt__(self, other: Any) -> Expr:
        return compare("gt", self, other)

    def __ge__(self, other: Any) -> Expr:
        return compare("ge", self, other)

    def __and__(self, other: Any) -> Expr:
        return Expr("and", (self, wrap(other)))

    def __or__(self, other: Any) -> Expr:
        return Expr("or", (self, wrap(other)))

    def __invert__(self) -> Expr:
        return Expr("not", (self,))

    def __bool__(self) -> bool:
        raise ExamgenError(
            "a formula has no value yet, so Python cannot branch on it",
            fix="use where(), minimum() or maximum(); join conditions with & and |, each in brackets",
        )

    def __float__(self) -> float:
        raise ExamgenError("a formula has no value yet", fix="take sqrt, sin and the like from examgen.authoring")

    def is_number(self, value: float) -> bool:
        return self.op == "num" and self.data == value

    def walk(self) -> Iterator[Expr]:
        yield self
        for arg in self.args:
            yield from arg.walk()

    def names(self) -> list[str]:
        """The givens and steps that it reads, in order of appearance."""
        return self._names

    @cached_property
    def _names(self) -> list[str]:
        return [self.data] if self.op == "sym" else list(dict.fromkeys(n for arg in self.args for n in arg.names()))

    def factors(self) -> list[Expr]:
        return [factor for arg in self.args for factor in arg.factors()] if self.op == "mul" else [self]

    def rewrite(self, change: Callable[[Expr], Expr]) -> Expr:
        """A copy with `change` applied to every node, leaves first."""
        return change(replace(self, args=tuple(arg.rewrite(change) for arg in self.args)))

    def substitute(self, values: Mapping[str, Any]) -> Expr:
        """A copy with the named symbols and variables replaced."""
        return self.rewrite(lambda n: wrap(values[n.data]) if n.op in ("sym", "var") and n.data in values else n)

    def to_json(self) -> list[Any]:
        return [self.op, self.data, *(arg.to_json() for arg in self.args)]

    @staticmethod
    def from_json(node: list[Any]) -> Expr:
        """The stored tree. Its dimensions were checked when it was made and are not kept."""
        return Expr(node[0], tuple(Expr.from_json(arg) for arg in node[2:]), node[1])


@dataclass(frozen=True, eq=False)
class Option(Expr):
    """A given that is one of several words. Its value is the word's index."""

    options: tuple[str, ...] = ()

    def is_(self, word: str) -> Expr:
        if word not in self.options:
            name = self.data if self.op == "sym" else "this column"
            raise ExamgenError(f"{name} has no option '{word}'", fix=suggest(word, self.options))
        return Expr("eq", (self, wrap(self.options.index(word))))


PI = Expr("pi")


def symbol(name: str, unit: str = "") -> Expr:
    """A named value."""
    return Expr("sym", (), name, units.unit(unit).dimension)


def variable(name: str, unit: str = "") -> Expr:
    """A running coordinate or a dummy load: it is integrated over, solved for or replaced, never given."""
    return Expr("var", (), name, units.unit(unit).dimension)


def wrap(value: Any) -> Expr:
    """Any operand as a tree. A float that is a short multiple of π or π² gets its π back."""
    if isinstance(value, Expr):
        return value
    if isinstance(value, Quantity):
        return Expr("qty", (), list(value.written), units.unit(value.written[1]).dimension)
    if not isinstance(value, Real):
        raise ExamgenError(f"{value!r} cannot stand in a formula", fix="use a number, a given or a step")
    number = float(value)
    if number < 0:
        return -wrap(-number)
    if _short(number) is None:
        for tree, size in ((PI, math.pi), (PI**2, math.pi**2)):
            multiple, divisor = _short(number / size), _short(size / number)
            if divisor and (divisor.is_integer() or not multiple):
                return tree / divisor
            if multiple:
                return multiple * tree
    return Expr("num", (), number)


def _short(number: float) -> float | None:
    rounded = float(f"{number:.6g}")
    return rounded if math.isclose(rounded, number, rel_tol=1e-14) else None


def common_dimension(verb: str, *operands: Expr) -> Dimension:
    """The dimension that all share. A bare zero fits any."""
    found = list(dict.fromkeys(operand.dimension for operand in operands if not operand.is_number(0)))
    if len(found) > 1:
        raise ExamgenError(
            f"cannot {verb} {units.describe(found[0])} and {units.describe(found[1])}",
            fix="check the formula; give a constant its unit, as in 150 * MPa",
        )
    return found[0] if found else NONE


def require_pure(what: str, operand: Expr) -> None:
    if operand.dimension != NONE:
        raise ExamgenError(
            f"{what} must be a pure number, not {units.describe(operand.dimension)}",
            fix='in an empirical formula, write number_in(d, "mm")',
        )


def compare(op: str, left: Any, right: Any) -> Expr:
    operands = (wrap(left), wrap(right))
    common_dimension("compare", *operands)
    return Expr(op, operands)


def _sum(op: str, left: Expr, right: Expr) -> Expr:
    if right.is_number(0):
        return left
    if left.is_number(0):
        return right if op == "add" else -right
    if right.op == "neg":
        return _sum("sub" if op == "add" else "add", left, right.args[0])
    return Expr(op, (left, right), None, common_dimension("add" if op == "add" else "subtract", left, right))


def _product(left: Expr, right: Expr) -> Expr:
    if left.is_number(0) or right.is_number(1):
        return left
    if right.is_number(0) or left.is_number(1):
        return right
    if left.op == "neg":
        return -_product(left.args[0], right)
    if left.op == "num" and right.op == "qty" and right.data[0] == 1:
        return replace(right, data=[left.data, right.data[1]])
    return Expr("mul", (left, right), None, units.combine(left.dimension, right.dimension))


def _quotient(top: Expr, bottom: Expr) -> Expr:
    if top.is_number(0) or bottom.is_number(1):
        return top
    if top.op == "neg":
        return -_quotient(top.args[0], bottom)
    return Expr("div", (top, bottom), None, units.combine(top.dimension, bottom.dimension, -1))


def _power(base: Expr, exponent: Expr) -> Expr:
    if exponent.is_number(1) or (base.is_number(0) and exponent.op == "num" and exponent.data > 0):
        return base
    require_pure("an exponent", exponent)
    sign, size = (-1, exponent.args[0]) if exponent.op == "neg" else (1, exponent)
    if size.op != "num":
        require_pure("the base of a variable power", base)
        return Expr("pow", (base, exponent))
    return Expr("pow", (base, exponent), None, units.combine(NONE, base.dimension, sign * size.data))
