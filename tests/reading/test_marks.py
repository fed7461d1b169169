import pytest

from examgen.errors import ExamgenError
from examgen.reading.marks import read_marks

REVIEW = """student_id;name;item;typed;expected;reason;max_points;points;comment
007;Ann;Q1.n_s;2.Mar;2.3;date;5;2,5;'=as the key
008;Bo;Q1.n_s;70-80;2.3;range;5;;
*;;Q2.tau;;;;;0;
'-9;;q2.TAU;;;;;AUTO;
*;;Q2.tau;;;;;0,0;
010;;Q2.tau;;;;;1,125;
"""


def test_a_filled_in_review_file(save):
    marks = read_marks(save(REVIEW), warn=pytest.fail)
    assert [(mark.student_id, mark.item, mark.points, mark.comment) for mark in marks] == [
        ("007", "Q1.n_s", 2.5, "=as the key"),
        ("*", "Q2.tau", 0, ""),
        ("-9", "q2.TAU", None, ""),
        ("010", "Q2.tau", 1.125, ""),
    ]
    assert marks[0].where.endswith("row 2")


def test_a_comment_without_points_is_reported(save, warned):
    assert read_marks(save("student_id,item,points,comment\n7,Q1.a,,good\n"), warn=warned.append) == []
    assert "row 2" in warned[0]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("7,Q1.a,full", "row 2.*not a number"),
        ("7,Q1.a,3/5", "not a number"),
        ("7,Q1.a,nan", "not a number"),
        ("7,Q1.a,2.May", "date"),
        ("7,Q1.a,1\n7,Q1.a,2", "rows 2 and 3"),
        (",Q1.a,1", "no student"),
        ("*,,1", "no item"),
    ],
)
def test_refusals(save, rows, message):
    with pytest.raises(ExamgenError, match=message):
        read_marks(save("student_id,item,points\n" + rows), warn=pytest.fail)


def test_max_points_is_not_points(save):
    with pytest.raises(ExamgenError, match="no column points"):
        read_marks(save("student_id,item,max_points\n7,Q1.a,5\n"), warn=pytest.fail)
