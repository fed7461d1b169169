"""Which question a report quotes, and which papers have the numbers in it."""

import html
import re
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import islice

from examgen.exams.record import Item, Question
from examgen.exchange.quiz import Version
from examgen.reading.text import fold
from examgen.render.compose.languages import Languages
from examgen.render.compose.question import QuestionView, each_paper
from examgen.render.write.html import HtmlWriter

_SAMPLE = 30  # papers that are compared to find what they all share
_TAGS = re.compile(r"<[^>]*>")
_PIECES = re.compile(r"(\\\(.*?\\\))|[.;:] ")  # formulas, and the clauses between them
_LAYOUT = re.compile(r"\\(?:mathrm|text|left|right|quad)|[^\w.=()-]|_")


def squeeze(text: str) -> str:
    """Text without what an LMS may change: letter case, spaces, most punctuation and the decimal comma."""
    return _LAYOUT.sub("", fold(html.unescape(text)).replace("{,}", "."))


_squeeze_piece = lru_cache(maxsize=8192)(squeeze)  # most are the same on every paper


def _pieces(written: str) -> list[str]:
    pieces = (_squeeze_piece(piece) for piece in _PIECES.split(_TAGS.sub("", written)) if piece)
    return [piece for piece in pieces if piece]


def _in_order(pieces: Sequence[str], text: str) -> bool:
    position = 0
    for piece in pieces:
        position = text.find(piece, position)
        if position < 0:
            return False
        position += len(piece)
    return True


class Statements:
    """One question in one language, as the export words it for each paper. Texts to compare are squeezed."""

    def __init__(self, question: Question, language: str) -> None:
        self._view = QuestionView(question, Languages(language), None)
        self._writer = HtmlWriter()
        sample = [self._version(values) for values in islice(each_paper(question), _SAMPLE)]
        self._first = sample[0]
        self._shared = set.intersection(*(set(self._whole(version)) for version in sample))
        statement = _pieces(self._first.text("", "statement"))
        self._opening = _pieces(self._first.text("", "title")) + [piece for piece in statement if piece in self._shared]

    def likeness(self, text: str) -> float:
        """The share of the title and the statement's fixed words that the text has."""
        found = sum(len(piece) for piece in self._opening if piece in text)
        return found / max(1, sum(map(len, self._opening)))

    def papers(self, text: str) -> list[int]:
        """The rows of the record whose numbers and chosen words are all in the text, in their order."""
        fitting = [pieces for pieces in self._rows_by_own_pieces if _in_order(pieces, text)]
        most = max(map(len, fitting), default=0)  # a paper that says less fits too
        return [row for pieces in fitting if len(pieces) == most for row in self._rows_by_own_pieces[pieces]]

    def label(self, item: Item) -> str:
        """What stands before the item's box."""
        return squeeze(_TAGS.sub("", self._first.label(item)))

    def request(self, item: Item) -> str:
        """What ends a question that asks for this item alone."""
        return squeeze(_TAGS.sub("", self._first.request(item)))

    @cached_property
    def _rows_by_own_pieces(self) -> dict[tuple[str, ...], list[int]]:
        rows: dict[tuple[str, ...], list[int]] = {}
        for row, values in enumerate(each_paper(self._view.question)):
            own = tuple(piece for piece in self._whole(self._version(values)) if piece not in self._shared)
            rows.setdefault(own, []).append(row)
        return rows

    def _version(self, values: dict[str, float]) -> Version:
        return Version(self._view, self._writer, "", values, {}, None)

    def _whole(self, version: Version) -> list[str]:
        texts = [version.text("", "statement")]
        texts += [version.text("parts", part.name) for part in self._view.parts if part.name]
        return [piece for text in texts for piece in _pieces(text)]
