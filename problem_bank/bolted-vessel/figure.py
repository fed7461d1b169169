from examgen.authoring import Figure, Variant

BORE, WALL, CIRCLE, RIM, DEPTH = 26, 5, 40, 48, 15  # half-widths, but for the wall and the length of it that is shown


def figure(v: Variant) -> Figure:
    """A cut through the axis of the vessel; the joint face is at y = 0."""
    fig = Figure()
    shank = min(2.6 + v.d / 10, 5.6)
    half = min(max(shank * v.L / v.d, 10), 24) / 2
    hole, bottom = shank / 2 + 0.5, -half - DEPTH

    fig.hatch((hole - CIRCLE, 0), (CIRCLE - hole, 0), (CIRCLE - hole, half), (hole - CIRCLE, half), gap=2.6)
    for side in (-1, 1):
        inner, outer, rim = side * (CIRCLE - hole), side * (CIRCLE + hole), side * RIM
        bore, skin = side * BORE, side * (BORE + WALL)
        fig.hatch((outer, 0), (rim, 0), (rim, half), (outer, half), gap=2.6)
        fig.hatch((outer, 0), (rim, 0), (rim, -half), (outer, -half), angle=135, gap=2.6)
        wall = (skin, bottom), (skin, -half - 2), (skin + 2 * side, -half), (inner, -half), (inner, 0), (bore, 0)
        fig.hatch(*wall, (bore, bottom), angle=135, gap=2.6, pen="none")
        fig.line(*wall, (bore, bottom))
        for y in (half, 0, -half):
            fig.line((inner, y), (outer, y))
        fig.bolt((side * CIRCLE, half), (side * CIRCLE, -half), shank)
    zigzag = (9, bottom), (10, bottom + 1.5), (12, bottom - 1.5), (13, bottom)
    fig.line((-BORE - WALL - 2, bottom), *zigzag, (BORE + WALL + 2, bottom), pen="thin")
    fig.line((0, bottom - 2), (0, half), pen="centre")

    for x in (-21, -15, -9, -3, 3, 9, 15, 21):
        fig.arrow((x, -6), (x, 0))
    fig.label(v.word("pressure"), (-13, -6), "below")
    fig.force((0, half), "up", f"{v.label('P')} ({v.word('total')})", length=13, pull=True)
    fig.dimension((RIM, -half), (RIM, half), v.label("L"), -7)
    fig.callout(f"{v.bolt} {v.word('bolt')}", (CIRCLE + 0.6 * shank, half + 0.65 * shank), 55, 7)
    fig.callout(v.word("cover"), (-27, half), 115, 8)
    fig.callout(v.word("vessel"), (-BORE - WALL, bottom + 3), 200, 14)
    return fig
