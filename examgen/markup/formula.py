"""A formula tree as maths, in the order that its author wrote it."""

import re
from collections.abc import Mapping
from typing import Any

from examgen.algebra.evaluate import evaluate
from examgen.algebra.expr import Expr
from examgen.markup import measure
from examgen.markup.maths import symbol_for
from examgen.markup.numbers import exact

_RELATION, _SUM, _PRODUCT, _FUNCTION, _POWER, _ATOM = range(6)  # how tightly each form holds together
_INFIX = {"lt": "<", "le": r"\le", "gt": ">", "ge": r"\ge", "eq": "=", "and": r"\quad\wedge\quad",
          "or": r"\quad\vee\quad"}  # fmt: skip
_FENCED = {"abs": "|{{{}}}|", "ceil": r"\lceil {}\rceil ", "floor": r"\lfloor {}\rfloor ", "sqrt": r"\sqrt{{{}}}"}
_NAMED = {"asin": "arcsin", "acos": "arccos", "atan": "arctan"}
_FORKS = ("where", "lookup", "choose")


def forks(expr: Expr) -> list[Expr]:
    """The parts whose values decide how `expr` is printed."""
    return [node if node.op == "choose" else node.args[0] for node in expr.walk() if node.op in _FORKS]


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
        return node.args[0] if node.op == "within" else node

    return expr.rewrite(settle)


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
                return _constant(expr.data, "")
            case "qty":
                return _constant(*expr.data)
            case "number_in":
                return self._print(args[0])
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
                return f"{self._at_least(args[0], _ATOM)}^{{{self(args[1])}}}", _POWER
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
                or (factor.op == "div" and re.search(r"\d$|\\frac", text))
            ):
                text += rf" \cdot {piece}"
            else:
                text += piece if piece[0] == "(" and text[-1] == ")" else rf"\,{piece}"
        return text


def _constant(value: float, unit: str) -> tuple[str, int]:
    mantissa, _, power = exact(value).replace("?", "0").partition("e")
    text = mantissa + (rf"\times 10^{{{power}}}" if power else "") + (rf"\unit{{{unit}}}" if unit else "")
    return text, _SUM if value < 0 or power or unit else _ATOM
