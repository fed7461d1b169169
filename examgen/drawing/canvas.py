"""Lines, shapes, arrows and labels."""

import cmath
import math
from collections.abc import Callable, Sequence

from examgen.drawing import placement
from examgen.drawing.arguments import Direction, Place, kit_call
from examgen.drawing.geometry import along, arc_points, point, toward
from examgen.drawing.scene import FILLS, PENS, Pen, Scene, Shape
from examgen.errors import ExamgenError, suggest


def _pen(name: str) -> Pen:
    if name not in PENS:
        raise ExamgenError(f"unknown pen '{name}'", fix=suggest(name, PENS))
    return PENS[name]


def _grey_level(fill: str | None) -> float | None:
    if fill and fill not in FILLS:
        raise ExamgenError(f"unknown fill '{fill}'", fix=suggest(fill, FILLS))
    return FILLS[fill] if fill else None


def _points(places: Sequence[Place]) -> list[complex]:
    if not places:
        raise ExamgenError("the shape has no points", fix="give them one after another: line((0, 0), (20, 5))")
    return [point(place) for place in places]


class Canvas:
    """Pens: none, thin, normal, thick, dashed, centre. Fills: white, light, grey, dark, black."""

    def __init__(self) -> None:
        self._shapes: list[Shape] = []
        self._labels: list[placement.LabelRequest] = []

    def _add_shape(self, places: Sequence[Place], pen: str, fill: str | None, closed: bool, radius: float = 0) -> None:
        points = _points(places)
        if not cmath.isfinite(sum(points) + radius):
            raise ExamgenError("a point or a radius is not finite", fix="check the values that it is made of")
        self._shapes.append(Shape(tuple(points), _pen(pen), _grey_level(fill), closed, radius))

    @kit_call
    def line(self, *places: Place, pen: str = "normal") -> None:
        """Straight pieces from point to point."""
        self._add_shape(places, pen, None, False)

    @kit_call
    def polygon(self, *places: Place, pen: str = "normal", fill: str | None = None) -> None:
        """A closed outline."""
        self._add_shape(places, pen, fill, True)

    @kit_call
    def rectangle(self, corner: Place, opposite: Place, pen: str = "normal", fill: str | None = None) -> None:
        """A rectangle with level and upright sides."""
        a = point(corner)
        b = point(opposite)
        self.polygon(a, (b.real, a.imag), b, (a.real, b.imag), pen=pen, fill=fill)

    @kit_call
    def circle(self, centre: Place, radius: float, pen: str = "normal", fill: str | None = None) -> None:
        self._add_shape([centre], pen, fill, True, radius)

    @kit_call
    def arc(self, centre: Place, radius: float, start: float, end: float, pen: str = "normal") -> None:
        """Part of a circle, from `start` to `end` degrees: anticlockwise if `end` is the greater."""
        self.line(*arc_points(centre, radius, start, end), pen=pen)

    @kit_call
    def dot(self, at: Place, label: str = "", side: Direction = "above right") -> None:
        self.circle(at, 0.55, "none", "black")
        self.label(label, at, side)

    @kit_call
    def arrow(self, *places: Place, pen: str = "normal") -> None:
        """A line with a head at its last point."""
        points = _points(places)
        tip = points[-1]
        length = 1.7 + 2.4 * _pen(pen).width
        tail = points[0]
        while len(points) > 1 and abs(points[-1] - tip) < length:
            points.pop()
        back = along(tip, points[-1] if points[-1] != tip else tail) * length
        if abs(points[-1] - tip) >= length:
            self.line(*points, tip + 0.9 * back, pen=pen)
        self.polygon(tip, tip + back * (1 + 0.22j), tip + back * (1 - 0.22j), pen="none", fill="black")

    @kit_call
    def hatch(self, *places: Place, angle: float = 45, gap: float = 1.8, pen: str = "normal") -> None:
        """A cut face: the polygon, filled with parallel lines and outlined with `pen`."""
        if gap == 0:
            raise ExamgenError("'gap' is 0", fix="make it more than 0")
        turn = toward(angle)
        corners = [corner / turn for corner in _points(places)]
        edges = list(zip(corners, corners[1:] + corners[:1], strict=True))
        heights = [corner.imag for corner in corners]
        self.polygon(*places, pen="none", fill="white")
        for index in range(math.ceil(min(heights) / gap), math.ceil(max(heights) / gap)):
            y = index * gap
            cuts = sorted(
                a.real + (b - a).real * (y - a.imag) / (b - a).imag for a, b in edges if (a.imag > y) != (b.imag > y)
            )
            for left, right in zip(cuts[::2], cuts[1::2], strict=True):
                self.line(complex(left, y) * turn, complex(right, y) * turn, pen="thin")
        if pen != "none":
            self.polygon(*places, pen=pen)

    @kit_call
    def label(self, text: str, at: Place, side: Direction | None = "above") -> None:
        """Text beside a point, moved as little as it takes to touch nothing. With no side it is centred there."""
        self._add_label(text, (point(at), 0 if side is None else toward(side)))

    @kit_call
    def callout(self, text: str, at: Place, direction: Direction = 45, length: float = 8) -> None:
        """A label at the end of a thin arrow that points at something."""
        step = toward(direction)
        elbow = point(at) + length * step
        shelf = 1 if step.real >= 0 else -1
        self.arrow(elbow + 2 * shelf, elbow, at, pen="thin")
        self._add_label(text, (elbow + 2 * shelf, shelf))

    def _add_label(self, text: str, *spots: placement.Spot) -> None:
        if not text:
            return
        if not isinstance(text, str):
            raise ExamgenError(f"the label {text} is not text", fix="put it in quotes")
        if not all(cmath.isfinite(at + direction) for at, direction in spots):
            raise ExamgenError(f"the place of the label {text} is not finite", fix="check the values behind it")
        self._labels.append(placement.LabelRequest(text, spots))

    def finish(self, reword: Callable[[str], str] = str) -> Scene:
        """`reword` changes each label's text before it is placed."""
        labels = [label._replace(markup=reword(label.markup)) for label in self._labels]
        return placement.place_labels(self._shapes, labels)
