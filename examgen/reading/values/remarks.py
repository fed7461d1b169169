"""What a student writes around an answer: a verdict, a direction, the rest of a sentence, or a doubt."""

import re
import string
from enum import Enum, StrEnum, auto
from typing import NamedTuple

from examgen.reading.values import vocabulary
from examgen.reading.values.vocabulary import any_of

GAP = "¦"  # stands where a remark was
ARROW = "⇒"  # any arrow that leads on to a result


class Sign(StrEnum):
    """How an answer's sign counts, as its problem declares."""

    POSITIVE = "positive"
    MAGNITUDE = "magnitude"
    SIGNED = "signed"


class Direction(Enum):
    NONE = auto()
    TENSION = auto()
    COMPRESSION = auto()
    SPATIAL = auto()  # down, clockwise
    UNCLEAR = auto()  # two kinds at once, or a letter such as (C), which may be compression or a point


class Remarked(NamedTuple):
    text: str  # with a GAP for each remark
    direction: Direction


_LOWER = str.maketrans(
    string.ascii_uppercase + "çğıöşüâîûÇĞİÖŞÜÂ’",
    string.ascii_lowercase + "cgiosuaiucgiosua'",
)
_ENDING = re.compile(
    r"(?:['’`´] ?(?:[dt][ıiuü]r|l[ıiuü]k|y?[ae](?= e[şs]it))"
    r"|(?<=[^\W_]|°)(?!(?<=\d)tur)[dt][ıiuü]r| (?!tur)[dt][ıiuü]r)(?!\w)",
    re.IGNORECASE,
)
_SIDEWAYS = re.compile(r"(?:[→⟶➡]|-+>|<-+)(?=[ .)\]]*$| ?[)\],;])")
_ARROWS = re.compile(r"[-=]+>(?!=)|[→⟶➡➔➜⇨⟹∴]|\\(?:[Rr]ightarrow|implies|to)\b")
_PART = r"(?:nokta|per[cç]in|kesit|mesne[td]|c[ıi]vata|boru|[cç]ubu[kğg])\w*"
_BY_LETTER_CASE = re.compile(
    rf"(?P<place>\b[A-H]{{1,2}} {_PART}|\b(?:(?:at|on) (?:point |rivet |section )?|(?:in )?(?:rivet|bolt) )[A-H]\b"
    r"|\babout [A-HO]\b|\b[A-HO] (?:noktasına göre|etrafında)|^\(?[a-h]\) )|(?P<UNCLEAR>(?<= )\([A-HÇT]\))"
)
# After another unit, these are no minutes or inches.
_AFTER_A_UNIT = r"(?<=[a-z] )(?<!per )(?<!bolu )(?:\(?min\b\.?\)?$|in (?:diameter|total|magnitude)\b)"
_REMARK = re.compile(
    rf"(?P<verdict>{any_of(vocabulary.VERDICTS)}|[✓✔✅☑👍]|√(?=[ .)]*$))"
    rf"|(?P<TENSION>{any_of(vocabulary.TENSION)})|(?P<COMPRESSION>{any_of(vocabulary.COMPRESSION)})"
    rf"|(?P<SPATIAL>{any_of(vocabulary.DIRECTIONS)}|[←↑↓↖-↙↶↷↺↻⟲⟳⤴⤵⤸⤹⇐⇑⇓⬅-⬇⭮⭯🔃🔄])"
    rf"|(?P<sentence>{any_of(vocabulary.SENTENCE)}|{_AFTER_A_UNIT})"
)
_CROSS = re.compile("[✗✘❌]")
_EMPTY_BRACKETS = re.compile(rf"[(\[{{][ ,;.!{ARROW}]*{GAP}[ ,;.!{GAP}{ARROW}]*[)\]}}]")
_GAPS = re.compile(rf"(?: ?[-:.!] ?)?{GAP}(?:(?: ve | and |[-/ ])*{GAP}|!|\.(?!\d))*")

_HEDGE = re.compile(rf"\?|{any_of(vocabulary.HEDGES)}| m[iu]$")
_NEGATION = re.compile(rf"≠|!=|=/=|{_CROSS.pattern}|{any_of(vocabulary.NEGATIONS)}")
_ALTERNATIVE = re.compile(any_of(vocabulary.ALTERNATIVES))


def lowered(text: str) -> str:
    """The text as the vocabulary is spelt. Unlike `fold`, it keeps every character in its place."""
    return text.translate(_LOWER)


def without_endings(text: str) -> str:
    """`13'tür` as `13` and `kritiktir` as `kritik`. In `13 tur` the word is a unit, and stays."""
    return _ENDING.sub("", text)


def with_one_arrow(text: str) -> str:
    """The text with ARROW for each arrow that leads on to something. One that leads nowhere is a direction."""
    return _ARROWS.sub(ARROW, _SIDEWAYS.sub("←", text))


def set_aside(text: str) -> Remarked:
    """The text without the remarks that are understood, and the direction that they give."""
    text = with_one_arrow(without_endings(text)).rstrip("!")
    if re.search("[<>≤≥]", text):  # after a comparison a cross is a verdict; elsewhere it may strike the answer out
        text = _CROSS.sub(GAP, text)
    kinds: set[str | None] = set()
    text = _leave_gaps(text, list(_BY_LETTER_CASE.finditer(text)), kinds)
    text = _leave_gaps(text, list(_REMARK.finditer(lowered(text))), kinds)
    if GAP in text:
        text = _GAPS.sub(GAP, _EMPTY_BRACKETS.sub(GAP, _GAPS.sub(GAP, text)))
    directions = [direction for direction in Direction if direction.name in kinds]
    if len(directions) > 1:
        return Remarked(text, Direction.UNCLEAR)
    return Remarked(text, directions[0] if directions else Direction.NONE)


def _leave_gaps(text: str, remarks: list[re.Match[str]], kinds: set[str | None]) -> str:
    for remark in reversed(remarks):
        kinds.add(remark.lastgroup)
        text = text[: remark.start()] + GAP + text[remark.end() :]
    return text


def doubt(text: str) -> str:
    """Why the text does not stand by one answer: "hedge", "negation" or "several". Empty if it does."""
    key = lowered(text)
    if _HEDGE.search(key):
        return "hedge"
    if _NEGATION.search(key):
        return "negation"
    return "several" if _ALTERNATIVE.search(key) else ""


def leaves_sign_alone(direction: Direction, sign: Sign) -> bool:
    """Whether a value that is not negative means the same with this direction as without it."""
    if sign is Sign.MAGNITUDE or direction in (Direction.NONE, Direction.TENSION):
        return True
    return sign is Sign.POSITIVE and direction is Direction.SPATIAL
