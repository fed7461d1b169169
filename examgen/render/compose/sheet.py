"""The pieces of a sheet: a page on which everything has a fixed place, in mm from the top left."""

from enum import Enum
from typing import NamedTuple

from examgen.render.document import Content, block


class Area(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    def rounded(self) -> list[float]:
        return [round(size, 2) for size in self]


class Align(Enum):
    """The share of the spare width that stays on the left."""

    LEFT = 0.0
    CENTRE = 0.5
    RIGHT = 1.0


def line(area: Area, size: float, content: Content, align: Align = Align.LEFT) -> Content:
    """One line of `size` points, made smaller if it would leave the area."""
    return block("Line", *area.rounded(), size, align.value, content)


def lines(area: Area, size: float, content: Content) -> Content:
    """Text that wraps, made smaller if it would leave the area."""
    return block("Lines", *area.rounded(), size, content)


def shade(area: Area, lightness: float = 0.9) -> Content:
    return block("Shade", *area.rounded(), lightness)


def rule(x: float, y: float, width: float, thickness: float = 0.2) -> Content:
    return shade(Area(x, y - thickness / 2, width, thickness), lightness=0.0)
