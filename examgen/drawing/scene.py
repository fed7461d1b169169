"""A finished figure: the few primitives that a writer has to know."""

from dataclasses import dataclass
from typing import NamedTuple

Point = tuple[float, float]

LABEL_EM = 9 * 25.4 / 72  # labels are set in 9 pt type
MAX_WIDTH, MAX_HEIGHT = 168.0, 110.0


class Pen(NamedTuple):
    width: float  # mm; 0 draws no outline
    dashes: tuple[float, ...] = ()


PENS = {
    "none": Pen(0),
    "thin": Pen(0.15),
    "normal": Pen(0.3),
    "thick": Pen(0.55),
    "dashed": Pen(0.2, (1.5, 0.9)),
    "centre": Pen(0.15, (4, 0.8, 0.6, 0.8)),
}
FILLS = {"white": 1.0, "light": 0.9, "grey": 0.74, "dark": 0.4, "black": 0.0}


class Shape(NamedTuple):
    """A line through `points`, or a circle of `radius` around the only one."""

    points: tuple[complex, ...]
    pen: Pen
    fill: float | None = None  # grey level
    closed: bool = False
    radius: float = 0


class Label(NamedTuple):
    markup: str
    centre: complex


@dataclass(frozen=True, eq=False)
class Scene:
    """Shapes in painting order, then labels, inside a box whose lower left corner is the origin."""

    width: float
    height: float
    shapes: tuple[Shape, ...]
    labels: tuple[Label, ...]
    overlaps: tuple[str, ...]  # labels for which no free place was found
