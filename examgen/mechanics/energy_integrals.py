"""Castigliano's integrals done exactly, and their closed form laid out as in a table: one term to a load."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import sympy

from examgen.algebra.expr import Expr, common_dimension, variable, wrap
from examgen.algebra.functions import Value, derived, integral
from examgen.algebra.symbolic import Bridge, carries_mass
from examgen.errors import ExamgenError
from examgen.mechanics.segments import Segment, not_polynomial


class _Piece(NamedTuple):
    """One load's share of one segment's integral."""

    integrand: sympy.Expr
    start: sympy.Expr
    end: sympy.Expr


def in_sympy(load: Value, segments: Sequence[Segment]) -> sympy.Expr:
    x, Q = sympy.Dummy("x"), sympy.Dummy("Q")
    total = sympy.S.Zero
    for segment in segments:
        force = sympy.sympify(segment.force(x, Q))
        primitive = _primitive((force * force.diff(Q)).subs(Q, load), x)
        total += sympy.factor((primitive.subs(x, segment.end) - primitive.subs(x, segment.start)) / segment.stiffness)
    return total


def as_tree(load: Expr, size: Value, segments: Sequence[Segment], closed_form: Expr | None) -> Expr:
    """The integrals and their closed form. `size` is the load itself, or 0 for a dummy."""
    bridge, coordinate = Bridge(), variable("x", "m")
    x, Q = bridge.atom(coordinate), bridge.atom(load)
    shown = wrap(0)
    pieces: dict[sympy.Expr, list[_Piece]] = defaultdict(list)
    for segment in segments:
        common_dimension("compare", coordinate, wrap(segment.start), wrap(segment.end))
        general = bridge.to_sympy(wrap(segment.force(coordinate, load)))
        _require_no_hidden(bridge, general, coordinate, load)
        rate = general.diff(Q).subs(Q, bridge.to_sympy(wrap(size)))
        force, stiffness = wrap(segment.force(coordinate, size)), wrap(segment.stiffness)
        integrand = sympy.expand(bridge.to_sympy(force) * rate)
        if integrand == 0:
            continue
        shown += integral(force * bridge.from_sympy(rate) / stiffness, coordinate, segment.start, segment.end)
        start, end = bridge.to_sympy(wrap(segment.start)), bridge.to_sympy(wrap(segment.end))
        for acting, share in _by_load(bridge, integrand).items():
            pieces[acting / bridge.atom(stiffness)].append(_Piece(share, start, end))
    if not pieces:
        raise ExamgenError(f"no loaded segment depends on {load.data}", fix="put it in the segments' internal forces")
    symbols = _furthest_first(bridge, segments)
    ours = sum((_neatest(bridge, factor, group, x, symbols) for factor, group in pieces.items()), wrap(0))
    if closed_form is not None and not Bridge().same(closed_form, ours):
        raise ExamgenError("the closed form does not equal the integrals", fix="correct it, or leave it out")
    return derived(shown, ours if closed_form is None else closed_form)


def _require_no_hidden(bridge: Bridge, force: sympy.Expr, *unknowns: Expr) -> None:
    """Inside a function, the position or the load would pass for a constant."""
    names = {unknown.data for unknown in unknowns}
    for symbol in force.free_symbols:
        atom = bridge.atoms[symbol]
        if atom.args and any(node.op in ("sym", "var") and node.data in names for node in atom.walk()):
            raise not_polynomial()


def _by_load(bridge: Bridge, integrand: sympy.Expr) -> dict[sympy.Expr, sympy.Expr]:
    loads = [symbol for symbol, atom in bridge.atoms.items() if carries_mass(atom)]
    shares: dict[sympy.Expr, sympy.Expr] = defaultdict(int)
    for term in sympy.Add.make_args(integrand):
        share, acting = term.as_independent(*loads, as_Add=False)
        shares[acting] += share
    return {acting: shares[acting] for acting in sorted(shares, key=bridge.order)}


def _primitive(integrand: sympy.Expr, x: sympy.Symbol) -> sympy.Expr:
    if not integrand.is_polynomial(x):
        raise not_polynomial()
    return sympy.Poly(integrand, x).integrate().as_expr()


def _furthest_first(bridge: Bridge, segments: Sequence[Segment]) -> list[sympy.Symbol]:
    """Every symbol, in the order that makes SymPy factorise into L − a rather than a − L."""
    ends = [
        bridge.atom(node) for segment in reversed(segments) for node in wrap(segment.end).walk() if node.op == "sym"
    ]
    return list(dict.fromkeys([*ends, *bridge.atoms]))


def _neatest(bridge: Bridge, factor: sympy.Expr, pieces: list[_Piece], x: sympy.Symbol, symbols: list[Value]) -> Expr:
    """The shortest of several ways to write `factor` times the sum of the integrals."""
    spans = [(_primitive(piece.integrand, x), piece.start, piece.end) for piece in pieces]
    total = sympy.expand(sum(F.subs(x, end) - F.subs(x, start) for F, start, end in spans))
    if total == 0:
        return wrap(0)
    forms = [sympy.factor(factor * total, *symbols), sympy.factor_terms(factor * total)]
    if any(piece.start != 0 for piece in pieces):
        # Upper limit minus lower, with each primitive measured from an origin at which it may collapse to one power.
        length = bridge.atoms[x].dimension
        for origin in [0, *(s for s in symbols if total.has(s) and bridge.atoms[s].dimension == length)]:
            limits = (
                sign * sympy.factor(factor * (F.subs(x, limit) - F.subs(x, origin)), *symbols)
                for F, start, end in spans
                for sign, limit in ((1, end), (-1, start))
            )
            forms.append(sympy.factor_terms(sympy.Add(*limits)))
    return min((bridge.from_sympy(form) for form in forms), key=_clutter)


def _clutter(tree: Expr) -> int:
    """Its size, where a fraction counts for more."""
    return sum(5 if node.op == "div" else 1 for node in tree.walk())
