import pytest

from examgen import ExamgenError
from examgen.exchange.gradebooks import gradebook
from examgen.reading.student import Student

PLAIN = [Student("007", "Işıl O'Neil, & Co"), Student("008", "=1+1")]
CANVAS_HEADER = "Student,ID,SIS User ID,SIS Login ID,Section,"


@pytest.fixture
def written(tmp_path):
    def write(target, students=PLAIN, title="Final", maximum=100):
        warnings, path = [], tmp_path / "gradebook.csv"
        gradebook(target, title, maximum, students, [72.5, None], warnings.append)(path)
        return path.read_text("utf-8-sig").splitlines(), "\n".join(warnings)

    return write


def test_moodle_gets_ids_as_text_and_no_grade_for_the_absent(written):
    assert written("moodle") == (["ID number,Name,Final", '007,"Işıl O\'Neil, & Co",72.5', "008,'=1+1,"], "")


def test_moodle_gets_no_column_of_ids_with_a_gap(written):
    first = Student("1", "A", lms={"email": "a@example.edu", "id_number": "M1"})
    assert written("moodle", [first, Student("2", "B")])[0] == ["ID number,Name,Final", "M1,A,72.5", "2,B,"]
    lines, said = written("moodle", [first, Student("b@example.edu", "B", lms={"email": "b@example.edu"})])
    assert lines[:2] == ["ID number,Email address,Name,Final", "M1,a@example.edu,A,72.5"]
    assert "map 'Email address'" in said


def test_moodle_warns_of_a_maximum_that_a_new_item_cannot_hold(written):
    assert "maximum of 120" in written("moodle", maximum=120)[1]


def test_canvas_gets_its_own_ids_back(written):
    ids = {"canvas_id": "41", "sis_user_id": "007", "sis_login_id": "isil", "section": "A"}
    lines, said = written("canvas", [Student("007", "Ak, Işıl", lms=ids), Student("42", "B", lms={"canvas_id": "42"})])
    assert lines == [
        f"{CANVAS_HEADER}Final",
        "    Points Possible,,,,,100",
        '"Ak, Işıl",41,007,isil,A,72.5',
        "B,42,,,,",
    ]
    assert not said


def test_a_student_number_is_never_passed_off_as_a_canvas_id(written):
    lines, said = written("canvas")
    assert lines[3] == "'=1+1,,008,008,,"
    assert "no Canvas id for 007, 008" in said


@pytest.mark.parametrize(
    ("title", "heading"),
    [("ME 305 Final Score", "Exam"), ("Section", "Exam"), ("Final (2027)", "Final [2027]"), ("=1+1\n<b>", "'=1+1 <b>")],
)
def test_titles_that_canvas_or_a_spreadsheet_would_misread(written, title, heading):
    lines, said = written("canvas", title=title)
    assert lines[0] == CANVAS_HEADER + heading
    assert ("would drop" in said) == (heading == "Exam")


def test_a_corrected_id_goes_to_the_lms_though_the_paper_keeps_the_old_one(written):
    students = [Student("070", "A", lms={"roster_id": "007"}), Student("008", "B")]
    assert written("moodle", students)[0][1] == "007,A,72.5"
    assert written("canvas", students)[0][2] == "A,,007,007,,72.5"


def test_an_unknown_target(written):
    with pytest.raises(ExamgenError, match="did you mean 'moodle'"):
        written("modle")
