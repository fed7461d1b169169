from examgen.authoring import Figure, Variant, mohr_circle, yield_loci


def figure(v: Variant) -> Figure:
    fig = Figure()
    span, half, stub = 93, 1.5 + min(v.D, 60) / 25, 11
    fig.bar(-stub, span + stub, 2 * half)
    fig.line(-stub - 2, span + stub + 2, pen="centre")
    fig.pin((0, -half))
    fig.roller((span, -half))
    for third in (1, 2):
        fig.force((third * span / 3, half), "down", v.label("P"), length=14)
    fig.torque((-7, 0), half + 4, v.label("T"))
    fig.torque((span + 8, 0), half + 4, "$T$", reverse=True)
    fig.label("A", (1, half), "above")
    fig.label("B", (span, half), "above")
    fig.dimension((span + stub, -half), (span + stub, half), v.label("D"), -5)
    below = -half - 7
    for third in range(3):
        fig.dimension((third * span / 3, below), ((third + 1) * span / 3, below), "$L/3$", -5)
    for third in (1, 2):
        fig.line((third * span / 3, -half - 1), (third * span / 3, below - 1), pen="thin")
    fig.dimension((0, below), (span, below), v.label("L"), -12)
    return fig


def mohr(v: Variant) -> Figure:
    return mohr_circle(v.sigma, v.tau, "MPa")


def load_line(v: Variant) -> Figure:
    return yield_loci(v.S_y, v.sigma_1, v.sigma_2, "MPa")
