"""Compose: the exam file as a form, beside the gallery and a sample paper. Each change is saved if it is sound."""

import hashlib
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, g, render_template, request

from examgen.errors import ExamgenError
from examgen.exams import plan, settings
from examgen.listener import Listener
from examgen.reading.files.toml import read_toml, toml_text
from examgen.storage.folder import opened
from examgen.web import exam_form, exam_text, gallery, samples
from examgen.web.exam_folder import EXAM_FILE
from examgen.web.exam_form import ExamForm, QuestionForm
from examgen.web.faults import Fault, explain
from examgen.web.stamps import stamp, stamp_of_problem
from examgen.web.words import language, say

screen = Blueprint("compose", __name__)
_DRAFT = ".draft.toml"  # beside the exam file, so that its paths mean the same
_FIRST_POINTS = "25"


@screen.get("/compose")
def page() -> str:
    form = _saved_form()
    faults = {}
    if form.questions:
        try:
            settings.read(g.exam.file, lambda _: None)
        except ExamgenError as error:
            faults = {_field_of(error, form): explain(error)}
    return _render(form, faults=faults, is_locked=g.exam.is_built and "edit" not in request.args)


@screen.post("/compose")
def save() -> str:
    listener = Listener()
    with opened(g.exam.root, listener.warn) as folder:
        saved = _saved_form()
        form = exam_form.of_request(request.form, saved)
        if form.version != saved.version:
            raise Fault(say("compose.changed_elsewhere"))
        _add_alternatives(form)
        _act(form, request.form.get("action", ""))
        _refuse_strangers(form, saved)
        text = exam_text.with_form(toml_text(g.exam.file), form)
        if faults := _faults(form, text, listener):
            return _render(form, faults=faults, is_saved=False)
        ending = "\r\n" if b"\r\n" in g.exam.file.read_bytes() else "\n"
        folder.stage(EXAM_FILE, text.replace("\n", ending).encode(), force=True)
    return _render(_saved_form(), warnings=listener.warnings, is_saved=True)


@screen.get("/compose/figure/<problem>.png")
def figure(problem: str) -> Response:
    path = gallery.problems(g.exam).get(problem) or abort(404)
    png = samples.figure(path, language(), stamp_of_problem(path))
    return Response(png, 200 if png else 204, mimetype="image/png")


@screen.get("/compose/sample/<any(paper, key):kind>")
def sample(kind: str) -> str:
    """A part of the page."""
    if not _saved_form().questions:
        return render_template("sample.html", kind=kind, sample=None, error=None)
    try:
        return render_template("sample.html", kind=kind, sample=_sample(), error=None, version=_version())
    except ExamgenError as error:
        return render_template("sample.html", kind=kind, sample=None, error=error)


@screen.get("/compose/sample/<any(paper, key):kind>/<int:index>.png")
def sample_page(kind: str, index: int) -> Response:
    own = _sample()
    if index >= own.pages[kind]:
        abort(404)
    return Response(samples.page(own.pdfs[kind], index), mimetype="image/png")


def _sample() -> samples.Sample:
    known = gallery.problems(g.exam)
    used = [known[name] for question in _saved_form().questions for name in question.problems if name in known]
    return samples.exam(g.exam.file, sum(map(stamp_of_problem, used), stamp(g.exam.file)))


def _version() -> str:
    return hashlib.sha256(g.exam.file.read_bytes()).hexdigest()[:16]


def _saved_form() -> ExamForm:
    version = _version()
    return exam_form.of_file(read_toml(g.exam.file), version)


def _render(form: ExamForm, **state: Any) -> str:
    known = gallery.problems(g.exam)
    answers = [_answers(question, known) for question in form.questions]
    state = {"faults": {}, "warnings": [], "is_saved": None, "is_locked": False} | state
    return render_template("compose.html", form=form, cards=gallery.cards(known), answers=answers, **state)


def _answers(question: QuestionForm, known: dict[str, Path]) -> list[gallery.Answer]:
    """Those of all the problems of a pool, each name once."""
    found = (answer for name in question.problems if name in known for answer in gallery.answers(known[name]))
    return list({answer.name: answer for answer in found}.values())


def _add_alternatives(form: ExamForm) -> None:
    """Put each chosen problem into its question's pool, with those of its answers that the others lack."""
    for place, question in enumerate(form.questions):
        if name := request.form.get(f"pool-{place}"):
            question.problems.append(name)
            if question.ask is not None:
                offered = request.form.getlist(f"answer-{place}")
                answers = _answers(question, gallery.problems(g.exam))
                question.ask += [answer.name for answer in answers if answer.name not in offered]


def _act(form: ExamForm, action: str) -> None:
    """Do what the pressed button says: `add:NAME`, `up:2`, `remove:2` or `unpool:2:NAME`."""
    questions = form.questions
    match action.split(":", 2):
        case ["add", name]:
            questions.append(QuestionForm(None, [name], questions[-1].points if questions else _FIRST_POINTS))
        case ["up", place] if int(place) > 0:
            questions.insert(int(place) - 1, questions.pop(int(place)))
        case ["remove", place]:
            del questions[int(place)]
        case ["unpool", place, name]:
            question = questions[int(place)]
            question.problems.remove(name)
            left = {answer.name for answer in _answers(question, gallery.problems(g.exam))}
            question.ask = question.ask and [each for each in question.ask if each in left] or None


def _refuse_strangers(form: ExamForm, saved: ExamForm) -> None:
    """A problem's name may be a path to Python code, so only the gallery's and the file's own are taken."""
    allowed = {*gallery.problems(g.exam), *(name for question in saved.questions for name in question.problems)}
    if not all(question.problems and allowed.issuperset(question.problems) for question in form.questions):
        abort(400)


def _faults(form: ExamForm, text: str, listener: Listener) -> dict[str, str]:
    """By field. An exam may be saved before it has a question."""
    for place, question in enumerate(form.questions):
        if question.ask == []:
            return {f"ask-{place}": say("compose.ask_nothing")}
    if not form.questions:
        return {}
    draft = g.exam.path(_DRAFT)
    try:
        draft.write_bytes(text.encode())
        with samples.ONE_AT_A_TIME:
            plan.read(draft, g.exam.built, [], listener.warn)
    except ExamgenError as error:
        field = _field_of(error, form)
        is_in_another_file = Path(error.place.get("file", draft)) != draft
        text = explain(error, with_place=is_in_another_file or field in ("", f"question-{field.rpartition('-')[2]}"))
        return {field: text.replace(_DRAFT, EXAM_FILE)}
    finally:
        draft.unlink(missing_ok=True)
    return {}


def _field_of(error: ExamgenError, form: ExamForm) -> str:
    """Nothing for a key that the form does not show."""
    key = str(error.place.get("key", ""))
    if number := error.place.get("question"):
        return f"{key if key in ('points', 'working', 'ask') else 'question'}-{int(number) - 1}"
    if key.startswith("group.") and (group := key.removeprefix("group.")) in form.groups:
        return f"choose-{group}"
    return key if key in ("tolerance", *exam_form.IN_ONE_FIELD) else ""
