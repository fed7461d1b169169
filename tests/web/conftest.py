import pytest

from tests.helpers import FIXED, RIGHT, Exam, write_csv
from tests.web.visitor import Visitor

UNCLEAR = "100 or 200"


@pytest.fixture
def desk(exam):
    """On the folder of `exam`."""
    return Visitor(exam.root)


@pytest.fixture
def answered(tmp_path):
    """Five items of 2 points. s1 is right, s2 and s3 wrote the same unclear stress, s4's moment is 1.5% high."""
    exam = Exam(tmp_path, FIXED, students=5)
    exam.build()
    sheets = {
        "s1": RIGHT,
        "s2": RIGHT | {"Q1.sigma": UNCLEAR},
        "s3": RIGHT | {"Q1.sigma": UNCLEAR},
        "s4": RIGHT | {"Q1.M": "406", "Q1.sigma": "90-110"},
    }
    (tmp_path / "answers").mkdir()
    exam.answers = tmp_path / "answers" / "class.csv"
    write_csv(exam.answers, [{"student_id": student} | cells for student, cells in sheets.items()])
    return exam
