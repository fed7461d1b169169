"""The ways in which a student may have gone through a problem: other methods, and known slips."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from examgen import units
from examgen.algebra.expr import Expr, wrap
from examgen.grading.verdicts import Note
from examgen.problems.graph import Graph, Slip

GENERAL_CREDIT = 0.5
_ANGLE_MODE = "@angle_mode"  # the slip that every problem with an angle gets; no author's name starts with @


class Route(NamedTuple):
    """How one answer is reached. It is the last of `steps` and of `local`."""

    steps: list[tuple[str, Expr]]  # all that it needs, in order
    local: list[tuple[str, Expr]]  # those after the nearest asked answers
    nearest: list[str]  # the nearest asked answers before it
    swapped: Collection[str]


class Way(NamedTuple):
    """A route to try, for whom, and what a match with it means."""

    route: Route
    applies: np.ndarray
    method: str
    repeats: bool  # it holds the slips that each student has already paid for
    slip: tuple[int, Slip] | None  # a new one, and its index


def paid(slip: Slip) -> str:
    """The name under which formulas find who has paid for a slip."""
    return f"paid {slip.name}"


def slip_note(slip: Slip) -> Note:
    return Note("angle_mode") if slip.name == _ANGLE_MODE else Note(slip=slip.name)


def _route(graph: Graph, target: str, swaps: Mapping[str, Expr], asked: Collection[str]) -> Route:
    needed, near = {target}, {target}
    steps, local, nearest = [], [], []
    for step in (step for step in reversed(graph.computed) if step.name in needed):
        expr = swaps.get(step.name, step.expr)
        steps.append((step.name, expr))
        needed.update(expr.names())
        if step.name in near and step.name in asked and step.name != target:
            nearest.append(step.name)
        elif step.name in near:
            local.append((step.name, expr))
            near.update(expr.names())
    return Route(steps[::-1], local[::-1], nearest[::-1], swaps)


def ways(graph: Graph, target: str, asked: Collection[str], slips: Sequence[Slip], charged: np.ndarray) -> list[Way]:
    """No new slip, then each slip; without and with the slips already paid for; by each valid method."""
    needed = graph.sources([target])
    methods: dict[str, Mapping[str, Expr]] = {"": {}}
    methods |= {m.name: m.swaps for m in graph.slips.values() if m.valid and needed & m.swaps.keys()}
    needed |= graph.sources(name for swaps in methods.values() for expr in swaps.values() for name in expr.names())
    relevant = [(index, slip) for index, slip in enumerate(slips) if needed & slip.swaps.keys()]
    standing = [(index, slip) for index, slip in relevant if charged[index].any()]
    everyone, repeaters = np.ones(charged.shape[1], bool), charged[[index for index, _ in standing]].any(axis=0)
    found, fresh = [], [] if graph.steps[target].options else relevant  # any wrong option would fit some slip
    for new, repeats, method in product((None, *fresh), (False, True)[: 1 + bool(standing)], methods):
        swaps = dict(methods[method])
        for _, slip in standing if repeats else ():
            for name, expr in slip.swaps.items():
                swaps[name] = Expr(
                    "where", (Expr("sym", (), paid(slip)), expr, swaps.get(name, graph.steps[name].expr))
                )
        applies = (repeaters if repeats else everyone) & (~charged[new[0]] if new else everyone)
        route = _route(graph, target, swaps | (new[1].swaps if new else {}), asked)
        found.append(Way(route, applies, method, repeats, new))
    return found


def own_route(found: Sequence[Way]) -> Route:
    """The key's method, with the slips that each student has paid for."""
    return [way.route for way in found if not way.slip and not way.method][-1]


def mistakes(graph: Graph) -> list[Slip]:
    """The problem's own slips and the general one of a calculator set to radians, the mildest first."""
    slips = [slip for slip in graph.slips.values() if not slip.valid]
    if swaps := dict(_radian_mode(graph)):
        slips.append(Slip(_ANGLE_MODE, swaps, GENERAL_CREDIT))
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


@cache
def general_factors(unit: str, signed: bool) -> list[tuple[Note, float]]:
    """The slips that multiply a result: each one's note, and its factor."""
    found = [(Note("angle_unit"), (180 / math.pi) ** sign) for sign in (1, -1) if units.unit(unit).angle]
    for power, sign in product((3, 6, 9, 12), (1, -1)):
        found.append((Note("power", detail=f"{10**power:_}".replace("_", "\u00a0")), 10.0 ** (sign * power)))
    return found + [(Note("sign"), -1.0)] * signed
