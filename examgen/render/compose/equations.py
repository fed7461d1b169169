"""A step as rows of maths: its formula, the numbers put in, and the result."""

from examgen.algebra.expr import Expr
from examgen.markup import formula, maths, measure
from examgen.problems.graph import Graph, Step
from examgen.render.document import Equation

_LINE = 42.0  # ems


def _width(source: str) -> float:
    return measure.width(maths.parse(source))


def _terms(expr: Expr, printer: formula.Printer, room: float) -> list[str]:
    """A formula as one piece, or a long sum as one piece for each line."""
    whole = printer(expr)
    if expr.op not in ("add", "sub") or _width(whole) <= room:
        return [whole]
    *done, last = _terms(expr.args[0], printer, room)
    tail = whole.removeprefix(printer(expr.args[0]))
    return [*done, last + tail] if _width(last + tail) <= room else [*done, last, r"\quad{}" + tail]


def _rows(left: str, forms: list[list[str]]) -> list[tuple[str, str]]:
    rows: list[str] = []
    closed = True  # nothing may follow the last piece of a broken sum
    for first, *more in forms:
        if not closed and not more and _width(f"{left} {rows[-1]} = {first}") <= _LINE:
            rows[-1] += f" = {first}"
        else:
            rows += [f" = {first}", *more]
        closed = bool(more)
    return [(left if index == 0 else "", row) for index, row in enumerate(rows)]


def worked(graph: Graph, step: Step, expr: Expr, language: str) -> Equation:
    """`expr` is the step's formula, resolved for one student."""
    symbols, numbers = formula.Printer(graph.symbols), formula.Printer(graph.symbols, graph.units)
    result = [measure.slot(step.name, "00.00", step.unit)]
    left, stages = step.symbol, formula.stages(expr.args[0] if expr.op == "root" else expr)
    if step.kind == "choice":
        rows = [("", rf"{symbols(stages[-1])} :\quad {numbers(stages[-1])}")]
    else:
        room = _LINE - _width(left) - 3
        forms = [_terms(stage, symbols, room) for stage in stages if stage.op not in ("num", "qty")]
        forms = [form for form in forms if form != [left]]
        is_copy = expr.op == "sym" and graph.units[expr.data] == step.unit
        forms += [_terms(stages[-1], numbers, room)] if stages[-1].names() and not is_copy else []
        if expr.op == "root":
            rows = [*_rows("0", forms), *_rows(left, [result])]
        else:
            rows = _rows(left, [*forms, result] if step.kind == "value" else forms or [[symbols(expr)]])
    widest = max(_width(row[0]) for row in rows) + max(_width(row[1]) for row in rows)
    return Equation(tuple(rows), language, wide=widest > _LINE - 2)
