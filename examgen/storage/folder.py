"""An output folder: one run at a time, every file whole or untouched, and no edit by a person overwritten."""

import errno
import hashlib
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

import filelock

from examgen.digests import digest_of
from examgen.errors import ExamgenError, system_cause
from examgen.listener import Warn
from examgen.messages import Message
from examgen.storage.patience import is_held, patiently

STATE = ".examgen"


class _Version(NamedTuple):
    content: str  # the digest of what was written
    source: str  # the digest of what it was made from


@contextmanager
def explained(place: Path) -> Iterator[None]:
    """Turn a failure of the file system into a message."""
    try:
        yield
    except OSError as error:
        where = Path(error.filename2 or error.filename or place)
        cause = system_cause(error)
        fix = Message("check the path")
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            where = place
            cause = Message("the disk is full")
            fix = Message("free some space")
        elif is_held(error):
            cause = Message("it is open in another program, or read-only")
            fix = Message("close it in Excel or the PDF viewer")
        raise ExamgenError(
            Message("cannot write: {cause}. The files written earlier are whole.", cause=cause),
            where=where,
            fix=Message("{fix}, then run the same command again", fix=fix),
        ) from None


class Folder:
    """Files are staged, then committed together. A journal remembers each version before it is put in place.

    Only one that comes from `opened` can write.
    """

    def __init__(self, root: Path, warn: Warn) -> None:
        self.root, self._warn = root, warn
        self._scratch, self._journal = root / STATE / "scratch", root / STATE / "written"
        self._versions: dict[str, list[_Version]] = {}
        self._staged: list[tuple[str, Path, _Version]] = []
        self._count = 0
        if self._journal.exists():
            for line in patiently(self._journal.read_text, "utf-8", "replace").splitlines():
                if line.count("\t") == 3:  # else it was cut short
                    content, source, name, _ = line.split("\t")
                    self._versions.setdefault(name, []).append(_Version(content, source))

    def _own(self, name: str) -> _Version | None:
        """The version of the file that is there, if we wrote it."""
        if name not in self._versions:
            return None
        content = patiently(digest_of, self.root / name)
        return next((version for version in reversed(self._versions[name]) if version.content == content), None)

    def edited(self, name: str) -> bool:
        return (self.root / name).exists() and self._own(name) is None

    def current(self, name: str) -> str:
        """The name of the newest version, which lies beside the file if a person had edited that."""
        beside = name_beside(name)
        return self.current(beside) if beside in self._versions and (self.root / beside).exists() else name

    def keep_copy(self, name: str, into: str = "") -> str:
        """Stage a copy of a file that is about to be replaced, beside it or in a subfolder, and return its name."""
        names = (Path(into, name).with_suffix(f".old{number}{Path(name).suffix}").as_posix() for number in count(1))
        free_name = next(each for each in names if not (self.root / each).exists())
        return self.stage(free_name, patiently((self.root / name).read_bytes))

    def source_of(self, name: str) -> str:
        """What the newest version was made from, or nothing if there is none."""
        name = self.current(name) if (self.root / name).exists() else name
        if name not in self._versions or not (self.root / name).exists():
            return ""
        return (self._own(name) or self._versions[name][-1]).source

    def stage(self, name: str, content: bytes | Callable[[Path], None], source: str = "", force: bool = False) -> str:
        """Prepare a file from bytes or a function that writes it. Returns the name that it will have.

        `force` is for a file whose edits have been read and are part of the new content.
        """
        self._count += 1
        draft = self._scratch / f"{self._count}{Path(name).suffix}"
        if isinstance(content, bytes):
            patiently(draft.write_bytes, content)
            version = _Version(hashlib.sha256(content).hexdigest(), source)
        else:
            content(draft)
            version = _Version(patiently(digest_of, draft), source)
        name, is_news = self._destination(name, version, force)
        if (newer := self.current(name)) != name:
            self.remove(newer)
        if is_news:
            self._staged.append((name, draft, version))
        else:
            patiently(draft.unlink)
        return name

    def staged_content(self, name: str) -> bytes | None:
        """The newest version that waits for the commit, if any does."""
        return next((draft.read_bytes() for own, draft, _ in reversed(self._staged) if own == name), None)

    def _destination(self, name: str, version: _Version, force: bool) -> tuple[str, bool]:
        """Where the content goes (beside a file that a person edited), and whether it is new there."""
        path = self.root / name
        if not path.exists():
            return name, True
        own = self._own(name)
        if own or force or patiently(digest_of, path) == version.content:
            return name, own != version
        if version in self._versions.get(name, [])[-1:]:
            self._warn(Message("{file} has been edited, and is kept as it is.", file=path))
            return name, False
        beside = name_beside(name)
        self._warn(
            Message(
                "{file} has been edited, and is kept as it is. The new version is {new}.",
                file=path,
                new=Path(beside).name,
            )
        )
        return self._destination(beside, version, force)

    def commit(self) -> None:
        staged, self._staged = self._staged, []
        for name, draft, _ in staged:
            with suppress(FileNotFoundError):  # find a file that Excel holds before any other is replaced
                patiently((self.root / name).open, "r+b").close()
            if name.rpartition("/")[0] in ("", STATE):  # the record and the results must outlast a power cut
                with patiently(draft.open, "r+b") as file:
                    os.fsync(file.fileno())
        with patiently(self._journal.open, "a", encoding="utf-8") as journal:
            journal.write("\n" + "".join(_line(name, version) for name, _, version in staged))
        for parent in {(self.root / name).parent for name, _, _ in staged}:
            patiently(parent.mkdir, parents=True, exist_ok=True)
        for name, draft, version in staged:
            self._versions.setdefault(name, []).append(version)
            patiently(draft.replace, self.root / name)
            self._versions[name] = [version]

    def names(self) -> list[str]:
        return list(self._versions)

    def remove(self, name: str) -> None:
        """Delete an outdated file of ours; one that a person has edited stays."""
        if self.edited(name):
            self._warn(Message("{file} is out of date, but it has been edited, so it is kept.", file=self.root / name))
        else:
            patiently((self.root / name).unlink, missing_ok=True)
            self._versions.pop(name, None)

    def tidy(self) -> None:
        draft = self._scratch / "journal"
        lines = (_line(name, version) for name, versions in self._versions.items() for version in versions)
        patiently(draft.write_text, "".join(lines), "utf-8")
        patiently(draft.replace, self._journal)


def name_beside(name: str) -> str:
    """The name of a new version that must not replace the file: `review.new.csv`."""
    stem, suffix = os.path.splitext(name)  # noqa: PTH122 (a Path would change the slashes on Windows)
    return f"{stem}.new{suffix}"


def _line(name: str, version: _Version) -> str:
    return f"{version.content}\t{version.source}\t{name}\t\n"


@contextmanager
def opened(root: Path, warn: Warn) -> Iterator[Folder]:
    """The folder, locked against other runs. The system frees the lock of a run that is killed."""
    with explained(root):
        (root / STATE).mkdir(parents=True, exist_ok=True)
        lock = filelock.FileLock(root / STATE / "lock")
        try:
            lock.acquire(timeout=1)  # a virus scanner may hold this file too
        except filelock.Timeout:
            fix = Message("wait for it to finish, then run this command again")
            raise ExamgenError(Message("another examgen run is using this folder"), where=root, fix=fix) from None
        try:
            shutil.rmtree(root / STATE / "scratch", ignore_errors=True)
            patiently((root / STATE / "scratch").mkdir, exist_ok=True)
            folder = Folder(root, warn)
            yield folder
            folder.commit()
            folder.tidy()
        finally:
            shutil.rmtree(root / STATE / "scratch", ignore_errors=True)
            lock.release()
