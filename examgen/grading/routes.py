"""The formulas by which a student may have reached one answer: the key's, a valid method's, or a slip's."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from examgen.algebra.expr import Expr
from examgen.grading.class_values import Steps
from examgen.problems.graph import Graph, Slip

Swaps = Mapping[str, Expr]  # other formulas for some steps


class Formulas(NamedTuple):
    """The steps that lead to one answer, which is the last of `steps` and of `last_steps`."""

    steps: Steps  # all that it needs
    last_steps: Steps  # those after the nearest asked answers
    nearest: list[str]  # the nearest asked answers before it
    swapped: Collection[str]  # steps whose formula is not the key's

    @property
    def answer(self) -> str:
        return self.steps[-1][0]


@dataclass(frozen=True)
class Route:
    """One way to an answer, and who may have taken it."""

    graph: Graph
    answer: str
    asked: Collection[str]  # the answers before it
    swaps: Swaps
    open_to: np.ndarray  # true or false for each sheet
    method: str = ""  # a valid method, in place of the key's
    repeats_slips: bool = False  # it holds the slips that each student has already paid for
    new_slip: Slip | None = None

    @cached_property
    def formulas(self) -> Formulas:
        needed = {self.answer}
        needed_last = {self.answer}
        steps = []
        last_steps = []
        nearest = []
        for step in reversed(self.graph.computed):
            if step.name not in needed:
                continue
            formula = self.swaps.get(step.name, step.expr)
            steps.append((step.name, formula))
            needed.update(formula.names())
            if step.name in needed_last and step.name in self.asked and step.name != self.answer:
                nearest.append(step.name)
            elif step.name in needed_last:
                last_steps.append((step.name, formula))
                needed_last.update(formula.names())
        return Formulas(steps[::-1], last_steps[::-1], nearest[::-1], self.swaps)


class Routes(NamedTuple):
    sound: list[Route]  # with no new slip: the key's first, then by each method, then with the slips already paid for
    slipped: list[Route]  # the same again, with each new slip
    own: list[tuple[Route, np.ndarray]]  # the key's method with each student's paid slips; each sheet has one


def paid_name(slip: str) -> str:
    """The name under which formulas find who has paid for a slip."""
    return f"paid {slip}"


def routes_to(
    graph: Graph,
    answer: str,
    asked: Collection[str],
    slips: Sequence[Slip],
    paid: Mapping[str, np.ndarray],
    count: int,
    own_slips_only: bool,
) -> Routes:
    """Every route to one answer for a class of `count`. `paid` says who has been charged for each slip."""
    needed = graph.sources([answer])
    methods: dict[str, Swaps] = {"": {}}
    methods |= {slip.name: slip.swaps for slip in graph.slips.values() if slip.valid and needed & slip.swaps.keys()}
    needed |= graph.sources(name for swaps in methods.values() for expr in swaps.values() for name in expr.names())
    relevant = [slip for slip in slips if needed & slip.swaps.keys()]

    everyone = np.ones(count, bool)
    sound = [Route(graph, answer, asked, swaps, everyone, method) for method, swaps in methods.items()]
    own = [(sound[0], everyone)]
    standing = [slip for slip in relevant if paid[slip.name].any()]
    for group, repeated in _repeaters(graph, methods, standing, paid, own_slips_only):
        again = [
            Route(graph, answer, asked, _with_paid_slips(graph, swaps, repeated), group, method, repeats_slips=True)
            for method, swaps in methods.items()
        ]
        sound += again
        takers = group if own_slips_only else everyone
        own = [*((route, others & ~takers) for route, others in own), (again[0], takers)]
    own = [(route, takers) for route, takers in own if takers.any()]
    is_choice = bool(graph.steps[answer].options)  # any wrong option would fit some slip
    return Routes(sound, [] if is_choice else list(_with_new_slips(sound, relevant, paid)), own)


def _repeaters(
    graph: Graph, methods: Mapping[str, Swaps], slips: Sequence[Slip], paid: Mapping[str, np.ndarray], apart: bool
) -> Iterator[tuple[np.ndarray, list[Slip]]]:
    """Those who have paid for a slip, in groups that can share formulas; and the slips in each group's formulas.

    A slip that reads another step changes which earlier answers count as the nearest. Unless its makers are kept
    `apart`, it changes that for their classmates too.
    """
    if not slips:
        return
    repeaters = np.any([paid[slip.name] for slip in slips], axis=0)
    reshaping = [slip for slip in slips if apart and _reads_other_steps(graph, methods, slip)]
    others = [slip for slip in slips if slip not in reshaping]
    left = repeaters
    while left.any():
        first = left.argmax()
        group = left
        for slip in reshaping:
            group = group & (paid[slip.name] == paid[slip.name][first])
        yield group, [slip for slip in slips if slip in others or paid[slip.name][first]]
        left = left & ~group


def _reads_other_steps(graph: Graph, methods: Mapping[str, Swaps], slip: Slip) -> bool:
    for swaps in methods.values():
        for name, mistaken in slip.swaps.items():
            usual = swaps.get(name, graph.steps[name].expr)
            if (set(mistaken.names()) - set(usual.names())) & graph.steps.keys():
                return True
    return False


def _with_paid_slips(graph: Graph, method: Swaps, slips: Sequence[Slip]) -> Swaps:
    """Formulas that make each slip for those who have paid for it, and not for the others."""
    swaps = dict(method)
    for slip in slips:
        has_paid = Expr("sym", (), paid_name(slip.name))
        for name, mistaken in slip.swaps.items():
            swaps[name] = Expr("where", (has_paid, mistaken, swaps.get(name, graph.steps[name].expr)))
    return swaps


def _with_new_slips(sound: Sequence[Route], slips: Sequence[Slip], paid: Mapping[str, np.ndarray]) -> Iterator[Route]:
    for slip in slips:
        for route in sound:
            swaps = {**route.swaps, **slip.swaps}
            yield replace(route, swaps=swaps, open_to=route.open_to & ~paid[slip.name], new_slip=slip)
