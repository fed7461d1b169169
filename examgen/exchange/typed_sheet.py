"""An answer sheet that is filled in one student at a time. It is an ordinary answers file, a row for each paper."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from examgen.errors import ExamgenError, listing
from examgen.listener import Warn
from examgen.messages import Message
from examgen.reading.files.table import read_table
from examgen.reading.student import Student
from examgen.reading.text import unguard
from examgen.storage import change_log, csvfile
from examgen.storage.change_log import Change, Kind
from examgen.storage.folder import Folder

FILE = "typed.csv"
_WHO = ("student_id", "name", "variant")

Rows = dict[tuple[str, str], dict[str, str]]  # by student id and variant: the cells by heading


class Edit(NamedTuple):
    seen: str  # what the cell held when the person began
    typed: str


def read(root: Path, warn: Warn) -> Rows:
    """Raises ExamgenError if a person's editing has left the file unfit to be added to."""
    path = root / FILE
    if not path.exists():
        return {}
    table = read_table(path, lambda cells: len(set(cells) & set(_WHO)), warn)
    rows: Rows = {}
    for cells in zip(*table.columns, strict=True):
        row = dict(zip(table.header, map(unguard, cells), strict=True))
        rows[row.get("student_id", ""), row.get("variant", "")] = row
    is_whole = len(rows) == len(table.rows) and len(set(table.header)) == len(table.header)
    if not (is_whole and set(_WHO) <= set(table.header)):
        cause = Message("a column or a paper is there twice, or one of {columns} is gone", columns=listing(_WHO))
        raise ExamgenError(cause, where=path, fix=Message("correct the file, or give it another name"))
    return rows


def save(folder: Folder, student: Student, variant: str, edits: Mapping[str, Edit], warn: Warn) -> dict[str, str]:
    """Stage the cells that the person changed, by item, and return those that were not taken.

    These are the ones that someone else has changed meanwhile, each with what it now holds.
    """
    rows = read(folder.root, warn)
    own = rows.setdefault((student.id, variant), dict(zip(_WHO, (student.id, student.name, variant), strict=True)))
    conflicts = {}
    changes = []
    for item, (seen, typed) in edits.items():
        now = own.setdefault(item, "")
        if typed in (seen, now):
            continue
        if now == seen:
            own[item] = typed
            changes.append(Change(Kind.TYPED, student.id, item, now, typed))
        else:
            conflicts[item] = now
    if changes:
        header = list(dict.fromkeys(heading for row in rows.values() for heading in row))
        lines = ([csvfile.text(row.get(heading, "")) for heading in header] for row in rows.values())
        if folder.edited(FILE):
            folder.keep_copy(FILE, into="set-aside")
        folder.stage(FILE, csvfile.writer(header, lines), force=True)
        change_log.stage(folder, (change for change in changes if change.old))
    return conflicts
