"""One student's page, for an appeal: each answer's picture, reading, key, reason and mark, and what was changed."""

from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from flask import Blueprint, abort, flash, g, redirect, render_template, request, url_for
from werkzeug import Response

from examgen.exams.boxes import STUDENT_NUMBER
from examgen.exams.record import Item, Question
from examgen.grading.manual import EVERYONE
from examgen.grading.options import parse_line
from examgen.reading.ids import IdMatcher, clean_id
from examgen.reading.values.numbers import is_blank
from examgen.render.batch import Kind as Printed
from examgen.scanning.confirmed import Confirmation
from examgen.scanning.store import Store, page_picture_name
from examgen.storage import change_log
from examgen.storage.change_log import Change, Kind
from examgen.web import hand_marks, labels, scanned, standing
from examgen.web.downloads import newest_url
from examgen.web.exam_folder import looking_at
from examgen.web.faults import Fault
from examgen.web.scanned import Said
from examgen.web.screens import job
from examgen.web.standing import Standing
from examgen.web.words import language, say

screen = Blueprint("student", __name__)


class Row(NamedTuple):
    question: Question
    item: Item
    picture: Path | None
    typed: str
    verdict: labels.Verdict
    changes: list[tuple[str, str]]  # when, and what
    mark_state: str
    scan: str  # the page that its reading is from, if that is in the exam's scan folder
    reading_state: str


@screen.get("/student")
def page() -> str:
    now = standing.standing(g.exam)
    row = _sheet_of(now, request.args["id"])
    scores = now.scores
    student = scores.sheets.students[row]
    paper = int(scores.sheets.papers[row])
    owner = scores.record.students[paper].id
    documents = {"paper": (g.exam.built, Printed.PAPER, owner), "key": (g.exam.built, Printed.KEY, owner)}
    if now.is_written:
        documents["feedback"] = (g.exam.results, Printed.FEEDBACK, student.id)
    sheets = [sheet for sheet in scanned.pile(g.exam).sheets if sheet.student.id == student.id]
    log = _log(student.id)
    return render_template(
        "student.html",
        now=now,
        row=row,
        student=student,
        variant=scores.record.variants[paper] if paper >= 0 else "",
        rows=_rows(now, row, log) if paper >= 0 else [],
        general=[(_when(change), _what(change, "")) for change in log if _is_for_whole_exam(change)],
        queries=[
            now.lines.explainer.query(each, language()) for each in scores.sheets.queries if each.student == student
        ],
        documents={name: newest_url(folder, kind.pdf_name(who)) for name, (folder, kind, who) in documents.items()},
        pages=[
            (number, g.exam.scan / page_picture_name(scan))
            for sheet in sheets
            for number, scans in sorted(sheet.scans.items())
            for scan in scans
        ],
    )


def _sheet_of(now: Standing, student_id: str) -> int:
    rows = now.assessment.cells.rows
    return rows[student_id] if student_id in rows else abort(404)


def _rows(now: Standing, row: int, log: list[Change]) -> list[Row]:
    sheets = now.scores.sheets
    student = sheets.students[row].id
    readings = scanned.confirmations(g.exam)
    pages = Store(looking_at(g.exam.scan))
    rows = []
    for index, line in enumerate(now.lines.all):
        question, item, *_ = line.marked
        if not sheets.dealt(question)[row]:
            continue
        picture = sheets.pictures.get((student, item.id))
        scan = picture.parent.name if picture and picture.is_relative_to(g.exam.scan.resolve()) else ""
        read = pages.page(scan) if scan else None
        first_reading = read.readings[item.id].text if read and item.id in read.readings else ""
        typed = sheets.cells[item.id][row]
        rows.append(
            Row(
                question=question,
                item=item,
                picture=picture,
                typed=labels.decimal(typed) if typed == first_reading else typed,
                verdict=labels.verdict(now.lines, index, row),
                changes=[(_when(each), _what(each, first_reading)) for each in log if _concerns(each, item)],
                mark_state=hand_marks.state_of(now, (student, item.id)),
                scan=scan,
                reading_state=scanned.state_of(readings, scan, item.id),
            )
        )
    return rows


def _log(student: str) -> list[Change]:
    """This student's changes and everyone's, the oldest first."""
    exam = g.exam
    changes = [change for change in change_log.read(exam.results) if change.student_id in (student, EVERYONE, "")]
    changes += [*change_log.read(exam.scan, student), *change_log.read(exam.answers, student)]
    return sorted(changes, key=lambda change: datetime.fromisoformat(change.time))


def _concerns(change: Change, item: Item) -> bool:
    if change.kind is not Kind.OPTION:
        return change.item == item.id
    options = parse_line(change.new or change.old)
    if options.tolerances:
        return item.kind == "number" and bool(options.scope_of(item))
    question = item.id.partition(".")[0]
    return any(dropped.partition(".")[0] == question for dropped in options.drop)  # its points go to the others


def _is_for_whole_exam(change: Change) -> bool:
    if change.kind is not Kind.OPTION:
        return False
    options = parse_line(change.new or change.old)
    return not (options.drop or any(options.tolerances))


def _when(change: Change) -> str:
    return f"{datetime.fromisoformat(change.time):%d.%m.%Y %H:%M}"


def _what(change: Change, first_reading: str) -> str:
    old, new = change.old, change.new
    if change.kind is Kind.OPTION:
        option = labels.option(g.exam.record(), new or old)
        return say("student.option_set" if new else "student.option_ended", option=option)
    if change.kind is Kind.MARK:
        if not new:
            return say("student.mark_withdrawn", old=float(old[0]))
        said = (
            say("student.mark_changed", old=float(old[0]), new=float(new[0]))
            if old
            else say("student.mark_given", new=float(new[0]))
        )
        return f"{said} “{new[1]}”" if new[1] else said
    old = first_reading if old is None else old
    if old == new:
        return say("student.reading_confirmed")
    return say(f"student.{change.kind}_changed", old=old or "–", new=new or "–")


@screen.post("/student/mark")
def mark() -> Response:
    now = standing.standing(g.exam)
    form = request.form
    _sheet_of(now, form["id"])
    item = now.assessment.cells.item(form["id"], form["item"])
    given = None
    if "withdraw" not in form:
        given = (hand_marks.points_in(form["points"], item.points, "points"), " ".join(form["comment"].split()))
    hand_marks.save(now, {(form["id"], item.id): form["seen"]}, given, "points")
    flash(say("student.saved", item=labels.named(g.exam.record(), item.id)))
    return redirect(url_for(".page", id=form["id"]), 303)


@screen.post("/student/reading")
def reading() -> Response:
    form = request.form
    typed = " ".join(form["reading"].split())
    row = Confirmation(form["id"], form["item"], "" if is_blank(typed) else typed, form["scan"])
    if scanned.confirm(g.exam, [Said(row, form["seen"])]):
        raise Fault(say("errors.out_of_date"), "reading")
    flash(say("student.saved", item=labels.named(g.exam.record(), form["item"])))
    return redirect(url_for(".page", id=form["id"]), 303)


@screen.post("/student/number")
def number() -> Response:
    """Give a student's scanned pages of a nameless paper to another number."""
    old, new = request.form["id"], clean_id(request.form["number"])
    if is_blank(new):
        raise Fault(say("print.no_number"), "number")
    sheets = [sheet for sheet in scanned.pile(g.exam).sheets if sheet.student.id == old]
    scans = [scan for sheet in sheets for each in sheet.scans.values() for scan in each]
    if g.exam.record().named or not scans:
        raise Fault(say("errors.out_of_date"), "number")
    others = [sheet.student for sheet in scanned.pile(g.exam).sheets if sheet.student.id != old]
    if taken := IdMatcher(others).find(new):  # two papers under one number could not be parted again
        raise Fault(say("print.has_paper", name=taken), "number")
    job.refuse_if_busy()
    readings = scanned.confirmations(g.exam)
    rows = [Confirmation(old, STUDENT_NUMBER, new, scan) for scan in scans]
    scanned.confirm(g.exam, [Said(row, scanned.state_of(readings, row.scan, row.item)) for row in rows])
    return job.start(scanned.reading_call(g.exam), "collect")
