"""What is known of a problem without loading it: its title, topic and minutes, and its picture files."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from examgen.errors import ExamgenError, suggest
from examgen.messages import Message
from examgen.problems.texts import LANGUAGES
from examgen.reading.files.toml import place, read_toml

FILE = "about.toml"
KEYS = ("topic", "minutes", "figure_width")
PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg", ".svg", ".pdf")
_LIMITS = {"minutes": (0.1, 600), "figure_width": (10, 168)}


@dataclass(frozen=True)
class About:
    topic: str = ""
    minutes: float | None = None  # the author's estimate for the whole problem
    figure_width: float | None = None  # mm, of a picture file
    pictures: dict[str, Path] = field(default_factory=dict)  # by name: `figure`, or that of a note or a drawing


def is_small_file(problem: Path) -> bool:
    """Whether a problem is one TOML file, and not a folder."""
    return problem.is_file()


def read(problem: Path) -> About:
    """Raises ExamgenError, with its line, at a wrong value."""
    path = problem if is_small_file(problem) else problem / FILE
    written = read_toml(path) if path.exists() else {}
    for key, value in written.items():
        if key not in KEYS and path != problem:
            cause = Message("unknown key '{key}'", key=key)
            raise ExamgenError(cause, where=place(path, "", key), fix=suggest(key, KEYS))
        if key in _LIMITS and not _is_within(value, *_LIMITS[key]):
            low, high = _LIMITS[key]
            fix = Message("give a number from {low} to {high}", low=low, high=high)
            cause = Message("{key} cannot be {value!r}", key=key, value=value)
            raise ExamgenError(cause, where=place(path, "", key), fix=fix)
    if not isinstance(topic := written.get("topic", ""), str):
        cause = Message("the topic is not one text")
        raise ExamgenError(cause, where=place(path, "", "topic"), fix=Message('write topic = "springs"'))
    pictures = _named_picture(path, written) if path == problem else _pictures_in(problem)
    return About(topic, written.get("minutes"), written.get("figure_width"), pictures)


def title(problem: Path, language: str) -> str:
    """In this language, or else in the one that the problem has."""
    languages = (language, *LANGUAGES)
    if is_small_file(problem):
        titles = read_toml(problem).get("title", problem.stem)
        return str(
            next((titles[each] for each in languages if each in titles), "") if isinstance(titles, dict) else titles
        )
    files = (problem / f"{each}.toml" for each in languages)
    return next((str(read_toml(file).get("title", "")) for file in files if file.exists()), "")


def _is_within(value: Any, low: float, high: float) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and low <= value <= high


def _named_picture(path: Path, written: dict[str, Any]) -> dict[str, Path]:
    if "figure" not in written:
        return {}
    return {"figure": picture_file(path.parent, str(written["figure"]), place(path, "", "figure"))}


def picture_file(folder: Path, name: str, where: str) -> Path:
    """Raises ExamgenError unless the file is there, and of a kind that can be printed."""
    path = folder / name
    if not (path.is_file() and path.suffix.lower() in PICTURE_SUFFIXES):
        fix = Message("name a PNG, JPEG, SVG or PDF file, relative to this file")
        raise ExamgenError(Message("'{name}' is missing or not a picture", name=name), where=where, fix=fix)
    return path


def _pictures_in(folder: Path) -> dict[str, Path]:
    """Of two files with one name, the first in the alphabet."""
    files = sorted((path for path in folder.iterdir() if path.suffix.lower() in PICTURE_SUFFIXES), reverse=True)
    return {"figure" if path.stem.lower() == "figure" else path.stem: path for path in files}
