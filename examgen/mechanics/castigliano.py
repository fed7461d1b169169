"""Displacements and rotations of straight members by Castigliano's second theorem.

Each segment gives its internal force as a function of the position along it and of the load in question:

    arm = bending(lambda x, P: P * x, E * I, 0, a)
    tip = displacement(P, [arm])

The force must be a polynomial in the position, and must show every way in which it depends on the load: a reaction
that is a named step is a constant here.
"""

from collections.abc import Sequence

import numpy as np

from examgen.algebra.expr import Expr
from examgen.algebra.functions import Value
from examgen.errors import ExamgenError
from examgen.mechanics.segments import InternalForce, Segment, not_polynomial

__all__ = ["Segment", "axial", "bending", "displacement", "torsion"]


def bending(M: InternalForce, EI: Value, start: Value, end: Value) -> Segment:
    return Segment(M, EI, start, end)


def torsion(T: InternalForce, GJ: Value, start: Value, end: Value) -> Segment:
    return Segment(T, GJ, start, end)


def axial(N: InternalForce, EA: Value, start: Value, end: Value) -> Segment:
    return Segment(N, EA, start, end)


def displacement(load: Value, segments: Sequence[Segment], closed_form: Expr | None = None) -> Value:
    """∂U/∂load: the movement along a force, or the rotation along a moment.

    A dummy load is a `variable`, or with numbers or SymPy symbols just 0. Formula trees give the integrals and their
    closed form; `closed_form` takes the place of that one once it is proved equal.
    """
    is_dummy = isinstance(load, Expr) and load.op == "var"
    size = 0 if is_dummy else load
    inputs = [size, *(v for s in segments for v in (s.stiffness, s.start, s.end, s.force(s.end, size)))]
    if all(isinstance(value, int | float | np.number | np.ndarray) for value in inputs):
        total = sum(_by_quadrature(segment, size) for segment in segments)
        return total if np.ndim(total) else float(total)

    from examgen.mechanics import energy_integrals

    if not any(isinstance(value, Expr) for value in inputs):
        return energy_integrals.in_sympy(size, segments)
    if not isinstance(load, Expr) or load.op not in ("sym", "var"):
        raise ExamgenError("the load must be a given, a step or a dummy", fix='write a dummy as variable("Q", "N")')
    return energy_integrals.as_tree(load, size, segments, closed_form)


def _by_quadrature(segment: Segment, load: Value) -> Value:
    """Gauss's rule is exact for polynomials, so two orders of it disagree only on something else."""
    (value, _), (check, scale) = _gauss(segment, load, 8), _gauss(segment, load, 11)
    if np.any(np.abs(value - check) > 1e-7 * scale):
        raise not_polynomial()
    return value / segment.stiffness


def _gauss(segment: Segment, load: Value, order: int) -> tuple[Value, Value]:
    """The integrals of force · ∂force/∂load and of its size."""
    half, step = (segment.end - segment.start) / 2, 1e4  # the force is linear in the load, so any step is exact
    terms = []
    for node, weight in zip(*np.polynomial.legendre.leggauss(order), strict=True):
        x = segment.start + half * (1 + node)
        force = segment.force(x, load)
        terms.append(half * weight * force * (segment.force(x, load + step) - force) / step)
    return sum(terms), sum(map(abs, terms))
