"""Significant figures, as far as a number shows them: 1400 has two."""

import numpy as np

from examgen.problems.graph import leading_power

_MOST = 6


def has_at_most(value: np.ndarray, figures: int) -> np.ndarray:
    return _is_multiple(value, leading_power(value) * 10.0 ** (1 - figures))


def last_place(value: np.ndarray, at_least: int = 1) -> np.ndarray:
    """The size of one unit in each number's last figure, taking it to have `at_least` so many."""
    first_place = leading_power(value)
    place = first_place * 10.0 ** (1 - _MOST)
    for figures in range(_MOST - 1, at_least - 1, -1):
        larger = first_place * 10.0 ** (1 - figures)
        place = np.where(_is_multiple(value, larger), larger, place)
    return np.asarray(place)


def _is_multiple(value: np.ndarray, place: np.ndarray) -> np.ndarray:
    units = value / place
    return np.asarray(np.abs(units - np.rint(units)) < 1e-7)


def cut_off(value: np.ndarray, figures: int) -> np.ndarray:
    """The first figures, without rounding: 1.478 to three is 1.47."""
    place = leading_power(value) * 10.0 ** (1 - figures)
    return np.asarray(np.trunc(value / place * (1 + 1e-9)) * place)
