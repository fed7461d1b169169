from examgen.authoring import Figure, Variant, toward

SPAN, OVERHANG, STEP = 98, 19, 2.2


def figure(v: Variant) -> Figure:
    fig = Figure()
    arm, radius = (
        min(max(SPAN * v.rough("a", 0.015, over="L"), 13), 0.44 * SPAN),
        min(max(2 + v.rough("d", 10) / 22, 3), 6),
    )
    left, right, top = -OVERHANG, SPAN + OVERHANG, radius + STEP

    fillet = [complex(arm - 1.5, radius + 1.5) + 1.5 * toward(angle) for angle in (270, 300, 330, 360)]
    quarter = [complex(left, radius), *fillet, complex(arm, top)]
    upper = quarter + [SPAN - corner.conjugate() for corner in reversed(quarter)]
    fig.polygon(*upper, *(corner.conjugate() for corner in reversed(upper)), fill="light")
    for x in (arm, SPAN - arm):
        fig.line((x, -top), (x, top))
        fig.force((x, top), "down", v.label("P"), length=13)
    fig.line((left - 3, 0), (right + 3, 0), pen="centre")
    for x in (0, SPAN):
        fig.bearing((x, 0), 2 * radius)
    fig.torque((left + 7, 0), radius + 4, r"$T_m \pm T_a$")
    fig.torque((right - 7, 0), radius + 4, r"$T_m \pm T_a$", reverse=True)

    foot, level = -radius - 5.6, -radius - 13
    for bearing, shoulder in ((0, arm), (SPAN, SPAN - arm)):
        fig.line((bearing, foot - 0.8), (bearing, level - 8.2), pen="thin")
        fig.line((shoulder, -top - 0.8), (shoulder, level - 1.2), pen="thin")
        fig.dimension((bearing, level), (shoulder, level), v.label("a") if arm > 20 else "$a$")
    fig.dimension((0, level - 7), (SPAN, level - 7), v.label("L"))
    fig.dimension((right, -radius), (right, radius), v.label("d"), -6)
    fig.callout(v.word("notch"), fillet[1], 125, 11)
    return fig
