"""What a problem computes, as plain data. exam.json holds a copy, so grading does not depend on the bank."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from examgen import units
from examgen.algebra import noise
from examgen.algebra.evaluate import evaluate
from examgen.algebra.expr import Expr
from examgen.algebra.tables import TableData
from examgen.errors import ExamgenError
from examgen.messages import Message

Values = dict[str, Any]  # name -> SI float or array; a word is held as its index among the options


@dataclass(frozen=True)
class Given:
    name: str
    unit: str
    symbol: str
    source: float | str
    options: list[str] = field(default_factory=list)
    integer: bool = False
    limits: list[float | None] | None = None  # inclusive; None means above zero
    hidden: bool = False  # it only shuffles options, and is no datum of the problem


@dataclass(frozen=True)
class Step:
    name: str
    kind: str  # value, choice, function (of a running variable; only printed) or note
    part: str
    unit: str = ""
    symbol: str = ""
    expr: Any = None
    options: list[str] = field(default_factory=list)
    shown: bool = True


@dataclass(frozen=True)
class Answer:
    name: str
    kind: str  # number, integer, choice, formula or manual
    step: str
    part: str
    weight: float = 1
    tolerance: str = ""
    sign: str = "positive"  # positive, magnitude (either sign is accepted) or signed
    symbols: list[str] = field(default_factory=list)  # those of a formula answer
    form: str = "drawing"  # of a manual answer: drawing, essay or working
    order: str = ""  # of a multiple choice: the given whose word, such as CAB, lists the options as they are printed


@dataclass(frozen=True)
class Slip:
    """Other formulas for some steps: a known mistake or, with `valid`, an equally good method."""

    name: str
    swaps: dict[str, Expr]
    credit: float
    valid: bool = False


@dataclass(frozen=True)
class Graph:
    givens: dict[str, Given]
    steps: dict[str, Step]
    answers: dict[str, Answer]
    slips: dict[str, Slip]
    tables: dict[str, TableData] = field(default_factory=dict)

    @cached_property
    def nodes(self) -> dict[str, Given | Step]:
        return {**self.givens, **self.steps}

    @cached_property
    def units(self) -> dict[str, str]:
        return {name: node.unit for name, node in self.nodes.items()}

    @cached_property
    def symbols(self) -> dict[str, str]:
        return {name: node.symbol for name, node in self.nodes.items()}

    @cached_property
    def factors(self) -> dict[str, float]:
        """The SI value of each name's unit."""
        return {name: units.unit(unit).factor for name, unit in self.units.items()}

    @cached_property
    def computed(self) -> list[Step]:
        return [step for step in self.steps.values() if step.kind in ("value", "choice")]

    @cached_property
    def inputs(self) -> dict[str, list[str]]:
        return {name: [] if step.expr is None else step.expr.names() for name, step in self.steps.items()}

    @cached_property
    def opaque(self) -> list[str]:
        """Steps with a Python function behind them, which a stored graph cannot evaluate."""
        return [step.name for step in self.computed if any(node.op == "call" for node in step.expr.walk())]

    @cached_property
    def figure_names(self) -> list[str]:
        """What may have a figure: the statement, and each note or drawing of the key."""
        return ["figure", *(step.name for step in self.steps.values() if step.kind == "note")]

    @cached_property
    def has_numbers(self) -> bool:
        """False for an essay or a multiple choice, which is the same question on every paper."""
        return not all(given.hidden for given in self.givens.values())

    @cached_property
    def needs_python(self) -> bool:
        swapped = (expr for slip in self.slips.values() for expr in slip.swaps.values())
        return bool(self.opaque) or any(node.op == "call" for expr in swapped for node in expr.walk())

    def to_si(self, name: str, written: Any) -> Any:
        """A value or a list of values, in the name's unit or as words, in the form that formulas take."""
        if options := self.nodes[name].options:
            index = {word: float(position) for position, word in enumerate(options)}
            return index[written] if isinstance(written, str) else np.array([index[word] for word in written])
        return np.asarray(written, dtype=float) * self.factors[name]

    def written(self, name: str, value: Any) -> Any:
        """The reverse of `to_si`, as plain Python values."""
        if options := self.nodes[name].options:
            return np.array(options)[np.asarray(np.rint(value)).astype(int)].tolist()
        return (np.asarray(value) / self.factors[name]).tolist()

    def solve(self, known: Mapping[str, Any], swaps: Mapping[str, Expr] | None = None, *, figures: int = 0) -> Values:
        """Every step that is not yet `known`. With `figures`, each is rounded as a student would round it.

        A known step, such as a recorded answer, keeps its value but loses its noise: see `_refreshed`.
        """
        return self._solve(known, swaps or {}, figures, refresh=True)

    def _solve(self, known: Mapping[str, Any], swaps: Mapping[str, Expr], figures: int, refresh: bool) -> Values:
        values = dict(known)
        shape = max((getattr(value, "shape", ()) for value in values.values()), default=())
        for step in self.computed:
            if step.name not in values:
                value = np.broadcast_to(evaluate(swaps.get(step.name, step.expr), values), shape)
                factor = self.factors[step.name]
                values[step.name] = round_figures(value / factor, figures) * factor if figures else value
            elif refresh and step.kind == "value" and step.name not in self.opaque:
                values[step.name] = _refreshed(values[step.name], evaluate(step.expr, values))
        return values

    def solve_with(self, values: Values, swaps: Mapping[str, Expr]) -> Values:
        """`values` again, with other formulas for some steps."""
        stale = set(swaps)
        for step in self.computed:
            if not stale.isdisjoint(self.inputs[step.name]):
                stale.add(step.name)
        kept = {name: value for name, value in values.items() if name not in stale}
        return self._solve(kept, swaps, figures=0, refresh=False)

    def solve_one(self, givens: Mapping[str, Any]) -> Values:
        """One variant; whatever goes wrong is refused by name."""
        values = dict(givens)
        for step in self.computed:
            values[step.name] = float(evaluate(step.expr, values, strict=True))
            if not np.isfinite(values[step.name]):
                inputs = ", ".join(name for name in self.givens if name in self.sources([step.name]))
                cause = Message("{name} has no finite value with these givens", name=step.name)
                raise ExamgenError(cause, fix=Message("check {inputs}", inputs=inputs))
        return values

    def sources(self, names: Iterable[str], stop: Iterable[str] = ()) -> set[str]:
        """`names` and everything that they are computed from, not looking behind the names in `stop`."""
        found, ends = set(names), set(stop)
        for step in reversed(self.steps.values()):
            if step.name in found and step.name not in ends:
                found.update(self.inputs[step.name])
        return found

    def in_symbols(self, answer: Answer) -> Expr:
        """A formula answer written out in its own symbols."""
        expr = self.steps[answer.step].expr
        for step in reversed(self.computed):
            if step.name not in answer.symbols:
                expr = expr.substitute({step.name: step.expr})
        return expr.rewrite(lambda node: node.args[-1] if node.op == "derived" else node)

    def to_json(self) -> dict[str, Any]:
        def plain(value: Any) -> Any:
            if isinstance(value, dict):
                return {name: plain(item) for name, item in value.items()}
            return value.to_json() if isinstance(value, Expr) else value

        kinds = ("givens", "steps", "answers", "slips")
        listed = {kind: [plain(vars(row)) for row in getattr(self, kind).values()] for kind in kinds}
        return listed | {"tables": list(self.tables.values())}

    @staticmethod
    def from_json(data: dict[str, Any]) -> "Graph":
        def swaps(row: dict[str, Any]) -> dict[str, Expr]:
            return {name: Expr.from_json(tree) for name, tree in row["swaps"].items()}

        return Graph(
            {row["name"]: Given(**row) for row in data["givens"]},
            {row["name"]: Step(**row | {"expr": row["expr"] and Expr.from_json(row["expr"])}) for row in data["steps"]},
            {row["name"]: Answer(**row) for row in data["answers"]},
            {row["name"]: Slip(**row | {"swaps": swaps(row)}) for row in data["slips"]},
            {table["name"]: table for table in data.get("tables", ())},
        )


def _refreshed(recorded: Any, computed: Any) -> Any:
    """The computed value where it is the recorded one to more figures, or zero; elsewhere the record stands.

    A record holds twelve figures, too few for a later difference to cancel. An older one may hold noise for a zero.
    """
    return np.where(noise.same(recorded, computed) | (computed == 0), computed, recorded)[()]


def leading_power(value: Any) -> Any:
    """The power of ten of the first significant figure; 1 for zero."""
    with np.errstate(all="ignore"):
        return 10.0 ** np.floor(np.log10(np.where(value == 0, 1, np.abs(value))) + noise.SLACK)


def round_figures(value: Any, figures: Any) -> Any:
    step = leading_power(value) * 10.0 ** (1 - figures)
    with np.errstate(all="ignore"):
        return np.trunc(value / step * (1 + noise.SLACK) + np.sign(value) * (0.5 + 1e-9)) * step
