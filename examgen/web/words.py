"""The language of the person at the desk, and the desk's words in it."""

import os
import tomllib
from functools import cache
from typing import Any

from flask import current_app, g, request

from examgen import resources
from examgen.markup import numbers
from examgen.messages import translated
from examgen.problems.texts import LANGUAGES

COOKIE = "examgen-language"


def language() -> str:
    """The one that was chosen, or else the browser's."""
    if "language" not in g:
        chosen = request.cookies.get(COOKIE)
        g.language = chosen if chosen in LANGUAGES else request.accept_languages.best_match(("en", "tr"), "en")
    return str(g.language)


@cache
def wording(code: str) -> dict[str, str]:
    tables = tomllib.loads((resources.TEMPLATES / "desk" / "words" / f"{code}.toml").read_text("utf-8"))
    return {f"{name}.{key}": text for name, table in tables.items() for key, text in table.items()}


def say(key: str, /, **values: Any) -> str:
    """With `count=1`, the text KEY_one is taken if there is one."""
    texts = wording(language())
    text = texts.get(f"{key}_one", texts[key]) if values.get("count") == 1 else texts[key]
    return text.format(**{name: number(value) if isinstance(value, float) else value for name, value in values.items()})


def number(value: float | None, decimals: int = 2) -> str:
    if value is None or value != value:
        return "–"
    return numbers.local(round(float(value), decimals), language())


def told(message: str) -> str:
    """A command's error, warning or note. Its paths start at the exam's folder, or else at the desk's."""
    text = translated(message, language())
    for folder in (g.exam.root if "exam" in g else None, current_app.config["ROOT"]):
        if folder and folder.parent != folder:
            text = text.replace(f"{folder}{os.sep}", "")
    return text
