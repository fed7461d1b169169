"""A problem under other symbols: those of one language, or of one instructor."""

from collections.abc import Mapping
from dataclasses import replace

from examgen.errors import ExamgenError, suggest
from examgen.markup import maths, symbols
from examgen.messages import Message
from examgen.problems.graph import Graph


def own_symbols(graph: Graph) -> dict[str, str]:
    """By name: the symbol of each given, step and column of a table."""
    columns = {name: symbol for table in graph.tables.values() for name, symbol in table["symbols"].items()}
    return columns | {name: symbol for name, symbol in graph.symbols.items() if symbol}


def _in_place_of(old: str, new: str) -> str:
    """For a function `M(x)`, `M_e` and `M_e(x)` say the same."""
    is_function = bool(symbols.split_argument(old)[1])
    return symbols.split_argument(new)[0] if is_function else new


class Notation:
    def __init__(self, graph: Graph, new_symbols: Mapping[str, str]) -> None:
        """`new_symbols` are maths, by name. Whatever shares an old symbol takes the new one."""
        own = own_symbols(graph) if new_symbols else {}
        self._by_spelling = {
            symbols.spelling(symbols.split_argument(own[name])[0]): _in_place_of(own[name], new)
            for name, new in new_symbols.items()
            if name in own
        }
        self.graph = graph
        if self._by_spelling:
            givens = {name: replace(node, symbol=self.symbol(node.symbol)) for name, node in graph.givens.items()}
            steps = {name: replace(node, symbol=self.symbol(node.symbol)) for name, node in graph.steps.items()}
            self.graph = replace(graph, givens=givens, steps=steps)

    def symbol(self, old: str) -> str:
        """A function keeps its argument, and a product such as `E\\,I\\,y(x)` takes the new symbols of its factors."""
        if not self._by_spelling:
            return old
        head, argument = symbols.split_argument(old)
        if new := self._by_spelling.get(symbols.spelling(head)):
            return new + argument
        return self.text(f"${old}$").strip("$") if r"\," in old else old

    def text(self, markup: str) -> str:
        """An author's text or a figure's label, with the new symbols in its maths."""
        return symbols.renamed(markup, self._by_spelling) if self._by_spelling else markup

    def for_label(self, name: str) -> str:
        """A name's new symbol, which `text` will not rename again."""
        symbol = self.graph.symbols[name]
        return symbols.kept(symbol) if self._by_spelling else symbol


def checked(graph: Graph, written: Mapping[str, str]) -> dict[str, str]:
    """Symbols as maths. Raises ExamgenError at an unknown name, or if two different things would look the same."""
    own = own_symbols(graph)
    for name in written:
        if name not in own:
            cause = Message("there is no given or step '{name}' with a symbol", name=name)
            raise ExamgenError(cause, fix=suggest(name, own))
    new_symbols = {name: symbols.as_maths(str(symbol)) for name, symbol in written.items()}
    notation = Notation(graph, new_symbols)
    shown = [name for name in own if name not in graph.steps or graph.steps[name].shown]
    for name, new in new_symbols.items():
        _refuse_variable(graph, name, own[name], new)
        for other in shown:
            looks_alike = symbols.spelling(notation.symbol(own[other])) == symbols.spelling(new)
            if looks_alike and symbols.spelling(own[other]) != symbols.spelling(own[name]):
                cause = Message(
                    "{name} and {other} would both be printed as {symbol}",
                    name=name,
                    other=other,
                    symbol=symbols.spelling(new),
                )
                raise ExamgenError(cause, fix=Message("choose another symbol, or rename {other} too", other=other))
    return new_symbols


def _refuse_variable(graph: Graph, name: str, old: str, new: str) -> None:
    """A running variable or a dummy load cannot be renamed, so nothing else may take its letter."""
    formulas = (step.expr for step in graph.steps.values() if step.expr is not None and step.shown)
    variables = {node.data for formula in formulas for node in formula.walk() if node.op == "var"}
    taken = {symbols.spelling(maths.symbol_for(variable)) for variable in variables} - {symbols.spelling(old)}
    if (symbol := symbols.spelling(new)) in taken:
        cause = Message("{name} would be printed as {symbol}, which is a variable of the key", name=name, symbol=symbol)
        raise ExamgenError(cause, fix=Message("choose another symbol for {name}", name=name))


def typed_names(graph: Graph, new_symbols: Mapping[str, str]) -> dict[str, str]:
    """How a student may type each new symbol in a formula, as `σ_AK` or `sigma_AK`, and the name that it means."""
    names: dict[str, str] = {}
    renamed = Notation(graph, new_symbols).graph.symbols
    for name in (name for name in graph.nodes if renamed[name] != graph.symbols[name]):
        typed = symbols.spelling(renamed[name])
        spelt_out = next((word for word, letter in maths.LETTERS.items() if letter == typed[0]), typed[0])
        names |= dict.fromkeys((typed, spelt_out.removeprefix("var") + typed[1:]), name)
    return names
