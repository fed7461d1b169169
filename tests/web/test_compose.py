"""Starting an exam, and editing its file through the form."""

import datetime
import tomllib

import pytest

from tests.helpers import DRAWN, write_problem
from tests.web.visitor import Visitor

BY_HAND = """\
# Final, as agreed with the department
seed = "secret-seed"   # keep private
title = { en = "Final", tr = "Dönem Sonu" }
honour = "I worked alone."

# The easy one first
[[question]]
problem = "lever"   # from last year
points = 10
givens = { F = 2 }

[question.weights]
M = 3  # most get it

# The hard one
[[question]]
problem = "shaft-yield"
points = 20
"""


@pytest.fixture
def by_hand(exam):
    exam.file.write_text(BY_HAND, "utf-8")
    return exam.file


def edit(desk, fields):
    return desk.ask("compose").send("/compose", fields)


def saved(file):
    return tomllib.loads(file.read_text("utf-8"))


def test_an_exam_from_an_empty_folder(tmp_path):
    desk = Visitor(tmp_path)
    desk.home().send("/new", {"title": "Bütünleme: 2/3", "language": "tr"})
    desk.exam = "Bütünleme_ 2_3"
    edit(desk, {"action": "add:shaft-yield"})
    page = edit(desk, {"points-0": "12,5", "date": "5.1.2027", "duration": "90", "rules.tr": "Bir\r\n\r\nİki"})
    assert page.texts("//*[@id='total']") == ["12.5 points"]
    written = saved(tmp_path / desk.exam / "exam.toml")
    assert len(written.pop("seed")) > 20
    assert written == {
        "language": "tr", "title": "Bütünleme: 2/3", "answer_page": True, "date": datetime.date(2027, 1, 5),
        "duration": 90, "rules": ["Bir", "İki"], "question": [{"problem": "shaft-yield", "points": 12.5}],
    }  # fmt: skip


@pytest.mark.parametrize("title", ["", "..", "results", "lever"])
def test_a_name_that_cannot_be_a_new_folder(desk, title):
    assert desk.home().send("/new", {"title": title}).field == "title"


def test_a_copy_has_another_seed_and_finds_the_originals_problems(desk, by_hand):
    desk.home().send("/new", {"title": "Resit", "start": "copy:~"})
    copy = saved(by_hand.parent / "Resit" / "exam.toml")
    assert copy["seed"] != "secret-seed"
    assert copy["question"] == saved(by_hand)["question"]
    desk.exam = "Resit"
    assert desk.ask("compose/sample/paper").tree.xpath("//img")


def test_saving_without_a_change_leaves_the_file_as_it_is(desk, by_hand):
    assert "Saved" in edit(desk, {}).text
    assert by_hand.read_text("utf-8") == BY_HAND


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_a_change_touches_only_its_own_line(desk, by_hand, ending):
    by_hand.write_bytes(BY_HAND.replace("\n", ending).encode())
    edit(desk, {"points-0": "15", "title.en": "Resit"})
    expected = BY_HAND.replace("points = 10", "points = 15").replace('en = "Final"', 'en = "Resit"')
    assert by_hand.read_bytes() == expected.replace("\n", ending).encode()


def test_a_moved_question_takes_its_comments_and_keys_along(desk, by_hand):
    edit(desk, {"action": "up:1"})
    head, rest = BY_HAND.split("# The easy one first")
    easy, hard = rest.split("\n# The hard one")
    assert by_hand.read_text("utf-8") == f"{head}# The hard one{hard}\n# The easy one first{easy}"


def test_a_removed_question_leaves_the_others_whole(desk, by_hand):
    edit(desk, {"action": "remove:1"})
    assert by_hand.read_text("utf-8") == BY_HAND.partition("\n# The hard one")[0]


def test_questions_written_as_one_list(desk, exam):
    exam.write('question = [{ problem = "lever", points = 5 }, { problem = "lever", points = 7 }]')
    edit(desk, {"action": "up:1"})
    assert [question["points"] for question in saved(exam.file)["question"]] == [7, 5]


def test_an_optional_group_comes_and_goes(desk, exam):
    exam.write(DRAWN * 3)
    before = saved(exam.file)
    page = edit(desk, {"group-1": "A", "group-2": "A"})
    assert page.texts("//*[@id='total']") == ["20 points"]
    assert saved(exam.file)["group"] == {"A": {"choose": 1}}
    assert list(edit(desk, {"choose-A": "3"}).faults) == ["choose-A"]
    edit(desk, {"group-1": "", "group-2": ""})
    assert saved(exam.file) == before


def test_a_pool_and_the_asked_answers(desk, exam):
    exam.write(DRAWN)
    write_problem(exam.root, name="crank")
    edit(desk, {"ask-0": ["M", "n"], "pool-0": "crank", "working-0": "2"})
    expected = {"problem": ["lever", "crank"], "points": 10, "working": 2, "ask": ["M", "n"]}
    assert saved(exam.file)["question"] == [expected]
    edit(desk, {"action": "unpool:0:lever", "ask-0": ["M", "sigma", "sigma_t", "n", "plates"]})
    assert saved(exam.file)["question"] == [{"problem": "crank", "points": 10, "working": 2}]


@pytest.mark.parametrize(
    ("field", "typed"),
    [
        ("points-1", "yirmi"),
        ("points-1", "-3"),
        ("points-1", ""),
        ("points-1", "nan"),
        ("working-0", "11"),
        ("ask-0", []),
        ("tolerance", "çok"),
    ],
)
def test_a_fault_stands_at_its_field_in_turkish_and_nothing_is_saved(by_hand, field, typed):
    page = edit(Visitor(by_hand.parent, "tr"), {field: typed})
    assert list(page.faults) == [field]
    assert page.faults[field].endswith(("iniz.", "ınız.", "unuz."))
    assert by_hand.read_text("utf-8") == BY_HAND


def test_an_edit_made_meanwhile_is_not_overwritten(desk, by_hand):
    page = desk.ask("compose")
    by_hand.write_text(BY_HAND + "# one more thought\n", "utf-8")
    assert "changed in another tab or an editor" in page.send("/compose", {"points-0": "15"}).text
    assert by_hand.read_text("utf-8") == BY_HAND + "# one more thought\n"


def test_a_broken_file_is_named_with_its_line(desk, exam):
    exam.file.write_text('seed = "x"\ntitle = \n', "utf-8")
    assert "exam.toml" in (text := desk.ask("compose").text) and "line 2" in text
    assert len(desk.home().tree.xpath("//a[@class='card exam']")) == 1


def test_the_gallery_and_the_sample(desk):
    page = desk.ask("compose")
    assert "Lever" in page.texts("//article[@class='card problem']/h3")
    assert len(page.texts("//button[@data-topic]")) > 4
    assert desk.fetch("compose/figure/shaft-yield.png").data.startswith(b"\x89PNG")
    for kind in ("paper", "key"):
        first, *_ = desk.ask(f"compose/sample/{kind}").tree.xpath("//img/@src")
        assert desk.fetch(first).data.startswith(b"\x89PNG")
