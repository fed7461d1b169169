"""Preloaded bolted joints in tension, with ISO metric coarse threads and ISO 898-1 grades."""

from math import pi

import numpy as np

from examgen.algebra.expr import Option, quantity
from examgen.algebra.functions import Value, at_most, ceil, ln, lookup, where, within
from examgen.mechanics.ranges import provided_at_most

# Diameter mm, pitch mm, tensile stress area mm².
THREADS = {
    "M10": (10, 1.5, 58.0),
    "M12": (12, 1.75, 84.3),
    "M14": (14, 2, 115),
    "M16": (16, 2, 157),
    "M18": (18, 2.5, 192),
    "M20": (20, 2.5, 245),
    "M22": (22, 2.5, 303),
    "M24": (24, 3, 353),
    "M27": (27, 3, 459),
    "M30": (30, 3.5, 561),
    "M33": (33, 3.5, 694),
    "M36": (36, 4, 817),
}
# MPa, up to M16 and above it.
PROOF_STRESS = {"4.6": 225, "4.8": 310, "5.6": 280, "5.8": 380, "6.8": 440, "8.8": 580, "9.8": 650,
                "10.9": 830, "12.9": 970}  # fmt: skip
PROOF_STRESS_ABOVE_M16 = {grade: S_p for grade, S_p in PROOF_STRESS.items() if grade != "9.8"} | {"8.8": 600}
# The preload as a share of the proof load.
PRELOAD_SHARE = {"reused": 0.75, "permanent": 0.9}


def diameter(bolt: Value) -> Value:
    return _thread_column(bolt, 0, "mm")


def pitch(bolt: Value) -> Value:
    return _thread_column(bolt, 1, "mm")


def tensile_area(bolt: Value) -> Value:
    return _thread_column(bolt, 2, "mm²")


def _thread_column(bolt: Value, column: int, unit: str) -> Value:
    return lookup(bolt, {name: row[column] for name, row in THREADS.items()}, unit, "coarse threads")


def proof_stress(grade: Value, d: Value) -> Value:
    """S_p of a bolt of nominal diameter `d`."""
    if not isinstance(grade, Option) and np.ndim(grade):
        return np.vectorize(proof_stress, otypes=[float])(grade, d)
    small = lookup(grade, PROOF_STRESS, "MPa", "bolt grades")
    if not isinstance(grade, Option) and grade not in PROOF_STRESS_ABOVE_M16:
        return provided_at_most(small, d, 16, "mm", f"the diameter of a grade {grade} bolt")
    large = lookup(grade, PROOF_STRESS_ABOVE_M16, "MPa", "bolt grades above M16")
    return where(at_most(d, quantity(16, "mm")), small, large)


def bolt_stiffness(d: Value, E: Value, L: Value) -> Value:
    """k_b of a bolt whose plain shank fills the grip `L`."""
    return pi * d**2 * E / (4 * L)


def threaded_bolt_stiffness(A_d: Value, A_t: Value, E: Value, l_d: Value, l_t: Value) -> Value:
    """k_b with a length `l_d` of shank and `l_t` of thread in the grip."""
    return A_d * A_t * E / (A_d * l_t + A_t * l_d)


def member_stiffness(d: Value, E: Value, L: Value) -> Value:
    """k_m of a grip of one material: two 30° cones under washer faces of 1.5 d."""
    return 0.5774 * pi * E * d / (2 * ln(5 * (0.5774 * L + 0.5 * d) / (0.5774 * L + 2.5 * d)))


def joint_constant(k_b: Value, k_m: Value) -> Value:
    """C, the bolt's share of the external load."""
    return k_b / (k_b + k_m)


def proof_load(A: Value, S_p: Value) -> Value:
    return A * S_p


def preload(F_p: Value, share: Value = PRELOAD_SHARE["permanent"]) -> Value:
    return within(share, 0, 1, "", "the preload's share of the proof load") * F_p


def bolts_required(C: Value, n_L: Value, P: Value, F_p: Value, F_i: Value) -> Value:
    """How many bolts carry `P` in all with the load factor `n_L`, before rounding."""
    return C * n_L * P / _reserve(F_p, F_i)


def bolt_count(N_req: Value) -> Value:
    return ceil(N_req)


def bolt_load(C: Value, P: Value, F_i: Value) -> Value:
    """The tension in a bolt while the joint stays closed. Here and below, `P` is the load on one bolt."""
    return C * P + F_i


def load_factor(C: Value, P: Value, F_p: Value, F_i: Value) -> Value:
    return _reserve(F_p, F_i) / (C * P)


def separation_factor(C: Value, P: Value, F_i: Value) -> Value:
    return F_i / (P * (1 - C))


def _reserve(F_p: Value, F_i: Value) -> Value:
    return within(F_p - F_i, 0, None, "kN", "the proof load less the preload")


def tightening_torque(F_i: Value, d: Value, K: Value = 0.2) -> Value:
    return K * F_i * d
