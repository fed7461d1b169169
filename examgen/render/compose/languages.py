"""Saying one thing in a paper's language, or in both."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from examgen.exams.wording import Wording
from examgen.markup.text import Text
from examgen.render.document import Content, block


def _joined(texts: Sequence[Text], between: Content) -> Content:
    """One text, or the Turkish and the English where they differ."""
    first, last = texts[0], texts[-1]
    return first if first.content == last.content else (first, between, block("English", last))


def side_by_side(texts: Sequence[Text]) -> Content:
    return _joined(texts, Text(" / "))


class Languages:
    """The one or two languages of a paper, given as `tr`, `en` or `tr+en`."""

    def __init__(self, language: str, layouts: Sequence[Path] = ()) -> None:
        self.wordings = [Wording(code, layouts) for code in language.split("+")]
        self.main = self.wordings[0].language  # that of figures and formulas
        self._said: dict[str | float, Content] = {}

    def _each(self, write: Callable[[Wording], str], markup: bool) -> list[Text]:
        return [Text(write(wording), wording.language, markup) for wording in self.wordings]

    def inline(self, write: Callable[[Wording], str], markup: bool = False) -> Content:
        """`Sayfa / Page`"""
        return side_by_side(self._each(write, markup))

    def stacked(self, write: Callable[[Wording], str], markup: bool = False) -> Content:
        """The Turkish paragraph, then the English one."""
        return _joined(self._each(write, markup), block("Break"))

    def say(self, key: str) -> Content:
        if key not in self._said:
            self._said[key] = self.inline(lambda wording: wording(key))
        return self._said[key]

    def narrow(self, key: str) -> Content:
        """A few words that must not wrap: the Turkish over the English."""
        first, *others = self._each(lambda wording: wording(key), markup=False)
        return block("Stack", first, block("English", others[0])) if others else first

    def points(self, points: float) -> Content:
        if points not in self._said:
            self._said[points] = self.inline(lambda wording: wording.points(points))
        return self._said[points]

    def own(self, words: Mapping[str, Any]) -> Content:
        """An instructor's words from the exam file."""
        return self.inline(lambda wording: words.get(wording.language, ""))
