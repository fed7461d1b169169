"""Collect: scans and answer files come in, and the screen says whose are missing."""

from contextlib import closing
from functools import partial
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from flask import Blueprint, flash, g, redirect, render_template, request, url_for
from werkzeug import Response

from examgen.commands.scan import can_scan
from examgen.errors import ExamgenError
from examgen.exchange import reports
from examgen.grading import sheets
from examgen.scanning.pile import PageState
from examgen.scanning.store import page_picture_name
from examgen.scanning.tables import ANSWERS
from examgen.web import scanned, standing, uploads
from examgen.web.faults import Fault, at
from examgen.web.samples import ONE_AT_A_TIME
from examgen.web.screens import job
from examgen.web.standing import Assessment
from examgen.web.words import say

screen = Blueprint("collect", __name__)
_UNUSED = (PageState.REFUSED, PageState.UNREADABLE, PageState.FOREIGN, PageState.DOUBLED)


class Gap(NamedTuple):
    student_id: str
    name: str
    pages: list[int]  # none: nothing of theirs has come in


@screen.get("/collect")
def page() -> str:
    exam = g.exam
    if not exam.is_built:
        return render_template("waiting.html", step="printing", why="collect.build_first")
    files = standing.answer_files(exam)
    assessed = error = None
    try:
        assessed = standing.assessment(exam) if files else None
    except ExamgenError as caught:
        error = None if standing.waits_for_numbers(exam) else caught
    pile = scanned.pile(exam)
    standing.think_ahead(exam)
    return render_template(
        "collect.html",
        record=exam.record(),
        present=int(assessed.cells.sheets.wrote_anything().sum()) if assessed else 0,
        pages=sum(row.state is PageState.READ for row in pile.pages),
        to_check=len(scanned.to_check(exam)),
        gaps=_gaps(assessed),
        unused=[
            (row, PureWindowsPath(row.file).name, exam.scan / page_picture_name(row.scan))
            for row in pile.pages
            if row.state in _UNUSED
        ],
        unread=scanned.unread_files(exam),
        files={_name(path): path for path in _tables()},
        warnings=assessed.warnings if assessed else [],
        error=error,
        kinds=(*uploads.SCANS, *uploads.TABLES),
    )


def _gaps(assessed: Assessment | None) -> list[Gap]:
    """Students with pages missing, and then those of whom nothing has come in."""
    record = g.exam.record()
    pages: dict[str, Gap] = {}
    expected = {student.id: student.name for student in record.students[: record.listed] if record.named}
    for student_id, name, number in scanned.pile(g.exam).missing:
        if number:
            pages.setdefault(student_id, Gap(student_id, name, [])).pages.append(number)
        else:
            expected[student_id] = name
    absent = [
        Gap(each, name, []) for each, name in expected.items() if not (assessed and assessed.cells.has_answers(each))
    ]
    return [*pages.values(), *absent]


def _tables() -> list[Path]:
    return [path for path in standing.answer_files(g.exam) if path != (g.exam.scan / ANSWERS).resolve()]


def _name(path: Path) -> str:
    return path.relative_to(g.exam.root if path.is_relative_to(g.exam.root) else g.exam.desk).as_posix()


@screen.post("/collect")
def take_files() -> Response:
    """A file that cannot be used is named, and the others are still taken."""
    refusals = []
    has_scans = False
    files = request.files.getlist("files")
    for upload in files:
        try:
            name = uploads.name_of(upload, (*uploads.SCANS, *uploads.TABLES), "files")
            is_scan = name.suffix in uploads.SCANS
            if is_scan:
                _refuse_if_not_scannable()
            with uploads.received(upload, g.exam.root, name, "files") as dropped:
                if is_scan:
                    _try_as_scan(dropped)
                else:
                    _try_as_answers(dropped)
                kept = uploads.move_into(g.exam.scans if is_scan else g.exam.answers, dropped)
            has_scans |= is_scan
            if not is_scan:
                flash(say("collect.file_saved", name=kept.name))
        except Fault as fault:
            refusals.append(fault.text)
    refusals = list(dict.fromkeys(refusals))
    if refusals and len(refusals) == len(files):
        raise Fault("\n".join(refusals), "files")
    for refusal in refusals[:5]:
        flash(refusal[:400], "bad")
    return _read_if_free() if has_scans else redirect(url_for(".page"), 303)


def _read_if_free() -> Response:
    """While other work runs, the screen offers to read the files later."""
    return redirect(url_for(".page"), 303) if job.is_busy() else read()


def _refuse_if_not_scannable() -> None:
    if not g.exam.record().boxes:
        raise Fault(say("collect.no_answer_page"))
    if not can_scan():
        raise Fault(say("collect.cannot_scan"))


def _try_as_scan(path: Path) -> None:
    from examgen.scanning.pages import sources  # it needs the extra `scan`

    with at("files"), ONE_AT_A_TIME, closing(sources):
        sources.count_pages(path)


def _try_as_answers(path: Path) -> None:
    record = g.exam.record()
    with at("files"):
        translate = partial(reports.translate, record=record, warn=lambda _: None)
        sheets.read(record, [path], None, False, lambda _: None, translate)


@screen.post("/collect/read")
def read() -> Response:
    return job.start(scanned.reading_call(g.exam), "collect")


@screen.post("/collect/set-aside")
def set_aside() -> Response:
    path = next((path for path in _tables() if _name(path) == request.form["file"]), None)
    if not path:
        raise Fault(say("errors.out_of_date"))
    kept = uploads.move_into(g.exam.path("set-aside"), path)
    flash(say("collect.set_aside_done", name=_name(kept)))
    return redirect(url_for(".page"), 303)
