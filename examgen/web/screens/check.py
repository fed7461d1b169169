"""Check readings: a screenful of pictures, each with its reading. It shows no key and no name."""

from flask import Blueprint, flash, g, redirect, render_template, request, url_for
from werkzeug import Response

from examgen.commands.scan import can_scan
from examgen.exams.boxes import STUDENT_NUMBER
from examgen.reading.ids import clean_id
from examgen.reading.values.numbers import is_blank
from examgen.scanning import doubtful
from examgen.scanning.cells import Doubt
from examgen.scanning.confirmed import Confirmation
from examgen.scanning.doubtful import Doubtful
from examgen.web import labels, scanned, standing
from examgen.web.exam_folder import looking_at
from examgen.web.faults import Fault
from examgen.web.scanned import Said
from examgen.web.screens import job
from examgen.web.words import say

screen = Blueprint("check", __name__)
SCREENFUL = 16


@screen.get("/check")
def page() -> str:
    exam = g.exam
    if not (exam.is_built and exam.is_scanned):
        return render_template("waiting.html", step="collect", why="check.scan_first")
    cells = _in_order()
    left = request.args.get("left", 0, int)
    left = left if 0 <= left < len(cells) else 0
    if not cells:
        standing.think_ahead(exam)
    readings = scanned.confirmations(exam)
    shown = _screenful(cells[left:])
    return render_template(
        "check.html",
        cells=[(cell, scanned.state_of(readings, cell.scan, cell.item)) for cell in shown],
        is_wide=bool(shown) and _is_formula(shown[0]),
        count=len(cells),
        left=left,
        items={item.id: (question, item) for question in exam.record().questions for item in question.items},
        has_typing=doubtful.has_typing(looking_at(exam.scan)),
    )


def _in_order() -> list[Doubtful]:
    """Student numbers first, and then item by item, so that like is read with like. Formulas come last."""
    order = {item: place for place, item in enumerate([STUDENT_NUMBER, *g.exam.record().item_ids])}
    return sorted(scanned.to_check(g.exam), key=lambda cell: (_is_formula(cell), order.get(cell.item, len(order))))


def _is_formula(cell: Doubtful) -> bool:
    return cell.doubt is Doubt.FORMULA


def _screenful(cells: list[Doubtful]) -> list[Doubtful]:
    """A formula takes twice the room, and shares no screen with numbers."""
    if cells and _is_formula(cells[0]):
        return cells[: SCREENFUL // 2]
    return [cell for cell in cells[:SCREENFUL] if not _is_formula(cell)]


@screen.post("/check")
def accept() -> Response:
    """An empty field leaves its cell for later, unless the only doubt was whether anything is written there."""
    form = request.form
    news = []
    columns = (form.getlist(name) for name in ("student", "item", "scan", "doubt", "seen"))
    for place, (student, item, scan, doubt, seen) in enumerate(zip(*columns, strict=True)):
        typed = " ".join(form[f"reading-{place}"].split())
        if typed == labels.decimal(read := form.get(f"read-{place}", "")):
            typed = read
        if item == STUDENT_NUMBER and typed and (is_blank(typed) or not clean_id(typed)):
            raise Fault(say("check.needs_number"), f"reading-{place}")
        if typed or doubt == Doubt.FAINT:
            news.append(Said(Confirmation(student, item, "" if is_blank(typed) else typed, scan), seen))
    others = scanned.confirm(g.exam, news)
    flash(say("check.saved", count=len(news) - len(others)))
    if others:
        each = "; ".join(f"{row.student_id} {row.item}: “{row.answer[:20]}”" for row in others)
        flash(say("check.conflicts", each=each), "bad")
    has_numbers = any(said.confirmation.item == STUDENT_NUMBER for said in news)
    remaining = scanned.to_check(g.exam)
    numbers_are_done = has_numbers and not any(cell.item == STUDENT_NUMBER for cell in remaining)
    if (numbers_are_done or not remaining) and can_scan() and not job.is_busy():
        return take_in()
    left = form.get("left", 0, int) + len(form.getlist("item")) - len(news)
    return redirect(url_for(".page", left=left or None), 303)


@screen.post("/check/take-in")
def take_in() -> Response:
    """A whole run. It sorts the pages by their confirmed numbers, and weighs the other cells by the corrected ones."""
    return job.start(scanned.reading_call(g.exam), "check")
