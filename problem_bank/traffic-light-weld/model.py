"""A ring fillet weld at the foot of a signal post: static strength, then fatigue."""

from examgen.authoring import MPa, Problem, between, cos, one_of, pi
from examgen.mechanics import fatigue, sections, statics, stress, welds

problem = Problem("traffic-light-weld")

W = problem.given("W", "N", source=120, draw=between(100, 360, step=20))
v_min = problem.given("v_min", "km/h", source=10, draw=between(5, 30, step=5), limits=(0, None))
v_max = problem.given("v_max", "km/h", source=50, draw=between(45, 100, step=5))
C_d = problem.given("C_d", source=2, draw=one_of(1.2, 1.4, 1.5, 1.6, 1.8, 2))
rho = problem.given("rho", "kg/m³", source=1.2, draw=one_of(1.15, 1.2, 1.25))
A = problem.given("A", "m²", source=1.393, draw=between(0.6, 1.4, step=0.1))
L = problem.given("L", "m", source=5, draw=between(3, 6, step=0.5))
a = problem.given("a", "m", source=1, draw=between(4, 6, step=0.5))
r = problem.given("r", "mm", source=40, draw=between(50, 100, step=5))
h = problem.given("h", "mm", source=3, draw=one_of(3, 4, 5, 6, 8))
S_y = problem.given("S_y", "MPa", source=462, draw=one_of(280, 300, 320, 345, 365, 393, 420, 440, 462, 490, 530))
K_fs = problem.given("K_fs", source=2, draw=one_of(1.5, 1.8, 2, 2.2, 2.5, 2.7), symbol="K_{fs}", limits=(1, None))
problem.assume(v_min <= v_max, "v_min cannot be above v_max")

problem.part("loads")
fast = problem.step("fast", "m/s", v_max)
F_max = problem.ask("F_max", "N", statics.drag_force(C_d, rho, A, fast), sign="magnitude", weight=2)
T = problem.ask("T", "N·m", statics.moment(F_max, L), sign="magnitude", weight=2)
M = problem.ask("M", "N·m", statics.resultant(W * L, F_max * a), sign="magnitude", weight=3)

problem.part("static")
I = problem.step("I", "mm⁴", welds.ring_inertia(r, h))
J = problem.step("J", "mm⁴", sections.round_polar_inertia(I))
tau_T = problem.ask("tau_T", "MPa", stress.torsion(T, r, J), weight=3)
tau_M = problem.ask("tau_M", "MPa", stress.bending(M, r, I), weight=3)
A_w = problem.step("A_w", "mm²", welds.ring_area(r, h))
tau_F = problem.step("tau_F", "MPa", stress.direct(F_max, A_w))
tau_W = problem.step("tau_W", "MPa", stress.direct(W, A_w))
tau = problem.ask("tau", "MPa", statics.resultant(tau_T, tau_M), weight=2)
n_s = problem.ask("n_s", "", stress.max_shear_safety(S_y, tau), weight=2)

problem.part("fatigue")
S_ut = problem.step("S_ut", "MPa", 2 * S_y, symbol="S_{ut}")
S_e = problem.ask("S_e", "MPa", fatigue.shear_endurance_limit(S_ut), weight=1)
S_su = problem.step("S_su", "MPa", fatigue.ultimate_shear_strength(S_ut), symbol="S_{su}")
slow = problem.step("slow", "m/s", v_min)
F_min = problem.step("F_min", "N", statics.drag_force(C_d, rho, A, slow))
F_a = problem.step("F_a", "N", fatigue.alternating(F_max, F_min))
F_m = problem.step("F_m", "N", fatigue.mean(F_max, F_min))
theta = problem.step("theta", "deg", statics.direction(W * L, F_max * a))
M_a = problem.step("M_a", "N·m", F_a * a * cos(theta))
M_m = problem.step("M_m", "N·m", statics.resultant(W * L, F_m * a))
tau_a = problem.ask(
    "tau_a", "MPa", statics.resultant(stress.torsion(F_a * L, r, J), stress.bending(M_a, r, I)), weight=4
)
tau_m = problem.ask(
    "tau_m", "MPa", statics.resultant(stress.torsion(F_m * L, r, J), stress.bending(M_m, r, I)), weight=4
)
n_f = problem.ask("n_f", "", fatigue.goodman_safety(tau_a, tau_m, S_e, S_su, K_fs), weight=4)

problem.method("projected-mean", {M_m: statics.projection(W * L, F_m * a, theta)})

from_mean_speed = statics.drag_force(C_d, rho, A, fatigue.mean(fast, slow))
from_speed_swing = statics.drag_force(C_d, rho, A, fatigue.alternating(fast, slow))
problem.slip("speed-not-converted", {fast: 3.6 * v_max, slow: 3.6 * v_min})
problem.slip("leg-for-throat", {I: h * pi * r**3})
problem.slip("I-for-J", {J: I})
problem.slip("force-from-mean-speed", {F_m: from_mean_speed})
problem.slip("forces-from-mean-speed-and-swing", {F_m: from_mean_speed, F_a: from_speed_swing})
problem.slip("peak-from-mean-speed", {F_max: statics.drag_force(C_d, rho, A, fatigue.mean(v_max, v_min))})
problem.slip("K_fs-left-out", {n_f: fatigue.goodman_safety(tau_a, tau_m, S_e, S_su)})

problem.require((n_s >= 1.4) & (n_s <= 5))
problem.require((n_f >= 1.1) & (n_f <= 4))
problem.require(S_ut <= 1400 * MPa)
problem.require(tau_F + tau_W < 0.015 * tau)  # so that the direct shears may be dropped
