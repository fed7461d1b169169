"""A shaft in bending and torsion: principal stresses, then yield by Tresca and by von Mises."""

from examgen.authoring import Problem, between, one_of
from examgen.mechanics import beam_cases, statics, stress

problem = Problem("shaft-yield")

L = problem.given("L", "m", source=6, draw=one_of(0.45, 0.6, 0.75, 0.9, 1.05, 1.2, 1.35, 1.5))
T = problem.given("T", "N·m", source=300, draw=between(150, 1200, step=50), limits=(0, None))
P = problem.given("P", "N", source=100, draw=between(600, 4000, step=100), limits=(0, None))
D = problem.given("D", "mm", source=30, draw=one_of(25, 28, 30, 32, 35, 38, 40, 42, 45, 50))
S_y = problem.given("S_y", "MPa", source=250, draw=one_of(235, 250, 275, 295, 310, 335, 355, 390, 420, 450))
problem.assume((P > 0) | (T > 0), "P and T cannot both be zero: an unloaded shaft has no safety factor")

problem.part("stresses")
M_max = problem.ask("M_max", "N·m", beam_cases.third_point_moment(P, L), sign="magnitude", weight=4)
sigma = problem.ask("sigma", "MPa", stress.shaft_bending(M_max, D), weight=4)
tau = problem.ask("tau", "MPa", stress.shaft_torsion(T, D), sign="magnitude", weight=4)

problem.part("principal")
centre = problem.step("centre", "MPa", stress.mohr_centre(sigma), symbol=r"\sigma_C")
tau_max = problem.step("tau_max", "MPa", stress.mohr_radius(sigma, tau))
sigma_1 = problem.ask("sigma_1", "MPa", centre + tau_max, weight=5)
sigma_2 = problem.ask("sigma_2", "MPa", centre - tau_max, sign="signed", weight=5)
problem.note("mohr")

problem.part("safety")
n_tresca = problem.ask("n_tresca", "", stress.safety_factor(S_y, sigma_1 - sigma_2), symbol=r"n_{\mathrm{T}}", weight=6)
n_mises = problem.ask(
    "n_mises", "", stress.von_mises_safety(S_y, sigma_1, sigma_2), symbol=r"n_{\mathrm{vM}}", weight=6
)

problem.part("loci")
problem.ask_drawing("load_line", weight=6)

problem.method("sum-of-principals", {sigma_2: sigma - sigma_1})
problem.method("three-differences", {n_tresca: stress.tresca_safety(S_y, sigma_1, sigma_2)})
problem.method(
    "from-components",
    {
        n_tresca: stress.safety_factor(S_y, stress.shaft_tresca(sigma, tau)),
        n_mises: stress.safety_factor(S_y, stress.von_mises(sigma, tau)),
    },
)

problem.slip("loads-at-midspan", {M_max: statics.moment(P, L / 2)})
problem.slip("half-reaction", {M_max: M_max / 2})
problem.slip("J-for-I", {sigma: sigma / 2})
problem.slip("I-for-J", {tau: 2 * tau})
problem.slip("sigma-not-halved", {tau_max: statics.resultant(sigma, tau)})
problem.slip("sigma_1-alone", {n_tresca: stress.safety_factor(S_y, sigma_1)})
problem.slip("shear-against-S_y", {n_tresca: 2 * n_tresca})
problem.slip("sign-lost-in-mises", {n_mises: stress.von_mises_safety(S_y, sigma_1, abs(sigma_2))})

problem.require((n_tresca >= 1.3) & (n_mises <= 3.5))
problem.require((tau >= 0.35 * sigma) & (tau <= 1.3 * sigma))  # so that both loads matter
