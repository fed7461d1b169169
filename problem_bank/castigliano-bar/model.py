"""A built-in round bar with a right-angle bend: deflection and twist by Castigliano's theorem."""

from examgen.authoring import MPa, Problem, Value, between, deg, mm, one_of, variable
from examgen.mechanics import castigliano, sections, stress

# E and G of three carbon steels, stainless steel, titanium alloy, brass and aluminium alloy.
METALS = [(200, 77), (207, 79.3), (210, 81), (190, 73.1), (114, 42.4), (106, 40.1), (71.7, 26.9)]

problem = Problem("castigliano-bar")

P = problem.given("P", "N", source=400, draw=between(150, 1200, step=50), limits=(0, None))
a = problem.given("a", "mm", source=250, draw=between(150, 450, step=25), limits=(0, None))
L = problem.given("L", "mm", source=600, draw=between(400, 900, step=50))
d = problem.given("d", "mm", source=30, draw=one_of(20, 22, 25, 28, 30, 32, 35, 40, 45))
E = problem.given("E", "GPa", source=207)
G = problem.given("G", "GPa", source=79.3)
T_0 = problem.given("T_0", "N·m", source=150, draw=between(60, 500, step=10), limits=(0, None))
problem.draw_together([E, G], METALS)

x, Q = variable("x", "m"), variable("Q", "N·m")  # x runs from A along AB, and from B along BC


def moment(x: Value, P: Value) -> Value:
    """The bending moment in either leg."""
    return P * x


def torque(x: Value, P: Value) -> Value:
    """The torque in BC under P alone."""
    return P * a


def torque_with_spread(x: Value, Q: Value) -> Value:
    """The torque in BC under P, the spread torque and a dummy torque at B."""
    return torque(x, P) + T_0 * x / L + Q


problem.part("bending")
I = problem.step("I", "mm⁴", sections.circle_inertia(d))
problem.function("M_AB", "N·m", moment(x, P), symbol="M_{AB}")
problem.function("M_BC", "N·m", moment(x, P), symbol="M_{BC}")
legs = [castigliano.bending(moment, E * I, 0, a), castigliano.bending(moment, E * I, 0, L)]
delta_b = problem.ask("delta_b", "mm", castigliano.displacement(P, legs), sign="magnitude", weight=6)

problem.part("total")
J = problem.step("J", "mm⁴", sections.circle_polar_inertia(d))
T_BC = problem.step("T_BC", "N·m", torque(x, P), symbol="T_{BC}")
delta_t = problem.step("delta_t", "mm", castigliano.displacement(P, [castigliano.torsion(torque, G * J, 0, L)]))
delta_A = problem.ask("delta_A", "mm", delta_b + delta_t, sign="magnitude", weight=6)
symbols = [P, a, L, T_0, E, I, G, J]
problem.ask_formula("delta_A_formula", delta_A, symbols)

problem.part("twist")
problem.function("T_spread", "N·m", torque_with_spread(x, Q), symbol="T_{BC}")
twist = castigliano.displacement(Q, [castigliano.torsion(torque_with_spread, G * J, 0, L)])
phi_B = problem.ask("phi_B", "deg", twist, sign="magnitude", weight=6)
problem.ask_formula("phi_B_formula", phi_B, symbols)

from_spread = stress.twist_angle(T_0 / 2, L, G, J)
problem.method("J-from-I", {J: sections.round_polar_inertia(I)})
problem.method("twist-from-deflection", {phi_B: (delta_A - delta_b) / a + from_spread})

problem.slip("torsion-left-out", {delta_t: 0}, credit=0.25)
problem.slip("I-for-J", {J: I})
problem.slip("J-for-I", {I: sections.circle_polar_inertia(d)})
problem.slip("arm-left-out", {delta_b: castigliano.displacement(P, legs[1:])})
problem.slip("T_0-at-the-end", {phi_B: stress.twist_angle(T_0 + P * a, L, G, J)})
problem.slip("P-left-out", {phi_B: from_spread})

at_wall = stress.von_mises(stress.shaft_bending(P * L, d), stress.shaft_torsion(P * a + T_0, d))
problem.require((at_wall >= 50 * MPa) & (at_wall <= 180 * MPa))  # elastic in each of the metals
problem.require((delta_A >= 1.5 * mm) & (delta_A <= (a + L) / 60))  # small deflections
problem.require((phi_B >= 0.4 * deg) & (phi_B <= 3 * deg))
problem.require((a / d >= 6) & (L / d >= 14))  # slender, so that transverse shear may be neglected
problem.require((a / L >= 0.3) & (a / L <= 0.75))  # both legs matter
problem.require((T_0 / T_BC >= 0.6) & (T_0 / T_BC <= 3))  # and both torques
