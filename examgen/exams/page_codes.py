"""The QR codes in the corners of a scannable page: what they say, and where they stand."""

import re
from typing import NamedTuple

from examgen.digests import digest
from examgen.exams.record import Record

SIZE = 12.0  # mm, without the quiet zone
# Each code's centre in mm from the top left. An answer page has all four; any other page has at least one.
CENTRES = {"A": (16.0, 16.0), "B": (194.0, 16.0), "C": (194.0, 281.0), "D": (16.0, 281.0)}

_TEXT = re.compile(r"(?P<exam>[0-9A-F]{5})(?P<variant>[A-Z]{5,12})(?P<page>[0-9]{2,3})(?P<corner>[A-D])")


class PageCode(NamedTuple):
    exam: str  # see `exam_tag`
    variant: str
    page: int
    corner: str  # a key of CENTRES

    @property
    def text(self) -> str:
        """Capitals and digits only, which fit the smallest QR code."""
        return f"{self.exam}{self.variant}{self.page:02}{self.corner}"


def parse(text: str) -> PageCode | None:
    """The code with this text, or None if examgen did not print it."""
    found = _TEXT.fullmatch(text)
    return PageCode(found["exam"], found["variant"], int(found["page"]), found["corner"]) if found else None


def exam_tag(record: Record) -> str:
    """Tells this exam's pages from another's, and from an earlier print whose boxes stood elsewhere."""
    return digest("pages", record.seed_digest, record.boxes)[:5].upper()
