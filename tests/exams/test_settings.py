import pytest

import examgen
from tests.helpers import FIXED


@pytest.mark.parametrize(
    ("head", "questions", "message"),
    [
        ('titel = "x"', FIXED, "unknown key 'titel'.*did you mean 'title'"),
        ("", FIXED + "pionts = 3", "question 1: unknown key 'pionts'.*'points'"),
        ("", FIXED.replace("lever", "rivet-braket"), "question 1.*did you mean 'rivet-bracket'"),
        ("", FIXED.replace("10\n", "-1\n"), "question 1 points"),
        ("", FIXED.replace("F =", "f ="), "no given 'f'.*'F'"),
        ("", FIXED.replace("F = 2", "F = -2"), "F = -2 kN is impossible"),
        ("", FIXED + 'ask = ["sigm"]', "did you mean 'sigma'"),
        ("", FIXED + 'group = "g"', r"add \[group.g\]"),
        ("", FIXED + 'group = "g"\n[group.g]\nchoose = 2', "choose = 2"),
        ("tolerance = 2", FIXED, "tolerance.*unclear"),
        ('tolerance = "1 MPa"', FIXED, "does not fit M"),
        ('layout = "short"', FIXED, "layout.*'full' or 'compact'"),
        ('answer_page = "maybe"', FIXED, "answer_page"),
        ('language = "de"', FIXED, "language"),
        ('title = { de = "x" }', FIXED, "unknown language 'de'"),
        ('logo = "none.png"', FIXED, "logo"),
        ("title = Final", FIXED, "line 2"),
        ("", "", "question: this key is missing"),
    ],
)
def test_a_mistake_is_named_with_its_fix(exam, head, questions, message):
    exam.write(questions, head)
    with pytest.raises(examgen.ExamgenError, match=f"(?s)exam.toml.*{message}"):
        exam.build()
    assert not (exam.out / "exam.json").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1254", "utf-16"])
def test_an_exam_file_saved_by_notepad(exam, encoding):
    text = f'seed\u00a0= "ğ"\nlanguage = "TR"\ntitle = "Dönem Sonu Sınavı"\n{FIXED}'
    exam.file.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    exam.build()
    assert "Dönem Sonu Sınavı" in (exam.out / "papers" / "s1.tex").read_text("utf-8")


def test_some_answers_with_their_own_weights(exam):
    exam.write(FIXED + 'ask = ["n", "M"]\nweights = { n = 3 }')
    assert exam.grade({"s1": {"Q1.M": "520", "Q1.n": "2"}}).totals["s1"] == 7.5
    assert list(exam.key()["s1"]) == ["Q1.M", "Q1.n"]
    key = (exam.out / "keys" / "s1.tex").read_text("utf-8")
    assert "Add the prestress" in key
    assert "Round up" not in key


def test_a_tolerance_that_rounding_can_miss_is_warned_of(exam):
    exam.write(FIXED.replace("b = 10", "b = 11"), 'tolerance = "0.01%"')
    assert any("keeps four figures" in warning for warning in exam.build().warnings)
