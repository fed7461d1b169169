"""Whether two spellings are one person's name: `A. Ornek`, `ÖRNEK, Ayşe` and `Ayşe Nur Örnek` are."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from difflib import SequenceMatcher
from enum import IntEnum
from functools import cached_property

from examgen.reading.text import fold

_WORD = re.compile(r"[^\W\d_]+|\d+")
_MOST_WORDS = 8
_TYPO = 0.74  # the share of their letters that two spellings of a word have in common: three of four
_MOST_NAMESAKES = 3  # a name that fits more students points to none
_MOST_CANDIDATES = 50


class Likeness(IntEnum):
    NONE = 0
    NEAR = 1  # but for a typo, or for one word of three
    SAME = 2  # but for order, diacritics, initials and words that are left out


def is_anonymous(text: str) -> bool:
    """Whether this cell names nobody."""
    return fold(text).strip("-–—?. ") in ("", "anonymous", "anonim")


def likeness(first: str, second: str) -> Likeness:
    if first == second:
        return Likeness.SAME
    shorter, longer = sorted((_words(first), _words(second)), key=len)
    if not shorter:
        return Likeness.NONE
    if not _unmatched(shorter, longer, _begins):
        return Likeness.SAME
    left = _unmatched(shorter, longer, _resembles)
    one_word_changed = len(shorter) >= 3 and len(left) == 1 and not left[0].isdigit()
    if not left or one_word_changed or _run_together(shorter, longer):
        return Likeness.NEAR
    return Likeness.NONE


def _words(name: str) -> list[str]:
    return _WORD.findall(fold(name[:200]))[:_MOST_WORDS]


def _unmatched(words: list[str], others: list[str], alike: Callable[[str, str], bool]) -> list[str]:
    """The words that are left when each has taken one of the others: an equal one if it can, or else one alike."""
    free = list(others)
    for test in (str.__eq__, alike):
        left = []
        for word in sorted(words, key=len, reverse=True):
            partner = next((other for other in free if test(word, other)), None)
            if partner is None:
                left.append(word)
            else:
                free.remove(partner)
        words = left
    return words


def _begins(word: str, other: str) -> bool:
    return word.isalpha() and (word.startswith(other) or other.startswith(word))


def _resembles(word: str, other: str) -> bool:
    if _begins(word, other):
        return True
    return word.isalpha() and (sorted(word) == sorted(other) or SequenceMatcher(None, word, other).ratio() >= _TYPO)


def _run_together(shorter: list[str], longer: list[str]) -> bool:
    """Whether the names have the same letters, as `Ayşenur Örnek` and `Örnek Ayşe Nur` have."""
    return len(shorter) < len(longer) and sorted("".join(shorter)) == sorted("".join(longer))


class NameIndex:
    """Finds the students of a given name."""

    def __init__(self, names: Mapping[str, str]) -> None:
        self._names = names

    def closer_than(self, typed: str, known: Likeness) -> list[str]:
        """The ids of the few students whose names are more like `typed` than a name of likeness `known` is."""
        if known is Likeness.SAME:
            return []
        words = _words(typed)
        candidates = self._by_words.get(" ".join(sorted(words)))
        if not candidates or len(words) == 1:
            sharing = sorted((self._by_word.get(word, []) for word in words), key=len)
            candidates = list(dict.fromkeys(each for ids in sharing for each in ids[:_MOST_CANDIDATES]))
        found = {each: likeness(typed, self._names[each]) for each in candidates[:_MOST_CANDIDATES]}
        best = max(found.values(), default=known)
        closest = [each for each, how in found.items() if how == best > known]
        return closest if len(closest) <= _MOST_NAMESAKES else []

    @cached_property
    def _by_words(self) -> dict[str, list[str]]:
        index = defaultdict(list)
        for student_id, name in self._names.items():
            index[" ".join(sorted(_words(name)))].append(student_id)
        return index

    @cached_property
    def _by_word(self) -> dict[str, list[str]]:
        index: dict[str, list[str]] = defaultdict(list)
        for words, ids in self._by_words.items():
            for word in set(words.split()):
                index[word] += ids
        return index
