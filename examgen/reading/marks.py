"""Marks given by hand: a filled-in review.csv, or any table of student_id, item, points and comment."""

from dataclasses import dataclass, replace

from examgen.errors import ExamgenError
from examgen.listener import Warn
from examgen.reading.columns import ID_ROLES, Columns, role
from examgen.reading.files.memory import Source
from examgen.reading.files.table import read_table
from examgen.reading.ids import clean_id, is_remark, refuse_rounded
from examgen.reading.text import fold, unguard
from examgen.reading.values.numbers import read_number
from examgen.reading.values.points import read_points


@dataclass(frozen=True)
class Mark:
    student_id: str  # as typed; `*` is everyone
    item: str
    points: float | None  # None withdraws an earlier manual mark
    comment: str
    where: str
    typed: str = ""  # the answer and the paper that the row shows, if it does
    variant: str = ""


def read_marks(path: Source, *, warn: Warn) -> list[Mark]:
    """The rows that have points, in the file's order."""
    table = read_table(path, _score, warn)
    columns = Columns(table)
    needed = {
        "student_id": next(iter(columns.ids(None)), None),
        "item": columns.only("item", "question"),
        "points": columns.only("points"),
    }
    if absent := [name for name, index in needed.items() if index is None]:
        fix = "start the file with the header student_id,item,points,comment"
        raise ExamgenError(f"there is no column {' or '.join(absent)}", where=table.where(), fix=fix)

    marks: dict[tuple[str, str], tuple[int, Mark]] = {}
    rows = zip(*map(table.column, needed.values()), table.column(columns.only("comment")), strict=True)
    answers = columns.cells("answer")
    variants = columns.cells("variant")
    for entry, (typed_id, item, points, comment) in enumerate(rows):
        where = table.where(entry)
        if not points:
            if comment:
                warn(f"{where}: the row has a comment but no points, and was left out")
            continue
        if not item and typed_id != "*" and (not typed_id or is_remark(typed_id)):
            warn(f"{where}: the row has no student or item, and was left out")
            continue
        if not (typed_id and item):
            fix = "fill it in; * as the student means everyone"
            raise ExamgenError(f"the row has points but no {'item' if typed_id else 'student'}", where=where, fix=fix)
        mark = Mark(clean_id(typed_id), str(item), _points(points, where), str(unguard(comment)), where)
        mark = replace(mark, typed=str(unguard(answers[entry])), variant=variants[entry].upper())
        refuse_rounded(mark.student_id, where)
        first, earlier = marks.setdefault((fold(mark.student_id), mark.item), (entry, mark))
        if earlier.points != mark.points:
            cause = f"'{mark.student_id}' has two different marks for {item}"
            raise ExamgenError(cause, where=table.where(first, entry), fix="delete one of the rows")
        if mark.comment > earlier.comment:  # the same comment is kept whatever the row order
            marks[fold(mark.student_id), mark.item] = entry, mark
    return [mark for _, mark in marks.values()]


def _score(cells: list[str]) -> int:
    roles = set(map(role, cells))
    return bool(roles.intersection(ID_ROLES)) + bool(roles & {"item", "question"}) + ("points" in roles)


def _points(typed: str, where: str) -> float | None:
    if fold(unguard(typed)) in ("auto", "otomatik"):
        return None
    if (points := read_points(typed)) is not None:
        return points
    if read_number(typed, "").cause == "date":
        fix = "format the column as Text or Number, and enter the points again"
        raise ExamgenError(f"the points were turned into a date, '{typed}', by a spreadsheet", where=where, fix=fix)
    fix = "write a number such as 2.5, or 'auto' to withdraw a manual mark, or leave the cell empty"
    raise ExamgenError(f"the points '{typed[:60]}' are not a number", where=where, fix=fix)
