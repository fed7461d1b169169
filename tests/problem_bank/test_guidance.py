"""The built-in papers without guidance: what they leave out, and that their words still lead to the key."""

import math
import re

import numpy as np
import pytest

import examgen
from examgen import resources
from examgen.problems import about
from tests.helpers import Exam

CONES = r"0.5774\,\pi"
SODERBERG = r"\sigma _{\mathrm{eq}}"
DRAG = r"v^{2}"
SLENDERNESS = r"\lambda _{0}"
# By problem: what the English and the Turkish paper leave out, as their LaTeX has it.
LEFT_OUT = {
    "bolted-vessel": {"en": [CONES, r"0.2\,F_{i}"], "tr": [r"\ln", r"2\,F_{i}"]},
    "castigliano-bar": {"en": ["both legs"], "tr": ["iki kolun"]},
    "shaft-deflection": {"en": ["singularity"], "tr": ["Tekillik"]},
    "shaft-soderberg": {"en": [SODERBERG], "tr": [SODERBERG]},
    "shaft-yield": {"en": ["hexagon", "third principal"], "tr": ["elips", "asal gerilme s"]},
    "stepped-shaft": {"en": ["Castigliano"], "tr": ["Castigliano"]},
    "traffic-light-weld": {"en": [DRAG], "tr": [DRAG]},
    "truss-buckling": {"en": [SLENDERNESS], "tr": [SLENDERNESS]},
    "rivet-bracket": {"en": [r"\sigma _{b}"], "tr": [r"\sigma _{b}"]},
}
# The words that replace these problems' formulas take more room than the formulas did.
NO_SHORTER = {"bolted-vessel", "shaft-soderberg", "traffic-light-weld", "rivet-bracket"}
# What the English paper's answers would be ambiguous without.
KEPT = {
    "bolted-vessel": [r"1.5\,d", "half-angle", r"0.9\,F_{p}", "(nut factor) of $0.2$"],
    "cantilever-castigliano": ["Castigliano"],
    "castigliano-bar": ["Castigliano", "same sense"],
    "rivet-bracket": ["single shear", "twice that strength"],
    "shaft-deflection": ["simple supports"],
    "shaft-soderberg": [r"0.5\,S_{ut}", "1.24", "each by itself", "maximum-shear-stress", "both the mean"],
    "shaft-yield": ["in tension", "with their signs"],
    "stepped-shaft": ["no stress concentration factor", "maximum-normal-stress"],
    "traffic-light-weld": [r"0.707\,h", "0.577", r"0.67\,S_{ut}", "Goodman", "drag coefficient"],
    "truss-buckling": ["pinned at both ends"],
}
SEEDS = range(5)


def printed(folder, problem, guidance):
    """The LaTeX of each paper and key, by kind and language."""
    folder.mkdir()
    fixed = "givens = { d = 50 }" if problem == "shaft-soderberg" else ""  # the size factor has two fits
    exam = Exam(folder, f'[[question]]\nproblem = "{problem}"\npoints = 10\n{fixed}', f'guidance = "{guidance}"')
    exam.enrol([{"student_id": language, "name": "Sample", "language": language} for language in ("en", "tr")])
    assert exam.build().warnings == []
    return {
        (path.parent.name, path.stem): " ".join(path.read_text("utf-8").partition(r"\begin{document}")[2].split())
        for path in exam.out.glob("*/*.tex")
    }


@pytest.mark.parametrize("problem", KEPT)
def test_what_a_paper_leaves_out_and_keeps(tmp_path, problem):
    full = printed(tmp_path / "full", problem, "full")
    bare = printed(tmp_path / "none", problem, "none")
    for language, pieces in LEFT_OUT.get(problem, {}).items():
        for piece in pieces:
            assert piece in full["papers", language]
            assert piece not in bare["papers", language]
        if problem not in NO_SHORTER:
            assert len(bare["papers", language]) < len(full["papers", language])
    if problem not in LEFT_OUT:
        assert bare == full
    assert [piece for piece in KEPT[problem] if piece not in bare["papers", "en"]] == []


def solved(problem, seed):
    """The givens and the answers, each in its own unit."""
    variant = examgen.solve(problem, seed=seed)
    return {name: each.value for name, each in (variant.givens | variant.answers).items()}


@pytest.mark.parametrize("seed", SEEDS)
def test_the_bolts_by_the_papers_words(seed):
    v = solved("bolted-vessel", seed)
    d = float(v["bolt"].removeprefix("M"))
    depth = np.linspace(0, v["L"] / 2, 2001)
    cone = 1.5 * d + 2 * depth * math.tan(math.radians(30))
    slices = 1 / (v["E_m"] * math.pi * (cone**2 - d**2) / 4)
    one_cone = np.sum((slices[1:] + slices[:-1]) / 2 * np.diff(depth))
    assert v["k_m"] == pytest.approx(1 / (2 * one_cone), rel=1e-3)
    assert v["k_b"] == pytest.approx(v["E_s"] * math.pi * (d / 2) ** 2 / v["L"])
    assert v["T"] == pytest.approx(0.2 * v["F_i"] * d)


@pytest.mark.parametrize("shear_share", [0.5, 0.577])
@pytest.mark.parametrize("seed", SEEDS)
def test_soderberg_by_the_papers_words(seed, shear_share):
    """Whichever share of the bending strengths a student takes for the line in shear."""
    v = solved("shaft-soderberg", seed)
    modulus = math.pi * v["d"] ** 3 / 32 / 1000
    sigma = v["S_y"] * v["K_f"] * v["M_a"] / modulus / v["S_e"]
    S_sy = shear_share * v["S_y"]
    S_se = shear_share * v["S_e"]
    tau = S_sy * v["K_fs"] * (v["T_m"] / S_sy + v["T_a"] / S_se) / (2 * modulus)
    low, high = np.linalg.eigvalsh([[sigma, tau], [tau, 0]])
    assert v["n"] == pytest.approx(v["S_y"] / (high - low))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_wind_by_the_papers_words(seed):
    v = solved("traffic-light-weld", seed)
    dynamic_pressure = v["rho"] * (v["v_max"] / 3.6) ** 2 / 2
    assert v["F_max"] / (dynamic_pressure * v["A"]) == pytest.approx(v["C_d"])


@pytest.mark.parametrize("problem", KEPT)
def test_the_manual_has_each_problems_topic_and_minutes(problem):
    own = about.read(resources.BANK / problem)
    manual = (resources.BANK.parent / "docs" / "bank.md").read_text("utf-8")
    assert re.search(rf"(?m)^\| {own.topic} \|.* {problem} {own.minutes}\b", manual)


@pytest.mark.parametrize("example", ["final", "midterm"])
@pytest.mark.parametrize("keys", [None, "guidance|working|reword|symbols|S_y|K_f"])
def test_an_example_fits_its_duration_and_its_commented_keys_work(tmp_path, example, keys):
    exam, _ = examgen.init(tmp_path, example=example)
    if keys:
        text, count = re.subn(rf"(?m)^# (?=\[?({keys})\b)", "", exam.read_text("utf-8"))
        assert count >= 2
        exam.write_text(text, "utf-8")
    assert examgen.build(exam, tmp_path / "out", variants=1, pdf=False).warnings == []
