"""A formula tree as maths, in the order that its author wrote it."""

import math
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from examgen.algebra import tables
from examgen.algebra.evaluate import ZERO_CELSIUS, evaluate
from examgen.algebra.expr import PI, Expr, wrap
from examgen.algebra.tables import Way
from examgen.markup import measure
from examgen.markup.maths import symbol_for
from examgen.markup.numbers import exact

_RELATION, _SUM, _PRODUCT, _FUNCTION, _POWER, _ATOM = range(6)  # how tightly each form holds together
_INFIX = {"lt": "<", "le": r"\le", "gt": ">", "ge": r"\ge", "eq": "=", "and": r"\quad\wedge\quad",
          "or": r"\quad\vee\quad"}  # fmt: skip
_FENCED = {"abs": "|{{{}}}|", "ceil": r"\lceil {}\rceil ", "floor": r"\lfloor {}\rfloor ", "sqrt": r"\sqrt{{{}}}"}
_NAMED = {"asin": "arcsin", "acos": "arccos", "atan": "arctan"}
_FORKS = ("where", "lookup", "choose")
_LARGEST_DENOMINATOR = 12


def forks(expr: Expr) -> list[Expr]:
    """The parts whose values decide how `expr` is printed."""
    found = [node if node.op == "choose" else node.args[0] for node in expr.walk() if node.op in _FORKS]
    for node in (node for node in expr.walk() if node.op == "table"):
        found.append(Expr("table_row", node.args, node.data))
        if node.data["way"] == Way.INTERPOLATE:  # on a row, nothing is interpolated
            found.append(_is_on_a_row(node))
    return found


def _is_on_a_row(node: Expr) -> Expr:
    exact_row = Expr("table_row", node.args, node.data | {"way": Way.LOOKUP})
    return Expr("ge", (exact_row, wrap(0)))


def resolve(expr: Expr, values: Mapping[str, Any]) -> Expr:
    """`expr` for one student: the branch that applies, the row of each table, the condition of a choice."""

    def settle(node: Expr) -> Expr:
        if node.op == "where":
            return node.args[1 if evaluate(node.args[0], values) else 2]
        if node.op == "choose":
            return node.args[int(evaluate(node, values))]
        if node.op == "lookup":
            row = list(node.data["rows"].values())[int(evaluate(node.args[0], values))]
            return Expr("qty", (), [float("nan") if row is None else row, node.data["unit"]])
        if node.op == "table":
            return _from_table(node, values)
        return node.args[0] if node.op == "within" else node

    return expr.rewrite(settle)


def resolve_branches(expr: Expr, values: Mapping[str, Any]) -> Expr:
    """`expr` with only the branch of each `where` that applies to one student."""
    return expr.rewrite(lambda n: n.args[1 if evaluate(n.args[0], values) else 2] if n.op == "where" else n)


def _from_table(node: Expr, values: Mapping[str, Any]) -> Expr:
    """The cell that was read, or the interpolation between two. A word stands as its place among the options."""
    reading = node.data
    table = reading["table"]
    rows = tables.rows_used(reading, evaluate(node.args[0], values))
    if not rows or reading["column"] not in table["symbols"]:
        return Expr("num", (), float(evaluate(node, values)))

    def cell(column: str, row: int) -> Expr:
        return Expr("qty", (), [tables.cells(table, column)[row], table["units"][column]])

    def span(column: str) -> Expr:
        return Expr("sub", (cell(column, rows[1]), cell(column, rows[0])))

    if reading["way"] != Way.INTERPOLATE or len(rows) == 1:
        return cell(reading["column"], rows[-1])
    share = Expr("div", (Expr("sub", (node.args[0], cell(reading["by"], rows[0]))), span(reading["by"])))
    return Expr("add", (cell(reading["column"], rows[0]), Expr("mul", (share, span(reading["column"])))))


def _with_factors(speed: Expr) -> Expr:
    """A converted speed as it is worked by hand. Its data is one turn a second in the speed's unit: 60 for rpm."""
    value = speed.args[0]
    per_second = speed.data or 1
    match speed.op:
        case "in_turns":
            return value / per_second
        case "in_radians":
            return 2 * PI * value / per_second
        case "from_turns":
            return per_second * value
    return per_second / (2 * PI) * value


def stages(expr: Expr) -> list[Expr]:
    """The successive forms of a derived formula; any other has one."""

    def stage(index: int) -> Expr:
        return expr.rewrite(lambda n: n.args[min(index, len(n.args) - 1)] if n.op == "derived" else n)

    return [stage(i) for i in range(max((len(n.args) for n in expr.walk() if n.op == "derived"), default=1))]


class Printer:
    """Prints symbols or, given their units, slots for the numbers that stand for them."""

    def __init__(self, symbols: Mapping[str, str], units: Mapping[str, str] | None = None) -> None:
        self.symbols, self.units = symbols, units

    def __call__(self, expr: Expr) -> str:
        return self._print(expr)[0]

    def _at_least(self, expr: Expr, level: int) -> str:
        text, own = self._print(expr)
        if own >= level:
            return text
        return f"({text.replace('|term', '') if expr.op == 'sym' else text})"  # one pair of brackets is enough

    def _print(self, expr: Expr) -> tuple[str, int]:
        op, args = expr.op, expr.args
        if op == "sym" and self.units is not None:
            return measure.slot(f"{expr.data}|term", "00.00", self.units[expr.data]), _SUM
        if op == "number_in" and self.units is not None and args[0].op == "sym":
            return measure.slot(f"{args[0].data}|in {expr.data}", "0000", ""), _ATOM
        if op in _INFIX:
            return f"{self(args[0])} {_INFIX[op]} {self(args[1])}", _RELATION
        if op in _FENCED:
            return _FENCED[op].format(self(args[0])), _POWER if op == "sqrt" else _ATOM
        match op:
            case "sym" | "var":
                text = self.symbols.get(expr.data) or symbol_for(expr.data)
                return text, _POWER if "^" in text else _ATOM
            case "pi":
                return r"\pi ", _ATOM
            case "num":
                if fraction := _fraction(expr.data):
                    return rf"\frac{{{fraction.numerator}}}{{{fraction.denominator}}}", _FUNCTION
                return _constant(expr.data, "")
            case "qty":
                return _constant(*expr.data)
            case "number_in":
                return self._print(args[0])
            case "in_turns" | "in_radians" | "from_turns" | "from_radians":
                return self._print(_with_factors(expr))
            case "in_kelvin":
                return f"{self(args[0])} + {ZERO_CELSIUS}", _SUM
            case "add":
                return f"{self(args[0])} + {self(args[1])}", _SUM
            case "sub":
                return f"{self(args[0])} - {self._term(args[1])}", _SUM
            case "neg":
                return f"-{self._term(args[0])}", _SUM
            case "not":
                return rf"\neg({self(args[0])})", _SUM
            case "mul":
                return self._product(expr), _PRODUCT
            case "div":
                return rf"\frac{{{self(args[0])}}}{{{self(args[1])}}}", _FUNCTION
            case "pow":
                return f"{self._at_least(args[0], _ATOM)}^{{{self._exponent(args[1])}}}", _POWER
            case "macaulay":
                shift = self(args[0]) if args[1].is_number(0) else f"{self(args[0])} - {self._term(args[1])}"
                return rf"\langle {shift}\rangle^{{{self(args[2])}}}", _POWER
            case "integral":
                body, over, low, high = self._at_least(args[0], _PRODUCT), *map(self, args[1:])
                return rf"\int_{{{low}}}^{{{high}}} {body}\,\mathrm{{d}}{over}", _PRODUCT
            case "root":
                return rf"[{self(args[1])} : {self(args[0])} = 0]", _ATOM
            case "interpolate" | "call":
                return f"f({'; '.join(map(self, args))})", _ATOM
        name = _NAMED.get(op, op)
        if len(args) == 1 and self._print(args[0])[1] == _ATOM:
            return rf"\{name} {self(args[0])}", _FUNCTION
        return rf"\{name}({'; '.join(map(self, args))})", _FUNCTION

    def _exponent(self, expr: Expr) -> str:
        """A fraction stays on one line: 1/3."""
        return re.sub(r"^(-?)\\frac\{(\d+)\}\{(\d+)\}$", r"\1\2/\3", self(expr))

    def _term(self, expr: Expr) -> str:
        """What follows a minus sign. A slot brings its own brackets when it is negative."""
        return self(expr) if expr.op == "sym" else self._at_least(expr, _PRODUCT)

    def _product(self, expr: Expr) -> str:
        text = piece = ""
        for factor in expr.factors():
            previous, piece = piece, self._at_least(factor, _PRODUCT)
            if not text:
                text = piece
            elif (
                (piece == previous and piece[0] != "(")  # P x · x, not P x x
                or re.match(r"\d|\\slot", piece)
                or (piece.startswith(r"\frac") and re.search(r"\d$|\\frac", text))
            ):
                text += rf" \cdot {piece}"
            else:
                text += piece if piece[0] == "(" and text[-1] == ")" else rf"\,{piece}"
        return text


def _fraction(value: float) -> Fraction | None:
    """1/3 for 0.3333…; None for a number that a few decimals give exactly."""
    if not math.isfinite(value) or value == round(value, 6):
        return None
    near = Fraction(value).limit_denominator(_LARGEST_DENOMINATOR)
    return near if math.isclose(near, value, rel_tol=1e-12) else None


def _constant(value: float, unit: str) -> tuple[str, int]:
    mantissa, _, power = exact(value).replace("?", "0").partition("e")
    text = mantissa + (rf"\times 10^{{{power}}}" if power else "") + (rf"\unit{{{unit}}}" if unit else "")
    return text, _SUM if value < 0 or power or unit else _ATOM
