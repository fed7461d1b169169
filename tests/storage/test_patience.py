"""Files that OneDrive or a virus scanner holds for a moment, and files that Excel holds for good."""

import errno
from collections import Counter
from pathlib import Path

import pytest

from examgen.errors import ExamgenError
from examgen.storage import patience, sealed
from examgen.storage.folder import opened
from tests.helpers import snapshot


@pytest.fixture
def pauses(monkeypatch):
    waited = []
    monkeypatch.setattr(patience.time, "sleep", waited.append)
    return waited


def windows_error(code, path):
    error = OSError(errno.EINVAL if code == 1224 else errno.EACCES, "used by another process", str(path))
    error.winerror = code
    return error


def hold(patch, method, code, times, name=""):
    """Make each call of a method of Path fail so many times before it works."""
    real, failures = getattr(Path, method), Counter()

    def held(path, *args, **options):
        if name in path.name and failures[path] < times:
            failures[path] += 1
            raise windows_error(code, path)
        failures[path] = 0
        return real(path, *args, **options)

    patch.setattr(Path, method, held)


def write(root, files):
    with opened(root, pytest.fail) as folder:
        for name, content in files.items():
            folder.remove(name) if content is None else folder.stage(name, content)


@pytest.mark.parametrize("code", [5, 32, 33, 1224])
@pytest.mark.parametrize("method", ["replace", "open", "unlink"])
def test_a_brief_hold_is_waited_out(tmp_path, monkeypatch, pauses, method, code):
    write(tmp_path, {"a.csv": b"old", "b.csv": b"old", "c.csv": b"same"})
    with monkeypatch.context() as patch:
        hold(patch, method, code, times=3)
        write(tmp_path, {"a.csv": b"new", "b.csv": None, "c.csv": b"same", "earlier/1/a.csv": b"old"})
        sealed.write(tmp_path / "quiz.xml", lambda file: file.write(b"quiz" + sealed.ROOM), pytest.fail)
    files = snapshot(tmp_path)
    assert files.pop("quiz.xml").startswith(b"quiz")
    assert files == {"a.csv": b"new", "c.csv": b"same", "earlier/1/a.csv": b"old"}
    assert pauses


def test_a_lasting_hold_is_explained_within_seconds(tmp_path, monkeypatch, pauses):
    write(tmp_path, {"a.csv": b"old", "grades.xlsx": b"old"})
    with monkeypatch.context() as patch:
        hold(patch, "open", 32, times=1000, name="grades.xlsx")
        with pytest.raises(ExamgenError, match="(?s)grades.xlsx.*open in another program.*Excel"):
            write(tmp_path, {"a.csv": b"new", "grades.xlsx": b"new"})
    assert 1 < sum(pauses) < 5
    assert set(snapshot(tmp_path).values()) == {b"old"}


def test_other_faults_are_not_waited_for(tmp_path, pauses):
    with pytest.raises(FileNotFoundError):
        patience.patiently((tmp_path / "absent").unlink)
    assert pauses == []
