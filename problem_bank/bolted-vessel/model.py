"""The preloaded bolts of a pressure vessel's cover: stiffnesses, preload, how many bolts, and their torque."""

from examgen.authoring import Problem, Value, between, ceil, equal, floor, kN, ln, mm, number_in, one_of, where
from examgen.mechanics import bolts, sections

SIZES = one_of("M10", "M12", "M14", "M16", "M18", "M20", "M22", "M24", "M27")
GRADES = one_of("4.6", "4.8", "5.6", "5.8", "6.8", "8.8", "9.8", "10.9")

problem = Problem("bolted-vessel")

bolt = problem.option("bolt", list(bolts.THREADS), source="M20", draw=SIZES)
grade = problem.option("grade", list(bolts.PROOF_STRESS), source="5.8", draw=GRADES)
L = problem.given("L", "mm", source=50, draw=between(35, 100, step=5))
P = problem.given("P", "kN", source=250, draw=between(80, 600, step=10))
n_L = problem.given("n_L", source=1.5, draw=one_of(1.5, 1.75, 2, 2.25, 2.5, 3))
E_s = problem.given("E_s", "GPa", source=210, draw=one_of(200, 205, 207, 210))
E_m = problem.given("E_m", "GPa", source=105, draw=between(90, 125, step=5))
area = problem.option("area", ["tensile", "nominal"], source="tensile")
problem.assume(~grade.is_("9.8") | (bolts.diameter(bolt) <= 16 * mm), "grade 9.8 exists only for a bolt up to M16")

problem.part("stiffness")
d = problem.step("d", "mm", bolts.diameter(bolt))
k_b = problem.ask("k_b", "kN/mm", bolts.bolt_stiffness(d, E_s, L), weight=2)
k_m = problem.ask("k_m", "kN/mm", bolts.member_stiffness(d, E_m, L), weight=3)
C = problem.ask("C", "", bolts.joint_constant(k_b, k_m), weight=3)

problem.part("preload")
tensile, nominal = bolts.tensile_area(bolt), sections.circle_area(d)
A = problem.step("A", "mm²", where(area.is_("tensile"), tensile, nominal))
S_p = problem.step("S_p", "MPa", bolts.proof_stress(grade, d))
F_p = problem.step("F_p", "kN", bolts.proof_load(A, S_p))
F_i = problem.ask("F_i", "kN", bolts.preload(F_p), sign="magnitude", weight=3)

problem.part("count")
N_req = problem.ask("N_req", "", bolts.bolts_required(C, n_L, P, F_p, F_i), weight=5)
N_b = problem.ask("N_b", "", bolts.bolt_count(N_req), integer=True, weight=2)
P_b = problem.step("P_b", "kN", P / N_b)
n_0 = problem.step("n_0", "", bolts.separation_factor(C, P_b, F_i))

problem.part("torque")
T = problem.ask("T", "N·m", bolts.tightening_torque(F_i, d), sign="magnitude", weight=2)

from_preload = F_i / bolts.PRELOAD_SHARE["permanent"]
problem.method("proof-load-from-preload", {N_req: bolts.bolts_required(C, n_L, P, from_preload, F_i)})

problem.slip("other-area", {A: where(area.is_("tensile"), nominal, tensile)})
problem.slip("rounded-down", {N_b: floor(N_req)}, credit=0.25)
problem.slip("reused-preload", {F_i: bolts.preload(F_p, bolts.PRELOAD_SHARE["reused"])})
problem.slip("steel-members", {k_m: bolts.member_stiffness(d, E_s, L)})
problem.slip("common-logarithm", {k_m: k_m * ln(10)})
problem.slip("members-share", {C: bolts.joint_constant(k_m, k_b)})
problem.slip("load-factor-left-out", {N_req: bolts.bolts_required(C, 1, P, F_p, F_i)})


def three_figures(force: Value) -> Value:
    """A force from 10 to 1000 kN as a hasty student would write it down."""
    last_place = where(force < 100 * kN, 0.1, 1)
    return floor(number_in(force, "kN") / last_place + 0.5 + 1e-9) * last_place * kN


problem.require((L / d >= 2.5) & (L / d <= 6))
problem.require((N_b >= 6) & (N_b <= 24))
problem.require((N_b - N_req >= 0.15) & (N_b - N_req <= 0.85))
# F_p − F_i is a small difference, so rounding either force moves N_req by several percent. N_b must survive that,
# with a further percent for the rounding of C and of N_req itself.
rough_F_p = three_figures(F_p)
for proof, preload in (
    (F_p, F_i),
    (F_p, three_figures(F_i)),
    (rough_F_p, three_figures(F_i)),
    (rough_F_p, three_figures(bolts.preload(rough_F_p))),
):
    rough = bolts.bolts_required(C, n_L, P, proof, preload)
    problem.require(equal(ceil(0.99 * rough), N_b) & equal(ceil(1.01 * rough), N_b))
