import cv2
import numpy as np
import pytest

from examgen.exams.boxes import Box
from examgen.scanning.pages.cropping import crop_boxes, upright
from examgen.scanning.pages.locating import locate
from examgen.simulation import devices
from examgen.simulation.devices import Tone

DPI = 203.2


def crops(image, boxes):
    return dict(zip(boxes, crop_boxes(image, locate(image), boxes), strict=True))


def area(box, margin=0):
    left = round(8 * box.x)
    top = round(8 * box.y)
    return np.s_[
        top - margin : top + round(8 * box.height) + margin, left - margin : left + round(8 * box.width) + margin
    ]


def torn(page, corners):
    for corner in corners:
        page = devices.lose_corner(page, DPI, corner, 46)
    return page


def assert_shows(picture, page, box):
    """The picture has the box within 3 pixels of its place, and that box's own writing."""
    assert picture.shape == page[area(box, 20)].shape
    fits = cv2.matchTemplate(page[area(box, 20)], picture[8:-8, 8:-8], cv2.TM_CCOEFF_NORMED)
    across, down = cv2.minMaxLoc(fits)[3]
    assert max(abs(across - 8), abs(down - 8)) <= 3
    if not box.option:
        assert cv2.matchTemplate(page[area(box, -5)], picture[28:-28, 28:-28], cv2.TM_CCOEFF_NORMED).max() > 0.65


SCANS = {
    "dithered": lambda page: devices.copier(page, DPI, 1, scan_dpi=150, tone=Tone.DITHER, turns=2, skew=15),
    "on Letter": lambda page: devices.copier(devices.reprint(page, DPI, 0.94, devices.LETTER), DPI, 2, scan_dpi=300),
    "one code": lambda page: devices.copier(torn(page, "ABD"), DPI, 3, tone=Tone.THRESHOLD, turns=1),
    "curled": lambda page: devices.phone(page, DPI, 4, curl=18),
    "curled, two codes": lambda page: devices.phone(torn(page, "AB"), DPI, 5, turns=3),
    "curled, one code": lambda page: devices.phone(torn(page, "BCD"), DPI, 6),
}


@pytest.mark.parametrize("name", SCANS)
def test_each_picture_shows_its_own_box_on_white_paper(papers, name):
    paper = papers[0]
    for box, picture in crops(SCANS[name](paper.filled), paper.boxes).items():
        assert_shows(picture, paper.filled, box)
        assert np.median(picture) > 245


def test_dither_leaves_an_empty_box_clean(papers):
    scan = devices.copier(papers[0].empty, DPI, 1, scan_dpi=150)
    dotted = np.where(scan < 160, 0, 255).astype(np.uint8)
    dotted[::5, ::6] = 0
    assert min(picture[28:-28, 28:-28].mean() for picture in crops(dotted, papers[0].boxes).values()) > 250


def test_a_box_shaded_all_over_in_pencil_is_not_taken_for_shadow(papers):
    page = papers[0].empty.copy()
    shaded = [max(papers[0].boxes, key=lambda box: box.height), next(box for box in papers[0].boxes if box.option)]
    for box in shaded:
        page[area(box)] = np.minimum(page[area(box)], 150)
    pictures = crops(devices.phone(page, DPI, 1), papers[0].boxes)
    assert all(np.median(pictures[box][28:-28, 28:-28]) < 190 for box in shaded)


@pytest.mark.parametrize("grey", [255, 150, 20])
def test_a_box_that_is_partly_covered_has_no_picture(papers, grey):
    paper = papers[0]
    page = paper.filled.copy()
    covered = paper.boxes[5]
    page[area(covered, 20)][:, 60:150] = grey
    unseen = [box for box, picture in crops(page, paper.boxes).items() if picture is None]
    assert covered in unseen
    assert all(box.x == covered.x and abs(box.y - covered.y) < 15 for box in unseen)


def test_glare_inside_a_box_leaves_it_without_a_picture(papers):
    paper = papers[0]
    page = (paper.filled * 0.75).astype(np.uint8)
    washed = paper.boxes[5]
    page[area(washed, -6)] = 255
    assert [box for box, picture in crops(page, paper.boxes).items() if picture is None] == [washed]


def test_boxes_that_are_cut_off_have_no_picture_and_shift_no_others(papers):
    paper = papers[0]
    for box, picture in crops(paper.filled[8 * 100 :], paper.boxes).items():
        if box.y < 99:
            assert picture is None
        elif box.y > 103:
            assert_shows(picture, paper.filled, box)


def test_a_page_without_these_boxes_gives_no_pictures(papers):
    assert all(picture is None for picture in crops(papers[0].question, papers[0].boxes).values())
    assert crop_boxes(papers[0].question, locate(papers[0].question), []) == []


@pytest.mark.parametrize("turns", range(4))
def test_a_page_is_shown_the_right_way_up_and_whole(papers, turns):
    for page in (papers[0].filled, papers[0].question):
        scan = devices.copier(page, DPI, turns, turns=turns, skew=10)
        shown = upright(scan, locate(scan))
        wanted = cv2.resize(page[60:-60, 60:-60], None, fx=37.5 / DPI, fy=37.5 / DPI, interpolation=cv2.INTER_AREA)
        small = cv2.resize(shown, None, fx=0.25, fy=0.25, interpolation=cv2.INTER_AREA)
        assert cv2.matchTemplate(small, wanted, cv2.TM_CCOEFF_NORMED).max() > 0.7


def test_a_hidden_box_far_from_the_only_code_does_not_shift_its_column(papers):
    column = [Box(1, f"Q1.{row}", "", 150, 50 + 13 * row, 36, 10) for row in range(6)]
    page = np.full_like(papers[0].question, 255)
    page[-220:, -220:] = papers[0].question[-220:, -220:]
    for box in column[:-1]:  # 7 mm low, as on a curled page: the fifth lies nearest to the sixth's place
        cv2.rectangle(page, (8 * 150, 8 * (box.y + 7)), (8 * 186, 8 * (box.y + 17)), 0, 2)
    assert crops(page, column)[column[-1]] is None
