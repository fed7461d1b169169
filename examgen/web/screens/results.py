"""Results: the totals and the report, trying out a tolerance or a drop, and the files to download."""

import tempfile
from dataclasses import asdict
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from flask import Blueprint, abort, g, render_template, request, url_for
from werkzeug import Response

from examgen.grading import copying, statistics
from examgen.grading.options import Options, parse_lines
from examgen.reading.student import Student
from examgen.results import report as class_report
from examgen.results.tables import Write, grades_workbook, or_none
from examgen.web import downloads, hand_marks, jobs, labels, scanned, standing
from examgen.web.faults import Fault, at
from examgen.web.jobs import Call, State
from examgen.web.screens import job
from examgen.web.standing import Standing
from examgen.web.words import language, say

screen = Blueprint("results", __name__)
_FILES = {"details": "details.csv", "moodle": "gradebook-moodle.csv", "canvas": "gradebook-canvas.csv"}
_HEADINGS = {
    "grades": "steps.results",
    "student_id": "labels.number",
    "name": "labels.name",
    "variant": "labels.code",
    "total": "labels.total",
    "status": "labels.status",
}
# The report has its own script and style, so it runs as a page of no origin that can reach nothing.
_REPORT_POLICY = (
    "sandbox allow-scripts; default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:"
)


class Move(NamedTuple):
    student: Student
    old: float
    new: float


@screen.get("/results")
def page() -> str:
    """With `?option=` lines, it shows whose totals they would move."""
    exam = g.exam
    if not (exam.is_built and standing.answer_files(exam)):
        return render_template("waiting.html", step="collect", why="results.collect_first")
    if standing.waits_for_numbers(g.exam):
        return render_template("waiting.html", step="check", why="check.numbers_first")
    now = standing.standing(exam)
    scores = now.scores
    trial = _trial(now)
    last = job.current()
    is_written = now.is_written
    totals = scores.totals[scores.present]
    return render_template(
        "results.html",
        now=now,
        rows=list(zip(scores.sheets.students, or_none(scores.totals), scores.states, strict=True)),
        mean=float(np.mean(totals)) if len(totals) else None,
        to_mark=sum(int(hand_marks.waiting(now, index).sum()) for index in range(len(scores.items))),
        unseen=hand_marks.on_missing_pages(now),
        to_check=len(scanned.to_check(exam)),
        is_written=is_written,
        writes_itself=not (is_written or trial) and _may_start_by_itself(last),
        files={kind: downloads.newest_url(exam.results, name) for kind, name in _FILES.items()} if is_written else {},
        trial=trial,
        moves=_moves(now, trial) if trial else [],
    )


def _was_cut_short(last: jobs.Job | None) -> bool:
    return last is not None and last.call.command == "grade" and last.outcome.state is not State.DONE


def _may_start_by_itself(last: jobs.Job | None) -> bool:
    return not (_was_cut_short(last) or (last and last.is_running))


def _trial(now: Standing) -> Standing | None:
    """The marks with the change that the address names, if it names one."""
    asked = request.args
    lines = now.options.lines()
    if "rule" in asked:
        field = "rule"
        if not asked["rule"].strip():
            raise Fault(say("results.no_rule"), field)
        options = Options({asked.get("scope", ""): asked["rule"]}).over(now.options)
    elif "drop" in asked:
        field = "drop"
        options = Options(drop=(asked["drop"],)).over(now.options)
    elif "without" in asked:
        field = ""
        options = parse_lines([line for line in lines if line != asked["without"]])
    else:
        return None
    with at(field, with_place=False):
        return standing.standing(g.exam, options.spelt_for(now.scores.record))


def _moves(now: Standing, trial: Standing) -> list[Move]:
    """The largest loss first."""
    old = dict(zip(now.scores.sheets.students, now.scores.totals.tolist(), strict=True))
    new = zip(trial.scores.sheets.students, trial.scores.totals.tolist(), strict=True)
    moves = [Move(student, old.get(student, np.nan), total) for student, total in new]
    moved = [move for move in moves if not np.isclose(move.old, move.new, rtol=0, atol=1e-6, equal_nan=True)]
    return sorted(moved, key=lambda move: np.nan_to_num(move.new - move.old))


@screen.post("/results/apply")
def apply() -> Response:
    now = standing.standing(g.exam)
    if request.form["made_from"] != now.made_from:
        raise Fault(say("results.moved_meanwhile"))
    return _grade(now, parse_lines(request.form.getlist("option")), keep=True, forget=True)


@screen.post("/results/write")
def write() -> Response:
    now = standing.standing(g.exam)
    wanted = request.form.get("make", "")
    if wanted == "feedback":
        return _grade(now, now.options, url_for("downloads.bundle", kind="feedback"), feedback=True)
    if wanted in ("moodle", "canvas"):
        return _grade(now, now.options, url_for(".gradebook", target=wanted), gradebook=wanted)
    return _grade(now, now.options)


def _grade(now: Standing, options: Options, download: str = "", **more: Any) -> Response:
    assessed = now.assessment
    more |= asdict(options) | {"id_column": assessed.id_column, "confirm": jobs.stop_to_ask}
    return job.start(Call("grade", (g.exam.built, list(assessed.files), g.exam.results), more), "results", download)


@screen.get("/results/grades.xlsx")
def workbook() -> Response:
    """As `grade` writes it, but with headings and statuses in the reader's words."""
    scores = standing.standing(g.exam).scores
    words = {question.id: labels.question_name(question) for question in scores.record.numbered}
    words |= {state: labels.shared(f"report.state_{state}") for state in set(scores.states)}
    words |= {heading: say(key) for heading, key in _HEADINGS.items()}
    content = _written(lambda path: grades_workbook(scores, path, words.__getitem__))
    return downloads.attachment("grades.xlsx", content)


@screen.get("/results/gradebook/<any(moodle, canvas):target>")
def gradebook(target: str) -> Response:
    address = downloads.newest_url(g.exam.results, _FILES[target]) or abort(404)
    return Response(status=302, headers={"Location": address})


@screen.get("/results/report")
def report_page() -> str:
    return render_template("report.html")


@screen.get("/results/report.html")
def report() -> Response:
    html = _report(standing.standing(g.exam), language())
    return Response(html, mimetype="text/html", headers={"Content-Security-Policy": _REPORT_POLICY})


@lru_cache(maxsize=2)
def _report(now: Standing, language: str) -> bytes:
    """As `grade` writes it, but in the reader's language."""
    lines = standing.in_language(now, language)
    sheets = now.assessment.cells.sheets
    flags = copying.flags(now.assessment.questions, sheets, [student.id for student in sheets.record.students])
    return _written(class_report.report(lines, list(lines.reviews()), flags, list(statistics.agreements(lines.scores))))


def _written(write: Write) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        write(path := Path(folder, "file"))
        return path.read_bytes()
