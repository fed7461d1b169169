import numpy as np
import pytest

import examgen
from examgen.exams import record
from examgen.exams.boxes import Box
from examgen.scanning.pages import cropping, locating, sources
from examgen.simulation import filling, pen
from examgen.simulation.scanned_class import scan_class
from tests.helpers import Exam

DPI = 254  # 10 pixels to the mm
PAPER = np.full((400, 800), 255, np.uint8)


def inked(page, box):
    """The share of the box that is dark."""
    return (page[10 * box.y : 10 * (box.y + box.height), 10 * box.x : 10 * (box.x + box.width)] < 200).mean()


def test_the_same_seed_writes_the_same_and_another_does_not():
    box = Box(1, "Q1.n", "", 10, 10, 36, 10)
    first, again, other = (filling.fill_page(PAPER, DPI, [box], {"Q1.n": "1,7"}, seed) for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)
    assert PAPER.min() == 255


@pytest.mark.parametrize("text", ["7", "-1234567890,5x10^-3", "~~12~~ 15", "F*L/(2*a + b)", "π·d²"])
def test_writing_stays_inside_its_box(text):
    box = Box(1, "Q1.n", "", 10, 10, 36, 10)
    page = filling.fill_page(PAPER, DPI, [box], {"Q1.n": text})
    assert inked(page, box) > 0.005
    page[100:200, 100:460] = 255
    assert page.min() == 255


def test_an_exponent_is_raised():
    ink = pen.write("10^3", pen.make_writer(0), np.random.default_rng(0))
    rows_of_last = np.flatnonzero(ink[:, -15:].min(axis=1) < 200)
    assert rows_of_last.max() < 0.6 * len(ink)


def test_options_are_crossed_filled_in_or_left():
    boxes = [Box(1, "group.a", option, 10 + 20 * place, 10, 6, 6) for place, option in enumerate(["Q1", "Q10", "Q2"])]
    page = filling.fill_page(PAPER, DPI, boxes, {"group.a": "~~Q2~~ Q10"})
    left, crossed, filled = (inked(page, box) for box in boxes)
    assert left == 0
    assert 0.04 < crossed < 0.4
    assert filled > 0.7


def test_ink_is_pasted_at_its_size_and_place():
    page = PAPER.copy()
    filling.paste_ink(page, DPI, Box(1, "Q1.n", "", 10, 10, 36, 10), np.zeros((7, 14), np.uint8), 5, (2, -1))
    rows, columns = np.nonzero(page == 0)
    assert (rows.min(), rows.max(), columns.min(), columns.max()) == (115, 164, 250, 349)


def test_a_scanned_class_holds_each_given_sheet_once(tmp_path):
    files = Exam(tmp_path, head="answer_page = true", students=4)
    examgen.build(files.file, files.out, roster=files.roster, engine="typst", keys="none", jobs=1)
    exam = record.read(files.out)
    scan_class(files.out, exam, {0: {"Q1.M": "400"}, 1: {}, 3: {"Q1.n": "2,5"}}, tmp_path / "scan.pdf", 5)
    written = {}
    for page in range(1, sources.count_pages(tmp_path / "scan.pdf") + 1):
        image = sources.load_page(tmp_path / "scan.pdf", page)
        located = locating.locate(image)
        pictures = zip(exam.boxes, cropping.crop_boxes(image, located, exam.boxes), strict=True)
        row = exam.variants.index(located.code.variant)
        written[row] = [box.item for box, picture in pictures if (picture[28:-28, 28:-28] < 200).sum() > 60]
    sources.close()
    assert page == 3
    assert written == {0: ["Q1.M"], 1: [], 3: ["Q1.n"]}
