"""Follow-through needs a footing: it rewards sound work after a mistake, not arithmetic on made-up numbers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from examgen.grading import figures
from examgen.grading.verdicts import Status, Verdicts

_TOO_MANY = 3
_FAR = 3  # times the key, or as many times less
_VERY_FAR = 200


class Answer(NamedTuple):
    """One item. Arrays have one entry for each sheet."""

    is_number: bool
    value: np.ndarray  # in the item's unit
    key: np.ndarray  # in the item's unit
    diagnosed: Verdicts
    marked: Verdicts  # by the tolerance in force


def _unexplained(verdicts: Verdicts) -> np.ndarray:
    return verdicts.noted("wrong", "wrong_exact")


def too_many_errors(answers: Sequence[Answer]) -> np.ndarray:
    """Three separate errors that nothing explains."""
    return np.asarray(np.sum([_unexplained(answer.marked) for answer in answers], axis=0) >= _TOO_MANY)


def round_guesses(answers: Sequence[Answer]) -> np.ndarray:
    """Two errors are guesses. Where no number of the question is right, two round errors or one wild guess will do.

    Where the keys are round, so is many an honest error. So one of the errors must be to a key that is not.
    """
    numbers = [answer for answer in answers if answer.is_number]
    two_guesses = np.sum([_is_guess(answer) for answer in numbers], axis=0) >= 2
    two_round_errors = np.sum([_is_round_error(answer) for answer in numbers], axis=0) >= 2
    wild_guess = np.any([_is_wild_guess(answer) for answer in numbers], axis=0)
    any_right = np.any([answer.marked.status == Status.CORRECT for answer in numbers], axis=0)
    out_of_place = np.any([_is_round_error(answer) & ~_has_round_key(answer) for answer in numbers], axis=0)
    return np.asarray(out_of_place & (two_guesses | ((two_round_errors | wild_guess) & ~any_right)))


def _has_round_key(answer: Answer) -> np.ndarray:
    return figures.has_at_most(answer.key, 3)


def _times_off(answer: Answer) -> np.ndarray:
    ratio = np.abs(answer.value / answer.key)
    return np.asarray(np.maximum(ratio, 1 / ratio))


def _is_round_error(answer: Answer) -> np.ndarray:
    """It has two figures at most, and is not the key with its decimal mark misplaced."""
    places = np.log10(_times_off(answer))
    misplaced_mark = np.abs(places - np.round(places)) < 1e-6
    is_error = _unexplained(answer.diagnosed) & ~answer.marked.noted("shifted")
    return np.asarray(is_error & figures.has_at_most(answer.value, 2) & ~misplaced_mark)


def _is_guess(answer: Answer) -> np.ndarray:
    """A round error with one figure, or far from the key."""
    return np.asarray(_is_round_error(answer) & (figures.has_at_most(answer.value, 1) | (_times_off(answer) > _FAR)))


def _is_wild_guess(answer: Answer) -> np.ndarray:
    """One figure and far from the key, or two and very far."""
    too_far = _times_off(answer) > np.where(figures.has_at_most(answer.value, 1), _FAR, _VERY_FAR)
    return np.asarray(_is_round_error(answer) & too_far)
