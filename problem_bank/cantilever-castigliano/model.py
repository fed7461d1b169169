"""A cantilever under an end load and a uniform load: its diagrams, then Castigliano's theorem at the free end."""

from examgen.authoring import Expr, Problem, between, one_of, unit, variable
from examgen.mechanics import beam_cases, castigliano
from examgen.mechanics.beams import Cantilever, Couple, Point, Uniform

problem = Problem("cantilever-castigliano")

L = problem.given("L", "m", source=2, draw=one_of(1.2, 1.4, 1.5, 1.6, 1.8, 2, 2.2, 2.4, 2.5, 2.8, 3, 3.2, 3.5))
w = problem.given("w", "kN/m", source=4, draw=between(2, 18, step=1), limits=(0, None))
P = problem.given("P", "kN", source=6, draw=between(3, 25, step=1), limits=(0, None))
EI = problem.given("EI", "MN·m²", source=5, draw=one_of(2, 2.5, 3, 4, 5, 6, 8, 10, 12, 15, 18, 20, 25, 30, 35, 40))

x, M_0 = variable("x", "m"), variable("M_0", "N·m")


def beam(P: Expr, w: Expr, M_0: Expr | float = 0) -> Cantilever:
    """x runs from the free end A, where M_0 acts anticlockwise."""
    return Cantilever(L, [Point(P, 0), Uniform(w, 0, L), Couple(-M_0, 0)], wall="right")


def deflection(w: Expr) -> Expr:
    return castigliano.displacement(P, [castigliano.bending(lambda x, P: beam(P, w).moment(x), EI, 0, L)])


def slope(w: Expr) -> Expr:
    return castigliano.displacement(M_0, [castigliano.bending(lambda x, M_0: beam(P, w, M_0).moment(x), EI, 0, L)])


problem.part("diagrams")
problem.function("V", "kN", beam(P, w).shear(x), symbol="V(x)")
problem.function("M", "kN·m", beam(P, w).moment(x), symbol="M(x)")
V_max = problem.ask("V_max", "kN", beam_cases.cantilever_shear(P, w, L), sign="magnitude", weight=4)
M_max = problem.ask("M_max", "kN·m", beam_cases.cantilever_moment(P, w, L), sign="magnitude", weight=6)
problem.ask_drawing("diagrams", weight=8)

problem.part("deflection")
delta_A = problem.ask("delta_A", "mm", deflection(w), sign="magnitude", weight=11)

problem.part("slope")
problem.function("M_dummy", "kN·m", beam(P, w, M_0).moment(x), symbol="M(x)")
theta_A = problem.ask("theta_A", "rad", slope(w), sign="magnitude", weight=11)

problem.method("area-of-shear-diagram", {M_max: (P + V_max) * L / 2})

problem.slip("w-as-a-force", {V_max: P + w * unit("m")})
problem.slip(
    "arm-not-halved",
    {M_max: beam_cases.cantilever_moment(P, 2 * w, L), delta_A: deflection(2 * w), theta_A: slope(2 * w)},
)
problem.slip("w-left-out", {delta_A: deflection(0 * w), theta_A: slope(0 * w)}, credit=0.25)
problem.slip("half-kept", {delta_A: delta_A / 2, theta_A: theta_A / 2})

problem.require((delta_A >= L / 800) & (delta_A <= L / 180))
problem.require((w * L >= 0.4 * P) & (w * L <= 5 * P))  # so that both loads matter
