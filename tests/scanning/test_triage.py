"""The lever's key is M = 400, sigma = 100, sigma_t = 120, n = 2.5 and plates = 3, each within 1%."""

import pytest

from examgen.exams import record
from examgen.scanning.cells import Candidate, Doubt, Reading
from examgen.scanning.triage import doubts
from tests.helpers import DRAWN, Exam


@pytest.fixture(scope="module")
def lever(tmp_path_factory):
    exam = Exam(tmp_path_factory.mktemp("lever"))
    exam.build()
    return record.read(exam.out)


def seen(candidates):
    return Reading(next(iter(candidates)), tuple(Candidate(*pair) for pair in candidates.items()))


def looked_at(lever, **cells):
    (found,) = doubts(lever, [0], [{f"Q1.{name}": seen(candidates) for name, candidates in cells.items()}])
    return [item.removeprefix("Q1.") for item in found]


@pytest.mark.parametrize(
    ("candidates", "is_looked_at"),
    [
        ({"400": 0.9, "900": 0.1}, False),
        ({"400": 0.4, "401": 0.35, "402": 0.25}, False),  # all are within tolerance
        ({"400": 0.2, "900": 0.19, "460": 0.19, "406": 0.19}, True),
        ({"900": 0.95, "400": 0.05}, True),  # the key never chooses the reading
        ({"735": 0.9, "785": 0.1}, False),  # wrong either way
        ({"735": 0.3, "785": 0.3, "135": 0.3}, True),  # too unsure to show as read
        ({"40.0": 0.999}, True),  # the point may be a speck
        ({"1400": 0.9, "7400": 0.1}, True),  # the 1 may be a stray line
        ({"400 Nm": 0.99}, False),
        ({"400 mm": 0.99}, True),
    ],
)
def test_only_a_misreading_that_changes_a_mark_matters(lever, candidates, is_looked_at):
    assert looked_at(lever, M=candidates) == (["M"] if is_looked_at else [])


def test_later_answers_bear_out_a_wrong_value(lever):
    unsure = {"480": 0.99, "400": 0.01}
    assert looked_at(lever, M=unsure) == ["M"]
    assert looked_at(lever, M=unsure, sigma={"120": 0.99}) == []


def test_a_misreading_that_would_cost_follow_through_is_looked_at(lever):
    assert "M" in looked_at(lever, M={"780": 0.98, "280": 0.02}, sigma={"70": 0.9999})


def test_a_named_slip_bears_out_a_wrong_value(lever):
    assert looked_at(lever, sigma={"200": 0.998, "100": 0.002}) == []
    assert looked_at(lever, sigma={"700": 0.998, "100": 0.002}) == ["sigma"]


def test_own_doubts_are_kept_and_blank_or_confirmed_cells_are_left(lever):
    sheet = {"Q1.M": Reading("400", doubt=Doubt.OVERFLOW), "Q1.sigma": Reading(""), "Q1.n": seen({"25": 1.0})}
    assert doubts(lever, [0, 1], [sheet, {}]) == [{"Q1.M": Doubt.OVERFLOW}, {}]
    assert doubts(lever, [], []) == []


def test_each_sheet_is_held_against_its_own_paper(tmp_path):
    exam = Exam(tmp_path, DRAWN)
    exam.build()
    keys = [sheet["Q1.M"] for sheet in exam.key().values()]
    sheet = {"Q1.M": seen({"77777": 0.9, keys[2]: 0.1})}
    assert doubts(record.read(exam.out), [2, 0, 2], [sheet] * 3) == [{"Q1.M": Doubt.UNSURE}, {}, {"Q1.M": Doubt.UNSURE}]
