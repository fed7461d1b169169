"""Numbers as they are printed. A numeral here has a decimal point and perhaps an `e` exponent."""

import math
from functools import lru_cache

from examgen.algebra.noise import SLACK
from examgen.markup.unit_names import plain_unit

DECIMAL_MARK = {"tr": ",", "en": "."}


def numeral(value: float, figures: int = 4, trim: bool = True) -> str:
    """`value` to `figures` significant figures; zeros at the end stay only where they stand for a rounding."""
    size = abs(value)
    if size == 0 or not math.isfinite(size):
        return "0" if size == 0 else "?"
    # A half rounds away from zero, whatever float noise says. The nudge must stay below the last figure.
    nudged = value * (1 + (SLACK if figures <= 9 else 1e-13))
    text, _, exponent = ("%#.*g" % (figures, nudged)).partition("e")  # noqa: UP031 (twice as fast)
    text, suffix = text.rstrip("."), exponent and f"e{int(exponent)}"
    if exponent and 0 <= int(exponent) <= 4:
        text, suffix = f"{nudged:.0f}", ""
    if trim and text[-1] == "0" and "." in text and abs(float(text + suffix) - value) <= 1e-11 * size:
        text = text.rstrip("0").rstrip(".")
    return text + suffix


@lru_cache(maxsize=4096)
def exact(value: float) -> str:
    """A given or a constant, with every figure that it has."""
    return numeral(float(f"{value:.10g}"), 10)


def interval(value: float, tolerance: float) -> tuple[str, str]:
    """The accepted interval, rounded inwards so that both printed ends are accepted."""
    size = max(abs(value), tolerance)
    if tolerance == 0:
        return exact(value), exact(value)
    last = min(_first_place(size) - 3, _first_place(tolerance) - 1)
    step = 10.0**last
    ends = math.ceil((value - tolerance) / step - 1e-7), math.floor((value + tolerance) / step + 1e-7)
    low, high = (numeral(end * step, len(str(abs(end))), trim=False) for end in ends)
    return low, high


def _first_place(size: float) -> int:
    """The power of ten of the first figure; 2 for 99.99999999999999 as for 100."""
    return math.floor(math.log10(size) + SLACK)


def local(value: float, language: str, figures: int | None = None) -> str:
    """A number for plain text in `language`."""
    text = exact(value) if figures is None else numeral(value, figures)
    return text.replace(".", DECIMAL_MARK[language])


def with_unit(number: str, unit: str, language: str) -> str:
    """Plain text such as `75,61 MPa`, `30°` or `%95`."""
    if unit == "%":
        return f"%{number}" if language == "tr" else f"{number}%"
    return f"{number}°" if unit == "deg" else f"{number} {plain_unit(unit, language)}".rstrip()
