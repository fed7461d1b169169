"""Each formula against a value from a textbook, a worked exam or a calculator, for every kind of input."""

import numpy as np
import pytest
import sympy

from examgen import units
from examgen.algebra.evaluate import evaluate
from examgen.algebra.expr import symbol
from examgen.errors import OutOfRange
from examgen.mechanics import beam_cases, bolts, columns, fasteners, fatigue, sections, statics, stress, welds

VALUES = [
    (sections.circle_area, "20 mm", "314.159 mm²"),
    (sections.circle_inertia, "40 mm", "125664 mm⁴"),
    (sections.circle_polar_inertia, "40 mm", "251327 mm⁴"),
    (sections.tube_bore, "75 mm, 7 mm", "61 mm"),
    (sections.tube_area, "75 mm, 61 mm", "1495.40 mm²"),
    (sections.tube_inertia, "75 mm, 61 mm", "873499 mm⁴"),
    (sections.tube_polar_inertia, "75 mm, 61 mm", "1746998 mm⁴"),
    (sections.rectangle_area, "20 mm, 30 mm", "600 mm²"),
    (sections.rectangle_inertia, "20 mm, 30 mm", "45000 mm⁴"),
    (sections.round_polar_inertia, "125664 mm⁴", "251328 mm⁴"),
    (sections.parallel_axis, "45000 mm⁴, 600 mm², 15 mm", "180000 mm⁴"),
    (sections.section_modulus, "45000 mm⁴, 15 mm", "3000 mm³"),
    (sections.radius_of_gyration, "125664 mm⁴, 1256.64 mm²", "10 mm"),
    (statics.drag_force, "2, 1.2 kg/m³, 1.393 m², 50 km/h", "322.454 N"),
    (statics.moment, "322.454 N, 5 m", "1612.27 N·m"),
    (statics.inclined_moment, "100 kN, 30 mm, 36.87 deg", "2400 N·m"),
    (statics.resultant, "3 N, 4 N, 12 N", "13 N"),
    (statics.vector_sum, "16.6667 kN, 5.71428 kN, 36.87 deg", "21.513 kN"),
    (statics.direction, "3 N, 4 N", "36.87 deg"),
    (statics.projection, "3 N, 4 N, 36.87 deg", "5 N"),
    (statics.strut_length, "2.4 m, 30 deg", "4.8 m"),
    (statics.pulley_load, "10 N, 30 deg", "8.66025 N, 15 N"),
    (statics.strut_forces, "10 N, 10 N, 30 deg, 60 deg", "-3.66025 N, 13.6603 N"),
    (stress.direct, "6 kN, 600 mm²", "10 MPa"),
    (stress.bending, "90 N·m, 15 mm, 45000 mm⁴", "30 MPa"),
    (stress.torsion, "300 N·m, 15 mm, 79521.6 mm⁴", "56.5884 MPa"),
    (stress.shaft_bending, "200 N·m, 30 mm", "75.4512 MPa"),
    (stress.shaft_torsion, "300 N·m, 30 mm", "56.5884 MPa"),
    (stress.transverse_shear, "6 kN, 2250 mm³, 45000 mm⁴, 20 mm", "15 MPa"),
    (stress.twist_angle, "2000 N·m, 200 mm, 80.8 GPa, 251327 mm⁴", "1.12858 deg"),
    (stress.mohr_centre, "80 MPa, 20 MPa", "50 MPa"),
    (stress.mohr_radius, "80 MPa, 40 MPa, 20 MPa", "50 MPa"),
    (stress.principal, "75.4512 MPa, 56.5884 MPa", "105.736 MPa, -30.2852 MPa"),
    (stress.principal_angle, "80 MPa, 40 MPa, 20 MPa", "26.5651 deg"),
    (stress.von_mises, "80 MPa, 40 MPa, 20 MPa", "100 MPa"),
    (stress.von_mises, "10 MPa, 10 MPa", "20 MPa"),
    (stress.von_mises_principal, "80 MPa, 30 MPa", "70 MPa"),
    (stress.tresca, "80 MPa, 30 MPa", "80 MPa"),
    (stress.tresca, "-30 MPa, -80 MPa", "80 MPa"),
    (stress.shaft_tresca, "60 MPa, 40 MPa", "100 MPa"),
    (stress.safety_factor, "210 MPa, 223.814 MPa", "0.938278"),
    (stress.max_shear_safety, "462 MPa, 98.9917 MPa", "2.33353"),
    (stress.tresca_safety, "250 MPa, 105.736 MPa, -30.2852 MPa", "1.83794"),
    (stress.von_mises_safety, "250 MPa, 105.736 MPa, -30.2852 MPa", "2.02115"),
    (stress.brittle_safety, "150 MPa, 60 MPa, 100 MPa", "1.5"),
    (stress.brittle_safety, "150 MPa, 60 MPa", "2.5"),
    (stress.required_strength, "2, 68.4782 MPa", "136.956 MPa"),
    (beam_cases.point_load_reactions, "10 kN, 320 mm, 500 mm", "3.6 kN, 6.4 kN"),
    (beam_cases.point_load_moment, "3.6 kN, 6.4 kN, 320 mm, 500 mm, 200 mm", "720 N·m"),
    (beam_cases.point_load_moment, "3.6 kN, 6.4 kN, 320 mm, 500 mm, 400 mm", "640 N·m"),
    (beam_cases.twin_load_moment, "5 kN, 100 mm", "500 N·m"),
    (beam_cases.third_point_moment, "100 N, 6 m", "200 N·m"),
    (beam_cases.cantilever_shear, "6 kN, 4 kN/m, 2 m", "14 kN"),
    (beam_cases.cantilever_moment, "6 kN, 4 kN/m, 2 m", "20 kN·m"),
    (beam_cases.zero_slope_before_loads, "300 N, -1.95 N·m²", "114.018 mm"),
    (fatigue.specimen_endurance_limit, "1000 MPa", "500 MPa"),
    (fatigue.specimen_endurance_limit, "1600 MPa", "700 MPa"),
    (fatigue.endurance_limit, "500 MPa, 0.40474, 0.815891, 0.85", "140.345 MPa"),
    (fatigue.shear_endurance_limit, "924 MPa", "266.574 MPa"),
    (fatigue.ultimate_shear_strength, "1000 MPa", "670 MPa"),
    (fatigue.surface_fit, "1000 MPa, 57.7, -0.718", "0.40474"),
    (fatigue.size_factor, "50 mm", "0.815891"),
    (fatigue.size_factor, "100 mm", "0.73279"),
    (fatigue.temperature_factor, "425", "0.8715"),
    (fatigue.shoulder_constants, "40 mm, 32 mm", "0.965543, -0.224565"),
    (fatigue.shoulder_concentration, "40 mm, 32 mm, 3 mm", "1.643"),
    (fatigue.neuber_constant, "100 kpsi", "0.0623"),
    (fatigue.shear_neuber_constant, "100 kpsi", "0.0473"),
    (fatigue.notch_sensitivity, "0.05, 0.04 in", "0.8"),
    (fatigue.notch_factor, "1.8, 0.9", "1.72"),
    (fatigue.alternating, "50 N, 10 N", "20 N"),
    (fatigue.mean, "50 N, 10 N", "30 N"),
    (fatigue.soderberg_safety, "50 MPa, 100 MPa, 200 MPa, 400 MPa", "2"),
    (fatigue.goodman_safety, "36.9392 MPa, 70.4313 MPa, 266.574 MPa, 619.08 MPa, 2", "1.98147"),
    (fatigue.gerber_safety, "75 MPa, 150 MPa, 200 MPa, 600 MPa", "2"),
    (fatigue.gerber_safety, "50 MPa, 0 MPa, 200 MPa, 600 MPa, 2", "2"),
    (fatigue.asme_elliptic_safety, "60 MPa, 160 MPa, 200 MPa, 400 MPa, 1.25", "1.6"),
    (fatigue.first_cycle_safety, "60 MPa, 140 MPa, 400 MPa, 1.25", "1.6"),
    (fatigue.soderberg_load, "600 N·m, 90 N·m, 600 MPa, 150 MPa, 2", "1920 N·m"),
    (fatigue.max_shear_shaft_safety, "30 mm, 200 N·m, 300 N·m, 250 MPa", "1.83794"),
    (fatigue.soderberg_shaft_safety, "50 mm, 500 N·m, 600 N·m, 90 N·m, 600 MPa, 140.345 MPa, 1.72, 1.776", "1.80848"),
    (welds.throat, "10 mm", "7.07 mm"),
    (welds.on_throat, "100 mm, 10 mm", "707 mm²"),
    (welds.ring_area, "40 mm, 3 mm", "533.065 mm²"),
    (welds.ring_inertia, "40 mm, 3 mm", "426452 mm⁴"),
    (welds.ring_polar_inertia, "40 mm, 3 mm", "852905 mm⁴"),
    (stress.direct, "707 N, 707 mm²", "1 MPa"),
    (stress.torsion, "1612.27 N·m, 40 mm, 852905 mm⁴", "75.6131 MPa"),
    (stress.bending, "681.158 N·m, 40 mm, 426452 mm⁴", "63.8907 MPa"),
    (welds.channel, "60 mm, 120 mm", "240 mm, 15 mm, 60 mm, 576000 mm³, 666000 mm³"),
    (fasteners.direct_shear, "100 kN, 6", "16.6667 kN"),
    (fasteners.row_end_radius, "6, 60 mm", "150 mm"),
    (fasteners.row_sum_of_squares, "6, 60 mm", "63000 mm²"),
    (fasteners.moment_shear, "2400 N·m, 150 mm, 63000 mm²", "5.71428 kN"),
    (fasteners.shear_stress, "21.513 kN, 314.159 mm²", "68.4782 MPa"),
    (fasteners.shear_stress, "20 kN, 100 mm², 2", "100 MPa"),
    (fasteners.bearing_stress, "20 kN, 5 mm, 20 mm", "200 MPa"),
    (fasteners.plate_thickness, "21.513 kN, 20 mm, 273.912 MPa", "3.92699 mm"),
    (bolts.bolt_stiffness, "20 mm, 210 GPa, 50 mm", "1319.47 kN/mm"),
    (bolts.threaded_bolt_stiffness, "300 mm², 200 mm², 200 GPa, 30 mm, 20 mm", "1000 kN/mm"),
    (bolts.member_stiffness, "20 mm, 105 GPa, 50 mm", "2111.92 kN/mm"),
    (bolts.joint_constant, "1319.47 kN/mm, 2111.92 kN/mm", "0.384529"),
    (bolts.proof_load, "245 mm², 380 MPa", "93.1 kN"),
    (bolts.preload, "93.1 kN", "83.79 kN"),
    (bolts.bolts_required, "0.384529, 1.5, 250 kN, 93.1 kN, 83.79 kN", "15.4886"),
    (bolts.bolt_count, "12.0789", "13"),
    (bolts.bolt_load, "0.25, 20 kN, 75 kN", "80 kN"),
    (bolts.load_factor, "0.25, 20 kN, 100 kN, 75 kN", "5"),
    (bolts.separation_factor, "0.25, 20 kN, 60 kN", "4"),
    (bolts.tightening_torque, "83.79 kN, 20 mm", "335.16 N·m"),
    (columns.slenderness, "2 m, 10 mm", "200"),
    (columns.transition_slenderness, "200 GPa, 250 MPa", "125.664"),
    (columns.transition_slenderness, "200 GPa, 250 MPa, 4", "251.327"),
    (columns.euler_load, "200 GPa, 873499 mm⁴, 4.8 m", "74.8359 kN"),
    (columns.euler_load, "200 GPa, 873499 mm⁴, 4.8 m, 2", "149.672 kN"),
    (columns.euler_stress, "200 GPa, 250 MPa, 251.327", "31.25 MPa"),
    (columns.johnson_stress, "200 GPa, 250 MPa, 62.8319", "218.75 MPa"),
    (columns.critical_load, "1000 mm², 200 GPa, 250 MPa, 251.327", "31.25 kN"),
    (columns.critical_load, "1000 mm², 200 GPa, 250 MPa, 125.664, 4", "218.75 kN"),
]
REFUSALS = [
    (sections.tube_bore, "20 mm, 11 mm", "bore of the tube"),
    (sections.tube_area, "61 mm, 75 mm", "area of the tube"),
    (sections.tube_inertia, "61 mm, 75 mm", "second moment of area of the tube"),
    (statics.strut_forces, "1 N, 1 N, 0 deg, 0 deg", "bars' angles"),
    (fatigue.size_factor, "2 mm", "diameter in the size factor is 2 mm"),
    (fatigue.size_factor, "255 mm", "diameter in the size factor is 255 mm"),
    (fatigue.shear_endurance_limit, "1500 MPa", "tensile strength"),
    (fatigue.temperature_factor, "650", "temperature"),
    (fatigue.shoulder_concentration, "70 mm, 32 mm, 3 mm", "D/d"),
    (fatigue.shoulder_concentration, "40 mm, 32 mm, 10 mm", "r/d"),
    (fatigue.neuber_constant, "300 MPa", "Neuber"),
    (fatigue.shear_neuber_constant, "1600 MPa", "Neuber"),
    (fatigue.notch_factor, "1.8, 1.1", "notch sensitivity"),
    (fatigue.notch_factor, "0.9, 0.8", "stress concentration"),
    (fatigue.goodman_safety, "50 MPa, -10 MPa, 200 MPa, 600 MPa", "mean stress"),
    (fasteners.row_sum_of_squares, "1, 60 mm", "fasteners in a row"),
    (fasteners.direct_shear, "1 kN, 0", "number of fasteners"),
    (bolts.preload, "90 kN, 1.1", "preload's share"),
    (bolts.bolts_required, "0.3, 1.5, 250 kN, 80 kN, 90 kN", "proof load less the preload"),
    (columns.euler_stress, "200 GPa, 250 MPa, 125", "Euler"),
    (columns.johnson_stress, "200 GPa, 250 MPa, 126", "Johnson"),
]


def read(text):
    """The SI numbers of "20 mm, 2", and a symbol for each."""
    parts = [part.partition(" ") for part in text.split(", ")]
    numbers = [float(number) * units.unit(unit).factor for number, _, unit in parts]
    return numbers, [symbol(f"v{index}", unit) for index, (_, _, unit) in enumerate(parts)]


def several(result):
    return result if isinstance(result, tuple) else (result,)


def name(value):
    return getattr(value, "__name__", "")


@pytest.mark.parametrize(("function", "givens", "answers"), VALUES, ids=name)
def test_value(function, givens, answers):
    (numbers, symbols), (expected, expected_symbols) = read(givens), read(answers)
    values = {given.data: number for given, number in zip(symbols, numbers, strict=True)}
    close = pytest.approx(expected, rel=2e-5, abs=0)

    assert several(function(*numbers)) == close
    assert [array[1] for array in several(function(*(np.full(2, number) for number in numbers)))] == close
    trees = several(function(*symbols))
    assert [evaluate(tree, values, strict=True) for tree in trees] == close
    assert [tree.dimension for tree in trees] == [answer.dimension for answer in expected_symbols]
    assert [float(result.subs(values)) for result in several(function(*map(sympy.Symbol, values)))] == close


@pytest.mark.parametrize(("function", "givens", "cause"), REFUSALS, ids=name)
def test_refusal(function, givens, cause):
    numbers, symbols = read(givens)
    values = {given.data: number for given, number in zip(symbols, numbers, strict=True)}
    with pytest.raises(OutOfRange, match=cause):
        function(*numbers)
    tree = several(function(*symbols))[0]
    assert np.isnan(evaluate(tree, values))
    with pytest.raises(OutOfRange, match=cause):
        evaluate(tree, values, strict=True)


def test_plane_stress_against_eigenvalues():
    for sigma_x, sigma_y, tau in np.random.default_rng(1).uniform(-3e8, 3e8, (100, 3)):
        tensor = np.array([[sigma_x, tau, 0], [tau, sigma_y, 0], [0, 0, 0]])
        deviator = tensor - np.trace(tensor) / 3 * np.eye(3)
        sigma_1, sigma_2 = stress.principal(sigma_x, tau, sigma_y)
        assert [sigma_2, sigma_1] == pytest.approx(np.linalg.eigvalsh(tensor[:2, :2]))
        assert stress.tresca(sigma_1, sigma_2) == pytest.approx(np.ptp(np.linalg.eigvalsh(tensor)))
        assert stress.von_mises(sigma_x, tau, sigma_y) == pytest.approx(np.sqrt(1.5 * np.sum(deviator**2)))


def test_constants_are_not_folded_together():
    tree = fatigue.shear_endurance_limit(symbol("S_ut", "MPa"))
    assert [node.data for node in tree.walk() if node.op == "num"] == [0.577, 0.5]
    tree = bolts.member_stiffness(symbol("d", "m"), symbol("E", "Pa"), symbol("L", "m"))
    assert [node.data or node.op for node in tree.walk() if not node.args][:4] == [0.5774, "pi", "E", "d"]
