"""Units as they are properly written, and their dimensions. Loose spellings belong to `reading`."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from examgen.errors import ExamgenError
from examgen.messages import Message

Dimension = tuple[float, ...]  # powers of kg, m, s, K
NONE: Dimension = (0, 0, 0, 0)


def combine(a: Dimension, b: Dimension, power: float = 1) -> Dimension:
    """The dimension of a · b^power."""
    return tuple(round(x + power * y, 9) for x, y in zip(a, b, strict=True))


@dataclass(frozen=True)
class Unit:
    factor: float  # the SI value of one of it
    dimension: Dimension = NONE
    angle: float = 0  # an angle has no dimension, yet degrees do not fit a safety factor

    def times(self, other: "Unit", power: float = 1) -> "Unit":
        dimension = combine(self.dimension, other.dimension, power)
        return Unit(self.factor * other.factor**power, dimension, self.angle + power * other.angle)

    def fits(self, other: "Unit") -> bool:
        return self.dimension == other.dimension and self.angle == other.angle


_INCH, _POUND, _GRAVITY = 0.0254, 0.45359237, 9.80665
_LBF = _POUND * _GRAVITY
_PSI = _LBF / _INCH**2
_FAMILIES: dict[Dimension, dict[str, float]] = {
    NONE: {"%": 0.01},
    (0, 1, 0, 0): {"nm": 1e-9, "µm": 1e-6, "mm": 1e-3, "cm": 1e-2, "dm": 0.1, "m": 1, "km": 1e3,
                   "in": _INCH, "ft": 12 * _INCH},
    (1, 0, 0, 0): {"g": 1e-3, "kg": 1, "lb": _POUND},
    (0, 0, 1, 0): {"ms": 1e-3, "s": 1, "min": 60, "h": 3600},
    (0, 0, 0, 1): {"K": 1, "°C": 1, "Δ°C": 1},  # a Celsius reading is held as it is; see problems/scales.py
    (0, 0, -1, 0): {"Hz": 1, "kHz": 1e3},
    (0, 2, -1, 0): {"cSt": 1e-6},
    (1, -1, -1, 0): {"cP": 1e-3, "µreyn": 1e-6 * _PSI, "reyn": _PSI},
    (0, 1, -1, 0): {"mph": 0.44704},
    (1, 1, -2, 0): {"mN": 1e-3, "N": 1, "daN": 10, "kN": 1e3, "MN": 1e6, "GN": 1e9,
                    "kgf": _GRAVITY, "lbf": _LBF, "kip": 1e3 * _LBF},
    (1, -1, -2, 0): {"mPa": 1e-3, "Pa": 1, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9, "bar": 1e5,
                     "psi": _PSI, "ksi": 1e3 * _PSI, "kpsi": 1e3 * _PSI, "Mpsi": 1e6 * _PSI},
    (1, 2, -2, 0): {"J": 1, "kJ": 1e3, "MJ": 1e6},
    (1, 2, -3, 0): {"W": 1, "kW": 1e3, "MW": 1e6, "hp": 550 * 12 * _INCH * _LBF, "PS": 75 * _GRAVITY},
}  # fmt: skip
TABLE: dict[str, Unit] = {
    **{name: Unit(factor, dimension) for dimension, family in _FAMILIES.items() for name, factor in family.items()},
    "rad": Unit(1, angle=1),
    "mrad": Unit(1e-3, angle=1),
    "deg": Unit(math.pi / 180, angle=1),
    "rev": Unit(2 * math.pi, angle=1),
    "Mrev": Unit(2e6 * math.pi, angle=1),
    "rpm": Unit(math.pi / 30, (0, 0, -1, 0), angle=1),
}

TURNS = ("rev", "Mrev", "rpm")  # the units that count whole turns
CELSIUS = "°C"

_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_TERM = re.compile(r"(?P<joint>[·*/ ]?)(?P<root>√?)(?P<name>Δ?°C|[A-Za-zµ%]+)\^?(?P<power>-?0\.5|-?\d)?")
_BRACKET = re.compile(r"/\(([^()/]+)\)$")


def terms(text: str) -> list[tuple[str, float]]:
    """`kg/m³` as [("kg", 1), ("m", -3)]. Raises ExamgenError if it is no unit."""
    plain = text.translate(_DIGITS).replace("μ", "µ")
    plain = _BRACKET.sub(lambda below: "/" + re.sub("[·* ]", "/", below[1]), re.sub("^1/", "/", plain))
    found = list(_TERM.finditer(plain))
    if "".join(term[0] for term in found) != plain or any(term["name"] not in TABLE for term in found):
        cause = Message("unknown unit '{text}'", text=text)
        raise ExamgenError(cause, fix=Message("join these with ·, * or /: {units}", units=", ".join(TABLE)))
    return [(term["name"], _power(term)) for term in found]


def _power(term: re.Match[str]) -> float:
    power = float(term["power"] or 1) / (2 if term["root"] else 1)
    return -power if term["joint"] == "/" else power


@lru_cache(maxsize=1024)
def turn_power(text: str) -> float:
    """How many times a unit holds a whole turn: 1 for rpm, -1 for mm/rev, 0 for rad/s."""
    return sum(power for name, power in terms(text) if name in TURNS)


@lru_cache(maxsize=1024)
def unit(text: str) -> Unit:
    """The unit written as `N·m`, `N*m`, `mm^4` or `kg/m³`; the empty text is a pure number."""
    result = Unit(1)
    for name, power in terms(text):
        result = result.times(TABLE[name], power)
    return result


def describe(dimension: Dimension) -> str:
    """A dimension in words, for messages."""
    names = {"": "a pure number", "m": "a length", "m²": "an area", "N": "a force", "N·m": "a moment",
             "Pa": "a stress", "N/m": "a force per length", "m/s": "a speed"}  # fmt: skip
    for text, name in names.items():
        if unit(text).dimension == dimension:
            return name
    powers = zip(("kg", "m", "s", "K"), dimension, strict=True)
    return "·".join(base if power == 1 else f"{base}^{power:g}" for base, power in powers if power)
