"""Print: the class list, the build, the files to print, a late student and a make-up."""

from functools import lru_cache
from typing import Any

from flask import Blueprint, abort, flash, g, redirect, render_template, request, url_for
from werkzeug import Response

from examgen.commands.build import MAX_VARIANTS
from examgen.commands.scan import can_scan
from examgen.errors import ExamgenError
from examgen.exams import deal, plan
from examgen.exams.record import FILE as RECORD_FILE
from examgen.exams.record import Record
from examgen.problems.texts import LANGUAGES
from examgen.reading.files.toml import read_toml
from examgen.reading.ids import IdMatcher, clean_id
from examgen.reading.student import Student
from examgen.render import printing
from examgen.render.batch import Kind
from examgen.web import class_list, scanned, uploads
from examgen.web.downloads import newest_url
from examgen.web.exam_folder import ExamFolder
from examgen.web.faults import Fault, at
from examgen.web.jobs import Call
from examgen.web.samples import ONE_AT_A_TIME
from examgen.web.screens import job
from examgen.web.stamps import Stamp, stamp
from examgen.web.words import say

screen = Blueprint("printing", __name__)
_FILES = {"papers": printing.PRINT_FILE, "marking_key": printing.MARKING_KEY_FILE, "sheet": "answer-sheet.xlsx"}


@screen.get("/print")
def page() -> str:
    exam = g.exam
    record = exam.record() if exam.is_built else None
    roster = class_list.roster(exam)
    printed = record.students[: record.listed] if record and record.named else []
    has_paper = {student.roster_id: student.id for student in printed}
    return render_template(
        "printing.html",
        has_questions=bool(read_toml(exam.file).get("question")),
        record=record,
        roster=roster,
        students=roster.students or printed,
        source=class_list.source(exam),
        has_paper=has_paper,
        made_up={student.id for student in record.students[record.listed :]} if record else set(),
        is_behind=bool(printed and roster.students) and has_paper.keys() != {each.id for each in roster.students},
        is_changed=bool(record) and _is_edited(exam, stamp(exam.file, exam.built / RECORD_FILE)),
        files={kind: newest_url(exam.built, name) for kind, name in _FILES.items()} if exam.is_printed else {},
        keys=_keys_as_built() if record else "worked",
        kinds=uploads.TABLES,
    )


@lru_cache(maxsize=4)
def _is_edited(exam: ExamFolder, _: Stamp) -> bool:
    """Whether the exam file no longer gives the papers that were built."""
    if exam.file.stat().st_mtime <= (exam.built / RECORD_FILE).stat().st_mtime:
        return False
    built = exam.record()
    try:
        with ONE_AT_A_TIME:
            planned = deal.as_built(plan.read(exam.file, exam.built, [], lambda _: None), built, lambda _: None)
    except ExamgenError:
        return True
    return bool(deal.changes(built, plan.for_papers(planned, built.named).record))


@screen.get("/print/<any(paper, key):kind>")
def document(kind: str) -> Response:
    """One student's PDF."""
    address = newest_url(g.exam.built, Kind[kind.upper()].pdf_name(request.args["student"]))
    return redirect(address) if address else abort(404)


@screen.post("/print/class-list")
def take_list() -> Response:
    upload = request.files["list"]
    name = uploads.name_of(upload, uploads.TABLES, "list")
    with uploads.received(upload, g.exam.root, name, "list") as dropped, at("list"):
        class_list.take(g.exam, dropped)
    exam = g.exam
    has_nameless_scans = exam.is_scanned and not exam.record().named
    if has_nameless_scans and class_list.roster(exam).students and can_scan() and not job.is_busy():
        return job.start(scanned.reading_call(exam), "collect")  # the list tells whose pages they are
    return redirect(url_for(".page"), 303)


@screen.post("/print/column")
def use_column() -> Response:
    source = class_list.source(g.exam)
    if not source or request.form["column"] not in source.columns:
        raise Fault(say("errors.out_of_date"), "column")
    with at("column"):
        class_list.use_column(g.exam, source, request.form["column"])
    flash(say("print.column_saved", column=request.form["column"]))
    return redirect(url_for(".page"), 303)


@screen.post("/print/build")
def build() -> Response:
    keys = request.form.get("keys", "worked")
    if "variants" in request.form:
        count = request.form["variants"].strip()
        if not (count.isdecimal() and len(count) < 9 and 1 <= int(count) <= MAX_VARIANTS):
            raise Fault(say("print.how_many"), "variants")
        return _start(variants=int(count), keys=keys)
    if roster := class_list.roster_file(g.exam):
        return _start(roster=roster, keys=keys)
    if not g.exam.is_built:
        raise Fault(say("print.list_first"))
    return _start(**_as_built(g.exam.record()) | {"keys": keys})


@screen.post("/print/late")
def add_late_student() -> Response:
    """The papers that were built stay as they are, whatever the roster says by now."""
    record = g.exam.record()
    student = Student(clean_id(request.form["id"]), " ".join(request.form["name"].split()), request.form["language"])
    listed = record.students[: record.listed]
    if not student.id:
        raise Fault(say("print.no_number"), "id")
    if found := IdMatcher(listed).find(student.id):
        raise Fault(
            say("print.has_paper", name=next(each.name or each.id for each in listed if each.id == found)), "id"
        )
    if not student.name:
        raise Fault(say("print.no_name"), "name")
    if student.language not in ("", *LANGUAGES, "tr+en"):
        abort(400)
    job.refuse_if_busy()
    class_list.add(g.exam, student)
    return _start(student.id, **_as_built(record) | {"roster": class_list.in_memory([*listed, student])})


@screen.post("/print/make-up")
def make_up() -> Response:
    record = g.exam.record()
    student = IdMatcher(record.students[: record.listed]).find(request.form["student"])
    if not student:
        raise Fault(say("errors.no_such_student", typed=request.form["student"][:40]), "student")
    return _start(student, redraw=[student], **_as_built(record))


def _start(paper_of: str = "", **options: Any) -> Response:
    download = url_for(".document", kind="paper", student=paper_of) if paper_of else ""
    return job.start(Call("build", (g.exam.file, g.exam.built), options), "printing", download)


def _as_built(record: Record) -> dict[str, Any]:
    """The options with which `build` would make nothing again."""
    listed = record.students[: record.listed]
    people = {"roster": class_list.in_memory(listed)} if record.named else {"variants": record.listed}
    paper = g.exam.built / Kind.PAPER.pdf_name(listed[0].id)
    is_typst = paper.is_file() and b"Typst" in paper.read_bytes()
    return people | {"keys": _keys_as_built(), "engine": "typst" if is_typst else "auto"}


def _keys_as_built() -> str:
    has_only_summary = (g.exam.built / printing.MARKING_KEY_FILE).exists() and not (g.exam.built / "keys").exists()
    return "summary" if has_only_summary else "worked"
