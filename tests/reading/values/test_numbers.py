import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from examgen.reading.text import ExactNumber
from examgen.reading.values.numbers import decimal_mark, is_blank, read_number, with_unit

quick = settings(derandomize=True, deadline=None, max_examples=200)

# The asked unit, the value, and ways to type it, split at `|`.
NUMBERS = [
    ("MPa", 75.61, "75,61|75.61 MPa|75,61Mpa|75.61 N/mm2|75,61 N/mm²|7.561e7 Pa|7,561x10^7 Pa|7,561.10^7 Pa"),
    ("MPa", 75.61, "7.561×10⁷ Pa|τ = 75.61 MPa|+75.61|75.61 MPA.|75.61 [MPa]|75.61 N mm^-2|75.61 N·mm⁻²|７５.６１"),
    ("MPa", 75.61, "7.561.10^7 Pa|7,561 * 10 ** 7 pa|7.561E+01|0.07561 GPa|75.61 MN/m2|75.61 megapaskal|=75.61"),
    ("MPa", 75.61, r"tau_1: 75,61|τ (kPa) = 75610|yaklaşık 75,61|$7.561\times10^{1}$ MPa|75.61 N/(mm^2)|756.1 bar"),
    ("MPa", 75.6, "≈75.6|~ 75,6|σ ≈ 75.6|75.6."),
    ("MPa", -30.28, "−30,28 MPa|- 30.28|–30.28|'-30,28 MPa|σ=-30.28"),
    ("MPa", 75.635, "10.97 ksi|10970 lb/in2"),
    ("MPa", 9.80665, "100 kg/cm2|1 kgf/mm²"),
    ("N·m", 1612.25, "1.612,25 Nm|1,612.25 N.m|1 612,25 N·m|1612250 N-mm|1\u202f612.25 nm|1'612.25 N m|1.612.250 Nmm"),
    ("N·m", 1610, "1.61 kNm|1,61 KNM|1.61 kN*m|1610 newton metre|1610 Nxm|1.61e3|1610 J"),
    ("N·m", 1.355818, "1 ft-lb|12 lbf.in|12 inlb"),
    ("kN", 21.52, "21,52 KN|21.52kn|21520 Newton|21.52 kilo newton"),
    ("kN", 21.516, "21516 N|21 516 N"),
    ("mm", 0.0057, ".0057 mm|5,7 µm|5.7 μm|5.7um|5,7 mikron|5.7x10-3|5,7·10⁻³ mm|5.7*10^(-3)|,0057"),
    ("mm", 38.1, '1.5″|1.5"|1 1/2 in|1½ inç|3/2 inch|3.81 CM'),
    ("mm", 914.4, "1 yard"),
    ("mm⁴", 2e6, "2.10^6 mm4|200 cm^4|2e-6 m⁴|2,000,000"),
    ("m²", 1.5, "1,5 metrekare|15000 cm2"),
    ("kN/mm", 2.5, "2.5 MN/m|2500 n/mm"),
    ("MN·m²", 2.5, "2500 kNm2|2.5e12 Nmm²"),
    ("kg/m³", 1200, "1,2 g/cm3|1200 kg/m^3"),
    ("km/h", 90, "90 km/saat|90 km/sa|90 kph|25 m/s|25 m/sn|90 KM/H"),
    ("deg", 1.13, "1,13°|1,13 derece|1.13º|1.13 degrees"),
    ("deg", 1.12873, "0.0197 rad|0,0197 radyan|19.7 mrad"),
    ("", 2.33, "n=2,33|2.33 kat|%233"),
    ("", 2.33333, "7/3|7 / 3"),
    ("", 16, "16 adet|16.|016|16 cıvata"),
    ("", 1000, "10^3|10³"),
]
REVIEW = {
    "several": "75 veya 76|75 or 76|75; 76|75, 76|75 76|a=75, b=76|75 MPa ve 76 MPa|1,23,456",
    "range": "70-80|70 – 80 MPa|70..80|75±2|<75|n > 2|70 ile 80|70 MPa - 80 MPa",
    "date": "2.Mar|Mar.33|2-Şub|1 Ocak|12 May 2026|02.03.2026|2026-03-02|3/2/26|12:30|2026-03-02 10:00:00",
    "spreadsheet_error": "#DEĞER!|#VALUE!|#N/A|#SAYI/0!|#####|Err:502",
    "unit": "75 blorps|21k|75 degF|75 yard|75 pi",
    "unreadable": "NaN|inf|1e999|1e308 GPa|1/0|bilmiyorum|1_000|0x10|75-|(75)|--5|__import__('os')",
    "too_long": "9" * 200,
}


@pytest.mark.parametrize(("unit", "value", "text"), [(u, v, t) for u, v, texts in NUMBERS for t in texts.split("|")])
def test_numbers(unit, value, text):
    reading = read_number(text, unit)
    assert (reading.kind, reading.value) == ("number", pytest.approx(value, rel=1e-5))
    assert reading.cause != "separator"


@pytest.mark.parametrize(("cause", "text"), [(c, text) for c, texts in REVIEW.items() for text in texts.split("|")])
def test_review(cause, text):
    reading = read_number(text, "MPa")
    assert (reading.kind, reading.cause) == ("review", cause)
    assert math.isnan(reading.value)


@pytest.mark.parametrize("text", ["", " \xa0", "-", "—", "'-", "boş", "BOŞ", "Yok.", "n/a", "N/A"])
def test_blanks(text):
    assert is_blank(text)
    assert read_number(text, "MPa").kind == "blank"


@pytest.mark.parametrize(
    ("typed", "asked"),
    [("kN", "MPa"), ("mm", "m²"), ("Nm", "mm"), ("MN", "N·m"), ("Nmm", "MN·m²"), ("°", ""), ("mm", ""), ("kg", "MPa")],
)
def test_wrong_dimension(typed, asked):
    assert read_number(f"75.61 {typed}", asked)[:2] == ("dimension", 75.61)


@pytest.mark.parametrize(
    ("text", "decimal", "value", "other"),
    [
        ("1.234", "", 1.234, 1234),
        ("1,234", "", 1.234, 1234),
        ("1.234", ".", 1.234, 1234),
        ("1.234", ",", 1234, 1.234),
        ("F = -21,516 kN", ".", -21516000, -21516),
    ],
)
def test_a_lone_mark_before_three_digits(text, decimal, value, other):
    assert read_number(text, "N", decimal) == ("number", pytest.approx(value), pytest.approx(other), "separator")


@pytest.mark.parametrize("text", ["0.234", "1234.567", "1.23", "1.234e0", ExactNumber("1.234"), "75.61 MPa"])
def test_no_doubt(text):
    reading = read_number(text, "MPa", ",")
    assert math.isnan(reading.other)
    assert reading.value == float(text.split()[0])


@pytest.mark.parametrize(
    ("text", "unit", "value", "other"),
    [("2 mN", "MN", 2e-9, 2), ("2 mpa", "MPa", 2, 2e-9), ("2 mPa", "MPa", 2e-9, 2), ("2 km/s", "km/h", 7200, 2)],
)
def test_a_unit_in_doubt(text, unit, value, other):
    assert read_number(text, unit) == ("number", pytest.approx(value), pytest.approx(other), "unit_case")


@pytest.mark.parametrize(
    ("cells", "mark"),
    [
        (["1.234", "2,5 mm", "7", ""], ","),
        (["0.123"], "."),
        (["1.234.567"], ","),
        (["1,612.25"], "."),
        (["2,5", "2.5"], ""),
        (["1.234", "2.Mar", "02.03.2026", ExactNumber("2.5")], ""),
    ],
)
def test_decimal_mark(cells, mark):
    assert decimal_mark(cells) == mark


def test_an_exact_number_stays_exact_with_a_unit():
    assert read_number(with_unit(ExactNumber("1.234"), "kN"), "N", ",")[::3] == ("number", "")


@quick
@given(st.integers(-(10**12), 10**12), st.sampled_from([",.", ".,", " ,", " ."]), st.sampled_from(["", " kN", "kN"]))
def test_grouped_digits_are_read_back(hundredths, marks, unit):
    text = f"{hundredths / 100:,.2f}".translate(str.maketrans(",.", marks)) + unit
    assert read_number(text, "kN")[:2] == ("number", hundredths / 100)


@quick
@given(st.floats(allow_nan=False, allow_infinity=False))
def test_any_float_is_read_back(value):
    assert read_number(repr(value), "mm")[:2] == ("number", value)


@quick
@given(st.text(max_size=30) | st.text("0123456789.,e^x/- mNPa²%", max_size=14))
def test_any_text_gives_a_reading(text):
    reading = read_number(text, "MPa")
    assert math.isfinite(reading.value) == (reading.kind in ("number", "dimension"))


def test_the_letter_o_is_a_degree_only_where_an_angle_is_asked():
    assert read_number("12o", "deg")[:2] == ("number", 12)
    assert read_number("12o", "MPa").kind == "review"
