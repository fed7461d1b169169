"""The answer page, measured on pictures of both engines' PDFs."""

import shutil
import subprocess
from contextlib import closing
from itertools import combinations
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
import segno
import zxingcpp

import examgen
from examgen.exams import page_codes, record
from examgen.exams.page_codes import PageCode
from examgen.render.compose import qr
from tests.helpers import DRAWN, ENGINES, FIXED, Exam, needs_tex, pdf_pages, read_csv, snapshot

PIXELS = 10  # a mm
LONG = "language = 'tr+en'\nanswer_page = true\nlogo = 'logo.png'\n" + "".join(
    f"{key} = {{ tr = '{'Çok uzun bir başlık ' * 8}', en = '{'A very long heading ' * 8}' }}\n"
    for key in ("title", "course", "institution")
)


def pictures(path, pixels=PIXELS, pages=None):
    with closing(pypdfium2.PdfDocument(path.read_bytes())) as document:
        chosen = list(document)[:pages]
        return [page.render(scale=pixels * 25.4 / 72, grayscale=True).to_numpy().squeeze().copy() for page in chosen]


def boxes_of(folder):
    rows = read_csv(folder / "boxes.csv")
    return [row for row in rows if row["variant"] == rows[0]["variant"]]


def edges(box, margin=0.0):
    x, y, width, height = (float(box[name]) for name in ("x", "y", "width", "height"))
    return x - margin, y - margin, x + width + margin, y + height + margin


def window(box, margin):
    left, top, right, bottom = (round(edge * PIXELS) for edge in edges(box, margin))
    return np.s_[top:bottom, left:right]


def assert_printed_exactly(paper, boxes):
    """Each box is a whole line within 0.3 mm of its place, with clean paper inside it and for 2.5 mm around it."""
    pages = pictures(paper, pages=int(boxes[-1]["page"]))
    for box in boxes:
        page = pages[int(box["page"]) - 1]
        line = page[window(box, 0.3)] < 128
        for side in (line[:6, 3:-3], line[-6:, 3:-3], line[3:-3, :6].T, line[3:-3, -6:].T):
            assert side.any(axis=0).all(), box
        assert page[window(box, -0.3)].min() == 255, box
        around = page[window(box, 2.5)].copy()
        around[22:-22, 22:-22] = 255
        assert around.min() > 250, box


@pytest.fixture(scope="module", params=ENGINES)
def final(request, tmp_path_factory):
    root = tmp_path_factory.mktemp("final")
    exam, roster = examgen.init(root)
    roster.write_text(
        f"student_id,name,language\ntr,Işıl Örnek,\nen,Sam Sample,en\nboth,{'Sample ' * 20},tr+en\n", "utf-8"
    )
    assert not [
        w
        for w in examgen.build(exam, root / "out", roster=roster, engine=request.param, keys="none").warnings
        if "warns" in w
    ]
    return root / "out"


@pytest.mark.parametrize("student", ["tr", "en", "both"])
def test_boxes_csv_is_exact(final, student):
    assert_printed_exactly(final / "papers" / f"{student}.pdf", boxes_of(final))


def test_the_final_fits_one_side_with_a_box_for_every_answer(final):
    boxes = boxes_of(final)
    assert {box["page"] for box in boxes} == {"1"}
    assert {box["item"] for box in boxes} == {row["item"] for row in read_csv(final / "key.csv")} | {"group.optional"}
    crosses = [(box["item"], box["option"]) for box in boxes if box["option"]]
    assert crosses == [*(("Q3.critical", word) for word in "ABC"), ("group.optional", "Q4"), ("group.optional", "Q5")]
    assert all(float(box["width"]) >= 36 and float(box["height"]) >= 10 for box in boxes if not box["option"])


def test_the_cover_is_on_the_back_and_the_questions_name_their_answers(final):
    answers, cover, question, *rest = pdf_pages(final / "papers" / "tr.pdf")
    for text in ("Cevap kâğıdı", "Işıl Örnek", "Dönem Sonu Sınavı", "1,5e3", f"Sayfa 1/{len(rest) + 3}"):
        assert text in answers
    assert "çarpı koyduğunuz soru sayılır" in cover
    assert "Kutusunda" not in cover
    assert "Soru 1." in question
    assert "Statik emniyet katsayısı" in question


def test_the_cover_in_two_languages_is_one_page(final):
    assert "Soru 1." in pdf_pages(final / "papers" / "both.pdf")[2]


def test_every_page_has_its_code_in_its_corner(final):
    exam = record.read(final)
    pixels = 150 / 25.4
    for number, page in enumerate(pictures(final / "papers" / "both.pdf", pixels), 1):
        found = {code.text: code.position for code in zxingcpp.read_barcodes(page)}
        corners = "ABCD" if number == 1 else "C"
        start = f"{page_codes.exam_tag(exam)}{exam.variants[2]}{number:02}"
        assert sorted(found) == [start + corner for corner in corners]
        for text, place in found.items():
            x, y = page_codes.CENTRES[text[-1]]
            seen = np.array([place.top_left.x, place.top_left.y, place.bottom_right.x, place.bottom_right.y])
            assert seen / pixels == pytest.approx([x - 6, y - 6, x + 6, y + 6], abs=0.4)


def test_no_text_or_line_reaches_under_a_code(final):
    with closing(pypdfium2.PdfDocument((final / "papers" / "both.pdf").read_bytes())) as document:
        for page in list(document)[1:]:
            for thing in page.get_objects(max_depth=1):
                left, bottom, right, top = (edge * 25.4 / 72 for edge in thing.get_bounds())
                is_the_code = left > 185.5 and top < 24.5
                assert is_the_code or right < 185.7 or bottom > 24.3


@pytest.mark.parametrize("variant", ["BCDFG", "ZYXVTS", "BCDFGHJ", "BCDFGHJKLMNP"])
@pytest.mark.parametrize("page", [1, 47, 123])
def test_the_quick_way_gives_the_standard_code(variant, page):
    code = PageCode("0A9F3", variant, page, "C")
    thirds = qr.encode(code).thirds
    standard = segno.make_qr(code.text, version=1, mask=2).matrix
    assert [third >> place & 1 for third in thirds for place in range(7)] == [
        square for row in standard for square in row
    ]


@pytest.mark.parametrize("engine", ENGINES)
def test_120_answers_on_nameless_papers_with_long_titles_and_a_logo(exam, engine):
    shutil.copy(Path(__file__).parents[2] / "docs" / "images" / "paper.png", exam.root / "logo.png")
    exam.write(DRAWN * 24, LONG + "layout = 'compact'")
    built = exam.build(engine=engine, roster=None, variants=1, keys="summary")
    assert not [warning for warning in built.warnings if "warns" in warning]
    boxes = boxes_of(exam.out)
    paper = next((exam.out / "papers").glob("*.pdf"))
    assert_printed_exactly(paper, boxes)
    assert [box["page"] for box in boxes if box["item"] == "student_id"] == ["1", "2", "3"]
    assert len(boxes) == 123
    assert "Sınav kuralları" in pdf_pages(paper)[3]
    assert len(pdf_pages(exam.out / "marking-key.pdf")) == 1


def test_a_question_longer_than_a_page_and_a_choice_of_many_words(tmp_path):
    exam = Exam(tmp_path, FIXED, "answer_page = true", students=1)
    words = ["Soderberg", "Goodman", "Gerber", "ASME-elliptic", "Langer", "Morrow", "Smith-Watson-Topper"]
    conditions = ", ".join(f"'{word}': n > {7 - index}" for index, word in enumerate(words))
    with (tmp_path / "lever" / "model.py").open("a") as model:
        model.write(f"problem.ask_choice('rule', {{{conditions}}})\n")
        model.writelines(f"problem.ask('x{number}', 'mm', L * {number + 2})\n" for number in range(60))
    names = "".join(f"{name} = 'More'\n" for name in ("rule", *(f"x{number}" for number in range(60))))
    for texts in (tmp_path / "lever").glob("*.toml"):
        texts.write_text(texts.read_text("utf-8").replace("[steps]\n", f"{names}[steps]\n{names}"), "utf-8")
    exam.build(engine="typst", keys="none")
    boxes = boxes_of(exam.out)
    assert [box["option"] for box in boxes if box["option"]] == words
    assert (len(boxes), boxes[-1]["page"]) == (72, "2")
    assert_printed_exactly(exam.out / "papers" / "s1.pdf", boxes)
    assert all("Question 1" in page for page in pdf_pages(exam.out / "papers" / "s1.pdf")[:2])
    for one, other in combinations(boxes, 2):
        (a, b, c, d), (e, f, g, h) = edges(one, 2.5), edges(other)
        assert one["page"] != other["page"] or c <= e or g <= a or d <= f or h <= b


@needs_tex
def test_the_tex_file_alone_gives_the_same_boxes_and_codes(final, tmp_path):
    shutil.copy(final / "papers" / "tr.tex", tmp_path)
    subprocess.run(["pdflatex", "-interaction=batchmode", "-no-shell-escape", "tr.tex"], cwd=tmp_path, check=True)
    assert_printed_exactly(tmp_path / "tr.pdf", boxes_of(final))
    assert [len(zxingcpp.read_barcodes(page)) for page in pictures(tmp_path / "tr.pdf", 6, pages=3)] == [4, 1, 1]


@pytest.mark.parametrize(
    ("line", "named"), [("answer_page = true", "the answer page"), ("layout = 'compact'", "the layout")]
)
def test_turning_it_on_after_the_build_needs_rebuild(exam, line, named):
    exam.build()
    before = snapshot(exam.out)
    exam.write(FIXED, line)
    with pytest.raises(examgen.ExamgenError, match=f"Changed: {named}"):
        exam.build()
    assert snapshot(exam.out) == before


def test_boxes_csv_goes_with_the_answer_page(exam):
    exam.write(FIXED, "answer_page = true")
    exam.build()
    assert len(read_csv(exam.out / "boxes.csv")) == 3 * 5
    exam.write(FIXED)
    exam.build(rebuild=True)
    assert not (exam.out / "boxes.csv").exists()


def test_an_instructors_own_general_rules_stay(exam):
    (exam.root / "wording").mkdir()
    (exam.root / "wording" / "en.toml").write_text('[paper]\ngeneral_rules = ["No telephones."]')
    exam.write(FIXED, "answer_page = true\nlayouts = ['.']")
    exam.build()
    paper = (exam.out / "papers" / "s1.tex").read_text("utf-8")
    assert "No telephones." in paper
    assert "on the answer page" in paper
