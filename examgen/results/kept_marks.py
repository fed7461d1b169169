"""The manual marks of a results folder, from one run to the next."""

from pathlib import Path

from examgen.errors import ExamgenError, listing
from examgen.exams import record
from examgen.grading import manual, sheets
from examgen.listener import Listener
from examgen.reading.marks import read_marks
from examgen.storage.folder import Folder

REVIEW = "review.csv"


def gather(
    exam: record.Record, typed: sheets.Sheets, results: Folder, marks: Path | None, listener: Listener
) -> manual.Manual:
    """The marks kept from earlier runs, with the new file laid over them. They are staged before any result."""
    path = results.root / manual.FILE
    kept = manual.resolve(exam, typed, read_marks(path, warn=listener.warn) if path.exists() else [], {})
    merged = manual.resolve(exam, typed, read_marks(marks, warn=listener.warn) if marks else [], kept)
    if replaced := [
        f"{who} {item} ({kept[who, item][0]:g})"
        for who, item in kept
        if _points(merged, (who, item)) != kept[who, item][0]
    ]:
        listener.warn(f"{marks} replaces or withdraws these earlier manual marks: {listing(replaced)}.")
    if merged != kept:
        if results.edited(manual.FILE):
            listener.warn(f"{path} had been edited; that version is kept as {results.keep_copy(manual.FILE)}.")
        results.stage(manual.FILE, manual.table(merged), force=True)
    for name in (REVIEW, results.current(REVIEW)):
        if results.edited(name) and not _is_counted(exam, typed, results.root / name, merged):
            listener.warn(f"To count the points typed into {results.root / name}, name it with --marks.")
    marked = {who for who, _ in merged}
    if lonely := [
        s.id for s, has in zip(typed.students, typed.wrote_anything(), strict=True) if not has and s.id in marked
    ]:
        listener.warn(f"These students have manual marks but no answers, and count as present: {listing(lonely)}.")
    return merged


def _points(marks: manual.Manual, key: tuple[str, str]) -> float | None:
    return marks[key][0] if key in marks else None


def _is_counted(exam: record.Record, typed: sheets.Sheets, review: Path, marks: manual.Manual) -> bool:
    """Whether every item that has points in this file has a manual mark."""
    try:
        return manual.resolve(exam, typed, read_marks(review, warn=lambda _: None), {}).keys() <= marks.keys()
    except ExamgenError:
        return False
