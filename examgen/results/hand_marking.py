"""Giving and withdrawing a few manual marks without a whole run, and taking that back."""

from collections.abc import Collection, Mapping
from pathlib import Path

from examgen.digests import digest
from examgen.errors import ExamgenError, listing
from examgen.grading.manual import Cell, Cells, HandMark, Key
from examgen.listener import Warn
from examgen.messages import Message
from examgen.results import kept_marks
from examgen.storage import change_log
from examgen.storage.change_log import Change, Kind
from examgen.storage.folder import Folder

Given = tuple[float, str]  # points and comment


def state_of(cells: Cells, marks: Mapping[Key, HandMark], key: Key) -> str:
    """Stands for an answer and its manual mark as a person sees them. It is another text once either has changed."""
    return digest(cells[key], marks.get(key))[:16]


def give(
    cells: Cells, results: Folder, lost: Collection[str], seen: Mapping[Key, str], given: Given | None, warn: Warn
) -> None:
    """Stage one mark for each of these answers, or with None withdraw theirs. `seen` has each one's `state_of`.

    The points must fit the item. Raises ExamgenError, having changed nothing, if an answer or mark is not as seen.
    """
    kept = kept_marks.read(cells, results, lost, warn)
    _refuse_changed([key for key, state in seen.items() if state != state_of(cells, kept, key)])
    marks = {key: mark for key, mark in kept.items() if key not in seen}
    if given:
        marks |= {key: HandMark(*given, cells[key]) for key in seen}
    kept_marks.stage(marks, kept, results, warn)


def to_undo(root: Path, item: str) -> list[Change]:
    """The last changes of this item's marks that were made together, and have not been taken back."""
    changes = [change for change in change_log.read(root, item) if change.kind is Kind.MARK]
    undone = {change.undoes for change in changes}
    standing = [change for change in changes if not change.undoes and change.time not in undone]
    return [change for change in standing if change.time == standing[-1].time]


def undo(cells: Cells, results: Folder, lost: Collection[str], changes: list[Change], warn: Warn) -> None:
    """Stage the marks as they were before `changes`. Raises ExamgenError if one has been changed again since."""
    kept = kept_marks.read(cells, results, lost, warn)
    by_key = {(change.student_id, change.item): change for change in changes}
    _refuse_changed([key for key, change in by_key.items() if _points(kept.get(key)) != _points(change.new)])
    marks = {key: mark for key, mark in kept.items() if key not in by_key}
    for key, change in by_key.items():
        if change.old:
            points, comment, given_for = change.old
            marks[key] = HandMark(points, comment, Cell(*given_for))
    kept_marks.stage(marks, kept, results, warn, undoes=changes[0].time)


def _points(mark: HandMark | None) -> float | None:
    return round(mark[0], 6) if mark else None


def _refuse_changed(keys: list[Key]) -> None:
    if keys:
        items = listing(sorted({item for _, item in keys}))
        cause = Message(
            "the answer or the mark of {items} has been changed meanwhile, so nothing was saved", items=items
        )
        raise ExamgenError(cause, fix=Message("look at it as it is now, and decide again"))
