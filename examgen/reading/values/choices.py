"""A typed choice. It must name one option, and say nothing that could take it back."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations

from examgen.reading import limits
from examgen.reading.text import fold, tidy
from examgen.reading.values import vocabulary
from examgen.reading.values.quantity import read_quantity
from examgen.reading.values.reading import BLANK, Reading, is_blank
from examgen.reading.values.remarks import ARROW, doubt, with_one_arrow, without_endings
from examgen.reading.values.unit_spelling import is_unit

_FILLER = re.compile(vocabulary.any_of(vocabulary.ABOUT_A_CHOICE_TR, vocabulary.ABOUT_A_CHOICE_EN))
_ARTICLE = re.compile(rf"(?<!\w)a (?!is\b)(?={vocabulary.any_of(vocabulary.ABOUT_A_CHOICE_EN)})")
_PLACE_ENDING = re.compile(r"['’](?:n?[dt][ae](?:ki)?|y?[ıiuü])(?!\w)", re.IGNORECASE)  # C'de, B'yi
_BRACKETED = re.compile(r"\(([^()]*)\)")
_PUNCTUATION = re.compile(rf"[-–—.,:;!=/*()\[\]\"'“”‘’✓✔✅\ufe0f{ARROW}]")


def _key(text: str) -> str:
    return fold(_PLACE_ENDING.sub("", without_endings(tidy(text))).replace("≠", "!="))


def _words(texts: Iterable[str]) -> set[str]:
    return {word for text in texts for word in _PUNCTUATION.sub(" ", _key(text)).split()}


class ChoiceReader:
    """Reads the cells of one item.

    `descriptions` holds each option's text in every language. The words of `captions`, which ask the question,
    may be repeated in an answer.
    """

    def __init__(
        self, options: Sequence[str], descriptions: Mapping[str, Sequence[str]], captions: Sequence[str]
    ) -> None:
        self._options = list(options)
        described = [descriptions.get(option, ()) for option in options]
        self._known_words = [_words([*texts, *captions]) for texts in described]
        self._spellings = {_key(name[::-1]): index for index, name in enumerate(options) if _is_two_points(name)}
        for index, texts in enumerate(described):
            self._spellings |= {_key(text).rstrip("."): index for text in texts if text}
        self._spellings |= {_key(option): index for index, option in enumerate(options)}
        self._need_case = {_key(one) for one, two in combinations(options, 2) if _key(one) == _key(two)}
        own_spellings = [{_key(text).rstrip(".") for text in texts if text} for texts in described]
        shared = {spelling for one, two in combinations(own_spellings, 2) for spelling in one & two}
        self._need_case |= shared - set(map(_key, options))  # as with 5 mPa and 5 MPa
        longest_first = sorted(self._spellings, key=len, reverse=True)
        self._any_option = re.compile(rf"(?<!\w)(?<!\d[.,])(?:{'|'.join(map(re.escape, longest_first))})(?!\w|[.,]\d)")

    def read(self, text: str) -> Reading:
        """The value is the option's index."""
        if text.strip() in self._options:
            return Reading("number", self._options.index(text.strip()))
        if (whole := _key(text).strip("()[].: ")) in self._spellings and whole not in self._need_case:
            return Reading("number", self._spellings[whole])
        if is_blank(text):
            return BLANK
        if len(text) > limits.FORMULA_LENGTH:
            return Reading("review", cause="too_long")
        key = _key(with_one_arrow(_BRACKETED.sub(self._without_value, _ARTICLE.sub("", text))))
        spellings = self._any_option.findall(key)
        named = {self._spellings[spelling] for spelling in spellings}
        if not named or self._need_case.intersection(spellings):
            return Reading("review", cause="option")
        rest = self._any_option.sub(" ", key)
        if cause := doubt(rest.rstrip()) or ("several" if len(named) > 1 else ""):
            return Reading("review", cause=cause)
        index = named.pop()
        if set(_PUNCTUATION.sub(" ", _FILLER.sub(" ", rest)).split()) - self._known_words[index]:
            return Reading("review", cause="words")
        return Reading("number", index)

    def _without_value(self, brackets: re.Match[str]) -> str:
        """The value in `A (18,04 kN)` only backs the choice."""
        quantity = read_quantity(brackets[1])
        is_value = quantity and is_unit(quantity.unit) and not self._any_option.search(_key(brackets[1]))
        return " " if is_value else brackets[0]


def _is_two_points(option: str) -> bool:
    """A member AB may as well be called BA."""
    return len(option) == 2 and option.isalpha() and option.isupper()
