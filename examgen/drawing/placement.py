"""Finds each label a place where it touches no line, no shaded body and no other label."""

import cmath
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from examgen.drawing.scene import LABEL_EM, Label, Scene, Shape
from examgen.markup.measure import text_width

_CLEARANCE = 0.35
_CIRCLE = [cmath.rect(1, index * cmath.pi / 10) for index in range(20)]

Spot = tuple[complex, complex]  # a point, and the direction from it in which a label lies (0: centred on it)


class LabelRequest(NamedTuple):
    """A label and the spots that would suit it, best first."""

    markup: str
    spots: tuple[Spot, ...]


def _half_size(markup: str) -> complex:
    height = 2.0 if r"\frac" in markup else 1.2 if "_" in markup or "^" in markup else 1.0
    return complex(text_width(markup), height) * LABEL_EM / 2


def _centre(spot: Spot, half: complex, gap: float) -> complex:
    at, direction = spot
    if not direction:
        return at
    direction /= abs(direction)
    x, y = (max(-1.0, min(1.0, 2.5 * part)) for part in (direction.real, direction.imag))
    return at + gap * direction + complex(x * half.real, y * half.imag)


def _candidates(spots: Sequence[Spot], half: complex) -> Iterator[complex]:
    for gaps, turns in (((0.9, 1.8), (0,)), ((1.0, 2.8), (0, 0.2, -0.2, 0.7, -0.7)), ((4.0, 5.5), (0, 0.7, -0.7))):
        for at, direction in spots:
            for turn in turns:
                for gap in gaps:
                    yield _centre((at, direction * cmath.rect(1, turn)), half, gap)
    for turn in (1.57, -1.57, 2.4, -2.4, 3.14):
        for gap in (1.0, 2.8):
            yield _centre((spots[0][0], spots[0][1] * cmath.rect(1, turn)), half, gap)


def _outline(shape: Shape) -> list[complex]:
    points = [shape.points[0] + shape.radius * turn for turn in _CIRCLE] if shape.radius else list(shape.points)
    return points + points[:1] if shape.closed else points


class _Obstacles:
    def __init__(self, shapes: Sequence[Shape]) -> None:
        outlines = [_outline(shape) for shape in shapes]
        self.starts = np.array([point for outline in outlines for point in outline[:-1]], dtype=complex)
        self.ends = np.array([point for outline in outlines for point in outline[1:]], dtype=complex)
        self.middles, self.halves = (self.starts + self.ends) / 2, (self.ends - self.starts) / 2
        self.owners = np.repeat(np.arange(len(shapes)), [len(outline) - 1 for outline in outlines])
        self.shaded = np.array([shape.fill is not None and shape.fill < 0.85 for shape in shapes], dtype=bool)
        self.labels: list[tuple[complex, complex]] = []

    def is_free(self, centre: complex, half: complex) -> bool:
        x, y = half.real + _CLEARANCE, half.imag + _CLEARANCE
        for other, size in self.labels:
            if abs((other - centre).real) < x + size.real + 0.6 and abs((other - centre).imag) < y + size.imag:
                return False
        offset, run, rise = self.middles - centre, np.abs(self.halves.real), np.abs(self.halves.imag)
        near = (np.abs(offset.real) < x + run) & (np.abs(offset.imag) < y + rise)
        if (near & (np.abs((offset * self.halves.conj()).imag) <= x * rise + y * run)).any():
            return False
        return not self._inside_shading(centre)

    def _inside_shading(self, point: complex) -> bool:
        """Whether a ray to the right crosses some shaded outline an odd number of times."""
        a, b = self.starts - point, self.ends - point
        crossing = ((a.imag > 0) != (b.imag > 0)) & (((a.conj() * b).imag > 0) == (b.imag > a.imag))
        return bool((np.bincount(self.owners[crossing], minlength=len(self.shaded))[self.shaded] % 2).any())


def place_labels(shapes: Sequence[Shape], requests: Sequence[LabelRequest]) -> Scene:
    """The finished scene. A label with no free place stays at its first spot, and is listed in `overlaps`."""
    obstacles = _Obstacles(shapes)
    overlaps = []
    for markup, spots in requests:
        half = _half_size(markup)
        centre = next((place for place in _candidates(spots, half) if obstacles.is_free(place, half)), None)
        if centre is None:
            overlaps.append(markup)
            centre = next(_candidates(spots, half))
        obstacles.labels.append((centre, half))
    corners = [centre + sign * half for centre, half in obstacles.labels for sign in (1, -1)]
    extent = np.concatenate([obstacles.starts, obstacles.ends, np.array(corners or [], dtype=complex)])
    extent = extent if len(extent) else np.zeros(1, dtype=complex)
    origin = complex(extent.real.min() - 0.5, extent.imag.min() - 0.5)
    return Scene(
        width=float(extent.real.max()) + 0.5 - origin.real,
        height=float(extent.imag.max()) + 0.5 - origin.imag,
        shapes=tuple(Shape(tuple([point - origin for point in shape.points]), *shape[1:]) for shape in shapes),
        labels=tuple(Label(text, at - origin) for (text, _), (at, _) in zip(requests, obstacles.labels, strict=True)),
        overlaps=tuple(overlaps),
    )
