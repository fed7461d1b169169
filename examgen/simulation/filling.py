"""A student's answers, written into the picture of a printed answer page."""

import re
from collections.abc import Mapping, Sequence
from contextlib import closing
from pathlib import Path

import cv2
import numpy as np
import pypdfium2

from examgen.exams.boxes import Box
from examgen.simulation import pen

MM_PER_INCH = 25.4
_PADDING = 0.8  # mm that writing keeps from the printed line


def print_page(pdf: Path, dpi: float, page: int = 1) -> np.ndarray:
    """A page of a paper as a grey picture. Pages count from 1."""
    with closing(pypdfium2.PdfDocument(pdf.read_bytes())) as document:
        # A hair less, as sizes are rounded up and the two engines' A4 differ in the last digits.
        bitmap = document[page - 1].render(scale=0.9999 * dpi / 72, grayscale=True)
        return np.array(bitmap.to_pil())


def fill_page(
    page_image: np.ndarray,
    dpi: float,
    boxes: Sequence[Box],
    answers: Mapping[str, str],
    seed: int = 0,
    writer: pen.Writer | None = None,
) -> np.ndarray:
    """A copy of the page with the answers, by item, written in the seed's hand or in `writer`'s.

    `~~12~~ 15` is struck out and corrected, and `2,1x10^3` has a raised exponent. For boxes to cross, the answer names
    the options (`yes`, `Q4 Q5`); in `~~no~~ yes`, the box of `no` is filled in.
    """
    page = page_image.copy()
    random = np.random.default_rng([seed, 1])
    writer = writer or pen.make_writer(seed)
    usual_mark = pen.Mark.TICK if random.random() < 0.15 else pen.Mark.CROSS
    for box in boxes:
        answer = answers.get(box.item, "")
        if not box.option:
            if answer.strip():
                _write_in(page, dpi, box, pen.write(answer, writer, random), random)
            continue
        if _names(pen.STRUCK.sub(" ", answer), box.option):
            kind = usual_mark
        elif _names(answer, box.option):
            kind = pen.Mark.FILLED
        else:
            continue
        ink = pen.mark(kind, min(box.width, box.height), writer, random)
        right, down = random.normal(0, 0.1 if kind is pen.Mark.FILLED else 0.3, 2)
        paste_ink(page, dpi, box, ink, len(ink) / pen.INK_PIXELS_PER_MM, (right, down))
    return page


def paste_ink(
    page: np.ndarray, dpi: float, box: Box, ink: np.ndarray, height: float, shift: tuple[float, float] = (0, 0)
) -> None:
    """Lay any ink picture (grey, 255 for paper) on the page, which is changed.

    The picture is made `height` mm high, and its middle lies `shift` mm right of and below the box's. It may run over
    the box's line.
    """
    pixels_per_mm = dpi / MM_PER_INCH
    rows = max(1, round(height * pixels_per_mm))
    columns = max(1, round(rows * ink.shape[1] / ink.shape[0]))
    ink = cv2.resize(ink, (columns, rows), interpolation=cv2.INTER_AREA if rows < len(ink) else cv2.INTER_CUBIC)
    left = round((box.x + box.width / 2 + shift[0]) * pixels_per_mm - columns / 2)
    top = round((box.y + box.height / 2 + shift[1]) * pixels_per_mm - rows / 2)
    paper = page[max(top, 0) : max(top + rows, 0), max(left, 0) : max(left + columns, 0)]
    ink = ink[max(-top, 0) :, max(-left, 0) :][: paper.shape[0], : paper.shape[1]]
    paper[:] = paper.astype(np.uint16) * ink // 255


def _names(answer: str, option: str) -> bool:
    return re.search(rf"(?<![\w-]){re.escape(option)}(?![\w-])", answer) is not None


def _write_in(page: np.ndarray, dpi: float, box: Box, ink: np.ndarray, random: np.random.Generator) -> None:
    """Somewhere inside the box, and smaller if it would not fit."""
    size = np.array(ink.shape[::-1]) / pen.INK_PIXELS_PER_MM
    room = np.array([box.width, box.height]) - 2 * _PADDING
    size *= min(1.0, (room / size).min())
    right, down = (room - size) * (random.uniform(-0.5, 0.15), random.uniform(-0.3, 0.3))
    paste_ink(page, dpi, box, ink, size[1], (right, down))
