"""Arithmetic whose results do not hang on the last bit of a float.

Noise is removed where it would take over: in a difference of near equals, and at the zeros and edges of a function.
A zero is then exactly zero, so a margin relative to the value is enough for every later comparison and rounding.
Each function takes floats or arrays.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

SLACK = 1e-11  # two values that differ by a smaller share than this are the same
_NEAR_EQUALS = 1e-3  # a difference below this share of its terms has lost three of its figures or more
_LAST_BITS = 1e-14  # the noise in a given, as a share of it
_GIVEN_FIGURES = 9
_SMALL_RESULT = 1e-6  # in SI; noise is smaller even in a stress of some GPa


def _lowered(value: Any) -> Any:
    return value * (1 - SLACK * np.sign(value))


def _raised(value: Any) -> Any:
    return value * (1 + SLACK * np.sign(value))


def less(a: Any, b: Any) -> Any:
    return np.less(a, _lowered(b))


def at_most(a: Any, b: Any) -> Any:
    return np.less_equal(a, _raised(b))


def same(a: Any, b: Any) -> Any:
    return at_most(a, b) & at_most(b, a)


def ceil(x: Any) -> Any:
    return np.ceil(_lowered(x))


def floor(x: Any) -> Any:
    return np.floor(_raised(x))


def is_whole(x: Any) -> Any:
    return same(x, np.round(x))


def zeroed(value: Any, scale: Any) -> Any:
    """`value`, or zero where it is only the noise of numbers as large as `scale`."""
    return np.where(abs(value) < SLACK * abs(scale), 0.0, value)[()]


def add(a: Any, b: Any) -> Any:
    return _cleaned_sum(np.add(a, b), a)


def subtract(a: Any, b: Any) -> Any:
    return _cleaned_sum(np.subtract(a, b), a)


def _cleaned_sum(total: Any, term: Any) -> Any:
    cancelled = abs(total) < _NEAR_EQUALS * abs(term)
    if not total.ndim:
        return _small_difference(total, abs(term)) if cancelled else total
    if cancelled.any():
        sizes = np.abs(np.broadcast_to(term, total.shape)[cancelled])
        total[cancelled] = _small_difference(total[cancelled], sizes)
    return total


def _small_difference(difference: Any, size: Any) -> Any:
    """Of two terms of this size: 0.3 − 3 × 0.1 is 0, and 500.002 − 500 is 0.002 to its last figure."""
    last_place = 10.0 ** (np.floor(np.log10(size)) + 1 - _GIVEN_FIGURES)
    short = np.round(difference / last_place) * last_place
    return zeroed(np.where(abs(short - difference) < _LAST_BITS * size, short, difference), size)


def sin(angle: Any) -> Any:
    return zeroed(np.sin(angle), angle)


def cos(angle: Any) -> Any:
    return zeroed(np.cos(angle), angle)


def tan(angle: Any) -> Any:
    """Infinite at a right angle."""
    value = zeroed(np.tan(angle), angle)
    return np.where(SLACK * abs(value * angle) > 1, np.inf, value)[()]


def _exactly_one(x: Any) -> Any:
    """`x`, or ±1 where it is that but for noise."""
    return np.where(abs(abs(x) - 1) < SLACK, np.sign(x), x)


def asin(x: Any) -> Any:
    return np.arcsin(_exactly_one(x))


def acos(x: Any) -> Any:
    return np.arccos(_exactly_one(x))


def ln(x: Any) -> Any:
    return np.log(_exactly_one(x))


def power(base: Any, exponent: Any) -> Any:
    """A negative base has only whole powers, so an exponent that is whole but for noise counts as whole."""
    if isinstance(exponent, float) and exponent.is_integer():
        return np.power(base, exponent)
    return np.power(base, np.where(is_whole(exponent), np.round(exponent), exponent)[()])


def call(function: Callable[..., float], *args: float) -> float:
    """The result of an author's Python function; zero if noise in one argument, either way, would swamp it."""
    value = function(*args)
    if 0 < abs(value) < _SMALL_RESULT and any(_swamps(function, args, index, value) for index in range(len(args))):
        return 0.0
    return value


def _swamps(function: Callable[..., float], args: Sequence[float], index: int, value: float) -> bool:
    for factor in (1 - SLACK, 1 + SLACK):
        nudged = list(args)
        nudged[index] *= factor
        try:
            if abs(function(*nudged)) < 100 * abs(value):
                return False
        except Exception:  # it takes only certain values, such as those of a table
            return False
    return True
