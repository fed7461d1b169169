"""A step as rows of maths: its formula, the numbers put in, and the result."""

from dataclasses import replace

from examgen.algebra.expr import Expr
from examgen.algebra.tables import Way
from examgen.markup import formula, maths, measure
from examgen.problems.graph import Graph, Step, Values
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


def of_step(graph: Graph, step: Step, values: Values, language: str) -> list[Equation]:
    """For one student. A next size is shown with the comparison that chose it."""
    expr = formula.resolve_branches(step.expr, values)
    found = []
    if expr.op == "table" and expr.data["way"] == Way.NEXT_SIZE:
        reached = replace(expr, data=expr.data | {"column": expr.data["by"]})
        comparison = formula.resolve(Expr("le", (expr.args[0], reached)), values)
        found.append(_worked(graph, replace(step, kind="choice"), comparison, language))
    if expr.op == "sym" and graph.units[expr.data] == "rpm" and step.unit == "rad/s":
        expr = Expr("in_radians", (expr,), 60)
    if not (expr.op == "table" and step.options):  # the table's row shows a word
        found.append(_worked(graph, step, formula.resolve(expr, values), language))
    return found


def _worked(graph: Graph, step: Step, expr: Expr, language: str) -> Equation:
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
