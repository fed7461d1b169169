"""Why a cell cannot be read as a number. Each cause is a key of [notes] in the wording."""

import re

from examgen.reading.text import fold
from examgen.reading.values import vocabulary
from examgen.reading.values.quantity import read_quantity
from examgen.reading.values.timestamps import MONTHS
from examgen.reading.values.unit_spelling import is_unit


class UnreadError(ValueError):
    """A cell, or a part of one, that a person must read."""

    def __init__(self, cause: str) -> None:
        super().__init__(cause)
        self.cause = cause


_MONTH = "|".join(f"{name[:3]}(?:{name[3:]})?" for names in MONTHS for name in names.split())
_SPREADSHEET_ERROR = re.compile(r"#(?:[a-z#]|$)|(?:err|hata):\d")
_DATE = re.compile(
    rf"(?:\d{{1,4}}[-./ ]*(?:{_MONTH})|(?:{_MONTH})[-./ ]*\d{{1,4}})(?:[-./, ]+[\d:]+)*\.?$"
    r"|(?:\d{4}([-./])\d\d?\1\d\d?|\d\d?([-./])\d\d?\2(?:\d\d|\d{4}))(?:$|[ t]\d)|-?\d+:\d\d(?:$|:| [ap]m)"
)
_RANGE = re.compile(rf"\d[^\d=*(]{{0,8}}(?:-|\.\.| to | ile | ila ) ?\d|±|\+/?-|{vocabulary.any_of(vocabulary.BOUNDS)}")
_CALCULATION = re.compile(
    r"[\d)] ?(?:[^\W\d]+ ?)?[*+^] ?[\d(]|(?<!^0)(?<=[\d )])x ?[\d(]|(?:√|sqrt|sin|cos|tan) ?[\d(]"
)
_SEVERAL = re.compile(r"\d[^\d]*(?:[ ;&]|\bve)[^\d]*\d|\d,\d+,\d|\d/\d+/\d")
_WORD = re.compile(r"[^\W\d_]{2}")
_UNIT_LIKE = re.compile(r"[(\[]?(?:[^\W\d_]|[°%])(?:\D|\d(?!\d))*")


def damage(text: str) -> str:
    """What a spreadsheet made of the answer: "spreadsheet_error" or "date". Empty if it seems untouched."""
    key = fold(text)
    if _SPREADSHEET_ERROR.match(key):
        return "spreadsheet_error"
    return "date" if _DATE.match(key) else ""


def cause_of(piece: str) -> str:
    """Why a piece of a cell, which should be one number with its unit, is not."""
    quantity = read_quantity(piece)
    key = fold(f"1 {quantity.unit}" if quantity and quantity.unit.isalpha() else piece)  # 2x10^6 is one number
    for cause, pattern in (("range", _RANGE), ("unfinished", _CALCULATION), ("several", _SEVERAL)):
        if pattern.search(key):
            return cause
    if quantity is None:
        return "words" if _WORD.search(piece) and not piece[:1].isdigit() else "unreadable"
    if not _UNIT_LIKE.fullmatch(quantity.unit):
        return "words" if _WORD.search(quantity.unit) else "unreadable"
    first, *more = re.split(r"[ ']+", quantity.unit)
    return "words" if more and (is_unit(first) or len(more) > 1) else "unit"
