"""Runs that are killed, a full disk, files that Excel holds, two runs at once, and edits by a person."""

import errno
import itertools
import subprocess
import sys
from pathlib import Path

import pytest

import examgen
from examgen.storage.folder import opened
from examgen.storage.names import file_stem
from tests.helpers import DRAWN, RIGHT, run, snapshot

# Ends the process with no clean-up, just before the nth file would be put in place.
KILLED = """
import os, sys
from pathlib import Path
from examgen.cli import main
left, replace = int(sys.argv.pop(1)), Path.replace
def dying(self, target):
    global left
    left -= 1
    return replace(self, target) if left else os._exit(9)
Path.replace = dying
main()
"""


def killed(at, *arguments):
    return subprocess.run([sys.executable, "-c", KILLED, str(at), *map(str, arguments)], capture_output=True).returncode


def test_a_build_killed_at_any_file_is_finished_by_the_next(exam):
    exam.write(DRAWN)
    exam.enrol(1)
    exam.build(engine="typst")
    expected = snapshot(exam.out)
    for at in itertools.count(1):
        exam.out = exam.root / f"cut {at}"
        if killed(at, "build", exam.file, "--roster", exam.roster, "--out", exam.out, "--engine", "typst") != 9:
            break
        assert snapshot(exam.out).items() <= expected.items()
        assert exam.build(engine="typst").warnings == []
        assert snapshot(exam.out) == expected
    assert at > len(expected)


def test_a_regrade_killed_at_any_file_loses_no_manual_mark(exam):
    for at in itertools.count(1):
        exam.results = exam.root / f"cut {at}"
        exam.grade({"s1": RIGHT, "s2": RIGHT}, marks=exam.marks(("s1", "Q1.M", "1")))
        before, marks = snapshot(exam.results), exam.marks(("s2", "Q1.M", "0"))
        if killed(at, "grade", exam.out, exam.answers, "--out", exam.results, "--marks", marks) != 9:
            break
        cut, graded = snapshot(exam.results), exam.grade(marks=marks)
        assert (list(graded.totals.values()), graded.warnings) == ([9, 8, None], [])
        assert all(cut[name] in (content, snapshot(exam.results)[name]) for name, content in before.items())
    assert at > 5


@pytest.mark.parametrize("command", ["build", "grade"])
def test_a_full_disk_at_any_write(exam, monkeypatch, command):
    exam.grade({"s1": RIGHT}, marks=exam.marks(("s1", "Q1.M", "1")))
    exam.enrol(4)
    real, action = Path.open, {"build": exam.build, "grade": lambda: exam.grade(drop=["Q1.n"])}[command]
    record, marks = (exam.out / "exam.json").read_bytes(), (exam.results / "manual-marks.csv").read_bytes()
    for at in itertools.count():
        writes = itertools.count()

        def filling(path, mode="r", *args, at=at, writes=writes, **options):
            if mode[0] in "wa" and next(writes) >= at:
                real(path, mode, *args, **options).close()
                raise OSError(errno.ENOSPC, "No space left on device")
            return real(path, mode, *args, **options)

        with monkeypatch.context() as patch:
            patch.setattr(Path, "open", filling)
            try:
                result = action()
                break
            except examgen.ExamgenError as error:
                message = str(error)
        assert "disk is full" in message
        assert (exam.results / "manual-marks.csv").read_bytes() == marks
        assert (exam.out / "exam.json").read_bytes() == record or list(exam.key()) == ["s1", "s2", "s3", "s4"]
    assert at > 3
    assert not [warning for warning in result.warnings if "edited" in warning]


def test_a_file_held_by_excel_stops_the_run_before_anything_changes(exam, monkeypatch):
    exam.grade({"s1": RIGHT})
    before, real = snapshot(exam.results), Path.open

    def held(path, mode="r", *args, **options):
        if path.name == "grades.xlsx" and mode != "rb":
            raise PermissionError(errno.EACCES, "used by another process", str(path))
        return real(path, mode, *args, **options)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "open", held)
        with pytest.raises(examgen.ExamgenError, match="(?s)grades.xlsx.*open in another program.*Excel"):
            exam.grade({"s1": RIGHT | {"Q1.n": "9"}})
    assert snapshot(exam.results) == before
    assert exam.grade().changes == {"s1": (10, 8)}


def test_a_second_run_on_a_folder_is_turned_away(exam):
    with opened(exam.out, print):
        result = run("build", exam.file, "--roster", exam.roster, "--out", exam.out, "--no-pdf")
    assert (result.returncode, "another examgen run" in result.stderr) == (2, True)
    assert snapshot(exam.out) == {}


def test_an_edited_file_is_never_overwritten(exam):
    exam.build()
    for name in ("answer-sheet.csv", "papers/s1.tex"):
        (exam.out / name).write_text("my work")
    exam.enrol(4)
    warnings = "\n".join(exam.build().warnings)
    assert [(exam.out / name).read_text() for name in ("answer-sheet.csv", "papers/s1.tex")] == ["my work"] * 2
    assert "s4" in (exam.out / "answer-sheet.new.csv").read_text("utf-8-sig")
    assert "answer-sheet.new.csv" in warnings
    assert "s1.tex has been edited" in warnings


def test_paths_with_spaces_and_turkish_letters_in_an_ascii_locale(tmp_path):
    folder, locale = tmp_path / "Dönem sonu ışığı", {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    for arguments in (
        ("init", folder),
        ("build", folder / "exam.toml", "--roster", folder / "roster.csv", "--out", folder / "çıktı", "--no-pdf"),
        ("grade", folder / "çıktı", folder / "çıktı" / "answer-sheet.xlsx", "--out", folder / "sonuç"),
        ("preview", "rivet-bracket", "--lang", "tr", "--engine", "typst", "--out", folder / "ön izleme"),
    ):
        result = run(*arguments, env=locale)
        assert result.returncode == 0, result.stderr
    assert "Çağrı" in (folder / "sonuç" / "grades.csv").read_text("utf-8")


def test_ids_become_safe_and_distinct_file_names():
    ids = [
        "../x",
        "..",
        "a/b",
        "a\\b",
        "a_b",
        "CON",
        "nul.txt",
        "x.",
        "C:",
        "Işıl",
        "İşil",
        "x" * 300,
        "s1.new",
        "=1+1",
    ]
    stems = [file_stem(each) for each in ids]
    assert len({stem.lower() for stem in stems}) == len(ids)
    assert all(stem.replace("-", "").replace("_", "").isalnum() and stem.isascii() and len(stem) < 60 for stem in stems)
    assert [file_stem(each) for each in ("0042", "a.b@example.edu")] == ["0042", "a.b@example.edu"]
