"""The diagrams of a worked key: curves along a beam, Mohr's circle and the yield loci."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from examgen.drawing.arguments import Stations, kit_call
from examgen.drawing.geometry import along, heading, toward
from examgen.drawing.parts import Figure
from examgen.errors import ExamgenError
from examgen.markup.numbers import numeral
from examgen.mechanics import stress

_WIDTH = 104.0  # mm, of a beam's length
_SAMPLES = 401  # between two stations, when looking for peaks; every 20th is drawn
_NOISE = 1e-6  # a share of the largest value, below which a value is zero


class Curve(NamedTuple):
    """A quantity along a beam. Its peaks are labelled, and so are its values at the positions in `marks`."""

    symbol: str
    unit: str
    values: Callable[[np.ndarray], np.ndarray]
    marks: Sequence[float] = ()


def amount(value: float, unit: str = "", figures: int = 4) -> str:
    """Maths for a rounded number, with its unit."""
    mantissa, _, power = numeral(float(f"{value:.7g}"), figures).partition("e")
    return mantissa + (rf"\times 10^{{{power}}}" if power else "") + (rf"\unit{{{unit}}}" if unit else "")


@kit_call
def beam_diagrams(curves: Sequence[Curve], stations: Stations, unit: str) -> Figure:
    """Up to four curves, one under another, over a common scale of x in `unit`.

    `stations` are (position, name): the two ends, and every place where a curve may jump or kink.
    """
    if isinstance(curves, Curve) or not curves or not all(callable(getattr(c, "values", None)) for c in curves):
        fix = 'write [v.plot("M", "mm")], or [Curve("M", "N·m", function)]'
        raise ExamgenError("'curves' must be a list of one or more curves", fix=fix)
    names: dict[float, list[str]] = {}
    for position, name in sorted(stations):
        names.setdefault(position, []).append(name)
    if len(names) < 2:
        raise ExamgenError("'stations' must hold both ends of the beam", fix='write [(0, "A"), (400, "B")]')
    start, end = min(names), max(names)
    margin = 1e-10 * (end - start)  # so that each side of a jump has its own value
    x = np.array([np.linspace(left + margin, right - margin, _SAMPLES) for left, right in pairwise(names)])

    def across(position: float) -> float:
        return (position - start) / (end - start) * _WIDTH

    fig, height, gap = Figure(), min(22, 52 / len(curves)), 10.5
    for row, curve in enumerate(reversed(curves)):
        _draw_curve(fig, curve, x, across, row * (height + gap), height)
    _draw_x_scale(fig, {across(at): (at, ", ".join(filter(None, here))) for at, here in names.items()}, unit, -11.5)
    return fig


def _draw_curve(fig: Figure, curve: Curve, x: np.ndarray, across: Callable, bottom: float, height: float) -> None:
    """One diagram. `x` has a row of positions for each stretch between stations."""
    y = curve.values(x)
    if np.shape(y) not in (x.shape, ()) or not np.isfinite(y).all():
        fix = "make its function return an array of numbers like x"
        raise ExamgenError(f"the curve {curve.symbol} must give a finite value for each x", fix=fix)
    y = np.where(np.abs(y) < _NOISE * np.abs(y).max(), 0.0, y)
    low, high = min(y.min(), 0), max(y.max(), 0)
    scale = height / (high - low) if high > low else 0
    axis = bottom - low * scale if scale else bottom + height / 2
    page = across(x) + 1j * (axis + y * scale)
    outline = [complex(0, axis), *_corners(page[:, ::20].ravel()), complex(_WIDTH, axis)]
    fig.polygon(*outline, pen="none", fill="light")
    for station in page[1:, 0]:
        fig.line((station.real, axis), station, pen="thin")
    fig.line((-3, axis), (_WIDTH + 3, axis), pen="thin")
    fig.line(*outline, pen="thick")
    fig.label(f"${curve.symbol}$", (-9, axis), "left")

    x, y, page = x.ravel(), y.ravel(), page.ravel()
    spots = [_middle_of_peak(x, y, peak) for peak in (high, low) if peak]
    spots += [int(np.abs(x - mark).argmin()) for mark in curve.marks]
    for text, index in {amount(y[index], curve.unit): index for index in reversed(spots) if y[index]}.items():
        fig.dot(complex(page[index]), f"${text}$", "above" if y[index] > 0 else "below")
    if not scale:
        fig.label("$0$", (_WIDTH / 2, axis))


def _middle_of_peak(x: np.ndarray, y: np.ndarray, peak: float) -> int:
    level = np.flatnonzero(np.abs(y - peak) <= 1e-9 * abs(peak))
    first_run = level[level - np.arange(len(level)) == level[0]]
    return int(first_run[np.abs(x[first_run] - x[first_run[[0, -1]]].mean()).argmin()])


def _corners(points: np.ndarray) -> list[complex]:
    """The same line, less the points inside its straight stretches."""
    points = points[np.append(True, np.abs(np.diff(points)) > 1e-4)]
    steps = np.diff(points)
    turns = np.abs(np.angle(steps[1:] / steps[:-1])) > 1e-4
    return list(points[np.concatenate([[True], turns, [True]])].tolist())


def _draw_x_scale(fig: Figure, ticks: Mapping[float, tuple[float, str]], unit: str, y: float) -> None:
    fig.arrow((0, y), (_WIDTH + 9, y), pen="thin")
    fig.label(rf"$x$ ($\mathrm{{{unit}}}$)", (_WIDTH + 9, y), "right")
    for x, (position, name) in ticks.items():
        lean = sum(math.copysign(1, x - other) for other in ticks if 0 < abs(x - other) < 9)  # away from a neighbour
        fig.line((x, y - 0.8), (x, y + 0.8))
        fig.label(f"${amount(position)}$", (x, y - 0.6), 270 + 18 * lean)
        fig.label(name, (x, y + 0.6), 90 - 18 * lean)


def _draw_axes(fig: Figure, corner: complex, opposite: complex, right: str, up: str) -> None:
    """Two axes through the origin, spanning a box."""
    fig.arrow((corner.real, 0), (opposite.real, 0), pen="thin")
    fig.arrow((0, corner.imag), (0, opposite.imag), pen="thin")
    fig.label(right, (opposite.real, 0), "right")
    fig.label(up, (0, opposite.imag))


def _draw_legend(fig: Figure, lines: Sequence[str], top: complex) -> None:
    for row, line in enumerate(lines):
        fig.label(line, top - 5.5j * row, None)


def _pair_maths(first: float, second: float, unit: str) -> str:
    return rf"$({amount(first)};\;{amount(second)})\unit{{{unit}}}$"


@kit_call
def mohr_circle(sigma_x: float, tau: float, unit: str, sigma_y: float = 0) -> Figure:
    """The circle through the faces X (σ_x, τ) and Y (σ_y, −τ), with the principal stresses."""
    centre, radius = stress.mohr_centre(sigma_x, sigma_y), stress.mohr_radius(sigma_x, tau, sigma_y)
    sigma_1, sigma_2 = stress.principal(sigma_x, tau, sigma_y)
    left, right = min(sigma_2, 0), max(sigma_1, 0)
    fig, scale = Figure(), 44 / (right - left or 1)
    reach = max(radius * scale, 8)
    _draw_axes(
        fig, complex(left * scale - 9, -reach - 4), complex(right * scale + 10, reach + 5), r"$\sigma$", r"$\tau$"
    )
    if radius:
        fig.circle(centre * scale, radius * scale, "thick")
    face_x, face_y = complex(sigma_x, tau) * scale, complex(sigma_y, -tau) * scale
    fig.line(face_x, face_y)
    fig.line(centre * scale, complex(centre, radius) * scale, pen="dashed")
    fig.dot(sigma_1 * scale, r"$\sigma_1$", "below right")
    fig.dot(sigma_2 * scale, r"$\sigma_2$", "above left")
    fig.dot(face_x, "X", heading(face_x - face_y) if tau else "above right")
    fig.dot(face_y, "Y", heading(face_y - face_x) if tau else "below left")
    fig.dot(complex(centre, radius) * scale, r"$\tau_{\mathrm{max}}$", "above")
    fig.dot(centre * scale, "C", "below right")
    lines = [
        f"X: {_pair_maths(sigma_x, tau, unit)}",
        f"Y: {_pair_maths(sigma_y, -tau, unit)}",
        f"C: {_pair_maths(centre, 0, unit)}",
        rf"$\sigma_1 = {amount(sigma_1, unit)}$",
        rf"$\sigma_2 = {amount(sigma_2, unit)}$",
        rf"$\tau_{{\mathrm{{max}}}} = {amount(radius, unit)}$",
    ]
    _draw_legend(fig, lines, complex(right * scale + 44, 14))
    return fig


@kit_call
def yield_loci(S_y: float, sigma_1: float, sigma_2: float, unit: str) -> Figure:
    """Tresca's hexagon and the von Mises ellipse, with the load line from O through the stress state N.

    The line meets the hexagon at H and the ellipse at E, so the safety factors are OH/ON and OE/ON.
    """
    if S_y == 0:
        raise ExamgenError("'S_y' is 0", fix="give the yield strength")
    state = complex(sigma_1, sigma_2)
    fig, size = Figure(), 25 * max(0.6, min(1, 1.3 * S_y / (abs(state) or 1)))  # the yield strength, in mm
    turns = [toward(angle) for angle in range(0, 360, 4)]
    fig.polygon(*(size * corner for corner in (1, 1 + 1j, 1j, -1, -1 - 1j, -1j)), fill="light")
    fig.polygon(*(size * turn / stress.von_mises_principal(turn.real, turn.imag) for turn in turns), pen="thick")
    _draw_axes(fig, -32 - 32j, 41 + 34j, r"$\sigma_1$", r"$\sigma_2$")
    fig.callout("von Mises", size * (-1 + 2j) / stress.von_mises_principal(-1, 2), 135, 6)
    fig.callout("Tresca", size * (-0.7 + 0.3j), 150, 11)
    lines = [f"$S_y = {amount(S_y, unit)}$", f"N: {_pair_maths(sigma_1, sigma_2, unit)}"]
    if state:
        step = along(0, state)
        load = step * min(abs(state) / S_y * size, 38)  # a state far beyond yield stays on the page
        fig.line(0, step * max(1.35 * size, abs(load) + 3))
        fig.dot(load, "N", heading(step * -1j))
        for letter, safety, turn, reach in (
            ("H", stress.tresca_safety, -62, 15),
            ("E", stress.von_mises_safety, -35, 9),
        ):
            n = safety(S_y, sigma_1, sigma_2)
            fig.dot(n * state / S_y * size)
            fig.callout(letter, n * state / S_y * size, heading(step) + turn, reach)
            lines.append(f"{letter}: {_pair_maths(n * sigma_1, n * sigma_2, unit)}")
            lines.append(rf"$\mathrm{{O{letter}}}/\mathrm{{ON}} = {amount(n)}$")
    fig.dot(0, "O", "above left")
    for at, text, side in ((1.08, "", 45), (1j, "", 135), (-1, "-", 135), (-1j, "-", 315)):
        fig.label(f"${text}S_y$", size * at, side)
    _draw_legend(fig, lines, 72 + 14j)
    return fig
