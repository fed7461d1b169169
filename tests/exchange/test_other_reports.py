"""Canvas's Student Analysis report, Google's quiz report, and tables that are no report."""

import csv
import re
import zipfile
from xml.etree import ElementTree

import pytest

import examgen
from examgen import ExamgenError
from examgen.exams import record
from examgen.exchange import reports
from examgen.reading.files.table import read_table
from tests.helpers import Exam

CANVAS = ["name", "id", "sis_id", "section", "section_id", "section_sis_id", "submitted", "attempt"]
CANVAS_TURKISH = ["ad", "kimlik", "sis_kimliği", "bölüm", "bölüm_kimliği", "bölüm_sis_kimliği", "gönderildi", "deneme"]
TWO_ITEMS = '[[question]]\nproblem = "lever"\npoints = 2\nask = ["M", "sigma"]\ngivens = { F = 2, L = 200, b = 10 }\n'


def write_rows(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def student_analysis(path, texts, attempts, people=CANVAS):
    """Each attempt is a student, a time, and the answer to each question that they drew, by its text."""
    rows = [[*people, *(cell for n, text in enumerate(texts) for cell in (f"{100 + n}: {text}", "1.0"))]]
    rows[0] += ["n correct", "n incorrect", "score"]
    for student, hour, answers in attempts:
        row = ["", "8820", student, "ME", "5", "", f"2027-01-12 {hour}:00:00 UTC", "1"]
        row += [cell for text in texts for cell in ((answers[text], "0.0") if text in answers else ("", ""))]
        rows.append([*row, "0", "2", "0.0"])
    return write_rows(path, rows)


@pytest.mark.parametrize("people", [CANVAS, CANVAS_TURKISH])
def test_an_own_canvas_quiz(tmp_path, people):
    exam = Exam(tmp_path, TWO_ITEMS)
    moment, stress, twin = "Q1.M: moment (kN·m)", "Q1.sigma: stress", "Q1.sigma: the same, from a group"
    attempts = [
        ("s1", 11, {moment: "0,4", stress: "100"}),
        ("s1", 10, {moment: "7", stress: "7"}),
        ("s2", 10, {moment: "", twin: "100"}),
    ]
    student_analysis(exam.answers, [moment, stress, twin], attempts, people)
    graded = exam.grade()
    assert graded.totals == {"s1": 2, "s2": 1, "s3": None}
    assert len(graded.warnings) == 1 and "row 2, counts" in graded.warnings[0]


@pytest.mark.parametrize(
    ("question", "cell", "status"),
    [("Q1.M [a]", "400\\,1", "correct"), ("Q1.M = [a] and Q1.sigma = [b]", "400,10", "review")],
)
def test_the_commas_of_canvass_blanks(tmp_path, question, cell, status):
    exam = Exam(tmp_path, TWO_ITEMS)
    student_analysis(exam.answers, [question], [("s1", 10, {question: cell})])
    exam.grade()
    assert exam.details()["s1"]["Q1.M"]["status"] == status


def test_a_unit_that_is_not_plainly_the_answers_gets_a_warning(tmp_path):
    exam = Exam(tmp_path, TWO_ITEMS)
    answers = {"Q1.M: read the kN·m scale first": "400", "Q1.sigma": "100"}
    student_analysis(exam.answers, list(answers), [("s1", 10, answers)])
    graded = exam.grade()
    assert graded.totals["s1"] == 2 and "mentions kN·m" in graded.warnings[0]


@pytest.fixture(scope="module")
def texts(rod_exam, tmp_path_factory):
    """The exported questions by name, without their tags as Canvas strips them."""
    file = examgen.export(rod_exam.folder, tmp_path_factory.mktemp("qti") / "quiz.zip", to="qti").file
    with zipfile.ZipFile(file) as archive:
        name = next(name for name in archive.namelist() if re.search(r"/examgen_\w+\.xml", name))
        items = ElementTree.fromstring(archive.read(name)).iterfind(".//{*}item")
    return {item.get("title"): re.sub("<.*?>", "", item.findtext(".//{*}mattext")) for item in items}


def test_an_exported_canvas_quiz_is_marked_on_the_numbers_and_in_the_units_shown(rod_exam, texts, tmp_path):
    first, second = sorted({code for _, code in rod_exam.key})[:2]

    def key(item, code):
        return rod_exam.key[item, code]["value"]

    answers = {
        texts[f"Q1.epsilon {first}"]: f"{1000 * float(key('Q1.epsilon', first)):.4f}",  # in thousandths
        texts[f"Q1.size {first}"]: f"{key('Q1.size', first)}: its words",
        texts[f"Q1.rule {second}"]: key("Q1.rule", second).lstrip("'"),
    }
    in_micrometres = {texts[f"Q2.delta {second}"]: f"{1000 * float(key('Q2.delta', second)):.4f}"}
    attempts = [("770037700", 10, answers), ("770047700", 10, in_micrometres)]
    file = student_analysis(tmp_path / "report.csv", list(texts.values()), attempts)
    examgen.grade(rod_exam.folder, file, tmp_path / "results")
    with (tmp_path / "results" / "details.csv").open(encoding="utf-8-sig") as details:
        right = [row["item"] for row in csv.DictReader(details) if row["status"] == "correct"]
    assert right == ["Q1.size", "Q1.epsilon", "Q1.rule", "Q2.delta"]


def test_answers_to_different_numbers_are_refused_for_that_reason(rod_exam, texts, tmp_path):
    first, second = sorted({code for _, code in rod_exam.key})[:2]
    answers = {texts[f"Q1.sigma {first}"]: "1", texts[f"Q1.N {second}"]: "2"}
    file = student_analysis(tmp_path / "report.csv", list(answers), [("770037700", 10, answers)])
    with pytest.raises(ExamgenError, match=r"row 2: Canvas drew other numbers for Q1\.N than for Q1\.sigma"):
        examgen.grade(rod_exam.folder, file, tmp_path / "results")


def test_a_canvas_quiz_without_items_is_refused(tmp_path):
    exam = Exam(tmp_path, TWO_ITEMS)
    student_analysis(exam.answers, ["The moment?"], [("s1", 10, {"The moment?": "400"})])
    with pytest.raises(ExamgenError, match="no question in this Canvas report starts with an item"):
        exam.grade()


@pytest.mark.parametrize(
    ("start", "student", "score", "feedback"),
    [
        (["Timestamp", "Total score"], "Student ID", "Score", "Feedback"),
        (["Zaman damgası", "Toplam puan"], "Öğrenci No", "Puan", "Geri Bildirim"),
        (["Zaman damgası", "Toplam puan"], "Öğrenci No", "Skor", "Geri bildirimler"),
    ],
)
def test_a_google_quiz(tmp_path, start, student, score, feedback):
    exam = Exam(tmp_path, TWO_ITEMS)
    questions = [student, "Q1.M (kN·m)", "Q1.sigma"]
    header = start + [heading for text in questions for heading in (text, f"{text} [{score}]", f"{text} [{feedback}]")]
    row = [
        "2027/01/12 10:15:00 AM GMT+3",
        "0.00 / 2",
        "s2",
        "-- / 0",
        "",
        "0,4",
        "-- / 1",
        "",
        "100",
        "0.00 / 1",
        "No.",
    ]
    write_rows(exam.answers, [header, row])
    graded = exam.grade()
    assert graded.totals == {"s1": None, "s2": 2, "s3": None} and not graded.warnings


@pytest.mark.parametrize(
    "header",
    [
        ["student_id", "Q1.M", "Q1.sigma", "Completed", "Soru 1"],
        ["student_id", "question", "response", "1: Q1.M", "2: Q1.sigma"],
        ["student_id", "Q1", "Q1 [M]", "Q1 [sigma]", "Sent at 10:15"],
    ],
)
def test_any_other_table_is_left_as_it_is(rod_exam, tmp_path, header):
    file = write_rows(tmp_path / "answers.csv", [["Midterm"], header, ["s1", "1", "2", "3", "4"]])
    table = read_table(file, lambda cells: "student_id" in cells, pytest.fail)
    assert reports.translate(table, record.read(rod_exam.folder), pytest.fail) is table
