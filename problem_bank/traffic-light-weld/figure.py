from math import sqrt

from examgen.authoring import Figure, Variant, View


def figure(v: Variant) -> Figure:
    fig = Figure()
    view = View(fig, turn=-24, tilt=20)
    scale = min(44 / v.a, 60 / v.L)
    height, reach, side = max(v.a * scale, 20), max(v.L * scale, 30), 9 + 4 * sqrt(min(v.rough("A", 0.7), 2))
    head = (reach, 0, height)

    view.box((-8, -8, -1.5), (8, 8, 0))
    view.cylinder((0, 0, 0), (0, 0, 0.7), 3.4, "dark")
    view.cylinder((0, 0, 0.7), (0, 0, height + 2.5), 2.2)
    view.cylinder((1.9, 0, height), head, 1.2, cap=False)
    view.box((reach - 0.3 * side, -1.6, height - 0.65 * side), (reach + 0.3 * side, 0, height + 0.65 * side), "grey")
    for lamp in (-0.4, 0, 0.4):
        fig.polygon(*view.circle((reach, -1.6, height + lamp * side), (0, 1, 0), 0.15 * side), fill="white")

    fig.force(view.at(reach, -0.8, height - 0.65 * side), "down", v.label("W"), length=10, pull=True)
    for up in (0.45, 0, -0.45):
        fig.arrow(
            view.at(reach + 0.3 * side + 2, 36, height + up * side),
            view.at(reach + 0.3 * side + 2, 5, height + up * side),
        )
    fig.label(v.word("wind"), view.at(reach + 0.3 * side + 2, 36, height - 0.2 * side) + 1.5, "right")
    fig.dimension(view.at(0, 0, 0), view.at(0, 0, height), v.label("a"), (-13, 0))
    top = height + 0.65 * side
    fig.line(view.at(0, 0, height + 4), view.at(0, 0, top + 1), pen="thin")
    fig.dimension(view.at(0, 0, top), view.at(reach, 0, top), v.label("L"), (0, 5))
    fig.callout(v.word("weld"), view.at(3, 1, 0.7), 35, 10)
    _foot(fig, v, view.at(*head).real + 58)
    return fig


def _foot(fig: Figure, v: Variant, x: float) -> None:
    """The weld, cut through the post's axis."""
    radius, leg = 6 + min(v.rough("r", 50), 150) / 20, 3
    fig.hatch((x - 20, -3), (x + 20, -3), (x + 20, 0), (x - 20, 0), angle=135)
    for side in (-1, 1):
        outer, inner = x + side * radius, x + side * (radius - 1.8)
        fig.hatch((inner, 0), (outer, 0), (outer, 16), (inner, 16), gap=1.2)
        fig.polygon((outer, 0), (outer + side * leg, 0), (outer, leg), fill="black")
    fig.line((x, -5), (x, 19), pen="centre")
    fig.dimension((x, 16), (x + radius, 16), v.label("r"), 5)
    fig.weld_symbol((x - radius - leg / 2, leg / 2), v.label("h"), 115, 20)
    fig.label(v.word("foot"), (x, -5), "below")
