from collections.abc import Sequence

from examgen.authoring import Figure, Variant, toward

MOST_RIVETS = 16  # a longer row is drawn with this many


def figure(v: Variant) -> Figure:
    fig = Figure()
    count, hand = min(round(v.N), MOST_RIVETS), 1 if v.side == "right" else -1
    pitch = min(max(18 * (count - 1), 54), 66) / (count - 1)
    end = pitch * (count - 1) / 2
    edge = end + 9
    offset = v.rough("e", 0.25, over="p")
    shift = min(max(pitch * offset, 3), edge - 2) if offset or v.e else 0
    lean = min(v.theta, 80)
    pull = toward(270 + hand * lean)
    crossing = hand * shift
    room = max(edge + 14 - shift, 16)  # sideways, so that the figure stays on the page
    eye = crossing + pull / max(-pull.imag / 17, abs(pull.real) / room)

    _beam(fig, edge + 7)
    corners = [complex(x, y) for x in (-edge, edge) for y in (5, -9)]
    fig.polygon(*_hull(corners + [eye + 4.5 * toward(angle) for angle in range(0, 360, 20)]), fill="light")
    fig.line((-end - 3.5, 0), (end + 3.5, 0), pen="centre")
    for index in range(count):
        fig.rivet((index * pitch - end, 0), min(3.8, 0.6 * pitch))
    fig.circle(eye, 1.6, fill="white")
    fig.line(crossing, eye, pen="dashed")
    fig.force(eye, 270 + hand * lean, v.label("P"), length=13, pull=True)
    fig.label("A", (-end - 2.4, 0), "left")
    fig.label("B", (end + 2.4, 0), "right")
    fig.circle((0, 0), 0.7, "none", "black")
    fig.label("G", (-hand * 1.2, -1.2), 270 - hand * 45)
    if lean:
        fig.line(crossing, (crossing, -15), pen="thin")
        fig.angle(crossing, 270, 270 + hand * lean, r"$\theta$", radius=9)
    if shift:
        fig.dimension((0, 0), (crossing, 0), v.label("e"), (0, 20))
    fig.dimension((-hand * end, 2), (-hand * (end - pitch), 2), v.label("p"), (0, 11))
    fig.label(v.word("plate"), (-hand * (end - 3), -20), "below")
    fig.arrow((-hand * (end - 3), -20), (-hand * (end - 1), -7), pen="thin")
    _section(fig, v, -hand * (edge + 20))
    return fig


def forces(v: Variant) -> Figure:
    """The two shares of the load on each end rivet, and their resultant."""
    fig = Figure()
    hand = 1 if v.side == "right" else -1
    ratio = v.rough("F_2", 0.2, over="F_1")
    ratio = min(max(ratio, 0.3), 3) if ratio or v.F_2 else 0
    size = 19 / max(1, ratio)
    direct = size * toward(270 + hand * v.theta)
    fig.line((-42, 0), (42, 0), pen="centre")
    fig.dot((0, 0), "G", "below")
    if ratio:
        fig.moment((0, 0), "$M$", clockwise=hand > 0)
    for name, end in (("A", -1), ("B", 1)):
        at, turning = complex(34 * end), -1j * size * ratio * end * hand
        fig.circle(at, 1.6, fill="grey")
        fig.label(name, at - hand * 1.4 + 1j, 90 + hand * 50)
        fig.arrow(at, at + direct)
        fig.label("$F_1$", at + direct, 270 + hand * (v.theta + (50 if end == hand else -40)))
        if ratio:
            total = at + direct + turning
            fig.line(at + direct, total, at + turning, pen="dashed")
            fig.arrow(at, at + turning)
            fig.arrow(at, total, pen="thick")
            fig.label("$F_2$", at + turning, 90 + hand * 90)
            fig.label(f"$F_{name}$", total, 90 - hand * (120 if end == hand else 80))
    return fig


def _beam(fig: Figure, half: float) -> None:
    """The member behind the plate, broken off at both ends."""
    broken = [complex(half, 8), half + 1.5j, half + 1.2 + 0.7j, half - 1.2 - 0.7j, half - 1.5j, complex(half, -6)]
    for y in (8, -6):
        fig.line((-half, y), (half, y))
    fig.line(*broken, pen="thin")
    fig.line(*(-corner.conjugate() for corner in broken), pen="thin")


def _section(fig: Figure, v: Variant, x: float) -> None:
    """A cut through one rivet; `x` is the shear plane."""
    fig.hatch((x - 3, -16), (x, -16), (x, 5), (x - 3, 5), gap=1.5)
    fig.hatch((x, -6), (x + 3.5, -6), (x + 3.5, 8), (x, 8), angle=135, gap=1.5)
    dome = [3.3 * complex(0.6 * turn.real, turn.imag) for turn in map(toward, range(-90, 91, 30))]
    head = [-1.9j, *dome, 1.9j]
    fig.polygon(*(x + 3.5 + point for point in head), *(x - 3 - point for point in head), fill="grey")
    fig.dimension((x - 3, -16), (x, -16), "$t$", -4)
    fig.arrow((x + 7, 12), (x + 2, 1.9), pen="thin")
    fig.label(v.label("d"), (x + 5, 12), "above")


def _hull(points: Sequence[complex]) -> list[complex]:
    """The convex outline of some points."""
    ordered, outline = sorted(points, key=lambda point: (point.real, point.imag)), []
    for run in (ordered, ordered[::-1]):
        chain: list[complex] = []
        for point in run:
            while len(chain) > 1 and ((chain[-1] - chain[-2]).conjugate() * (point - chain[-1])).imag <= 0:
                chain.pop()
            chain.append(point)
        outline += chain[:-1]
    return outline
