from examgen.authoring import Figure, Variant, View

RADIUS = 2.2


def figure(v: Variant) -> Figure:
    """BC runs along x from the wall, and BA comes towards the reader, so that P twists BC about +x."""
    fig = Figure()
    view = View(fig, turn=-30, tilt=20)
    ratio = min(max(v.rough("a", 0.02, over="L"), 0.3), 1.4)
    length = min(84, 52 / ratio)
    arm = ratio * length
    bend, tip = (length, 0, 0), (length, -arm, 0)

    view.box((-2.5, -10, -8), (0, 10, 8), "grey")
    fig.circle(view.at(*bend), RADIUS, fill="light")
    view.cylinder((0, 0, 0), bend, RADIUS, cap=False)
    view.cylinder(bend, tip, RADIUS)
    fig.circle(view.at(*bend), RADIUS - 0.15, "none", "light")  # blends the two legs into an elbow
    for index in range(7):
        view.torque((length * (index + 0.7) / 8, 0, 0), (1, 0, 0), 5.2, pen="normal")

    fig.force(view.at(length, -arm, -RADIUS), "down", v.label("P"), length=10, pull=True)
    for x in (0, length):
        fig.line(view.at(x, 0, RADIUS + 1.2), view.at(x, 0, 15.5), pen="thin")
    fig.dimension(view.at(0, 0, 14), view.at(length, 0, 14), v.label("L"))
    fig.dimension(view.at(length + 3, -arm, 0), view.at(length + 3, 0, 0), v.label("a"), view.at(13, 0, 0))
    fig.label("A", view.at(*tip) - RADIUS + 1j, 160)
    fig.label("B", view.at(*bend) + RADIUS + 0.6j, "above right")
    fig.label("C", view.at(-2.5, -10, 0), "left")
    fig.callout(f"{v.label('T_0')} ({v.word('total')})", view.at(length * 1.7 / 8, -2, -4.8), 245, 13)
    fig.callout(v.label("d"), view.at(*tip) - 1.3 - 1.7j, 215, 11)
    return fig
