"""The kit of engineering parts."""

import cmath
import math

from examgen.drawing.canvas import Canvas, Direction, Place, along, arc_points, point, toward


class Figure(Canvas):
    """A figure under construction. Later shapes cover earlier ones; labels are placed last, in the order given."""

    def wall(self, start: Place, end: Place) -> None:
        """A fixed surface, hatched on the right-hand side going from `start` to `end`."""
        a, b = point(start), point(end)
        step, count = along(a, b), max(1, round(abs(b - a) / 1.8))
        self.line(a, b)
        for index in range(1, count + 1):
            foot = a + (b - a) * index / count
            self.line(foot, foot - step * (1.6 + 1.6j), pen="thin")

    def pin(self, at: Place) -> None:
        """A pinned support under a point, 6.6 mm deep."""
        top = point(at)
        self.polygon(top, top - 2.8 - 5j, top + 2.8 - 5j, fill="light")
        self.wall(top - 4.5 - 5j, top + 4.5 - 5j)
        self.circle(top, 0.7, fill="white")

    def roller(self, at: Place) -> None:
        """A roller support under a point, 6.6 mm deep."""
        top = point(at)
        self.polygon(top, top - 2.8 - 3.4j, top + 2.8 - 3.4j, fill="light")
        for x in (-1.6, 1.6):
            self.circle(top + x - 4.2j, 0.8, fill="white")
        self.wall(top - 4.5 - 5j, top + 4.5 - 5j)
        self.circle(top, 0.7, fill="white")

    def bearing(self, at: Place, diameter: float) -> None:
        """A rolling bearing around a horizontal shaft; it stands 5.6 mm out on each side."""
        for side in (1, -1):
            inner = point(at) + side * 0.5j * diameter
            self.rectangle(inner - 2, inner + 2 + side * 4j, fill="white")
            self.circle(inner + side * 2j, 1.25, fill="grey")
            self.wall(inner + side * (4 + 4j), inner + side * (-4 + 4j))

    def bar(self, start: Place, end: Place, width: float, fill: str = "light") -> None:
        """A straight member or a length of shaft, seen from the side."""
        a, b = point(start), point(end)
        half = along(a, b) * 0.5j * width
        self.polygon(a + half, b + half, b - half, a - half, fill=fill)

    def force(self, at: Place, direction: Direction, label: str = "", length: float = 12, pull: bool = False) -> None:
        """An arrow in `direction` that pushes on a point, or with `pull` starts from it."""
        step, near = toward(direction), point(at)
        outward = step if pull else -step
        far = near + length * outward
        self.arrow(*((near, far) if pull else (far, near)), pen="thick")
        self._add_label(label, (far, outward), (far - 2 * outward, step * 1j), (far - 2 * outward, step * -1j))

    def moment(self, at: Place, label: str = "", clockwise: bool = False, radius: float = 6) -> None:
        """A couple in the plane of the page."""
        self.arrow(*arc_points(at, radius, *((200, -20) if clockwise else (-20, 200))), pen="thick")
        self.label(label, point(at) + radius * 1j)

    def torque(self, at: Place, radius: float, label: str = "", reverse: bool = False) -> None:
        """A twisting moment around a horizontal shaft."""
        self.arrow(*arc_points(at, radius, *((305, 50) if reverse else (55, 310)), squash=0.42), pen="thick")
        self._add_label(label, (point(at) + radius * 1j, 1j), (point(at) - radius * 1j, -1j))

    def distributed(self, start: Place, end: Place, label: str = "", height: float = 7) -> None:
        """A uniform downward load on a horizontal surface."""
        a, b = point(start), point(end)
        count, up = max(1, round(abs(b - a) / 5)), height * 1j
        for index in range(count + 1):
            foot = a + (b - a) * index / count
            self.arrow(foot + up, foot)
        self.line(a + up, b + up)
        self.label(label, (a + b) / 2 + up)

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

    def angle(self, at: Place, start: float, end: float, label: str, radius: float = 10) -> None:
        """The angle between two directions, in degrees."""
        points = arc_points(at, radius, start, end)
        self.line(*points, pen="thin")
        middle = toward((start + end) / 2)
        inside = [(point(at) + (radius + extra) * middle, middle) for extra in (0, 3)]
        beside = [(points[0], toward(start) * (0.6 - math.copysign(1, end - start) * 1j)),
                  (points[-1], toward(end) * (0.6 + math.copysign(1, end - start) * 1j))]  # fmt: skip
        self._add_label(label, *inside, *beside)

    def weld_symbol(self, at: Place, label: str, direction: Direction = 45, length: float = 12) -> None:
        """A fillet weld all around, with its size."""
        step = toward(direction)
        elbow, run = point(at) + length * step, 1 if step.real >= 0 else -1
        self.arrow(elbow + 9 * run, elbow, at, pen="thin")
        self.circle(elbow, 1.1, "thin")
        corner = elbow + 5 * run - 1.4
        self.polygon(corner, corner + 2.8, corner + 2.8j)
        self._add_label(label, (elbow + 9 * run, run))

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

    def rivet(self, at: Place, diameter: float) -> None:
        """A rivet or a bolt seen along its axis."""
        centre, arm = point(at), diameter / 2 + 0.9
        self.circle(centre, diameter / 2, fill="grey")
        for step in (arm, arm * 1j):
            self.line(centre - step, centre + step, pen="thin")

    def axes(self, at: Place, directions: dict[str, Direction], length: float = 8) -> None:
        """Labelled axes from one point: `{"$x$": 0, "$y$": 90}`."""
        for label, direction in directions.items():
            tip = point(at) + length * toward(direction)
            self.arrow(at, tip, pen="thin")
            self.label(label, tip, math.degrees(cmath.phase(toward(direction))))
