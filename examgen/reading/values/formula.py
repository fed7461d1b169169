"""Formula answers, read by a small grammar. Student text is never run.

sum     = term {("+" | "-") term}
term    = product {("*" | "/") product}
product = signed {power}                  written side by side, so PL³/3EI is over 3EI
signed  = {"+" | "-"} power
power   = atom ["^" signed]
atom    = number | symbol | pi | "(" sum ")" | function atom | "\\frac" atom atom
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import Any

import numpy as np

from examgen.algebra import noise
from examgen.reading import limits
from examgen.reading.values.formula_tokens import FormulaError, Token, tokenise

__all__ = ["Formula", "FormulaError", "read_formula"]

Tree = float | str | tuple[Any, ...]  # a number, a symbol, or an operation and its operands
Values = Mapping[str, np.ndarray | float]

_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": noise.add, "-": noise.subtract, "*": np.multiply, "/": np.divide, "^": np.power,
    "sqrt": np.sqrt, "sin": noise.sin, "cos": noise.cos, "tan": noise.tan,
    "exp": np.exp, "ln": noise.ln, "abs": np.abs,
}  # fmt: skip
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_STARTS = ("symbol", "pi", "function", "frac", "(")


@dataclass(frozen=True)
class Formula:
    tree: Tree
    symbols: frozenset[str]  # those that it uses
    other: "Formula | None" = None  # the reading not taken, where the end of a denominator is in doubt

    def evaluate(self, values: Values) -> np.ndarray | float:
        """The formula's value, with nan where it is undefined."""
        with np.errstate(all="ignore"):
            result = _evaluate(self.tree, values)
        return result if result.ndim else float(result)


def read_formula(text: str, symbols: Sequence[str]) -> Formula:
    """Read a formula in these symbols, or raise FormulaError."""
    if len(text) > limits.FORMULA_LENGTH:
        raise FormulaError("too_long", f"longer than {limits.FORMULA_LENGTH} characters")
    result = _read(str(text), tuple(symbols))
    if isinstance(result, FormulaError):
        raise FormulaError(result.cause_code, result.detail)
    return result


@lru_cache(maxsize=16384)
def _read(text: str, symbols: tuple[str, ...]) -> Formula | FormulaError:
    try:
        tokens = tokenise(text, symbols)
        tree = _Parser(tokens).parse()
    except FormulaError as error:
        return error.with_traceback(None)
    used = frozenset(token.text for token in tokens if token.kind == "symbol")
    for doubt in ("likely", "any"):
        try:
            if (other := _Parser(tokens, doubt).parse()) != tree:
                return Formula(tree, used, Formula(other, used))
        except FormulaError:  # read that way, an exponent is past its limit
            break
    return Formula(tree, used)


def _evaluate(tree: Tree, values: Values) -> np.ndarray:
    if isinstance(tree, tuple):
        operands = [_evaluate(operand, values) for operand in tree[1:]]
        result = _OPERATIONS[tree[0]](*operands)
        if tree[0] == "^":  # nan⁰ and 1^nan would be 1
            result = result + 0 * operands[0] + 0 * operands[1]
    else:
        result = np.asarray(values.get(tree, math.nan) if isinstance(tree, str) else tree, dtype=float)
    return np.where(np.isfinite(result), result, math.nan)


def _multiply(factors: list[Tree]) -> Tree:
    return reduce(lambda left, right: ("*", left, right), factors)


class _Parser:
    """With `doubt` set, denominators end in the other place: where that is "likely" meant, or in "any" case."""

    def __init__(self, tokens: list[Token], doubt: str = "") -> None:
        self.tokens, self.doubt = tokens, doubt
        self.at = self.depth = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def take(self) -> Token:
        self.at += 1
        return self.tokens[self.at - 1]

    def unexpected(self) -> FormulaError:
        return FormulaError("syntax", f"unexpected '{self.next.text}'" if self.next.text else "it ends too early")

    def parse(self) -> Tree:
        tree = self.sum()
        if self.next.kind != "end":
            raise self.unexpected()
        return tree

    def sum(self) -> Tree:
        tree = self.term()
        while self.next.kind in ("+", "-"):
            tree = (self.take().kind, tree, self.term())
        return tree

    def term(self) -> Tree:
        parts = [("*", *self.product())]
        while self.next.kind in ("*", "/"):
            parts.append((self.take().kind, *self.product()))
        last_slash = max((index for index, part in enumerate(parts) if part[0] == "/"), default=len(parts))
        tree = _multiply(parts[0][1])
        for index, (sign, factors, spaced) in enumerate(parts[1:], 1):
            if sign == "*":
                tree = ("/" if self.doubt and index > last_slash else "*", tree, _multiply(factors))  # PL³/3*E*I
                continue
            if isinstance(parts[index - 1][1][-1], float) and isinstance(factors[0], float):
                end = 1  # 1/2 Pa
            else:
                end = 1 if self.doubt == "any" else spaced  # T/GJ L
            end = end if self.doubt else len(factors)
            tree = _multiply([("/", tree, _multiply(factors[:end])), *factors[end:]])
        return tree

    def product(self) -> tuple[list[Tree], int]:
        """Factors written side by side, and how many of them come before a space or a bracket."""
        factors, joined = [self.signed()], 0
        while self.next.kind in _STARTS or (self.next.kind == "number" and self.tokens[self.at - 1].text == "}"):
            if not joined and (self.next.spaced or self.next.kind == "(" or self.tokens[self.at - 1].kind == ")"):
                joined = len(factors)
            factors.append(self.power())
        return factors, joined or len(factors)

    def signed(self) -> Tree:
        negative = False
        while self.next.kind in ("+", "-"):
            negative ^= self.take().kind == "-"
        tree = self.power()
        return ("*", -1.0, tree) if negative else tree

    def power(self) -> Tree:
        base = self.atom()
        if self.next.kind != "^":
            return base
        self.take()
        self.descend()
        exponent = self.signed()
        self.depth -= 1
        with np.errstate(all="ignore"):
            if abs(_evaluate(exponent, {})) > limits.FORMULA_EXPONENT:
                raise FormulaError("too_long", f"an exponent is larger than {limits.FORMULA_EXPONENT}")
        return ("^", base, exponent)

    def atom(self) -> Tree:
        if self.next.kind not in (*_STARTS, "number"):
            raise self.unexpected()
        token = self.take()
        if token.kind == "symbol":
            return token.text
        if token.kind in ("number", "pi"):
            return math.pi if token.kind == "pi" else float(token.text)
        self.descend()
        tree: Tree
        if token.kind == "function":
            tree = (token.text, self.atom())
        elif token.kind == "frac":
            tree = ("/", self.atom(), self.atom())
        else:
            tree = self.sum()
            if self.next.text != _CLOSERS[token.text]:
                raise self.unexpected()
            self.take()
        self.depth -= 1
        return tree

    def descend(self) -> None:
        self.depth += 1
        if self.depth > limits.FORMULA_DEPTH:
            raise FormulaError("too_long", f"nested more than {limits.FORMULA_DEPTH} deep")
