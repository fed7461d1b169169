"""report.html in a real browser, and feedback."""

import pytest

from tests.browser import browser_page, needs_browser
from tests.helpers import DRAWN, FIXED, RIGHT, Exam, pdf_pages

HOSTILE = "</script><b>x</b><img src=x onerror=document.title=1>"
SECOND = {item.replace("Q1", "Q2"): text for item, text in RIGHT.items()}


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    """Totals of 20, 16, 10 and 0 (10 + 10, 8 + 8, 10 + 0, 0 + 0), one of 0.5 with a slip, and one absent."""
    names = ["Işıl Örnek", "Çağrı Deneme", HOSTILE, "D", "E", "Absent"]
    students = [{"student_id": f"s{number}", "name": name} for number, name in enumerate(names, 1)]
    exam = Exam(tmp_path_factory.mktemp("report"), FIXED * 2, 'language = "tr"', students)
    exam.grade({
        "s1": RIGHT | SECOND,
        "s2": RIGHT | SECOND | {"Q1.M": "-", "Q2.M": "-"},
        "s3": RIGHT,
        "s4": {"Q1.M": HOSTILE},
        "s5": {"Q1.sigma": "200"},
    })  # fmt: skip
    address = (exam.results / "report.html").as_uri()
    with browser_page(address) as page:
        page.goto(address)
        yield page


@needs_browser
def test_statistics(page):
    bars = [int(bar.get_attribute("data-count")) for bar in page.locator("#histogram rect").all()]
    assert bars == [2, 0, 0, 0, 0, 1, 0, 0, 1, 1]
    # The variances of Q1, Q2 and the total are 20.36, 19.84 and 64.76: 2 (1 − 40.2 / 64.76) = 0.758.
    assert page.inner_text("#reliability") == "0,76"
    # Q2.n is right for s1 and s2; the rest of the totals are 18, 14, 10, 0 and 0.5, so r = 3 / (0.4899 · 7.197).
    assert page.locator('[data-item="Q2.n"] td').all_inner_texts()[3:6] == ["5", "0,40", "0,85"]
    assert "yarıya bölünmüş" in page.inner_text("#slips")


@needs_browser
def test_search_and_open(page):
    page.fill("#search", "CAGRI")
    assert page.locator(".student").count() == 1
    page.click(".student")
    assert page.locator(".detail tbody tr").first.inner_text().split("\t") == [
        "Q1.M",
        "-",
        "400 N·m",
        "boş",
        "0 / 2",
        "Cevap yok.",
    ]
    page.click(".student")
    page.fill("#search", "")
    assert (page.locator(".student").count(), page.locator(".detail").count()) == (6, 0)


@needs_browser
def test_text_stays_text(page):
    assert HOSTILE in page.inner_text("#students")
    assert HOSTILE in page.inner_text("#review")
    assert page.locator("b, img").count() == 0


@needs_browser
def test_it_prints(page, tmp_path):
    page.pdf(path=tmp_path / "report.pdf", prefer_css_page_size=True)
    text = " ".join(pdf_pages(tmp_path / "report.pdf"))
    assert all(words in text for words in ("Sınıf raporu", "Ayırt edicilik", "Absent"))
    assert "tıklayınız" not in text


@pytest.mark.parametrize(
    ("deviate", "said"),
    [
        (lambda key, force: 1.3 * key, "about 1.3 times the key"),
        (lambda key, force: key + 500, "by about 500 N·m"),
        (lambda key, force: key / force, "goes as F to the power -1"),
    ],
)
def test_a_warning_where_many_differ_from_the_key_alike(exam, deviate, said):
    exam.write(DRAWN)
    exam.enrol(30)
    exam.build()
    sheets = exam.key()
    assert exam.grade(sheets).warnings == []
    forces = {
        row.split(",")[0]: float(row.split(",")[4])
        for row in (exam.out / "givens.csv").read_text("utf-8").splitlines()
        if ",F," in row
    }
    for student in list(sheets)[:12]:
        sheets[student]["Q1.M"] = f"{deviate(float(sheets[student]['Q1.M']), forces[student]):.6g}"
    (warning,) = exam.grade(sheets).warnings
    assert said in warning
    assert said in (exam.results / "report.html").read_text("utf-8")


def test_feedback_is_the_students_own_and_never_stale(exam):
    exam.enrol(
        [
            {"student_id": "a1", "name": "Ayla Örnek", "language": "tr"},
            {"student_id": "b2", "name": "Bob Sample"},
            {"student_id": "c3", "name": "Absent"},
        ]
    )
    exam.grade({"a1": RIGHT | {"Q1.sigma": "200,1"}, "b2": RIGHT}, feedback=True, engine="typst")
    assert sorted(path.name for path in (exam.results / "feedback").iterdir()) == ["a1.pdf", "b2.pdf"]
    text = " ".join(pdf_pages(exam.results / "feedback" / "a1.pdf"))
    for words in ("10 üzerinden 8,5", "200,1", "100 MPa", "0,5 / 2", "yarıya bölünmüş", "Force times arm."):
        assert words in text
    assert "Bob" not in text
    exam.grade(marks=exam.marks(("a1", "Q1.sigma", "2")))
    assert [path.name for path in (exam.results / "feedback").iterdir()] == ["b2.pdf"]
