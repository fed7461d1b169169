"""An author's mistakes are reported with file and line."""

import pytest

import examgen
from tests.helpers import MODEL, TEXTS, write_problem


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("F * L", "F * LL", "line 9: NameError.*LL"),
        ("F * L", "F + L", "line 9: cannot add a force and a length"),
        ("F * L", "F / L", "line 9: the formula of M gives a force per length"),
        ("F * L", "F * L)", "line 9: SyntaxError"),
        ("F * L", "F * L if F > 0 else 0", "line 9.*where"),
        ("F * L", 'F * variable("x", "m")', "line 9: M still holds the variable x"),
        ('"N·m"', '"Nm"', "line 9: unknown unit 'Nm'"),
        ("ceil(n)", "sin(L)", "line 14: the argument of sin must be a pure number"),
        ('"W", "mm³"', '"M", "mm³"', "line 10: the name 'M' is used twice"),
        ("{W: W / 2}", "{W: M / sigma}", "line 15: W uses sigma, which is not known by then"),
        ("{W: W / 2}", "{b: 2 * b}", "line 15: a step is needed"),
        ("between(1, 9,", "between(-1, 9,", "line 4: F = -1 kN is impossible"),
    ],
)
def test_in_the_model(tmp_path, old, new, message):
    write_problem(tmp_path, MODEL.replace(old, new))
    with pytest.raises(examgen.ExamgenError, match=f"(?s)model.py, {message}"):
        examgen.solve("lever", banks=[tmp_path])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("{{ s_0 }}", "{{ s0 }}", "line 2: there is no given or step 's0'.*'s_0'"),
        ("{{ s_0 }}", "{{ s_0.valeu }}", "line 2.*valeu"),
        ("{{ s_0 }}", "{{ s_0", "line 2"),
        ('n = "Compare."\n', "", r"line 9: the text for 'n' is missing.*\[steps\]"),
        ('n = "Compare."', 'nn = "Compare."', "line 14: the model has no 'nn'"),
        ('"Compare."', r"'$\fraq{a}{b}$'", "line 14.*fraq.*'frac'"),
        ('"Compare."', r'"$\tau$"', "line 14.*single quotes"),
        ('"Compare."', '"Costs $5."', "line 14.*no partner"),
        ('"Moment"', '"Moment for {{ F }}"', "line 4: this text cannot hold a value"),
    ],
)
def test_in_a_text(tmp_path, old, new, message):
    (write_problem(tmp_path) / "tr.toml").write_text(TEXTS.replace(old, new), "utf-8")
    with pytest.raises(examgen.ExamgenError, match=f"(?s)tr.toml, {message}"):
        examgen.solve("lever", banks=[tmp_path])


def test_a_paper_that_lacks_a_given_is_not_built(exam):
    write_problem(exam.root, texts=TEXTS.replace("{{ b }}", ""))
    with pytest.raises(examgen.ExamgenError, match="question 1: the key uses b"):
        exam.build()
    assert not (exam.out / "exam.json").exists()
