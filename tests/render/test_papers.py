"""Papers and keys, read back from the PDFs of both engines."""

import re
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pikepdf
import pytest

import examgen
from examgen.checking.pages import off_page
from tests.helpers import DRAWN, ENGINES, FIXED, RIGHT, Exam, needs_tex, pdf_pages, read_csv, snapshot

WELD = """[[question]]
problem = "traffic-light-weld"
points = 30
[question.givens]
W = 120
v_min = 10
v_max = 50
C_d = 2
rho = 1.2
A = 1.393
L = 5
a = 1
r = 40
h = 3
S_y = 462
K_fs = 2
"""
OPTIONAL = (DRAWN + 'group = "g"\n') * 2 + "[group.g]\nchoose = 1\n"
HEAD = 'language = "tr"\ninstitution = "Örnek Üniversitesi"\ncourse = "MAK 305"\ndate = 2027-01-12\nduration = 90'
NAMES = ["=1+1", "O'Neil & Co_50% #1", r"\input{x}", "<b>", "../x", '$a$ *b* "c" @d --e ~f ^g [h] `i` //j', "Işıl İğde"]


def squeezed(text):
    return "".join(text.split())


@pytest.fixture(scope="module", params=ENGINES)
def built(request, tmp_path_factory):
    students = [{"student_id": "007", "name": "Işıl Örnek", "language": ""}]
    students += [{"student_id": code, "name": "Sam Sample", "language": code} for code in ("en", "tr+en")]
    exam = Exam(tmp_path_factory.mktemp("papers"), WELD + OPTIONAL, HEAD, students)
    assert exam.build(engine=request.param).engine == request.param
    return exam.out


def test_the_cover(built):
    pages = pdf_pages(built / "papers" / "007.pdf")
    for text in ("Örnek Üniversitesi", "MAK 305", "12.01.2027", "90 dakika", "İmza", "±%1", "2 veya 3", "Toplam"):
        assert text in pages[0]
    assert f"(kapak dâhil): {len(pages)}" in pages[0]
    assert "Answer 2 or 3." in pdf_pages(built / "papers" / "en.pdf")[0]


def test_every_page_has_student_code_and_true_count(built):
    code = read_csv(built / "key.csv")[0]["variant"]
    for kind in ("papers", "keys"):
        pages = pdf_pages(built / kind / "007.pdf")
        for number, page in enumerate(pages, 1):
            assert all(text in page for text in ("Işıl Örnek", "007", code, f"Sayfa {number}/{len(pages)}"))


def test_each_language_has_its_decimal_mark(built):
    text = {name: squeezed("".join(pdf_pages(built / "papers" / f"{name}.pdf"))) for name in ("007", "en", "tr+en")}
    assert [("1,393" in text[name], "1.393" in text[name]) for name in text] == [
        (True, False),
        (False, True),
        (True, True),
    ]


def test_the_key_shows_numbers_results_intervals_and_points(built):
    key = squeezed("".join(pdf_pages(built / "keys" / "en.pdf")))
    for text in ("(322.5N)(5m)=1612N", "=75.61MPa", "accepted:74.86", "76.36MPa3points", "Equallyvalid"):
        assert text in key


def test_a_paper_gives_nothing_away(built):
    for path in (built / "papers").iterdir():
        text = path.read_text("utf-8") if path.suffix == ".tex" else "".join(pdf_pages(path))
        assert not re.search(r"secret-seed|322(\.|,|\{,\})[45]\D*N|1612|75(\.|,|\{,\})61", text)


def test_print_pdf_starts_each_paper_on_a_fresh_sheet(built):
    expected = []
    for name in ("007", "en", "tr+en"):
        expected += pdf_pages(built / "papers" / f"{name}.pdf")
        expected += [""] * (len(expected) % 2)
    assert "" in expected
    assert pdf_pages(built / "print.pdf") == expected
    with pikepdf.open(built / "print.pdf") as joined:
        assert joined.check_pdf_syntax() == []
        assert {tuple(round(float(edge)) for edge in page.mediabox) for page in joined.pages} == {(0, 0, 595, 842)}


@needs_tex
def test_the_tex_file_compiles_on_its_own(built, tmp_path):
    shutil.copy(built / "papers" / "007.tex", tmp_path)
    for _ in range(2):
        subprocess.run(["pdflatex", "-interaction=batchmode", "-no-shell-escape", "007.tex"], cwd=tmp_path, check=True)
    pages = pdf_pages(tmp_path / "007.pdf")
    assert f"Sayfa 1/{len(pages)}" in pages[0]


@pytest.mark.parametrize("engine", ENGINES)
def test_text_stays_text(exam, engine):
    exam.write(FIXED, f"title = '''{NAMES[1]}'''\nrules = ['''{NAMES[5]}''']")
    exam.enrol([{"student_id": name, "name": name} for name in NAMES])
    assert not any("fonts" in warning for warning in exam.build(engine=engine).warnings)
    exam.grade({name: RIGHT | {"Q1.M": name} for name in NAMES}, feedback=True, engine=engine)
    assert {path.name for path in exam.root.iterdir()} == {
        "lever",
        "exam.toml",
        "roster.csv",
        "answers.csv",
        "out",
        "results",
    }
    covers = [squeezed(pdf_pages(path)[0]) for path in (exam.out / "papers").glob("*.pdf")]
    feedback = [squeezed(pdf_pages(path)[0]) for path in (exam.results / "feedback").glob("*.pdf")]
    assert all(squeezed(NAMES[1]) in cover and squeezed(NAMES[5]) in cover for cover in covers)
    for name in NAMES:
        assert any(f"Name{squeezed(name)}" in cover for cover in covers)
        assert any(f"Moment{squeezed(name)}" in page for page in feedback)
    for book in (exam.out / "answer-sheet.xlsx", exam.results / "grades.xlsx"):
        cells = openpyxl.load_workbook(book).worksheets[0]["B"][1:]
        assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in NAMES]
    assert [row["name"] for row in exam.table("grades")] == ["'=1+1", *NAMES[1:]]
    assert exam.table("details")[0]["typed"] == "'=1+1"


@pytest.mark.parametrize("engine", ENGINES)
def test_odd_and_long_names_stay_on_the_page(exam, engine):
    latin = "".join(map(chr, [*range(0xC0, 0x180)])) + " Əliyev Иван Νίκος Nguyễn"
    exam.write(FIXED, f"course = '{'Long course name ' * 12}'\ninstructor = '{'Prof. Dr. Sample ' * 12}'")
    exam.enrol([{"student_id": "a", "name": "张伟 محمد Sample"}, {"student_id": "b", "name": latin}])
    warnings = exam.build(engine=engine).warnings
    assert any(warning.startswith("a:") and "张" in warning for warning in warnings)
    assert "??" in pdf_pages(exam.out / "papers" / "a.pdf")[0]
    assert off_page((exam.out / "papers" / "b.pdf").read_bytes()) == 0


@pytest.mark.parametrize("engine", ENGINES)
def test_only_a_late_students_pdfs_are_compiled(exam, engine):
    exam.write(DRAWN)
    exam.enrol(9)
    assert exam.build(engine=engine, jobs=2).compiled == 18
    before = snapshot(exam.out / "papers")
    exam.enrol(10)
    assert exam.build(engine=engine, jobs=1).compiled == 2
    assert snapshot(exam.out / "papers").items() >= before.items()
    assert "Sample 10" in pdf_pages(exam.out / "print.pdf")[-2]


def test_no_outdated_pdf_is_left_beside_a_new_tex_file(exam):
    exam.build(engine="typst")
    exam.build()
    assert len(list(exam.out.rglob("*.pdf"))) == 8
    exam.write(DRAWN)
    exam.build(rebuild=True)
    assert list(exam.out.rglob("*.pdf")) == []


@pytest.mark.parametrize("engine", ENGINES)
def test_own_layouts_wording_and_logo(exam, engine):
    (exam.root / "mine" / "wording").mkdir(parents=True)
    (exam.root / "mine" / "wording" / "en.toml").write_text('[paper]\nsignature = "Sign here"')
    shutil.copy(Path(__file__).parents[2] / "docs" / "images" / "paper.png", exam.root / "my logo.png")
    exam.write(FIXED, 'layouts = ["mine"]\nlogo = "my logo.png"\nworking_space = "40 cm"')
    exam.build(engine=engine)
    pages = pdf_pages(exam.out / "papers" / "s1.pdf")
    assert ("Sign here" in pages[0], len(pages)) == (True, 3)
    with pikepdf.open(exam.out / "papers" / "s1.pdf") as paper:
        assert len(paper.pages[0].get_images()) == 1


@pytest.mark.parametrize(
    ("engine", "name", "fault"),
    [
        ("typst", "layout.typ", "\n#let ExHeading(body) = oops"),
        pytest.param("latex", "layout.tex", r"\renewcommand{\ExHeading}[1]{\oops}", marks=needs_tex),
    ],
)
def test_a_failed_compile_names_the_paper_and_the_cause(exam, engine, name, fault):
    (exam.root / name).write_text(fault, "utf-8")
    exam.write(FIXED, 'layouts = ["."]')
    with pytest.raises(examgen.ExamgenError, match=r"s1\.pdf.*oops"):
        exam.build(engine=engine)


def test_without_tex_the_embedded_engine_is_used(exam, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert exam.build(engine="auto").engine == "typst"
    with pytest.raises(examgen.ExamgenError, match="pdflatex is not installed"):
        exam.build(engine="latex")
