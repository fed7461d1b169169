import cv2
import numpy as np
import pytest

from examgen.scanning.cells import Doubt
from examgen.simulation.pen import Mark


def read(reader, boxes, most=1):
    reading = reader.crosses({option: box.picture for option, box in zip("ABC", boxes, strict=False)}, most)
    return reading.text, reading.doubt


@pytest.mark.parametrize("hand", range(8))
@pytest.mark.parametrize("kind", [Mark.CROSS, Mark.TICK])
def test_a_cross_or_a_tick_counts_and_a_filled_box_does_not(reader, paper, hand, kind):
    boxes = [paper(6, 6, hand).mark(Mark.FILLED), paper(6, 6, hand).mark(kind), paper(6, 6, hand)]
    assert read(reader, boxes) == ("B", None)


@pytest.mark.parametrize("radius", [13, 33])
def test_a_circle_in_or_around_the_box_counts(reader, paper, radius):
    circled = paper(6, 6)
    cv2.circle(circled.sharp, (45, 43), radius, 70, 3, cv2.LINE_AA)
    assert read(reader, [circled, paper(6, 6)]) == ("A", None)


def test_no_more_crosses_than_allowed(reader, paper):
    boxes = [paper(5, 5).mark(Mark.CROSS), paper(5, 5), paper(5, 5, 1).mark(Mark.CROSS)]
    assert read(reader, boxes) == ("A C", Doubt.SEVERAL)
    assert read(reader, boxes, most=2) == ("A C", None)


def test_a_filled_box_alone_may_be_the_choice(reader, paper):
    assert read(reader, [paper(6, 6).mark(Mark.FILLED), paper(6, 6)]) == ("", Doubt.CROSSED_OUT)


def test_a_scribble_a_circled_cross_and_an_erased_cross_are_unclear(reader, paper):
    scribbled = paper(6, 6)
    cv2.polylines(scribbled.sharp, [np.array([(24 + 7 * n, 24 + n % 2 * 38) for n in range(7)])], False, 60, 2)
    circled = paper(6, 6).mark(Mark.CROSS)
    cv2.circle(circled.sharp, (44, 44), 34, 70, 3)
    erased = paper(6, 6)
    cv2.polylines(erased.sharp, np.array([[(25, 25), (63, 63)], [(63, 25), (25, 63)]]), False, 220, 3)
    for box in (scribbled, circled, erased):
        assert read(reader, [box, paper(6, 6)])[1]


def test_a_speck_or_a_streak_is_no_cross(reader, paper):
    speck = paper(6, 6)
    cv2.circle(speck.sharp, (40, 46), 2, 30, -1)
    streak = paper(6, 6)
    streak.sharp[:, 40:42] = 120
    assert read(reader, [speck, paper(6, 6)]) == ("", None)
    assert read(reader, [streak, paper(6, 6)])[0] == ""
