"""Nominal stresses, plane stress and static failure. Tension is positive."""

from math import pi

from examgen.algebra.functions import Value, atan, maximum, sqrt


def direct(F: Value, A: Value) -> Value:
    """Axial stress, or mean shear stress."""
    return F / A


def bending(M: Value, c: Value, I: Value) -> Value:
    return M * c / I


def torsion(T: Value, r: Value, J: Value) -> Value:
    return T * r / J


def shaft_bending(M: Value, d: Value) -> Value:
    """At the surface of a solid round shaft."""
    return 32 * M / (pi * d**3)


def shaft_torsion(T: Value, d: Value) -> Value:
    """At the surface of a solid round shaft."""
    return 16 * T / (pi * d**3)


def transverse_shear(V: Value, Q: Value, I: Value, b: Value) -> Value:
    """`Q` is the first moment of the area beyond the cut, and `b` the width of the cut."""
    return V * Q / (I * b)


def twist_angle(T: Value, L: Value, G: Value, J: Value) -> Value:
    return T * L / (G * J)


def mohr_centre(sigma_x: Value, sigma_y: Value = 0) -> Value:
    return (sigma_x + sigma_y) / 2


def mohr_radius(sigma_x: Value, tau: Value, sigma_y: Value = 0) -> Value:
    """The largest shear stress in the plane."""
    return sqrt(((sigma_x - sigma_y) / 2) ** 2 + tau**2)


def principal(sigma_x: Value, tau: Value, sigma_y: Value = 0) -> tuple[Value, Value]:
    """The two principal stresses in the plane, the larger first. The third is zero."""
    centre, radius = mohr_centre(sigma_x, sigma_y), mohr_radius(sigma_x, tau, sigma_y)
    return centre + radius, centre - radius


def principal_angle(sigma_x: Value, tau: Value, sigma_y: Value = 0) -> Value:
    """The anticlockwise turn from the x axis to the nearer principal axis, for sigma_x ≠ sigma_y."""
    return atan(2 * tau / (sigma_x - sigma_y)) / 2


def von_mises(sigma_x: Value, tau: Value, sigma_y: Value = 0) -> Value:
    return sqrt(sigma_x**2 - sigma_x * sigma_y + sigma_y**2 + 3 * tau**2)


def von_mises_principal(sigma_1: Value, sigma_2: Value) -> Value:
    return sqrt(sigma_1**2 - sigma_1 * sigma_2 + sigma_2**2)


def tresca(sigma_1: Value, sigma_2: Value) -> Value:
    """Twice the largest shear stress on any plane, from the principal stresses in the plane, of any signs."""
    return maximum(abs(sigma_1 - sigma_2), abs(sigma_1), abs(sigma_2))


def shaft_tresca(sigma: Value, tau: Value) -> Value:
    """The Tresca stress under one normal stress and a shear stress. It equals sigma_1 − sigma_2."""
    return sqrt(sigma**2 + 4 * tau**2)


def safety_factor(strength: Value, stress: Value) -> Value:
    return strength / stress


def max_shear_safety(S_y: Value, tau_max: Value) -> Value:
    return S_y / (2 * tau_max)


def tresca_safety(S_y: Value, sigma_1: Value, sigma_2: Value) -> Value:
    return S_y / tresca(sigma_1, sigma_2)


def von_mises_safety(S_y: Value, sigma_1: Value, sigma_2: Value) -> Value:
    return S_y / von_mises_principal(sigma_1, sigma_2)


def brittle_safety(S_ut: Value, *tensile_stresses: Value) -> Value:
    """Maximum normal stress, at the worst of several places. Each stress includes its K_t."""
    return S_ut / (maximum(*tensile_stresses) if len(tensile_stresses) > 1 else tensile_stresses[0])


def required_strength(n: Value, stress: Value) -> Value:
    return n * stress
