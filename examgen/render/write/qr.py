"""A QR code's squares, spelt for the two layouts. Thirds of a row are looked up, since a class has many codes."""

import re
from functools import cache

from examgen.render.document import QrCode

_THIRD = QrCode.SIDE // 3
_SHIFTS = range(0, QrCode.SIDE**2, _THIRD)


def as_numbers(code: QrCode) -> str:
    """Three numbers for each row. The binary digits of each, from the last, are seven squares from the left."""
    return ",".join([str(code.squares >> shift & 0b1111111) for shift in _SHIFTS])


def as_svg_path(code: QrCode) -> str:
    """A line along the top of each run of dark squares."""
    return "".join([_lines(shift, code.squares >> shift & 0b1111111) for shift in _SHIFTS])


@cache
def _lines(shift: int, squares: int) -> str:
    y, x = divmod(shift, QrCode.SIDE)
    runs = re.finditer("1+", f"{squares:b}"[::-1])
    return "".join(f"M{x + run.start()} {y}H{x + run.end()}" for run in runs)
