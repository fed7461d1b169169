"""Saying one thing in a paper's language, or in both."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from examgen.exams.wording import Wording
from examgen.markup.text import Text
from examgen.render.document import Content, block


class Voice:
    def __init__(self, language: str, layouts: Sequence[Path] = ()) -> None:
        self.wordings = [Wording(code, layouts) for code in language.split("+")]
        self.language = self.wordings[0].language  # that of figures and formulas
        self._said: dict[str | float, Content] = {}

    def _each(self, write: Callable[[Wording], str], markup: bool) -> list[Text]:
        texts = {write(wording): wording.language for wording in reversed(self.wordings)}
        return [Text(text, language, markup) for text, language in reversed(texts.items())]

    def inline(self, write: Callable[[Wording], str], markup: bool = False) -> Content:
        """`Sayfa / Page`"""
        first, *second = self._each(write, markup)
        return (first, Text(" / "), block("English", *second)) if second else first

    def stacked(self, write: Callable[[Wording], str], markup: bool = False) -> Content:
        """The Turkish paragraph, then the English one."""
        first, *second = self._each(write, markup)
        return (first, block("Break"), block("English", *second)) if second else first

    def say(self, key: str) -> Content:
        if key not in self._said:
            self._said[key] = self.inline(lambda wording: wording(key))
        return self._said[key]

    def points(self, points: float) -> Content:
        if points not in self._said:
            self._said[points] = self.inline(lambda wording: wording.points(points))
        return self._said[points]

    def own(self, words: Mapping[str, Any]) -> Content:
        """An instructor's words from the exam file."""
        return self.inline(lambda wording: words.get(wording.language, ""))
