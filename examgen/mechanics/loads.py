"""Loads on a beam. Forces are positive downward and couples clockwise; positions run from the left end."""

from dataclasses import dataclass
from typing import NamedTuple

from examgen.algebra.functions import Value


class Term(NamedTuple):
    """size · ⟨x − at⟩^power / power! in the bending moment."""

    size: Value
    at: Value
    power: int


@dataclass(frozen=True)
class Point:
    P: Value
    at: Value

    def terms(self) -> list[Term]:
        return [Term(-self.P, self.at, 1)]

    def resultants(self) -> list["Point"]:
        return [self]


@dataclass(frozen=True)
class Couple:
    M: Value
    at: Value

    def terms(self) -> list[Term]:
        return [Term(self.M, self.at, 0)]

    def resultants(self) -> list[Point]:
        return []


@dataclass(frozen=True)
class Uniform:
    w: Value
    start: Value
    end: Value

    def terms(self) -> list[Term]:
        return [Term(-self.w, self.start, 2), Term(self.w, self.end, 2)]

    def resultants(self) -> list[Point]:
        return [Point(self.w * (self.end - self.start), (self.start + self.end) / 2)]


@dataclass(frozen=True)
class Linear:
    """A distributed load that varies from `w_start` to `w_end`."""

    w_start: Value
    w_end: Value
    start: Value
    end: Value

    def terms(self) -> list[Term]:
        rise = (self.w_end - self.w_start) / (self.end - self.start)
        begins = [Term(-self.w_start, self.start, 2), Term(-rise, self.start, 3)]
        return [*begins, Term(self.w_end, self.end, 2), Term(rise, self.end, 3)]

    def resultants(self) -> list[Point]:
        """One for each of its two triangles."""
        span = self.end - self.start
        return [
            Point(self.w_start * span / 2, self.start + span / 3),
            Point(self.w_end * span / 2, self.start + 2 * span / 3),
        ]


Load = Point | Couple | Uniform | Linear
