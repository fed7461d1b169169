import pytest

from examgen.scanning.cells import Candidate, Doubt, Reading
from examgen.scanning.handwriting.student_numbers import match


@pytest.mark.parametrize(
    ("known", "doubt"),
    [(["20231746", "20231747"], None), (["20231747"], Doubt.UNSURE), ([], Doubt.UNSURE)],
)
def test_the_roster_never_changes_what_is_read(reader, paper, known, doubt):
    reading = reader.student_number(paper(60).write("20231746").picture, known)
    assert (reading.text, reading.doubt) == ("20231746", doubt)


@pytest.mark.parametrize(
    ("candidates", "known", "expected"),
    [
        ({"1201": 0.95, "7201": 0.05}, ["1201", "3456"], ("1201", None)),
        ({"1201": 0.95, "7201": 0.05}, ["1201", "1202"], ("1201", Doubt.UNSURE)),
        ({"1201": 0.99, "7207": 0.01}, ["1201", "7207"], ("1201", Doubt.UNSURE)),
        ({"1201": 0.7, "7201": 0.3}, ["1201"], ("1201", Doubt.UNSURE)),
        ({"0401": 0.999}, ["401", "3456"], ("401", None)),
        ({"401": 0.999}, ["401", "0401"], ("401", Doubt.UNSURE)),
    ],
)
def test_only_a_sure_number_is_matched(candidates, known, expected):
    listed = tuple(Candidate(*pair) for pair in candidates.items())
    reading = match(Reading(listed[0].text, listed), known)
    assert (reading.text, reading.doubt) == expected


def test_an_empty_box_names_nobody(reader, paper):
    assert reader.student_number(paper(60).picture, ["20231746"]).doubt
