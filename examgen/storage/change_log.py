"""What people have changed in a folder, and when: for an appeal, and for undo. No result depends on it."""

import json
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Any, NamedTuple

from examgen.storage.folder import STATE, Folder
from examgen.storage.patience import patiently

FILE = f"{STATE}/changes.jsonl"


class Kind(StrEnum):
    MARK = "mark"  # old and new: the points, the comment, and the answer and paper that they are for
    READING = "reading"  # a confirmed reading of a scanned box
    TYPED = "typed"
    OPTION = "option"  # as it is typed; it has no student and no item


class Change(NamedTuple):
    kind: Kind
    student_id: str
    item: str
    old: Any  # None where there was none
    new: Any
    time: str = ""  # the same for changes that were made together
    undoes: str = ""  # the time of the changes that this one takes back


def stage(folder: Folder, changes: Iterable[Change], undoes: str = "") -> None:
    """Add them to the log, which goes in place together with the files that they change."""
    now = datetime.now().astimezone().isoformat(timespec="microseconds")
    lines = "".join(json.dumps(change._replace(time=now, undoes=undoes)) + "\n" for change in changes)
    if lines:
        folder.stage(FILE, (folder.staged_content(FILE) or _content(folder.root)) + lines.encode(), force=True)


def read(root: Path, about: str = "") -> list[Change]:
    """The oldest first. With `about`, a student's id or an item, only those that name it."""
    wanted = json.dumps(about).encode() if about else b""
    changes = []
    for line in (line for line in _content(root).splitlines() if wanted in line):
        with suppress(ValueError, TypeError):  # a damaged line must not stop the marking
            kind, *rest = json.loads(line)
            changes.append(Change(Kind(kind), *rest))
    return [change for change in changes if about in ("", change.student_id, change.item)]


def _content(root: Path) -> bytes:
    path = root / FILE
    return patiently(path.read_bytes) if path.exists() else b""
