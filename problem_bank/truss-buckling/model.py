"""Two pinned pipes under a pulley: the largest cable tension before one of them buckles."""

from examgen.authoring import Expr, Problem, between, deg, maximum, minimum, one_of, where
from examgen.mechanics import columns, sections, statics

PIPES = [  # outside diameter and wall, mm
    (42.4, 2.6), (42.4, 3.2), (42.4, 4), (48.3, 2.6), (48.3, 3.2), (48.3, 4), (48.3, 5), (54, 3), (54, 4),
    (60.3, 2.9), (60.3, 3.6), (60.3, 4), (60.3, 5), (70, 3), (70, 4), (70, 5), (76.1, 2.9), (76.1, 3.6), (76.1, 5),
    (76.1, 6.3), (88.9, 3.2), (88.9, 4), (88.9, 5), (88.9, 6.3),
]  # fmt: skip

problem = Problem("truss-buckling")

H = problem.given("H", "m", source=2.4, draw=between(1.5, 3.6, step=0.1))
alpha = problem.given("alpha", "deg", source=30, draw=between(25, 40, step=5))
beta = problem.given("beta", "deg", source=45, draw=between(40, 60, step=5))
gamma = problem.given("gamma", "deg", source=20, draw=between(15, 80, step=5), limits=(-90, 90))
d_o = problem.given("d_o", "mm", source=75)
t = problem.given("t", "mm", source=7)
E = problem.given("E", "GPa", source=200, draw=one_of(200, 205, 207, 210))
S_y = problem.given("S_y", "MPa", source=250, draw=one_of(235, 250, 275, 355))
problem.draw_together([d_o, t], PIPES)
problem.assume(2 * t <= d_o, "the wall t cannot be more than half of the diameter d_o")
problem.assume(
    (alpha + beta >= 1 * deg) & (alpha + beta <= 179 * deg),
    "alpha + beta must be from 1° to 179° for the pipes to meet at B",
)

problem.part("section")
d_i = problem.step("d_i", "mm", sections.tube_bore(d_o, t))
I = problem.ask("I", "mm⁴", sections.tube_inertia(d_o, d_i), weight=6)

problem.part("euler")
L_AB = problem.step("L_AB", "m", statics.strut_length(H, alpha))
L_BC = problem.step("L_BC", "m", statics.strut_length(H, beta))
A = problem.step("A", "mm²", sections.tube_area(d_o, d_i))
k = problem.step("k", "mm", sections.radius_of_gyration(I, A))
lambda_AB = problem.step("lambda_AB", "", columns.slenderness(L_AB, k))
lambda_BC = problem.step("lambda_BC", "", columns.slenderness(L_BC, k))
lambda_0 = problem.step("lambda_0", "", columns.transition_slenderness(E, S_y))
P_AB = problem.ask("P_AB", "kN", columns.euler_load(E, I, L_AB), sign="magnitude", weight=8)
P_BC = problem.ask("P_BC", "kN", columns.euler_load(E, I, L_BC), sign="magnitude", weight=8)


def without_noise(share: Expr) -> Expr:
    """A pipe that carries nothing must not count as compressed by a rounding error."""
    return where(abs(share) < 1e-9, 0, share)


problem.part("tension")
rightward, downward = statics.pulley_load(1, gamma)  # each force here is for a cable tension of one
f_x = problem.step("f_x", "", without_noise(rightward))
f_y = problem.step("f_y", "", downward)
left, right = statics.strut_forces(f_x, f_y, alpha, beta)
c_AB = problem.step("c_AB", "", without_noise(left))
c_BC = problem.step("c_BC", "", without_noise(right))
T_AB = problem.step("T_AB", "kN", where(c_AB > 0, P_AB / c_AB, 0), shown=False)
T_BC = problem.step("T_BC", "kN", where(c_BC > 0, P_BC / c_BC, 0), shown=False)
both = (c_AB > 0) & (c_BC > 0)
governs = problem.ask_choice(
    "governs", {"AB": where(both, T_AB <= T_BC, c_AB > 0), "BC": where(both, T_BC < T_AB, c_BC > 0)}, weight=4
)
T_max = problem.ask("T_max", "kN", where(governs.is_("AB"), P_AB / c_AB, P_BC / c_BC), sign="magnitude", weight=14)

problem.assume((c_AB > 0) | (c_BC > 0), "with this gamma neither pipe is in compression, so neither can buckle")
for pipe, share, slenderness in (("AB", c_AB, lambda_AB), ("BC", c_BC, lambda_BC)):
    problem.assume(  # a stocky pipe may stay, as long as the other one buckles before it reaches Johnson's load
        share * T_max <= columns.critical_load(A, E, S_y, slenderness),
        f"pipe {pipe} fails first, but is too stocky for Euler's formula: raise H or S_y, or lower d_o",
    )

problem.slip("vertical-leg-forgotten", {f_y: f_y - 1})
problem.slip("inclined-leg-forgotten", {f_x: 0, f_y: 1})
problem.slip("H-for-length", {L_AB: H, L_BC: H})
problem.slip("one-wall", {d_i: d_o - t})
problem.slip("J-for-I", {I: sections.tube_polar_inertia(d_o, d_i)})
problem.slip("euler-load-as-tension", {T_max: minimum(P_AB, P_BC)}, credit=0)

problem.require(minimum(lambda_AB, lambda_BC) >= 1.05 * lambda_0)
problem.require(maximum(lambda_AB, lambda_BC) <= 280)
problem.require(minimum(c_AB, c_BC) >= 0.2)  # every student has two pipes to compare
problem.require(maximum(T_AB, T_BC) >= 1.08 * T_max)
problem.require(alpha <= beta - 15 * deg)  # the longer pipe is the less loaded one, so the choice is not obvious
problem.require((gamma <= beta - 15 * deg) | (gamma >= beta + 20 * deg))  # the cable stands clear of BC
