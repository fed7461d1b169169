from examgen.authoring import Figure, Variant, beam_diagrams, toward


def figure(v: Variant) -> Figure:
    fig = Figure()
    span, stub, thick, fillet = 88, 11, 5.2, 1.1
    thin = thick * min(max(v.d / v.D, 0.4), 0.75)
    load, shoulder = span * v.x_F / v.L, span * v.x_D / v.L
    curve = [complex(shoulder - fillet, thin + fillet) + fillet * toward(angle) for angle in range(-90, 1, 15)]
    top = [complex(-stub, thin), *curve, complex(shoulder, thick), complex(span + stub, thick)]
    fig.polygon(*top, *(corner.conjugate() for corner in reversed(top)), fill="light")
    fig.line((shoulder, -thick), (shoulder, thick))
    fig.line(-stub - 2, span + stub + 2, pen="centre")
    fig.pin((0, -thin))
    fig.roller((span, -thick))

    under_load = thin if load < shoulder else thick
    fig.force((load, under_load), "down", v.label("F"), length=15)
    fig.torque((-7, 0), thin + 4, v.label("T"))
    fig.torque((span + 8, 0), thick + 3.5, "$T$", reverse=True)
    elbow, away = curve[3] + 11 * toward(108), 5 if load < shoulder else -2  # the label keeps clear of the load
    fig.arrow(elbow + away, elbow, curve[3], pen="thin")
    fig.label(v.label("r"), elbow + away, "right" if away > 0 else "left")
    fig.label("A", (2.8, -thin - 2.4), "right")
    fig.label("B", (span + 4.5, -thick - 6.5), "right")
    fig.label("C", (load + 0.5, under_load), "above right")
    fig.label("D", (shoulder, -thick), "below right")
    fig.dimension((-stub, -thin), (-stub, thin), v.label("d"), 4.5)
    fig.dimension((span + stub, -thick), (span + stub, thick), v.label("D"), -4.5)
    below = -thick - 7
    for row, (x, name) in enumerate([*sorted([(shoulder, "x_D"), (load, "x_F")]), (span, "L")]):
        fig.dimension((0, below), (x, below), v.label(name), -4.5 - 6.5 * row)
        if 5 < x < span - 5:
            fig.line((x, -(thin if x < shoulder else thick) - 1), (x, below - 1), pen="thin")
    return fig


def diagrams(v: Variant) -> Figure:
    curves = [v.plot("V", "mm"), v.plot("M", "mm", marks=[v.x_D])]
    return beam_diagrams(curves, [(0, "A"), (v.x_D, "D"), (v.x_F, "C"), (v.L, "B")], "mm")
