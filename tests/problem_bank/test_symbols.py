"""An instructor's own symbols, on the built-in problems."""

import re

import pytest

import examgen
from examgen.exams import record
from tests.helpers import Exam

NEW = r"\Omega"  # no problem has this letter


def built(folder, problem, symbols):
    folder.mkdir()
    question = f'[[question]]\nproblem = "{problem}"\npoints = 10\nsymbols = {{ {symbols} }}\n'
    exam = Exam(folder, question, 'language = "tr"', students=1)
    exam.build()
    return exam


def maths_of(exam):
    """Every piece of maths in the paper, the key, their figures and the slips' sentences."""
    bodies = [path.read_text("utf-8").partition(r"\begin{document}")[2] for path in sorted(exam.out.glob("*/*.tex"))]
    question = record.read(exam.out).questions[0]
    bodies += [question.markup("slips", name, "tr") for name in question.graph.slips]
    return " ".join(bodies)


@pytest.mark.parametrize(
    ("problem", "name", "old"),
    [
        ("shaft-yield", "S_y", r"S_\{?y"),
        ("shaft-soderberg", "K_f", r"K_(f|\{f\})"),
        ("shaft-soderberg", "S_ut", r"S_\{ut\}"),
        ("shaft-deflection", "E", r"(?<![\w\\])E(?!\w)"),
        ("cantilever-castigliano", "EI", r"EI"),
        ("cantilever-castigliano", "M", r"(?<![\w\\{])M(?![\w_])"),
        ("castigliano-bar", "P", r"(?<![\w\\])P(?!\w)"),
        ("stepped-shaft", "L", r"(?<![\w\\])L(?!\w)"),
    ],
)
def test_no_old_symbol_is_left(tmp_path, problem, name, old):
    before = maths_of(built(tmp_path / "before", problem, ""))
    after = maths_of(built(tmp_path / "after", problem, f'{name} = "Omega"'))
    assert re.findall(old, after) == []
    assert after.count(NEW) >= len(re.findall(old, before)) > 0


@pytest.mark.parametrize("written", ["M_e", "M_e(x)"])
def test_a_function_keeps_its_argument(tmp_path, written):
    key = maths_of(built(tmp_path / "exam", "cantilever-castigliano", f'M = "{written}"'))
    assert "M_{e}(x)=" in key
    assert "(x)(x)" not in key


def test_a_symbol_of_the_keys_own_variable_is_refused(tmp_path):
    with pytest.raises(examgen.ExamgenError, match="P would be printed as Q, which is a variable"):
        built(tmp_path / "exam", "castigliano-bar", 'P = "Q"')
