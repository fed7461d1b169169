"""The desk's words are whole in both languages."""

import re
import string
from pathlib import Path

import examgen.web
from examgen import resources
from examgen.web.words import wording
from tests.web.visitor import SECRET, Visitor


def fields(text):
    return {name for _, name, _, _ in string.Formatter().parse(text) if name}


def test_each_text_has_its_turkish_with_the_same_fields():
    english, turkish = wording("en"), wording("tr")
    plural = {key for key in english if not key.endswith("_one")}
    assert {key for key in turkish if not key.endswith("_one")} == plural
    assert [key for key in plural if fields(english[key]) != fields(turkish[key])] == []


def test_each_key_that_is_used_has_a_text():
    files = [*Path(examgen.web.__file__).parent.rglob("*.py"), *(resources.TEMPLATES / "desk").glob("*.html")]
    used = {key for file in files for key in re.findall(r"""say\(["']([\w.]+)["'](?! ~)""", file.read_text("utf-8"))}
    assert len(used) > 150
    assert used - wording("en").keys() == set()


def test_the_browsers_language_holds_until_one_is_chosen(tmp_path):
    desk = Visitor(tmp_path, "tr-TR,tr;q=0.9,en;q=0.8")
    assert desk.home().texts("//h1") == ["Sınavlar"]
    desk.fetch(f"/{SECRET}/language/en")
    assert desk.home().texts("//h1") == ["Exams"]
    assert Visitor(tmp_path, "de").home().texts("//h1") == ["Exams"]
