"""What many tests need: a small problem whose answers can be worked by hand, and ways to read the output."""

import csv
import os
import shutil
import subprocess
import sys
from contextlib import closing

import numpy as np
import pypdfium2
import pytest

import examgen
from examgen.algebra.evaluate import evaluate

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
ENGINES = ["typst", pytest.param("latex", marks=needs_tex)]

# With the source values: M = 400 N·m, W = 4000 mm³, sigma = 100 MPa, sigma_t = 120 MPa, n = 2.5, plates = 3.
MODEL = """\
from examgen.authoring import *

problem = Problem("lever")
F = problem.given("F", "kN", source=2, draw=between(1, 9, step=0.1))
L = problem.given("L", "mm", source=200, draw=between(100, 500, step=5))
b = problem.given("b", "mm", source=10, draw=between(8, 20, step=1))
s_0 = problem.given("s_0", "MPa", source=20)
S = problem.given("S", "MPa", source=300)
M = problem.ask("M", "N·m", F * L, sign="magnitude")
W = problem.step("W", "mm³", 4 * b**3)
sigma = problem.ask("sigma", "MPa", M / W)
sigma_t = problem.ask("sigma_t", "MPa", sigma + s_0)
n = problem.ask("n", "", S / sigma_t)
plates = problem.ask("plates", "", ceil(n), integer=True)
problem.slip("half-modulus", {W: W / 2}, credit=0.25)
"""
TEXTS = """\
title = "Lever"
statement = "{{ F }}, {{ L }}, {{ b }}, {{ s_0 }}, {{ S }}."
[answers]
M = "Moment"
sigma = "Stress"
sigma_t = "Total stress"
n = "Safety factor"
plates = "Plates"
[steps]
M = "Force times arm."
W = "The modulus."
sigma = "Bending."
sigma_t = "Add the prestress."
n = "Compare."
plates = "Round up."
[slips]
half-modulus = "SLIP"
"""
STUDENTS = 120  # in a class that `work` answers for
RIGHT = {"Q1.M": "400", "Q1.sigma": "100", "Q1.sigma_t": "120", "Q1.n": "2.5", "Q1.plates": "3"}
FIXED = '[[question]]\nproblem = "lever"\npoints = 10\ngivens = { F = 2, L = 200, b = 10 }\n'
DRAWN = '[[question]]\nproblem = "lever"\npoints = 10\n'


def write_problem(bank, model=MODEL, texts=TEXTS, figure=None, name="lever"):
    folder = bank / name
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "model.py").write_text(model, "utf-8")
    for language, slip in (("en", "The modulus was halved."), ("tr", "Mukavemet momenti yarıya bölünmüş.")):
        (folder / f"{language}.toml").write_text(texts.replace("SLIP", slip), "utf-8")
    if figure:
        (folder / "figure.py").write_text(figure, "utf-8")
    return folder


def write_csv(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        table = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)))
        table.writeheader()
        table.writerows(rows)
    return path


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def pdf_pages(path):
    """The text of each page, on one line."""
    with closing(pypdfium2.PdfDocument(path.read_bytes())) as document:
        return [" ".join(page.get_textpage().get_text_bounded().split()) for page in document]


def snapshot(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and ".examgen" not in path.parts)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def run(*arguments, cwd=None, env=None):
    command = [sys.executable, "-m", "examgen", *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, env=os.environ | (env or {}), capture_output=True, encoding="utf-8")


def work(question, swaps=None, wrong="", factors=1.0, reported=4):
    """Every student's sheet, each step rounded to four figures. `wrong` is the one answer that they all spoil."""
    graph = question.graph
    values = {name: graph.to_si(name, column) for name, column in question.givens.items()}
    sheets = {f"s{row + 1}": {} for row in range(STUDENTS)}
    for step in graph.computed:
        value = np.broadcast_to(evaluate((swaps or {}).get(step.name, step.expr), values), STUDENTS)
        kind = graph.answers[step.name].kind if step.name in graph.answers else "number"
        if step.name == wrong:
            value = {"number": value * factors, "integer": value + 2, "choice": 1.0 * (value == 0)}[kind]
        typed = [step.options[int(v)] if step.options else f"{v / graph.factors[step.name]:.3e}" for v in value]
        values[step.name] = graph.to_si(step.name, typed)
        if step.name in graph.answers:
            for sheet, text in zip(sheets.values(), typed, strict=True):
                sheet[f"Q1.{step.name}"] = text if step.options else f"{float(text):.{reported - 1}e}"
    return sheets


class Exam:
    """An exam file, a roster and the lever problem in one folder."""

    def __init__(self, root, questions=FIXED, head="", students=3):
        self.root, self.out, self.results = root, root / "out", root / "results"
        self.file, self.roster, self.answers = root / "exam.toml", root / "roster.csv", root / "answers.csv"
        write_problem(root)
        self.write(questions, head)
        self.enrol(students)

    def write(self, questions, head="", seed="secret-seed"):
        self.file.write_text(f'seed = "{seed}"\n{head}\n{questions}', "utf-8")

    def enrol(self, students):
        if isinstance(students, int):
            students = [{"student_id": f"s{n}", "name": f"Sample {n}"} for n in range(1, students + 1)]
        write_csv(self.roster, students)

    def build(self, **options):
        return examgen.build(self.file, self.out, **{"roster": self.roster, "pdf": "engine" in options} | options)

    def key(self):
        """Each student's sheet, typed from key.csv."""
        sheets = {}
        for row in read_csv(self.out / "key.csv"):
            sheets.setdefault(row["student_id"], {})[row["item"]] = row["value"]
        return sheets

    def grade(self, sheets=None, **options):
        if sheets is not None:
            write_csv(self.answers, [{"student_id": student} | cells for student, cells in sheets.items()])
        if not (self.out / "exam.json").exists():
            self.build()
        return examgen.grade(self.out, self.answers, self.results, **options)

    def marks(self, *rows):
        names = ("student_id", "item", "points", "comment")
        return write_csv(self.root / "marks.csv", [dict(zip(names, row, strict=False)) for row in rows])

    def table(self, name):
        return read_csv(self.results / f"{name}.csv")

    def details(self):
        found = {}
        for row in self.table("details"):
            found.setdefault(row["student_id"], {})[row["item"]] = row
        return found
