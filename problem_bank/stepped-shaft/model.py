"""A stepped shaft under a force and a torque: yield, the slope at a support, then fracture in a brittle material."""

from collections.abc import Callable

from examgen.authoring import Expr, Problem, between, deg, maximum, minimum, mm, one_of, rounded, variable, where
from examgen.mechanics import beam_cases, castigliano, fatigue, sections, stress
from examgen.mechanics.beams import Point, SimplySupported

DIAMETERS = [(25, 30), (25, 32), (28, 35), (30, 35), (30, 36), (30, 38), (32, 38), (32, 40), (35, 40), (35, 42),
             (35, 45), (38, 45), (40, 45), (40, 48), (40, 50), (42, 50), (45, 52), (45, 55), (50, 60)]  # fmt: skip
STEELS = [(235, 210), (250, 200), (275, 210), (310, 207), (355, 210), (390, 207), (420, 207), (490, 205)]  # S_y, E
ALUMINIUM_ALLOYS = [(210, 71.7), (275, 69), (325, 73)]

problem = Problem("stepped-shaft")

F = problem.given("F", "kN", source=10, draw=between(3, 15, step=0.5))
L = problem.given("L", "mm", source=500, draw=between(400, 800, step=50))
x_F = problem.given("x_F", "mm", source=320, draw=between(120, 600, step=20), limits=(0, None))
x_D = problem.given("x_D", "mm", source=200, draw=between(120, 460, step=20), limits=(0, None))
d = problem.given("d", "mm", source=32)
D = problem.given("D", "mm", source=40)
r = problem.given("r", "mm", source=3, draw=one_of(1.5, 2, 2.5, 3, 4))
T = problem.given("T", "N·m", source=4, draw=between(100, 900, step=50), limits=(0, None))
S_y = problem.given("S_y", "MPa", source=210)
E = problem.given("E", "GPa", source=71.7)
x_F2 = problem.given("x_F2", "mm", source=420, draw=between(80, 700, step=20))
S_ut = problem.given("S_ut", "MPa", source=150, draw=one_of(150, 180, 200, 220, 250, 300, 350), symbol="S_{ut}")
K_t = problem.given("K_t", source=1.6764, draw=rounded(fatigue.shoulder_concentration(D, d, r), 3), limits=(1, None))
problem.draw_together([d, D], DIAMETERS)
problem.draw_together([S_y, E], STEELS + ALUMINIUM_ALLOYS)
problem.assume(d <= D, "d is the smaller diameter, so it cannot be more than D")
problem.assume(x_D <= L, "the shoulder must lie between the supports: x_D cannot be more than L")
problem.assume(x_F <= L, "the load must stand between the supports: x_F cannot be more than L")
problem.assume(x_F2 < L, "x_F2 must be less than L: a load on or past the support does not bend the span")
problem.assume((T > 0) | ((x_F > 0) & (x_F < L)), "with x_F on a support and T zero, nothing stresses the shaft")

x, M_0 = variable("x", "m"), variable("M_0", "N·m")

problem.part("reactions")
at_A, at_B = beam_cases.point_load_reactions(F, x_F, L)
R_A = problem.ask("R_A", "kN", at_A, sign="magnitude", weight=2)
R_B = problem.ask("R_B", "kN", at_B, sign="magnitude", weight=2)
shaft = SimplySupported(L, [Point(F, x_F)]).with_reactions(R_A, R_B)
problem.function("V", "kN", shaft.shear(x), symbol="V(x)", shown=False)
problem.function("M", "N·m", shaft.moment(x), symbol="M(x)", shown=False)
problem.note("diagrams")

problem.part("ductile")
d_C = where(x_F <= x_D, d, D)
M_C = problem.step("M_C", "N·m", R_A * x_F)
sigma_b_C = problem.step("sigma_b_C", "MPa", stress.shaft_bending(M_C, d_C))
tau_C = problem.step("tau_C", "MPa", stress.shaft_torsion(T, d_C))
sigma_C = problem.ask("sigma_C", "MPa", stress.von_mises(sigma_b_C, tau_C), weight=3)
M_D = problem.step("M_D", "N·m", beam_cases.point_load_moment(R_A, R_B, x_F, L, x_D))
sigma_b_D = problem.step("sigma_b_D", "MPa", stress.shaft_bending(M_D, d))
tau_D = problem.step("tau_D", "MPa", stress.shaft_torsion(T, d))
sigma_D = problem.ask("sigma_D", "MPa", stress.von_mises(sigma_b_D, tau_D), weight=3)
critical = problem.ask_choice("critical", {"C": sigma_C > sigma_D, "D": sigma_D >= sigma_C}, weight=2)
n_y = problem.ask("n_y", "", stress.safety_factor(S_y, where(critical.is_("C"), sigma_C, sigma_D)), weight=2)

problem.part("slope")
I_1 = problem.step("I_1", "mm⁴", sections.circle_inertia(d))
I_2 = problem.step("I_2", "mm⁴", sections.circle_inertia(D))


def left(x: Expr, M_0: Expr) -> Expr:
    """The moment from A to the load, with a clockwise dummy moment at A."""
    return R_A * x + M_0 * (1 - x / L)


def right(x: Expr, M_0: Expr) -> Expr:
    return R_B * (L - x) + M_0 * (1 - x / L)


def slope(right: Callable[[Expr, Expr], Expr]) -> Expr:
    """Three stretches, ending at the load and at the shoulder in whichever order they come."""
    thin, thick, bending = E * I_1, E * I_2, castigliano.bending
    load_first = [bending(left, thin, 0, x_F), bending(right, thin, x_F, x_D), bending(right, thick, x_D, L)]
    shoulder_first = [bending(left, thin, 0, x_D), bending(left, thick, x_D, x_F), bending(right, thick, x_F, L)]
    return where(x_F <= x_D, castigliano.displacement(M_0, load_first), castigliano.displacement(M_0, shoulder_first))


problem.function("M_left", "N·m", left(x, M_0), symbol="M_{AC}(x)")
problem.function("M_right", "N·m", right(x, M_0), symbol="M_{CB}(x)")
theta_A = problem.ask("theta_A", "deg", slope(right), sign="magnitude", weight=6)

problem.part("brittle")
moved_A, moved_B = beam_cases.point_load_reactions(F, x_F2, L)
R_A2 = problem.step("R_A2", "kN", moved_A)
R_B2 = problem.step("R_B2", "kN", moved_B)
M_F2 = problem.step("M_F2", "N·m", R_A2 * x_F2)
sigma_F2 = problem.step("sigma_F2", "MPa", stress.shaft_bending(M_F2, where(x_F2 <= x_D, d, D)))
M_D2 = problem.step("M_D2", "N·m", beam_cases.point_load_moment(R_A2, R_B2, x_F2, L, x_D))
sigma_D2 = problem.step("sigma_D2", "MPa", K_t * stress.shaft_bending(M_D2, d))
n_b = problem.ask("n_b", "", stress.brittle_safety(S_ut, sigma_F2, sigma_D2), weight=5)

problem.method("force-balance", {R_B: F - R_A})
problem.method("moment-from-B", {M_C: R_B * (L - x_F)})
problem.method("all-from-A", {M_D: shaft.moment(x_D), theta_A: slope(lambda x, M_0: left(x, M_0) - F * (x - x_F))})

problem.slip("reactions-swapped", {R_A: at_B, R_B: at_A})
problem.slip("torque-left-out", {tau_C: 0, tau_D: 0})
problem.slip("large-diameter-at-shoulder", {sigma_b_D: stress.shaft_bending(M_D, D), tau_D: stress.shaft_torsion(T, D)})
problem.slip("K_t-when-ductile", {sigma_b_D: K_t * sigma_b_D})
problem.slip(
    "tresca-for-mises", {sigma_C: stress.shaft_tresca(sigma_b_C, tau_C), sigma_D: stress.shaft_tresca(sigma_b_D, tau_D)}
)
problem.slip("step-ignored", {I_2: I_1})
problem.slip("K_t-left-out", {sigma_D2: stress.shaft_bending(M_D2, d)})

problem.require((x_D >= 0.25 * L) & (x_D <= 0.6 * L))
problem.require((x_F >= 0.25 * L) & (x_F <= 0.8 * L) & (abs(x_F - x_D) >= 0.12 * L))
problem.require((x_F2 >= 0.15 * L) & (x_F2 <= 0.88 * L))
problem.require(minimum(abs(x_F2 - x_F), abs(x_F2 - x_D)) >= 60 * mm)
problem.require(2 * r <= D - d)
problem.require(maximum(sigma_C, sigma_D) >= 1.06 * minimum(sigma_C, sigma_D))
problem.require((tau_C >= 0.2 * sigma_b_C) & (tau_D <= 0.7 * sigma_b_D))  # so that both loads matter
problem.require((n_y >= 1.3) & (n_y <= 4))
problem.require((n_b >= 1.3) & (n_b <= 4))
problem.require(theta_A <= 0.8 * deg)
