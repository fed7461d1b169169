from math import radians, tan

from examgen.authoring import Figure, Variant, toward


def figure(v: Variant) -> Figure:
    fig = Figure()
    alpha = min(max(v.alpha, 20), 130)
    beta = min(max(v.beta, 20), 130, 155 - alpha)
    left, right = -1 / tan(radians(alpha)), 1 / tan(radians(beta))
    height = min(42, 124 / (max(right, 0.8) - min(left, 0)))
    A, B, C, radius = complex(left * height), height * 1j, complex(right * height), 2.6

    fig.wall((min(A.real, 0) - 8, -5), (max(C.real, 0) + 8, -5))
    for foot in (A, C):
        fig.bar(foot, B, 1.8)
        fig.pin(foot)
        fig.line(foot, foot + (16 if foot == A else -13), pen="thin")
    fig.rectangle((-radius - 2, -10), (-radius + 2, 1), fill="grey")
    fig.circle(B, radius, fill="white")
    fig.circle(B, 0.7, fill="white")
    fig.line((-radius, 1), B - radius)

    heading, steep = toward(-v.gamma), v.gamma > beta
    leaves = B + radius * heading * 1j
    end = leaves + (20 if steep else 30) * heading
    fig.line(leaves, end)
    fig.force(end, -v.gamma, "$T$", length=8 if steep else 11, pull=True)
    fig.line(leaves, leaves + 27, pen="dashed")
    if steep:  # the cable runs under BC, so its angle is dimensioned across the pipe
        fig.arrow(*(leaves + 18 * toward(-v.gamma * step / 12) for step in range(13)), pen="thin")
        fig.label(v.label("gamma"), leaves + 18 * toward(-beta / 2), "right")
    else:
        fig.angle(leaves, -v.gamma, 0, v.label("gamma"), radius=24)
    fig.angle(A, 0, alpha, v.label("alpha"), radius=14)
    fig.angle(C, 180 - beta, 180, v.label("beta"), radius=8)

    fig.label("A", A - 1, "above left")
    fig.label("B", B + radius * toward(120), "above left")
    fig.label("C", C + 1, "above right")
    edge = min(A.real, 0) - 9
    fig.line((edge, height), B - radius - 1, pen="thin")
    fig.line((edge, 0), A - 2, pen="thin")
    fig.dimension((edge + 1, 0), (edge + 1, height), v.label("H"))
    fig.label(v.word("pile"), (-radius, -10), "below")
    fig.label(v.word("cable"), (-radius, 0.35 * height), "left")
    return fig
