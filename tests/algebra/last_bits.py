"""Another machine's arithmetic: givens, products and elementary functions all come out a few last bits off."""

from contextlib import contextmanager
from unittest import mock

import numpy as np

from examgen.algebra.evaluate import OPERATIONS
from examgen.problems.graph import Graph

_FUNCTIONS = ("sin", "cos", "tan", "arcsin", "arccos", "log", "power")
_OPERATIONS = ("mul", "div", "sqrt", "atan", "exp")


def nudged(value, generator, most=3):
    return value + generator.integers(-most, most + 1, np.shape(value)) * np.spacing(value) * (value != 0)


@contextmanager
def other_machine(seed):
    generator = np.random.default_rng(seed)
    to_si = Graph.to_si

    def rough(function):
        def call(*args):
            value = function(*args)
            return np.where(np.isfinite(value), nudged(value, generator, most=2), value)[()]

        return call

    def rough_to_si(graph, name, written):
        value = to_si(graph, name, written)
        return value if graph.nodes[name].options else nudged(value, generator)

    with (
        mock.patch.object(Graph, "to_si", rough_to_si),
        mock.patch.dict(OPERATIONS, {name: rough(OPERATIONS[name]) for name in _OPERATIONS}),
        mock.patch.multiple(np, **{name: rough(getattr(np, name)) for name in _FUNCTIONS}),
    ):
        yield
