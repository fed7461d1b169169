"""What `export` does with files and bad input, whatever the target."""

import errno
import os

import pytest

import examgen
from examgen import ExamgenError

TARGETS = pytest.mark.parametrize(("to", "name"), [("moodle", "quiz.xml"), ("qti", "quiz.zip")])


@TARGETS
def test_its_own_file_is_replaced_and_an_edited_one_is_kept(rod_exam, tmp_path, to, name):
    out = tmp_path / "new" / name
    english = examgen.export(rod_exam.folder, out, to=to).file.read_bytes()
    assert examgen.export(rod_exam.folder, out, to=to, language="tr").file.read_bytes() != english
    assert list(out.parent.iterdir()) == [out]

    edited = out.read_bytes().replace(b"Q1", b"S1", 1)
    out.write_bytes(edited)
    again = examgen.export(rod_exam.folder, out, to=to)
    assert again.file.name == name.replace(".", ".new.") and again.file.read_bytes() == english
    assert out.read_bytes() == edited and any("kept as it is" in warning for warning in again.warnings)


def test_a_full_disk_leaves_the_earlier_file_whole(rod_exam, tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    out = examgen.export(rod_exam.folder, tmp_path / "quiz.xml", to="moodle").file
    before = out.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(ExamgenError, match="disk is full"):
        examgen.export(rod_exam.folder, out, to="moodle", language="tr")
    assert out.read_bytes() == before and list(tmp_path.iterdir()) == [out]


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("quiz.xml", {"to": "blackboard"}, "unknown quiz format"),
        ("quiz.xml", {"to": "moodle", "language": "de"}, "unknown language"),
        (".", {"to": "moodle"}, "not a file"),
    ],
)
def test_bad_options(rod_exam, tmp_path, name, options, cause):
    with pytest.raises(ExamgenError, match=cause):
        examgen.export(rod_exam.folder, tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


def test_only_the_figure_is_read_from_the_bank(own_rod_exam, tmp_path):
    folder, out, moved = own_rod_exam.folder, tmp_path / "quiz.xml", tmp_path / "bank" / "rod"
    before = examgen.export(folder, out, to="moodle").file.read_bytes()
    moved.parent.mkdir()
    (tmp_path / "rod").rename(moved)
    with pytest.raises(ExamgenError, match="--bank"):
        examgen.export(folder, out, to="moodle")

    (moved / "model.py").write_text("raise SystemExit", "utf-8")
    with (moved / "figure.py").open("a", encoding="utf-8") as figure:
        figure.write("changed = True\n")
    exported = examgen.export(folder, out, to="moodle", banks=[moved.parent])
    assert out.read_bytes() == before and any("not the one on the papers" in line for line in exported.warnings)
