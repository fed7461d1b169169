"""A stretch of a member that stores strain energy."""

from collections.abc import Callable
from typing import NamedTuple

from examgen.algebra.functions import Value
from examgen.errors import OutOfRange

InternalForce = Callable[[Value, Value], Value]


class Segment(NamedTuple):
    """A stretch of constant stiffness, whose strain energy is ∫ force² / (2 stiffness) dx."""

    force: InternalForce
    stiffness: Value
    start: Value
    end: Value


def not_polynomial() -> OutOfRange:
    return OutOfRange(
        "the internal force of a segment is not a polynomial in the position and the load",
        fix="end a segment at every load and every step, and keep its stiffness constant",
    )
