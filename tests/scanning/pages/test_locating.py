import cv2
import numpy as np
import pytest

from examgen.scanning.pages.locating import Kind, locate
from examgen.simulation import devices, pen
from examgen.simulation.devices import Tone

DPI = 203.2


def owner(image):
    code = locate(image).code
    return code and (code.variant, code.page)


def laid(*sheets):
    """On a desk, each (page, mm right, mm down) over the one before."""
    desk = np.full((8 * 380, 8 * 290), 90, np.uint8)
    for page, right, down in sheets:
        placing = np.array([[1, 0, 8 * (40 + right)], [0, 1, 8 * (40 + down)]], float)
        cv2.warpAffine(page, placing, desk.shape[::-1], desk, borderMode=cv2.BORDER_TRANSPARENT)
    return desk


@pytest.mark.parametrize("tone", list(Tone))
@pytest.mark.parametrize("turns", range(4))
def test_a_copied_page_is_found_any_way_up(papers, tone, turns):
    paper = papers[turns % 2]
    for number, page in ((1, paper.filled), (3, paper.question)):
        scan = devices.copier(page, DPI, turns, scan_dpi=150, tone=tone, turns=turns, skew=20)
        assert owner(scan) == (paper.variant, number)


@pytest.mark.parametrize("seed", range(3))
def test_a_photographed_page_is_found(papers, seed):
    assert owner(devices.phone(papers[0].question, DPI, seed, pixels=2048, turns=seed)) == (papers[0].variant, 3)


def test_a_folded_corner_does_not_give_the_page_to_the_student_beneath(papers):
    top, beneath = papers
    folded = devices.lose_corner(top.filled, DPI, "A", 52, beneath.filled)
    assert owner(folded) == (top.variant, 1)
    for x, y in ((194, 16), (194, 281), (16, 281)):  # now only the code from beneath can be read
        middle = folded[8 * y - 30 : 8 * y + 45, 8 * x - 16 : 8 * x + 45]
        middle[:] = middle[::-1, ::-1].copy()
    assert locate(folded).kind is Kind.NO_CODE


def test_a_dithered_black_edge_is_not_taken_for_unread_codes(papers):
    framed = np.pad(papers[0].question, 50, constant_values=60)
    assert owner(devices.copier(framed, DPI, 1, scan_dpi=150, tone=Tone.DITHER, skew=0)) == (papers[0].variant, 3)


def test_the_whole_sheet_on_top_is_the_subject(papers):
    top, beneath = papers
    assert owner(laid((beneath.filled, -30, -30), (top.filled, 0, 0))) == (top.variant, 1)


def test_no_page_is_the_subject_if_another_lies_on_it_or_beside_it(papers):
    first, second = papers
    assert locate(laid((first.filled, -20, -20), (second.question, 10, 10))).kind is Kind.MIXED
    assert locate(laid((first.filled, 0, 0), (second.filled, 100, 150))).kind is Kind.MIXED
    assert locate(np.hstack([first.filled, second.filled])).kind is Kind.MIXED
    assert locate(np.hstack([first.filled, first.filled])).kind is Kind.MIXED
    assert locate(np.hstack([first.filled, second.question])).kind is Kind.MIXED


def test_codes_in_mirror_image_are_not_the_pages_own(papers):
    first, second = papers
    assert locate(first.filled[:, ::-1]).kind is Kind.NO_CODE
    assert owner(devices.show_through(first.question, second.filled, 0.45)) == (first.variant, 3)


def test_a_code_seen_faintly_through_the_sheet_on_top_counts_for_nobody(papers):
    assert locate(255 - (255 - papers[0].filled) // 5).kind is Kind.NO_CODE


@pytest.mark.parametrize("tone", list(Tone))
def test_an_empty_back_is_blank_until_something_is_written_on_it(papers, tone):
    back = devices.punch(devices.show_through(np.full_like(papers[0].filled, 255), papers[0].filled), DPI)
    assert locate(devices.copier(back, DPI, tone=tone, specks=50, streaks=1)).kind is Kind.BLANK
    ink = pen.write("n = 2,5", pen.make_writer(1), np.random.default_rng(0))[::2, ::2]
    back[900 : 900 + ink.shape[0], 700 : 700 + ink.shape[1]] = ink
    assert locate(devices.copier(back, DPI, tone=tone)).kind is Kind.NO_CODE


@pytest.mark.parametrize(("shape", "grey"), [((1, 1), 255), ((3600, 2), 255), ((64, 3600), 0), ((2000, 1400), 10)])
def test_a_picture_without_a_sheet_is_not_a_blank_page(shape, grey):
    assert locate(np.full(shape, grey, np.uint8)).kind is Kind.NO_CODE
