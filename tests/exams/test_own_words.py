"""An instructor's own guidance, symbols and sentences, and the exam's length."""

import pytest

import examgen
from examgen.exams.timing import minutes_in
from examgen.markup import symbols
from tests.helpers import ENGINES, FIXED, MODEL, RIGHT, TEXTS, Exam, pdf_pages, write_problem

FIGURE = """\
from examgen.authoring import Figure

def figure(v):
    fig = Figure()
    fig.label(v.label("F"), (0, 0))
    fig.label("$L/2$", (40, 0))
    return fig
"""
GUIDED = TEXTS.replace('{{ S }}."', "{{ S }}. Mind $L$. It's steel.{% if guided %} Use {{ W.formula }}.{% endif %}\"")


@pytest.fixture
def exam(tmp_path):
    made = Exam(tmp_path, students=1)
    write_problem(tmp_path, texts=GUIDED, figure=FIGURE)
    return made


def tex(exam, kind="papers"):
    return (exam.out / kind / "s1.tex").read_text("utf-8").partition(r"\begin{document}")[2]


@pytest.mark.parametrize(
    ("head", "own", "shown"),
    [("", "", True), ('guidance = "none"', "", False), ("", 'guidance = "none"', False)]
    + [('guidance = "none"', 'guidance = "full"', True)],
)
def test_guidance(exam, head, own, shown):
    exam.write(FIXED + own, head)
    assert exam.build().warnings == []
    assert ("Use $W" in tex(exam)) is shown
    assert r"4\,b^{3}" in tex(exam, "keys")


def test_a_problem_without_a_shorter_wording_says_so(exam):
    write_problem(exam.root, texts=GUIDED.replace("{% if guided %}", "").replace("{% endif %}", ""))
    exam.write(FIXED, 'guidance = "none"')
    assert "its formulas stay on the paper" in exam.build().warnings[0]


def test_check_finds_a_given_that_only_the_guided_wording_has(exam):
    write_problem(exam.root, texts=TEXTS.replace("{{ b }}", "{% if guided %}{{ b }}{% endif %}"))
    findings = examgen.check("lever", banks=[exam.root], pdf=False, draws=20).findings
    assert any(finding.detail.startswith('with guidance = "none", the key uses b') for finding in findings)


def test_guidance_and_symbols_cannot_change_papers_unseen(tmp_path):
    question = '[[question]]\nproblem = "bolted-vessel"\npoints = 10\n'
    exam = Exam(tmp_path, question)
    exam.build()
    for head in ('guidance = "none"', 'symbols = { P = "F" }'):
        exam.write(question, head)
        with pytest.raises(examgen.ExamgenError, match="texts, symbols or guidance"):
            exam.build()


def test_symbols_change_at_once_in_texts_figures_keys_and_notes(exam):
    exam.write(FIXED + 'symbols = { F = "L", L = "F", M = "M_e" }')
    exam.grade({"s1": RIGHT | {"Q1.M": "523", "Q1.sigma": "130.8"}})
    paper = tex(exam)
    assert paper.count(r"$L=2\,\mathrm{kN}$") == 2  # the statement and the figure
    assert r"$F=200\,\mathrm{mm}$" in paper and "Mind $F$" in paper and "$F/2$" in paper
    assert r"M_{e}=L\,F" in tex(exam, "keys")
    assert "M_e" in exam.details()["s1"]["Q1.sigma"]["note"]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_symbol_for_one_language(exam, engine):
    turkish = exam.root / "lever" / "tr.toml"
    turkish.write_text(turkish.read_text("utf-8") + '[symbols]\nS = "σ_K"\ns_0 = "σ_ön"\n', "utf-8")
    exam.enrol([{"student_id": f"s{n}", "name": "Sample", "language": code} for n, code in ((1, "tr"), (2, "en"))])
    exam.write(FIXED + '[symbols]\nS = { tr = "σ_AK" }\nn = { tr = "K_ç" }')
    exam.build(engine=engine)
    turkish, english = ("".join(pdf_pages(exam.out / "papers" / f"s{n}.pdf")).replace(" ", "") for n in (1, 2))
    assert "AK=300" in turkish and "ön=20" in turkish and "ç=" in turkish
    assert "AK" not in english and "ön" not in english


def test_a_formula_may_be_typed_in_the_new_symbols(exam):
    model = MODEL + 'problem.ask_formula("rule", M, [F, L])\n'
    write_problem(exam.root, model, TEXTS.replace("[steps]", 'rule = "Rule"\n[steps]'))
    exam.enrol(4)
    exam.write(FIXED + 'ask = ["rule"]\nsymbols = { F = "P_ç", L = "λ" }')
    typed = ["P_ç λ", "Pç*lambda", "F L", "P_ç/λ"]
    assert list(exam.grade({f"s{n}": {"Q1.rule": cell} for n, cell in enumerate(typed, 1)}).totals.values()) == [
        10,
        10,
        10,
        0,
    ]


@pytest.mark.parametrize(
    ("written", "source"),
    [
        ("σ_AK", r"σ_{\mathrm{AK}}"),
        ("sigma_em", r"\sigma_{\mathrm{em}}"),
        ("K_ç", "K_{ç}"),
        ("S'_e", "S'_{e}"),
        (r"$\bar{x}$", r"\bar{x}"),
    ],
)
def test_a_symbol_as_it_is_written(written, source):
    assert symbols.as_maths(written) == source


def test_only_whole_symbols_in_maths_are_renamed():
    text = r"d, $k_d + \mathrm{d}x + x^d + \frac{d}{\delta}$ $$ {{ d.formula | trim('$') }} d_{1} $$ \$d $S_{y}'$"
    new = symbols.renamed(text, {"d": "D_o", "S_y′": "R"}).replace(" ", "")
    assert new == r"d,$k_d+\mathrm{d}x+x^{D_o}+\frac{D_o}{\delta}$$${{d.formula|trim('$')}}d_{1}$$\$d$R$"


def test_one_sentence_of_a_built_in_problem(tmp_path):
    question = '[[question]]\nproblem = "shaft-soderberg"\npoints = 10\n[question.reword]\n'
    old = "Neglect the weight of the shaft and the transverse shear stress."
    exam = Exam(
        tmp_path, f"{question}'{old}' = 'The span {{{{ L.symbol }}}} is short; $\\tau$ is 5% more.'", students=1
    )
    exam.build()
    assert r"The span $L$ is short; $\tau $ is 5\% more." in tex(exam)
    assert "Neglect" not in tex(exam)


@pytest.mark.parametrize(
    ("own", "head", "said"),
    [
        ('symbols = { F = "L" }', "", "F and L would both be printed as L"),
        ('symbols = { f = "P" }', "", "did you mean 'F'"),
        ("", 'symbols = { S_y = "R_e" }', "symbols: no problem of this exam has"),
        ("symbols = { F = '\\input{x}' }", "", "not a command"),
        ('reword = { "It is steel." = "." }', "", "nearest is: It's steel"),
        ('reword = { "It’s steel." = "{{ G }}" }', "", "no given or step 'G'"),
        ('reword = { "{{ b }}," = "" }', "", "the key uses b"),
    ],
)
def test_a_change_that_cannot_be_printed_is_refused(exam, own, head, said):
    exam.write(FIXED + own, head)
    with pytest.raises(examgen.ExamgenError, match=f"(?s)exam.toml.*{said}"):
        exam.build()


OPTIONAL = (FIXED + 'group = "g"\n') * 2 + "[group.g]\nchoose = 1\n"


@pytest.mark.parametrize(
    ("questions", "duration", "needed"),
    [
        (FIXED * 2, "60", None),
        (FIXED * 2, "59", 60),
        (FIXED * 3, '"1 saat 15 dk"', 90),
        (FIXED + OPTIONAL, "45", 60),
        (FIXED + 'ask = ["sigma"]\n', "10", 15),  # three of its six steps
        (FIXED * 9, '"all day"', None),
    ],
)
def test_build_warns_of_an_exam_that_is_too_long(exam, questions, duration, needed):
    (exam.root / "lever" / "about.toml").write_text("minutes = 30")
    exam.write(questions, f"duration = {duration}")
    warnings = exam.build().warnings
    assert [f"takes {needed} minutes" in warning for warning in warnings] == ([True] if needed else [])


@pytest.mark.parametrize(
    ("text", "minutes"), [("90 dakika", 90), ("1,5 saat", 90), ("2 hours", 120), ("10:00-12:00", None)]
)
def test_a_duration_in_words(text, minutes):
    assert minutes_in(text) == minutes
