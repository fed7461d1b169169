"""boxes.csv: where each answer is written on the answer page."""

from collections.abc import Callable
from pathlib import Path

from examgen.exams.boxes import Box
from examgen.exams.record import Record
from examgen.storage import csvfile


def boxes_csv(record: Record) -> Callable[[Path], None]:
    """A function that writes a row for each box of each paper."""
    papers = zip(record.variants, record.forms, strict=True)
    rows = (
        (variant, *box._replace(option=csvfile.text(box.option)))
        for variant, form in papers
        for box in record.boxes_of(form)
    )
    return csvfile.writer(["variant", *Box._fields], rows)
