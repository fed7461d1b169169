"""Right answers that stand one box too early or too late. Only a person can tell what was meant."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from examgen.exams.record import Item
from examgen.grading.verdicts import Status, Verdicts
from examgen.grading.written import Window
from examgen.reading.values.numbers import read_number


class Box(NamedTuple):
    """One number's box. Arrays have one entry for each sheet."""

    item: Item
    cells: Sequence[str]
    value: np.ndarray  # in the item's unit
    key: np.ndarray  # SI
    window: Window
    diagnosed: Verdicts


def shifted(boxes: Sequence[Box]) -> Iterator[tuple[str, np.ndarray]]:
    """Answers, and the sheets on which each takes part in a shift.

    That takes two boxes with their neighbour's key on the same side, or one whose neighbour was left blank.
    """
    for in_order in (boxes, boxes[::-1]):
        pairs = list(pairwise(in_order))
        misplaced = [_holds_key_of(box, neighbour) for box, neighbour in pairs]
        into_blank = [
            holds & (neighbour.diagnosed.status == Status.BLANK)
            for holds, (_, neighbour) in zip(misplaced, pairs, strict=True)
        ]
        is_shifted = (np.sum(misplaced, axis=0) >= 2) | np.any(into_blank, axis=0)
        for holds, (box, neighbour) in zip(misplaced, pairs, strict=True):
            yield box.item.name, holds & is_shifted
            yield neighbour.item.name, holds & is_shifted


def _holds_key_of(box: Box, neighbour: Box) -> np.ndarray:
    value = box.value.copy()
    for sheet in np.flatnonzero(box.diagnosed.noted("dimension")).tolist():  # it has the neighbour's unit, perhaps
        value[sheet] = read_number(box.cells[sheet], neighbour.item.unit).value
    key = neighbour.key
    if neighbour.item.answer.sign == "magnitude":
        value = np.abs(value)
        key = np.abs(key)
    lost_points = box.diagnosed.among((Status.WRONG, Status.SLIP))
    neighbour_is_right = neighbour.diagnosed.status == Status.CORRECT
    fits = neighbour.window.holds(value * neighbour.window.unit_size, key) & (value != 0)
    return np.asarray(fits & lost_points & ~neighbour_is_right)
