"""Reads what a run of pdflatex over many documents says about each of them."""

import re
from typing import NamedTuple

from examgen.render.compile.proof import Found, Report

NOTES_FILE = "batch.notes"
# A document prints its page count on every page, which usually takes a second pass. Here each one assumes
# the count of the one before it, and is set again only if that was wrong. Every page and landmark is noted
# as it goes into the PDF.
MACROS = r"""\makeatletter\pdfobjcompresslevel=0 \pdfcompresslevel=1 \pdfinfoomitdate=1 \pdftrailerid{}
\pdfminorversion=7 \tracinglostchars=2 \hfuzz=1pt \vfuzz=1pt
\newwrite\Ex@notes \immediate\openout\Ex@notes=batch.notes \newcount\Ex@shipped
\def\Ex@notepage{\global\advance\Ex@shipped\@ne
  \setbox\AtBeginShipoutBox\vbox{\write\Ex@notes{page \the\c@page}\box\AtBeginShipoutBox}}
\AtBeginShipout{\Ex@notepage}
\protected\def\ExMark#1{\leavevmode\pdfsavepos\write\Ex@notes{mark #1 \the\pdflastypos\space\number\pdfpageheight}}
\def\ExNext#1#2{\typeout{^^Jexamgen:start:#1:}\setcounter{page}{1}\global\Ex@shipped\z@\Ex@resize
  \ifnum#2>0 \gdef\Ex@pages{#2}\fi}
\def\ExDone{\clearpage\immediate\write\Ex@notes{stated \Ex@pages}\xdef\Ex@pages{\the\Ex@shipped}}\makeatother"""

_START = re.compile(r"examgen:start:(\d+):")
_WARNING = re.compile(
    r"^(?:(?:LaTeX|LaTeX \w+|Package \S+|Class \S+) Warning:.*(?:\n(?!\n).*){0,4}"
    r"|Overfull \\[hv]box \(.*?\)|Missing character:.*|pdfTeX warning.*)",
    re.MULTILINE,
)
_SOURCE_LINE = re.compile(r" on input line \d+")


class Log(NamedTuple):
    """What pdflatex printed."""

    text: str

    def warnings(self) -> list[list[str]]:
        """For each document. Those raised by the layout itself go with every one."""
        preamble, *pieces = _START.split(self.text)
        return [_warnings(preamble) + _warnings(piece) for piece in pieces[1::2]]

    def last_started(self) -> int:
        return int(["0", *_START.findall(self.text)][-1])

    def error(self) -> str:
        found = re.search(r"^!.*(\n(?!\n).*){0,3}", self.text, re.MULTILINE)
        return " ".join((found[0] if found else self.text[-300:]).split())


def _warnings(text: str) -> list[str]:
    found = (_SOURCE_LINE.sub("", " ".join(warning.split())) for warning in _WARNING.findall(text))
    return list(dict.fromkeys(found))


def reports(notes: str) -> list[Report]:
    """One for each document that was finished."""
    done = []
    numbers: list[tuple[int, int]] = []
    found: list[Found] = []
    for note in notes.splitlines():
        kind, *words = note.split()
        if kind == "page":
            numbers.append((len(numbers) + 1, int(words[0])))
        elif kind == "mark":
            number, y, height = map(int, words)  # what runs off to the side is an overfull box, and is warned of
            found.append(Found(number, len(numbers), 0 <= y <= height))
        else:
            done.append(Report(len(numbers), int(words[0]), numbers, found))
            numbers = []
            found = []
    return done
