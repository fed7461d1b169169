"""The XML is read, and answers are marked, by Moodle's rules."""

import base64
import html
import math
import re
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

import examgen


def split(text, mark):
    """Cut at each `mark` that has no backslash before it."""
    return re.split(rf"(?<!\\){mark}", text)


def decoded(text):
    return html.unescape(text).replace(r"\}", "}").replace(r"\#", "#")


def read_cloze(source):
    """The text around the boxes, and each box's weight, kind and (share, answer, feedback) alternatives."""
    text, *rest = re.split(r"\{(\d*):(NUMERICAL|MULTICHOICE_V):", source)
    boxes = []
    for weight, kind, tail in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        body = split(tail, "}")[0]
        text += "[box]" + tail[len(body) + 1 :]
        alternatives = []
        for alternative in split(body, "~"):
            right, percent, content = re.fullmatch(r"(?:(=)|%(\d+)%)?(.+)", alternative).groups()
            answer, *feedback = split(content, "#")
            alternatives.append((1 if right else int(percent or 0) / 100, decoded(answer), decoded("#".join(feedback))))
        boxes.append(SimpleNamespace(weight=int(weight), kind=kind, alternatives=alternatives))
    return text, boxes


def mark(box, typed):
    for share, answer, feedback in box.alternatives:
        value, tolerance = map(float, answer.split(":"))
        if abs(typed - value) <= tolerance:
            return share, feedback
    return 0, ""


def read_quiz(path):
    questions = []
    for element in ElementTree.parse(path).getroot():
        if element.get("type") == "category":
            names = re.split(r"(?<!/)/(?!/)", element.findtext("category/text"))
            category = [html.unescape(re.sub("<.*?>", "", name.replace("//", "/").strip())) for name in names]
            continue
        name, _, variant = element.findtext("name/text").partition(" ")
        text, boxes = read_cloze(element.findtext("questiontext/text"))
        questions.append(
            SimpleNamespace(category=category, name=name, variant=variant, text=text, boxes=boxes, xml=element)
        )
    return questions


@pytest.fixture(scope="module")
def exported(rod_exam, tmp_path_factory):
    return examgen.export(rod_exam.folder, tmp_path_factory.mktemp("moodle") / "quiz.xml", to="moodle")


@pytest.fixture(scope="module")
def named(exported):
    questions = read_quiz(exported.file)
    return lambda name: [question for question in questions if question.name == name]


def test_a_category_for_each_question_holds_every_variant(exported, rod_exam):
    questions = read_quiz(exported.file)
    assert exported.questions == len(questions) == 14
    assert [question.category for question in questions] == [
        ["$course$", "top", rod_exam.title, name] for name in [*6 * ["Q1"], "Q1.rule", "Q1.sketch", *6 * ["Q2"]]
    ]
    assert {question.variant for question in questions[:6]} == {variant for _, variant in rod_exam.key}


def test_numbers_are_marked_as_key_csv_says(named, rod_exam):
    for question in named("Q1"):
        for name, index in (("sigma", 0), ("epsilon", 3), ("delta", 4)):
            row, box = rod_exam.key[f"Q1.{name}", question.variant], question.boxes[index]
            key, tolerance = float(row["value"]), float(row["tolerance"])
            assert [mark(box, key + k * tolerance)[0] for k in (-1.01, -0.99, 0, 0.99, 1.01)] == [0, 1, 1, 1, 0]
            assert mark(box, -key)[0] == (name == "sigma")


def test_counts_and_choices(named, rod_exam):
    for question in named("Q1"):
        force, (_, count, choice, *_) = rod_exam.givens["Q1", question.variant]["F"], question.boxes
        assert [mark(count, math.ceil(force / 4) + off)[0] for off in (-1, 0, 0.01, 1)] == [0, 1, 0, 0]
        assert choice.kind == "MULTICHOICE_V"
        marks = [(share, feedback) for share, _, feedback in choice.alternatives]
        assert marks == ([(1, ""), (0, "")] if force < 18 else [(0.25, "Half."), (1, "")])


def test_slips_earn_their_share_and_valid_methods_all(named, rod_exam, page):
    for question in named("Q1"):
        given, box = rod_exam.givens["Q1", question.variant], question.boxes[0]
        stress = 1000 * given["F"] / (math.pi * given["d"] ** 2 / 4)
        share, feedback = mark(box, -stress / 4)
        assert (share, page(feedback).text) == (0.4, rf"Not \(r_{{0}}\): {rod_exam.awkward}")
        assert mark(question.boxes[4], -stress / 4 * given["L"] / (1000 * given["E"]))[0] == 0.4
        assert mark(box, stress * math.pi / 3) == (1, "Rough.")
        assert not {"Near.", "Twin."} & {feedback for _, _, feedback in box.alternatives}


def test_weights_are_the_points_or_whole_numbers_in_their_proportion(named, exported):
    assert [box.weight for box in named("Q1")[0].boxes] == [6, 2, 2, 2, 4]
    assert [box.weight for box in named("Q2")[0].boxes] == [3, 1, 4]  # of 7.5, 2.5 and 10 points
    (warning,) = (warning for warning in exported.warnings if "weights" in warning)
    assert warning.startswith("Q2") and "maximum mark to 20" in warning


def test_formulas_and_drawings_are_essays(named, rod_exam, page):
    formula, drawing = named("Q1.rule")[0], named("Q1.sketch")[0]
    assert formula.xml.get("type") == drawing.xml.get("type") == "essay"
    assert formula.xml.findtext("defaultgrade") == drawing.xml.findtext("defaultgrade") == "2"
    key = rod_exam.key["Q1.rule", named("Q1")[0].variant]["value"].lstrip("'")
    assert page(formula.xml.findtext("graderinfo/text")).text == key
    assert drawing.xml.findtext("attachmentsrequired") == "1"


def test_an_essay_has_no_numbers_of_its_own_and_names_its_question(named, page):
    for (essay,) in (named("Q1.rule"), named("Q1.sketch")):
        shown = page(essay.text)
        assert "that is marked Q1." in shown.text and f"[{essay.name}]" in shown.text
        assert not re.search(r"\d", shown.text.replace("Q1", "")) and not shown.images


def test_without_boxes_the_first_essay_has_the_numbers(own_rod_exam, tmp_path, page):
    (tmp_path / "exam.toml").write_text(
        'seed = "x"\n[[question]]\nproblem = "rod"\npoints = 4\nask = ["rule", "sketch"]'
    )
    folder = examgen.build(tmp_path / "exam.toml", tmp_path / "essays", variants=3, pdf=False).folder
    *formulas, drawing = read_quiz(examgen.export(folder, tmp_path / "quiz.xml", to="moodle").file)
    assert [question.name for question in formulas] == 3 * ["Q1.rule"]
    assert all(r"\(F=" in page(question.text).text for question in formulas)
    assert "marked Q1.rule." in page(drawing.text).text and "F=" not in drawing.text


def test_students_and_the_instructor_are_told_to_use_a_decimal_point(exported, named):
    assert all("Use a point as the decimal mark" in question.text for question in named("Q1") + named("Q2"))
    assert any("decimal point" in warning and "158998" in warning for warning in exported.warnings)


def test_each_question_shows_its_own_code_givens_and_figure(named, rod_exam, page):
    for question in named("Q1") + named("Q2"):
        shown, file = page(question.text), question.xml.find("questiontext/file")
        assert f"[{question.name} {question.variant}]" in shown.text
        assert rf"\(F={rod_exam.givens[question.name[:2], question.variant]['F']:g}\,\mathrm{{kN}}\)" in shown.text
        assert shown.images == [f"@@PLUGINFILE@@{file.get('path')}{file.get('name')}"]
        assert base64.b64decode(file.text).startswith(b"\x89PNG")


def test_text_stays_text(named, rod_exam, page):
    question = named("Q1")[0]
    shown = page(question.text)
    assert rf"\(0<F\). {rod_exam.awkward}" in shown.text
    assert "b" not in shown.tags and len(question.boxes) == 5 and "{#" not in question.text
    options = [page(option).text for _, option, _ in question.boxes[2].alternatives]
    assert options == [f"light: {rod_exam.awkward}", r"heavy: at least \(F_{0}\)"]


def test_nothing_private_is_exported(exported, rod_exam):
    content = exported.file.read_text("utf-8")
    assert not [secret for secret in rod_exam.secrets if secret in content]


def test_warnings_say_what_moodle_cannot_do(exported):
    said = "\n".join(exported.warnings)
    for words in ("follow-through", "formula answers: Q1.rule", "drawings: Q1.sketch", "only 1 of Q1, Q2"):
        assert words in said


def test_both_languages(rod_exam, tmp_path, page):
    file = examgen.export(rod_exam.folder, tmp_path / "quiz.xml", to="moodle", language="tr+en").file
    assert page(read_quiz(file)[0].text).text.startswith("Çubuk / Rod")
