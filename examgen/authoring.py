"""Everything that a problem's model.py and figure.py import, besides `examgen.mechanics`."""

from examgen.algebra.evaluate import evaluate
from examgen.algebra.expr import PI as pi
from examgen.algebra.expr import Expr, quantity, symbol, variable, wrap
from examgen.algebra.functions import (
    Value,
    acos,
    asin,
    atan,
    ceil,
    computed,
    cos,
    equal,
    exp,
    floor,
    from_radians,
    from_turns,
    in_kelvin,
    in_radians,
    in_turns,
    interpolate,
    ln,
    lookup,
    macaulay,
    maximum,
    minimum,
    number_in,
    root,
    sin,
    sqrt,
    tan,
    where,
    within,
)
from examgen.drawing.geometry import toward
from examgen.drawing.parts import Figure
from examgen.drawing.plots import Curve, beam_diagrams, mohr_circle, yield_loci
from examgen.drawing.projection import View
from examgen.drawing.xy_plot import Axis, Plot
from examgen.problems.draws import between, one_of, rounded
from examgen.problems.problem import Problem
from examgen.problems.table import Table
from examgen.problems.variant import Variant


def unit(text: str) -> Expr:
    """One of a unit, for a constant in a formula: `150 * unit("MPa")`."""
    return wrap(quantity(1, text))


mm, kN, MPa, deg = unit("mm"), unit("kN"), unit("MPa"), unit("deg")

__all__ = [
    "Axis", "Plot",
    "Curve", "Expr", "Figure", "MPa", "Problem", "Value", "Variant", "View", "acos", "asin", "atan", "beam_diagrams",
    "between", "ceil", "computed", "cos", "deg", "equal", "evaluate", "exp", "floor", "interpolate", "kN", "ln",
    "lookup", "macaulay", "maximum", "minimum", "mm", "mohr_circle", "number_in", "one_of", "pi", "quantity", "root",
    "rounded", "sin", "sqrt", "symbol", "tan", "toward", "unit", "variable", "where", "within", "yield_loci",
]  # fmt: skip
__all__ += ["Table", "from_radians", "from_turns", "in_kelvin", "in_radians", "in_turns"]
