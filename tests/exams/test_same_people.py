"""Correcting ids after the papers were built."""

import pytest

import examgen
from examgen.exams import record
from examgen.reading.ids import IdMatcher
from tests.helpers import DRAWN, snapshot

CANVAS = "Student Name,Student ID,Student SIS ID\nAnn Lee,88201,009901\nBo Kim,88202,009902\n"
# The roster and the id column of the first build, then those of the second, and the second's ids.
CORRECTIONS = {
    "Canvas's internal id": (CANVAS, "Student ID", CANVAS, None, ["009901", "009902"]),
    "the e-mail address": (
        "Email,Ad\nann@example.edu,Ann\nbo@example.edu,Ann\n", None,
        "Kimlik numarası,Email,Ad\n71,ann@example.edu,Ann\n72,bo@example.edu,Ann\n", None, ["71", "72"],
    ),
    "two columns and no names": ("id,Sicil\n11,71\n12,72\n", None, None, "Sicil", ["71", "72"]),
    "two columns and namesakes": ("id,Sicil,name\n71,11,Ann\n72,12,Ann\n", "Sicil", None, None, ["71", "72"]),
    "another file": (
        "id,name\n11,Ann Lee\n12,Bo Kim\n", None, 'id,name\n71,"LEE, Ann"\n72,Bo Kim\n', None, ["71", "72"],
    ),
    "another list's spelling": (
        "id,name\n11,Ayşe Örnek\n12,Bo Kim\n", None, "id,name\n71,Ayşe Nur Örnek\n72,Bo Kim\n", None, ["71", "72"],
    ),
    "one mistyped id": ("id,name\n71,Ann\n27,Bo\n", None, "id,name\n71,Ann\n72,Bo\n", None, ["71", "72"]),
    "zeros that came back": ("id,name\n71,Ann\n72,Bo\n", None, "id,name\n071,Ann\n072,Bo\n", None, ["071", "072"]),
}  # fmt: skip
OVERLAPS = {
    "shifted": ("id,Sicil,name\n11,12,Ann\n12,13,Bo\n", None, None, "Sicil", ["12", "13"]),
    "swapped, with no names": ("id,Sicil\n11,12\n12,11\n", None, None, "Sicil", ["12", "11"]),
    "swapped by hand": ("id,name\n11,Ann\n12,Bo\n", None, "id,name\n12,Ann\n11,Bo\n", None, ["12", "11"]),
    "but for zeros": ("id,Sicil,name\n11,012,Ann\n12,013,Bo\n", None, None, "Sicil", ["012", "013"]),
}


def first_build(exam, roster, id_column=None, corrected=None):
    exam.write(DRAWN)
    exam.roster.write_text(roster, "utf-8")
    exam.build(id_column=id_column)
    exam.roster.write_text(corrected or roster, "utf-8")
    return record.read(exam.out)


def rebuilt(exam, id_column=None):
    before = (exam.out / "exam.json").read_bytes()
    exam.build(id_column=id_column, rebuild=True)
    assert (exam.out / "exam.old1.json").read_bytes() == before
    return record.read(exam.out)


def numbers(built):
    return built.variants, built.questions[0].givens


@pytest.mark.parametrize("case", CORRECTIONS)
def test_papers_stay_and_either_id_is_graded(exam, case):
    roster, old_column, corrected, new_column, new_ids = CORRECTIONS[case]
    first_build(exam, roster, old_column, corrected)
    papers, key = snapshot(exam.out / "papers"), exam.key()
    for _ in range(2):
        assert "taken for those on the papers" in "".join(exam.build(id_column=new_column).warnings)
        assert (snapshot(exam.out / "papers"), exam.key()) == (papers, key)
    for ids in (new_ids, key):
        assert exam.grade(dict(zip(ids, key.values(), strict=True))).totals == dict.fromkeys(key, 10)


@pytest.mark.parametrize("case", OVERLAPS)
def test_an_id_that_would_stand_for_two_people_is_refused(exam, case):
    roster, old_column, corrected, new_column, _ = OVERLAPS[case]
    first_build(exam, roster, old_column, corrected)
    before = snapshot(exam.out)
    with pytest.raises(examgen.ExamgenError, match="(?s)other students' papers.*--rebuild"):
        exam.build(id_column=new_column)
    assert snapshot(exam.out) == before


@pytest.mark.parametrize("case", CORRECTIONS | OVERLAPS)
def test_a_rebuild_takes_the_new_ids_and_keeps_the_numbers(exam, case):
    roster, old_column, corrected, new_column, new_ids = (CORRECTIONS | OVERLAPS)[case]
    before = first_build(exam, roster, old_column, corrected)
    after = rebuilt(exam, new_column)
    assert ([student.id for student in after.students], numbers(after)) == (new_ids, numbers(before))
    if case in CORRECTIONS:
        assert [IdMatcher(after.students).find(student.id) for student in before.students] == new_ids


@pytest.mark.parametrize(
    ("roster", "corrected"),
    [("id,name\n11,Ann\n12,Ann\n", "id,name\n71,Ann\n72,Ann\n"), ("id\n11\n12\n", "id\n71\n72\n")],
)
def test_people_who_cannot_be_told_apart_get_new_papers_only_by_a_rebuild(exam, roster, corrected):
    first_build(exam, roster, corrected=corrected)
    with pytest.raises(examgen.ExamgenError, match="(?s)who is who.*--rebuild"):
        exam.build()
    assert [student.id for student in rebuilt(exam).students] == ["71", "72"]


def test_a_namesake_with_another_address_is_another_student(exam):
    text = "id,name,email\n{0},Ann,{0}@example.edu\n".format
    first_build(exam, text(11), corrected=text(71))
    exam.build()
    assert [student.id for student in record.read(exam.out).students] == ["71", "11"]


def test_a_corrected_name_keeps_its_numbers(exam):
    before = first_build(exam, "id,name\n11,Ann\n12,Bo\n", corrected="id,name\n11,Anne\n12,Bo\n")
    exam.build()
    after = record.read(exam.out)
    assert (after.students[0].name, numbers(after)) == ("Anne", numbers(before))


def test_the_paper_before_a_make_up_follows_its_student(exam):
    before = first_build(exam, CANVAS, "Student ID")
    exam.build(id_column="Student ID", redraw="88202")
    exam.build()
    assert record.read(exam.out).earlier_papers[0].student.roster_id == "009902"
    (paper,) = rebuilt(exam).earlier_papers
    assert (paper.student.id, paper.variant) == ("009902", before.variants[1])


def test_a_newcomer_with_a_like_name_does_not_get_the_paper_of_one_who_left(exam):
    before = first_build(exam, "id,name\n11,Ali Kaya\n12,Bo Kim\n", None, "id,name\n13,Ali Can Kaya\n12,Bo Kim\n")
    exam.build()
    after = record.read(exam.out)
    assert after.variants[[student.id for student in after.students].index("13")] not in before.variants
