"""A seeded fuzz run of the number, unit, choice and formula parsers: python benchmarks/fuzz.py [COUNT]"""

import json
import math
import random
import sys
import time
import warnings
from contextlib import suppress

import numpy as np

from examgen.reading.values.choices import ChoiceReader
from examgen.reading.values.formula import FormulaError
from examgen.reading.values.formula_cell import read_formula_cell
from examgen.reading.values.numbers import decimal_mark, is_blank, read_answer, read_number, with_unit
from examgen.reading.values.remarks import Sign
from examgen.units import TABLE

UNITS = ("", "MPa", "N·m", "mm⁴", "kN/mm", "deg", "rad", "km/h", "kg/m³", "MN·m²", "m²", "%")
SYMBOLS = ("P", "a", "L", "T_0", "E", "I", "G", "J", "d", "theta")
VALUES = dict.fromkeys(SYMBOLS, np.array([0.0, -1.5, 2.0, 1e200]))
CHOICE = ChoiceReader(["A", "B", "AB"], {"A": ["sol uçtaki perçin", "the left end rivet"]}, ["Kritik perçin"])
SEEDS = (
    "75,61 N/mm²", "7,561x10^7 Pa", "τ = 75.61 MPa", "1.612,25 Nm", "1 612,25 N·m", "1 1/2 in", "1.234", "2.Mar",
    "1e308 GPa", "3 yard", "δ_A = P(a³+L³)/(3EI) + Pa²L/GJ", r"\frac{T_{0}L}{GJ}", "1/2 P a", "√(P/a)*32/(πd^4)",
    "τ = F/A = 26977/380,1 = 70,97 MPa < τ_em = 210 MPa (emniyetli)", "=> 7633 Nm = 7,633 kNm ↻", "0,0123 rad (0,705°)",
    "37,59 kN'dur", "26, 98", "1840 kg aşağı doğru", "30 MPa (basma)", "12,4 → 13 adet", "A: sol uçtaki perçin",
    "Rivet B is critical (18 kN)", "δ = ∂U/∂P = PL³/3EI = 6,1 mm ↓",
)  # fmt: skip
PIECES = (
    *"0123456789.,.,  +-*/^()[]{}=_'\"%#:;<±×·−≈°²³⁻½√πθİıµ\\\n\0\xa0\u200b٣①\ud800",
    *("e", "E+", "10^", "999", "000", "**", "sqrt", "\\frac", "pi", "nan", "inf", "veya", "degC", "kare", "per"),
    *"→⇒↓↻✓✗≤>≠?!~¦’",
    *("=>", "->", " = ", ", ", " değil", " not ", " or ", "'dir", "tür", " olur", " safe", " CCW", " saat yönü"),
    *(" basma", " tension", " ton", " min", "'dan küçük", " eksi ", " (C)", " A ", " perçini"),
    *TABLE,
    *SYMBOLS,
)


def make_input(rng: random.Random) -> str:
    """A real answer with a few edits, a jumble, one piece many times over, or any characters at all."""
    way = rng.random()
    if way < 0.5:
        text = rng.choice(SEEDS)
        for _ in range(rng.randint(1, 4)):
            at = rng.randint(0, len(text))
            text = text[:at] + rng.choice(("", *rng.choices(PIECES, k=3))) + text[at + rng.randint(0, 2) :]
        return text
    if way < 0.85:
        return rng.choice(("", "2.5 ")) + "".join(rng.choices(PIECES, k=rng.randint(1, 12)))
    if way < 0.95:
        repeated = "".join(rng.choices(PIECES, k=rng.randint(1, 3))) * 5000
        return rng.choice(("", "1", "P")) + repeated[: rng.choice((30, 115, 395, 5000))] + rng.choice(PIECES)
    return "".join(chr(rng.randrange(rng.choice((0x250, 0x3400, 0x110000)))) for _ in range(rng.randint(1, 20)))


def try_parsers(text: str, unit: str, decimal: str, sign: Sign) -> None:
    """Raise if a parser fails, warns or lets an infinite number through."""
    reading = read_answer(text, unit, decimal, sign)
    assert reading.kind not in ("number", "dimension") or math.isfinite(reading.value)
    assert not math.isinf(reading.other)
    assert is_blank(text) == (reading.kind == "blank")
    assert decimal_mark([text]) in ("", ".", ",")
    assert len(with_unit(text, unit)) in (len(text), len(f"{text} {unit}"))
    assert reading.kind != "review" or reading.cause
    if "?" in text:
        assert reading.kind == CHOICE.read(text).kind == "review"
    assert CHOICE.read(text).kind in ("number", "blank", "review")
    with suppress(FormulaError):
        formula = read_formula_cell(text, SYMBOLS).formula
        for each in filter(None, (formula, formula.other)):
            assert not np.isinf(each.evaluate(VALUES)).any()


def run(count: int, seed: int = 1) -> dict[str, object]:
    rng = random.Random(seed)
    read_number("1 yard", "m")  # Pint loads once, and is no input's fault
    crashes, slowest, slowest_input = [], 0.0, ""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for _ in range(count):
            text = make_input(rng)
            start = time.process_time()
            try:
                try_parsers(text, rng.choice(UNITS), rng.choice(("", ".", ",")), rng.choice(list(Sign)))
            except Exception as error:
                crashes.append(f"{text[:200]!a}: {error!a}")
            slowest, slowest_input = max((slowest, slowest_input), (time.process_time() - start, text))
    return {
        "inputs": count,
        "crashes": len(crashes),
        "slowest_ms": round(slowest * 1000, 1),
        "slowest_input": ascii(slowest_input[:60]),
        "examples": crashes[:10],
    }


def main() -> None:
    result = run(int(sys.argv[1]) if len(sys.argv) > 1 else 200_000)
    print(json.dumps(result, indent=2))
    sys.exit(1 if result["crashes"] else 0)


if __name__ == "__main__":
    main()
