"""exam.json and marks files: samples/ has a frozen one of each format version, which must always open."""

import json
import shutil
from pathlib import Path

import pytest

import examgen
from tests.helpers import RIGHT, read_csv

SAMPLE = Path(__file__).parent / "samples" / "format-1"


def test_a_format_1_record_grades_without_its_problem(tmp_path):
    graded = examgen.grade(
        SAMPLE, SAMPLE / "answers.csv", tmp_path, marks=SAMPLE / "marks.csv", feedback=True, engine="typst"
    )
    # 001 is right but for a manual 1 of 2; 002 errs in M and carries on; 003 halves the modulus, for 0.5 of 2.
    assert graded.totals == {"001": 19, "002": 18, "003": 18.5}
    assert len(list((tmp_path / "feedback").glob("*.pdf"))) == 3


def test_a_seed_gives_the_papers_that_it_gave_when_the_sample_was_frozen(exam):
    shutil.copy(SAMPLE / "exam.toml", exam.file)
    exam.build(roster=SAMPLE / "answers.csv")
    now, then = (json.loads((folder / "exam.json").read_bytes())["exam"] for folder in (exam.out, SAMPLE))
    assert [q["givens"] for q in now["questions"]] == [q["givens"] for q in then["questions"]]
    assert now["variants"] == then["variants"]


def test_a_late_student_can_join_a_format_1_record(exam):
    shutil.copy(SAMPLE / "exam.toml", exam.file)
    exam.out.mkdir()
    shutil.copy(SAMPLE / "exam.json", exam.out)
    exam.enrol(
        [
            *({"student_id": r["student_id"], "name": r["name"]} for r in read_csv(SAMPLE / "answers.csv")),
            {"student_id": "004", "name": "Late"},
        ]
    )
    assert exam.build().papers == 4


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: text[: len(text) // 2], "damaged"),
        (lambda text: "", "damaged"),
        (lambda text: "[]", "damaged"),
        (lambda text: text.replace("400.0", "401.0"), "checksum"),
        (lambda text: text.replace("Sample 1", "Sample 7"), "checksum"),
        (lambda text: text.replace('"format_version": ', '"format_version": 9'), "newer examgen"),
    ],
)
def test_a_bad_record_is_refused_by_name_and_left_alone(exam, spoil, message):
    exam.build()
    path = exam.out / "exam.json"
    spoilt = spoil(path.read_text("utf-8")).encode()
    path.write_bytes(spoilt)
    for command in (exam.build, lambda: exam.grade({"s1": RIGHT})):
        with pytest.raises(examgen.ExamgenError, match=f"exam.json.*{message}"):
            command()
    assert path.read_bytes() == spoilt


def test_spacing_is_not_damage(exam):
    exam.build()
    path = exam.out / "exam.json"
    path.write_text(json.dumps(json.loads(path.read_bytes()), indent=2), "utf-8-sig")
    assert exam.grade({"s1": RIGHT}).totals["s1"] == 10
