"""An x-y plot with ticks, on linear or logarithmic axes."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from examgen.drawing.arguments import Direction, Place, kit_call, require_positive
from examgen.drawing.geometry import point
from examgen.drawing.parts import Figure, require_figure
from examgen.drawing.plots import amount
from examgen.drawing.scene import LABEL_EM, Point
from examgen.errors import ExamgenError
from examgen.markup.measure import text_width

_NOISE = 1e-9  # a share of an axis, by which a value may lie beyond its end
_OVERHANG = 5  # mm, of an axis's arrow beyond its last value


class Axis:
    """A scale from `low` to `high`. `ticks` are the values to number; by default, round ones."""

    @kit_call
    def __init__(
        self, label: str, low: float, high: float, log: bool = False, ticks: Sequence[float] | None = None
    ) -> None:
        if not (low < high and math.isfinite(high - low)):
            raise ExamgenError(f"the axis {label} runs from {low:g} to {high:g}", fix="give the lower value first")
        if log and low <= 0:
            raise ExamgenError(f"the logarithmic axis {label} starts at {low:g}", fix="start it above 0")
        self.label = label
        self.low = low
        self.high = high
        self.log = log
        if ticks is not None and np.ndim(ticks) != 1:
            raise ExamgenError(f"'ticks' of the axis {label} is no list", fix="list the values: ticks=[0, 50, 100]")
        self.ticks = None if ticks is None else [float(tick) for tick in ticks]
        for tick in self.ticks or ():
            self._require_on_axis(tick)

    def _share(self, value: float) -> float:
        """How far along a value lies: 0 at `low` and 1 at `high`."""
        if not self.log:
            return (value - self.low) / (self.high - self.low)
        if value <= 0:
            raise ExamgenError(f"{value:g} has no place on the logarithmic axis {self.label}", fix="keep it above 0")
        return math.log(value / self.low) / math.log(self.high / self.low)

    def _is_on_axis(self, value: float) -> bool:
        return -_NOISE <= self._share(value) <= 1 + _NOISE

    def _require_on_axis(self, value: float) -> None:
        if not self._is_on_axis(value):
            cause = f"{value:g} is not on the axis {self.label}, which runs from {self.low:g} to {self.high:g}"
            raise ExamgenError(cause, fix="lengthen the axis")

    def _multiples_of_decades(self, factors: Iterable[int]) -> list[float]:
        powers = range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)) + 1)
        return [
            factor * 10.0**power for power in powers for factor in factors if self._is_on_axis(factor * 10.0**power)
        ]

    def _round_values(self) -> Iterable[list[float]]:
        """Sets of values to number, from the closest to the widest apart."""
        if self.log and self.high / self.low >= 10:
            if self.high / self.low < 100:
                yield self._multiples_of_decades(range(1, 10))
                yield self._multiples_of_decades((1, 2, 5))
                yield self._multiples_of_decades((1, 3))
            for stride in (1, 2, 3, 5, 10):
                yield self._multiples_of_decades([1])[::stride]
            return
        decade = 10.0 ** math.floor(math.log10((self.high - self.low) / 10))
        for factor in (1, 2, 5, 10, 20, 50, 100):
            step = factor * decade
            counts = range(math.ceil(self.low / step - _NOISE), math.floor(self.high / step + _NOISE) + 1)
            yield [count * step for count in counts]

    def _numeral(self, value: float) -> str:
        power = round(math.log10(value)) if self.log else 0
        is_wide = self.log and (self.high >= 1e4 or self.low < 1e-3)
        if is_wide and math.isclose(value, 10.0**power):
            return f"$10^{{{power}}}$"
        return f"${amount(value, figures=7)}$"

    def _numbered(self, length: float, is_upright: bool) -> list[float]:
        """The author's ticks, or the closest round values whose numbers have room on `length` mm, or the ends."""
        if self.ticks is not None:
            return self.ticks
        for values in self._round_values():
            widest = max((text_width(self._numeral(value)) * LABEL_EM for value in values), default=0)
            room = 5.5 if is_upright else max(8, widest + 3)
            if len(values) > 1 and all((self._share(b) - self._share(a)) * length >= room for a, b in pairwise(values)):
                return values
        return [self.low, self.high]

    def _unnumbered(self, length: float) -> list[float]:
        """The small ticks within each decade, if they have room."""
        if self.log and self.ticks != [] and length / math.log10(self.high / self.low) >= 9:
            return self._multiples_of_decades(range(1, 10))
        return []


class Plot:
    """Two axes drawn on a figure, with their lower left `corner` there. Its calls take values, not millimetres."""

    @kit_call
    def __init__(
        self, figure: Figure, x: Axis, y: Axis, width: float = 80, height: float = 50, corner: Place = (0, 0)
    ) -> None:
        require_figure(figure)
        if not (isinstance(x, Axis) and isinstance(y, Axis)):
            raise ExamgenError("'x' and 'y' must be axes", fix='write each as Axis("$x$ (mm)", 0, 100)')
        require_positive(width=width, height=height)
        self.figure = figure
        self._x = x
        self._y = y
        self._width = width
        self._height = height
        self._corner = point(corner)
        self._draw_axis(x, width, step=1, outward=-1j)
        self._draw_axis(y, height, step=1j, outward=-1)

    def _draw_axis(self, axis: Axis, length: float, step: complex, outward: complex) -> None:
        is_upright = step == 1j
        tip = self._corner + (length + _OVERHANG) * step
        self.figure.arrow(self._corner, tip, pen="thin")
        self.figure.label(axis.label, tip, "above" if is_upright else "right")
        for value in axis._unnumbered(length):
            foot = self._corner + axis._share(value) * length * step
            self.figure.line(foot, foot + 0.6 * outward, pen="thin")
        for value in axis._numbered(length, is_upright):
            foot = self._corner + axis._share(value) * length * step
            self.figure.line(foot, foot + 1.2 * outward, pen="thin")
            self.figure.label(axis._numeral(value), foot + 1.2 * outward, "left" if is_upright else "below")

    @kit_call
    def at(self, x: float, y: float) -> complex:
        """The place on the page of a pair of values, for the figure's own labels and shapes."""
        return self._on_page(complex(self._x._share(x), self._y._share(y)))

    def _on_page(self, shares: complex) -> complex:
        return self._corner + complex(shares.real * self._width, shares.imag * self._height)

    @kit_call
    def line(self, *points: Point, pen: str = "thick") -> None:
        """A line through pairs of values, straight on the page between them. It is cut off at the axes' ends."""
        if len(points) < 2:
            raise ExamgenError("a line needs two or more points", fix="write line((0, 200), (600, 0))")
        shares = [complex(self._x._share(x), self._y._share(y)) for x, y in points]
        if not all(math.isfinite(abs(share)) for share in shares):
            raise ExamgenError("a point of the line is not finite", fix="check the values that it is made of")
        runs: list[list[complex]] = []
        for start, end in pairwise(shares):
            piece = _inside_unit_square(start, end)
            if piece and runs and abs(runs[-1][-1] - piece[0]) < _NOISE:
                runs[-1].append(piece[1])
            elif piece:
                runs.append(piece)
        for run in runs:
            self.figure.line(*map(self._on_page, run), pen=pen)

    @kit_call
    def dot(self, x: float, y: float, label: str = "", side: Direction = "above right", guides: bool = False) -> None:
        """A marked point; `guides` are dashed lines to both axes. Raises ExamgenError if it is off the plot."""
        self._x._require_on_axis(x)
        self._y._require_on_axis(y)
        if guides:
            self.figure.line(self.at(self._x.low, y), self.at(x, y), self.at(x, self._y.low), pen="dashed")
        self.figure.dot(self.at(x, y), label, side)


def _inside_unit_square(start: complex, end: complex) -> list[complex]:
    """The two ends of the part of a straight line that lies between 0 and 1 both ways; empty if none does."""
    enters = 0.0
    leaves = 1.0
    for first, last in ((start.real, end.real), (start.imag, end.imag)):
        if first != last:
            crossings = sorted((edge - first) / (last - first) for edge in (0, 1))
            enters = max(enters, crossings[0])
            leaves = min(leaves, crossings[1])
        elif not -_NOISE <= first <= 1 + _NOISE:
            return []
    return [start + (end - start) * enters, start + (end - start) * leaves] if enters < leaves else []
