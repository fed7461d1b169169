"""The known mistakes in a problem: its author's slips, and those that any problem allows."""

import math
from collections.abc import Iterator
from functools import cache

from examgen import units
from examgen.algebra.expr import Expr, wrap
from examgen.grading.verdicts import Note
from examgen.problems.graph import Graph, Slip

GENERAL_CREDIT = 0.5
_ANGLE_MODE = "@angle_mode"  # no author's name starts with @


def slips_of(graph: Graph) -> list[Slip]:
    """The problem's own slips and that of a calculator set to radians, the mildest first."""
    slips = [slip for slip in graph.slips.values() if not slip.valid]
    if swaps := dict(_degrees_taken_for_radians(graph)):
        slips.append(Slip(_ANGLE_MODE, swaps, GENERAL_CREDIT))
    return sorted(slips, key=lambda slip: -slip.credit)


def slip_note(slip: Slip) -> Note:
    return Note("angle_mode") if slip.name == _ANGLE_MODE else Note(slip=slip.name)


def _degrees_taken_for_radians(graph: Graph) -> Iterator[tuple[str, Expr]]:
    degrees = {name for name, given in graph.givens.items() if given.unit == "deg"}

    def mistaken(node: Expr) -> Expr:
        if node.op in ("sin", "cos", "tan") and not degrees.isdisjoint(node.names()):
            return Expr(node.op, (Expr("mul", (node.args[0], wrap(180 / math.pi))),))
        return node

    for step in graph.computed:
        if degrees and (changed := step.expr.rewrite(mistaken)).to_json() != step.expr.to_json():
            yield step.name, changed


@cache
def wrong_factors(unit: str, has_sign: bool) -> list[tuple[Note, float]]:
    """The slips that multiply a result in this unit: each one's note, and its factor."""
    found = []
    if units.unit(unit).angle:
        found.append((Note("angle_unit"), 180 / math.pi))
        found.append((Note("angle_unit"), math.pi / 180))
    for power in (3, 6, 9, 12):
        note = Note("power", detail=f"{10**power:_}".replace("_", "\u00a0"))
        found.append((note, 10.0**power))
        found.append((note, 10.0**-power))
    if has_sign:
        found.append((Note("sign"), -1.0))
    return found
