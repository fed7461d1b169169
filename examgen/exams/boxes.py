"""The places on an answer page in which a student writes or crosses."""

from typing import NamedTuple

PAGE_WIDTH = 210.0  # mm
PAGE_HEIGHT = 297.0
CLEARANCE = 2.5  # mm around each box in which nothing else is printed

STUDENT_NUMBER = "student_id"  # the item of the box in which a nameless paper takes its student's number
_GROUP = "group."


class Box(NamedTuple):
    """A row of boxes.csv. The sizes are in mm, from the top left of the page to the middle of the printed line."""

    page: int  # from 1
    item: str  # `Q1.n_s`, `group.NAME` or STUDENT_NUMBER
    option: str  # the word or the question (`Q4`) that a cross here stands for; empty in a box to write in
    x: float
    y: float
    width: float
    height: float


def group_item(group: str) -> str:
    """The item under which a student says which optional questions shall count."""
    return _GROUP + group
