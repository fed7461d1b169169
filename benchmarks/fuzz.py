"""A seeded fuzz run of the number, unit and formula parsers: python benchmarks/fuzz.py [COUNT]"""

import json
import math
import random
import sys
import time
import warnings
from contextlib import suppress

import numpy as np

from examgen.reading.values.formula import FormulaError, read_formula
from examgen.reading.values.numbers import decimal_mark, is_blank, read_number, with_unit
from examgen.units import TABLE

UNITS = ("", "MPa", "N·m", "mm⁴", "kN/mm", "deg", "rad", "km/h", "kg/m³", "MN·m²", "m²", "%")
SYMBOLS = ("P", "a", "L", "T_0", "E", "I", "G", "J", "d", "theta")
VALUES = dict.fromkeys(SYMBOLS, np.array([0.0, -1.5, 2.0, 1e200]))
SEEDS = (
    "75,61 N/mm²", "7,561x10^7 Pa", "τ = 75.61 MPa", "1.612,25 Nm", "1 612,25 N·m", "1 1/2 in", "1.234", "2.Mar",
    "1e308 GPa", "3 yard", "δ_A = P(a³+L³)/(3EI) + Pa²L/GJ", r"\frac{T_{0}L}{GJ}", "1/2 P a", "√(P/a)*32/(πd^4)",
)  # fmt: skip
PIECES = (
    *"0123456789.,.,  +-*/^()[]{}=_'\"%#:;<±×·−≈°²³⁻½√πθİıµ\\\n\0\xa0\u200b٣①\ud800",
    *("e", "E+", "10^", "999", "000", "**", "sqrt", "\\frac", "pi", "nan", "inf", "veya", "degC", "kare", "per"),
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


def try_parsers(text: str, unit: str, decimal: str) -> None:
    """Raise if a parser fails, warns or lets an infinite number through."""
    reading = read_number(text, unit, decimal)
    assert reading.kind not in ("number", "dimension") or math.isfinite(reading.value)
    assert not math.isinf(reading.other)
    assert is_blank(text) == (reading.kind == "blank")
    assert decimal_mark([text]) in ("", ".", ",")
    assert with_unit(text, unit).startswith(text)
    with suppress(FormulaError):
        formula = read_formula(text, SYMBOLS)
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
                try_parsers(text, rng.choice(UNITS), rng.choice(("", ".", ",")))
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
