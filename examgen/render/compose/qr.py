"""A page's QR code."""

from functools import lru_cache

from examgen.exams.page_codes import PageCode
from examgen.render.document import QrCode

_MASK = 2  # one of the standard's eight; `encode` needs the same one in every code


def encode(code: PageCode) -> QrCode:
    """The QR code that holds this text.

    Encoding every page anew would be slow. With a fixed mask, changing the end of a text flips the same squares
    whatever its start is. So each paper is encoded once, and each page's flips are found once for the whole class.
    """
    paper = code.exam + code.variant
    end = code.text.removeprefix(paper)
    # Letters are encoded in pairs, so an odd last letter belongs with the end.
    stand_in = "0" * (len(paper) - 1) + (paper[-1] if len(paper) % 2 else "0")
    blank = "0" * len(end)
    squares = _squares(paper + blank) ^ _squares(stand_in + blank) ^ _squares(stand_in + end)
    return QrCode(squares.to_bytes(3 * QrCode.SIDE))


@lru_cache(maxsize=4096)
def _squares(text: str) -> int:
    """The code's thirds as one number."""
    import segno  # slow to load, and only those who print codes need it

    matrix = segno.make_qr(text, version=1, mode="alphanumeric", mask=_MASK).matrix
    thirds = (row[start : start + QrCode.THIRD] for row in matrix for start in range(0, QrCode.SIDE, QrCode.THIRD))
    return int.from_bytes(bytes(sum(square << place for place, square in enumerate(third)) for third in thirds))
