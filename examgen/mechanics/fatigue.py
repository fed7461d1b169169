"""Endurance limits, notches and the criteria for infinite life, for steel."""

from math import pi, prod

import numpy as np

from examgen.algebra.expr import Option, quantity
from examgen.algebra.functions import Value, at_most, interpolate, lookup, minimum, number_in, sqrt, where, within
from examgen.errors import OutOfRange, suggest

# k_a = a S_ut^b with S_ut in MPa: (a, b) by edition of Shigley's Mechanical Engineering Design, and by finish.
SURFACE = {
    "9th": {
        "ground": (1.58, -0.085),
        "machined": (4.51, -0.265),
        "hot-rolled": (57.7, -0.718),
        "forged": (272, -0.995),
    },
    "11th": {
        "ground": (1.38, -0.067),
        "machined": (3.04, -0.217),
        "hot-rolled": (38.6, -0.65),
        "forged": (54.9, -0.758),
    },
}
LOADING = {"bending": 1, "axial": 0.85, "torsion": 0.59}
TEMPERATURE: dict[float, float] = {
    20: 1.0, 50: 1.01, 100: 1.02, 150: 1.025, 200: 1.02, 250: 1.0, 300: 0.975,
    350: 0.943, 400: 0.9, 450: 0.843, 500: 0.768, 550: 0.672, 600: 0.549,
}  # fmt: skip
RELIABILITY = {"50%": 1, "90%": 0.897, "95%": 0.868, "99%": 0.814, "99.9%": 0.753, "99.99%": 0.702}
# K_t = A (r/d)^b at a shoulder fillet in bending: (A, b) by D/d.
SHOULDER_FILLET = {
    1.05: (0.98137, -0.19653),
    1.07: (0.97527, -0.20958),
    1.1: (0.95120, -0.23757),
    1.2: (0.97098, -0.21796),
    1.5: (0.93836, -0.25759),
    2.0: (0.90879, -0.28598),
}


def specimen_endurance_limit(S_ut: Value) -> Value:
    """S_e′ of a polished rotating-beam specimen."""
    return minimum(0.5 * S_ut, quantity(700, "MPa"))


def endurance_limit(specimen_limit: Value, *factors: Value) -> Value:
    """Marin's equation, with whichever factors apply."""
    return prod(factors) * specimen_limit


def shear_endurance_limit(S_ut: Value) -> Value:
    """By distortion energy, with no Marin factors."""
    return 0.577 * (0.5 * within(S_ut, None, 1400, "MPa", "the tensile strength in S_e′ = 0.5 S_ut"))


def ultimate_shear_strength(S_ut: Value) -> Value:
    return 0.67 * S_ut


def surface_constants(finish: Value, edition: Value = "9th") -> tuple[Value, Value]:
    """The factor a and the exponent b of the surface factor."""
    return _surface_column(finish, edition, 0), _surface_column(finish, edition, 1)


def _surface_column(finish: Value, edition: Value, column: int) -> Value:
    if isinstance(edition, Option):
        first, *others = edition.options
        value = _surface_column(finish, first, column)
        for word in others:
            value = where(edition.is_(word), _surface_column(finish, word, column), value)
        return value
    if np.ndim(edition):
        return np.vectorize(_surface_column, otypes=[float])(finish, edition, column)
    if edition not in SURFACE:
        raise OutOfRange(f"the surface factors have no edition '{edition}'", fix=suggest(str(edition), SURFACE))
    return lookup(finish, {word: row[column] for word, row in SURFACE[edition].items()}, "", "surface finishes")


def surface_fit(S_ut: Value, a: Value, b: Value) -> Value:
    """k_a from its two constants."""
    return a * number_in(S_ut, "MPa") ** b


def surface_factor(S_ut: Value, finish: Value, edition: Value = "9th") -> Value:
    """k_a"""
    return surface_fit(S_ut, *surface_constants(finish, edition))


def size_factor(d: Value) -> Value:
    """k_b of a rotating round bar in bending or torsion."""
    size = number_in(within(d, 2.79, 254, "mm", "the diameter in the size factor"), "mm")
    return where(at_most(d, quantity(51, "mm")), 1.24 * size**-0.107, 1.51 * size**-0.157)


def load_factor(loading: Value) -> Value:
    """k_c"""
    return lookup(loading, LOADING, "", "load factors")


def temperature_factor(celsius: Value) -> Value:
    """k_d, from the bare number of degrees Celsius."""
    return interpolate(celsius, TEMPERATURE, "the temperature in °C")


def reliability_factor(reliability: Value) -> Value:
    """k_e, for a word such as "99%"."""
    return lookup(reliability, RELIABILITY, "", "reliability factors")


def shoulder_constants(D: Value, d: Value) -> tuple[Value, Value]:
    """The factor A and the exponent b of the shoulder-fillet fit."""
    factors = {ratio: A for ratio, (A, _) in SHOULDER_FILLET.items()}
    exponents = {ratio: b for ratio, (_, b) in SHOULDER_FILLET.items()}
    return interpolate(D / d, factors, "D/d of the shoulder"), interpolate(D / d, exponents, "D/d of the shoulder")


def shoulder_fit(r: Value, d: Value, A: Value, b: Value) -> Value:
    """K_t from its two constants."""
    return A * within(r / d, 0.01, 0.3, "", "r/d of the fillet") ** b


def shoulder_concentration(D: Value, d: Value, r: Value) -> Value:
    """K_t in bending where a shaft steps from `d` to `D` with a fillet of radius `r`."""
    return shoulder_fit(r, d, *shoulder_constants(D, d))


def neuber_constant(S_ut: Value) -> Value:
    """√a in bending or tension, as a bare number of √in."""
    S = number_in(within(S_ut, 345, 1720, "MPa", "the tensile strength in Neuber's constant"), "kpsi")
    return 0.246 - 3.08e-3 * S + 1.51e-5 * S**2 - 2.67e-8 * S**3


def shear_neuber_constant(S_ut: Value) -> Value:
    """√a in torsion, as a bare number of √in."""
    S = number_in(within(S_ut, 345, 1500, "MPa", "the tensile strength in Neuber's constant"), "kpsi")
    return 0.190 - 2.51e-3 * S + 1.35e-5 * S**2 - 2.67e-8 * S**3


def notch_sensitivity(root_a: Value, r: Value) -> Value:
    """q from Neuber's constant and the notch radius."""
    return 1 / (1 + root_a / sqrt(number_in(r, "in")))


def notch_factor(K_t: Value, q: Value) -> Value:
    """K_f, or K_fs from the shear values."""
    K_t = within(K_t, 1, None, "", "the stress concentration factor")
    return 1 + within(q, 0, 1, "", "the notch sensitivity") * (K_t - 1)


def alternating(largest: Value, smallest: Value) -> Value:
    return (largest - smallest) / 2


def mean(largest: Value, smallest: Value) -> Value:
    return (largest + smallest) / 2


def soderberg_safety(sigma_a: Value, sigma_m: Value, S_e: Value, S_y: Value, K_f: Value = 1) -> Value:
    """In this and the criteria below, `K_f` raises both stresses. Shear stresses go with shear strengths."""
    return 1 / (K_f * (sigma_a / S_e + _tensile(sigma_m) / S_y))


def goodman_safety(sigma_a: Value, sigma_m: Value, S_e: Value, S_ut: Value, K_f: Value = 1) -> Value:
    return 1 / (K_f * (sigma_a / S_e + _tensile(sigma_m) / S_ut))


def gerber_safety(sigma_a: Value, sigma_m: Value, S_e: Value, S_ut: Value, K_f: Value = 1) -> Value:
    """The root of n σ_a/S_e + (n σ_m/S_ut)² = 1, in a form that holds when either stress is zero."""
    return 2 / (K_f * (sigma_a / S_e + sqrt((sigma_a / S_e) ** 2 + (2 * _tensile(sigma_m) / S_ut) ** 2)))


def asme_elliptic_safety(sigma_a: Value, sigma_m: Value, S_e: Value, S_y: Value, K_f: Value = 1) -> Value:
    return 1 / (K_f * sqrt((sigma_a / S_e) ** 2 + (_tensile(sigma_m) / S_y) ** 2))


def first_cycle_safety(sigma_a: Value, sigma_m: Value, S_y: Value, K_f: Value = 1) -> Value:
    """Against yield at the peak stress: Langer's line."""
    return S_y / (K_f * (sigma_a + _tensile(sigma_m)))


def _tensile(sigma_m: Value) -> Value:
    return within(sigma_m, 0, None, "MPa", "the mean stress")


def soderberg_load(steady: Value, alternating: Value, S_y: Value, S_e: Value, K_f: Value = 1) -> Value:
    """The steady moment, torque or stress that Soderberg's line makes equal to a fluctuating one."""
    return K_f * (steady + alternating * S_y / S_e)


def max_shear_shaft_safety(d: Value, M: Value, T: Value, S_y: Value) -> Value:
    """A solid shaft under a steady moment and torque, or under their `soderberg_load`s."""
    return pi * d**3 * S_y / (32 * sqrt(M**2 + T**2))


def soderberg_shaft_safety(
    d: Value, M_a: Value, T_m: Value, T_a: Value, S_y: Value, S_e: Value, K_f: Value, K_fs: Value, M_m: Value = 0
) -> Value:
    """Soderberg with maximum shear, for a solid shaft."""
    M, T = soderberg_load(M_m, M_a, S_y, S_e, K_f), soderberg_load(T_m, T_a, S_y, S_e, K_fs)
    return max_shear_shaft_safety(d, M, T, S_y)
