"""Each fault of exam.toml names the question and the key at fault, and can be told in Turkish."""

import pickle

import pytest

import examgen
from examgen.algebra.bank_phrases import translatable
from examgen.messages import translated
from examgen.problems import bank
from tests.helpers import DRAWN, FIXED, MODEL, TEXTS, write_problem

POOL = '[[question]]\nproblem = ["lever", "twin"]\npoints = 10\n'
SHAFT = '[[question]]\nproblem = "shaft-soderberg"\npoints = 10\n'


def refusal(exam, **options):
    with pytest.raises(examgen.ExamgenError) as raised:
        exam.build(**options)
    error = pickle.loads(pickle.dumps(raised.value))
    assert translated(error.cause, "tr") != error.cause
    assert translated(error.fix, "tr") != error.fix
    return error


@pytest.mark.parametrize(
    ("head", "key"),
    [
        ('titel = "x"', "titel"),
        ("title = true", "title"),
        ('title = { de = "x" }', "title"),
        ("duration = [1]", "duration"),
        ('language = "de"', "language"),
        ("tolerance = 2", "tolerance"),
        ('tolerance = "1 furlong"', "tolerance"),
        ('tolerance = "1 MPa"', "tolerance"),
        ('answer_page = "maybe"', "answer_page"),
        ("working_space = 500", "working_space"),
        ('logo = "none.png"', "logo"),
        ('formula_sheet = "none.pdf"', "formula_sheet"),
        ('layouts = "none"', "layouts"),
        ('banks = "none"', "banks"),
        ('symbols = { nothing = "x" }', "symbols"),
        ('symbols = { F = "L" }', "symbols"),
        ("grading = { follow_through = 2 }", "grading"),
        ('grading = { without_footing = "never" }', "grading"),
        ("group = { g = { choose = 1 } }", "group.g"),
        ("group = { g = { choose = 0 } }", "group.g"),
        ("group = { g = { choose = 1.5 } }", "group.g"),
        ("group = { g = { chose = 1 } }", "group.g"),
    ],
)
def test_a_top_level_key(exam, head, key):
    exam.write(FIXED, head)
    place = refusal(exam).place
    assert (place.get("question"), place["key"]) == (None, key)


@pytest.mark.parametrize("head", ["", "question = []", 'question = { problem = "lever" }'])
def test_an_exam_without_questions(exam, head):
    exam.write("", head)
    assert refusal(exam).place == {"file": exam.file, "key": "question"}


def test_an_empty_seed(exam):
    exam.write(FIXED, seed=" ")
    error = refusal(exam)
    assert (error.place["key"], error.cause) == ("seed", "this text is empty")


@pytest.mark.parametrize(
    ("second", "key"),
    [
        (DRAWN.replace("lever", "levre"), "problem"),
        (DRAWN.replace('"lever"', "true"), "problem"),
        (POOL.replace("twin", "lever"), "problem"),
        (DRAWN.replace("points = 10", ""), "points"),
        (DRAWN.replace("10", "0"), "points"),
        (DRAWN.replace("10", '"ten"'), "points"),
        (DRAWN.replace("10", "nan"), "points"),
        (DRAWN + "pionts = 3", "pionts"),
        (DRAWN + "working = 10", "working"),
        (DRAWN + "working = -1", "working"),
        (DRAWN + 'group = "g"', "group"),
        (DRAWN + "ask = []", "ask"),
        (DRAWN + 'ask = ["sigm"]', "ask"),
        (POOL + 'ask = ["sigm"]', "ask"),
        (DRAWN + "weights = { n = 0 }", "weights"),
        (DRAWN + "weights = { x = 1 }", "weights"),
        (DRAWN + "weights = 3", "weights"),
        (POOL + "weights = { x = 1 }", "weights"),
        (DRAWN + "givens = { f = 1 }", "givens"),
        (DRAWN + "givens = { F = -2 }", "givens"),
        (DRAWN + 'givens = { F = "2 mm" }', "givens"),
        (DRAWN + "givens = { F = { min = 50 } }", "givens"),
        (SHAFT + "givens = { a = 900, L = 1000 }", "givens"),
        (DRAWN + 'tolerance = "1 MPa"', "tolerance"),
        (DRAWN + 'tolerances = { n = "1 MPa" }', "tolerances"),
        (DRAWN + 'tolerances = { n = "wide" }', "tolerances"),
        (DRAWN + 'tolerances = { plates = "2%" }', "tolerances"),
        (DRAWN + 'symbols = { F = "L" }', "symbols"),
        (DRAWN + 'reword = { "no such words" = "x" }', "reword"),
        (DRAWN + 'reword = { Moment = "$M" }', "reword"),
    ],
)
def test_a_key_of_a_question(exam, second, key):
    write_problem(exam.root, name="twin")
    exam.write(FIXED + second)
    assert refusal(exam).place == {"file": exam.file, "question": 2, "key": key}


def test_a_fault_in_a_problems_own_file_names_that_file_and_the_question(exam):
    folder = write_problem(exam.root, texts=TEXTS.replace("{{ F }}", "{{ G }}"), name="twin")
    exam.write(FIXED + DRAWN.replace("lever", "twin"))
    error = refusal(exam)
    assert error.where == f"{folder / 'tr.toml'}, line 2"
    assert (error.place["question"], error.place["key"]) == (2, "problem")


def test_an_answer_that_is_zero_blames_the_tolerances(exam):
    write_problem(exam.root, MODEL.replace("F * L", "F * (L - L)"))
    assert refusal(exam).place == {"file": exam.file, "question": 1, "key": "tolerances"}


def test_the_printed_place_does_not_show_the_key(exam):
    exam.write(FIXED + 'ask = ["sigm"]')
    error = refusal(exam)
    assert error.where == f"{exam.file}, question 1"
    assert translated(error.where, "tr") == f"{exam.file}, soru 1"


def test_changed_papers_need_a_rebuild(exam):
    exam.build()
    exam.write(FIXED.replace("points = 10", "points = 12"), "duration = 90")
    error = refusal(exam)
    assert error.place == {"file": exam.file, "option": "rebuild"}
    assert translated(error.cause, "tr").endswith("Değişenler: süre; Q1: puan")


def test_ids_that_changed_hands_need_a_rebuild(exam):
    exam.enrol([{"student_id": "9901", "name": "Ada Deneme"}, {"student_id": "9902", "name": "Can Örnek"}])
    exam.build()
    exam.enrol([{"student_id": "9902", "name": "Ada Deneme"}, {"student_id": "9901", "name": "Can Örnek"}])
    assert refusal(exam).place == {"option": "rebuild"}


def test_what_a_built_in_problem_says_of_unfit_givens_has_turkish():
    phrases = []
    for problem in map(bank.load, bank.folders().values()):
        phrases += [rule.text for rule in problem.assumptions]
        nodes = (node for step in problem.graph.computed for node in step.expr.walk())
        phrases += [node.data["what"] for node in nodes if node.op in ("within", "lookup")]
    assert len(phrases) > 30
    assert [phrase for phrase in phrases if translated(translatable(phrase), "tr") == phrase] == []


@pytest.mark.parametrize(
    ("roster", "id_column"),
    [
        ("student_id,name\n9901,Ada Deneme\n", "number"),
        ("student_id,name\n9901,Ada Deneme\n,Can Örnek\n9903,Ece Deneme\n", None),
        ("name,colour\nAda Deneme,blue\n", None),
    ],
)
def test_a_fault_that_another_id_column_may_mend(exam, roster, id_column):
    exam.roster.write_text(roster, "utf-8")
    place = refusal(exam, id_column=id_column).place
    assert (place["file"], place["option"]) == (exam.roster, "id_column")


def test_another_fault_of_the_roster_names_no_option(exam):
    exam.roster.write_text("student_id,name,language\n9901,Ada Deneme,Elvish\n", "utf-8")
    assert refusal(exam).place == {"file": exam.roster, "row": 2}
