"""What a class wrote for one item, and how near to a value it must be."""

from typing import NamedTuple

import numpy as np

from examgen.exams.record import Item
from examgen.problems.tolerance import Tolerance, accepts


class Written(NamedTuple):
    """One reading of one item. Arrays have one entry for each sheet."""

    item: Item
    value: np.ndarray  # SI, and without its sign where a magnitude is asked; a choice is its option's index
    readable: np.ndarray
    filler: np.ndarray  # the same number fills other boxes too

    def as_asked(self, value: np.ndarray) -> np.ndarray:
        """A result as it belongs in the box."""
        return np.abs(value) if self.item.answer.sign == "magnitude" else value


class Window(NamedTuple):
    """An item's tolerance. Counts and choices have none."""

    item: Item
    unit_size: float  # the SI value of the item's unit
    tolerance: str

    def holds(self, value: np.ndarray, expected: np.ndarray, widths: float = 1) -> np.ndarray:
        """Whether each value is within so many tolerances of the expected one. Both are SI."""
        if self.item.kind != "number":
            return np.asarray(accepts(value, expected, 0))
        half_width = Tolerance.parse(self.tolerance).around(expected / self.unit_size, self.item.unit)
        return np.asarray(accepts(value, expected, widths * self.unit_size * half_width))
