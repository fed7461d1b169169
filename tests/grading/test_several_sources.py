"""Several files, repeated rows, make-ups, online quizzes and scans. Each answer is worth 2 points."""

from itertools import permutations

import pytest

import examgen
from examgen.errors import ExamgenError
from examgen.exams import record
from examgen.grading import sheets
from tests.helpers import DRAWN, FIXED, RIGHT, read_csv, write_csv

PEOPLE = [
    {"student_id": "s1", "name": "Ayşe Örnek", "email": "ayse@example.edu"},
    {"student_id": "s2", "name": "Çağrı Deneme", "email": "cagri@example.edu"},
    {"student_id": "s3", "name": "İpek Taslak", "email": "ipek@example.edu"},
]
WRONG = {"Q1.M": "431", "Q1.sigma": "77", "Q1.sigma_t": "171", "Q1.n": "7.1", "Q1.plates": "19"}
SECOND = {item.replace("Q1", "Q2"): value for item, value in RIGHT.items()}
GROUP = 2 * (FIXED + 'group = "A"\n') + "[group.A]\nchoose = 1\n"


def row(student, cells, **more):
    return {"student_id": student, **more, **cells}


def scan(student, cells, **states):
    """A long file's rows. `states` is by the answer's name, and `read` for the rest."""
    return [
        row(student, {}, item=item, answer=text, state=states.get(item.partition(".")[2], "read"), reason="")
        for item, text in cells.items()
    ]


def grade(exam, *files, order=None, **options):
    if not (exam.out / "exam.json").exists():
        exam.build()
    paths = [write_csv(exam.root / f"{name}.csv", rows) for name, rows in zip("abc", files, strict=False)]
    paths = [paths[index] for index in order or range(len(paths))]
    return examgen.grade(exam.out, paths if len(paths) > 1 else paths[0], exam.results, **options)


def outcome(exam):
    return [(line["student_id"], line["total"], line["status"]) for line in exam.table("grades")]


def reviews(exam):
    return [(line["student_id"], line["item"]) for line in exam.table("review")]


def variants(exam):
    return {line["student_id"]: line["variant"] for line in read_csv(exam.out / "key.csv")}


def test_files_of_any_shape_merge_in_any_order(exam):
    first = [row("s1", {"Q1.M [kN·m]": "0.4", "Q1.n": "2,5"}), row("s2", {})]
    second = [row("s2", RIGHT), row("s1", RIGHT | {"Q1.M": "", "Q1.plates": ""})]
    third = [row("s1", {}, item="Q1.plates", answer="3"), row("s2", {}, item="Q1.M", answer="0.4 kN·m")]
    details = []
    for order in [*permutations(range(3)), (0, 1, 2, 0)]:
        assert grade(exam, first, second, third, order=order).warnings == []
        details.append(exam.table("details"))
    assert outcome(exam) == [("s1", "10", "graded"), ("s2", "10", "graded"), ("s3", "", "absent")]
    assert all(each == details[0] for each in details)


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_two_values_for_one_cell_go_to_review_with_their_files(exam, order):
    grade(exam, [row("s1", RIGHT)], [row("s1", {"Q1.n": "2.9"})], order=order)
    assert outcome(exam)[0] == ("s1", "8", "provisional")
    assert [line["typed"] for line in exam.table("review")] == ["2.5 (a.csv) | 2.9 (b.csv)"]


def test_a_missing_column_is_reported_for_its_own_students_alone(exam):
    (warning,) = grade(exam, [row("s1", RIGHT)], [row("s2", {"Q1.M": "400"})]).warnings
    assert warning.endswith("Q1.plates, which will count as blank for s2")


def test_another_classs_file_is_refused_with_ids_from_both_sides(exam):
    with pytest.raises(ExamgenError, match=r"b\.csv.*its ids are '771', '772', and the exam's are 's1', 's2'"):
        grade(exam, [row("s1", RIGHT)], [row("771", RIGHT), row("772", RIGHT)])


def test_a_later_empty_row_replaces_nothing(exam):
    graded = grade(exam, [row("s1", RIGHT, timestamp="2027-01-12 10:00"), row("s1", {}, timestamp="2027-01-12 11:00")])
    assert outcome(exam)[0] == ("s1", "10", "graded")
    assert "only row 2 has answers" in graded.warnings[0]


def test_a_later_emptier_row_keeps_the_earlier_answers_and_is_queried(exam):
    early = row("s1", RIGHT | {"Q1.n": "9"}, timestamp="2027-01-12 10:00")
    grade(exam, [row("s1", {"Q1.n": "2.5", "Q1.M": "-"}, timestamp="2027-01-12 11:00"), early])
    assert outcome(exam)[0] == ("s1", "10", "provisional")
    assert "Q1.M, Q1.sigma" in exam.table("review")[0]["reason"]


@pytest.mark.parametrize("who", [{"name": "ipek taslak"}, {"email": "ipek@example.edu"}])
@pytest.mark.parametrize("stamp", ["2027-01-12 09:00", "2027-01-12 11:00", ""])
def test_a_classmates_row_under_a_students_id_replaces_nothing(exam, who, stamp):
    exam.enrol(PEOPLE)
    own = row("s1", RIGHT, name="A. Ornek", timestamp="2027-01-12 10:00")
    grade(exam, [own, row("s2", RIGHT), row("s1", WRONG, timestamp=stamp, **who)])
    assert outcome(exam) == [("s1", "10", "provisional"), ("s2", "10", "graded"), ("s3", "", "review")]
    assert reviews(exam) == [("s1", ""), ("s3", "")]


def test_a_single_row_with_another_students_name_gives_nobody_a_total(exam):
    exam.enrol(PEOPLE)
    grade(exam, [row("s1", RIGHT, name="Taslak, İpek")])
    assert outcome(exam) == [("s1", "", "review"), ("s2", "", "absent"), ("s3", "", "review")]


def test_a_strangers_name_is_only_warned_of_unless_it_would_replace_a_row(exam):
    exam.enrol(PEOPLE)
    stranger = row("s1", WRONG, name="Bora Uydurma", timestamp="2027-01-12 11:00")
    assert "Bora Uydurma" in grade(exam, [stranger]).warnings[0]
    assert outcome(exam)[0] == ("s1", "0", "graded")
    grade(exam, [stranger, row("s1", RIGHT, name="Ayşe Örnek", timestamp="2027-01-12 10:00")])
    assert outcome(exam)[0] == ("s1", "10", "provisional")


def test_a_student_who_spells_their_name_anew_is_the_same_student(exam):
    exam.enrol(PEOPLE)
    early = row("s1", WRONG, name="Ayşe Örnek", timestamp="2027-01-12 10:00")
    grade(exam, [early, row("s1", RIGHT, name="ORNEK Ayse Nur", timestamp="2027-01-12 11:00")])
    assert outcome(exam)[0] == ("s1", "10", "graded")


def test_a_student_who_types_in_the_whole_class_is_no_rival(exam):
    exam.enrol(PEOPLE + [{"student_id": f"t{n}", "name": f"Sample {n}"} for n in range(3)])
    ids = ["s1", "s2", "s3", "t0", "t1", "t2"]
    grade(exam, [row(each, RIGHT, name="Ayşe Örnek", email="ayse@example.edu") for each in ids])
    assert outcome(exam) == [(each, "10", "graded") for each in ids]


def test_on_nameless_papers_one_id_cannot_be_two_people_or_two_variants(exam):
    exam.write(DRAWN)
    exam.build(roster=None, variants=2)
    (one, first), (other, second) = exam.key().items()
    ann = row("7", first, name="Ann Sample", variant=one, timestamp="2027-01-12 10:00")
    grade(exam, [ann, row("7", second, name="Bo Madeup", variant=other, timestamp="2027-01-12 11:00")])
    assert outcome(exam) == [("7", "10", "provisional")]
    grade(exam, [ann], [row("7", second, variant=other)])
    assert outcome(exam) == [("7", "", "review")]


@pytest.fixture
def make_up(exam):
    """s1's earlier and current papers, each as a code and a right sheet."""
    exam.write(DRAWN)
    exam.build()
    earlier = variants(exam)["s1"], exam.key()["s1"]
    exam.build(redraw="s1")
    return earlier, (variants(exam)["s1"], exam.key()["s1"])


@pytest.mark.parametrize("coded", [True, False])
@pytest.mark.parametrize("which", [0, 1])
def test_either_of_a_students_papers_is_graded_on_its_own_numbers(exam, make_up, which, coded):
    code, answers = make_up[which]
    graded = grade(exam, [row("S1", answers, variant=code if coded else "")])
    assert outcome(exam) == [("s1", "10", "graded"), ("s2", "", "absent"), ("s3", "", "absent")]
    assert (exam.table("grades")[0]["variant"], graded.flags, graded.to_review) == (code, 0, 0)
    assert len(graded.warnings) == (which == 0 and not coded)


@pytest.mark.parametrize("layout", ["two files", "two rows", "no codes", "long"])
def test_the_newest_answered_paper_counts_alone(exam, make_up, layout):
    (old_code, old), (new_code, new) = make_up
    rows = [row("s1", new | {"Q1.plates": ""}, variant=new_code), row("s1", old, variant=old_code)]
    files = {
        "two files": [rows[:1], rows[1:]],
        "two rows": [rows],
        "no codes": [[each | {"variant": ""} for each in rows]],
        "long": [[row("s1", {}, variant=r["variant"], item=item, answer=r[item]) for r in rows for item in RIGHT]],
    }
    (warning,) = grade(exam, *files[layout]).warnings
    assert outcome(exam)[0] == ("s1", "8", "graded")
    assert f"the newer, {new_code}, counts" in warning


def test_an_empty_make_up_row_leaves_the_earlier_paper(exam, make_up):
    (old_code, old), (new_code, _) = make_up
    grade(exam, [row("s1", old, variant=old_code)], [row("s1", dict.fromkeys(RIGHT, ""), variant=new_code)])
    assert outcome(exam)[0] == ("s1", "10", "graded")


def test_make_up_answers_beside_the_old_code_are_queried_and_not_flagged(exam, make_up):
    (old_code, _), (new_code, new) = make_up
    assert grade(exam, [row("s1", new, variant=old_code)]).flags == 0
    assert outcome(exam)[0][2] == "provisional"
    assert new_code in exam.table("review")[0]["reason"]


@pytest.mark.parametrize("named", [True, False])
def test_each_question_may_have_its_own_variant(exam, named):
    exam.write(2 * DRAWN)
    exam.build(**{} if named else {"roster": None, "variants": 3})
    (one, first), (other, second), _ = ((variants(exam)[who], key) for who, key in exam.key().items())
    mixed = {item: (first if item.startswith("Q1") else second)[item] for item in first}
    rows = [
        row("s1", mixed | {"Q1.variant": one, "Q2.variant": "?"}),
        row("s2", {"Q1.M": first["Q1.M"], "Q1.variant": one, "Q2.variant": "?"}),
        row("s3", mixed | {"Q1.variant": one, "Q2.variant": other.lower()}),
    ]
    assert grade(exam, rows).flags == 0
    assert outcome(exam) == [("s1", "10", "provisional"), ("s2", "2", "graded"), ("s3", "20", "graded")]
    assert reviews(exam) == [("s1", item) for item in SECOND]


def test_two_attempts_at_different_variants_are_never_joined(exam):
    exam.write(DRAWN)
    exam.build()
    keys = exam.key()
    early = row("s1", keys["s2"] | {"Q1.variant": variants(exam)["s2"]}, timestamp="2027-01-12 10:00")
    late = row("s1", {"Q1.M": keys["s3"]["Q1.M"], "Q1.variant": variants(exam)["s3"]}, timestamp="2027-01-12 11:00")
    grade(exam, [early, late])
    assert [line["status"] for line in exam.details()["s1"].values()] == ["correct", *4 * ["blank"]]
    assert outcome(exam)[0] == ("s1", "2", "provisional")


def test_an_empty_attempt_in_another_file_does_not_dispute_the_variant(exam):
    exam.write(DRAWN)
    exam.build()
    empty = row("s1", dict.fromkeys(RIGHT, ""), **{"Q1.variant": variants(exam)["s3"]})
    grade(exam, [empty], [row("s1", exam.key()["s2"], **{"Q1.variant": variants(exam)["s2"]})])
    assert outcome(exam)[0] == ("s1", "10", "graded")


def test_the_states_of_a_scan(exam):
    blank = scan("s2", dict.fromkeys(RIGHT, ""), **{item[3:]: "blank" for item in RIGHT})
    rows = [*scan("s1", RIGHT, M="check", n="confirmed"), *blank, *scan("s3", {"Q1.M": ""}, M="check")]
    assert grade(exam, rows).warnings == []
    assert outcome(exam) == [("s1", "8", "provisional"), ("s2", "0", "graded"), ("s3", "0", "provisional")]
    assert reviews(exam) == [("s1", "Q1.M"), ("s3", "Q1.M")]
    assert "scan" in exam.table("review")[0]["reason"]
    grade(exam, rows, [row("s1", {"Q1.M": "400"})])
    assert outcome(exam)[0] == ("s1", "10", "graded")


def test_other_states_mean_nothing(exam):
    grade(exam, scan("s1", RIGHT, M="Finished"))
    assert outcome(exam)[0] == ("s1", "10", "graded")


def test_follow_through_waits_for_an_unchecked_cell_even_after_its_manual_mark(exam):
    carried = {"Q1.M": "520", "Q1.sigma": "130", "Q1.sigma_t": "150", "Q1.n": "2", "Q1.plates": "2"}
    grade(exam, scan("s1", carried, M="check"), marks=exam.marks(("s1", "Q1.M", "0")))
    assert outcome(exam)[0] == ("s1", "6", "provisional")
    assert reviews(exam) == [("s1", "Q1.sigma")]


def test_pictures_stay_inside_the_scans_folder(exam):
    exam.build()
    folder = exam.root / "scan"
    (folder / "cells").mkdir(parents=True)
    for path in (folder / "cells" / "a.png", folder / "a.txt", exam.root / "outside.png"):
        path.write_bytes(b"")
    names = ["cells\\a.png", "../outside.png", str(exam.root / "outside.png"), "a.txt", "gone.png"]
    rows = [each | {"picture": name} for each, name in zip(scan("s2", RIGHT, n="check"), names, strict=True)]
    read = sheets.read(record.read(exam.out), [write_csv(folder / "answers.csv", rows)], None, False, pytest.fail)
    assert read.pictures == {("s2", "Q1.M"): (folder / "cells" / "a.png").resolve()}
    assert read.unchecked["Q1.n"].tolist() == [False, True, False]


@pytest.mark.parametrize(
    ("rule", "cells", "cross", "state", "expected"),
    [
        ("best", RIGHT | {"Q2.M": "400"}, "Q2", "read", ("2", "graded")),
        ("first", {"Q1.M": "400"} | SECOND, "q2", "read", ("10", "graded")),
        ("best", {"Q1.M": "400"} | SECOND, "Q1 Q2", "read", ("10", "graded")),
        ("first", {"Q1.M": "400"} | SECOND, "", "blank", ("2", "graded")),
        ("best", RIGHT, "Q2", "read", ("10", "graded")),
        ("best", RIGHT | {"Q2.M": "400"}, "Q2", "check", ("10", "provisional")),
        ("best", RIGHT | {"Q2.M": "400"}, "Q7", "read", ("10", "provisional")),
        ("best", RIGHT, "Q2", "check", ("10", "graded")),
        ("best", RIGHT | SECOND, "Q2", "check", ("10", "graded")),
    ],
)
def test_crosses_choose_the_optional_question(exam, rule, cells, cross, state, expected):
    exam.write(GROUP + f'count = "{rule}"')
    graded = grade(exam, scan("s1", cells | {"group.A": cross}, A=state))
    assert outcome(exam)[0][1:] == expected
    assert graded.to_review == (expected[1] == "provisional")


def test_an_empty_unchecked_cell_is_reviewed_where_its_question_could_win(exam):
    exam.write(GROUP)
    unchecked = {"Q2.n": "", "Q2.plates": ""}
    grade(exam, scan("s1", {"Q1.M": "400"} | unchecked, n="check", plates="check"))
    assert reviews(exam) == [("s1", "Q2.n"), ("s1", "Q2.plates")]
