"""The beam, shaft and frame problems against finite elements and eigenvalues, in N and mm."""

import math
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from Pynite import FEModel3D

from examgen.errors import ExamgenError
from examgen.exams.trial import trial
from examgen.problems import bank
from examgen.render.compose.key import Solution
from examgen.render.compose.languages import Languages
from examgen.render.compose.question import QuestionView, each_paper


@cache
def problem(name):
    return bank.load(bank.find(name))


def solve(name, givens):
    """Every value in its own unit. The worked key and its figures must print for these givens too."""
    loaded = problem(name)
    values = {key: loaded.graph.written(key, value) for key, value in loaded.solve(givens).items()}
    question = trial(loaded, {key: [values[key]] for key in loaded.graph.givens}, ["tr+en"]).questions[0]
    Solution(QuestionView(question, Languages("tr+en"), loaded.folder)).section(next(each_paper(question)))
    return values


def at_random(seed, **ranges):
    generator = np.random.default_rng(seed)
    return {name: float(generator.uniform(*ends)) for name, ends in ranges.items()}


def assert_close(values, **expected):
    assert {name: values[name] for name in expected} == pytest.approx(expected, rel=1e-6, abs=1e-9)


class Shaft(FEModel3D):
    """Round bars between nodes at `places` on the X axis; `diameter` is a function of x."""

    def __init__(self, places, diameter, E, G=1.0, built_in=False):
        super().__init__()
        self.places = sorted(set(places))
        self.add_material("metal", E, G, 0.3, 0)
        for x in self.places:
            self.add_node(str(x), x, 0, 0)
        for start, end in pairwise(self.places):
            d = diameter((start + end) / 2)
            self.add_section(str(start), d**2, math.pi * d**4 / 64, math.pi * d**4 / 64, math.pi * d**4 / 32)
            self.add_member(str(start), str(start), str(end), "metal", str(start))
        self.def_support(str(self.places[-1]), True, True, True, True, built_in, built_in)
        self.def_support(str(self.places[0]), False, not built_in, not built_in)

    def loaded(self, forces=(), spread=(0, 0, 0), torque=0):
        for x, force in forces:
            self.add_node_load(str(x), "FY", -force)
        w, start, end = spread
        for x in (x for x in self.places if start <= x < end):
            self.add_member_dist_load(str(x), "FY", -w, -w)
        self.add_node_load(str(self.places[0]), "MX", torque)
        self.analyze_linear(sparse=False, check_stability=False)
        return self

    def at(self, x, what):
        return abs(getattr(self.nodes[str(x)], what)["Combo 1"])

    def inside(self, x, what, direction):
        start = max(place for place in self.places[:-1] if place <= x)
        return abs(getattr(self.members[str(start)], what)(direction, x - start))


@pytest.mark.parametrize(("seed", "changes"), list(enumerate([{}, {}, {"P": 0}, {"w": 0}, {"P": 0, "w": 0}])))
def test_cantilever(seed, changes):
    g = at_random(seed, L=(0.1, 12), w=(0.1, 90), P=(0.1, 200), EI=(0.1, 900)) | changes
    L = 1e3 * g["L"]
    beam = Shaft([0, L], lambda _: (64 / math.pi) ** 0.25, 1e12 * g["EI"], built_in=True)
    beam.loaded([(0, 1e3 * g["P"])], (g["w"], 0, L))
    assert_close(
        solve("cantilever-castigliano", g),
        V_max=beam.at(L, "RxnFY") / 1e3,
        M_max=beam.at(L, "RxnMZ") / 1e6,
        delta_A=beam.at(0, "DY"),
        theta_A=beam.at(0, "RZ"),
    )


@pytest.mark.parametrize(("seed", "changes"), list(enumerate([{}, {}, {"P": 0}, {"T": 0}])))
def test_shaft_yield(seed, changes):
    g = at_random(seed, L=(0.1, 8), T=(1, 5e3), P=(1, 2e4), D=(8, 120), S_y=(100, 1200)) | changes
    L, D = 1e3 * g["L"], g["D"]
    shaft = Shaft([0, L / 3, 2 * L / 3, L], lambda _: D, 2e5).loaded([(L / 3, g["P"]), (2 * L / 3, g["P"])])
    M = max(shaft.inside(x, "moment", "Mz") for x in np.linspace(0, L, 13))
    sigma, tau = M * (D / 2) / (math.pi * D**4 / 64), 1e3 * g["T"] * (D / 2) / (math.pi * D**4 / 32)
    low, middle, high = np.linalg.eigvalsh([[sigma, tau, 0], [tau, 0, 0], [0, 0, 0]])
    mises = math.sqrt(((high - middle) ** 2 + (middle - low) ** 2 + (high - low) ** 2) / 2)
    values = solve("shaft-yield", g)
    assert_close(values, M_max=M / 1e3, sigma=sigma, tau=tau, sigma_1=high, sigma_2=low)
    assert_close(values, n_tresca=g["S_y"] / (high - low), n_mises=g["S_y"] / mises)


@pytest.mark.parametrize(
    ("seed", "start", "end"),
    [(0, 0.7, 0.9), (1, 0.3, 0.8), (2, 0.05, 0.2), (3, 0, 0.4), (4, 0.6, 1), (5, 0, 1), (6, 0.499, 0.501)],
)
def test_shaft_deflection(seed, start, end):
    g = at_random(seed, L=(50, 3e3), w=(1, 300), d=(10, 150), E=(60, 220), G=(20, 90), T=(1, 5e3))
    L, g["T"] = g["L"], g["T"] * bool(seed)
    a, b = g["a"], g["b"] = start * L, end * L
    values = solve("shaft-deflection", g)
    shaft = Shaft([0.0, a, b, L], lambda _: g["d"], 1e3 * g["E"], 1e3 * g["G"])
    shaft.loaded(spread=(g["w"], a, b), torque=1e3 * g["T"])
    before, peak, after = (shaft.inside(values["x_max"] + shift * L, "deflection", "dy") for shift in (-1e-4, 0, 1e-4))
    assert before < peak > after
    assert_close(values, R_1=shaft.at(0.0, "RxnFY"), R_2=shaft.at(L, "RxnFY"), y_max=peak)
    assert_close(values, phi=math.degrees(shaft.at(0.0, "RX")))


@pytest.mark.parametrize(
    ("seed", "first", "second", "shoulder"),
    [(0, 0.7, 0.2, 0.4), (1, 0.2, 0.9, 0.5), (2, 0.5, 0.5, 0.5), (3, 0.9, 0.6, 0.1), (4, 0.1, 0.15, 0.9),
     (5, 0, 0.3, 0.6), (6, 1, 0.8, 0.6), (7, 0.4, 0.6, 1), (8, 0.4, 0.6, 0)],
)  # fmt: skip
def test_stepped_shaft(seed, first, second, shoulder):
    g = at_random(seed, F=(0.1, 90), L=(80, 3e3), d=(10, 50), D=(50, 90), T=(1, 900), E=(60, 220), K_t=(1, 3))
    L, g["T"] = g["L"], g["T"] * bool(seed)
    g |= {"x_F": first * L, "x_F2": second * L, "x_D": shoulder * L, "S_y": 300, "S_ut": 200}

    def diameter(x):
        return g["d"] if x <= g["x_D"] else g["D"]

    def under(x):
        return Shaft([0.0, x, g["x_D"], L], diameter, 1e3 * g["E"]).loaded([(x, 1e3 * g["F"])])

    def stress(shaft, x, T):
        return math.hypot(shaft.inside(x, "moment", "Mz"), 0.75**0.5 * 1e3 * T) / (math.pi * diameter(x) ** 3 / 32)

    values, ductile, brittle = solve("stepped-shaft", g), under(g["x_F"]), under(g["x_F2"])
    everywhere = [*np.linspace(0, L, 20), g["x_F"], g["x_F2"], g["x_D"]]
    at_C, at_D = stress(ductile, g["x_F"], g["T"]), stress(ductile, g["x_D"], g["T"])
    fracture = max(stress(brittle, x, 0) * (g["K_t"] if x == g["x_D"] else 1) for x in everywhere)
    assert_close(values, R_A=ductile.at(0.0, "RxnFY") / 1e3, R_B=ductile.at(L, "RxnFY") / 1e3)
    assert_close(values, sigma_C=at_C, sigma_D=at_D, n_y=300 / max(stress(ductile, x, g["T"]) for x in everywhere))
    assert_close(values, theta_A=math.degrees(ductile.at(0.0, "RZ")), n_b=200 / fracture)
    assert values["critical"] == ("C" if at_C > at_D * (1 + 1e-9) else "D")


@pytest.mark.parametrize(
    ("alpha", "beta", "gamma", "governs"),
    [
        (30, 45, 20, "BC"),
        (25, 50, 70, "AB"),
        (20, 70, 10, "BC"),  # AB is in tension
        (20, 55, 20, "BC"),  # AB carries nothing
        (120, 30, 80, "AB"),  # BC is in tension
        (90, 40, 90, "AB"),  # BC carries nothing
        (40, 90, -30, "BC"),
    ],
)
def test_truss(alpha, beta, gamma, governs):
    g = at_random(alpha + beta, H=(4, 9), d_o=(30, 70), t=(1, 12), E=(190, 215), S_y=(235, 700))
    values = solve("truss-buckling", g | {"alpha": alpha, "beta": beta, "gamma": gamma})
    a, b, c = np.radians([alpha, beta, gamma])
    to_B = 1e3 * g["H"] * np.array([[1 / math.tan(a), -1 / math.tan(b)], [1, 1]])
    lengths = np.linalg.norm(to_B, axis=0)
    compression = np.linalg.solve(to_B / lengths, -(np.array([0, -1]) + [math.cos(c), -math.sin(c)]))
    I = math.pi / 4 * ((g["d_o"] / 2) ** 4 - (g["d_o"] / 2 - g["t"]) ** 4)
    euler = math.pi**2 * g["E"] * I / lengths**2
    assert_close(values, I=I, P_AB=euler[0], P_BC=euler[1], T_max=1 / max(compression / euler))
    assert values["governs"] == governs


def test_stocky_pipe_is_refused_only_if_it_fails_first():
    givens = {"H": 1.5, "alpha": 15, "beta": 60, "gamma": 80}
    values = solve("truss-buckling", givens)
    assert values["lambda_BC"] < values["lambda_0"]
    assert values["governs"] == "AB"
    with pytest.raises(ExamgenError, match="pipe BC fails first"):  # though by Euler's loads alone AB would govern
        solve("truss-buckling", givens | {"alpha": 25, "gamma": 75, "H": 1.45})


@pytest.mark.parametrize(("name", "choice"), [("truss-buckling", "governs"), ("stepped-shaft", "critical")])
def test_either_option_is_often_right(name, choice):
    loaded = problem(name)
    drawn = {key: loaded.graph.to_si(key, column) for key, column in loaded.space.draw(range(300)).items()}
    assert 0.25 < loaded.graph.solve(drawn)[choice].mean() < 0.75


@pytest.mark.parametrize(
    ("name", "givens", "message"),
    [
        ("cantilever-castigliano", {"w": -1}, "w = -1"),
        ("shaft-yield", {"P": 0, "T": 0}, "P and T cannot both be zero"),
        ("truss-buckling", {"t": 40}, "the wall t"),
        ("truss-buckling", {"alpha": 100, "beta": 80}, "alpha . beta"),
        ("truss-buckling", {"gamma": -90}, "neither pipe is in compression"),
        ("truss-buckling", {"H": 1}, "too stocky for Euler"),
        ("shaft-deflection", {"a": 180}, "a must be less than b"),
        ("shaft-deflection", {"b": 201}, "b cannot be more than L"),
        ("shaft-deflection", {"w": 0}, "w must be above zero"),
        ("stepped-shaft", {"d": 41}, "cannot be more than D"),
        ("stepped-shaft", {"x_D": 501}, "x_D cannot be more than L"),
        ("stepped-shaft", {"x_F": 501}, "x_F cannot be more than L"),
        ("stepped-shaft", {"x_F2": 500}, "x_F2 must be less than L"),
        ("stepped-shaft", {"x_F": 0, "T": 0}, "nothing stresses the shaft"),
    ],
)
def test_impossible_givens_are_refused_by_name(name, givens, message):
    with pytest.raises(ExamgenError, match=message):
        problem(name).solve(givens)
