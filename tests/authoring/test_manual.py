"""The examples of the author's manual run, and give the values that stand beside them."""

import re
from pathlib import Path

import pytest

import examgen
from examgen import authoring, units
from examgen.problems import python_files

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "model.md").read_text("utf-8")


def test_the_examples_give_their_stated_values(tmp_path):
    source = "\n".join(re.findall(r"(?ms)^```python\n(.*?)^```", PAGE))
    (tmp_path / "model.py").write_text(source, "utf-8")
    problem = python_files.run(tmp_path / "model.py")["problem"]
    graph = problem._graph()
    values = graph.solve_one({name: graph.to_si(name, given.source) for name, given in graph.givens.items()})
    stated = re.findall(
        r'(?m)problem\.(?:ask|step)\("(\w+)".*(?:# |; |takes )(\d[\d.]*)(?: [^\s;]+)?(?:; a .*)?$', source
    )
    assert len(stated) == 12
    for name, value in stated:
        assert graph.written(name, values[name]) == pytest.approx(float(value), rel=5e-4), name
    assert problem._traps == []


def test_every_call_and_every_unit_is_on_a_page():
    pages = PAGE + (DOCS / "figures.md").read_text("utf-8")
    methods = [name for kind in (authoring.Problem, authoring.Table) for name in vars(kind) if name[0] != "_"]
    types = {"Expr", "Value"}  # for annotations only
    assert [name for name in {*authoring.__all__, *methods} - types if not re.search(rf"\b{name}\b", pages)] == []
    assert [name for name in units.TABLE if f"`{name}`" not in PAGE.partition("## Units")[2]] == []


def test_the_question_without_python(tmp_path):
    (example,) = re.findall(r"(?ms)^```toml\n(.*?)^```", (DOCS / "questions.md").read_text("utf-8"))
    (tmp_path / "ideas.toml").write_text(example, "utf-8")
    answers = examgen.solve("ideas", banks=[tmp_path]).answers
    assert {name: answer.value for name, answer in answers.items()} == {"a": "A", "b": "A"}


def test_the_exam_files_examples(tmp_path):
    examples = re.findall(r"(?ms)^```toml\n(.*?)^```", (DOCS / "exam-file.md").read_text("utf-8"))
    for number, example in enumerate(examples):
        (tmp_path / "exam.toml").write_text(f'seed = "s"\n{example}', "utf-8")
        assert examgen.build(tmp_path / "exam.toml", tmp_path / str(number), variants=4, pdf=False).papers == 4
    assert "its pulleys" in next((tmp_path / "1" / "papers").glob("*.tex")).read_text("utf-8")
