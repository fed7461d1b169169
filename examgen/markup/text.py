"""Running text: words, **bold** words and $maths$."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from examgen.errors import ExamgenError
from examgen.markup import maths
from examgen.messages import Message

Fill = Callable[[str], tuple[str, str]]  # a slot's key -> its numeral and unit


class Text(NamedTuple):
    """Words in one language. Only an author's text is markup; everything else is printed letter for letter."""

    content: str
    language: str = "en"
    markup: bool = False


class Span(NamedTuple):
    kind: str  # plain, bold, maths, display or break
    text: str = ""


_PIECE = re.compile(r"(?<!\\)\$\$(?P<display>.+?)\$\$|(?<!\\)\$(?P<maths>.+?)\$|\*\*(?P<bold>.+?)\*\*", re.DOTALL)
SLOT = re.compile(r"\\slot\{([^|:}]+)")


@lru_cache(maxsize=8192)
def spans(markup: str) -> tuple[Span, ...]:
    """The pieces of an author's text. An empty line starts a new paragraph."""
    found: list[Span] = []
    for paragraph in re.split(r"\n\s*\n", markup.strip()):
        found += [Span("break")] if found else []
        line, end = re.sub(r"[ \t\n]+", " ", paragraph).strip(), 0
        for piece in _PIECE.finditer(line):
            kind = str(piece.lastgroup)
            if kind != "bold":
                maths.parse(piece[kind])
            found += [_plain(line[end : piece.start()]), Span(kind, piece[kind])]
            end = piece.end() + (kind == "display" and line[piece.end() :].startswith(" "))
        found.append(_plain(line[end:]))
    return tuple(span for span in found if span.text or span.kind == "break")


def _plain(text: str) -> Span:
    if re.search(r"(?<!\\)\$", text):
        cause = Message("a $ has no partner in '{text}'", text=text.strip())
        raise ExamgenError(cause, fix=Message("close the formula, or write \\$"))
    return Span("plain", text.replace(r"\$", "$").replace("'", "’"))


def one_line(text: str) -> str:
    """Users' text on one line, with no control characters."""
    text = unicodedata.normalize("NFC", text)
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c == "\u00a0" else " " if c.isspace() else "" for c in text)
