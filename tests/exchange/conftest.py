"""A built exam whose one problem has every kind of item, and texts that could be taken for markup."""

import csv
import json
from html.parser import HTMLParser
from types import SimpleNamespace

import pytest

import examgen

AWKWARD = r'=1+1 O"Neil & Co_50% #1 <b> ]]> ../x &lt; ~ a\ {1:NUMERICAL:=7} {#1} İı'
TITLE = "=1+1 O'Neil & Co_50% #1 <b> ]]> ../x/"
MODEL = """
from examgen.authoring import Problem, between, ceil, kN, one_of, pi

problem = Problem("rod")
F = problem.given("F", "kN", source=10, draw=between(7, 29, step=2))
d = problem.given("d", "mm", source=20, draw=between(20, 40, step=1))
L = problem.given("L", "mm", source=20, draw=between(10, 20, step=1))
E = problem.given("E", "GPa", source=200, draw=one_of(200, 210))

problem.part("stress")
sigma = problem.ask("sigma", "MPa", 4 * F / (pi * d**2), sign="magnitude", weight=3)
problem.ask("N", "", ceil(F / (4 * kN)), integer=True)
load = problem.step("load", "kN", F)
problem.ask_choice("size", {"light": load < 18 * kN, "heavy": load >= 18 * kN})
problem.part("strain")
epsilon = problem.ask("epsilon", "", sigma / E)
delta = problem.ask("delta", "mm", -epsilon * L, sign="signed", weight=2)
problem.ask_formula("rule", delta, [F, d, L, E])
problem.ask_drawing("sketch")

problem.slip("twin", {sigma: 1.005 * F / (pi * d**2)}, credit=0.1)
problem.slip("diameter-as-radius", {sigma: F / (pi * d**2)}, credit=0.4)
problem.slip("near", {sigma: 0.985 * sigma})
problem.slip("half-load", {load: F / 2}, credit=0.25)
problem.method("pi-is-three", {sigma: 4 * F / (3 * d**2)})
"""
FIGURE = """
from examgen.authoring import Figure


def figure(v):
    fig = Figure()
    fig.polygon((0, 0), (40, 0), (40, 8), (0, 8))
    fig.force((40, 4), "left", v.label("F"))
    return fig
"""
TEXTS = """
title = "{name}"
statement = '''A rod of {{{{ d }}}} is pressed by {{{{ F }}}}, with $0 < F$. {awkward}'''
parts = {{ stress = "Find the stress.", strain = "With {{{{ L }}}} and {{{{ E }}}}, find the change of length." }}
options = {{ light = '''{awkward}''', heavy = 'at least $F_{{0}}$' }}

[answers]
sigma = "Stress"
N = "Rods needed"
size = "Duty"
epsilon = "Strain"
delta = "Change of length"
rule = "Its formula"
sketch = "Force diagram"

[steps]
{steps}

[slips]
twin = "Twin."
diameter-as-radius = '''Not $r_{{0}}$: {awkward}'''
near = "Near."
half-load = "Half."
pi-is-three = "Rough."
"""
EXAM = """
seed = "the private seed"
title = {title}

[[question]]
problem = "rod"
points = 20
group = "either"

[[question]]
problem = "rod"
points = 20
group = "either"
ask = ["sigma", "N", "delta"]
weights = {{ delta = 4 }}

[group.either]
choose = 1
"""


def _rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def _build(home):
    (home / "rod").mkdir()
    steps = "\n".join(f'{name} = "So."' for name in ("sigma", "N", "load", "size", "epsilon", "delta", "sketch"))
    files = {
        "rod/model.py": MODEL,
        "rod/figure.py": FIGURE,
        "rod/en.toml": TEXTS.format(name="Rod", awkward=AWKWARD, steps=steps),
        "rod/tr.toml": TEXTS.format(name="Çubuk", awkward=AWKWARD, steps=steps),
        "exam.toml": EXAM.format(title=json.dumps(TITLE)),
        "roster.csv": "student_id,name\n" + "".join(f"7700{n}7700,Zeynep Kaya\n" for n in range(6)),
    }
    for name, text in files.items():
        (home / name).write_text(text, "utf-8")
    folder = examgen.build(home / "exam.toml", home / "built", roster=home / "roster.csv", pdf=False).folder
    givens = {}
    for row in _rows(folder / "givens.csv"):
        givens.setdefault((row["question"], row["variant"]), {})[row["name"]] = float(row["value"])
    key = {(row["item"], row["variant"]): row for row in _rows(folder / "key.csv")}
    secrets = ["the private seed", "Zeynep", *(f"7700{n}7700" for n in range(6))]
    return SimpleNamespace(folder=folder, key=key, givens=givens, secrets=secrets, awkward=AWKWARD, title=TITLE)


@pytest.fixture(scope="session")
def rod_exam(tmp_path_factory):
    return _build(tmp_path_factory.mktemp("rod"))


@pytest.fixture
def own_rod_exam(tmp_path):
    """The same, for a test that changes its files."""
    return _build(tmp_path)


class _Page(HTMLParser):
    """What a browser makes of some HTML."""

    def __init__(self, html):
        super().__init__()
        self.text, self.tags, self.images = "", set(), []
        self.feed(html)
        self.close()

    def handle_data(self, data):
        self.text += data

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.images += [dict(attrs)["src"]] if tag == "img" else []


@pytest.fixture(scope="session")
def page():
    return _Page
