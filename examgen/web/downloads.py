"""Hands out an exam's PDFs, pictures and tables, and nothing else."""

import io
import tempfile
import zipfile
from pathlib import Path

from flask import Blueprint, Response, abort, g, send_file, url_for

from examgen.web.exam_folder import looking_at
from examgen.web.words import say

screen = Blueprint("downloads", __name__)
_SHOWN = {".pdf": "application/pdf", ".png": "image/png", ".jpg": "image/jpeg"}
_SAVED = {".csv": "text/csv", ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}
_TITLES = {
    "print.pdf": "print.file_papers",
    "marking-key.pdf": "print.file_marking_key",
    "answer-sheet.xlsx": "print.file_sheet",
    "keys.zip": "print.file_keys",
    "grades.xlsx": "results.file_workbook",
    "details.csv": "results.file_details",
    "gradebook-moodle.csv": "results.file_moodle",
    "gradebook-canvas.csv": "results.file_canvas",
    "feedback.zip": "results.file_feedback",
}


def file_url(path: Path) -> str:
    """Nothing for a file that is not there, or not in the exam's folder."""
    if not (path.is_relative_to(g.exam.root) and path.is_file()):
        return ""
    return url_for("downloads.file", name=path.relative_to(g.exam.root).as_posix())


def newest_url(folder: Path, name: str) -> str:
    """Of a command's file, or of the version beside it if a person has edited that."""
    return file_url(folder / looking_at(folder).current(name))


def attachment(name: str, content: bytes) -> Response:
    return send_file(io.BytesIO(content), _SAVED[Path(name).suffix], as_attachment=True, download_name=_saved_as(name))


@screen.get("/file/<path:name>")
def file(name: str) -> Response:
    parts = name.split("/")
    if any(not part or part.startswith(".") or {"\\", ":", "\0"} & set(part) for part in parts):
        abort(404)
    path = g.exam.path(*parts)
    suffix = path.resolve().suffix
    if not (path.is_file() and suffix in _SHOWN | _SAVED):
        abort(404)
    return send_file(
        path, (_SHOWN | _SAVED)[suffix], as_attachment=suffix in _SAVED, download_name=_saved_as(path.name)
    )


@screen.get("/<any(keys, feedback):kind>.zip")
def bundle(kind: str) -> Response:
    """Every student's PDF of this kind."""
    folder = (g.exam.built if kind == "keys" else g.exam.results) / kind
    paths = [path for path in sorted(folder.glob("*.pdf")) if g.exam.holds(path)]
    if not paths:
        abort(404)
    packed = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    with zipfile.ZipFile(packed, "w", strict_timestamps=False) as archive:
        for path in paths:
            archive.write(path, path.name)
    packed.seek(0)
    return send_file(packed, "application/zip", as_attachment=True, download_name=_saved_as(f"{kind}.zip"))


def _saved_as(name: str) -> str:
    """The files of several exams meet in one Downloads folder."""
    if name not in _TITLES:
        return name
    return f"{g.exam.root.name} - {say(_TITLES[name])}{Path(name).suffix}"
