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
    errors = [_round_errors(answer) for answer in answers if answer.is_number]
    two_guesses = np.sum([error.is_guess for error in errors], axis=0) >= 2
    two_round_errors = np.sum([error.is_round for error in errors], axis=0) >= 2
    wild_guess = np.any([error.is_wild for error in errors], axis=0)
    out_of_place = np.any([error.is_out_of_place for error in errors], axis=0)
    any_right = np.any([answer.marked.status == Status.CORRECT for answer in answers if answer.is_number], axis=0)
    return np.asarray(out_of_place & (two_guesses | ((two_round_errors | wild_guess) & ~any_right)))


class _RoundErrors(NamedTuple):
    is_round: np.ndarray  # two figures at most, and not the key with its decimal mark misplaced
    is_guess: np.ndarray  # round, and with one figure or far from the key
    is_wild: np.ndarray  # one figure and far from the key, or two and very far
    is_out_of_place: np.ndarray  # round, where the key has more than three figures


def _round_errors(answer: Answer) -> _RoundErrors:
    sheets = np.flatnonzero(_unexplained(answer.diagnosed) & ~answer.marked.noted("shifted"))
    value = answer.value[sheets]
    key = answer.key[sheets]
    times_off = np.maximum(np.abs(value / key), np.abs(key / value))
    misplaced_mark = np.abs(np.log10(times_off) - np.round(np.log10(times_off))) < 1e-6
    is_round = figures.has_at_most(value, 2) & ~misplaced_mark
    one_figure = figures.has_at_most(value, 1)

    def round_and(condition: np.ndarray | bool) -> np.ndarray:
        found = np.zeros(len(answer.value), bool)
        found[sheets] = is_round & condition
        return found

    return _RoundErrors(
        is_round=round_and(True),
        is_guess=round_and(one_figure | (times_off > _FAR)),
        is_wild=round_and(times_off > np.where(one_figure, _FAR, _VERY_FAR)),
        is_out_of_place=round_and(~figures.has_at_most(key, 3)),
    )
