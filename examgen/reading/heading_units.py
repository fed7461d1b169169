"""The unit in which a heading asks for its answer: `Q1.M [kN·m]`, `moment, in kN·m`, `kN·m cinsinden`, `F / kN`."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from examgen.messages import Message
from examgen.reading.text import fold
from examgen.reading.values.unit_spelling import convert, proper_unit

_WORD = re.compile(r"[^\s()\[\],;:?!=\"“”'’]+")
_ITEM = re.compile(r"(?:\d+ ?[.)-] ?)?[(\[]?Q\d+[ ._:-]{1,3}\w+", re.IGNORECASE)
_MOST_WORDS = 3  # of one unit, as in `N / mm2`

# These are matched against the folded text before or after a unit.
_AFTER_ITEM = re.compile(r"(\d+ ?[.)-] ?)?[^ ]+ ?[(\[/]( ?in)?")
_AFTER_POWER = re.compile(r".*(?:[(\[×*x/]|\bin) ?(10 ?\^? ?[-−]?\d\d?|1000|1e-?\d+|thousands? of|millions? of|bin)")
_AFTER_NUMBER = re.compile(r".*(?:^|[^\w.]|\d[.,])\d+-?")
_AFTER_GIVEN = re.compile(r".*\b(?:(?:for|with|where|given|if|when|and|take|use) \S+(?: is)? in|\S+ is (?:given )?in)")
_AFTER_CUE = re.compile(r".*(?:\bin(?: units of)?|\b(?:units?|birimi?) ?[:=]?| /)")
_BEFORE_CUE = re.compile(r"[)\]]? ?(?:cinsi|birim|olarak)")
_AT_END = re.compile(r"[)\]]?[ .:?*]*")


class _Kind(Enum):
    BESIDE_ITEM = auto()  # `Q1.M [kN·m] moment`
    STATED = auto()  # in brackets, after `in`, before `cinsinden`, or alone at the end
    LOOSE = auto()  # anywhere else: it may be a given's
    SCALED = auto()  # after a power of ten


class _Mention(NamedTuple):
    unit: str
    kind: _Kind


class Stated(NamedTuple):
    unit: str  # properly written; empty if the heading states none
    doubt: str = ""  # a warning


def stated_unit(heading: str, asked: str) -> Stated:
    """The unit of the answers under a heading, for an item that the paper asks for in the unit `asked`."""
    mentions = list(_mentions(heading))
    fitting = [mention for mention in mentions if convert(mention.unit, asked).kind == "number"]
    for kind in (_Kind.BESIDE_ITEM, _Kind.STATED):
        units = [mention.unit for mention in fitting if mention.kind is kind]
        if units and all(_is_same(unit, units[0]) for unit in units):
            return Stated(units[0])
    others = [mention for mention in fitting if mention.kind is _Kind.SCALED or not _is_same(mention.unit, asked)]
    others += [mention for mention in mentions if mention.kind is _Kind.BESIDE_ITEM and mention not in fitting]
    if not others:
        return Stated("")
    taken = Message("in {unit}, as on the paper", unit=asked) if asked else Message("as plain numbers")
    return Stated(
        "",
        Message(
            "the heading '{heading}' mentions {unit}, but does not plainly give the answer's unit; bare numbers "
            "were read {taken}. If that is wrong, put their unit in square brackets straight after the item",
            heading=heading[:60],
            unit=others[0].unit,
            taken=taken,
        ),
    )


def units_row(cells: list[str]) -> list[str] | None:
    """Each cell's unit, if these cells are a row of units under the header."""
    bare = [cell.strip("()[] -–") for cell in cells]
    found = [proper_unit(cell) for cell in bare]
    return found if any(found) and all(unit or not cell for unit, cell in zip(found, bare, strict=True)) else None


def _is_same(unit: str, other: str) -> bool:
    conversion = convert(unit, other)
    return conversion.kind == "number" and abs(conversion.factor - 1) < 1e-9


def _mentions(heading: str) -> Iterator[_Mention]:
    """Every unit in the heading, but for those of given values such as `20 mm`."""
    heading = re.sub(r"^(\S*?\.\w+)/", r"\1 / ", heading)  # `Q1.F/kN`
    words = list(_WORD.finditer(heading))
    item = _ITEM.match(heading)
    done = item.end() if item else 0
    for index, word in enumerate(words):
        if word.start() < done or word[0] == "/" or _is_preposition(heading, word):
            continue
        for last in reversed(words[index : index + _MOST_WORDS]):
            typed = heading[word.start() : last.end()].rstrip(".*")
            is_phrase = not re.search(r"[,;:?!=()\[\]]|\. |\sin$|/$", typed)
            if is_phrase and not typed[:1].isdigit() and (unit := proper_unit(typed)):
                done = last.end()
                if kind := _kind(fold(heading[: word.start()]), fold(heading[done:])):
                    yield _Mention(unit, kind)
                break


def _is_preposition(heading: str, word: re.Match[str]) -> bool:
    """Whether this is the word `in`, and not the inch or a Turkish ending."""
    return word[0].lower() == "in" and not re.fullmatch(r"[(\[]in[)\]]", heading[word.start() - 1 : word.end() + 1])


def _kind(before: str, after: str) -> _Kind | None:
    """How a unit stands between these two texts; None if it is a given value's."""
    in_brackets = before.endswith(("(", "[")) and after.startswith((")", "]"))
    if _AFTER_ITEM.fullmatch(before) and (after.startswith((")", "]")) or before.endswith("/")):
        return _Kind.BESIDE_ITEM
    if _AFTER_POWER.fullmatch(before):
        return _Kind.SCALED
    if _AFTER_NUMBER.fullmatch(before.rstrip("([ ")) and not (in_brackets and "=" not in before[-12:]):
        return None
    if _AFTER_GIVEN.fullmatch(before):
        return _Kind.LOOSE
    alone_at_end = before.endswith((",", ":", ";", "-", "–", "?")) and _AT_END.fullmatch(after)
    if in_brackets or alone_at_end or _AFTER_CUE.fullmatch(before) or _BEFORE_CUE.match(after):
        return _Kind.STATED
    return _Kind.LOOSE
