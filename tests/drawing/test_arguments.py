import inspect
import math

import numpy as np
import pytest

import examgen
from examgen import authoring
from examgen.authoring import Axis, Figure, Plot, View
from examgen.errors import ExamgenError
from tests.helpers import write_problem


def plot():
    return Plot(Figure(), Axis("$N$", 1, 100, log=True), Axis("$S$", 0, 10))


@pytest.mark.parametrize(
    ("call", "said"),
    [
        ("fig.line([(0, 0), (1, 1)])", "line(): each of the places must be a point (x, y), not [(0, 0), (1, 1)]"),
        ("fig.line((0, 0), (1, 1), 'thick')", 'call it as line(*places, pen="normal")'),
        ("fig.line((0, 0), (math.nan, 1))", "must be a point (x, y), not (nan, 1)"),
        ("fig.polygon()", "no points"),
        ("fig.arrow(0, 5, pen='thik')", "did you mean 'thick'?"),
        ("fig.circle(0, 5, fill='red')", "unknown fill 'red'"),
        ("fig.circle(0, '5')", "'radius' must be a number, not '5'"),
        ("fig.bar(0, (1, 2, 3), 4)", "bar(): 'end' must be a point (x, y)"),
        ("fig.bar(0, 10, symbol('d', 'mm'))", "'width' must be a number, not a formula of the model"),
        ("fig.torque((0, 0), '$T$')", "torque(): 'radius' must be a number"),
        ("fig.moment((0, 0), 6)", "moment(): 'label' must be text in quotes, not 6"),
        ("fig.force(0, (0, -1))", "'direction' must be an angle in degrees or a word"),
        ("fig.force(0, 'dwn')", "did you mean 'down'?"),
        ("fig.dimension(0, 10)", "missing a required argument: 'label'"),
        ("fig.axes(0, ['x', 'y'])", "labels with their directions"),
        ("fig.hatch(0, 5, 5j, gap=0)", "'gap' is 0"),
        ("fig.spring(0, 0, 5)", "the same point"),
        ("fig.spring(0, 30, 5, cut=True)", "'wire' is 0"),
        ("fig.gear(0, 10, 3)", "6 or more"),
        ("fig.gear(0, 10, 20.5)", "'teeth' must be a whole number"),
        ("fig.gear(25, 10, meshes=fig.gear(0, 10))", "put them 20 mm apart"),
        ("fig.gear(20, 10, 12, meshes=fig.gear(0, 10, 20))", "in the ratio of the teeth"),
        ("fig.belt((0, 0, 5), (30, 0, 9))", "((x, y), radius)"),
        ("fig.belt((0, 5), (2, 20))", "more than 15 mm apart"),
        ("fig.band(5, 30, 0, 10)", "a pulley is in the way"),
        ("fig.thread(0, 20, 8, 2, 'acme')", "v, trapezoidal, square"),
        ("fig.ring(0, 9, 5)", "the inner one first"),
        ("View(30)", "the figure to draw on"),
        ("View(fig).box((0, 0), (1, 1))", "'corner' must be three numbers"),
        ("View(fig).cylinder((0, 0, 0), (0, 0, 0), 2)", "the axis has no length"),
        ("Axis('N', 0, 10, log=True)", "start it above 0"),
        ("Axis('N', 0, 10, ticks=5)", "list the values"),
        ("Axis(0, 10, 'N')", "Axis(): 'label' must be text"),
        ("Plot(fig, (0, 1), (0, 1))", "must be axes"),
        ("plot().dot(5, 12)", "12 is not on the axis $S$, which runs from 0 to 10"),
        ("plot().line((0, 1), (5, 1))", "0 has no place on the logarithmic axis $N$"),
        ("beam_diagrams([np.sin], [(0, 'A'), (1, 'B')], 'm')", "a list of one or more curves"),
        ("beam_diagrams([Curve('y', 'mm', np.sin)], [0, 1], 'm')", "positions with names"),
        ("beam_diagrams([Curve('y', 'mm', np.sin)], [(0, 'A')], 'm')", "both ends"),
        ("mohr_circle(80, 'MPa', 40)", "'tau' must be a number"),
        ("yield_loci(0, 80, 40, 'MPa')", "yield strength"),
    ],
)
def test_a_wrong_argument_is_told_what_is_expected(call, said):
    with pytest.raises(ExamgenError) as raised:
        eval(call, vars(authoring) | {"fig": Figure(), "plot": plot, "math": math, "np": np})
    assert said in str(raised.value)


def test_every_call_names_an_unknown_argument():
    for thing in (Figure(), View(Figure()), plot()):
        for name, method in inspect.getmembers(thing, inspect.ismethod):
            if not name.startswith("_") and name != "finish":
                with pytest.raises(ExamgenError, match=rf"(?s)'colour'.*call it as {name}\("):
                    method(colour="red")


def test_the_error_gives_the_line_of_the_figure_file(tmp_path):
    figure = "from examgen.authoring import *\ndef figure(v):\n    Figure().pin([0, 0])\n"
    write_problem(tmp_path, figure=figure)
    with pytest.raises(ExamgenError, match=r"figure.py, line 3: pin\(\): 'at' must be a point"):
        examgen.preview("lever", tmp_path / "out", banks=[tmp_path], engine="typst")
