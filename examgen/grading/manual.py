"""Marks set by hand. Each is for one answer on one paper, and goes back to review when either changes."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from examgen.errors import ExamgenError
from examgen.exams.record import Item, Record
from examgen.grading.marking import Marked
from examgen.grading.sheets import Sheets
from examgen.grading.verdicts import Note, Status
from examgen.messages import Message
from examgen.reading.ids import IdMatcher
from examgen.reading.marks import Mark
from examgen.reading.text import unguard
from examgen.reading.values.numbers import is_blank, read_number
from examgen.reading.values.quantity import is_ambiguous
from examgen.storage import csvfile

FILE = "manual-marks.csv"
EVERYONE = "*"
_NO_ANSWER = "-"
_IDLE_SPACE = re.compile(r"(?<!\d) | (?!\d)")  # one between two digits parts two numbers
_DECIMAL = re.compile(r"-?\d+\.\d+")

Key = tuple[str, str]  # the student and the item
Manual = dict[Key, tuple[float, str]]  # the marks that count: points and comment


class Cell(NamedTuple):
    """What a mark was given for. An empty field is one that is not known."""

    typed: str = ""
    variant: str = ""

    def differs_from(self, other: "Cell") -> bool:
        other_answer = self.typed and other.typed and _plain(self.typed) != _plain(other.typed)
        other_paper = self.variant and other.variant and self.variant != other.variant
        return bool(other_answer or other_paper)


class HandMark(NamedTuple):
    points: float
    comment: str
    given_for: Cell


class Cells:
    """The answers as they are now."""

    def __init__(self, record: Record, sheets: Sheets) -> None:
        self.record = record
        self.sheets = sheets
        self.rows = {student.id: row for row, student in enumerate(sheets.students)}
        self._present = sheets.wrote_anything()

    def has_answers(self, student: str) -> bool:
        return student in self.rows and bool(self._present[self.rows[student]])

    def item(self, student: str, item_id: str) -> Item:
        """As this student's paper asks for it; for everyone, where it has the most points.

        Raises ExamgenError if the student had another problem of the pool.
        """
        paper = self.sheets.papers[self.rows[student]] if student in self.rows else -1
        questions = [question for question in self.record.questions if paper < 0 or question.dealt[paper]]
        items = [item for question in questions for item in question.items if item.id == item_id]
        if not items:
            cause = Message(
                "{item} is not on the paper of {student}, who had another problem of the pool",
                item=item_id,
                student=student,
            )
            raise ExamgenError(cause, fix=Message("correct the item or the student"))
        return max(items, key=lambda item: item.points)

    def __getitem__(self, key: Key) -> Cell:
        student, item = key
        if not self.has_answers(student):
            return Cell()
        row = self.rows[student]
        paper = self.sheets.papers[row]
        return Cell(str(self.sheets.cells[item][row]) or _NO_ANSWER, self.record.variants[paper] if paper >= 0 else "")


def resolve(
    cells: Cells,
    marks: Iterable[Mark],
    earlier: dict[Key, HandMark],
    *,
    exact: bool = False,
    known: Iterable[str] = (),
    last_run: Collection[tuple[str, str, str]] = (),
) -> dict[Key, HandMark]:
    """The `earlier` marks with these laid over them. Raises ExamgenError at a row that does not fit the exam.

    `exact` says that the file is as examgen wrote it. `known` are further ids that may have a mark.
    `last_run` has the student, item and text of earlier answers: a row that shows one was not altered on its way.
    """
    record = cells.record
    students = record.students if record.named else cells.sheets.students
    matcher = IdMatcher(list({student.id: student for student in students}.values()))
    accepted = {EVERYONE, *known}
    resolved = dict(earlier)
    seen: dict[Key, list[Mark]] = {}
    for mark in marks:
        student = mark.student_id if mark.student_id in accepted else _student(mark, matcher)
        item = _item(mark, student, cells)
        key = (student, item.id)
        shown = Cell(mark.typed, mark.variant)
        _refuse_two_marks(key, mark, seen.setdefault(key, []), cells[key])
        seen[key].append(mark)
        if mark.points is None:
            resolved.pop(key, None)
            continue
        new = HandMark(min(mark.points, item.points), mark.comment, shown)
        is_unaltered = exact or (*key, shown.typed) in last_run
        cell = shown if is_unaltered and shown.typed else _given_for(new, earlier.get(key), cells[key])
        if cell.differs_from(cells[key]) and key in resolved and not resolved[key].given_for.differs_from(cells[key]):
            continue  # an old review list does not undo the mark that the new answer has been given since
        resolved[key] = new._replace(given_for=cell)
    return resolved


def outdated(cells: Cells, marks: dict[Key, HandMark]) -> dict[Key, HandMark]:
    """The marks whose answer or paper is no longer the one that they were given for."""
    return {key: mark for key, mark in marks.items() if mark.given_for.differs_from(cells[key])}


def send_to_review(cells: Cells, marks: dict[Key, HandMark], questions: Sequence[Sequence[Marked]]) -> None:
    verdicts = {marked.item.key: marked.verdicts for items in questions for marked in items}
    for (student, item), mark in marks.items():
        note = Note("changed_cell", detail=f"{mark.points:g}")
        verdicts[cells.item(student, item).key].set(cells.rows[student], Status.REVIEW, 0, note)


def table(marks: dict[Key, HandMark]) -> Callable[[Path], None]:
    rows = (
        (csvfile.text(student), item, csvfile.number(points), csvfile.text(comment), *map(csvfile.text, given_for))
        for (student, item), (points, comment, given_for) in sorted(marks.items())
    )
    return csvfile.writer(["student_id", "item", "points", "comment", "typed", "variant"], rows)


def _refuse_two_marks(key: Key, mark: Mark, others: list[Mark], now: Cell) -> None:
    """Rows may differ in their points only if one is from an old review list, and shows an answer that is gone."""
    for other in others:
        shown = [Cell(row.typed, row.variant) for row in (mark, other)]
        one_is_old = shown[0].differs_from(shown[1]) and not all(_could_show(cell, now) for cell in shown)
        withdraws = None in (mark.points, other.points)
        if other.points != mark.points and (withdraws or not one_is_old):
            cause = Message(
                "'{student}' has another mark for {item} in {where}", student=key[0], item=key[1], where=other.where
            )
            raise ExamgenError(cause, where=mark.where, fix=Message("delete one of the rows"))


def _student(mark: Mark, matcher: IdMatcher) -> str:
    student = matcher.find(mark.student_id)
    if student is None:
        near = ", ".join(matcher.near(mark.student_id))
        fix = (
            Message("correct the id; near it: {near}", near=near)
            if near
            else Message("correct the id, or delete the row")
        )
        raise ExamgenError(
            Message("'{student}' is not a student of this exam", student=mark.student_id), where=mark.where, fix=fix
        )
    return student


def _item(mark: Mark, student: str, cells: Cells) -> Item:
    try:
        item = cells.item(student, cells.record.item_named(mark.item).id)
    except ExamgenError as error:
        raise error.at(mark.where) from None
    if mark.points is not None and not 0 <= mark.points <= item.points + 5e-4:
        cause = Message("{item} cannot have {points:g} points", item=item.id, points=mark.points)
        raise ExamgenError(cause, where=mark.where, fix=Message("give 0 to {most:g}", most=item.points))
    return item


def _given_for(new: HandMark, earlier: HandMark | None, now: Cell) -> Cell:
    """The answer that a row of a marks file is about. The row may show none, or one that a spreadsheet has altered."""
    shown = new.given_for
    if shown.typed and not shown.differs_from(now):
        return Cell(now.typed or shown.typed, now.variant or shown.variant)
    repeated = earlier and earlier.given_for.typed and (earlier.points, earlier.comment) == (new.points, new.comment)
    if earlier and repeated and _could_show(shown, earlier.given_for):
        return earlier.given_for  # the same file, given once more
    return now if _could_show(shown, now) else Cell(shown.typed or _NO_ANSWER, shown.variant)


def _could_show(shown: Cell, cell: Cell) -> bool:
    """Whether a spreadsheet may have made `shown` of `cell`.

    It makes numbers, dates and errors of what it can, and replaces the letters that its code page lacks.
    """
    if Cell(variant=shown.variant).differs_from(cell):
        return False
    recoded = "".join(re.escape(sign) if sign.isascii() else f"(?:{sign}|[!-~])" for sign in cell.typed)
    if not shown.differs_from(cell) or re.fullmatch(recoded, shown.typed):
        return True
    reading = read_number(shown.typed, "")
    if reading.kind != "number":
        return reading.cause in ("date", "spreadsheet_error")
    return _figures(shown.typed) == _figures(cell.typed) or reading.value == read_number(cell.typed, "").value


def _plain(typed: str) -> str:
    """A cell without what changes no answer: spaces, the decimal mark, closing zeros, the word for no answer."""
    if is_blank(typed):
        return _NO_ANSWER
    text = _IDLE_SPACE.sub("", " ".join(unguard(typed).split())).replace(",", ".")
    if _DECIMAL.fullmatch(text) and not is_ambiguous(text):
        return text.rstrip("0").rstrip(".")
    return text


def _figures(typed: str) -> str:
    return re.sub(r"[\W_]", "", typed).strip("0")
