"""Three-dimensional views, as a parallel projection onto a figure."""

import math

import numpy as np

from examgen.drawing.arguments import Vector, kit_call
from examgen.drawing.geometry import along, heading
from examgen.drawing.parts import Figure, require_figure
from examgen.errors import ExamgenError


class View:
    """A view from above with z upwards. Unturned, x runs to the right and y away from the reader.

    Draw far parts first. `at` gives the place on the page, for the figure's own forces, labels and dimensions.
    """

    @kit_call
    def __init__(self, figure: Figure, turn: float = -30, tilt: float = 22) -> None:
        require_figure(figure)
        self.figure = figure
        cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))
        rise, level = math.sin(math.radians(tilt)), math.cos(math.radians(tilt))
        self._page = np.array([complex(cos, sin * rise), complex(-sin, cos * rise), complex(0, level)])
        self._eye = np.array([-sin * level, -cos * level, rise])

    @kit_call
    def at(self, x: float, y: float, z: float) -> complex:
        """The place on the page of a point in space."""
        return complex(self._page @ (x, y, z))

    @kit_call
    def circle(self, centre: Vector, axis: Vector, radius: float, start: float = 0, end: float = 360) -> list[complex]:
        """Points of an arc around `axis`, right-handed; 0° is the point nearest the reader."""
        if not any(axis):
            raise ExamgenError(
                "the axis has no length", fix="give a direction such as (1, 0, 0), or two different ends"
            )
        normal = np.array(axis) / math.hypot(*axis)
        near = self._eye - normal * (self._eye @ normal)
        if not near.any():
            raise ExamgenError("the axis points straight at the reader", fix="change the view's turn or tilt")
        near /= math.hypot(*near)
        beside = normal[[1, 2, 0]] * near[[2, 0, 1]] - normal[[2, 0, 1]] * near[[1, 2, 0]]
        angles = np.radians(np.linspace(start, end, 2 + int(abs(end - start) / 18)))
        ring = (self._page @ near) * np.cos(angles) + (self._page @ beside) * np.sin(angles)
        return list((self.at(*centre) + radius * ring).tolist())

    @kit_call
    def cylinder(self, start: Vector, end: Vector, radius: float, fill: str | None = "light", cap: bool = True) -> None:
        """A round bar; `cap` draws the end face that looks towards the reader."""
        if self._eye @ np.subtract(end, start) < 0:
            start, end = end, start
        axis = (end[0] - start[0], end[1] - start[1], end[2] - start[2])
        outline = self.circle(start, axis, radius, -90, 90) + self.circle(end, axis, radius, 90, 270)
        self.figure.polygon(*outline, fill=fill)
        if cap:
            self.figure.polygon(*self.circle(end, axis, radius)[:-1], fill=fill)

    @kit_call
    def box(self, corner: Vector, opposite: Vector, fill: str | None = "light") -> None:
        """A block with its edges along the axes."""
        spans = [sorted(pair) for pair in zip(corner, opposite, strict=True)]
        for axis in range(3):
            face = []
            for first, second in ((0, 0), (1, 0), (1, 1), (0, 1)):
                picks = {axis: int(self._eye[axis] > 0), (axis + 1) % 3: first, (axis + 2) % 3: second}
                face.append(self.at(*(spans[index][picks[index]] for index in range(3))))
            self.figure.polygon(*face, fill=fill)

    @kit_call
    def torque(self, centre: Vector, axis: Vector, radius: float, pen: str = "thick") -> None:
        """A right-handed twisting moment around a bar, drawn in front of it."""
        self.figure.arrow(*self.circle(centre, axis, radius, -125, 125), pen=pen)

    @kit_call
    def heading(self, x: float, y: float, z: float) -> float:
        """The direction on the page, in degrees, of a direction in space."""
        return heading(along(0, self.at(x, y, z)))
