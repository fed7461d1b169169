"""A plain shaft under a partial uniform load and a torque: deflection by singularity functions, then twist."""

from examgen.authoring import MPa, Problem, between, deg, one_of, variable, where
from examgen.mechanics import beam_cases, sections, stress
from examgen.mechanics.beams import SimplySupported, Uniform

problem = Problem("shaft-deflection")

L = problem.given("L", "mm", source=200, draw=between(240, 600, step=20))
a = problem.given("a", "mm", source=160, draw=between(140, 440, step=10), limits=(0, None))
b = problem.given("b", "mm", source=180, draw=between(180, 550, step=10))
w = problem.given("w", "N/mm", source=100, draw=between(20, 120, step=5), limits=(0, None))
d = problem.given("d", "mm", source=40, draw=one_of(25, 28, 30, 32, 35, 38, 40, 42, 45, 50))
E = problem.given("E", "GPa", source=207)
G = problem.given("G", "GPa", source=80.8)
T = problem.given("T", "N·m", source=2000, draw=between(200, 1500, step=50), limits=(0, None))
problem.draw_together([E, G], [(200, 77), (205, 79), (207, 79.3), (207, 80.8), (210, 81)])
problem.assume(a < b, "the load must start before it ends: a must be less than b")
problem.assume(b <= L, "the load must end on the shaft: b cannot be more than L")
problem.assume(w > 0, "w must be above zero: a shaft that does not bend has no place of largest deflection")

x, load = variable("x", "m"), Uniform(w, a, b)

problem.part("reactions")
W = problem.step("W", "N", load.resultants()[0].P)
x_W = problem.step("x_W", "mm", load.resultants()[0].at)
left, right = beam_cases.point_load_reactions(W, x_W, L)
R_1 = problem.ask("R_1", "N", left, sign="magnitude", weight=3)
R_2 = problem.ask("R_2", "N", right, sign="magnitude", weight=3)

problem.part("deflection")
I = problem.step("I", "mm⁴", sections.circle_inertia(d))
shaft = SimplySupported(L, [load], E * I).with_reactions(R_1, R_2)
problem.function("V", "N", shaft.shear(x), symbol="V(x)")
problem.function("M", "N·m", shaft.moment(x), symbol="M(x)")
general = shaft.with_constants(variable("C_1", "N·m²"), variable("C_2", "N·m³"))
problem.function("EI_theta", "N·mm²", general.ei_slope(x), symbol=r"E\,I\,\theta(x)")
problem.function("EI_y", "N·mm³", general.ei_deflection(x), symbol=r"E\,I\,y(x)")
C_1 = problem.step("C_1", "N·mm²", shaft.constants[0])
bent = shaft.with_constants(C_1)
before_load = SimplySupported(L, [], E * I).with_reactions(R_1, R_2)  # true up to x = a
closed_form = beam_cases.zero_slope_before_loads(R_1, C_1)
x_max = problem.ask("x_max", "mm", where(closed_form <= a, closed_form, bent.zero_slope_position()), weight=7)
sag = where(x_max <= a, abs(before_load.with_constants(C_1).ei_deflection(x_max)), abs(bent.ei_deflection(x_max)))
y_max = problem.ask("y_max", "mm", sag / (E * I), sign="magnitude", weight=7)
problem.function("theta", "mrad", bent.slope(x), symbol=r"\theta(x)", shown=False)
problem.function("y", "mm", bent.deflection(x), symbol="y(x)", shown=False)
problem.note("diagrams")

problem.part("twist")
J = problem.step("J", "mm⁴", sections.circle_polar_inertia(d))
phi = problem.ask("phi", "deg", stress.twist_angle(T, L, G, J), sign="magnitude", weight=5)

problem.method("J-from-I", {J: sections.round_polar_inertia(I)})
problem.method("force-balance", {R_2: W - R_1})

problem.slip("reactions-swapped", {R_1: right, R_2: left})
problem.slip("resultant-at-start", {x_W: a})
problem.slip("midspan", {x_max: L / 2}, credit=0)
problem.slip("brackets-dropped", {C_1: before_load.constants[0], x_max: closed_form})
problem.slip("J-for-I", {I: sections.circle_polar_inertia(d)})
problem.slip("I-for-J", {J: sections.circle_inertia(d)})
problem.slip("E-for-G", {phi: stress.twist_angle(T, L, E, J)})

problem.require(x_max <= 0.97 * a)  # the slope is zero left of the load, so no cubic has to be solved
problem.require((b - a >= 0.15 * L) & (b <= 0.93 * L))
problem.require((y_max >= L / 10_000) & (y_max <= L / 1000))
problem.require((phi >= 0.3 * deg) & (phi <= 1.5 * deg))
problem.require(stress.von_mises(stress.shaft_bending(R_1 * x_W, d), stress.shaft_torsion(T, d)) <= 200 * MPa)
