from examgen.authoring import Figure, Variant


def figure(v: Variant) -> Figure:
    """Millimetres on the page, y upwards. Delete this file for a problem with no figure."""
    fig = Figure()
    length, half = 40 + min(v.L, 2500) / 40, 1 + min(v.d, 40) / 10
    fig.bar((0, 0), (length, 0), 2 * half)
    fig.wall((0, 9), (0, -9))
    fig.force((length, 0), "right", v.label("F"), pull=True)
    fig.callout(v.label("d"), (length / 2, half))
    fig.dimension((0, -half), (length, -half), v.label("L"), -11)
    return fig
