"""From the network's frames to the numbers that they may spell."""

import re
from collections import defaultdict

import numpy as np

from examgen.scanning.handwriting.network import SYMBOLS

_BEAM = 24
_NEGLIGIBLE = 1e-4  # of a frame's probability

_NUMBER = re.compile(
    r"(?:\+|(?P<sign>-))?"
    r"(?:(?P<plain>\d+(?:\.\d+)?|\.\d+)|(?P<grouped>[1-9]\d{0,2}(?:\.\d{3})+)\.(?P<last>\d+))"
    r"(?:(?:x10\^?|\.10\^|e)(?P<power>[-+]?\d\d?))?\.?"
)
_DOT_POWER = re.compile(r"(?<=\d)\.10(?=[-+]?\d\d?$)")


def search(symbols: np.ndarray) -> dict[str, float]:
    """The likeliest strings of symbols, each with its probability: a CTC prefix beam search."""
    beam = {"": [1.0, 0.0]}  # the probability that the string is followed by a gap, and that it is not yet
    for frame in symbols.tolist():
        likely = [(symbol, p) for symbol, p in zip(SYMBOLS[1:], frame[1:], strict=True) if p > _NEGLIGIBLE]
        grown: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
        for text, (closed, running) in beam.items():
            grown[text][0] += (closed + running) * frame[0]
            for symbol, p in likely:
                if text.endswith(symbol):
                    grown[text][1] += running * p
                    grown[text + symbol][1] += closed * p
                else:
                    grown[text + symbol][1] += (closed + running) * p
        beam = dict(sorted(grown.items(), key=lambda entry: -sum(entry[1]))[:_BEAM])
    return {text: sum(both) for text, both in beam.items() if any(both)}


def as_number(symbols: str) -> str | None:
    """The string as it would be typed, always with a point as its decimal mark; None if it is no number."""
    if symbols.removeprefix("-").startswith("10^"):
        symbols = symbols.replace("10^", "1e", 1)
    if symbols.count(".") > 1 or "-" in symbols[1:]:
        symbols = _DOT_POWER.sub("x10", symbols)
    found = _NUMBER.fullmatch(symbols)
    if not found:
        return None
    digits = found["plain"]
    if not digits:
        mark = "" if len(found["last"]) == 3 else "."
        digits = found["grouped"].replace(".", "") + mark + found["last"]
    if digits.startswith("."):
        digits = "0" + digits
    power = f"e{int(found['power'])}" if found["power"] else ""
    return (found["sign"] or "") + digits + power
