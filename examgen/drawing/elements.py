"""Machine elements: springs, gears, belts, threads, rings and broken shafts."""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from examgen.drawing import belts, gears
from examgen.drawing.arguments import Direction, Place, Pulley, kit_call, require_positive, require_two_places
from examgen.drawing.belts import Circle, Wrap
from examgen.drawing.canvas import Canvas
from examgen.drawing.gears import Gear
from examgen.drawing.geometry import along, arc_points, heading, point, toward
from examgen.errors import ExamgenError, suggest

_RIM = 2.5  # mm, of an internal gear behind its teeth

# The corners of one pitch of each thread, in pitches: (distance along the axis, depth under the crest).
_THREAD_FORMS = {
    "v": ((0, 0), (0.5, 0.65)),
    "trapezoidal": ((0, 0), (0.366, 0), (0.5, 0.5), (0.866, 0.5)),
    "square": ((0, 0), (0.5, 0), (0.5001, 0.5), (0.9999, 0.5)),
}


class MachineElements(Canvas):
    """The part of `Figure` that draws machine elements."""

    @kit_call
    def spring(
        self, start: Place, end: Place, diameter: float, coils: int = 6, wire: float = 0, cut: bool = False
    ) -> None:
        """A helical spring from the side, between the two ends of its axis. `diameter` is the mean one.

        With no `wire` diameter it is a zigzag line; `cut` shows it in section.
        """
        require_positive(diameter=diameter, coils=coils)
        require_two_places(point(start), point(end))
        length = abs(point(end) - point(start))
        to_page = _along_axis(start, end)
        half_turns = max(1, round(2 * coils))
        if wire < 0 or wire >= min(diameter, length) or (cut and not wire):
            fix = "make it more than 0, and less than the spring's diameter and length"
            raise ExamgenError(f"'wire' is {wire:g}", fix=fix)
        if wire:
            self._coils(to_page, length, diameter / 2, half_turns, wire, cut)
            return
        lead = min(3, length / 8)  # the straight piece at each end
        pitch = (length - 2 * lead) / half_turns
        bends = [complex(lead + (index + 0.5) * pitch, diameter / 2 * (-1) ** index) for index in range(half_turns)]
        self.line(*map(to_page, [0, lead, *bends, length - lead, length]))

    def _coils(
        self,
        to_page: Callable[[complex], complex],
        length: float,
        radius: float,
        half_turns: int,
        wire: float,
        cut: bool,
    ) -> None:
        """A right-handed coil, with a flat half turn at each end."""
        open_turns = np.linspace(wire / 2, length - wire / 2, half_turns + 1).tolist()
        positions = [open_turns[0], *open_turns, open_turns[-1]]
        bends = [to_page(complex(x, radius * (-1) ** index)) for index, x in enumerate(positions)]
        strands = list(pairwise(bends))
        for first, second in strands[1::2]:
            self._strand(first, second, wire, "light" if cut else "grey")
        if not cut:
            for first, second in strands[::2]:
                self._strand(first, second, wire, "light")
            return
        self._strand(*strands[0], wire, "light")
        self._strand(*strands[-1], wire, "light")
        for bend in bends:
            self.circle(bend, wire / 2, fill="dark")

    def _strand(self, start: complex, end: complex, wire: float, fill: str) -> None:
        """Half a turn of wire: a bar with round ends."""
        angle = heading(end - start)
        start_cap = arc_points(start, wire / 2, angle + 90, angle + 270)
        end_cap = arc_points(end, wire / 2, angle - 90, angle + 90)
        self.polygon(*start_cap, *end_cap, fill=fill)

    @kit_call
    def gear(
        self,
        centre: Place,
        radius: float,
        teeth: int = 0,
        internal: bool = False,
        meshes: Gear | None = None,
        fill: str | None = "light",
    ) -> Gear:
        """A spur gear along its axis, with this pitch radius; with no `teeth`, its pitch circle.

        Returns the gear, which a later one can name as `meshes` to be turned into its gaps.
        Raises ExamgenError if the two cannot mesh.
        """
        require_positive(radius=radius)
        if teeth != int(teeth) or (teeth and teeth < gears.FEWEST_TEETH):
            fix = f"give {gears.FEWEST_TEETH} or more, or 0 for the pitch circle alone"
            raise ExamgenError(f"a gear cannot be drawn with {teeth:g} teeth", fix=fix)
        gear = Gear(point(centre), radius, int(teeth), internal, turn=90)
        if meshes is not None:
            if not isinstance(meshes, Gear):
                raise ExamgenError("'meshes' must be a gear", fix="give what an earlier fig.gear(…) returned")
            gear = gear._replace(turn=gears.meshing_turn(gear, meshes))
        outline = gears.tooth_outline(gear) if teeth else arc_points(centre, radius, 0, 360)
        if internal:
            outer = radius + _RIM + (gears.DEDENDUM * gear.module if teeth else 0)
            rim = arc_points(centre, outer, 360, 0)
            self.polygon(*rim, *outline, outline[0], pen="none", fill=fill)
            self.polygon(*rim)
        else:
            self.polygon(*outline, pen="none", fill=fill)
            self._centre_mark(gear.centre, min(1.5, radius / 3))
        if teeth:
            self.polygon(*outline)
        self.circle(centre, radius, "centre" if teeth else "normal")
        return gear

    def _centre_mark(self, centre: complex, arm: float) -> None:
        self.line(centre - arm, centre + arm, pen="thin")
        self.line(centre - arm * 1j, centre + arm * 1j, pen="thin")

    @kit_call
    def belt(self, *pulleys: Pulley, pen: str = "thick") -> list[Wrap]:
        """A closed belt around pulleys, each (centre, radius), in the order in which it meets them.

        A negative radius puts a pulley on the belt's back, which crosses a belt of two. Returns each pulley's wrap.
        """
        circles = [Circle(point(centre), radius) for centre, radius in pulleys]
        if len(circles) < 2:
            raise ExamgenError("a belt needs two or more pulleys", fix="write belt(((0, 0), 8), ((40, 0), 15))")
        require_positive(radius=min(abs(circle.radius) for circle in circles))
        if belts.is_clockwise(circles):
            circles = [Circle(centre, -radius) for centre, radius in circles]
        wraps = []
        path = []
        for index, pulley in enumerate(circles):
            wrap = belts.wrap_between(circles[index - 1], pulley, circles[(index + 1) % len(circles)])
            wraps.append(wrap)
            path += belts.wrap_points(pulley, wrap)
        self.polygon(*path, pen=pen)
        return wraps

    @kit_call
    def band(
        self, start: Place, end: Place, centre: Place, radius: float, clockwise: bool = False, pen: str = "thick"
    ) -> Wrap:
        """A band or a rope from `start`, round a drum, to `end`. Returns its wrap."""
        require_positive(radius=radius)
        drum = Circle(point(centre), -radius if clockwise else radius)
        wrap = belts.wrap_between(Circle(point(start), 0), drum, Circle(point(end), 0))
        self.line(start, *belts.wrap_points(drum, wrap), end, pen=pen)
        return wrap

    @kit_call
    def thread(
        self, start: Place, end: Place, diameter: float, pitch: float, form: str = "v", fill: str | None = "light"
    ) -> None:
        """A right-handed screw from the side, between the two ends of its axis. `diameter` is the major one."""
        require_positive(diameter=diameter, pitch=pitch)
        require_two_places(point(start), point(end))
        if form not in _THREAD_FORMS:
            raise ExamgenError(f"unknown thread form '{form}'", fix=suggest(form, _THREAD_FORMS))
        if pitch > diameter / 2:
            raise ExamgenError(f"'pitch' is {pitch:g}", fix="make it at most half the diameter")
        length = abs(point(end) - point(start))
        to_page = _along_axis(start, end)
        upper = [
            complex((turn + x - 0.25) * pitch, diameter / 2 - depth * pitch)  # whole turns then end between corners
            for turn in range(-1, math.ceil(length / pitch) + 1)
            for x, depth in _THREAD_FORMS[form]
        ]
        lower = [corner.conjugate() + pitch / 2 for corner in upper]
        outline = _cut_to_length(upper, length) + _cut_to_length(lower, length)[::-1]
        self.polygon(*map(to_page, outline), fill=fill)
        for top, bottom in zip(upper, lower, strict=True):
            is_crest = top.imag == diameter / 2
            is_on_screw = bottom.real > 0 and top.real < length
            if is_on_screw and (is_crest or form != "square"):  # a square thread's crests hide its roots
                helix = _cut_to_length([top, bottom], length)
                self.line(*map(to_page, helix), pen="normal" if is_crest else "thin")

    @kit_call
    def ring(
        self,
        centre: Place,
        inner: float,
        outer: float,
        start: float = 0,
        end: float = 360,
        fill: str | None = None,
        angle: float = 45,
    ) -> None:
        """A ring between two radii, or its sector from `start` to `end` degrees. With no `fill` it is hatched."""
        if not 0 <= inner < outer:
            raise ExamgenError(f"the radii are {inner:g} and {outer:g}", fix="give the inner one first, 0 or more")
        outline = arc_points(centre, outer, start, end) + arc_points(centre, inner, end, start)
        is_whole = abs(end - start) >= 360
        pen = "none" if is_whole else "normal"  # a whole ring's outline has a seam
        if fill:
            self.polygon(*outline, pen=pen, fill=fill)
        else:
            self.hatch(*outline, angle=angle, pen=pen)
        if is_whole:
            self.circle(centre, outer)
        if is_whole and inner:
            self.circle(centre, inner)

    @kit_call
    def broken_end(
        self, at: Place, diameter: float, direction: Direction = "right", fill: str | None = "light"
    ) -> None:
        """Turns the end of a round bar, drawn before, into a break. It reaches a third of the diameter further."""
        require_positive(diameter=diameter)
        to_page = _along_axis(at, point(at) + toward(direction))
        radius = diameter / 2
        bulge = diameter / 8
        middle = 1.6 * bulge
        heights = np.linspace(radius, -radius, 25).tolist()  # the first 13 reach down to the axis
        wave = [complex(middle - bulge * math.sin(math.pi * y / radius), y) for y in heights]
        face = wave[:13] + [2 * middle - corner.conjugate() for corner in reversed(wave[:13])]
        body = [complex(-0.4, radius), *wave, complex(-0.4, -radius)]  # from behind the bar's end line, to hide it
        self.polygon(*map(to_page, body), pen="none", fill=fill)
        self.line(*map(to_page, [body[0] - 0.2, *wave, body[-1] - 0.2]))
        self.hatch(*map(to_page, face), gap=0.7)


def _along_axis(start: Place, end: Place) -> Callable[[complex], complex]:
    """Gives the place on the page of a point x + yj that lies x along an axis and y to the left of it."""
    origin = point(start)
    step = along(origin, point(end))
    return lambda place: origin + place * step


def _cut_to_length(line: list[complex], length: float) -> list[complex]:
    """The part between x = 0 and x = `length` of a line that runs to the right."""
    x = [corner.real for corner in line]
    y = [corner.imag for corner in line]
    first = max(x[0], 0)
    last = min(x[-1], length)
    kept = [first, *(each for each in x if first < each < last), last]
    return [complex(each, np.interp(each, x, y)) for each in kept]
