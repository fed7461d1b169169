"""Numbers in the simulation's hands, and ink that is no plain number."""

from dataclasses import replace

import cv2
import numpy as np
import pytest

from examgen.errors import ExamgenError
from examgen.reading.values.numbers import read_number
from examgen.scanning.cells import Doubt
from examgen.scanning.handwriting import network, spellings
from examgen.simulation import pen


@pytest.mark.parametrize(
    ("hand", "written", "value"),
    [
        (0, "171,4", 171.4),
        (1, "-0.083", -0.083),
        (2, "1", 1),
        (3, "1,234", 1.234),
        (4, "11700", 11700),
        (5, "2,1x10^5", 2.1e5),
        (6, "4.7·10^-3", 4.7e-3),
        (7, "3,2E4", 3.2e4),
        (8, "5·10^6", 5e6),
        (9, "=48,5", 48.5),
    ],
)
def test_a_number_is_read_as_it_was_meant(reader, paper, hand, written, value):
    reading = reader.number(paper(hand=hand).write(written).picture)
    assert reading.doubt is None
    assert read_number(reading.text, "").value == value
    assert reading.candidates[0].text == reading.text


@pytest.mark.parametrize(
    ("symbols", "text"),
    [
        ("12.5.", "12.5"),
        (".5", "0.5"),
        ("+7", "7"),
        ("12.345.6", "12345.6"),
        ("1.234.567", "1234567"),
        ("2.105", "2.105"),
        ("2.1.105", "2.1e5"),
        ("2.10-3", "2e-3"),
        ("2x1011", "2e11"),
        ("-10^4", "-1e4"),
        ("1.2.3", None),
        ("12-15", None),
        ("12??", None),
    ],
)
def test_spellings(symbols, text):
    assert spellings.as_number(symbols) == text


def test_the_search_adds_up_the_ways_to_spell_a_string():
    frames = np.zeros((3, len(network.SYMBOLS)))
    frames[:, [network.SYMBOLS.index("_"), network.SYMBOLS.index("7")]] = 0.5
    assert spellings.search(frames) == pytest.approx({"": 1 / 8, "7": 6 / 8, "77": 1 / 8})


@pytest.mark.parametrize("hand", range(3))
@pytest.mark.parametrize(("written", "newtons"), [("25 kN", 25000), ("3,5kN", 3500), ("640 N", 640)])
def test_a_unit_is_never_half_read(reader, paper, hand, written, newtons):
    reading = reader.number(paper(hand=hand).write(written).picture)
    assert reading.doubt or read_number(reading.text, "N").value == newtons


def test_a_unit_is_read(reader, paper):
    reading = reader.number(paper(hand=1).write("125 MPa").picture)
    assert (reading.text, reading.doubt) == ("125 MPa", None)


def test_a_slash_may_be_a_fraction(reader, paper):
    assert "3/4" in dict(reader.number(paper(hand=1).write("3/4").picture).candidates)


def test_a_fraction_in_a_count_stays_a_fraction(reader, paper):
    assert reader.number(paper().write("2,5").picture, whole=True).text == "2.5"


@pytest.mark.parametrize("strike", pen.Strike)
@pytest.mark.parametrize("written", ["~~384~~", "~~52~~ 6,1"])
def test_crossed_out_writing_goes_to_a_person(reader, paper, strike, written):
    assert reader.number(paper(hand=len(strike)).write(written, strike=strike).picture).doubt is Doubt.CROSSED_OUT


def test_a_solid_blot_is_not_overlooked(reader, paper):
    box = paper().write("52", (8, 0))
    cv2.ellipse(box.sharp, (90, 62), (45, 18), 0, 0, 360, 110, -1)
    assert reader.number(box.picture).doubt


@pytest.mark.parametrize(("first", "second", "scale"), [((-9, 0), (9, 0), 0.8), ((0, -2.6), (1, 2.4), 0.6)])
def test_two_numbers_go_to_a_person(reader, paper, first, second, scale):
    assert reader.number(paper().write("125", first, scale).write("130", second, scale).picture).doubt


@pytest.mark.parametrize("shift", [(17, 0), (-17, 0), (0, -5.5), (0, 5.5), (0, -8.4)])
def test_writing_over_the_edge_goes_to_a_person(reader, paper, shift):
    assert reader.number(paper().write("2468", shift).picture).doubt


def test_writing_on_the_line_and_underlined_writing_are_read(reader, paper):
    underlined = paper().write("386")
    cv2.line(underlined.sharp, (120, 90), (240, 91), 60, 3)
    for box in (paper().write("386", (0, 3.2)), underlined):
        reading = reader.number(box.picture)
        assert (reading.text, reading.doubt) == ("386", None)


@pytest.mark.parametrize("darkness", [0.07, 0.12, 0.25])
def test_faint_pencil_is_not_blank_even_beside_specks(reader, paper, darkness):
    box = paper(hand=replace(pen.make_writer(2), darkness=darkness)).write("47")
    for centre in ((60, 50), (300, 80)):
        cv2.circle(box.sharp, centre, 3, 20, -1)
    reading = reader.number(box.picture)
    assert reading.text == "47" or reading.doubt


def test_pencil_that_a_copier_broke_into_crumbs_is_not_blank(reader, paper):
    box = paper()
    written = paper().write("47").sharp
    crumbs = (np.indices(written.shape) % 9 < 4).all(axis=0)
    box.sharp[crumbs & (written < 200)] = 0
    assert not reader.number(box.picture).is_blank


def test_dirt_and_a_dash_are_blank(reader, paper):
    specks = paper()
    for centre in ((60, 50), (170, 30), (300, 80)):
        cv2.circle(specks.sharp, centre, 2, 40, -1)
    streak = paper()
    streak.sharp[:, 140:142] = 120
    back = np.full_like(streak.sharp, 255)
    for row in range(14, len(back), 34):
        cv2.putText(back, "A shaft of 40 mm carries", (0, row), cv2.FONT_HERSHEY_SIMPLEX, 0.9, 228, 2)
    through = np.minimum(paper().picture, cv2.GaussianBlur(back[:, ::-1], (0, 0), 1.2))
    for picture in (paper().picture, specks.picture, streak.picture, through, paper().write("-").picture):
        assert reader.number(picture).is_blank
        assert reader.formula(picture).is_blank


def test_a_word_on_the_back_of_the_sheet_is_blank(reader, paper):
    box = paper()
    back = cv2.putText(np.full_like(box.sharp, 255), "Signature", (90, 70), cv2.FONT_HERSHEY_SIMPLEX, 0.9, 215, 2)
    assert reader.number(np.minimum(box.picture, cv2.GaussianBlur(back[:, ::-1], (0, 0), 1))).is_blank


def test_a_formula_goes_to_a_person_with_its_text(reader, paper):
    reading = reader.formula(paper().write("3*F/(2*b)").picture)
    assert reading.doubt is Doubt.FORMULA
    assert "F/(2" in reading.text


def test_a_missing_or_damaged_model_is_named(tmp_path, monkeypatch):
    (tmp_path / "rapidocr" / "models").mkdir(parents=True)
    (tmp_path / "rapidocr" / "__init__.py").write_text("raise SystemExit('imported')")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(ExamgenError, match="model is missing"):
        network.Network()
    (tmp_path / "rapidocr" / "models" / "PP-OCRv6_rec_small.onnx").write_bytes(b"cut short")
    with pytest.raises(ExamgenError, match="damaged"):
        network.Network()
