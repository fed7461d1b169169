import math

import numpy as np
import pytest
import sympy

from examgen.algebra.evaluate import evaluate
from examgen.algebra.expr import symbol, variable
from examgen.errors import ExamgenError, OutOfRange
from examgen.mechanics.beams import Cantilever, Couple, Linear, Point, SimplySupported, Uniform

KINDS = ["span", "overhangs", "left", "right"]
CURVES = ["shear", "moment", "slope", "deflection"]


def random_case(seed):
    """Eleven stations, and the stations and sizes of two steps and of one load of each kind."""
    rng = np.random.default_rng(seed)
    stations = np.concatenate([[0], np.cumsum(rng.uniform(0.05, 0.3, 10))])
    sizes = dict(zip(["P", "M", "w", "w_1", "w_2"], rng.uniform(-5e3, 5e3, 5), strict=True))
    sizes |= dict(zip(["EI_0", "EI_1", "EI_2"], rng.uniform(1e4, 9e4, 3), strict=True))
    at = {"P": rng.integers(11), "M": rng.integers(11), "steps": sorted(rng.choice(range(1, 10), 2, replace=False))}
    at |= {name: sorted(rng.choice(11, 2, replace=False)) for name in ("w", "w_1")}
    return stations, sizes, at | {"span": [0, 10], "overhangs": [rng.integers(1, 4), rng.integers(7, 10)]}


def build(kind, x, size, at):
    loads = [
        Point(size["P"], x[at["P"]]),
        Couple(size["M"], x[at["M"]]),
        Uniform(size["w"], *(x[i] for i in at["w"])),
        Linear(size["w_1"], size["w_2"], *(x[i] for i in at["w_1"])),
    ]
    steps = [(x[i], size[name]) for i, name in zip(at["steps"], ["EI_1", "EI_2"], strict=True)]
    if kind in ("left", "right"):
        return Cantilever(x[-1], loads, size["EI_0"], steps, wall=kind)
    return SimplySupported(x[-1], loads, size["EI_0"], steps, supports=tuple(x[i] for i in at[kind]))


def solve_in_pynite(frame, kind, x, size, at):
    """The model, its members, and the reactions in the order and signs of `Beam.reactions`."""
    model = frame([(position, 0, 0) for position in x])
    for i in range(10):
        bar = model.bar(i, i + 1, EI=size[f"EI_{sum(i >= step for step in at['steps'])}"])
        for (start, end), ends in ((at["w"], [size["w"]] * 2), (at["w_1"], [size["w_1"], size["w_2"]])):
            if start <= i < end:
                model.add_member_dist_load(bar, "FY", *-np.interp(x[i : i + 2], x[[start, end]], ends))
    model.add_node_load(str(at["P"]), "FY", -size["P"])
    model.add_node_load(str(at["M"]), "MZ", -size["M"])
    if kind in ("left", "right"):
        wall, sign = (0, 1) if kind == "left" else (10, -1)
        model.hold(wall)
        model.solve()
        return model, [model.result(wall, "RxnFY"), sign * model.result(wall, "RxnMZ")]
    model.hold(at[kind][0], "DX DY DZ RX")
    model.hold(at[kind][1], "DY DZ")
    model.solve()
    return model, [model.result(node, "RxnFY") for node in at[kind]]


def close(expected):
    return pytest.approx(expected, abs=1e-7 * np.abs(expected).max())


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("kind", KINDS)
def test_against_pynite(frame, kind, seed):
    x, size, at = random_case(seed)
    beam, (model, reactions) = build(kind, x, size, at), solve_in_pynite(frame, kind, x, size, at)
    assert beam.reactions == close(reactions)
    assert beam.deflection(x) == close([model.result(i, "DY") for i in range(11)])
    assert beam.slope(x) == close([model.result(i, "RZ") for i in range(11)])

    # Just right of each station, and just left of the last.
    places = [*((bar, 0) for bar in model.members.values()), (model.members["9-10"], x[10] - x[9])]
    assert beam.shear(x) == close([bar.shear("Fy", local) for bar, local in places])
    assert beam.moment(x) == close([-bar.moment("Mz", local) for bar, local in places])

    sampled = [abs(bar.deflection("dy", s * bar.L())) for bar in model.members.values() for s in np.linspace(0, 1, 21)]
    assert max(sampled) * (1 - 1e-7) <= abs(beam.deflection(beam.largest_deflection_position())) <= max(sampled) * 1.002


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", KINDS)
def test_formula_tree_agrees_with_numbers(kind, seed):
    x, size, at = random_case(seed)
    units = {"P": "N", "M": "N·m", "w": "N/m", "EI": "N·m²"}
    symbols = {name: symbol(name, units[name.split("_")[0]]) for name in size}
    beam = build(kind, [0, *(symbol(f"x_{i}", "m") for i in range(1, 11))], symbols, at)
    values = size | {f"x_{i}": x[i] for i in range(1, 11)} | {"x": np.linspace(0, x[-1], 30)}
    for curve, unit in zip(CURVES, ["N", "N·m", "", "m"], strict=True):
        tree = getattr(beam, curve)(variable("x", "m"))
        assert evaluate(tree, values) == close(getattr(build(kind, x, size, at), curve)(values["x"]))
        assert tree.dimension == symbol("y", unit).dimension


def test_sympy_gives_the_tabulated_formulas():
    P, w, L, EI = sympy.symbols("P w L EI", positive=True)
    tip = Cantilever(L, [Point(P, L), Uniform(w, 0, L)], EI).deflection(L)
    assert sympy.simplify(tip + P * L**3 / (3 * EI) + w * L**4 / (8 * EI)) == 0
    assert sympy.simplify(SimplySupported(L, [Point(P, L / 2)], EI).deflection(L / 2) + P * L**3 / (48 * EI)) == 0
    assert sympy.simplify(SimplySupported(L, [Linear(0, w, 0, L)], EI).slope(0) + 7 * w * L**3 / (360 * EI)) == 0


# L, a, b mm; w N/mm; R_1, R_2 N; x_max, y_max mm, of a 40 mm shaft with E = 207 GPa.
SHAFTS = np.array(
    [
        [200, 160, 180, 100, 300, 1700, 114.018, 0.00569816],
        [120, 20, 70, 50, 1562.5, 937.5, 57.1135, 0.00294683],
        [140, 40, 120, 75, 2571.43, 3428.57, 71.4266, 0.0110594],
        [80, 40, 80, 100, 1000, 3000, 43.2178, 0.00103349],
        [170, 60, 120, 150, 4235.29, 4764.71, 86.0776, 0.0332581],
        [240, 160, 220, 75, 937.5, 3562.5, 134.412, 0.0291734],
    ]
) * [1e-3, 1e-3, 1e-3, 1e3, 1, 1, 1e-3, 1e-3]
SHAFT_EI = 207e9 * math.pi * 0.04**4 / 64


def test_partly_loaded_shafts_all_at_once():
    L, a, b, w, R_1, R_2, x_max, y_max = SHAFTS.T
    beam = SimplySupported(L, [Uniform(w, a, b)], SHAFT_EI)
    assert np.array(beam.reactions) == pytest.approx(np.array([R_1, R_2]), rel=1e-5)
    assert beam.zero_slope_position() == pytest.approx(x_max, rel=1e-5)
    assert beam.largest_deflection_position() == pytest.approx(x_max, rel=1e-5)
    assert -beam.deflection(x_max) == pytest.approx(y_max, rel=1e-5)


def test_partly_loaded_shafts_in_named_steps():
    L, a, b, w = symbol("L", "m"), symbol("a", "m"), symbol("b", "m"), symbol("w", "N/m")
    values = dict(zip(["L", "a", "b", "w", "R_1", "R_2"], SHAFTS.T, strict=False))
    beam = SimplySupported(L, [Uniform(w, a, b)]).with_reactions(symbol("R_1", "N"), symbol("R_2", "N"))
    values["C_1"] = evaluate(beam.constants[0], values)
    x_max = beam.with_constants(symbol("C_1", "N·m²")).zero_slope_position()
    assert x_max.names() == ["R_1", "w", "a", "b", "C_1", "L"]
    assert evaluate(x_max, values) == pytest.approx(SHAFTS[:, 6], rel=1e-5)


def test_stepped_shaft():
    EI_1, EI_2 = (71.7e9 * math.pi * d**4 / 64 for d in (0.032, 0.04))
    shaft = SimplySupported(0.5, [Point(1e4, 0.32)], EI_1, steps=[(0.2, EI_2)])
    assert math.degrees(-shaft.slope(0)) == pytest.approx(1.31421, rel=1e-5)


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: SimplySupported(1, [Point(1, 1.2)]), "position of a load"),
        (lambda: SimplySupported(1, [Uniform(1, 0.6, 0.4)]), "advance of a distributed load"),
        (lambda: SimplySupported(1, [Linear(1, 2, 0.4, 0.4)]), "has no length"),
        (lambda: SimplySupported(1, [], supports=(0.5, 0.5)), "same place"),
        (lambda: SimplySupported(1, [], supports=(-0.1, 1)), "position of a support"),
        (lambda: SimplySupported(1, [], 1, steps=[(0.6, 2), (0.3, 3)]), "advance of a step"),
        (lambda: SimplySupported(1, [Point(1, 0.5)]).moment(np.array([0.5, 1.1])), "position of a section"),
        (lambda: SimplySupported(1, [Point(1, 0.5)]).zero_slope_position(0, 0.2), "same sign"),
        (lambda: Cantilever(1, [], wall="top"), "no end 'top'"),
    ],
)
def test_impossible_beam_is_refused(attempt, cause):
    with pytest.raises(OutOfRange, match=cause):
        attempt()


def test_what_a_beam_cannot_answer_is_explained():
    with pytest.raises(ExamgenError, match="no stiffness"):
        Cantilever(1, [Point(1, 1)]).deflection(1)
    L = symbol("L", "m")
    with pytest.raises(ExamgenError, match="use zero_slope_position"):
        Cantilever(L, [Point(symbol("P", "N"), L)]).largest_deflection_position()
    with pytest.raises(ExamgenError, match="no closed form"):
        SimplySupported(2, [Point(sympy.Symbol("P"), 1)]).zero_slope_position()
