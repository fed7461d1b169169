"""Every PDF is whole, or it is not saved; and what a compiler warns of reaches the user."""

import os
import random
import re
import sys

import pytest

import examgen
from examgen import resources
from examgen.render.compile import pdflatex
from tests.helpers import ENGINES, FIXED, RIGHT, needs_tex, pdf_pages

PROBLEMS = sorted(path.parent.name for path in resources.BANK.glob("*/model.py"))
LOST_A_PAGE = "".join(f'[[question]]\nproblem = "{name}"\npoints = 10\n' for name in ("stepped-shaft", "shaft-yield"))
# A working space that asks where it stands, and that answer decides where it stands.
RESTLESS = """#let ExWorkingSpace(label, wanted) = context {
  if calc.even(counter(page).final().first()) { pagebreak(); label }
}"""


def latex(*values):
    return pytest.param("latex", *values, marks=needs_tex)


def with_layout(exam, engine, layout, head=""):
    (exam.root / ("layout.tex" if engine == "latex" else "layout.typ")).write_text(layout, "utf-8")
    exam.write(FIXED, f'layouts = ["."]\n{head}')
    exam.enrol(1)


def assert_pages_run_to_the_stated_count(path):
    pages = pdf_pages(path)
    numbers = [re.findall(r"(?:Sayfa|Page) ?(\d+) ?/ ?(\d+)", page) for page in pages]
    assert numbers == [[(str(number), str(len(pages)))] for number in range(1, len(pages) + 1)]
    assert re.search(rf"(?:dâhil\)|included) ?: ?{len(pages)}\b", " ".join(pages))


def random_exam(seed):
    """The head and the questions of an exam file."""
    chance = random.Random(seed)
    head = f"language = '{chance.choice(['tr', 'en', 'tr+en'])}'\nanswer_page = {chance.choice(['true', 'false'])}\n"
    head += f"layout = '{chance.choice(['full', 'full', 'full', 'compact'])}'"
    questions = ""
    for name in chance.sample(PROBLEMS, chance.randint(2, 6)):
        questions += f"[[question]]\nproblem = '{name}'\npoints = 10\n"
        questions += chance.choice(["", "working_space = 0\n", f"working_space = {chance.randint(1, 60)}\n"])
    return head, questions


def test_the_exam_that_lost_a_page(exam):
    exam.write(LOST_A_PAGE, "language = 'tr'", seed="blind-prof-2026")
    exam.build(engine="typst", keys="none")
    for path in (exam.out / "papers").glob("*.pdf"):
        assert_pages_run_to_the_stated_count(path)
        assert len(pdf_pages(path)) == 5


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("seed", range(3))
def test_any_order_language_and_working_space(exam, engine, seed):
    head, questions = random_exam(seed)
    exam.write(questions, head)
    exam.enrol(1)
    assert not [warning for warning in exam.build(engine=engine).warnings if "warns" in warning]
    assert_pages_run_to_the_stated_count(exam.out / "papers" / "s1.pdf")


@pytest.mark.parametrize(
    ("engine", "layout", "head", "fault"),
    [
        ("typst", RESTLESS, "", r"papers/s1.pdf.*has \d page\(s\), but says that it has \d"),
        ("typst", "#let ExNewPage() = { pagebreak(); counter(page).step() }", "", "papers/s1.pdf.*says that it has 3"),
        ("typst", "#let ExSheet(body) = none", "answer_page = true", "papers/s1.pdf.*lacks the box of Q1.M"),
        ("typst", "#let ExWorkingSpace(..all) = pagebreak() * 30", "answer_page = true", "can carry a code"),
        ("typst", "#let ExResult(..all) = none", "answer_page = true", "keys/s1.pdf.*lacks Q1.M"),
        latex(r"\renewcommand{\ExAsked}[1]{}", "answer_page = true", "papers/s1.pdf.*lacks Q1.M"),
        latex(r"\AtBeginShipout{\ifnum\value{page}=1 \AtBeginShipoutDiscard\fi}", "", "papers/s1.pdf.*not come out"),
        latex(r"\renewcommand{\ExNewPage}[1]{\clearpage\stepcounter{page}}", "", "s1.pdf.*page 2 is numbered 3"),
        latex(r"\renewcommand{\ExStart}[5]{A title page}", "answer_page = true", "Q1.M is on page 2, not on page 1"),
    ],
)
def test_a_lost_page_or_box_is_an_error_and_no_pdf_is_saved(exam, engine, layout, head, fault):
    with_layout(exam, engine, layout, head)
    with pytest.raises(examgen.ExamgenError, match=fault):
        exam.build(engine=engine)
    assert list(exam.out.rglob("*.pdf")) == []


@pytest.mark.parametrize(
    ("engine", "layout", "said"),
    [
        ("typst", "#let ExBox(caption, symbol, unit) = if unit != [] [#caption]", "papers/s1.pdf.*out Q1.n.*Q1.plates"),
        ("typst", "#let ExBoxes(boxes, more) = place(dy: 40cm, boxes)", "papers/s1.pdf.*leaves out Q1.M"),
        ("typst", "#let ExResult(..all) = none", "keys/s1.pdf.*leaves out Q1.M"),
        latex(r"\renewcommand{\ExBox}[3]{}", "papers/s1.pdf.*leaves out Q1.M"),
        latex(r"\renewcommand{\ExBoxes}[2]{\vbox to 0pt{\vskip40cm\hbox{#1}\vss}}", "papers/s1.pdf.*leaves out Q1.M"),
        latex(r"\renewcommand{\ExResult}[3]{}", "keys/s1.pdf.*leaves out Q1.M"),
    ],
)
def test_without_an_answer_page_an_own_layout_may_hide_boxes(exam, engine, layout, said):
    with_layout(exam, engine, layout)
    warnings = exam.build(engine=engine).warnings
    assert len([warning for warning in warnings if re.search(said, warning)]) == 1
    assert_pages_run_to_the_stated_count(exam.out / "papers" / "s1.pdf")


def test_a_layout_for_the_other_engine_excuses_no_lost_box(exam, monkeypatch):
    with_layout(exam, "latex", "")
    built_in = (resources.TEMPLATES / "layout.typ").read_text("utf-8").replace("[#metadata(number)<mark>]", "none")
    monkeypatch.setattr(
        "examgen.render.compile.engine.layout", lambda *_: re.sub(r"(?s)\(\(\*.*?endif \*\)\)", "", built_in)
    )
    with pytest.raises(examgen.ExamgenError, match=r"papers/s1.pdf.*lacks Q1.M"):
        exam.build(engine="typst")


def test_feedback_is_proved_too(exam):
    with_layout(exam, "typst", "#let ExResult(..all) = none", "answer_page = true")
    with pytest.raises(examgen.ExamgenError, match=r"feedback/s1.pdf.*lacks Q1.M"):
        exam.grade({"s1": RIGHT}, feedback=True, engine="typst")


@pytest.mark.parametrize(
    ("engine", "layout", "said"),
    [
        ("typst", '#let ExHeading(body) = text(font: "No Such Font", body)', "unknown font family: no such font"),
        latex(r"\renewcommand{\ExHeading}[1]{\par\hbox to 1mm{#1}}", r"Overfull \hbox"),
        latex(r"\renewcommand{\ExHeading}[1]{{\font\x=cmr10 \x\char200}}", "Missing character"),
        latex(r"\PackageWarning{mine}{Out of ink}", "Package mine Warning: Out of ink"),
        latex(r"\renewcommand{\ExHeading}[1]{\ref{nowhere}}", "LaTeX Warning: Reference"),
    ],
)
def test_a_compilers_warning_reaches_the_user(exam, engine, layout, said):
    with_layout(exam, engine, layout)
    warnings = exam.build(engine=engine).warnings
    assert any(said in warning and "s1" in warning for warning in warnings), warnings


@pytest.mark.parametrize(
    ("engine", "layout"),
    [
        (
            "typst",
            "#let ExBox(caption, symbol, unit) = rect[Mine: #symbol]\n"
            "#let ExStart(language, student, variant, footer, word, body) = {\n"
            '  set page(numbering: "1"); set document(keywords: "exam"); body }',
        ),
        latex(
            r"\renewcommand{\ExBox}[3]{\fbox{Mine: \MakeUppercase{#1}}}\renewcommand{\ExStart}[5]{\pagestyle{plain}}"
        ),
    ],
)
def test_an_instructors_own_boxes_and_margins_pass(exam, engine, layout):
    with_layout(exam, engine, layout)
    exam.build(engine=engine)
    assert " ".join(pdf_pages(exam.out / "papers" / "s1.pdf")).count("Mine:") == 5


FAKE_MIKTEX = f"""#!{sys.executable}
import sys, time
if "--version" in sys.argv:
    print("MiKTeX-pdfTeX 4.19 (MiKTeX 24.4)")
elif "--disable-installer" in sys.argv:
    sys.exit("! LaTeX Error: File `lmodern.sty' not found.")
else:
    time.sleep(600)  # its window asks whether to install the package
"""


@pytest.mark.skipif(os.name == "nt", reason="the fake is a script")
@pytest.mark.parametrize(
    ("script", "cause"),
    [(FAKE_MIKTEX, "lmodern.sty"), (FAKE_MIKTEX.replace("MiKTeX", "Other"), "did not finish in 3 seconds")],
    ids=["miktex", "one that hangs"],
)
def test_a_pdflatex_that_would_wait_does_not_stall_the_build(exam, monkeypatch, script, cause):
    fake = exam.root / "pdflatex"
    fake.write_text(script)
    fake.chmod(0o755)
    monkeypatch.setenv("PATH", str(exam.root))
    monkeypatch.setattr(pdflatex, "PROBE_SECONDS", 3)
    assert exam.build(engine="auto").engine == "typst"
    with pytest.raises(examgen.ExamgenError, match=cause):
        exam.build(engine="latex")
