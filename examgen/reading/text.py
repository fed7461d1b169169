"""The text of a cell: tidying it, and the key by which it is compared."""

import unicodedata

_TURKISH = str.maketrans("çğıöşüÇĞİÖŞÜ", "cgiosucgiosu")  # a short cut for the usual case
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u202a\u202c\u2060\xad"


def tidy(text: str) -> str:
    """Text in NFC, without the invisible marks that copying leaves behind."""
    if text.isascii():
        return text
    for mark in _INVISIBLE:
        text = text.replace(mark, "")
    return unicodedata.normalize("NFC", text)


def fold(text: str) -> str:
    """A key that ignores letter case (İ and ı too), diacritics and stray spaces."""
    if not text.isascii():
        text = text.translate(_TURKISH)
    if not text.isascii():
        parts = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", text).casefold().replace("ı", "i"))
        text = "".join(char for char in parts if unicodedata.category(char) not in ("Mn", "Cf"))
    return " ".join(text.lower().split())


def unguard(text: str) -> str:
    """Text without the apostrophe that keeps a spreadsheet from running it."""
    return text[1:] if text.startswith(("'=", "'+", "'-", "'@")) else text


class ExactNumber(str):
    """The text of a workbook's number cell: its point is a decimal point, whoever typed it."""

    __slots__ = ()
