"""The class's totals, as Moodle and Canvas import them."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from examgen import places
from examgen.errors import ExamgenError, listing, suggest
from examgen.listener import Warn
from examgen.messages import Message
from examgen.reading.student import Student
from examgen.storage import csvfile

_Table = tuple[list[str], list[list[str]]]
_SPARE_TITLE = "Exam"
_MOODLE_MAXIMUM = 100  # of a grade item that the import creates
_CANVAS_WHO = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]
_CANVAS_RESERVED = re.compile(r"(Current|Final|Override) (Score|Points|Grade)|Integration ID|Root Account")
_CANVAS_ASSIGNMENT_ID = re.compile(r"\((\d+)\)$")


def gradebook(
    target: str, title: str, maximum: float, students: Sequence[Student], totals: Sequence[float | None], warn: Warn
) -> Callable[[Path], None]:
    """A function that writes the gradebook of `target` to a path. A total of None is an absent student's."""
    layouts = {"moodle": _moodle, "canvas": _canvas}
    if target not in layouts:
        raise ExamgenError(
            Message("unknown gradebook '{name}'", name=target),
            where=places.option("--gradebook"),
            fix=suggest(target, layouts),
        )
    grades = [(student, csvfile.number(total)) for student, total in zip(students, totals, strict=True)]
    header, rows = layouts[target](" ".join(title.split()) or _SPARE_TITLE, maximum, grades, warn)
    return csvfile.writer(list(map(csvfile.text, header)), [list(map(csvfile.text, row)) for row in rows])


def _moodle(title: str, maximum: float, grades: list[tuple[Student, str]], warn: Warn) -> _Table:
    """An empty id stops the import or, in an old Moodle, grades the student above, so no column of ids has gaps."""
    students = [student for student, _ in grades]
    columns = {"ID number": [student.lms.get("id_number", student.roster_id) for student in students]}
    if all("email" in student.lms for student in students):
        columns["Email address"] = [student.lms["email"] for student in students]
    if strays := [number for number in columns["ID number"] if "@" in number]:
        fix = (
            Message("map 'Email address' instead")
            if "Email address" in columns
            else Message("map that column to 'Email address'")
        )
        warn(
            Message(
                "Moodle gradebook: 'ID number' holds e-mail addresses ({examples}); on import, {fix}.",
                examples=listing(strays, 3),
                fix=fix,
            )
        )
    if maximum > _MOODLE_MAXIMUM:
        warn(
            Message(
                "Moodle gradebook: create the grade item first, with a maximum of {maximum:g}; a new one ends at 100.",
                maximum=maximum,
            )
        )
    rows = [[*ids, student.name, total] for *ids, (student, total) in zip(*columns.values(), grades, strict=True)]
    return [*columns, "Name", title], rows


def _canvas(title: str, maximum: float, grades: list[tuple[Student, str]], warn: Warn) -> _Table:
    if title in _CANVAS_WHO or _CANVAS_RESERVED.search(title):
        warn(
            Message(
                "Canvas gradebook: Canvas would drop a column named '{title}', so it is named '{spare}'.",
                title=title,
                spare=_SPARE_TITLE,
            )
        )
        title = _SPARE_TITLE
    title = _CANVAS_ASSIGNMENT_ID.sub(r"[\1]", title)  # "Exam (2026)" would go to the assignment whose id is 2026
    rows, unknown = [["    Points Possible", "", "", "", "", csvfile.number(maximum)]], []
    for student, total in grades:
        ids = [student.lms.get(key, "") for key in ("canvas_id", "sis_user_id", "sis_login_id")]
        if not any(ids):
            unknown.append(student.roster_id)
            ids = ["", student.roster_id, student.lms.get("email", student.roster_id)]
        rows.append([student.name, *ids, student.lms.get("section", ""), total])
    if unknown:
        warn(
            Message(
                "Canvas gradebook: the roster has no Canvas id for {students}. Canvas will try the student id as a "
                "SIS id, then the name, and ask about the rest. To avoid that, use Canvas's own export as the "
                "roster.",
                students=listing(unknown, 5),
            )
        )
    return [*_CANVAS_WHO, title], rows
