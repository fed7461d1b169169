"""The object with which an author states a problem."""

import re
import traceback
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from examgen import places, units
from examgen.algebra import noise
from examgen.algebra.expr import Expr, Option, wrap
from examgen.algebra.tables import TableData
from examgen.errors import ExamgenError, suggest
from examgen.markup import maths
from examgen.messages import Message
from examgen.problems import scales
from examgen.problems.draws import Draw, Rounded, Rule, listed, one_of
from examgen.problems.graph import Answer, Given, Graph, Slip, Step
from examgen.problems.table import NAME, Table
from examgen.problems.tolerance import Tolerance

_SIGNS = ("positive", "magnitude", "signed")
_CONDITIONS = ("lt", "le", "gt", "ge", "eq", "and", "or", "not")


class Problem:
    """Givens, then steps in the order of the worked key. Each call returns a symbol to use in later formulas."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._givens: dict[str, Given] = {}
        self._steps: dict[str, Step] = {}
        self._answers: dict[str, Answer] = {}
        self._slips: dict[str, Slip] = {}
        self._draws: list[Draw] = []
        self._rounded: dict[str, Rounded] = {}
        self._requirements: list[Rule] = []
        self._assumptions: list[Rule] = []
        self._tables: dict[str, TableData] = {}
        self._traps: list[ExamgenError] = []  # what an older model may hold: `build` warns of it, and `check` fails
        self._part = ""

    def given(
        self,
        name: str,
        unit: str = "",
        *,
        source: float,
        draw: Iterable[float | str] | Rounded | None = None,
        symbol: str = "",
        integer: bool = False,
        limits: tuple[float | None, float | None] | None = None,
    ) -> Expr:
        """A number that the paper states. It must be above zero unless `limits` (inclusive) say otherwise."""
        node = self._new(name, unit)
        bounds = list(limits) if limits else None
        self._givens[name] = Given(name, unit, _symbol(name, symbol), float(source), [], integer, bounds)
        if isinstance(draw, Rounded):
            self._check_formula(name, unit, draw.expr, self._givens.keys() - {name})
            self._rounded[name] = draw
        values = [source] if draw is None or isinstance(draw, Rounded) else listed(draw)
        self._draw((name,), [(value,) for value in values])
        return node

    def option(self, name: str, options: Sequence[Any], *, source: str, draw: Iterable[Any] | None = None) -> Option:
        """A given that is a word, such as a bolt size or a surface finish."""
        self._new(name, "")
        if isinstance(options, str) or not all(isinstance(word, str) for word in options):
            raise ExamgenError(f"the options of {name} are not a list of words", fix='write them as ["8.8", "10.9"]')
        self._givens[name] = Given(name, "", "", source, list(options))
        check_given(self._givens[name], source)
        self._draw((name,), [(value,) for value in ([source] if draw is None else listed(draw))])
        return Option("sym", (), name, options=tuple(options))

    def draw_together(self, givens: Sequence[Expr], rows: Sequence[Sequence[float | str]]) -> None:
        """Draw some givens as a consistent set, such as the strengths of one steel."""
        names = tuple(self._name_of(given, self._givens, "a given") for given in givens)
        replaced = [draw for draw in self._draws if set(draw.names) <= set(names)]
        for name in (name for draw in replaced for name in draw.names if len(draw.rows) > 1 or name in self._rounded):
            cause = Message("{name} has a draw of its own too, and only one of the two counts", name=name)
            self._trap(cause, Message("remove its draw="))
        self._draws = [draw for draw in self._draws if draw not in replaced]
        if any(len(row) != len(names) for row in rows) or any(set(d.names) & set(names) for d in self._draws):
            raise ExamgenError("these rows do not fit", fix="give each row one value a given, and each given one set")
        self._draw(names, rows)

    def table(self, table: Table) -> None:
        """Let the texts print a table that no formula reads."""
        self._add_table(table.data)

    def part(self, name: str) -> None:
        """Start a lettered part; the steps and answers that follow belong to it."""
        self._part = name

    def step(self, name: str, unit: str, formula: Any, *, symbol: str = "", shown: bool = True) -> Expr:
        """A result on the way. One that is not `shown` serves only texts, figures or requirements."""
        if isinstance(formula, Option) and formula.op == "table":
            return self._choice(name, formula, formula.options, shown)
        node = self._new(name, unit)
        expr = self._check_formula(name, unit, wrap(formula), self._valued())
        if expr.op == "sym" and expr.data in self._givens and unit != self._givens[expr.data].unit:
            symbol = symbol or self._givens[expr.data].symbol  # the same quantity in another unit
        self._steps[name] = Step(name, "value", self._part, unit, _symbol(name, symbol), expr, [], shown)
        return node

    def function(self, name: str, unit: str, formula: Expr, *, symbol: str = "", shown: bool = True) -> Expr:
        """Show a formula of a running variable, such as M(x), in the key. Returns the formula itself."""
        self._new(name, unit)
        expr = self._check_formula(name, unit, formula, self._valued(), variables=True)
        self._steps[name] = Step(name, "function", self._part, unit, _symbol(name, symbol), expr, [], shown)
        return formula

    def note(self, name: str) -> None:
        """A remark in the key, with the diagram of the same name if figure.py has one."""
        self._new(name, "")
        self._steps[name] = Step(name, "note", self._part)

    def ask(
        self,
        name: str,
        unit: str,
        formula: Any,
        *,
        weight: float = 1,
        symbol: str = "",
        sign: str = "positive",
        integer: bool = False,
        tolerance: str = "",
    ) -> Expr:
        """A step whose result the student reports. A `sign` of "magnitude" accepts it with either sign."""
        if sign not in _SIGNS:
            raise ExamgenError(f"unknown sign '{sign}'", fix=suggest(sign, _SIGNS))
        if isinstance(formula, Option) and formula.op == "table":
            raise ExamgenError(f"{name} is a word, not a number", fix="ask for it with ask_choice(name, …)")
        if tolerance and integer:
            cause = Message("{name} is a count, which must be exact, so its tolerance does nothing", name=name)
            self._trap(cause, Message("remove one of them"))
        if tolerance:
            Tolerance.parse(tolerance).check_fits(name, unit)
        node = self.step(name, unit, formula, symbol=symbol)
        self._ask(Answer(name, "integer" if integer else "number", name, self._part, weight, tolerance, sign))
        return node

    def ask_choice(self, name: str, options: Mapping[str, Expr] | Option, *, weight: float = 1) -> Option:
        """Ask which option holds: the first whose condition is true, or the word that a table gives."""
        if isinstance(options, Option) and options.op == "table":
            choice = self._choice(name, options, options.options)
        elif isinstance(options, Mapping) and all(isinstance(word, str) for word in options):
            choice = self._choice(name, Expr("choose", tuple(map(_condition, options.values()))), list(options))
        else:
            fix = 'give {"word": condition, …}, or what a table gives for a column of words'
            raise ExamgenError(f"the options of {name} are not words", fix=fix)
        self._ask(Answer(name, "choice", name, self._part, weight))
        return choice

    def ask_formula(self, name: str, step: Expr, symbols: Sequence[Expr], *, weight: float = 1) -> None:
        """Ask for a step as a formula in `symbols`."""
        self._new(name, "")
        names = [self._name_of(symbol, self._givens | self._steps, "a given or a step") for symbol in symbols]
        answer = Answer(name, "formula", self._name_of(step, self._steps, "a step"), self._part, weight, symbols=names)
        if extra := [used for used in self._graph().in_symbols(answer).names() if used not in names]:
            raise ExamgenError(f"{name} also needs {', '.join(extra)}", fix="add them to its symbols")
        branches = self._graph().in_symbols(answer).rewrite(lambda n: Expr("add", n.args[1:]) if n.op == "where" else n)
        if any(node.op in ("qty", "lookup", "table", "call", "root") for node in branches.walk()):
            fix = "give each constant with a unit, table value or root a step of its own, and add it to the symbols"
            raise ExamgenError(f"{name} cannot be written in its symbols alone", fix=fix)
        self._ask(answer)

    def ask_drawing(self, name: str, *, weight: float = 1) -> None:
        """Ask for a drawing, marked by hand. The key shows the diagram of the same name in figure.py."""
        self.note(name)
        self._ask(Answer(name, "manual", name, self._part, weight))

    def ask_essay(self, name: str, *, weight: float = 1) -> None:
        """Ask for an answer in words, marked by hand. Its text under [steps] is the key's answer."""
        self.note(name)
        self._ask(Answer(name, "manual", name, self._part, weight, form="essay"))

    def slip(self, name: str, swaps: Mapping[Expr, Any], *, credit: float = 0.5) -> None:
        """A known mistake: what a student puts for some steps. Inside its own formula a step means the right one."""
        if not 0 <= credit < 1:
            raise ExamgenError(f"the credit of '{name}' is {credit}", fix="give a share from 0 to just below 1")
        self._swap(name, swaps, credit, valid=False)

    def method(self, name: str, swaps: Mapping[Expr, Any]) -> None:
        """An equally valid way to do some steps; it earns full marks."""
        self._swap(name, swaps, 1, valid=True)

    def require(self, condition: Expr) -> None:
        """Draw only variants in which `condition` holds."""
        caller = traceback.extract_stack(limit=2)[0]
        line = caller.line or ""
        written = re.sub(r"^\w+\.require\((.*)\)\s*(#.*)?$", r"\1", line)
        self._check_scales("this requirement", "", _condition(condition))
        self._requirements.append(Rule(_condition(condition), f"{written} ({self.name}, line {caller.lineno})"))

    def assume(self, condition: Expr, message: str) -> None:
        """What must hold for the givens to be physically possible; `message` says it to whoever breaks it."""
        self._check_scales("this assumption", "", _condition(condition))
        self._assumptions.append(Rule(_condition(condition), message))

    def _graph(self) -> Graph:
        return Graph(self._givens, self._steps, self._answers, self._slips, self._tables)

    def _choice(self, name: str, expr: Expr, options: Sequence[str], shown: bool = True) -> Option:
        self._new(name, "")
        expr = self._check_formula(name, "", expr, self._valued())
        self._steps[name] = Step(name, "choice", self._part, "", "", expr, list(options), shown)
        return Option("sym", (), name, options=tuple(options))

    def _trap(self, cause: str, fix: str) -> None:
        caller = next(frame for frame in reversed(traceback.extract_stack()) if frame.filename != __file__)
        where = places.line(Path(caller.filename), caller.lineno or 1)
        self._traps.append(ExamgenError(cause, where=where, fix=fix))

    def _add_table(self, table: TableData) -> None:
        if self._tables.get(table["name"]) != table:
            self._new(table["name"], "")
            self._tables[table["name"]] = table

    def _valued(self) -> list[str]:
        return [*self._givens, *(step.name for step in self._graph().computed)]

    def _new(self, name: str, unit: str) -> Expr:
        if not NAME.fullmatch(name):
            raise ExamgenError(f"'{name}' cannot be a name", fix="use English letters, digits and _")
        if any(name in known for known in (self._givens, self._steps, self._answers, self._tables)):
            raise ExamgenError(f"the name '{name}' is used twice", fix="rename one")
        return Expr("sym", (), name, units.unit(unit).dimension)

    def _ask(self, answer: Answer) -> None:
        if not answer.weight > 0:
            raise ExamgenError(f"the weight of {answer.name} is {answer.weight}", fix="make it positive")
        self._answers[answer.name] = answer

    def _draw(self, names: tuple[str, ...], rows: Sequence[Sequence[float | str]]) -> None:
        for row in rows:
            for name, value in zip(names, row, strict=True):
                check_given(self._givens[name], value)
        self._draws.append(Draw(names, tuple(tuple(one_of(value)[0] for value in row) for row in rows)))

    def _swap(self, name: str, swaps: Mapping[Expr, Any], credit: float, valid: bool) -> None:
        if name in self._slips:
            raise ExamgenError(f"the slip or method '{name}' is declared twice", fix="rename one")
        formulas, order = {}, self._valued()
        for node, formula in swaps.items():
            step = self._steps[self._name_of(node, {s.name: s for s in self._graph().computed}, "a step")]
            expr = wrap(formula)
            if step.options and step.options != list(getattr(expr, "options", step.options)):
                raise ExamgenError(f"this formula has other options than {step.name}", fix="read the same column")
            self._check_formula(step.name, step.unit, expr, order[: order.index(step.name) + 1])
            formulas[step.name] = expr.substitute({step.name: step.expr})
        self._slips[name] = Slip(name, formulas, credit, valid)

    @staticmethod
    def _name_of(node: Any, known: Mapping[str, Any], what: str) -> str:
        if not (isinstance(node, Expr) and node.op == "sym" and node.data in known):
            raise ExamgenError(f"{what} is needed here", fix="pass what problem.given, step or ask returned")
        return str(node.data)

    def _check_formula(self, name: str, unit: str, expr: Expr, known: Any, variables: bool = False) -> Expr:
        """Returns the formula as a key needs it. Raises ExamgenError if it cannot be the value of `name`."""
        if expr.dimension != units.unit(unit).dimension and not expr.is_number(0):
            raise ExamgenError(
                f"the formula of {name} gives {units.describe(expr.dimension)}, which cannot be in '{unit}'",
                fix="correct the formula or the unit",
            )
        for used in expr.names():
            if used not in known:
                raise ExamgenError(f"{name} uses {used}, which is not known by then", fix=f"state {used} earlier")
        if not variables and (free := _free_variables(expr)):
            raise ExamgenError(f"{name} still holds the variable {min(free)}", fix="substitute a value for it")
        for node in (node for node in expr.walk() if node.op == "table"):
            self._add_table(node.data["table"])
        self._check_scales(name, unit, expr)
        return scales.with_time_units(expr, unit, self._graph().units)

    def _check_scales(self, name: str, unit: str, expr: Expr) -> None:
        known = defaultdict(str, self._graph().units)
        scales.check_celsius(name, expr, unit, known)
        scales.check_speeds(name, expr, known)
        if scales.hides_a_turn(expr, unit, known):
            cause = Message(
                "{name} does not say whether a speed counts turns or radians, and may be wrong by 2π", name=name
            )
            self._trap(cause, scales.fix_for_turns(expr, unit, known))


def _free_variables(expr: Expr) -> set[str]:
    if expr.op == "var":
        return {expr.data}
    free = set().union(*map(_free_variables, expr.args[-1:] if expr.op == "derived" else expr.args))
    return free - {expr.args[1].data} if expr.op == "root" else free


def _symbol(name: str, written: str) -> str:
    maths.parse(written)
    return written or maths.symbol_for(name)


def _condition(condition: Any) -> Expr:
    if isinstance(condition, Expr) and condition.op == "where":
        return Expr("where", tuple(_condition(part) for part in condition.args))
    if not isinstance(condition, Expr) or condition.op not in _CONDITIONS:
        raise ExamgenError("a condition is needed here", fix="compare a given or a step with <, <=, >, >= or ==")
    return condition


def check_given(given: Given, value: float | str) -> None:
    """Refuse a value that is impossible for this given, whatever the others are."""
    if given.options:
        if value not in given.options:
            cause = Message("{name} cannot be '{value}'", name=given.name, value=value)
            raise ExamgenError(cause, fix=suggest(str(value), given.options))
        return
    if isinstance(value, str):
        cause = Message("{name} cannot be '{value}'", name=given.name, value=value)
        raise ExamgenError(cause, fix=Message("give a number"))
    if fix := _broken_limit(given, value):
        if given.unit:
            amount = Message("{value:g} {unit}", value=value, unit=given.unit)
        else:
            amount = Message("{value:g}", value=value)
        raise ExamgenError(Message("{name} = {amount} is impossible", name=given.name, amount=amount), fix=fix)


def _broken_limit(given: Given, value: float) -> Message | None:
    """What the value must be, and is not."""
    low, high = given.limits or (None, None)
    if not abs(value) < float("inf"):
        return Message("make it finite")
    if given.limits is None and value <= 0:
        return Message("make it above zero")
    if low is not None and value < low and not noise.same(value, low):
        return Message("make it at least {low}", low=low)
    if high is not None and value > high and not noise.same(value, high):
        return Message("make it at most {high}", high=high)
    if given.integer and not noise.is_whole(value):
        return Message("make it a whole number")
    return None
