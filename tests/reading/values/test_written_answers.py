"""Numbers as students write them. The cells are model-written; those in one string are split at `|`."""

import math

import pytest

from examgen.reading.text import ExactNumber
from examgen.reading.values.numbers import decimal_mark, read_answer, read_number, with_unit
from examgen.reading.values.remarks import Sign

# The asked unit, the value, and the cells.
VERDICTS = [
    ("MPa", 70.9, "70,9 MPa (emniyetli)|70,9 emniyetli|70,9 MPa EMNİYETLİ|70,9 MPa, emniyetlidir.|70,9 MPa - güvenli"),
    ("MPa", 70.9, "70.9 MPa safe|70.9 (SAFE)|70.9 MPa, so it is safe|70.9 MPa OK|70.9 ok|70.9 MPa [o.k.]|70.9safe"),
    ("MPa", 70.9, "70,9 ✓|70,9 MPa ✔️|✓ 70,9|70,9 MPa ✅|70,9 MPa √|70,9 MPa uygun|70,9 MPa (emniyetli ve uygun)!"),
    ("MPa", 70.9, "70,9 MPa (emniyetsiz)|70,9 MPa emniyetli değil|70,9 MPa güvenli değildir|70.9 MPa (not safe)"),
    ("MPa", 70.9, "70.9 MPa unsafe|70.9 MPa, fails|70.9 MPa does not yield|70,9 MPa akma olmaz|70,9 MPa (dayanır)"),
    ("MPa", 70.9, "70,9 MPa < 210 MPa|70,9<210|70,9 MPa ≤ 210 MPa|70.9 <= 210 MPa|70,9 MPa (< 210 MPa)|70,9 << 210"),
    ("MPa", 70.9, "τ = 70,9 MPa < τ_em = 210 MPa|70,9 MPa < τem|70,9 MPa < Sy/n = 420/2 = 210 MPa|70,9 < 420/2"),
    ("MPa", 70.9, "70,9 MPa < 210 MPa olduğundan emniyetlidir|70,9 MPa < 210 MPa => emniyetli|70,9 < 210 ✓"),
    ("MPa", 70.9, "70,9 MPa (τ < τ_em, emniyetli)|70,9 MPa; 70,9 < 210|70.9 MPa < 210 MPa ∴ safe|70,9 > 60 ✗"),
    ("MPa", 70.9, "70,9 MPa, 210 MPa'dan küçük|70.9 MPa, less than 210 MPa|70,9 MPa < emniyet gerilmesi"),
    ("MPa", 70.9, "0,0709 < 0,21 GPa|70,9 MPa < 0,21 GPa|70,9 MPa → emniyetli|70,9 MPa -> güvenli|emniyetli: 70,9"),
    ("MPa", 70.9, "70.9 MPa (below yield)|70,9 MPa (emniyet sınırının altında)|70,9 MPa (güvenli bölgede)"),
    ("", 2.35, "2,35 > 1 güvenli|n = 2,35 > 1|2.35 (>1, safe)|2,35 (n > 1)|n=2,35>1,5 emniyetli|2,35 kat güvenli"),
    ("", 2.35, "2,35 sonsuz ömür|2.35 (infinite life)|2.35 > 1, no failure|2,35 > 1 olduğu için tasarım güvenlidir"),
    ("MPa", 70.97, "τ=F/A=70,97 MPa<210 MPa emniyetlidir ✓"),
    ("rad", 0.0123, "0,0123 rad (0,705°) < 1° uygun"),
]
DIRECTIONS = [
    ("N·m", 7633, "7633 Nm (saat yönü)|7633 Nm saat yönünde|7633 saat yönünün tersine|7633 Nm (saatin tersi yönde)"),
    ("N·m", 7633, "7633 Nm CW|7633 CCW|7633 N.m (ccw)|7633 Nm clockwise|7633 Nm counter-clockwise|7633 Nm s.y."),
    ("N·m", 7633, "7633 Nm ↻|7633↺|↷ 7633 Nm|7,633x10^3 Nm ↻|7633 Nm (SYT)|7633 ⟳ Nm|7633 Nm anticlockwise"),
    ("N·m", 7633, "7633 Nm saat ibresi yönünde|7633 Nm (hogging)|7633 Nm in the clockwise direction"),
    ("kN", 18.04, "18,04 kN ↓|18,04 ↑|18,04 kN →|18,04 kN (←)|18,04 kN ↘|18,04 kN ⬇️|18,04 kN aşağı|↓18,04"),
    ("kN", 18.04, "18,04 kN aşağı doğru|18,04 kN (yukarı yönlü)|18,04 kN sağa|18.04 kN downward|18.04 kN (up)"),
    ("kN", 18.04, "18.04 kN to the left|18,04 kN -y yönünde|18.04 kN in the +x direction|18.04 kN acting downwards"),
    ("kN", 18.04, "18,04 kN (çekme)|18,04 kN basma|18.04 kN (compression)|18.04 kN tensile|18.04 kN (T)|18,04 bası"),
    ("kN", 18.04, "18.04 kN in tension|18,04 kN (A perçini)|18.04 kN at rivet A|18,04 kN, B noktasında"),
]
SENTENCES = [
    ("kN", 37.59, "37,59 kN olur|37,59 kN'dur|37,59 kN’dur.|37,59 kNdur|37,59 kN dur|37,59'dur|37,59 kN bulunur"),
    ("kN", 37.59, "37,59 kN olarak bulunur.|37,59 kN olarak hesaplanmıştır|37,59 kN elde edilir|37,59 kN çıkar"),
    ("kN", 37.59, "F = 37,59 kN olmalıdır|Cevap: 37,59 kN|cevap 37,59|Sonuç = 37,59 kN'dir|37,59 kN'luk kuvvet"),
    ("kN", 37.59, "En büyük kuvvet 37,59 kN'dur|Fmax 37,59 kN|F_max is 37.59 kN|The force is 37.59 kN.|c) 37,59 kN"),
    ("kN", 37.59, "Ans: 37.59|37.59 kN (answer)|37,59 kN civarında|yaklaşık 37,59 kN olur|37.59 kN approx.|37,59 kN!"),
    ("kN", 37.59, "=> 37,59|→ 37,59 kN|-> 37,59|⇒ F = 37,59 kN|∴ 37.59 kN|F => 37,59|==> 37,59 kN|F → 37,59 kN"),
    ("kN", 37.59, "Kuvvet (N) = 37590|37, 59|37 ,59 kN|37 , 59|37. 59 kN|F = 37, 59 kN olur|37590 Newton'dur"),
    ("", 13, "13'tür|13 tür|13tür|13 adettir|13 cıvata gerekir|13 adet cıvata kullanılmalıdır|13 bolts are required"),
    ("", 13, "cıvata sayısı 13'tür|N = 13 olmalı|12,4 → 13|12,4 ≈ 13 adet|12,8 ≈ 13|N = 12,4 => 13 cıvata|13 (12,4)"),
    ("", 13, "13 (yukarı yuvarlandı)|12,4 yukarı yuvarlanırsa 13|13 bolts (rounded up)|13 [-]|13 (Goodman'a göre)"),
    ("MPa", 70.9, "Perçindeki kayma gerilmesi 70,9 MPa'dır|The shear stress in the rivet is 70.9 MPa|kPa: 70900"),
    ("mm", 25, "Ø25|⌀25 mm|25 mm in diameter|25 mm soldan|d cm cinsinden = 2,5"),
    ("kN", 75, r"F_max,A = 75|F_{x,max} = 75, kN|F, N = 75 kN"),
    ("rpm", 75, "n = 75 rev per min olur"),
    ("rev", 13, "13 tur|13 turdur"),
    ("mm", 7.4, "7,4 mm (min)|7,4 mm min.|t_min = 7,4 mm'dir|minimum 7,4 mm|7,4 milimetredir"),
    ("MPa", -30, "eksi 30 MPa|minus 30|σ = -30 MPa olur|=> -30|cevap -30"),
]
WORKING = [
    ("MPa", 70.97, "26977/380,1=70,97|τ = F/A = 26977/380,1 = 70,97 MPa|26,977/380,1 = 70,97 MPa|F/A → 70,97"),
    ("MPa", 70.97, "τ = 26977 N / 380,1 mm² = 70,97 N/mm²|4F/(πd²) = 70,97|4*26977/(π*22^2) ≈ 70,97|26977:380,1=70,97"),
    ("MPa", 70.97, "32M/πd^3 = 70.97|sqrt(50^2+3*29^2) = 70.97|√(50² + 3·29²) = 70,97 MPa|(100+41,94)/2 = 70,97"),
    ("MPa", 70.97, "F = 26,98 kN => τ = 70,97 MPa|F = 26,98 kN, τ = 70,97 MPa|τ = F/A\n= 70,97 MPa"),
    ("MPa", 70.97, r"\tau = \frac{26977}{380.1} = 70.97|sigma_1 = 40+30.97 = 70.97"),
    ("N·m", 7633, "3816,5x2=7633|3816,5 x 2 = 7633 Nm|3816,5 Nm × 2 = 7633 Nm|M = P·e·cos30 = 7633 Nm (saat yönü)"),
    ("N·m", 7633, "(3816,5)(2) = 7633|2.3816,5 = 7633|ΣM = 0 => M = 7633 Nm|M = 35·0,25·cos(30°) = 7633|-P*e = 7633"),
]
TWO_UNITS = [
    ("N·m", 7633, "7633 Nm = 7,633 kNm|7,633 kNm = 7633 Nm|7633 Nm (7,63 kNm)|7.633 Nm = 7,633 kNm|7633 ≈ 7,6 kNm"),
    ("N·m", 7633, "7633000 Nmm = 7633 Nm ↻|7633 Nm, 7,633 kNm|7633 Nm yani 7,633 kNm|7633000 = 7633 Nm"),
    ("N·m", 7633, "7633 Nm (= 7.633 kNm)|7633 Nm [7,633 kNm]|M = 7633 Nm => 7,63 kNm'dir|7633 Nm / 7,633 kNm"),
    ("rad", 0.0123, "0,0123 rad (0,705°)|0,705° = 0,0123 rad|0.0123 rad ≈ 0.7 deg"),
    ("kN", 18.04, "1840 kg|1840 kgf|1840 kg kuvvet|1,84 ton|1840 kp|18,04 kN (1840 kg)|1840 KG ↓|18040 N = 18,04"),
    ("N·m", 98.07, "10 kgm|10 kg·m|1000 kg.cm"),
    ("N/m", 98.07, "10 kg/m"),
    ("kg", 1840, "1840 kg|1,84 ton"),
]
OTHERS = DIRECTIONS + SENTENCES + WORKING + TWO_UNITS
UNREAD = {
    "unfinished": "3816,5x2|3816,5 x 2|3816,5*2 Nm|70+0,9|F/A = 141,8/2*1|2^3|=1+1|70,9 MPa x 2|sqrt(5027)|τ = 2·35",
    "disagree": "70,9 MPa = 80 MPa|70,9 MPa (7,09 GPa)|70,9 (75)|75 MPa = 76 MPa|70,9 MPa → 90|70,9 mm = 70,9 MPa",
    "several": "70,9 MPa %5|70,9 veya 80|70,9 ya da 80 MPa|70.9 or 80|70,9; 80"
    "|τ = 70,9 MPa => n = 2,96|5, 5|2, 3|10, 20, 30",
    "negation": "70,9 değil|70,9 MPa değildir|not 70.9|τ ≠ 70,9|τ != 70,9"
    "|70,9 olamaz|yanlış: 70,9|it isn't 70.9|70,9 ✗",
    "hedge": "70,9?|70,9 MPa (?)|belki 70,9|70,9 mu|sanırım: 70,9|maybe 70.9"
    "|70.9 I think|70,9 emin değilim|70,9 olabilir",
    "range": "< 210 MPa|> 1 güvenli|70 < τ < 80|70 < τ|en az 70 MPa|at least 70|t ≥ 7,4|210'dan küçük|70 ile 80 arası",
    "words": "70,9 MPa kırmızı|70,9 MPa (hocam süre yetmedi)|70,9 MPa'nın yarısı|half of 70.9|70,9; bitti|70,9 = hayır",
    "unit": "70,9x|70,9 blorps|70,9 bin|70,9 blorps (emniyetli)|70,9 < 210 blorps",
    "unreadable": "emniyetli|↓|=>|τ = F/A|emniyetli - 70,9|-τ = 70,9",
}


def cells(table):
    return [(unit, value, text) for unit, value, texts in table for text in texts.split("|")]


@pytest.mark.parametrize(("unit", "value", "text"), cells(VERDICTS + OTHERS))
def test_the_value_is_read(unit, value, text):
    reading = read_answer(text, unit, "", Sign.MAGNITUDE)
    assert reading[:2] == ("number", pytest.approx(value, rel=5e-4))
    assert reading.cause != "separator"


@pytest.mark.parametrize(("cause", "text"), [(c, text) for c, texts in UNREAD.items() for text in texts.split("|")])
def test_review_has_the_true_reason(cause, text):
    reading = read_answer(text, "MPa", "", Sign.MAGNITUDE)
    assert (reading.kind, reading.cause) == ("review", cause)


@pytest.mark.parametrize(
    ("more", "table"),
    [
        *[(more, VERDICTS + OTHERS) for more in ("?", " veya 5", " zürafa", " ama yok", "; 999")],
        *[(more, OTHERS) for more in (" değil", " x 2")],  # `emniyetli değil` is a verdict; a limit may be a product
    ],
)
def test_no_cell_is_half_read(more, table):
    spoilt = [(text + more, unit) for unit, _, text in cells(table)]
    assert [text for text, unit in spoilt if read_answer(text, unit, "", Sign.MAGNITUDE).kind != "review"] == []


@pytest.mark.parametrize(
    ("text", "magnitude", "positive", "signed"),
    [
        ("30 MPa (çekme)", 30, 30, 30),
        ("30 MPa (basma)", 30, None, -30),
        ("basma gerilmesi = 30 MPa", 30, None, -30),
        ("-30 MPa compressive", -30, None, -30),
        ("-30 MPa (tension)", -30, None, None),
        ("+30 MPa (compression)", 30, None, None),
        ("30 MPa çekme basma", 30, None, None),
        ("30 MPa (C)", 30, None, None),
        ("30 MPa ->", 30, 30, None),
        ("30 MPa (<-)", 30, 30, None),
        ("30 ↓", 30, 30, None),
        ("-30 saat yönünde", -30, None, None),
        ("0 ↓", 0, 0, 0),
        ("-30 MPa emniyetli", -30, -30, -30),
    ],
)
def test_a_direction_counts_where_the_sign_does(text, magnitude, positive, signed):
    for sign, value in ((Sign.MAGNITUDE, magnitude), (Sign.POSITIVE, positive), (Sign.SIGNED, signed)):
        reading = read_answer(text, "MPa", "", sign)
        assert (reading.cause == "direction") if value is None else (reading.value == value)


def test_a_caller_that_names_no_sign_loses_no_direction():
    assert read_number("30 MPa ↓", "MPa").cause == "direction"


@pytest.mark.parametrize(
    ("text", "unit", "value", "other", "cause"),
    [
        ("210 > 70,9 MPa", "MPa", 210, 70.9, "comparison"),
        ("7,4 mm → 8 mm", "mm", 8, 7.4, "rounded"),
        ("30 MPa basma", "MPa", -30, 30, "compression"),
        ("100 kg", "N", 980.665, 1000, "gravity"),
        ("7,633 Nm olur", "N·m", 7.633, 7633, "separator"),
        ("7, 633", "N·m", 7.633, 7633, "separator"),
    ],
)
def test_the_reading_not_taken(text, unit, value, other, cause):
    assert read_number(text, unit) == ("number", pytest.approx(value), pytest.approx(other), cause)


def test_a_remark_does_not_hide_a_wrong_unit():
    assert read_number("70,9 kN olur", "MPa")[:2] == ("dimension", 70.9)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[(text, 7630) for text in ("7,63 (saat yönü)", "7,63 ↻", "=> 7,63", "7,63'tür", "3,815x2 = 7,63", "7, 63")],
        *[(text, 7630) for text in ("7,63 < 10 uygun", "M_1 = 7,63 olur.", "7,63x10^0 ✓", ExactNumber("7.63"))],
        *[(text, 7.63) for text in ("7,63 Nm (saat yönü)", "M (Nm) = 7,63", "7,63 < 10 Nm")],
    ],
)
def test_a_headings_unit_goes_to_a_value_that_has_none(text, value):
    assert read_answer(with_unit(text, "kN·m"), "N·m", "", Sign.MAGNITUDE).value == pytest.approx(value)


def test_a_headings_unit_leaves_an_unread_cell_as_it_is():
    assert with_unit("7,63 değil", "kN") == "7,63 değil"
    assert math.isnan(read_number(with_unit("3816,5x2", "kN"), "N").value)


def test_a_cell_with_a_remark_shows_the_decimal_mark():
    assert decimal_mark(["1.234", "F/A = 70,9 MPa (emniyetli)"]) == ","


@pytest.mark.parametrize(
    ("unit", "value", "cells"),
    [
        ("", 2.5, "n = Sy/σ = 300/120 = 2,5|n = sy / s = 2.5|1/n = σa/Se + σm/Sut → n = 2,5|2,5 sistem güvenlidir"),
        ("MPa", 70.9, "Sy = 70,9|70,9 MPa < Sy|70,9 < Sy = 300 MPa|τ = 0,577 Sy = 70,9|70,9 MPa'ya eşittir"),
        ("N·m", 7633, "7633 Nm veya 7,63 kNm|7.63 kN·m or 7633 N·m"),
        ("", 1.2e6, "1,2x10^6 çevrim|1.2e6 cycles"),
    ],
)
def test_the_symbols_and_words_of_machine_design_are_no_direction_or_doubt(unit, value, cells):
    for cell in cells.split("|"):
        assert read_number(cell, unit)[:2] == ("number", pytest.approx(value)), cell


@pytest.mark.parametrize(
    ("cause", "cells"),
    [
        ("several", "70,9 MPa veya 71 MPa|70,9 MPa veya 80 N/mm2|70,9 MPa veya 71 olur|70,9 MPa or 71"),
        ("unit", "7,09x10^1 zort|2τ = 70,9"),
        ("range", "70,9 altında"),
        ("negation", "70,9 iptal"),
    ],
)
def test_what_only_looks_like_those_goes_to_review(cause, cells):
    for cell in cells.split("|"):
        assert read_number(cell, "MPa").cause == cause, cell
