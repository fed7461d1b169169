"""Statically determinate beams and stepped shafts, by singularity functions.

Loads are positive downward and couples clockwise. Reactions and deflections are positive upward, a sagging moment is
positive, V = dM/dx and EI y″ = M. Where shear or moment jumps, its value is the one just to the right, except at the
right end of the beam.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import factorial
from typing import Self

import numpy as np

from examgen.algebra import noise
from examgen.algebra.evaluate import bisect
from examgen.algebra.expr import Expr, variable, wrap
from examgen.algebra.functions import Value, macaulay, root, within
from examgen.errors import ExamgenError, OutOfRange
from examgen.mechanics.loads import Couple, Linear, Load, Point, Term, Uniform

__all__ = ["Beam", "Cantilever", "Couple", "Linear", "Point", "SimplySupported", "Uniform"]


@dataclass(frozen=True, eq=False)
class Beam(ABC):
    """`EI` holds from the left end; each of `steps`, left to right, is (position, EI from there on)."""

    length: Value
    loads: Sequence[Load]
    EI: Value = None
    steps: Sequence[tuple[Value, Value]] = ()
    named_reactions: tuple[Value, Value] | None = None
    named_constants: tuple[Value, Value] | None = None

    def __post_init__(self) -> None:
        for load in self.loads:
            if isinstance(load, Point | Couple):
                self._require_in_order("a load", load.at)
            else:
                self._require_in_order("a distributed load", load.start, load.end)
                if _same(load.start, load.end):
                    raise OutOfRange("a distributed load has no length", fix="end it to the right of its start")
        self._require_in_order("a step", *(at for at, _ in self.steps))

    @abstractmethod
    def _solve_reactions(self) -> tuple[Value, Value]: ...

    @abstractmethod
    def _support_terms(self) -> list[Term]: ...

    @abstractmethod
    def _solve_constants(self) -> tuple[Value, Value]: ...

    @cached_property
    def reactions(self) -> tuple[Value, Value]:
        """The left and the right reaction; for a cantilever, the force and the hogging moment at the wall."""
        return self.named_reactions or self._solve_reactions()

    @cached_property
    def constants(self) -> tuple[Value, Value]:
        """C_1 and C_2 in EI y = ∬M dx dx + C_1 x + C_2, with the EI of the left end."""
        return self.named_constants or self._solve_constants()

    def with_reactions(self, first: Value, second: Value) -> Self:
        """The same beam, whose formulas now use these named steps for its reactions."""
        return replace(self, named_reactions=(first, second))

    def with_constants(self, C_1: Value, C_2: Value = None) -> Self:
        """The same beam, whose formulas now use these named steps for its constants of integration."""
        return replace(self, named_constants=(C_1, self.constants[1] if C_2 is None else C_2))

    def shear(self, x: Value) -> Value:
        return self._moment_integral(self._on_beam(x), -1)

    def moment(self, x: Value) -> Value:
        return self._moment_integral(self._on_beam(x), 0)

    def ei_slope(self, x: Value) -> Value:
        """The slope times the EI of the left end."""
        return self._curvature_integral(self._on_beam(x), 1) + self.constants[0]

    def ei_deflection(self, x: Value) -> Value:
        """The deflection times the EI of the left end."""
        C_1, C_2 = self.constants
        return self._curvature_integral(self._on_beam(x), 2) + C_1 * x + C_2

    def slope(self, x: Value) -> Value:
        return self.ei_slope(x) / self._stiffness()

    def deflection(self, x: Value) -> Value:
        return self.ei_deflection(x) / self._stiffness()

    def zero_slope_position(self, low: Value = 0, high: Value = None) -> Value:
        """Where the slope changes sign from `low` to `high`, by default the whole beam.

        Between end supports, under loads that all push one way, this is the place of the largest deflection.
        """
        high = self.length if high is None else high
        sample = self.ei_slope(high)
        if isinstance(sample, Expr):
            x = variable("x", "m")
            return root(self.ei_slope(x), x, low, high)
        if not _is_numeric(sample):
            raise ExamgenError("the place of zero slope has no closed form", fix="give numbers or a problem's givens")
        steepest = np.max([np.abs(self.ei_slope(self.length * share)) for share in (0, 0.3, 0.7, 1)], axis=0)
        position = bisect(self.ei_slope, low, high, lambda x: noise.zeroed(self.ei_slope(x), steepest))
        if np.isnan(position).any():
            raise OutOfRange("the slope has the same sign at both ends of the search", fix="give another low and high")
        return position[()]

    def largest_deflection_position(self) -> Value:
        """Where the deflection is largest in size, under any loads, free ends included. For numbers only."""
        sample = self.ei_deflection(self.length)
        if not _is_numeric(sample):
            raise ExamgenError("the search for the largest deflection needs numbers", fix="use zero_slope_position()")
        length, parts = np.broadcast_to(self.length, np.shape(sample)), 1000
        sizes = np.abs(self.ei_deflection(np.linspace(0, length, parts + 1)))
        best = noise.at_most(sizes.max(axis=0), sizes).argmax(axis=0)  # the leftmost of equals
        before, coarse, after = (np.clip(best + shift, 0, parts) / parts * length for shift in (-1, 0, 1))
        level = bisect(self.ei_slope, before, after)
        level = np.where(np.isnan(level), coarse, level)
        is_peak = noise.at_most(abs(self.ei_deflection(coarse)), abs(self.ei_deflection(level)))
        return np.where(is_peak, level, coarse)[()]

    def _stiffness(self) -> Value:
        if self.EI is None:
            raise ExamgenError("the beam has no stiffness", fix="give it EI")
        return self.EI

    def _on_beam(self, x: Value) -> Value:
        self._require_in_order("a section", x)
        return x

    def _require_in_order(self, what: str, *positions: Value) -> None:
        """Only numbers are checked: a check would clutter a formula."""
        previous = 0
        for position in positions:
            if _is_numeric(position) and _is_numeric(self.length):
                share = noise.zeroed(position / self.length, 1)
                advance = noise.zeroed((position - previous) / self.length, 1)
                within(share, 0, 1, "", f"the position of {what}, as a share of the beam's length,")
                within(advance, 0, None, "", f"the left-to-right advance of {what}")
                previous = position

    @cached_property
    def _terms(self) -> list[Term]:
        terms = self._support_terms() + [term for load in self.loads for term in load.terms()]
        return [term for term in terms if not _same(term.at, self.length)]

    def _moment_integral(self, x: Value, times: int) -> Value:
        """M integrated `times` times from the left end; −1 differentiates it."""
        total = 0 * x if _is_numeric(x) else 0
        for size, at, power in self._terms:
            if (n := power + times) >= 0:
                total = total + size * self._bracket(x, at, n) / factorial(n)
        return total

    def _bracket(self, x: Value, at: Value, n: int) -> Value:
        """⟨x − at⟩ⁿ, written plainly when it is known which of the two lies further right."""
        if n and (_same(x, 0) or _same(x, at)):
            return 0
        if _same(at, 0) or (n and _same(x, self.length)):
            return (x - at) ** n if n else 1
        if n == 0 and _is_numeric(x - at) and _is_numeric(self.length):
            return macaulay(x, at, 0) * noise.less(at, self.length)
        return macaulay(x, at, n)

    def _curvature_integral(self, x: Value, times: int) -> Value:
        """M · EI(0)/EI(x) integrated once or twice. Each step adds its change of flexibility from there on."""
        total = plain = self._moment_integral(x, times)
        before = 1
        for at, EI in self.steps:
            since_step = plain - self._moment_integral(at, times)
            if times == 2:
                since_step = since_step - self._moment_integral(at, 1) * (x - at)
            after = self._stiffness() / EI
            total = total + (after - before) * since_step * self._bracket(x, at, 0)
            before = after
        return total

    def _forces(self) -> list[Point]:
        return [force for load in self.loads for force in load.resultants()]

    def _couples(self) -> Value:
        return sum(load.M for load in self.loads if isinstance(load, Couple))

    def _clockwise_about(self, pivot: Value) -> Value:
        return sum(force.P * _gap(pivot, force.at) for force in self._forces()) + self._couples()

    def _anticlockwise_about(self, pivot: Value) -> Value:
        return sum(force.P * _gap(force.at, pivot) for force in self._forces()) - self._couples()


@dataclass(frozen=True, eq=False)
class SimplySupported(Beam):
    """On two supports: at its ends, or at the positions `supports`, which leaves overhangs."""

    supports: tuple[Value, Value] | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_in_order("a support", *self._ends)
        if _same(*self._ends):
            raise OutOfRange("the two supports are at the same place", fix="move them apart")

    @property
    def _ends(self) -> tuple[Value, Value]:
        return self.supports or (0, self.length)

    def _solve_reactions(self) -> tuple[Value, Value]:
        left, right = self._ends
        return self._anticlockwise_about(right) / (right - left), self._clockwise_about(left) / (right - left)

    def _support_terms(self) -> list[Term]:
        return [Term(reaction, at, 1) for reaction, at in zip(self.reactions, self._ends, strict=True)]

    def _solve_constants(self) -> tuple[Value, Value]:
        left, right = self._ends
        at_left, at_right = self._curvature_integral(left, 2), self._curvature_integral(right, 2)
        C_1 = -(at_right - at_left) / (right - left)
        return C_1, -at_left - C_1 * left


@dataclass(frozen=True, eq=False)
class Cantilever(Beam):
    """Built in at the end `wall`, "left" or "right"."""

    wall: str = "left"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.wall not in ("left", "right"):
            raise OutOfRange(f"a cantilever has no end '{self.wall}'", fix="use left or right")

    def _solve_reactions(self) -> tuple[Value, Value]:
        hogging = self._clockwise_about(0) if self.wall == "left" else self._anticlockwise_about(self.length)
        return sum(force.P for force in self._forces()), hogging

    def _support_terms(self) -> list[Term]:
        force, hogging = self.reactions
        return [Term(force, 0, 1), Term(-hogging, 0, 0)] if self.wall == "left" else []

    def _solve_constants(self) -> tuple[Value, Value]:
        if self.wall == "left":
            return 0, 0
        C_1 = -self._curvature_integral(self.length, 1)
        return C_1, -self._curvature_integral(self.length, 2) - C_1 * self.length


def _is_numeric(value: Value) -> bool:
    return isinstance(value, int | float | np.number | np.ndarray)


def _same(a: Value, b: Value) -> bool:
    """Whether two positions are the same number or the same formula. Arrays count only if they are one object."""
    if isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
        return a is b
    if isinstance(a, Expr) or isinstance(b, Expr):
        return wrap(a).to_json() == wrap(b).to_json()
    return bool(noise.same(a, b) if _is_numeric(a) and _is_numeric(b) else a == b)


def _gap(left: Value, right: Value) -> Value:
    return 0 if _same(left, right) else right - left
