"""A number cell taken apart into values, working and a limit. Every part must be accounted for.

    F = 27 kN  ⇒  τ = F/A = 70,9 N/mm² = 70,9 MPa  <  τ_em = 210 MPa  (emniyetli)

Arrows, semicolons and commas part the statements. A statement is a chain of equal things, or two chains compared.
"""

import re
from itertools import pairwise
from typing import NamedTuple

from examgen.reading.values.causes import UnreadError, cause_of, damage
from examgen.reading.values.phrasing import COMPARISON, EQUALS, in_signs
from examgen.reading.values.quantity import Quantity, normalise, read_quantity
from examgen.reading.values.remarks import ARROW, GAP, Direction
from examgen.reading.values.unit_spelling import is_unit


class Value(NamedTuple):
    quantity: Quantity
    text: str
    label: str  # what its chain starts with, such as `τ` or `F (kN)`
    statement: int  # counted from 0


class Cell(NamedTuple):
    values: list[Value]  # at least one, in the order written
    limit: Value | None  # what the answer is compared with
    direction: Direction
    has_arrow: bool


_STATEMENT_END = re.compile(rf"({ARROW}|;|,(?!\d))")
# Turkish schools write 26977 : 380 for a division.
_DIVISION_COLON = re.compile(r"((?<![\w.,])\d[\d.,]* ?):(?= ?\d)")
_GAP_BEFORE_NUMBER = re.compile(rf"{GAP}(?= ?[-+]?[.,]?\d)")

_GREEK = "sigma|tau|delta|theta|teta|phi|fi|omega|alpha|beta|gamma|epsilon"
_SYMBOL = re.compile(rf"(?![xXeE]\b)(?:{_GREEK}|[^\W\d_])(?:_\w+|max|maks|min|em|all|[A-Z\d])?")
_NAMED_VALUE = re.compile(rf"({_SYMBOL.pattern}) (?=-?\d)")  # Fmax 18
_RECIPROCAL = re.compile(rf" ?1 ?/ ?{_SYMBOL.pattern}\w? ?=")
_LABEL = re.compile(r"(?:[(\[]?[^\W\d]|[\\|])(?:[^! ]| (?![-\d]))*")  # any words, but no number of their own
_SCALED_LABEL = re.compile(r"[(\[][*x]? ?10 ?\^")  # M (10^3 Nm)
_OPERATOR = re.compile(r"[-+*/^÷√].|\) ?\(|[\d )]x ?[\d(]|\d\(|\d\.\d+,|\\frac|(?:sin|cos|tan|ln|sqrt) ?[\d(]")
_MULTIPLE = re.compile(r"\d[\d.,]* ?[^\W\d]\w{0,2}(?:_\w+)?")  # 0,577 Sy
_WORD = re.compile(r"(?<![\w\\{])(?:[a-zçğıöşü]{3,}|ve|to)(?![\w(])")
_MATHS_WORD = re.compile(rf"(?:{_GREEK}|sqrt|kök|karekök|(?:arc|a)?(?:sin|cos|tan)|cot|log|exp|rho).*")


def take_apart(text: str) -> Cell:
    """The parts of a cell that is not blank. Raises UnreadError if one of them is not understood."""
    text = normalise(text)
    if cause := damage(text):
        raise UnreadError(cause)
    if not re.search(r"\d", text):
        raise UnreadError("unreadable")
    text, direction = in_signs(text)
    values: list[Value] = []
    limit = None
    statements = [*_STATEMENT_END.split(text), ""]
    for number, (statement, end) in enumerate(zip(statements[::2], statements[1::2], strict=True)):
        if COMPARISON.search(statement):
            compared, limit = _comparison(statement, number)
            values += compared
        elif end == ARROW and not values:
            values += _premise(statement, number)
        else:
            values += _chain(statement, number, must_end_in_value=True)
    if not values:
        raise UnreadError("range" if COMPARISON.search(text) else "unreadable")
    return Cell(values, limit, direction, ARROW in text)


def _comparison(statement: str, number: int) -> tuple[list[Value], Value | None]:
    """The values on the left of `70,9 MPa < 210 MPa`, and the limit on the right, if it is a number."""
    left, right, *more = COMPARISON.split(statement)
    if more or not right.strip():
        raise UnreadError("range")
    values = _chain(left, number, must_end_in_value=False)
    limits = _chain(right, number, must_end_in_value=False)
    if values and not values[-1].label and re.fullmatch(rf"{_GREEK}|[^\W\d]", right.strip()):  # 70 < τ
        raise UnreadError("range")
    for side in (left, right):
        last = (_pieces(side) or [""])[-1]
        has_words = _has_prose(last) or (" " in last and not _OPERATOR.search(last))
        if has_words and not _has_unit(read_quantity(last)):
            raise UnreadError(cause_of(last))
    return values, limits[-1] if limits else None


def _premise(statement: str, number: int) -> list[Value]:
    """What stands before an arrow may be a formula, or an equation such as ΣM = 0 or 1/n = 0,4."""
    if _RECIPROCAL.match(statement):
        return []
    values = _chain(statement, number, must_end_in_value=False)
    return [value for value in values if not (value.label and value.text == "0")]


def _chain(text: str, number: int, must_end_in_value: bool) -> list[Value]:
    """The values among things that are said to be equal. The others must be labels or working."""
    pieces = _pieces(text)
    label = ""
    values = []
    for index, piece in enumerate(pieces, 1):
        quantity = read_quantity(piece)
        is_last = index == len(pieces)
        if is_last and must_end_in_value:
            if quantity is None:
                raise UnreadError(cause_of(piece))
            values.append(Value(quantity, piece, label, number))
        elif quantity and _has_unit(quantity) and (quantity.digits or is_last):
            values.append(Value(quantity, piece, label, number))
        elif _LABEL.fullmatch(piece) and not _SCALED_LABEL.search(piece):
            label = label or piece
        elif not _is_working(piece, label):
            raise UnreadError(cause_of(piece))
    return values


def _is_working(piece: str, label: str) -> bool:
    """Whether it is a calculation, and no label that changes what follows, as `−σ =` and `M (10^3 Nm) =` do.

    `2τ` is a calculation only after the chain's `label`.
    """
    is_negated_label = piece.startswith("-") and _SYMBOL.fullmatch(piece[1:])
    if is_negated_label or _SCALED_LABEL.match(piece.partition(" ")[2]):
        return False
    return bool(_OPERATOR.search(piece) or (label and _MULTIPLE.fullmatch(piece))) and not _has_prose(piece)


def _has_prose(working: str) -> bool:
    """Whether a calculation holds a word that is no function, symbol or unit."""
    return any(not (_MATHS_WORD.fullmatch(word) or is_unit(word)) for word in _WORD.findall(working))


def _has_unit(quantity: Quantity | None) -> bool:
    """Whether it is a number with nothing after it but a unit, if that."""
    return quantity is not None and (not quantity.unit or is_unit(quantity.unit))


def _pieces(chain: str) -> list[str]:
    """What stands between the equals signs. A remark between a symbol or a value and a number is one: `F is 5 kN`."""
    pieces = []
    for side in EQUALS.split(_DIVISION_COLON.sub(r"\1÷", chain)):
        parts = [" ".join(part.replace(GAP, " ").split()) for part in _GAP_BEFORE_NUMBER.split(side)]
        parts = [part for part in parts if part.strip(".")]
        for before, after in pairwise(parts):
            if not (_SYMBOL.fullmatch(before) or _has_unit(read_quantity(before))):
                raise UnreadError(cause_of(f"{before} {after}"))
        pieces += parts
    if len(pieces) == 1 and (named := _NAMED_VALUE.match(pieces[0])):
        return [named[1], pieces[0][named.end() :]]
    return pieces
