"""Essays, drawings and multiple choice in one file; pictures, a formula sheet, and marks by hand."""

import re
from collections import Counter
from contextlib import closing
from xml.etree import ElementTree

import numpy as np
import pypdfium2
import pytest
import typst
from PIL import Image

import examgen
from tests.helpers import ENGINES, FIXED, RIGHT, Exam, pdf_pages, read_csv, run, write_csv

QUESTIONS = """\
title = { tr = "Kavramlar", en = "Ideas" }

[[part]]
text = 'Which raises $S_e$ by 5% & more, {{ x }}?'
options = ["Peening", "Plating", "A notch", "Rust"]
right = "A"

[[part]]
text = "Steel is stiffer than rubber."
right = true

[[part]]
text = "Explain fatigue."
answer = "Cracks grow."
weight = 2
"""
IDEAS = '[[question]]\nproblem = "ideas"\npoints = 8\n'
SVG = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100"><rect width="200" height="100" fill="red"/></svg>'
)


@pytest.fixture
def exam(tmp_path):
    (tmp_path / "ideas.toml").write_text(QUESTIONS, "utf-8")
    return Exam(tmp_path, IDEAS, students=8)


@pytest.mark.parametrize("engine", ENGINES)
def test_the_letter_on_each_paper_is_the_right_one(exam, engine):
    assert exam.build(engine=engine).warnings == []
    sheets = {}
    for student in exam.key():
        paper = " ".join(pdf_pages(exam.out / "papers" / f"{student}.pdf"))
        assert "by 5% & more, {{ x }}?" in paper
        assert "Cracks grow" not in paper and "significant" not in paper
        letters = [re.search(rf"([A-D])\) ?{word}", paper)[1] for word in ("Peening", "True")]
        sheets[student] = {"Q1.a": letters[0], "Q1.b": letters[1].lower(), "Q1.c": "3"}
    assert len({sheet["Q1.a"] for sheet in sheets.values()}) > 1
    assert set(exam.grade(sheets).totals.values()) == {7}
    assert "Cracks grow" in " ".join(pdf_pages(exam.out / "keys" / "s1.pdf"))


@pytest.mark.parametrize("count", [2, 4, 7])
def test_the_right_option_takes_every_place_about_equally_often(exam, count):
    options = [f"option {number}" for number in range(count)]
    (exam.root / "ideas.toml").write_text(f'text = "Which?"\noptions = {options}\nright = "B"\n')
    exam.enrol(480)
    exam.build()
    places = Counter(sheet["Q1.a"] for sheet in exam.key().values())
    assert len(places) == count
    assert max(places.values()) < 1.25 * min(places.values())


@pytest.mark.parametrize(
    ("last", "is_kept"),
    [
        ("A ve B", True),
        ("Both (A) and (B)", True),
        ("C", True),
        ("None of the above", True),
        ("Yukarıdakilerin hepsi", True),
        ("A notch", False),
        ("Above the yield point", False),
    ],
)
def test_options_that_name_one_another_keep_their_order(exam, last, is_kept):
    question = f'text = "Which?"\noptions = ["Peening", "Rolling", "{last}"]\nright = "C"\n'
    (exam.root / "ideas.toml").write_text(question, "utf-8")
    exam.build()
    assert ({sheet["Q1.a"] for sheet in exam.key().values()} == {"C"}) == is_kept


@pytest.mark.parametrize("right", ["A", "B"])
def test_words_that_fit_two_options_go_to_review(exam, right):
    question = f'text = "Which?"\noptions = ["5 mPa", "5 MPa", "5 GPa"]\nright = "{right}"\n'
    (exam.root / "ideas.toml").write_text(question)
    exam.build()
    assert exam.grade({student: {"Q1.a": "5 mpa"} for student in exam.key()}).to_review == 8


@pytest.mark.parametrize("engine", ENGINES)
def test_a_part_of_two_letters_stands_clear_of_its_text(exam, engine):
    (exam.root / "ideas.toml").write_text('[[part]]\ntext = "Why?"\nright = true\n' * 28)
    exam.enrol(1)
    exam.build(engine=engine)
    gaps = []
    with closing(pypdfium2.PdfDocument(exam.out / "papers" / "s1.pdf")) as pdf:
        for letters in (page.get_textpage() for page in pdf):
            if mark := letters.search("(ab)").get_next():
                text = letters.search("Why", index=mark[0]).get_next()
                gaps.append(letters.get_charbox(text[0])[0] - letters.get_charbox(mark[0] + 3)[2])
    assert min(gaps) > 2  # points


def test_options_can_keep_their_order(exam):
    (exam.root / "ideas.toml").write_text('text = "Which?"\noptions = [1.5, 2, "both"]\nright = "C"\nshuffle = false\n')
    exam.build()
    assert {sheet["Q1.a"] for sheet in exam.key().values()} == {"C"}


def test_an_option_may_be_typed_in_words(exam):
    typed = ["Doğru", "true", "D", "T", "Yanlış", "false", "Y", "F"]
    exam.grade({f"s{n}": {"Q1.a": "peening", "Q1.b": word, "Q1.c": "-"} for n, word in enumerate(typed, 1)})
    assert [float(row["total"]) for row in exam.table("grades")] == [4] * 4 + [2] * 4


@pytest.mark.parametrize(
    ("typed", "status", "points"),
    [
        ("2,5", "manual", "2.5"),
        ("0", "manual", "0"),
        ("3/4", "manual", "3"),
        ("4 puan", "manual", "4"),
        ("-", "blank", "0"),
        ("", "review", "0"),
        ("5", "review", "0"),
        ("3/5", "review", "0"),
        ("cracks grow", "review", "0"),
    ],
)
def test_a_hand_mark_in_the_answer_sheet(exam, typed, status, points):
    exam.grade({"s1": {"Q1.a": "Rust", "Q1.c": typed}})
    row = exam.details()["s1"]["Q1.c"]
    assert (row["status"], row["points"]) == (status, points)


def test_students_cannot_mark_themselves_in_a_form(exam):
    exam.grade({"s1": {"Timestamp": "2027-01-12 10:00", "Q1.a": "Rust", "Q1.c": "4"}})
    assert exam.details()["s1"]["Q1.c"]["status"] == "review"


def test_a_marks_file_replaces_a_typed_mark(exam):
    assert exam.grade({"s1": {"Q1.c": "1"}}, marks=exam.marks(("s1", "Q1.c", "3"))).totals["s1"] == 3


def test_points_for_the_working(exam):
    exam.write(FIXED.replace("points = 10", "points = 15\nworking = 5"))
    graded = exam.grade({"s1": RIGHT | {"Q1.working": "4"}, "s2": RIGHT}, feedback=True, engine="typst")
    assert (graded.totals["s1"], graded.totals["s2"], graded.maximum, graded.warnings) == (14, 10, 15, [])
    assert [(row["student_id"], row["item"], row["max_points"]) for row in exam.table("review")] == [
        ("s2", "Q1.working", "5")
    ]
    assert exam.grade(marks=exam.marks(("s2", "Q1.working", "2")), new_formulas=True).totals["s2"] == 12
    exam.write(FIXED + "working = 10")
    with pytest.raises(examgen.ExamgenError, match="leaves no points"):
        exam.build()


def test_a_quiz_has_each_students_options_and_an_essay(exam):
    exam.build()
    examgen.export(exam.out, exam.root / "quiz.xml", to="moodle")
    questions = ElementTree.parse(exam.root / "quiz.xml").getroot()
    texts = [question.findtext("questiontext/text") for question in questions if question.get("type") == "cloze"]
    rights = [re.search(r"=<strong>(.)</strong>: Peening", text)[1] for text in texts]
    assert rights == [sheet["Q1.a"] for sheet in exam.key().values()]
    (essay,) = (question for question in questions if question.get("type") == "essay")
    assert "Explain fatigue." in essay.findtext("questiontext/text")
    assert (essay.findtext("responseformat"), essay.findtext("graderinfo/text")) == ("plain", "Cracks grow.")
    assert examgen.export(exam.out, exam.root / "quiz.zip", to="qti").questions == 3 * 8


def test_a_students_essay_in_a_moodle_report_is_no_mark(exam):
    exam.build()
    key = read_csv(exam.out / "key.csv")[0]
    row = {"ID number": "s1", "State": "Finished", "Question 1": f"Ideas [Q1 {key['variant']}] _____ _____"}
    row |= {"Response 1": f"part 1: {key['value']}: Peening; part 2: ", "Question 2": "Ideas [Q1.c]", "Response 2": "4"}
    write_csv(exam.answers, [row])
    assert exam.grade().totals["s1"] == 2
    assert exam.details()["s1"]["Q1.c"]["status"] == "review"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('text = "?"\noptions = ["a", "b"]', "right option is not named"),
        ('text = "?"\noptions = ["a", "b"]\nright = "C"', 'to right = "B"'),
        ('text = "?"\noptions = ["B", "A"]\nright = "A"', "letter of one option and the text of another"),
        ('text = "?"\noptions = ["a", "a"]\nright = "A"', "stands twice"),
        ('text = "?"\noptions.tr = ["a", "b"]\noptions.en = ["a"]\nright = "A"', "differ in their number"),
        ('text = "?"\nright = "A"', "options are missing"),
        ('text = "?"\nkind = "esay"', "did you mean 'essay'"),
        ('text = "?"\nwieght = 2', "line 2: unknown key"),
        ('[[part]]\ntext = "?"\n[[part]]\nanswer = "!"', "part 2: the text is missing"),
        ('[[part]]\ntext = "?"\nfigure = "a.png"', "above the first"),
        ('text = "It costs $5"', "part 1: a \\$ has no partner"),
        ('text = "?"\nfigure = "gone.png"', "line 2: 'gone.png' is missing"),
        ('text = "?"\nminutes = "ten"', "line 2: minutes cannot be"),
        ('title = "?"', "asks nothing"),
    ],
)
def test_a_fault_in_the_file_is_named(exam, text, said):
    (exam.root / "ideas.toml").write_text(text, "utf-8")
    with pytest.raises(examgen.ExamgenError, match=f"(?s){said}"):
        exam.build()


def test_new_writes_one_that_passes_and_is_listed(tmp_path):
    assert run("new", "ideas", "--kind", "questions", cwd=tmp_path).returncode == 0
    assert examgen.check("ideas", banks=[tmp_path]).passed
    assert re.search(r"ideas +yorulma +12 dk +Yorulma kavramları", run("list", "--lang", "tr", cwd=tmp_path).stdout)


def write_red(path):
    """A red picture twice as wide as it is high; the PDF has it on an A4 page."""
    if path.suffix == ".svg":
        path.write_text(SVG)
    elif path.suffix == ".pdf":
        path.write_bytes(typst.compile(b"#rect(width: 60mm, height: 30mm, fill: rgb(255, 0, 0))"))
    else:
        Image.new("RGB", (1200, 600), "red").save(path)


def red_sizes(path):
    """The width and height in mm of the red on each page that has some."""
    with closing(pypdfium2.PdfDocument(path.read_bytes())) as document:
        pages = [page.render(scale=72 / 25.4 / 4, rev_byteorder=True).to_numpy().copy() for page in document]
    reds = [(page[..., 0] > 200) & (page[..., 1] < 80) for page in pages]
    pixel = 297 / len(pages[0])
    return [tuple(pixel * np.any(red, axis).sum() for axis in (0, 1)) for red in reds if red.any()]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("name", ["figure.png", "Figure.JPG", "figure.svg", "figure.pdf"])
def test_a_picture_file_is_the_figure(tmp_path, engine, name):
    exam = Exam(tmp_path, FIXED, students=1)
    write_red(tmp_path / "lever" / name)
    (tmp_path / "lever" / "about.toml").write_text("figure_width = 80")
    assert exam.build(engine=engine).warnings == []
    for printed in ("papers/s1.pdf", "keys/s1.pdf", "print.pdf"):
        assert red_sizes(exam.out / printed) == [pytest.approx((80, 40), abs=2)]
    (needed,) = re.findall(r"pictures/\w+\.pdf", (exam.out / "papers" / "s1.tex").read_text("utf-8"))
    assert (exam.out / "papers" / needed).exists()


def test_a_picture_reaches_feedback_and_quizzes_and_cannot_change_unseen(exam):
    write_red(exam.root / "red.png")
    (exam.root / "ideas.toml").write_text(f'figure = "red.png"\n{QUESTIONS}', "utf-8")
    exam.grade({"s1": {"Q1.c": "1"}}, feedback=True, engine="typst")
    assert red_sizes(exam.results / "feedback" / "s1.pdf") == [pytest.approx((120, 60), abs=2)]
    examgen.export(exam.out, exam.root / "quiz.xml", to="moodle")
    assert (exam.root / "quiz.xml").read_text("utf-8").count('encoding="base64"') == 8
    Image.new("RGB", (50, 50), "blue").save(exam.root / "red.png")
    with pytest.raises(examgen.ExamgenError, match="Q1: the figure"):
        exam.build()


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"not a picture", "cannot be read"),
        (b"%PDF-1.7 cut short", "cannot be read"),
        (SVG.replace("red", "white").encode(), "is blank"),
        (typst.compile(b"a #pagebreak() b"), "must be one page"),
    ],
    ids=["junk", "cut", "blank", "pages"],
)
def test_a_picture_that_cannot_be_printed_is_refused(tmp_path, content, said):
    exam = Exam(tmp_path)
    (tmp_path / "lever" / "figure.png").write_bytes(content)
    with pytest.raises(examgen.ExamgenError, match=f"figure.png: .*{said}"):
        exam.build()


@pytest.mark.parametrize("engine", ENGINES)
def test_a_formula_sheet_ends_each_paper_in_its_language(tmp_path, engine):
    head = 'answer_page = true\nformula_sheet = { tr = "tr.pdf", en = "en.pdf" }'
    exam = Exam(
        tmp_path, FIXED, head, [{"student_id": code, "name": "Sample", "language": code} for code in ("tr", "en")]
    )
    (tmp_path / "tr.pdf").write_bytes(typst.compile(b"birinci #v(1fr) son #pagebreak() ikinci"))
    (tmp_path / "en.pdf").write_bytes(typst.compile(b"first"))
    assert [warning for warning in exam.build(engine=engine).warnings if "variant" not in warning] == []
    turkish = pdf_pages(exam.out / "papers" / "tr.pdf")
    assert "birinci" in turkish[-2] and "ikinci" in turkish[-1]
    assert f"Sayfa {len(turkish)}/{len(turkish)}" in turkish[-1]
    assert "first" in pdf_pages(exam.out / "papers" / "en.pdf")[-1]
    assert "formula sheet is not part" in " ".join(examgen.export(exam.out, tmp_path / "q.xml", to="moodle").warnings)


def test_a_problem_in_one_language(tmp_path):
    exam = Exam(tmp_path, FIXED, students=1)
    (tmp_path / "lever" / "tr.toml").unlink()
    assert exam.build().warnings == []
    exam.write(FIXED, 'language = "tr"')
    assert "lever has only en.toml" in " ".join(exam.build(rebuild=True).warnings)
    exam.grade({"s1": RIGHT | {"Q1.sigma": "200"}})
    assert "The modulus was halved." in exam.details()["s1"]["Q1.sigma"]["note"]
