from examgen.authoring import Figure, Variant, beam_diagrams


def figure(v: Variant) -> Figure:
    fig = Figure()
    span, top = 70 + 9 * min(v.L, 4), 2
    fig.bar(0, span, 2 * top)
    fig.wall((span, -10), (span, 14))
    if v.w:
        fig.distributed((0, top), (span, top), v.label("w"), height=6 + min(v.w, 20) / 6)
    if v.P:
        fig.force((0, top), "down", v.label("P"), length=18 + min(v.P, 25) / 5)
    fig.label("A", (0, 0), "left")
    fig.label("B", (span + 2, 0), "right")
    fig.arrow((0, -7), (14, -7), pen="thin")
    fig.label("$x$", (14, -7), "right")
    fig.dimension((0, -top), (span, -top), v.label("L"), -13)
    return fig


def diagrams(v: Variant) -> Figure:
    return beam_diagrams([v.plot("V", "m", marks=[0]), v.plot("M", "m")], [(0, "A"), (v.L, "B")], "m")
