"""Formula trees to SymPy and back. Importing this module loads SymPy, so import it late."""

import json
from fractions import Fraction
from math import prod

import sympy

from examgen.algebra.expr import Expr, wrap


class Bridge:
    """Translates arithmetic and whole powers. Any other part of a tree crosses as one symbol and returns unchanged.

    The way back has an order of its own, so that a tree never depends on SymPy's: π, then loads and stiffnesses, then
    the rest as first met, with running variables and brackets last; in a sum, what is added comes first.
    """

    def __init__(self) -> None:
        self._symbols: dict[str, sympy.Symbol] = {}
        self.atoms: dict[sympy.Symbol, Expr] = {}

    def atom(self, expr: Expr) -> sympy.Symbol:
        """The one symbol that stands for the whole of `expr`."""
        key = json.dumps(expr.to_json())
        if key not in self._symbols:
            self._symbols[key] = sympy.Symbol(f"s{len(self._symbols):03}")
            self.atoms[self._symbols[key]] = expr
        return self._symbols[key]

    def to_sympy(self, expr: Expr) -> sympy.Expr:
        if expr.op == "num":
            return _rational(expr.data)
        if expr.op not in ("add", "sub", "mul", "div", "neg", "pow"):
            return self.atom(expr)
        if expr.op == "pow":
            exponent = self.to_sympy(expr.args[1])
            return self.to_sympy(expr.args[0]) ** exponent if exponent.is_Integer else self.atom(expr)
        first, *others = (self.to_sympy(arg) for arg in expr.args)
        match expr.op:
            case "add":
                return first + others[0]
            case "sub":
                return first - others[0]
            case "mul":
                return first * others[0]
            case "div":
                return first / others[0]
        return -first

    def from_sympy(self, value: sympy.Expr) -> Expr:
        """The tree of a rational function of this bridge's symbols, with their dimensions."""
        if value.is_Add:
            terms = sorted(value.args, key=lambda term: (_is_negative(term), self.order(term)))
            return sum((self.from_sympy(term) for term in terms), wrap(0))
        number, rest = value.as_coeff_Mul()
        powers = [factor.as_base_exp() for factor in sympy.Mul.make_args(rest) if factor != 1]
        powers.sort(key=lambda power: (power[0].is_Add, self.order(power[0])))
        top: list[Expr] = []
        bottom: list[Expr] = []
        for base, exponent in powers:
            tree = self.from_sympy(base) if base.is_Add else self.atoms[base]
            (top if exponent > 0 else bottom).extend((tree ** abs(int(exponent))).factors())
        size = prod(top, start=wrap(abs(number.p))) / prod(bottom, start=wrap(number.q))
        return -size if number < 0 else size

    def order(self, value: sympy.Expr) -> tuple[list[tuple[bool, bool, bool, str]], str]:
        """The key by which factors and terms are sorted."""
        atoms = ((self.atoms[symbol], symbol.name) for symbol in value.free_symbols)
        return sorted((a.op != "pi", not carries_mass(a), a.op == "var", name) for a, name in atoms), str(value)

    def same(self, a: Expr, b: Expr) -> bool:
        """Whether two trees are equal by algebra alone."""
        return sympy.cancel(self.to_sympy(a) - self.to_sympy(b)) == 0


def carries_mass(expr: Expr) -> bool:
    """True of loads and stiffnesses, false of geometry."""
    return expr.dimension[0] != 0


def _rational(number: float) -> sympy.Rational:
    """The fraction that was meant: 1/3 for 0.333…, 707/1000 for 0.707."""
    simple = Fraction(number).limit_denominator(1000)
    return sympy.Rational(simple if float(simple) == number else repr(number))


def _is_negative(term: sympy.Expr) -> bool:
    return bool(term.as_coeff_Mul()[0] < 0)
