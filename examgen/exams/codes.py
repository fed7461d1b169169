"""Variant codes: consonants only, so that no spreadsheet reads one as a number or a date, plus a check letter."""

from collections.abc import Container
from itertools import count

from examgen.digests import stream

_LETTERS = "BCDFGHJKLMNPRSTVXYZ"  # 19, a prime: the check catches any one wrong letter and any swap of two


def _remainder(letters: str) -> int:
    return sum(place * _LETTERS.index(letter) for place, letter in enumerate(reversed(letters), 1)) % len(_LETTERS)


def new_code(source: str, taken: Container[str]) -> str:
    for attempt in count():
        number, size = stream(source, attempt), len(_LETTERS)
        body = "".join(_LETTERS[number // size**place % size] for place in range(4 + attempt // 4))
        code = body + _LETTERS[-_remainder(body + _LETTERS[0])]
        if code not in taken:
            break
    return code


def as_printed(typed: str) -> str:
    return "".join(typed.split()).replace("-", "").upper()


def is_well_formed(code: str) -> bool:
    return len(code) >= 5 and set(code) <= set(_LETTERS) and _remainder(code) == 0


def near(code: str, known: Container[str]) -> list[str]:
    """Known codes one wrong, missing, extra or swapped letter away."""
    cuts = [(code[:cut], code[cut:]) for cut in range(len(code[:12]) + 1)]
    edits = {head + letter + tail[skip:] for head, tail in cuts for letter in ("", *_LETTERS) for skip in (0, 1)}
    edits |= {head + tail[:2][::-1] + tail[2:] for head, tail in cuts}
    return sorted(edit for edit in edits if edit in known)
