import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import examgen
from tests.helpers import RIGHT, pdf_pages, read_csv, run, write_csv

DOCS = Path(__file__).parent.parent / "docs"


def test_the_demo_runs_without_tex_and_its_key_scores_100(tmp_path):
    result = run("demo", tmp_path, env={"PATH": ""})
    assert (result.returncode, "Typst" in result.stdout, "report.html" in result.stdout) == (0, True, True), (
        result.stderr
    )
    statuses = {row["status"] for row in read_csv(tmp_path / "results" / "details.csv")}
    assert statuses == {"correct", "follow_through", "slip", "wrong", "blank", "review", "not_chosen", "manual"}
    assert {row["question"] for row in read_csv(tmp_path / "results" / "flags.csv")} == {"Q1", "all"}
    assert 'id="warnings"' in (tmp_path / "results" / "report.html").read_text("utf-8")
    assert len(list((tmp_path / "results" / "feedback").iterdir())) == 23
    rows = [
        {"student_id": r["student_id"], "item": r["item"], "answer": r["value"]}
        for r in read_csv(tmp_path / "exam" / "key.csv")
    ]
    graded = examgen.grade(tmp_path / "exam", write_csv(tmp_path / "right.csv", rows), tmp_path / "right")
    assert list(graded.totals.values()) == [100] * 24


def test_the_midterm_example(tmp_path):
    exam, _ = examgen.init(tmp_path, example="midterm")
    examgen.build(exam, tmp_path / "out", variants=1, engine="typst")
    cover = pdf_pages(tmp_path / "out" / "print.pdf")[1]  # after the answer page
    assert all(text in cover for text in ("Ara Sınav", "Midterm Exam", "40 40 40 120"))


def test_init_writes_a_fresh_seed_and_overwrites_nothing(tmp_path):
    first, second = (examgen.init(tmp_path / name)[0].read_text("utf-8") for name in "ab")
    assert first != second
    result = run("init", tmp_path / "a")
    assert (result.returncode, (tmp_path / "a" / "exam.toml").read_text("utf-8")) == (2, first)


def test_solve_and_list():
    solved = json.loads(run("solve", "shaft-yield", "--set", "D=3 cm", "--json").stdout)
    assert solved["givens"]["D"] == {"value": 30, "unit": "mm"}
    assert solved["answers"]["sigma_2"] == {"value": pytest.approx(-30.2852, rel=1e-4), "unit": "MPa"}
    assert "75,45 MPa" in run("solve", "shaft-yield", "--lang", "tr").stdout
    assert len(run("list").stdout.splitlines()) == 10


def test_regrading_lists_whose_totals_moved(exam):
    exam.grade({"s1": RIGHT | {"Q1.n": "2.54"}})
    result = run(
        "grade", exam.out, exam.answers, "--out", exam.results, "--tolerance", "Q1.n=2%", "--gradebook", "moodle"
    )
    assert "s1: 8 -> 10" in result.stdout
    assert "10" in read_csv(exam.results / "gradebook-moodle.csv")[0].values()


@pytest.mark.parametrize(
    "line",
    ["solve nothing", "solve shaft-yield --set D", "build missing.toml --variants 2 --out x", "build exam.toml --out x",
     "build exam.toml --variants 1 --out exam.toml", "grade . roster.csv --out x", "new ../x", "check lever --no-pdf"],
)  # fmt: skip
def test_bad_input_exits_2_with_no_traceback(exam, line):
    (exam.root / "lever" / "figure.py").write_text("def figure(v): return v.nothing")
    result = run(*line.split(), cwd=exam.root)
    assert (result.returncode, "Error: " in result.stderr, "Traceback" in result.stderr) == (2, True, False)


def test_help_loads_no_heavy_library():
    code = "import sys, examgen.cli; print({'numpy', 'sympy', 'pint', 'pydantic', 'jinja2', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_the_tutorial(tmp_path):
    """Runs its commands, and writes each block that is titled with a path."""
    tutorial = (DOCS / "writing-a-problem.md").read_text("utf-8")
    for kind, name, body in re.findall(r'(?ms)^```(\w+)(?: title="(.*?)")?\n(.*?)^```', tutorial):
        if name:
            (tmp_path / name).write_text(body, "utf-8")
        for line in body.splitlines() if kind == "sh" else ():
            result = run(*shlex.split(line, comments=True)[1:], cwd=tmp_path)
            assert result.returncode == 0, result.stderr
    assert "Shear" in pdf_pages(tmp_path / "preview" / "clevis-pin-paper.pdf")[1]
    assert len(list((tmp_path / "quiz" / "papers").glob("*.pdf"))) == 3
    assert len((tmp_path / "clevis-pin" / "model.py").read_text("utf-8").splitlines()) < 40
    tau = examgen.solve("clevis-pin", banks=[tmp_path]).answers["tau"].value
    assert tau == pytest.approx(30_000 / (2 * 201.06), rel=1e-4)


def test_a_new_problem_passes_every_check(tmp_path):
    examgen.new("tie-rod", tmp_path)
    assert examgen.check("tie-rod", banks=[tmp_path], draws=100, pdf=False).passed
