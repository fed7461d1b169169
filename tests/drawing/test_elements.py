import cmath
import math

import numpy as np
import pytest

from examgen.authoring import Figure, toward


def drawn(fig):
    """The shapes in the figure's own coordinates, and each one's points."""
    fig.dot((0, 0))
    *shapes, origin = fig.finish().shapes
    return [(shape, np.array(shape.points) - origin.points[0]) for shape in shapes]


def outlines(fig):
    return [points for shape, points in drawn(fig) if shape.closed and shape.pen.width and not shape.radius]


def is_inside(point, outline):
    return abs(np.angle((np.roll(outline, -1) - point) / (outline - point)).sum()) > math.pi


def test_an_arc_runs_between_its_angles():
    fig = Figure()
    fig.arc((5, 0), 10, 90, 0)
    [(_, points)] = drawn(fig)
    assert points[[0, -1]] == pytest.approx([5 + 10j, 15])
    assert np.abs(points - 5) == pytest.approx(10)


@pytest.mark.parametrize("options", [{}, {"wire": 2}, {"wire": 2, "cut": True}])
def test_a_spring_has_its_length_and_mean_diameter(options):
    fig = Figure()
    fig.spring((0, 0), (0, 40), 12, **options)
    points = np.concatenate([points for _, points in drawn(fig)])
    assert (points.imag.min(), points.imag.max()) == pytest.approx((0, 40), abs=0.02)
    assert np.ptp(points.real) == pytest.approx(12 + options.get("wire", 0), abs=0.03)


def test_a_gear_has_its_teeth_and_standard_depths():
    fig = Figure()
    fig.gear((0, 0), 20, teeth=20)  # module 2
    radii = np.abs(outlines(fig)[0])
    assert (radii.min(), radii.max()) == pytest.approx((17.5, 22))
    assert np.isclose(radii, 22).sum() == 2 * 20


@pytest.mark.parametrize("angle", [0, 7, 100, 215])
@pytest.mark.parametrize("ring", [None, "first", "second"])
def test_meshing_teeth_do_not_run_into_each_other(angle, ring):
    fig = Figure()
    pinion = {"centre": (42 if ring else 88) * toward(angle), "radius": 23, "teeth": 23}
    wheel = {"centre": 0, "radius": 65, "teeth": 65, "internal": bool(ring)}
    first, second = (wheel, pinion) if ring == "first" else (pinion, wheel)
    fig.gear(**second, meshes=fig.gear(**first))
    small, large = sorted(outlines(fig), key=len)[-2:]
    tips = small[np.isclose(np.abs(small - pinion["centre"]), 25)]
    assert sum(is_inside(tip, large) != bool(ring) for tip in tips) == 0
    assert (np.abs(tips).max() > 66.5) if ring else (np.abs(tips).min() < 63.5)  # well into a gap


@pytest.mark.parametrize("sign", [1, -1])
def test_open_and_crossed_belts_have_the_textbook_wraps_and_length(sign):
    fig = Figure()
    wraps = fig.belt(((0, 0), 10), (60 * toward(200), sign * 20))
    lean = math.asin((20 - sign * 10) / 60)
    expected = [math.pi - sign * 2 * lean, math.pi + 2 * lean]
    assert [math.radians(wrap.end - wrap.start) for wrap in wraps] == pytest.approx(expected)
    [path] = outlines(fig)
    length = 2 * 60 * math.cos(lean) + 10 * expected[0] + 20 * expected[1]
    assert np.abs(path - np.roll(path, 1)).sum() == pytest.approx(length, rel=1e-3)


@pytest.mark.parametrize("order", [1, -1])
def test_pulleys_may_be_listed_either_way_round(order):
    triangle = [(30 * toward(angle), 5) for angle in (0, 120, 240)]
    assert [wrap.end - wrap.start for wrap in Figure().belt(*triangle[::order])] == pytest.approx([120] * 3)
    first, idler, second = Figure().belt(*[((0, 0), 10), ((30, 10), -5), ((60, 0), 10)][::order])
    assert (idler.start + idler.end) / 2 % 360 == pytest.approx(270)
    assert first.end - first.start + second.end - second.start - (idler.end - idler.start) == pytest.approx(360)


@pytest.mark.parametrize(("clockwise", "middle"), [(True, 90), (False, 270)])
def test_a_band_passes_on_the_side_that_its_direction_gives(clockwise, middle):
    wrap = Figure().band((-20, 0), (20, 0), (0, 0), 10, clockwise)
    assert (wrap.start % 360, wrap.end % 360) == pytest.approx((middle - 30, middle + 30))


@pytest.mark.parametrize("form", ["v", "trapezoidal", "square"])
def test_a_thread_keeps_its_size_and_is_right_handed(form):
    fig = Figure()
    fig.thread((0, 0), (0, 25), 12, 3, form)
    outline, *helices = [points for _, points in drawn(fig)]
    assert (outline.imag.min(), outline.imag.max(), np.ptp(outline.real)) == pytest.approx((0, 25, 12))
    assert helices and all(((line[-1] - line[0]) ** 2).imag > 0 for line in helices)  # rising to the right


def test_a_rings_hatching_stays_between_its_radii():
    fig = Figure()
    fig.ring((0, 0), 10, 20)
    lines = [points for shape, points in drawn(fig) if not shape.closed]
    radii = np.abs([np.linspace(start, end, 9) for start, end in lines])
    assert (radii.min(), radii.max()) == pytest.approx((10, 20), abs=0.05)


@pytest.mark.parametrize("clockwise", [False, True])
def test_a_turning_arrow_points_the_way_it_turns(clockwise):
    fig = Figure()
    fig.rotation((0, 0), 10, clockwise=clockwise, side="above", sweep=90)
    tip = drawn(fig)[-1][1][0]
    assert math.degrees(cmath.phase(tip)) == pytest.approx(45 if clockwise else 135)


@pytest.mark.parametrize("radius", [2, 15])
def test_a_diameters_arrowheads_touch_the_circle(radius):
    fig = Figure()
    fig.diameter_dimension((0, 0), radius, "$d$", direction=90)
    tips = [points[0] for shape, points in drawn(fig) if shape.closed]
    assert tips == pytest.approx([radius * 1j, -radius * 1j])
