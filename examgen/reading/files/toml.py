"""TOML files, and the line on which a key stands."""

import re
import tomllib
from pathlib import Path
from typing import Any

from examgen import places
from examgen.errors import ExamgenError
from examgen.listener import Warn
from examgen.messages import Message
from examgen.reading.files.decoding import read_text

_STRAY_SPACE = re.compile(r"(?m)^[\w \u00a0]*=[ \u00a0]*|^[ \u00a0]+|[ \u00a0]+$")  # as pasted from Word or the web


def place(path: Path, table: str, key: str = "", word: str = "") -> str:
    """The file and line of a key (or of `word` after it), else of its table, else the first line."""
    source = path.read_bytes().decode("utf-8", "replace")
    position = 0
    for part, pattern in ((table, r"^\[{}\]"), (key, r'^"?{}"?\s*='), (word, r"\b{}\b")):
        if part and (found := re.compile(pattern.format(re.escape(part)), re.MULTILINE).search(source, position)):
            position = found.start()
    return places.line(path, source.count("\n", 0, position) + 1)


def toml_text(path: Path, warn: Warn = lambda _: None) -> str:
    return _STRAY_SPACE.sub(lambda found: found[0].replace("\u00a0", " "), read_text(path, warn))


def read_toml(path: Path, warn: Warn = lambda _: None) -> dict[str, Any]:
    try:
        return tomllib.loads(toml_text(path, warn))
    except tomllib.TOMLDecodeError as error:
        fix = Message("correct that line; put text in straight quotes, and text with a backslash in 'single quotes'")
        raise ExamgenError(Message("not valid TOML: {fault}", fault=_fault(error)), where=path, fix=fix) from None


def _fault(error: tomllib.TOMLDecodeError) -> str:
    """The parser's own words are English alone, so a translation gives only their place."""
    if found := re.fullmatch(r"(.*) \(at line (\d+), column (\d+)\)", str(error)):
        return Message("{reason} (at line {line}, column {column})", reason=found[1], line=found[2], column=found[3])
    if found := re.fullmatch(r"(.*) \(at end of document\)", str(error)):
        return Message("{reason} (at end of document)", reason=found[1])
    return str(error)
