"""The manual marks of a results folder, from one run to the next."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from examgen.errors import ExamgenError, listing
from examgen.grading import manual
from examgen.grading.manual import Cell, Cells, HandMark, Key
from examgen.listener import Warn
from examgen.messages import Message
from examgen.reading.files.memory import Source
from examgen.reading.marks import Mark, read_marks
from examgen.results import history
from examgen.results.review import REVIEW_CSV, REVIEW_WORKBOOK
from examgen.storage import change_log
from examgen.storage.change_log import Change, Kind
from examgen.storage.folder import Folder


class Gathered(NamedTuple):
    counting: manual.Manual
    outdated: dict[Key, HandMark]  # their items go back to review


def gather(cells: Cells, results: Folder, files: Sequence[Source], lost: Collection[str], warn: Warn) -> Gathered:
    """The marks kept from earlier runs, with those of `files` laid over them. They are staged before any result.

    The marks of students whose answers are `lost` stay in the file, and count again when the answers return.
    """
    kept = read(cells, results, lost, warn)
    given = [mark for path in files for mark in read_marks(path, warn=warn)]
    merged = manual.resolve(cells, given, kept, known=lost, last_run=_last_answers(given, results))
    stage(merged, kept, results, warn)
    _warn_of_replaced(merged, kept, files, warn)
    _warn_of_uncounted(cells, merged, results, warn)

    counting, outdated = sort_out(cells, merged, lost)
    if outdated:
        each = [_change(key, mark, cells[key]) for key, mark in outdated.items()]
        warn(
            Message(
                "These answers have changed since they were marked by hand, and go back to review: {answers}. In "
                "the review list, give their points again, or write auto.",
                answers=listing(each, 50),
            )
        )
    if lonely := sorted({who for who, _ in counting if who in cells.rows and not cells.has_answers(who)}):
        warn(
            Message(
                "These students have manual marks but no answers, and count as present: {students}.",
                students=listing(lonely),
            )
        )
    return Gathered(counting, outdated)


def read(cells: Cells, results: Folder, lost: Collection[str], warn: Warn) -> dict[Key, HandMark]:
    """The folder's marks. Raises ExamgenError at a row that does not fit the exam."""
    path = results.root / manual.FILE
    rows = read_marks(path, warn=warn) if path.exists() else []
    known = {row.student_id for row in rows} & set(lost)
    kept = manual.resolve(cells, rows, {}, exact=not results.edited(manual.FILE), known=known)
    return _with_earlier_answers(kept, rows, results)


def sort_out(cells: Cells, marks: dict[Key, HandMark], lost: Collection[str]) -> Gathered:
    outdated = manual.outdated(cells, marks)
    counting = {key: mark[:2] for key, mark in marks.items() if key not in outdated and key[0] not in lost}
    return Gathered(counting, outdated)


def _last_answers(given: list[Mark], results: Folder) -> set[tuple[str, str, str]]:
    """Those of the last run's answers that a row of a marks file may show."""
    shown = {mark.typed for mark in given if mark.typed}
    return {cell for cell in history.typed_cells(results) if cell[2] in shown} if shown else set()


def _with_earlier_answers(kept: dict[Key, HandMark], rows: list[Mark], results: Folder) -> dict[Key, HandMark]:
    """A marks file of an older examgen does not say what each mark was given for; that run's details.csv does."""
    if not kept or any(row.typed for row in rows):
        return kept
    found = dict(kept)
    for student, item, typed in history.typed_cells(results):
        if mark := kept.get((student, item)):
            found[student, item] = mark._replace(given_for=Cell(typed, mark.given_for.variant))
    return found


def stage(
    merged: dict[Key, HandMark], kept: dict[Key, HandMark], results: Folder, warn: Warn, undoes: str = ""
) -> None:
    """Put `merged` in place of the `kept` marks, and log what that changes."""
    if not (merged or kept):
        return
    if results.edited(manual.FILE):
        warn(
            Message(
                "{file} had been edited; that version is kept as {copy}.",
                file=results.root / manual.FILE,
                copy=results.keep_copy(manual.FILE),
            )
        )
    results.stage(manual.FILE, manual.table(merged), force=True)
    changed = (key for key in kept | merged if kept.get(key) != merged.get(key))
    change_log.stage(results, (Change(Kind.MARK, *key, kept.get(key), merged.get(key)) for key in changed), undoes)


def _warn_of_replaced(
    merged: dict[Key, HandMark], kept: dict[Key, HandMark], files: Sequence[Source], warn: Warn
) -> None:
    replaced = [
        Message("{student} {item} ({points:g})", student=who, item=item, points=mark.points)
        for (who, item), mark in kept.items()
        if (who, item) not in merged or merged[who, item].points != mark.points
    ]
    if replaced:
        warn(
            Message(
                "{files} replaces or withdraws these earlier manual marks: {marks}.",
                files=listing(files),
                marks=listing(replaced),
            )
        )


def _warn_of_uncounted(cells: Cells, merged: dict[Key, HandMark], results: Folder, warn: Warn) -> None:
    """Points typed into a review list count only when it is named."""
    lists = {name for first in (REVIEW_CSV, REVIEW_WORKBOOK) for name in (first, results.current(first))}
    for name in sorted(filter(results.edited, lists)):
        try:
            typed = manual.resolve(cells, read_marks(results.root / name, warn=lambda _: None), {})
        except ExamgenError:
            typed = None
        if typed is None or not typed.keys() <= merged.keys():
            warn(Message("To count the points typed into {file}, name it with --marks.", file=results.root / name))


def _change(key: Key, mark: HandMark, now: Cell) -> str:
    student, item = key
    before = mark.given_for
    if Cell(variant=before.variant).differs_from(now):
        return Message(
            "{student} {item} ({points:g} on the paper {before}; now {now})",
            student=student,
            item=item,
            points=mark.points,
            before=before.variant,
            now=now.variant,
        )
    return Message(
        "{student} {item} ({points:g} for '{before}'; now '{now}')",
        student=student,
        item=item,
        points=mark.points,
        before=before.typed[:40],
        now=now.typed[:40],
    )
