import pytest

from examgen.authoring import Axis, Figure, Plot


def numbers_along(axis, width=80):
    fig = Figure()
    Plot(fig, axis, Axis("", 0, 1, ticks=[]), width)
    scene = fig.finish()
    assert scene.overlaps == ()
    return [label.markup.strip("$") for label in scene.labels]


def test_values_are_placed_on_linear_and_logarithmic_axes():
    plot = Plot(Figure(), Axis("N", 1e3, 1e7, log=True), Axis("S", -100, 400), width=80, height=50, corner=(5, 5))
    assert plot.at(1e4, 0) == pytest.approx(25 + 15j)


@pytest.mark.parametrize(
    ("axis", "numbers"),
    [
        (Axis("", 0, 630), "0 100 200 300 400 500 600"),
        (Axis("", -0.3, 0.3), "-0.3 -0.2 -0.1 0 0.1 0.2 0.3"),
        (Axis("", 100.01, 100.05), "100.01 100.02 100.03 100.04 100.05"),
        (Axis("", 1e3, 1e6, log=True), "10^{3} 10^{4} 10^{5} 10^{6}"),
        (Axis("", 10, 500, log=True), "10 20 50 100 200 500"),
        (Axis("", 200, 600, log=True), "200 300 400 500 600"),
        (Axis("", 0, 10, ticks=[2.5, 7]), "2.5 7"),
    ],
)
def test_ticks_are_round_numbers_with_room(axis, numbers):
    assert numbers_along(axis) == numbers.split()


def test_an_axis_too_short_for_round_numbers_shows_its_ends():
    assert numbers_along(Axis("", 13, 19), width=12) == ["13", "19"]


def test_a_line_is_cut_off_where_it_leaves_the_plot():
    fig = Figure()
    plot = Plot(fig, Axis("x", 0, 10), Axis("y", 0, 10), width=10, height=10)
    plot.line((0, 0), (5, 20), (10, 0), (10, 4))
    shapes = fig.finish().shapes
    origin = shapes[0].points[0]
    assert [point - origin for point in shapes[-2].points] == pytest.approx([0, 2.5 + 10j])
    assert [point - origin for point in shapes[-1].points] == pytest.approx([7.5 + 10j, 10, 10 + 4j])
