"""Each check catches a problem that is broken on purpose."""

import pytest

import examgen
from tests.helpers import MODEL, TEXTS, needs_tex, write_problem

SOUND = MODEL.replace('plates = problem.ask("plates", "", ceil(n), integer=True)', 'problem.ask("plates", "", 7 * n)')
FIGURE = "from examgen.authoring import Figure\ndef figure(v):\n    fig = Figure()\n    {}\n    return fig\n"


def failed(tmp_path, pdf=False, **files):
    write_problem(tmp_path, **{"model": SOUND} | files)
    checked = examgen.check("lever", banks=[tmp_path], draws=200, pdf=pdf)
    return {finding.check: finding.detail for finding in checked.findings if not finding.passed}


def test_the_sound_problem_passes(tmp_path):
    assert failed(tmp_path, pdf=True, figure=FIGURE.format("fig.dimension((0, 0), (50, 0), v.label('L'))")) == {}


@pytest.mark.parametrize(
    ("check", "said", "files"),
    [
        ("model", "cannot add", {"model": SOUND.replace("sigma + s_0", "sigma + L")}),
        ("answers", "no finite value", {"model": SOUND.replace("7 * n", "sqrt(n - 2)")}),
        ("answers", "negative", {"model": SOUND.replace("7 * n", "n - 2.001")}),
        ("answers", "n > 99", {"model": SOUND + "problem.require(n > 99)"}),
        ("four figures", "plates", {"model": SOUND.replace("7 * n", "S / sigma_t - 0.999 * n")}),
        ("three figures", "keeps", {"model": SOUND.replace("7 * n", "S / sigma_t - 0.97 * n, weight=3")}),
        ("variety", "most for plates", {"model": SOUND.replace("7 * n", "S / s_0")}),
        ("variants", "about 1,050", {"model": SOUND.replace(", draw=between(1, 9, step=0.1)", "")}),
        ("slips", "0% of draws", {"model": SOUND.replace("W / 2", "W * 1.001")}),
        ("statement", "uses b", {"texts": TEXTS.replace("{{ b }}", "{{ b.symbol }}")}),
        ("statement", "prints the answer M", {"texts": TEXTS.replace("{{ b }}", "{{ b }} {{ M }}")}),
        ("figures", "overlaps", {"figure": FIGURE.format("fig.line((0, 0), (9, 0)); fig.label('A', (4, 0), None)")}),
        ("figures", "mm, over", {"figure": FIGURE.format("fig.line((0, 0), (v.L / 2, 0))")}),
        ("figures", "figure.py, line 4", {"figure": FIGURE.format("v.label('LL')")}),
    ],
)
def test_a_fault_is_caught(tmp_path, check, said, files):
    assert said in failed(tmp_path, **files)[check]


def test_a_given_missing_in_one_language_only(tmp_path):
    folder = write_problem(tmp_path, SOUND)
    (folder / "tr.toml").write_text(TEXTS.replace("{{ b }}", ""), "utf-8")
    findings = examgen.check("lever", banks=[tmp_path], draws=20, pdf=False).findings
    assert [f.detail for f in findings if not f.passed] == ["the key uses b, which the tr paper does not give"]


@pytest.mark.parametrize("engine", ["typst", pytest.param("latex", marks=needs_tex)])
def test_something_running_off_the_page(tmp_path, engine):
    texts = TEXTS.replace('"{{ F }}', "'{{ F }}").replace('{{ S }}."', "{{ S }}. $\\frac{" + "a + " * 60 + "a}{b}$'")
    assert "runs off page" in failed(tmp_path, pdf=True, texts=texts)[engine]
