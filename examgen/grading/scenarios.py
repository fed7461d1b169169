"""The ways in which a student may have gone through a problem: other methods, and known slips."""

import math
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from examgen import units
from examgen.algebra.expr import Expr, wrap
from examgen.problems.graph import Graph, Slip

GENERAL_CREDIT = 0.5
ANGLE_MODE = "@angle_mode"  # the slip that every problem with an angle gets; no author's name starts with @


class Route(NamedTuple):
    """How one answer is reached under some swapped formulas."""

    steps: list[tuple[str, Expr, list[str]]]  # name, formula, inputs: all that the answer needs, in order
    local: list[tuple[str, Expr, list[str]]]  # those after the nearest asked answers
    nearest: list[str]  # the nearest asked answers before it


def route(graph: Graph, target: str, swaps: Mapping[str, Expr], asked: Collection[str]) -> Route:
    needed, near = {target}, {target}
    steps, local, nearest = [], [], []
    for step in reversed(graph.computed):
        if step.name in needed:
            expr = swaps.get(step.name, step.expr)
            entry = (step.name, expr, expr.names())
            steps.append(entry)
            needed.update(entry[2])
            if step.name in near and step.name in asked and step.name != target:
                nearest.append(step.name)
            elif step.name in near:
                local.append(entry)
                near.update(entry[2])
    return Route(steps[::-1], local[::-1], nearest[::-1])


def mistakes(graph: Graph) -> list[Slip]:
    """The problem's own slips and the general one of a calculator set to radians, the mildest first."""
    slips = [slip for slip in graph.slips.values() if not slip.valid]
    if swaps := dict(_radian_mode(graph)):
        slips.append(Slip(ANGLE_MODE, swaps, GENERAL_CREDIT))
    return sorted(slips, key=lambda slip: -slip.credit)


def _radian_mode(graph: Graph) -> Iterator[tuple[str, Expr]]:
    degrees = {name for name, given in graph.givens.items() if given.unit == "deg"}

    def misread(node: Expr) -> Expr:
        if node.op in ("sin", "cos", "tan") and not degrees.isdisjoint(node.names()):
            return Expr(node.op, (Expr("mul", (node.args[0], wrap(180 / math.pi))),))
        return node

    for step in graph.computed:
        if degrees and (changed := step.expr.rewrite(misread)).to_json() != step.expr.to_json():
            yield step.name, changed


def general_factors(unit: str, signed: bool) -> Iterator[tuple[str, float]]:
    """The slips that multiply a result: each one's note, and its factor."""
    if units.unit(unit).angle:
        yield from (("angle_unit", (180 / math.pi) ** power) for power in (1, -1))
    yield from (("power", 10.0 ** (sign * power)) for power in (3, 6, 9, 12) for sign in (1, -1))
    if signed:
        yield "sign", -1.0
