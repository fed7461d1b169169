"""One row of rivets under an inclined, eccentric load: the critical rivet, its stress and the plate's thickness."""

from examgen.authoring import MPa, Problem, between, cos, deg, equal, maximum, minimum, one_of, pi, sin, where
from examgen.mechanics import fasteners, sections, statics, stress

problem = Problem("rivet-bracket")

P = problem.given("P", "kN", source=100, draw=between(40, 160, step=5))
theta = problem.given("theta", "deg", source=36.87, draw=one_of(25, 30, 35, 40, 50, 55, 60), limits=(0, 90))
e = problem.given("e", "mm", source=30, draw=between(30, 150, step=5), limits=(0, None))
N = problem.given("N", source=6, draw=between(4, 8, step=1), integer=True, limits=(2, None))
p = problem.given("p", "mm", source=60, draw=between(45, 90, step=5))
d = problem.given("d", "mm", source=20, draw=between(14, 24, step=2))
n = problem.given("n", source=2, draw=one_of(1.5, 1.6, 1.75, 1.8, 2, 2.2, 2.4, 2.5))
side = problem.option("side", ["left", "right"], source="right", draw=one_of("left", "right"))
problem.assume(p > d, "the pitch p must be larger than the diameter d, or the holes overlap")

problem.part("shares")
along_row = equal(theta, 90 * deg)  # where a float's cosine is not quite zero
M = problem.ask("M", "N·m", where(along_row, 0, statics.inclined_moment(P, e, theta)), sign="magnitude", weight=4)
F_1 = problem.ask("F_1", "kN", fasteners.direct_shear(P, N), sign="magnitude", weight=2)
r_max = problem.step("r_max", "mm", fasteners.row_end_radius(N, p))
sum_r2 = problem.step("sum_r2", "mm²", fasteners.row_sum_of_squares(N, p), symbol=r"\Sigma r^2")
F_2 = problem.ask("F_2", "kN", fasteners.moment_shear(M, r_max, sum_r2), sign="magnitude", weight=5)

problem.part("resultant")
problem.note("forces")
F_x = problem.step("F_x", "kN", F_1 * sin(theta), symbol="F_{1x}")
F_y = problem.step("F_y", "kN", where(along_row, 0, F_1 * cos(theta)), symbol="F_{1y}")
near, far = statics.resultant(F_x, F_y + F_2), statics.resultant(F_x, F_y - F_2)
F_A = problem.step("F_A", "kN", where(side.is_("left"), near, far))
F_B = problem.step("F_B", "kN", where(side.is_("right"), near, far))
problem.ask_choice("critical", {"A": F_A > F_B, "B": F_B > F_A, "C": equal(F_A, F_B)}, weight=2)
F_max = problem.ask("F_max", "kN", maximum(F_A, F_B), sign="magnitude", weight=5)

problem.part("strength")
A_r = problem.step("A_r", "mm²", sections.circle_area(d))
tau = problem.ask("tau", "MPa", fasteners.shear_stress(F_max, A_r), weight=3)
tau_all = problem.ask("tau_all", "MPa", stress.required_strength(n, tau), weight=2)
sigma_b = problem.step("sigma_b", "MPa", 2 * tau_all)
t_min = problem.ask("t_min", "mm", fasteners.plate_thickness(F_max, d, sigma_b), weight=2)

problem.slip("added-as-scalars", {F_max: F_1 + F_2})
problem.slip("added-at-right-angles", {F_max: statics.resultant(F_1, F_2)})
problem.slip("wrong-end", {F_max: minimum(F_A, F_B)})
problem.slip("sine-for-cosine", {M: P * e * sin(theta)})
problem.slip("components-swapped", {F_x: F_1 * cos(theta), F_y: F_1 * sin(theta)})
problem.slip("half-the-row", {sum_r2: sum_r2 / 2})
problem.slip("diameter-as-radius", {A_r: pi * d**2})
problem.slip("double-shear", {tau: fasteners.shear_stress(F_max, A_r, planes=2)})

problem.require((p >= 3 * d) & (p <= 5 * d))
problem.require(e <= 0.8 * r_max)
problem.require((tau >= 50 * MPa) & (tau <= 140 * MPa))
problem.require((tau_all >= 110 * MPa) & (tau_all <= 260 * MPa))
problem.require(F_2 >= 0.25 * F_1)  # the eccentricity matters
problem.require((F_1 + F_2) / F_max >= 1.025)  # so that a scalar sum does not pass for the resultant
problem.require(abs(F_2 - F_1) >= 0.05 * F_1)  # nor one share for the other
