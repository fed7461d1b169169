"""Moodle's Responses report, in the layout of Moodle 4.5, for a lever whose answers can be worked by hand."""

import csv
import html
import math
import re

import pytest
import xlsxwriter

import examgen
from examgen import ExamgenError
from tests.helpers import MODEL, TEXTS, Exam, read_csv, write_problem

ENGLISH = "Last name|First name|ID number|Email address|Status|Started|Completed|Duration|Grade/20.00"
TURKISH = "Soyadı|Adı|ID numarası|E-posta adresi|Durum|Başlangıç|Tamamlandı|Geçen süre|Not/20,00"
HEADINGS = {
    "en": (ENGLISH, {"text": "Question", "response": "Response", "right": "Right answer"}),
    "tr": (TURKISH, {"text": "Soru", "response": "Yanıt", "right": "Doğru yanıt"}),
}
ALL = ("text", "response", "right")
BY_HAND = """
problem.ask_choice("side", {"left": F < 5 * kN, "right": F >= 5 * kN})
problem.ask_formula("rule", M, [F, L])
problem.ask_drawing("sketch")
"""
# Every item is worth one point.
QUESTIONS = """
[[question]]
problem = "lever"
points = 8

[[question]]
problem = "lever"
points = 2
ask = ["M", "sigma"]
"""
LABELS = {
    "M": r"Moment (±1%): \(M=\) _____ \(\,\mathrm{N{\cdot}m}\)",
    "sigma": r"Stress (±1%): \(\sigma =\) _____ \(\,\mathrm{MPa}\)",
    "sigma_t": r"Total stress (±1%): \(\sigma _{t}=\) _____ \(\,\mathrm{MPa}\)",
    "n": r"Safety factor (±1%): \(n=\) _____",
    "plates": r"Plates: \(\text{plates}=\) _____",
    "side": "Side      {LEFT: near; by the wall; RIGHT: far}",
}
PHOTO = "Attachments: çizim 1.jpg (1.2 MB)"


class Quiz(Exam):
    """The lever exam. `paper` counts from 0, and is whichever the LMS drew."""

    def __init__(self, root):
        super().__init__(root, QUESTIONS, students=4)
        texts = TEXTS.replace("[steps]", 'side = "Side"\nrule = "Rule"\nsketch = "Sketch"\n[steps]')
        texts = texts.replace("[slips]", 'side = "So."\nsketch = "So."\n[slips]')
        write_problem(root, MODEL + BY_HAND, texts + '[options]\nleft = "near; by the wall"\nright = "far"\n')
        self.build()
        self.givens = {}
        for row in read_csv(self.out / "givens.csv"):
            self.givens.setdefault((row["question"], row["variant"]), {})[row["name"]] = float(row["value"])
        self.codes = list(dict.fromkeys(code for _, code in self.givens))

    def solve(self, question, paper, moment_factor=1.0):
        given = self.givens[question, self.codes[paper]]
        moment = moment_factor * given["F"] * given["L"]
        stress = 1000 * moment / (4 * given["b"] ** 3)
        if question == "Q2":
            return [moment, stress]
        factor = 300 / (stress + 20)
        side = "LEFT: near; by the wall" if given["F"] < 5 else "RIGHT: far"
        return [moment, stress, stress + 20, factor, math.ceil(factor), side]

    def statement(self, question, paper):
        given = self.givens[question, self.codes[paper]]
        force = rf"\(F={given['F']:g}\,\mathrm{{kN}}\)"
        lengths = rf"\(L={given['L']:g}\,\mathrm{{mm}}\), \(b={given['b']:g}\,\mathrm{{mm}}\)"
        return rf"{force}, {lengths}, \(s_{{0}}=20\,\mathrm{{MPa}}\), \(S=300\,\mathrm{{MPa}}\).      (A) Find:"

    def cloze(self, question, paper, typed=None, word="part", code=False):
        """By default the response is right, to five figures."""
        right = self.solve(question, paper)
        tag = f"[{question} {self.codes[paper]}]      " if code else ""
        boxes = "      ".join(list(LABELS.values())[: len(right)])
        return {
            "text": f"LEVER      {tag}{self.statement(question, paper)}      {boxes}",
            "response": summary(typed or right, word, 5),
            "right": summary(right, word, 10),
        }

    def earlier_essay(self, paper, label, typed):
        """As it was exported before essays referred to their question."""
        request = f"-------------------------      HERE, GIVE ONLY THIS RESULT OF PART (A):   {label}"
        return {"text": f"LEVER      {self.statement('Q1', paper)}      {request}", "response": typed, "right": "-"}

    def read(self, *attempts, columns=ALL, language="en", suffix="csv"):
        people, names = HEADINGS[language]
        count = len(attempts[0][1])
        rows = [people.split("|") + [f"{names[name]} {n}" for n in range(1, count + 1) for name in columns]]
        rows += [who + [slot[name] for slot in slots for name in columns] for who, slots in attempts]
        self.answers = self.root / f"responses.{suffix}"
        {"csv": write_text, "xlsx": write_workbook, "html": write_page}[suffix](self.answers, rows)
        return self.grade()

    def statuses(self, student, question="Q1"):
        rows = self.details()[student]
        return [row["status"] for item, row in rows.items() if item.startswith(question)]


def summary(values, word, figures):
    texts = [value if isinstance(value, str) else f"{value:.{figures}g}" for value in values]
    if word != "part":
        texts = [re.sub(r"(?<=\d)\.(?=\d)", ",", text) for text in texts]
    return "; ".join(f"{word} {number}: {text}" for number, text in enumerate(texts, 1)).strip()


def person(number, completed="12 January 2027  11:00 AM"):
    state = "In progress" if completed == "-" else "Finished"
    who = [str(number), "Sample", f"s{number}", f"s{number}@example.com"]
    return [*who, state, "12 January 2027  9:00 AM", completed, "1 hour", "-"]


def essay(item, typed):
    return {
        "text": f"LEVER      [{item}]      This belongs to the question marked Q1.",
        "response": typed,
        "right": "-",
    }


def write_text(path, rows):
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows(rows)


def write_workbook(path, rows):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)


def write_page(path, rows):
    lines = ("<tr>" + "".join(f"<td>{html.escape(cell)}</td>" for cell in row) + "</tr>" for row in rows)
    path.write_text(f"<!DOCTYPE html><html><body><table border=1>{''.join(lines)}</table></body></html>", "utf-8")


@pytest.fixture
def quiz(tmp_path):
    return Quiz(tmp_path)


@pytest.mark.parametrize(
    ("columns", "code", "language", "suffix"),
    [
        (ALL, False, "en", "csv"),
        (("text", "response"), True, "tr", "xlsx"),
        (("text", "response"), False, "tr", "html"),
        (("response", "right"), False, "en", "xlsx"),
        (("response", "right"), False, "tr", "csv"),
    ],
)
def test_each_question_is_marked_on_the_numbers_that_were_drawn(quiz, columns, code, language, suffix):
    carried = quiz.solve("Q1", 0, moment_factor=1.37)
    first = [quiz.cloze("Q2", 3, code=code), quiz.cloze("Q1", 1, code=code)]
    second = [quiz.cloze("Q1", 0, carried, "bölüm", code), quiz.cloze("Q2", 2, word="Teil", code=code)]
    graded = quiz.read((person(1), first), (person(2), second), columns=columns, language=language, suffix=suffix)
    assert graded.totals == {"s1": 8, "s2": 7, "s3": None, "s4": None}  # the wrong moment costs once
    assert quiz.statuses("s2")[:2] == ["wrong", "follow_through"]
    assert [warning for warning in graded.warnings if "nothing was found for Q1.rule" not in warning] == []


def test_the_answers_are_no_clue_to_the_variant(quiz):
    copied = quiz.cloze("Q2", 1, quiz.solve("Q2", 0))
    quiz.read((person(1), [copied]), columns=("response", "right"))
    assert quiz.statuses("s1", "Q2")[0] == "wrong"


def test_blank_parts_and_answers_with_separators(quiz):
    right = quiz.solve("Q1", 2)
    typed = ["", "12; 13", f"sigma: {right[2]:.5g}", *right[3:5], ""]
    unanswered = quiz.cloze("Q2", 2) | {"response": "-"}
    quiz.read((person(1), [quiz.cloze("Q1", 2, typed), unanswered]))
    assert quiz.statuses("s1")[:6] == ["blank", "review", "correct", "correct", "correct", "blank"]
    assert quiz.statuses("s1", "Q2") == ["blank", "blank"]


def test_a_decimal_comma_under_an_english_interface(quiz):
    typed = [f"{value:.2f}".replace(".", ",") for value in quiz.solve("Q2", 1)]
    assert quiz.read((person(1), [quiz.cloze("Q2", 1, typed)])).totals["s1"] == 2


def test_which_attempt_counts(quiz):
    right = [quiz.cloze("Q2", 1)]
    wrong = [quiz.cloze("Q2", 2, ["0.7", "77777"])]
    unsent = [quiz.cloze("Q2", 3) | {"response": "-"}]
    nothing = [dict.fromkeys(ALL, "-")]
    graded = quiz.read(
        (person(1, "12 January 2027  1:05 PM"), right),
        (person(1, "12 January 2027  11:00 AM"), wrong),
        (person(1, "-"), wrong),
        (person(2, "-"), right),
        (person(3, "-"), unsent),
        (person(4)[:4] + 5 * ["-"], nothing),
        (["Overall average", *7 * [""], "1.00"], [dict.fromkeys(ALL, "")]),
    )
    assert graded.totals == {"s1": 2, "s2": 2, "s3": None, "s4": None}
    said = "\n".join(graded.warnings)
    assert "row 4: the attempt was not submitted, so the student's submitted one counts" in said
    assert "row 5: the attempt was not submitted, and is graded" in said
    assert re.search("row 6: the attempt was not submitted.*absent", said)
    assert "row 7" not in said and "row 8" not in said


@pytest.mark.parametrize("columns", [("text", "response"), ("response", "right")])
def test_essays_come_back(quiz, columns):
    slots = [essay("Q1.sketch", PHOTO), essay("Q1.rule", "L*F"), quiz.cloze("Q1", 2, code=True)]
    assert quiz.read((person(1), slots), columns=columns).totals["s1"] == 7
    sketch = quiz.details()["s1"]["Q1.sketch"]
    assert (sketch["status"], sketch["typed"]) == ("review", PHOTO)


def test_an_earlier_essay_with_other_numbers_says_so_to_the_marker(quiz):
    slots = [
        quiz.cloze("Q1", 2),
        quiz.earlier_essay(0, r"Rule: \(M=\) ?", "F*L"),
        quiz.earlier_essay(3, "Sketch", PHOTO),
    ]
    assert quiz.read((person(1), slots)).totals["s1"] == 7
    assert quiz.details()["s1"]["Q1.sketch"]["typed"] == f"(variant: {quiz.codes[3]}) {PHOTO}"


def test_two_essays_that_could_be_one_item_go_to_review(quiz):
    slots = [quiz.cloze("Q1", 2), essay("Q1.rule", "F*L"), essay("remarks", "F")]
    graded = quiz.read((person(1), slots), columns=("response", "right"))
    assert quiz.details()["s1"]["Q1.rule"]["status"] == "review"
    assert any("Response 2 is in doubt" in warning and "question text" in warning for warning in graded.warnings)


@pytest.mark.parametrize("fault", ["edited key", "a box too many", "asked twice"])
def test_a_question_in_doubt_goes_to_review_and_the_rest_is_marked(quiz, fault):
    good = quiz.cloze("Q2", 1)
    doubtful = {
        "edited key": [good | {"right": "part 1: 1; part 2: 2"}],
        "a box too many": [good | {"response": good["response"] + "; part 3: 5"}],
        "asked twice": [good, quiz.cloze("Q2", 2)],
    }[fault]
    graded = quiz.read((person(1), [quiz.cloze("Q1", 0), *doubtful]), columns=("response", "right"))
    assert quiz.statuses("s1", "Q2") == ["review", "review"] and graded.totals["s1"] == 6
    assert any("row 2: the numbers that were drawn for Q2 cannot be told" in warning for warning in graded.warnings)


def test_equal_keys_from_different_givens_need_the_text(tmp_path):
    exam = Exam(tmp_path, '[[question]]\nproblem = "lever"\npoints = 1\nask = ["plates"]\n', students=30)
    exam.build()
    counts = [sheet["Q1.plates"] for sheet in exam.key().values()]
    shared = max(counts, key=counts.count)
    rows = [[*ENGLISH.split("|"), "Response 1", "Right answer 1"], [*person(1), *2 * [f"part 1: {shared}"]]]
    write_text(exam.answers, rows)
    with pytest.raises(ExamgenError, match=r"(?s)do not show which papers.*question text"):
        exam.grade()


def test_a_code_that_a_rebuild_changed_is_found_by_its_numbers(quiz):
    slot = quiz.cloze("Q2", 1, code=True)
    slot["text"] = slot["text"].replace(quiz.codes[1], "BBBBB")
    assert quiz.read((person(1), [slot]), columns=("text", "response")).totals["s1"] == 2


def test_a_question_of_another_kind_is_named_and_left_out(quiz):
    pledge = {"text": "I worked alone.", "response": "True", "right": "True"}
    graded = quiz.read((person(1), [pledge, quiz.cloze("Q2", 1)]))
    assert graded.totals["s1"] == 2 and any("Response 1 answers no question" in line for line in graded.warnings)


@pytest.mark.parametrize(
    ("columns", "cause"), [(("response",), "neither the question texts nor"), (("text", "right"), "has no responses")]
)
def test_lacking_columns_name_the_boxes_in_both_languages(quiz, columns, cause):
    with pytest.raises(ExamgenError, match=cause) as caught:
        quiz.read((person(1), [quiz.cloze("Q2", 1)]), columns=columns)
    assert all(words in caught.value.fix for words in ("question text", "right answer", "soru metni", "doğru yanıt"))


def test_a_report_of_open_attempts_says_so(quiz):
    with pytest.raises(ExamgenError, match="no submitted attempt"):
        quiz.read((person(1, "-"), [quiz.cloze("Q2", 1) | {"response": "-"}]))


def test_the_grades_report_and_another_exams_report_are_refused(quiz):
    write_text(quiz.answers, [[*ENGLISH.split("|"), "Q. 1 /8.00"], [*person(1), "8.00"]])
    with pytest.raises(ExamgenError, match="Grades report"):
        quiz.grade()
    foreign = quiz.cloze("Q2", 1) | {"right": "part 1: 1; part 2: 2"}
    foreign["text"] = re.sub(r"L=\d+", "L=777", foreign["text"])
    with pytest.raises(ExamgenError, match="numbers of a paper of this exam"):
        quiz.read((person(1), [foreign]))


def test_an_own_quiz_is_marked_on_each_students_paper_however_it_is_shuffled(quiz):
    def own(text, typed):
        return {"text": text, "response": typed}

    first = quiz.solve("Q2", 0)
    second = quiz.solve("Q2", 1)
    third = quiz.solve("Q2", 2)
    both = "Q2.M: _____ kN·m Q2.sigma: _____"
    moment = "Q2.M: the moment (kN·m)"
    stress = "q2.sigma: the stress"
    graded = quiz.read(
        (person(1), [own(moment, f"{first[0] / 1000:.5f}"), own(stress, f"{first[1]:.2f}")]),
        (person(2), [own(stress, f"{second[1]:.2f}"), own(moment, f"{second[0] / 1000:.5f}")]),
        (person(3), [own(both, summary([third[0] / 1000, third[1]], "part", 5)), own("-", "-")]),
        columns=("text", "response"),
    )
    assert graded.totals == {"s1": 2, "s2": 2, "s3": 2, "s4": None}


def test_an_own_quiz_can_ask_for_the_code_of_a_nameless_paper(tmp_path):
    exam = Exam(tmp_path, '[[question]]\nproblem = "lever"\npoints = 1\nask = ["M"]\n')
    examgen.build(exam.file, exam.out, variants=3, pdf=False)
    key = read_csv(exam.out / "key.csv")[2]
    header = [*ENGLISH.split("|"), "Question 1", "Response 1", "Question 2", "Response 2"]
    write_text(exam.answers, [header, [*person(1), "Variant code", key["variant"], "Q1.M", key["value"]]])
    assert exam.grade().totals == {"s1": 1}
