"""TOML files, and the line on which a key stands."""

import re
import tomllib
from pathlib import Path
from typing import Any

from examgen.errors import ExamgenError
from examgen.listener import Warn
from examgen.reading.files.decoding import read_text

_STRAY_SPACE = re.compile(r"(?m)^[\w \u00a0]*=[ \u00a0]*|^[ \u00a0]+|[ \u00a0]+$")  # as pasted from Word or the web


def place(path: Path, table: str, key: str = "", word: str = "") -> str:
    """The file and line of a key (or of `word` after it), else of its table, else the first line."""
    source = path.read_bytes().decode("utf-8", "replace")
    position = 0
    for part, pattern in ((table, r"^\[{}\]"), (key, r'^"?{}"?\s*='), (word, r"\b{}\b")):
        if part and (found := re.compile(pattern.format(re.escape(part)), re.MULTILINE).search(source, position)):
            position = found.start()
    return f"{path}, line {source.count(chr(10), 0, position) + 1}"


def read_toml(path: Path, warn: Warn = lambda _: None) -> dict[str, Any]:
    try:
        return tomllib.loads(_STRAY_SPACE.sub(lambda found: found[0].replace("\u00a0", " "), read_text(path, warn)))
    except tomllib.TOMLDecodeError as error:
        fix = "correct that line; put text in straight quotes, and text with a backslash in 'single quotes'"
        raise ExamgenError(f"not valid TOML: {error}", where=path, fix=fix) from None
