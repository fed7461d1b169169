import numpy as np
import pytest

from examgen.authoring import Curve, beam_diagrams, mohr_circle, yield_loci
from examgen.drawing.scene import MAX_HEIGHT, MAX_WIDTH
from examgen.mechanics.beams import Couple, Point, SimplySupported, Uniform


def labels(figure):
    return {label.markup: label.centre for label in figure.finish().labels}


def diagrams(load, *stations, marks=()):
    beam = SimplySupported(4, [load])
    curves = [Curve("V", "kN", beam.shear), Curve("M", "kN·m", beam.moment, marks)]
    return beam_diagrams(curves, [(0, "A"), *stations, (4, "B")], "m")


def test_peaks_and_marks_are_labelled_with_their_units():
    found = labels(diagrams(Point(10, 1), (1, "C"), (3, "D"), marks=[3]))
    assert {r"$7.5\unit{kN}$", r"$-2.5\unit{kN}$", r"$7.5\unit{kN·m}$", r"$2.5\unit{kN·m}$"} <= found.keys()
    assert found["$V$"].imag > found["$M$"].imag
    assert found[r"$7.5\unit{kN·m}$"].real == pytest.approx(found["C"].real, abs=0.01)


def test_peak_between_stations_is_found():
    assert r"$9.492\unit{kN·m}$" in labels(diagrams(Uniform(5.4, 0, 3), (3, "C")))  # R² / 2w


def test_both_sides_of_a_jump_count():
    assert {r"$-2\unit{kN·m}$", r"$6\unit{kN·m}$"} <= labels(diagrams(Couple(8, 1), (1, "C"))).keys()


def test_unloaded_beam_and_coinciding_stations_draw():
    assert {"$0$", "A, C"} <= labels(diagrams(Point(0, 0), (0, "C"))).keys()


def test_four_curves_fit_the_page():
    scene = beam_diagrams([Curve("y", "mm", np.sin)] * 4, [(0, "A"), (6, "B")], "m").finish()
    assert scene.height <= MAX_HEIGHT
    assert not scene.overlaps


def test_mohr_circle_gives_the_principal_stresses():
    found = labels(mohr_circle(80, 40, "MPa", sigma_y=20))
    assert {r"$\sigma_1 = 100\unit{MPa}$", r"$\sigma_2 = 0\unit{MPa}$"} <= found.keys()


def test_load_line_gives_both_safety_factors():
    found = labels(yield_loci(300, 100, -50, "MPa"))
    assert {r"$\mathrm{OH}/\mathrm{ON} = 2$", r"$\mathrm{OE}/\mathrm{ON} = 2.268$"} <= found.keys()


@pytest.mark.parametrize("state", [(0, 0), (100, 0), (0, 100), (100, 100), (-80, -30), (9e3, -1), (1e-3, -1e-3)])
def test_any_stress_state_fits_the_page(state):
    for figure in (mohr_circle(*state, "MPa"), yield_loci(250, *state, "MPa")):
        scene = figure.finish()
        assert scene.width <= MAX_WIDTH
        assert scene.height <= MAX_HEIGHT
