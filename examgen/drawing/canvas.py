"""Lines, shapes, arrows and labels."""

import cmath
import math
from collections.abc import Sequence

from examgen.drawing import placement
from examgen.drawing.scene import FILLS, PENS, Point, Scene, Shape
from examgen.errors import ExamgenError, suggest

Place = Point | complex  # (x, y) or x + yj
Direction = float | str  # degrees anticlockwise from the right, or a word

_WORDS = {"right": 0, "above right": 45, "above": 90, "up": 90, "above left": 135, "left": 180,
          "below left": 225, "below": 270, "down": 270, "below right": 315}  # fmt: skip


def point(place: Place) -> complex:
    return complex(*place) if isinstance(place, tuple) else complex(place)


def toward(direction: Direction) -> complex:
    """A step of 1 mm in `direction`."""
    if isinstance(direction, str):
        if direction not in _WORDS:
            raise ExamgenError(f"unknown direction '{direction}'", fix=suggest(direction, _WORDS))
        direction = _WORDS[direction]
    return cmath.rect(1, math.radians(direction))


def along(start: complex, end: complex) -> complex:
    """A step of 1 mm from `start` towards `end`."""
    return (end - start) / abs(end - start) if end != start else 1


def arc_points(centre: Place, radius: float, start: float, end: float, squash: float = 1) -> list[complex]:
    """Points of an arc from `start` to `end` degrees; `squash` scales its width to make an ellipse."""
    count = max(2, math.ceil(abs(end - start) / (15 if radius < 8 else 6)))
    turns = (toward(start + (end - start) * index / count) for index in range(count + 1))
    return [point(centre) + radius * complex(squash * turn.real, turn.imag) for turn in turns]


class Canvas:
    """Pens: none, thin, normal, thick, dashed, centre. Fills: white, light, grey, dark, black."""

    def __init__(self) -> None:
        self._shapes: list[Shape] = []
        self._labels: list[placement.LabelRequest] = []

    def _add_shape(self, places: Sequence[Place], pen: str, fill: str | None, closed: bool, radius: float = 0) -> None:
        for word, known in ((pen, PENS), (fill or "white", FILLS)):
            if word not in known:
                raise ExamgenError(f"unknown pen or fill '{word}'", fix=suggest(word, known))
        self._shapes.append(Shape(tuple(map(point, places)), PENS[pen], FILLS.get(fill or ""), closed, radius))

    def line(self, *places: Place, pen: str = "normal") -> None:
        self._add_shape(places, pen, None, False)

    def polygon(self, *places: Place, pen: str = "normal", fill: str | None = None) -> None:
        self._add_shape(places, pen, fill, True)

    def rectangle(self, corner: Place, opposite: Place, pen: str = "normal", fill: str | None = None) -> None:
        a, b = point(corner), point(opposite)
        self.polygon(a, (b.real, a.imag), b, (a.real, b.imag), pen=pen, fill=fill)

    def circle(self, centre: Place, radius: float, pen: str = "normal", fill: str | None = None) -> None:
        self._add_shape([centre], pen, fill, True, radius)

    def dot(self, at: Place, label: str = "", side: Direction = "above right") -> None:
        self.circle(at, 0.55, "none", "black")
        self.label(label, at, side)

    def arrow(self, *places: Place, pen: str = "normal") -> None:
        """A line with a head at its last point."""
        points = [point(place) for place in places]
        tip, length = points[-1], 1.7 + 2.4 * PENS[pen].width
        tail = points[0]
        while len(points) > 1 and abs(points[-1] - tip) < length:
            points.pop()
        back = along(tip, points[-1] if points[-1] != tip else tail) * length
        if abs(points[-1] - tip) >= length:
            self.line(*points, tip + 0.9 * back, pen=pen)
        self.polygon(tip, tip + back * (1 + 0.22j), tip + back * (1 - 0.22j), pen="none", fill="black")

    def hatch(self, *places: Place, angle: float = 45, gap: float = 1.8, pen: str = "normal") -> None:
        """A cut face: the polygon, filled with parallel lines and outlined with `pen`."""
        turn = toward(angle)
        corners = [point(place) / turn for place in places]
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

    def label(self, text: str, at: Place, side: Direction | None = "above") -> None:
        """Text beside a point, moved as little as it takes to touch nothing. With no side it is centred there."""
        self._add_label(text, (point(at), 0 if side is None else toward(side)))

    def callout(self, text: str, at: Place, direction: Direction = 45, length: float = 8) -> None:
        """A label at the end of a thin arrow that points at something."""
        step = toward(direction)
        elbow = point(at) + length * step
        shelf = 1 if step.real >= 0 else -1
        self.arrow(elbow + 2 * shelf, elbow, at, pen="thin")
        self._add_label(text, (elbow + 2 * shelf, shelf))

    def _add_label(self, text: str, *spots: placement.Spot) -> None:
        if text:
            self._labels.append(placement.LabelRequest(text, spots))

    def finish(self) -> Scene:
        return placement.place_labels(self._shapes, self._labels)
