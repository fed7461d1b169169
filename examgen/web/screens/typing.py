"""Typing one student's answers, in the order of the paper."""

from typing import NamedTuple

from flask import Blueprint, flash, g, redirect, render_template, request, url_for
from werkzeug import Response

from examgen.exams.boxes import group_item
from examgen.exams.record import Record
from examgen.exchange import typed_sheet
from examgen.exchange.typed_sheet import Edit
from examgen.reading.ids import IdMatcher, clean_id
from examgen.reading.student import Student
from examgen.reading.text import fold
from examgen.reading.values.points import read_points
from examgen.storage.folder import opened
from examgen.web import hand_marks, scanned
from examgen.web.faults import Fault
from examgen.web.words import say

screen = Blueprint("typing", __name__)


class Paper(NamedTuple):
    student: Student
    row: int  # of the record
    variant: str


@screen.get("/typing")
def page() -> str:
    if not g.exam.is_built:
        return render_template("waiting.html", step="printing", why="collect.build_first")
    record = g.exam.record()
    rows = typed_sheet.read(g.exam.answers, lambda _: None)
    pile = scanned.pile(g.exam)
    has_pages = {sheet.student.id for sheet in pile.sheets}
    whole = has_pages - {gap.student_id for gap in pile.missing}
    if "who" in request.args:
        paper: Paper | None = _find(record, request.args["who"], request.args.get("code", ""))
    else:
        paper = _next_untyped(record, rows, whole, request.args.get("after", -1, int))
    return render_template(
        "typing.html",
        record=record,
        paper=paper,
        questions=[question for question in record.questions if paper and question.dealt[paper.row]],
        typed=rows.get((paper.student.id, paper.variant), {}) if paper else {},
        count=len(rows),
        is_scanned=paper and paper.student.id in has_pages,
        group_item=group_item,
    )


@screen.post("/typing")
def save() -> Response:
    record = g.exam.record()
    paper = _find(record, request.form["who"], request.form["code"])
    student = paper.student if record.named else Student(paper.student.id, " ".join(request.form["name"].split()))
    items = [*record.item_ids, *map(group_item, record.groups)]
    form = request.form
    edits = {item: Edit(form.get(f"seen:{item}", ""), " ".join(form.get(f"cell:{item}", "").split())) for item in items}
    _refuse_impossible_points(record, paper, edits)
    with opened(g.exam.answers, lambda _: None) as folder:
        conflicts = typed_sheet.save(folder, student, paper.variant, edits, lambda _: None)
    who = f"{student.id} {student.name}".strip()
    if conflicts:
        each = "; ".join(say("typing.conflict", item=item, yours=edits[item].typed[:30]) for item in conflicts)
        flash(say("typing.conflicts", each=each[:600]), "bad")
        return redirect(url_for(".page", who=student.id, code=paper.variant), 303)
    flash(say("typing.saved" if any(seen != typed for seen, typed in edits.values()) else "typing.unchanged", who=who))
    return redirect(url_for(".page", after=paper.row), 303)


def _refuse_impossible_points(record: Record, paper: Paper, edits: dict[str, Edit]) -> None:
    """While the paper is still in the typist's hand."""
    for item in (item for question in record.questions if question.dealt[paper.row] for item in question.items):
        seen, typed = edits[item.id]
        if item.kind == "manual" and typed != seen and read_points(typed, item.points) is not None:
            hand_marks.points_in(typed, item.points, f"cell:{item.id}")


def _next_untyped(record: Record, rows: typed_sheet.Rows, scanned_whole: set[str], after: int) -> Paper | None:
    """The next on the class list. A nameless paper has no such order."""
    order = [*range(max(0, after + 1), record.listed), *range(min(after, record.listed))] if record.named else []
    papers = (Paper(record.students[row], row, record.variants[row]) for row in order)
    papers = (paper for paper in papers if paper.student.id not in scanned_whole)
    return next((paper for paper in papers if (paper.student.id, paper.variant) not in rows), None)


def _find(record: Record, who: str, code: str) -> Paper:
    """By a student's number, their paper's code, or a part of their name. A nameless paper needs number and code."""
    by_code = {fold(variant): row for row, variant in enumerate(record.variants)}
    row = by_code.get(fold(code.strip() or who.strip()))
    if not record.named:
        if not clean_id(who):
            raise Fault(say("print.no_number"), "who")
        if row is None:
            raise Fault(say("typing.no_such_code", typed=code[:40]), "code")
        return Paper(Student(clean_id(who), ""), row, record.variants[row])
    if row is None:
        row = _row_of(record, who)
    return Paper(record.students[row], row, record.variants[row])


def _row_of(record: Record, who: str) -> int:
    current = {student.id: row for row, student in reversed(list(enumerate(record.students)))}
    students = [record.students[row] for row in current.values()]
    if found := IdMatcher(students).find(who):
        return current[found]
    named = [student for student in students if who.strip() and fold(who) in fold(student.name)]
    if len(named) > 1:
        raise Fault(say("typing.several", names=", ".join(f"{each.id} {each.name}" for each in named[:5])), "who")
    if not named:
        raise Fault(say("errors.no_such_student", typed=who[:40]), "who")
    return current[named[0].id]
