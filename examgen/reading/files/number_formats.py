"""Number formats that change how an id looks: with `000000`, a cell that holds 9901 shows 009901."""

import re

from examgen.reading.text import ExactNumber

_PIECE = re.compile(r'"([^"]*)"|\\(.)|([- 1-9])|(0)')  # text in quotes, an escaped or a plain character, a digit
_DIGIT = "\0"


def id_pattern(code: str) -> str:
    """What `as_shown` needs of a format such as `000000` or `"B"00-0000`; nothing for any other kind."""
    code = re.sub(r"\[(\$-\w+|[A-Za-z]+)\]|_.", "", code).partition(";")[0].lstrip("#")  # no locale, colour, padding
    if _PIECE.sub("", code):
        return ""
    pattern = "".join(_DIGIT if zero else "".join(text) for *text, zero in _PIECE.findall(code)).strip()
    only_pads = len(pattern) > 1 and not pattern.strip("0" + _DIGIT)
    return pattern if only_pads or _is_code(pattern) else ""


def _is_code(pattern: str) -> bool:
    """Whether the text beside the digits is part of an id, and not a unit as in `0 "MPa"`."""
    return pattern.count(_DIGIT) >= 4 and pattern.endswith(_DIGIT)


def as_shown(cell: str, pattern: str) -> str:
    """A whole number as the pattern shows it. Any other cell stays as it is, so no decimal is rounded away."""
    if not (isinstance(cell, ExactNumber) and cell.isdecimal()) or _DIGIT not in pattern:
        return cell
    first, *later = pattern.split(_DIGIT)
    digits = cell.zfill(len(later))
    extra = len(digits) - len(later)  # these go before the first place
    shown = first + digits[:extra] + "".join(digit + text for digit, text in zip(digits[extra:], later, strict=True))
    return ExactNumber(shown) if shown.isdecimal() else shown
