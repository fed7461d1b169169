"""Whether a student who rounds on the way still meets the key."""

from collections.abc import Mapping

import numpy as np

from examgen.problems.graph import Graph, Values, round_figures
from examgen.problems.tolerance import Tolerance, accepts


def accepted(graph: Graph, values: Values, rules: Mapping[str, str], figures: int) -> dict[str, np.ndarray]:
    """For each answer in `rules`, the variants on which every step to `figures`, reported to three, is right."""
    rough = graph.solve({name: values[name] for name in graph.givens}, figures=figures)
    found = {}
    for name, rule in rules.items():
        kind = graph.answers[name].kind
        if kind == "number":
            key, reported = values[name] / graph.factors[name], round_figures(rough[name] / graph.factors[name], 3)
            found[name] = accepts(reported, key, Tolerance.parse(rule).around(key, graph.units[name]))
        elif kind in ("integer", "choice"):
            found[name] = accepts(rough[name], values[name], 0)
    return found
