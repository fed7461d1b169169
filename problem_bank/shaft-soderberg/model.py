"""A rotating, notched shaft under steady loads and a fluctuating torque: Soderberg with maximum shear."""

from examgen.authoring import Problem, between, equal, one_of, where
from examgen.mechanics import beam_cases, fatigue, stress

STEELS = [(300, 500), (330, 560), (350, 600), (390, 630), (420, 680), (460, 720), (490, 760), (550, 800),
          (580, 850), (650, 900), (600, 1000), (750, 950), (850, 1100), (950, 1200)]  # fmt: skip
# K_t with K_ts, and q with q_s, in pairs that the charts could give for one fillet.
FILLETS = [(1.5, 1.3), (1.6, 1.35), (1.7, 1.4), (1.7, 1.5), (1.8, 1.45), (1.9, 1.5), (1.9, 1.6), (2, 1.65), (2.1, 1.7),
           (2.2, 1.8), (2.3, 1.75), (2.4, 1.9), (2.5, 2)]  # fmt: skip
SENSITIVITIES = [(0.7, 0.75), (0.72, 0.78), (0.75, 0.8), (0.78, 0.82), (0.8, 0.85), (0.82, 0.88), (0.85, 0.9),
                 (0.88, 0.92), (0.9, 0.93)]  # fmt: skip
FINISHES = list(fatigue.SURFACE["9th"])

problem = Problem("shaft-soderberg")

P = problem.given("P", "kN", source=5, draw=between(2, 12, step=0.5), limits=(0, None))
T_m = problem.given("T_m", "N·m", source=600, draw=between(200, 1200, step=50), limits=(0, None))
ripple = problem.given("ripple", source=0.15, draw=between(0.1, 0.4, step=0.05), symbol="r", limits=(0, None))
a = problem.given("a", "mm", source=100, draw=between(80, 200, step=10))
L = problem.given("L", "mm", source=700, draw=between(500, 900, step=50))
d = problem.given("d", "mm", source=50, draw=between(30, 70, step=5))
S_y = problem.given("S_y", "MPa", source=600)
S_ut = problem.given("S_ut", "MPa", source=1000, symbol="S_{ut}")
K_t = problem.given("K_t", source=1.8, limits=(1, None))
K_ts = problem.given("K_ts", source=1.8, symbol="K_{ts}", limits=(1, None))
q = problem.given("q", source=0.9, limits=(0, 1))
q_s = problem.given("q_s", source=0.97, limits=(0, 1))
k_e = problem.given("k_e", source=0.85, draw=one_of(*(k for k in fatigue.RELIABILITY.values() if k < 1)))
surface = problem.option("surface", FINISHES, source="hot-rolled", draw=one_of(*FINISHES))
edition = problem.option("edition", list(fatigue.SURFACE), source="9th")
problem.draw_together([S_y, S_ut], STEELS)
problem.draw_together([K_t, K_ts], FILLETS)
problem.draw_together([q, q_s], SENSITIVITIES)
problem.assume(2 * a <= L, "a cannot be more than half of L")
problem.assume(S_y <= S_ut, "S_y cannot be above S_ut")
problem.assume(k_e <= 1, "k_e cannot be above 1")
problem.assume((P > 0) | (T_m > 0), "P and T_m cannot both be zero")

tabulated = 0  # the reliability that goes with k_e, or 0 if the table has none
for percentage, factor in fatigue.RELIABILITY.items():
    tabulated = where(equal(k_e, factor), float(percentage.removesuffix("%")) / 100, tabulated)
problem.step("reliability", "", tabulated, symbol="R", shown=False)

problem.part("loads")
M_a = problem.ask("M_a", "N·m", beam_cases.twin_load_moment(P, a), sign="magnitude", weight=3)
T_a = problem.ask("T_a", "N·m", ripple * T_m, sign="magnitude", weight=2)

problem.part("endurance")
surface_a, surface_b = fatigue.surface_constants(surface, edition)
a_s = problem.step("a_s", "", surface_a)
b_s = problem.step("b_s", "", surface_b)
k_a = problem.ask("k_a", "", fatigue.surface_fit(S_ut, a_s, b_s), weight=2)
k_b = problem.ask("k_b", "", fatigue.size_factor(d), weight=2)
specimen = problem.step("specimen", "MPa", fatigue.specimen_endurance_limit(S_ut), symbol="S'_e")
S_e = problem.ask("S_e", "MPa", fatigue.endurance_limit(specimen, k_a, k_b, k_e), weight=4)

problem.part("notch")
K_f = problem.ask("K_f", "", fatigue.notch_factor(K_t, q), weight=2)
K_fs = problem.ask("K_fs", "", fatigue.notch_factor(K_ts, q_s), symbol="K_{fs}", weight=2)

problem.part("safety")
sigma_a = problem.step("sigma_a", "MPa", stress.shaft_bending(M_a, d))
sigma_m = problem.step("sigma_m", "MPa", 0)
tau_a = problem.step("tau_a", "MPa", stress.shaft_torsion(T_a, d))
tau_m = problem.step("tau_m", "MPa", stress.shaft_torsion(T_m, d))
sigma_eq = problem.step("sigma_eq", "MPa", fatigue.soderberg_load(sigma_m, sigma_a, S_y, S_e, K_f))
tau_eq = problem.step("tau_eq", "MPa", fatigue.soderberg_load(tau_m, tau_a, S_y, S_e, K_fs))
tau_max = problem.step("tau_max", "MPa", stress.mohr_radius(sigma_eq, tau_eq))
n = problem.ask("n", "", stress.max_shear_safety(S_y, tau_max), weight=8)

problem.slip("K_t-for-K_f", {K_f: K_t, K_fs: K_ts}, credit=0.25)
problem.slip(
    "K_t-in-criterion",
    {
        sigma_eq: fatigue.soderberg_load(sigma_m, sigma_a, S_y, S_e, K_t),
        tau_eq: fatigue.soderberg_load(tau_m, tau_a, S_y, S_e, K_ts),
    },
)
problem.slip("bending-taken-as-steady", {sigma_a: 0, sigma_m: stress.shaft_bending(M_a, d)})
problem.slip("k_b-left-out", {S_e: fatigue.endurance_limit(specimen, k_a, k_e)})
problem.slip("k_e-left-out", {S_e: fatigue.endurance_limit(specimen, k_a, k_b)})
problem.slip("K_fs-on-amplitude-only", {tau_eq: fatigue.soderberg_load(tau_m, K_fs * tau_a, S_y, S_e)})
problem.slip("distortion-energy", {n: stress.safety_factor(S_y, stress.von_mises(sigma_eq, tau_eq))})

problem.require((n >= 1.3) & (n <= 3.5))
problem.require((tau_eq >= 0.25 * sigma_eq) & (tau_eq <= sigma_eq))  # both loads matter
problem.require((a >= 2 * d) & (3 * a <= L))
