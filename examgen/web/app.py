"""The desk as a Flask application: its screens, and what they all share."""

import mimetypes
from pathlib import Path
from typing import Any

import jinja2
from flask import Flask, Response, g, jsonify, make_response, render_template, request
from werkzeug.exceptions import HTTPException

from examgen import resources
from examgen.errors import ExamgenError
from examgen.web import downloads, exam_folder, guard, labels, words
from examgen.web.faults import Fault, explain
from examgen.web.jobs import Jobs
from examgen.web.screens import check, collect, compose, home, job, marking, printing, results, student, typing
from examgen.web.uploads import LARGEST_REQUEST

_OF_AN_EXAM = (compose, printing, collect, typing, check, marking, results, student, job, downloads)
_MOST_FIELDS = 50_000  # a mark can be given to a whole class at once


def create_app(root: Path, secret: str, port: int) -> guard.Guard:
    mimetypes.add_type("text/javascript", ".js")  # the registry of Windows may say otherwise
    mimetypes.add_type("text/css", ".css")
    folder = resources.TEMPLATES / "desk"
    app = Flask(__name__, template_folder=folder, static_folder=folder / "static")
    app.config.update(
        ROOT=root,
        JOBS=Jobs(),
        SECRET_KEY=secret,
        SESSION_COOKIE_PATH=f"/{secret}",  # it holds only the line that says what was saved
        SESSION_COOKIE_SAMESITE="Strict",
        MAX_CONTENT_LENGTH=LARGEST_REQUEST,
        MAX_FORM_PARTS=_MOST_FIELDS,
        MAX_FORM_MEMORY_SIZE=200 * _MOST_FIELDS,
    )
    app.jinja_options = {"undefined": jinja2.StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals.update(say=words.say, language=words.language, labels=labels, explain=explain)
    app.jinja_env.globals.update(file_url=downloads.file_url, current_job=job.current, job_is_running=job.is_busy)
    app.jinja_env.globals.update(largest=LARGEST_REQUEST)
    app.jinja_env.filters.update(told=words.told, number=words.number)
    app.register_blueprint(home.screen)
    for module in _OF_AN_EXAM:
        app.register_blueprint(module.screen, url_prefix="/exam/<exam>")
    app.url_value_preprocessor(_take_exam)
    app.url_defaults(_add_exam)
    app.after_request(guard.protect)
    app.register_error_handler(Exception, lambda error: _failure(app, error))
    return guard.Guard(app, secret, port)


def _take_exam(endpoint: str | None, values: dict[str, Any] | None) -> None:
    if values and "exam" in values:
        g.exam = exam_folder.named(values.pop("exam"))


def _add_exam(endpoint: str, values: dict[str, Any]) -> None:
    if "exam" in g and not endpoint.startswith(("home.", "static")):
        values.setdefault("exam", g.exam.name)


def _failure(app: Flask, error: Exception) -> Response:
    """A form that the page's script sent gets the text alone, and so keeps what was typed into it."""
    status = 422
    if isinstance(error, Fault):
        fault = error
    elif isinstance(error, ExamgenError):
        fault = Fault(explain(error))
    elif isinstance(error, HTTPException):
        status = error.code or 400
        fault = Fault(words.say({404: "errors.not_found", 413: "errors.too_large"}.get(status, "errors.bad_request")))
    else:
        app.logger.exception("%s failed", request.endpoint, exc_info=error)
        status = 500
        fault = Fault(words.say("errors.unexpected", cause=f"{type(error).__name__}: {error}"))
    if request.headers.get("X-Desk"):
        return make_response(jsonify(text=fault.text, field=fault.field), status)
    return make_response(render_template("failure.html", text=fault.text), status)
