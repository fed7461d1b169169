"""One student's numbers, as texts and figures see them."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from examgen import units
from examgen.algebra.evaluate import evaluate
from examgen.drawing.parts import Figure
from examgen.drawing.plots import Curve
from examgen.drawing.scene import Scene
from examgen.errors import ExamgenError, suggest
from examgen.markup import measure, numbers
from examgen.problems.graph import Graph, Values
from examgen.problems.memo import Memo
from examgen.problems.notation import Notation


def slot_value(graph: Graph, values: Values, key: str) -> tuple[str, str]:
    """The numeral and unit for a slot: `name`, `name|term`, `name|percent` or `name|in UNIT` (a bare number)."""
    name, _, form = key.partition("|")
    unit = "%" if form == "percent" else form[3:] if form[:3] == "in " else graph.units[name]
    number = values[name] / units.unit(unit).factor
    text = numbers.exact(number) if name in graph.givens else numbers.numeral(number)
    return text, "" if form[:3] == "in " else unit


@lru_cache(maxsize=4096)
def _sized_slot(name: str, digits: int, has_power: bool, unit: str) -> str:
    return measure.slot(name, "0" * digits + "e0" * has_power, unit)


class Variant:
    """What a figure function receives. `v.L` is L in its own unit, or an option's word."""

    def __init__(self, notation: Notation, values: Values, labels: Sequence[Mapping[str, str]]) -> None:
        self._notation = notation
        self._graph = notation.graph
        self._values = values
        self._labels = labels
        self._asked: dict[tuple[Any, ...], Any] = {}

    def _look(self, question: tuple[Any, ...]) -> Any:
        aspect, name, *more = question
        for used in (name, *more[1:]):
            if used not in self._values:
                raise ExamgenError(f"there is no given or step '{used}'", fix=suggest(used, self._values))
        if aspect == "value":
            return self._values[name]
        if aspect == "rough":
            whole = self._values[more[1]] if more[1:] else self._graph.factors[name]
            return round(self._values[name] / whole / more[0] + 1e-9) * more[0] if whole else 0
        number, unit = slot_value(self._graph, self._values, name)
        return _sized_slot(name, max(len(number), 3), "e" in number, unit)

    def _ask(self, *question: Any) -> Any:
        self._asked[question] = self._look(question)
        return self._asked[question]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        value = self._ask("value", name)
        written = self._graph.written(name, value)
        return written if isinstance(written, str) else float(f"{written:.12g}")

    def rough(self, name: str, step: float, over: str = "") -> float:
        """A value, or its ratio to another, to the nearest `step`: like variants then share one drawing."""
        return float(self._ask("rough", name, step, *[over] * bool(over)))

    def label(self, name: str) -> str:
        """`L = 5 m`"""
        slot = self._ask("slot", name)
        return f"${self._notation.for_label(name)} = {slot}$"

    def value(self, name: str) -> str:
        """`5 m`"""
        return f"${self._ask('slot', name)}$"

    def word(self, name: str) -> str:
        """A word from the [labels] of the texts, in the paper's language or languages."""
        if name not in self._labels[0]:
            raise ExamgenError(f"the texts have no label '{name}'", fix="add it under [labels] in each language")
        return " / ".join(dict.fromkeys(labels[name] for labels in self._labels))

    def curve(self, name: str, x: Any, unit: str) -> Any:
        """The values, in its own unit, of a `problem.function` where its variable is `x` in `unit`."""
        expr = self._graph.steps[name].expr
        values = {used: self._ask("value", used) for used in expr.names()}
        values |= {node.data: x * units.unit(unit).factor for node in expr.walk() if node.op == "var"}
        return evaluate(expr, values) / self._graph.factors[name] + 0 * x

    def plot(self, name: str, unit: str, marks: Sequence[float] = ()) -> Curve:
        """A `problem.function` for `beam_diagrams`, along a beam measured in `unit`."""
        symbol = self._notation.for_label(name)
        return Curve(symbol, self._graph.units[name], lambda x: self.curve(name, x, unit), marks)


class Artist:
    """Runs a figure function, and reuses a scene for variants that differ only in the numbers of its labels."""

    def __init__(self, function: Callable[[Variant], Figure]) -> None:
        self._function, self._scenes = function, Memo[Scene]()

    def names_read(self) -> set[str]:
        return {name for _, name, *_ in self._scenes.questions}

    def scene(self, variant: Variant) -> Scene:
        if scene := self._scenes.find(variant._look):
            return scene
        figure = self._function(variant)
        if not isinstance(figure, Figure):
            raise ExamgenError(f"{self._function.__name__} returns no Figure", fix="end it with: return fig")
        scene = figure.finish(variant._notation.text)
        return self._scenes.keep(variant._asked, scene)
