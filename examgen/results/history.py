"""What the last grading of a folder found, so that a regrade can say whose totals moved."""

import json
from dataclasses import dataclass
from typing import Any

from examgen.digests import digest
from examgen.errors import ExamgenError
from examgen.exams.record import Record
from examgen.storage.folder import STATE, Folder

_FILE = f"{STATE}/last-grading.json"


@dataclass(frozen=True)
class History:
    exam: str
    options: list[str]  # those that changed the marks, as they are typed
    totals: dict[str, float | None]

    def stage(self, folder: Folder) -> None:
        folder.stage(_FILE, json.dumps(vars(self)).encode(), force=True)

    def changes(self, totals: dict[str, float | None]) -> dict[str, tuple[float | None, float | None]]:
        pairs = {student: (self.totals.get(student), totals.get(student)) for student in totals | self.totals}
        return {student: (old, new) for student, (old, new) in pairs.items() if old != new}


def identity(record: Record) -> str:
    return digest(record.seed_digest, [question.problem for question in record.questions])


def read(folder: Folder, record: Record) -> History | None:
    try:
        stored: dict[str, Any] = json.loads((folder.root / _FILE).read_bytes())
        history = History(stored["exam"], stored["options"], stored["totals"])
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return None
    if history.exam != identity(record):
        cause = "it holds the results and manual marks of another exam"
        raise ExamgenError(cause, where=folder.root, fix="give --out another folder")
    return history
