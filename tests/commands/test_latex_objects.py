"""Questions and solutions inside an instructor's own PyLaTeX document."""

import dataclasses
import json
import pickle
import re
import shutil
import subprocess

import pytest
from pylatex import Document, Enumerate, NoEscape, Package, Section

import examgen
from examgen.commands.latex_object import LatexQuestion
from examgen.markup.text import Text
from examgen.render import document as neutral
from examgen.render.embedded import embed, preamble
from tests.helpers import DRAWN, FIXED, TEXTS, Exam, needs_tex, pdf_pages, read_csv, write_problem

LEVER = {"F": 2, "L": 200, "b": 10}
STATE = NoEscape(
    r"\par\typeout{STATE \the\textwidth\the\textheight\the\linewidth\the\oddsidemargin\the\parindent\the\parskip"
    r"\the\baselineskip\the\tabcolsep\the\unitlength\the\emergencystretch\the\language,\the\hbadness,\the\clubpenalty,"
    r"\the\sfcode`.,\the\catcode`=,\fontname\font,\meaning\At\meaning\ExBox"
    r"\expandafter\meaning\csname NC@rewrite@L\endcsname\expandafter\meaning\csname @oddhead\endcsname END}"
)


def host(**options):
    return Document(page_numbers=False, **options)  # with them, PyLaTeX wants a package that plain TeX Live lacks


def compiled(document, folder):
    """The text of the pages, and the log."""
    document.generate_tex(str(folder / "sheet"))
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "sheet.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    return " ".join(pdf_pages(folder / "sheet.pdf")), done.stdout


@needs_tex
@pytest.mark.parametrize(
    ("options", "language"),
    [
        ({"document_options": "12pt", "geometry_options": {"margin": "45mm"}}, "tr"),
        ({"document_options": "11pt", "geometry_options": {"margin": "10mm"}}, "tr+en"),
        ({"document_options": "twocolumn", "fontenc": None}, "en"),
    ],
)
def test_problems_of_the_bank_fit_the_line(tmp_path, options, language):
    document = host(**options)
    if language != "en":
        document.packages.append(Package("babel", "turkish"))
    names = list(examgen.list_problems())
    names = names if language == "tr" else names[:3]
    for number, name in enumerate(names, 1):
        solved = examgen.solve(name, seed=number, language=language)
        document.extend([solved.latex_question(number, points=10), solved.latex_solution(number)])
    text, log = compiled(document, tmp_path)
    assert "Overfull" not in log
    headings = re.findall(r"(?:Soru|Question) (\d+)\. ", text)
    assert headings == [str(number) for number in range(1, len(names) + 1) for _ in range(2)]


@needs_tex
def test_the_document_is_the_same_with_and_without_a_question(tmp_path):
    states = []
    for question in ("", examgen.solve("rivet-bracket", language="tr+en").latex_solution()):
        document = host(document_options="12pt")
        document.packages.append(Package("babel", "turkish"))
        own = r"\usepackage{amsmath,array}\usepackage[table]{xcolor}"
        own += r"\newcolumntype{L}{r}\newcommand{\At}{a}\newcommand{\ExBox}{b}"
        document.preamble.append(NoEscape(own))
        document.append(NoEscape(r"\pagestyle{myheadings}\markright{My own header}"))
        document.extend([STATE, "Before.", question, STATE, "After."])
        text, log = compiled(document, tmp_path)
        assert "Warning" not in log
        assert text.count("My own header") == len(pdf_pages(tmp_path / "sheet.pdf"))
        states += re.findall("STATE.*?END", log.replace("\n", ""))
    assert len(states) == 4
    assert len(set(states)) == 1


@needs_tex
def test_a_question_has_its_numbers_and_figure_but_not_its_answers(tmp_path):
    figure = examgen.solve("bolted-vessel", {"P": 275})
    write_problem(tmp_path, texts=TEXTS.replace('"Lever"', r"'Lever: 5% & more!'"))
    lever = examgen.solve("lever", LEVER, banks=[tmp_path])
    document = host()
    with document.create(Section("Homework")), document.create(Enumerate()) as items:
        items.add_item(lever.latex_question(7))
        items.add_item(figure.latex_question(heading=False))
    text, _ = compiled(document, tmp_path)
    assert re.search(r"1\. Question 7\. Lever: 5% & more! F = 2 kN, L = 200 mm", text)
    assert re.search(r"2\. The cover.*275 ?kN \(resultant\)", text)  # the figure's label
    assert not re.search(r"400|\bpoints?\b|\(\)|Question 1", text)

    text, _ = compiled(host(data=[lever.latex_solution(points=30)]), tmp_path)
    assert re.search(r"30 points.*M = 400.* 6 points", text)


@needs_tex
def test_a_student_gets_the_question_of_their_own_paper(tmp_path):
    students = [{"student_id": "009901", "language": "en"}, {"student_id": "009902", "language": "tr"}]
    exam = Exam(tmp_path, FIXED + DRAWN, "answer_page = true", students)
    exam.build()
    givens = {(row["student_id"], row["question"], row["name"]): row for row in read_csv(exam.out / "givens.csv")}
    row = givens["009902", "Q2", "L"]
    opened = examgen.open_exam(exam.out)
    text, _ = compiled(host(data=[opened.latex_question(9902, "Q2"), opened.latex_solution("009901", 1)]), tmp_path)
    assert re.search(rf"Soru 2\..* {row['value']} ?mm.*Question 1\..*M = 400", text)
    assert opened.latex_question(row["variant"], 2).dumps() == opened.latex_question("009902", 2).dumps()


@needs_tex
def test_picture_files_and_tables_come_along(tmp_path):
    document = host()
    document.packages.append(Package("babel", "turkish"))
    for word in ("first", "second"):
        compiled(host(data=[f"The {word} picture"]), tmp_path)
        blocks = [
            neutral.block("Question", Text("Title"), ()),
            neutral.block("Picture", neutral.Data("same-name.pdf"), 60, 80),
            neutral.Table((30, 30), ((Text("Size"), Text("Area")), (Text("M10"), Text("58")))),
        ]
        pictures = {"same-name.pdf": (tmp_path / "sheet.pdf").read_bytes()}
        paper = neutral.Document("tr", (), (), (), (), [neutral.Section(blocks)], pictures=pictures)
        document.append(LatexQuestion(embed(paper, 0, has_heading=True, has_points=True)))
    for _ in range(2):  # PyLaTeX clears its temporary folder after each
        document.generate_pdf(str(tmp_path / "both"), compiler="pdflatex")
        text = " ".join(pdf_pages(tmp_path / "both.pdf"))
        assert re.search("first picture.*Size Area M10 58.*second picture", text)


@needs_tex
def test_a_question_with_the_instructors_picture_compiles(tmp_path):
    compiled(host(data=["A drawn beam"]), tmp_path)
    (tmp_path / "beam.toml").write_text('figure = "sheet.pdf"\ntext = "It bends."\nright = true\n')
    document = host()
    document.append(examgen.solve("beam", banks=[tmp_path]).latex_question())
    document.generate_pdf(str(tmp_path / "homework"), compiler="pdflatex")
    assert re.search("A drawn beam.*It bends", " ".join(pdf_pages(tmp_path / "homework.pdf")))


def test_what_cannot_be_printed_is_said(exam):
    built = exam.build()
    with pytest.raises(examgen.ExamgenError, match="no paper for 's9'"):
        built.latex_question("s9", 1)
    with pytest.raises(examgen.ExamgenError, match="no question '0'"):
        built.latex_question("s1", 0)
    with pytest.raises(examgen.ExamgenError, match="cannot be worth -1 points"):
        examgen.solve("shaft-yield").latex_question(points=-1)
    write_problem(exam.root, texts=TEXTS.replace("Lever", "Lever Ж"))
    with pytest.warns(UserWarning, match="lack the letters Ж"):
        examgen.solve("lever", banks=[exam.root]).latex_question()
    shutil.rmtree(exam.root / "lever")
    with pytest.warns(UserWarning, match="any figure of it is left out"):
        built.latex_question("s1", 1)


def test_a_seed_draws_the_givens_that_are_not_set(tmp_path):
    write_problem(tmp_path)
    variants = [examgen.solve("lever", {"b": 10}, seed=seed, banks=[tmp_path]) for seed in (0, 1, 2, 0)]
    givens = [{name: given.value for name, given in variant.givens.items()} for variant in variants]
    assert givens[0] == givens[3]
    assert len({(each["F"], each["L"]) for each in givens}) == 3
    for each, variant in zip(givens, variants, strict=True):
        assert each["b"] == 10
        assert variant.answers["M"].value == pytest.approx(each["F"] * each["L"])


def test_a_solved_variant_is_still_plain_data():
    solved = examgen.solve("shaft-yield", seed=1)
    assert list(json.loads(json.dumps(dataclasses.asdict(solved)))) == ["givens", "answers", "text", "warnings"]
    assert pickle.loads(pickle.dumps(solved)).latex_solution().dumps() == solved.latex_solution().dumps()


def test_the_shared_macros_use_only_each_other():
    """A macro that needs a helper from another part of layout.tex would fail only in an instructor's document."""
    definitions = preamble().definitions
    defining = r"\\(?:def|let|newcommand|newsavebox|newbox|newdimen|newcount|newlength)\{?\\([A-Za-z@]+)"
    defined = set(re.findall(defining, definitions))
    assert set(re.findall(r"\\(examgen[A-Za-z@]*)", definitions)) <= defined
    assert all(name.startswith("examgen") for name in re.findall(f"(?m)^{defining}", definitions))
