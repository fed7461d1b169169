"""Mark by hand: one item across the class, with the scanned page beside that student's key."""

import json
from pathlib import Path
from typing import NamedTuple

from flask import Blueprint, abort, flash, g, redirect, render_template, request, url_for
from werkzeug import Response

from examgen.grading.verdicts import Status
from examgen.render.batch import Kind
from examgen.results import hand_marking
from examgen.scanning.store import page_picture_name
from examgen.web import hand_marks, labels, samples, scanned, standing
from examgen.web.faults import Fault
from examgen.web.standing import Standing
from examgen.web.words import language, say

screen = Blueprint("marking", __name__)
_HIDE_COOKIE = "examgen-hide-names"


class ScannedPage(NamedTuple):
    number: int
    path: Path
    has_boxes: bool


@screen.get("/marking")
def page() -> str:
    if not (g.exam.is_built and standing.answer_files(g.exam)):
        return render_template("waiting.html", step="collect", why="marking.collect_first")
    if standing.waits_for_numbers(g.exam):
        return render_template("waiting.html", step="check", why="check.numbers_first")
    now = standing.standing(g.exam)
    scores = now.scores
    counts = [
        (marked, int(hand_marks.waiting(now, index).sum()), int((marked.verdicts.status == Status.MANUAL).sum()))
        for index, marked in enumerate(scores.items)
    ]
    return render_template(
        "marking.html",
        counts=counts,
        queries=[(query.student, now.lines.explainer.query(query, language())) for query in scores.sheets.queries],
        known=now.assessment.cells.rows,
        unseen=hand_marks.on_missing_pages(now),
        to_check=len(scanned.to_check(g.exam)),
    )


@screen.get("/marking/item")
def item() -> str:
    now = standing.standing(g.exam)
    index = _line_of(now, request.args["item"])
    marked = now.scores.items[index]
    everyone = "all" in request.args
    groups = hand_marks.equal_answers(now, index, everyone)
    start = request.args.get("at", 0, int)
    place = next((place for place, rows in enumerate(groups) if rows[0] >= start or start in rows), 0)
    rows = groups[place] if groups else []
    students = now.scores.sheets.students
    others = (
        other for other, _ in enumerate(now.scores.items) if other != index and hand_marks.waiting(now, other).any()
    )
    following = next(others, None)
    return render_template(
        "item.html",
        now=now,
        index=index,
        marked=marked,
        everyone=everyone,
        groups=groups,
        place=place,
        members=[(row, students[row], hand_marks.state_of(now, (students[row].id, marked.item.id))) for row in rows],
        verdict=labels.verdict(now.lines, index, rows[0]) if rows else None,
        pages=_pages(now, index, rows[0]) if rows else [],
        waiting=int(hand_marks.waiting(now, index).sum()),
        comments=hand_marks.comments(now, marked.item.id),
        last=hand_marking.to_undo(g.exam.results, marked.item.id),
        hidden=request.cookies.get(_HIDE_COOKIE) == "yes",
        next_item=None if following is None else now.scores.items[following].item,
    )


def _line_of(now: Standing, key: str) -> int:
    keys = [marked.item.key for marked in now.scores.items]
    return keys.index(key) if key in keys else abort(404)


def _pages(now: Standing, index: int, row: int) -> list[ScannedPage]:
    """The scans of the answer page and of the question's own pages. For an item with no box, these come first."""
    question, own, *_ = now.scores.items[index]
    record = now.scores.record
    student = now.scores.sheets.students[row]
    paper = int(now.scores.sheets.papers[row])
    sheets = (each for each in scanned.pile(g.exam).sheets if (each.student.id, each.paper) == (student.id, paper))
    sheet = next(sheets, None)
    if sheet is None:
        return []
    boxes = record.boxes_of(record.forms[paper])
    answer_pages = sorted({box.page for box in boxes if box.item.startswith(f"{question.id}.")})
    worked = []
    if sheet.scans.keys() - {box.page for box in boxes}:
        pdf = g.exam.built / Kind.PAPER.pdf_name(record.students[paper].id)
        worked = samples.pages_of_question(pdf, record, question.number, record.language_of(student))
    order = [*worked, *answer_pages] if own.kind == "manual" else [*answer_pages, *worked]
    return [
        ScannedPage(number, g.exam.scan / page_picture_name(scan), number in answer_pages)
        for number in order
        for scan in sheet.scans.get(number, ())
    ]


@screen.get("/marking/key.png")
def key() -> Response:
    now = standing.standing(g.exam)
    question = now.scores.items[_line_of(now, request.args["item"])].question
    row = request.args.get("at", -1, int)
    papers = now.scores.sheets.papers
    if not (0 <= row < len(papers) and papers[row] >= 0 and question.dealt[papers[row]]):
        abort(404)
    prepared = now.assessment.prepared
    png = samples.solution(
        now.scores.record, question, int(papers[row]), language(), prepared.problems, prepared.policy.rules
    )
    return Response(png, mimetype="image/png")


@screen.post("/marking/item")
def give() -> Response:
    """A member is a sheet's place and the state in which it was seen. A comment's button brings its own points."""
    now = standing.standing(g.exam)
    form = request.form
    own = now.scores.items[_line_of(now, form["item"])].item
    students = now.scores.sheets.students
    members = [(int(row), state) for row, _, state in (member.partition(":") for member in form.getlist("member"))]
    if not members:
        raise Fault(say("marking.nobody"), "points")
    if any(not 0 <= row < len(students) for row, _ in members):
        raise Fault(say("errors.out_of_date"), "points")
    given = None
    if "withdraw" not in form:
        points, comment = json.loads(form["given"]) if "given" in form else (form["points"], form["comment"])
        given = (hand_marks.points_in(str(points), own.points, "points"), " ".join(str(comment).split()))
    hand_marks.save(now, {(students[row].id, own.id): state for row, state in members}, given, "points")
    flash(say("marking.saved", count=len(members), points=given[0]) if given else say("marking.withdrawn"))
    return _back(at=form.get("at", 0, int) + 1 if given else form.get("at", 0, int))


@screen.post("/marking/comment")
def change_comment() -> Response:
    """Give other points or words to all who have this comment."""
    now = standing.standing(g.exam)
    form = request.form
    own = now.scores.items[_line_of(now, form["item"])].item
    comment = next((each for each in hand_marks.comments(now, own.id) if each.state == form["state"]), None)
    if comment is None:
        raise Fault(say("errors.out_of_date"), "points")
    given = (hand_marks.points_in(form["points"], own.points, "points"), " ".join(form["comment"].split()))
    hand_marks.save(now, comment.seen, given, "points")
    flash(say("marking.saved", count=len(comment.seen), points=given[0]))
    return _back(at=form.get("at", 0, int))


@screen.post("/marking/undo")
def undo() -> Response:
    now = standing.standing(g.exam)
    own = now.scores.items[_line_of(now, request.form["item"])].item
    changes = hand_marks.undo(now, own.id, request.form["time"])
    flash(say("marking.undone", count=len(changes)))
    return _back(at=min(now.assessment.cells.rows.get(change.student_id, 0) for change in changes))


@screen.post("/marking/names")
def names() -> Response:
    response = _back(at=request.form.get("at", 0, int))
    response.set_cookie(_HIDE_COOKIE, request.form.get("hide", ""), samesite="Strict")
    return response


def _back(at: int) -> Response:
    return redirect(url_for(".item", item=request.form["item"], at=at, all=request.form.get("all") or None), 303)
