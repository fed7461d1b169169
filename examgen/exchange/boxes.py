"""boxes.csv: where each answer is written on the answer page."""

from collections.abc import Callable
from pathlib import Path

from examgen.exams.boxes import Box
from examgen.exams.record import Record
from examgen.storage import csvfile


def boxes_csv(record: Record) -> Callable[[Path], None]:
    """A function that writes a row for each box of each paper."""
    boxes = [box._replace(option=csvfile.text(box.option)) for box in record.boxes]
    rows = ((variant, *box) for variant in record.variants for box in boxes)
    return csvfile.writer(["variant", *Box._fields], rows)
