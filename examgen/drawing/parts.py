"""The kit of engineering parts."""

import cmath
import math

from examgen.drawing.arguments import Direction, Place, kit_call, require_positive
from examgen.drawing.elements import MachineElements
from examgen.drawing.geometry import along, arc_points, in_degrees, point, toward
from examgen.errors import ExamgenError

_FORCE_CIRCLE = 1.8  # mm, the radius of the sign for a force across the page
_SMALL_RADIUS = 4  # mm; a smaller circle has no room for arrowheads inside


class Figure(MachineElements):
    """A figure under construction. Later shapes cover earlier ones; labels are placed last, in the order given."""

    @kit_call
    def wall(self, start: Place, end: Place) -> None:
        """A fixed surface, hatched on the right-hand side going from `start` to `end`."""
        a, b = point(start), point(end)
        step, count = along(a, b), max(1, round(abs(b - a) / 1.8))
        self.line(a, b)
        for index in range(1, count + 1):
            foot = a + (b - a) * index / count
            self.line(foot, foot - step * (1.6 + 1.6j), pen="thin")

    @kit_call
    def pin(self, at: Place) -> None:
        """A pinned support under a point, 6.6 mm deep."""
        top = point(at)
        self.polygon(top, top - 2.8 - 5j, top + 2.8 - 5j, fill="light")
        self.wall(top - 4.5 - 5j, top + 4.5 - 5j)
        self.circle(top, 0.7, fill="white")

    @kit_call
    def roller(self, at: Place) -> None:
        """A roller support under a point, 6.6 mm deep."""
        top = point(at)
        self.polygon(top, top - 2.8 - 3.4j, top + 2.8 - 3.4j, fill="light")
        for x in (-1.6, 1.6):
            self.circle(top + x - 4.2j, 0.8, fill="white")
        self.wall(top - 4.5 - 5j, top + 4.5 - 5j)
        self.circle(top, 0.7, fill="white")

    @kit_call
    def bearing(self, at: Place, diameter: float) -> None:
        """A rolling bearing around a horizontal shaft; it stands 5.6 mm out on each side."""
        for side in (1, -1):
            inner = point(at) + side * 0.5j * diameter
            self.rectangle(inner - 2, inner + 2 + side * 4j, fill="white")
            self.circle(inner + side * 2j, 1.25, fill="grey")
            self.wall(inner + side * (4 + 4j), inner + side * (-4 + 4j))

    @kit_call
    def bar(self, start: Place, end: Place, width: float, fill: str | None = "light") -> None:
        """A straight member or a length of shaft, seen from the side."""
        a, b = point(start), point(end)
        half = along(a, b) * 0.5j * width
        self.polygon(a + half, b + half, b - half, a - half, fill=fill)

    @kit_call
    def force(self, at: Place, direction: Direction, label: str = "", length: float = 12, pull: bool = False) -> None:
        """An arrow in `direction` that pushes on a point, or with `pull` starts from it."""
        step, near = toward(direction), point(at)
        outward = step if pull else -step
        far = near + length * outward
        self.arrow(*((near, far) if pull else (far, near)), pen="thick")
        self._add_label(label, (far, outward), (far - 2 * outward, step * 1j), (far - 2 * outward, step * -1j))

    @kit_call
    def force_out_of_page(self, at: Place, label: str = "", side: Direction = "above right") -> None:
        """A force towards the reader: a circle with a dot."""
        self._force_circle(at, label, side)
        self.dot(at)

    @kit_call
    def force_into_page(self, at: Place, label: str = "", side: Direction = "above right") -> None:
        """A force away from the reader: a circle with a cross."""
        self._force_circle(at, label, side)
        for angle in (45, 135):
            arm = _FORCE_CIRCLE * toward(angle)
            self.line(point(at) - arm, point(at) + arm)

    def _force_circle(self, at: Place, label: str, side: Direction) -> None:
        self.circle(at, _FORCE_CIRCLE, fill="white")
        self.label(label, point(at) + _FORCE_CIRCLE * toward(side), side)

    @kit_call
    def moment(self, at: Place, label: str = "", clockwise: bool = False, radius: float = 6) -> None:
        """A couple in the plane of the page."""
        self.arrow(*arc_points(at, radius, *((200, -20) if clockwise else (-20, 200))), pen="thick")
        self.label(label, point(at) + radius * 1j)

    @kit_call
    def torque(self, at: Place, radius: float, label: str = "", reverse: bool = False) -> None:
        """A twisting moment around a horizontal shaft."""
        self.arrow(*arc_points(at, radius, *((305, 50) if reverse else (55, 310)), squash=0.42), pen="thick")
        self._add_label(label, (point(at) + radius * 1j, 1j), (point(at) - radius * 1j, -1j))

    @kit_call
    def rotation(
        self,
        centre: Place,
        radius: float,
        label: str = "",
        clockwise: bool = False,
        side: Direction = "above",
        sweep: float = 70,
    ) -> None:
        """The direction of turning: a curved arrow of `sweep` degrees, on one `side` of the centre."""
        require_positive(radius=radius, sweep=sweep)
        middle = in_degrees(side)
        points = arc_points(centre, radius, middle - sweep / 2, middle + sweep / 2)
        self.arrow(*(reversed(points) if clockwise else points))
        step = toward(side)
        at = point(centre) + radius * step
        self._add_label(label, (at, step), (at, -step))

    @kit_call
    def distributed(self, start: Place, end: Place, label: str = "", height: float = 7) -> None:
        """A uniform downward load on a horizontal surface."""
        a, b = point(start), point(end)
        count, up = max(1, round(abs(b - a) / 5)), height * 1j
        for index in range(count + 1):
            foot = a + (b - a) * index / count
            self.arrow(foot + up, foot)
        self.line(a + up, b + up)
        self.label(label, (a + b) / 2 + up)

    @kit_call
    def dimension(self, start: Place, end: Place, label: str, offset: float | Place = 0) -> None:
        """The distance between two points.

        Its line lies `offset` mm to the left going from `start` to `end`, or is moved by an (x, y) offset.
        """
        a, b = point(start), point(end)
        step = along(a, b)
        shift = point(offset) if isinstance(offset, tuple | complex) else step * 1j * offset
        if shift:
            out = along(0, shift)
            for foot in (a, b):
                self.line(foot + 0.8 * out, foot + shift + 1.2 * out, pen="thin")
        a, b = a + shift, b + shift
        middle, outside = (a + b) / 2, 4.5 if abs(b - a) < 6.5 else 0
        if outside:
            self.line(a, b, pen="thin")
        self.arrow(a - outside * step if outside else middle, a, pen="thin")
        self.arrow(b + outside * step if outside else middle, b, pen="thin")
        side = step * 1j
        upright = abs(step.imag) > 0.8
        if (shift / side).real < 0 if upright else side.imag < 0:
            side = -side
        self._add_label(label, (middle, side), (middle, -side), (b + outside * step, step), (a - outside * step, -step))

    @kit_call
    def diameter_dimension(
        self, centre: Place, radius: float, label: str, direction: Direction = 45, length: float = 6
    ) -> None:
        """The diameter of a circle of this `radius`, with its label `length` mm outside the circle."""
        self.radius_dimension(centre, radius, label, direction, length)
        step = toward(direction)
        far_side = point(centre) - radius * step
        if radius < _SMALL_RADIUS:
            self.line(centre, far_side, pen="thin")
            self.arrow(far_side - 4.5 * step, far_side, pen="thin")
        else:
            self.arrow(centre, far_side, pen="thin")

    @kit_call
    def radius_dimension(
        self, centre: Place, radius: float, label: str, direction: Direction = 45, length: float = 6
    ) -> None:
        """The radius of a circle or an arc, with its label `length` mm outside it."""
        require_positive(radius=radius)
        step = toward(direction)
        edge = point(centre) + radius * step
        elbow = edge + length * step
        shelf = 1 if step.real >= 0 else -1
        self.line(centre, elbow, elbow + 2 * shelf, pen="thin")
        self.arrow(edge + 3 * step if radius < _SMALL_RADIUS else edge - 3 * step, edge, pen="thin")
        self._add_label(label, (elbow + 2 * shelf, shelf))

    @kit_call
    def angle(self, at: Place, start: float, end: float, label: str, radius: float = 10) -> None:
        """The angle between two directions, in degrees."""
        points = arc_points(at, radius, start, end)
        self.line(*points, pen="thin")
        middle = toward((start + end) / 2)
        inside = [(point(at) + (radius + extra) * middle, middle) for extra in (0, 3)]
        beside = [(points[0], toward(start) * (0.6 - math.copysign(1, end - start) * 1j)),
                  (points[-1], toward(end) * (0.6 + math.copysign(1, end - start) * 1j))]  # fmt: skip
        self._add_label(label, *inside, *beside)

    @kit_call
    def weld_symbol(self, at: Place, label: str, direction: Direction = 45, length: float = 12) -> None:
        """A fillet weld all around, with its size."""
        step = toward(direction)
        elbow, run = point(at) + length * step, 1 if step.real >= 0 else -1
        self.arrow(elbow + 9 * run, elbow, at, pen="thin")
        self.circle(elbow, 1.1, "thin")
        corner = elbow + 5 * run - 1.4
        self.polygon(corner, corner + 2.8, corner + 2.8j)
        self._add_label(label, (elbow + 9 * run, run))

    @kit_call
    def bolt(self, head: Place, nut: Place, diameter: float) -> None:
        """A through-bolt from the side; the two points are on its axis, under the head and under the nut."""
        a, b = point(head), point(nut)
        step = along(a, b) * diameter
        self.bar(a, b + 1.25 * step, diameter, "white")
        for side in (0.38j, -0.38j):
            self.line(b + step * (side - 0.3), b + step * (side + 1.25), pen="thin")
        for start, end in ((a, a - 0.65 * step), (b, b + 0.8 * step)):
            self.bar(start, end, 1.8 * diameter)
            self.bar(start, end, 0.9 * diameter)
        self.line(a - step, b + 1.6 * step, pen="centre")

    @kit_call
    def rivet(self, at: Place, diameter: float) -> None:
        """A rivet or a bolt seen along its axis."""
        centre, arm = point(at), diameter / 2 + 0.9
        self.circle(centre, diameter / 2, fill="grey")
        for step in (arm, arm * 1j):
            self.line(centre - step, centre + step, pen="thin")

    @kit_call
    def axes(self, at: Place, directions: dict[str, Direction], length: float = 8) -> None:
        """Labelled axes from one point: `{"$x$": 0, "$y$": 90}`."""
        for label, direction in directions.items():
            tip = point(at) + length * toward(direction)
            self.arrow(at, tip, pen="thin")
            self.label(label, tip, math.degrees(cmath.phase(toward(direction))))


def require_figure(figure: object) -> None:
    """Raises ExamgenError unless it is a `Figure`."""
    if not isinstance(figure, Figure):
        raise ExamgenError("the first argument must be the figure to draw on", fix="make one with fig = Figure()")
