"""A QR code's squares, spelt for the two layouts. Thirds of a row are looked up, since a class has many codes."""

import re
from functools import cache

from examgen.render.document import QrCode

_NUMBERS = [str(number) for number in range(2**QrCode.THIRD)]


def as_numbers(code: QrCode) -> str:
    """Three numbers for each row."""
    return ",".join([_NUMBERS[third] for third in code.thirds])


def as_svg_path(code: QrCode) -> str:
    """A line along the top of each run of dark squares."""
    return "".join(map(_lines, range(len(code.thirds)), code.thirds))


@cache
def _lines(place: int, third: int) -> str:
    y, x = divmod(place * QrCode.THIRD, QrCode.SIDE)
    runs = re.finditer("1+", f"{third:b}"[::-1])
    return "".join(f"M{x + run.start()} {y}H{x + run.end()}" for run in runs)
