"""The list of exams, starting a new one, and the choice of language."""

import re
import secrets

import tomlkit
from flask import Blueprint, abort, current_app, redirect, render_template, request, url_for
from werkzeug import Response

from examgen import resources
from examgen.commands.start import create, example_text
from examgen.problems.texts import LANGUAGES
from examgen.reading.files.toml import read_toml, toml_text
from examgen.web import exam_folder, words
from examgen.web.faults import Fault, at
from examgen.web.uploads import safe_name
from examgen.web.words import say

screen = Blueprint("home", __name__)
_A_YEAR = 365 * 24 * 3600
_OF_ITS_OWN = ("exam", "scan", "scans", "answers", "results", "set-aside")  # where the desk's folder is an exam
_PATHS = ("banks", "layouts", "logo", "formula_sheet")


@screen.get("/")
def page() -> str:
    files = sorted(resources.EXAMPLES.glob("*.toml"))
    examples = {path.stem: read_toml(path)["title"][words.language()] for path in files}
    return render_template(
        "home.html", exams=exam_folder.all_exams(), examples=examples, root=current_app.config["ROOT"]
    )


@screen.post("/new")
def new() -> Response:
    title = " ".join(request.form["title"].split())
    name = safe_name(title).strip("_")
    if not name:
        raise Fault(say("home.no_name"), "title")
    folder = current_app.config["ROOT"] / name
    if name.lower() in _OF_ITS_OWN or folder.exists() or folder.is_symlink():
        raise Fault(say("home.name_taken", name=name), "title")
    if request.form["language"] not in (*LANGUAGES, "tr+en"):
        abort(400)
    with at("start"):
        document = _start_from(request.form.get("start", ""))
    document["seed"] = secrets.token_hex(12)
    document["language"] = request.form["language"]
    document["title"] = title
    with at("title"):
        create({folder / exam_folder.EXAM_FILE: tomlkit.dumps(document).encode()})
    return redirect(url_for("compose.page", exam=name), 303)


def _start_from(start: str) -> tomlkit.TOMLDocument:
    kind, _, name = start.partition(":")
    if kind == "example":
        document = tomlkit.parse(example_text(name, ""))
        for made_up in ("institution", "course", "instructor", "date"):
            document.pop(made_up, None)
        return document
    if kind == "copy":
        return _copy_of(exam_folder.named(name))
    return tomlkit.parse((resources.TEMPLATES / "new-exam.toml").read_text("utf-8"))


def _copy_of(exam: exam_folder.ExamFolder) -> tomlkit.TOMLDocument:
    """It finds its problems and pictures where the original does."""
    document = tomlkit.parse(toml_text(exam.file))
    way = ".." if exam.name == exam_folder.ITSELF else f"../{exam.name}"

    def from_here(value: object) -> object:
        if isinstance(value, list):
            return list(map(from_here, value))
        if isinstance(value, dict):
            return {key: from_here(each) for key, each in value.items()}
        return value if re.match(r"$|/|\\|\w:", str(value)) else f"{way}/{value}"

    written = document.unwrap()
    for key in written.keys() & set(_PATHS):
        document[key] = from_here(written[key])
    if any(exam.root.glob("*/model.py")) or len(list(exam.root.glob("*.toml"))) > 1:
        banks = document.unwrap().get("banks", [])
        document["banks"] = [way, *([banks] if isinstance(banks, str) else banks)]
    return document


@screen.get("/language/<any(tr, en):code>")
def language(code: str) -> Response:
    back = request.referrer or ""
    response = redirect(back if back.startswith(request.url_root) else url_for("home.page"), 303)
    response.set_cookie(words.COOKIE, code, max_age=_A_YEAR, samesite="Strict")
    return response
