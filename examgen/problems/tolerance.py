"""How far from the key an answer may lie."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from examgen import units
from examgen.errors import ExamgenError
from examgen.messages import Message
from examgen.problems.graph import leading_power

DEFAULT = "1%"
_FORM = re.compile(r"(?P<sign>±|\+-|\+/-)?\s*(?P<turkish>%)?\s*(?P<size>\d*[.,]?\d+(?:e-?\d+)?)\s*(?P<unit>.*)")
_FIGURES = re.compile(r"s\.?f\.?|(sig\w*\.? ?)?fig\w*|digits|(anlamlı )?(basamak|rakam)", re.IGNORECASE)
_FIX = Message('write "2%", an amount with its unit ("0.5 MPa", or "±0.05" for a pure number), or "3 figures"')


@dataclass(frozen=True)
class Tolerance:
    kind: str  # relative, absolute or figures
    size: float
    unit: str = ""

    @staticmethod
    @lru_cache(maxsize=256)
    def parse(text: str) -> "Tolerance":
        form = _FORM.fullmatch(text.strip())
        if not form:
            raise ExamgenError(Message("'{text}' is not a tolerance", text=text), fix=_FIX)
        size, unit = float(form["size"].replace(",", ".")), form["unit"].replace("°", "deg")
        if (form["turkish"] or "") + unit == "%" and 0 < size < 100:
            return Tolerance("relative", size / 100)
        if _FIGURES.fullmatch(unit) and size in range(1, 11):
            return Tolerance("figures", size)
        if not (unit or form["sign"] or form["turkish"]) and 0 < size <= 0.2:
            return Tolerance("relative", size)
        if size > 0 and (unit or form["sign"]) and "%" not in text and not _FIGURES.fullmatch(unit):
            units.unit(unit)
            return Tolerance("absolute", size, unit)
        raise ExamgenError(Message("the tolerance '{text}' is unclear or out of range", text=text), fix=_FIX)

    def check_fits(self, name: str, unit: str) -> None:
        if self.kind == "absolute" and not units.unit(self.unit).fits(units.unit(unit)):
            cause = Message(
                "a tolerance of ±{size:g} {unit} does not fit {name}, which is in {own_unit}",
                size=self.size,
                unit=self.unit,
                name=name,
                own_unit=unit or Message("no unit"),
            )
            raise ExamgenError(cause, fix=Message("give it for single answers, or as a percentage"))

    def around(self, value: Any, unit: str) -> Any:
        """The half-width of the accepted interval, for a value in `unit` and in that unit."""
        if self.kind == "relative":
            return self.size * abs(value)
        if self.kind == "figures":
            return np.where(value == 0, 0, leading_power(value) * 10.0 ** (1 - self.size))
        return np.full(np.shape(value), self.size * units.unit(self.unit).factor / units.unit(unit).factor)


def accepts(typed: Any, expected: Any, half_width: Any) -> Any:
    """The boundary is inside, whatever float noise says."""
    with np.errstate(all="ignore"):
        margin = 1e-9 * (np.abs(expected) + half_width)
        return np.isfinite(expected) & (np.abs(typed - expected) <= half_width + margin)
