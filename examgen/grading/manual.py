"""Marks set by hand. They are kept beside the results, so that every later regrade has them."""

from collections.abc import Callable, Iterable
from pathlib import Path

from examgen.errors import ExamgenError
from examgen.exams.record import Record
from examgen.grading.sheets import Sheets
from examgen.reading.ids import IdMatcher
from examgen.reading.marks import Mark
from examgen.storage import csvfile

FILE = "manual-marks.csv"
EVERYONE = "*"

Manual = dict[tuple[str, str], tuple[float, str]]  # (student, item) -> points, comment


def resolve(record: Record, sheets: Sheets, marks: Iterable[Mark], earlier: Manual) -> Manual:
    """The `earlier` marks with these laid over them."""
    matcher = IdMatcher(record.students if record.named else sheets.students)
    manual, seen = dict(earlier), dict[tuple[str, str], Mark]()
    for mark in marks:
        student = EVERYONE if mark.student_id == EVERYONE else matcher.find(mark.student_id)
        if student is None:
            near = ", ".join(matcher.near(mark.student_id))
            fix = f"correct the id; near it: {near}" if near else "correct the id, or delete the row"
            raise ExamgenError(f"'{mark.student_id}' is not a student of this exam", where=mark.where, fix=fix)
        try:
            item = record.item_named(mark.item)
        except ExamgenError as error:
            raise error.at(mark.where) from None
        if (first := seen.setdefault((student, item.id), mark)).points != mark.points:
            cause = f"'{student}' has another mark for {item.id} in {first.where}"
            raise ExamgenError(cause, where=mark.where, fix="delete one of the rows")
        if mark.points is None:
            manual.pop((student, item.id), None)
        elif 0 <= mark.points <= item.points + 5e-4:
            manual[student, item.id] = (min(mark.points, item.points), mark.comment)
        else:
            cause = f"{item.id} cannot have {mark.points:g} points"
            raise ExamgenError(cause, where=mark.where, fix=f"give 0 to {item.points:g}")
    return manual


def table(manual: Manual) -> Callable[[Path], None]:
    rows = (
        (csvfile.text(student), item, csvfile.number(points), csvfile.text(comment))
        for (student, item), (points, comment) in sorted(manual.items())
    )
    return csvfile.writer(["student_id", "item", "points", "comment"], rows)
