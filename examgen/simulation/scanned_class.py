"""A made-up class's answer pages, as they come from the department's copier."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from examgen.exams.record import Record
from examgen.simulation import devices, filling, scan_files
from examgen.storage.names import file_stem

DPI = 200
_UPSIDE_DOWN = 8  # one page in so many


def scan_class(
    built_folder: Path, record: Record, sheets: Mapping[int, Mapping[str, str]], target_pdf: Path, seed: int = 0
) -> None:
    """Write one PDF of the filled answer pages, shuffled and a few upside down.

    `sheets` has the answers by the record's row and by item, as `filling.fill_page` takes them.
    """
    scan_files.write_pdf(target_pdf, _scans(built_folder, record, sheets, seed), DPI)


def _scans(folder: Path, record: Record, sheets: Mapping[int, Mapping[str, str]], seed: int) -> Iterator[np.ndarray]:
    random = np.random.default_rng(seed)
    hands = {row: int(random.integers(2**31)) for row in sheets}
    all_boxes = {row: record.boxes_of(record.forms[row]) for row in sheets}
    pile = [(row, page) for row in sheets for page in sorted({box.page for box in all_boxes[row]})]
    for position, index in enumerate(random.permutation(len(pile))):
        row, page = pile[index]
        paper = folder / "papers" / f"{file_stem(record.students[row].id)}.pdf"
        boxes = [box for box in all_boxes[row] if box.page == page]
        filled = filling.fill_page(filling.print_page(paper, DPI, page), DPI, boxes, sheets[row], hands[row])
        turns = 2 if position % _UPSIDE_DOWN == 1 else 0
        yield devices.copier(filled, DPI, hands[row] + page, scan_dpi=DPI, turns=turns)
