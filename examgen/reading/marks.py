"""Marks given by hand: a filled-in review.csv, or any table of student_id, item, points and comment."""

from dataclasses import dataclass, replace

from examgen import places
from examgen.errors import ExamgenError
from examgen.listener import Warn
from examgen.messages import Message, any_of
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
    file: Source
    row: int
    typed: str = ""  # the answer and the paper that the row shows, if it does
    variant: str = ""

    @property
    def where(self) -> str:
        return places.row(self.file, self.row)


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
        fix = Message("start the file with the header student_id,item,points,comment")
        raise ExamgenError(Message("there is no column {name}", name=any_of(absent)), where=table.where(), fix=fix)

    marks: dict[tuple[str, str], tuple[int, Mark]] = {}
    rows = zip(*map(table.column, needed.values()), table.column(columns.only("comment")), strict=True)
    answers = columns.cells("answer")
    variants = columns.cells("variant")
    for entry, (typed_id, item, points, comment) in enumerate(rows):
        if not points:
            if comment:
                warn(
                    Message("{where}: the row has a comment but no points, and was left out", where=table.where(entry))
                )
            continue
        if not item and typed_id != "*" and (not typed_id or is_remark(typed_id)):
            warn(Message("{where}: the row has no student or item, and was left out", where=table.where(entry)))
            continue
        if not (typed_id and item):
            cause = (
                Message("the row has points but no item") if typed_id else Message("the row has points but no student")
            )
            raise ExamgenError(
                cause, where=table.where(entry), fix=Message("fill it in; * as the student means everyone")
            )
        try:
            mark = Mark(clean_id(typed_id), str(item), _points(points), str(unguard(comment)), path, table.rows[entry])
            refuse_rounded(mark.student_id)
        except ExamgenError as error:
            raise error.at(table.where(entry)) from None
        mark = replace(mark, typed=str(unguard(answers[entry])), variant=variants[entry].upper())
        first, earlier = marks.setdefault((fold(mark.student_id), mark.item), (entry, mark))
        if earlier.points != mark.points:
            cause = Message("'{student}' has two different marks for {item}", student=mark.student_id, item=item)
            raise ExamgenError(cause, where=table.where(first, entry), fix=Message("delete one of the rows"))
        if mark.comment > earlier.comment:  # the same comment is kept whatever the row order
            marks[fold(mark.student_id), mark.item] = entry, mark
    return [mark for _, mark in marks.values()]


def _score(cells: list[str]) -> int:
    roles = set(map(role, cells))
    return bool(roles.intersection(ID_ROLES)) + bool(roles & {"item", "question"}) + ("points" in roles)


def _points(typed: str) -> float | None:
    if fold(unguard(typed)) in ("auto", "otomatik"):
        return None
    if (points := read_points(typed)) is not None:
        return points
    if read_number(typed, "").cause == "date":
        fix = Message("format the column as Text or Number, and enter the points again")
        raise ExamgenError(
            Message("the points were turned into a date, '{typed}', by a spreadsheet", typed=typed), fix=fix
        )
    fix = Message("write a number such as 2.5, or 'auto' to withdraw a manual mark, or leave the cell empty")
    raise ExamgenError(Message("the points '{typed}' are not a number", typed=typed[:60]), fix=fix)
