from examgen.authoring import Figure, Variant, beam_diagrams


def figure(v: Variant) -> Figure:
    fig = Figure()
    span, half, stub = 96, 1.5 + min(v.d, 60) / 25, 11
    start = min(span * v.a / v.L, span - 3)
    end = max(span * v.b / v.L, start + 3)
    fig.bar(-stub, span + stub, 2 * half)
    fig.line(-stub - 2, span + stub + 2, pen="centre")
    fig.pin((0, -half))
    fig.roller((span, -half))
    fig.distributed((start, half), (end, half), v.label("w"), height=10)
    fig.torque((-7, 0), half + 4, v.label("T"))
    fig.torque((span + 8, 0), half + 4, "$T$", reverse=True)
    fig.label("A", (2.8, -half - 2.4), "right")
    fig.label("B", (span + 4.5, -half - 6), "right")
    fig.dimension((span + stub, -half), (span + stub, half), v.label("d"), -5)
    below = -half - 7
    rows = [(start, "a"), (end, "b"), (span, "L")]
    for row, (x, name) in enumerate(rows if v.a else rows[1:]):
        fig.dimension((0, below), (x, below), v.label(name), -5 - 6.5 * row)
        if 5 < x < span - 5:
            fig.line((x, -half - 1), (x, below - 1), pen="thin")
    return fig


def diagrams(v: Variant) -> Figure:
    curves = [v.plot(name, "mm") for name in ("V", "M", "theta", "y")]
    stations = [(0, "A"), (v.a, "$a$"), (v.b, "$b$"), (v.L, "B"), (v.x_max, r"$x_{\mathrm{max}}$")]
    return beam_diagrams(curves, stations, "mm")
