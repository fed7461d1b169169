"""Two traps that dimensions do not show: turns taken for radians, and a reading in °C taken for an amount.

A speed in rpm is held in rad/s, so π d n would be 2π too large. A temperature is held in °C, so only its differences
may be multiplied. Each formula is followed here to see that it ends on the scale of its unit.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace

from examgen import units
from examgen.algebra.evaluate import evaluate
from examgen.algebra.expr import Expr
from examgen.errors import ExamgenError
from examgen.messages import Message

Units = Mapping[str, str]  # of each given and step

_TO_AMOUNT = ("in_turns", "in_radians")
_TO_SPEED = ("from_turns", "from_radians")
_ALIKE = ("add", "sub", "min", "max", "derived")  # their result is on the one scale of their arguments
_COMPARISONS = ("lt", "le", "gt", "ge", "eq")
_UNCHANGED = ("neg", "abs", "within")
_MIXED = math.nan

SPEED_FIX = Message(
    "write in_turns(n) for turns per time, as in π d n, or in_radians(n) for ω; "
    "for a result in rpm, from_turns(f) or from_radians(omega)"
)


def hides_a_turn(expr: Expr, unit: str, known: Units) -> bool:
    """Whether the formula leaves unsaid if a speed is in turns or in radians, so that it may be out by 2π."""
    if expr.op == "sym" and units.unit(known[expr.data]).dimension == units.unit("Hz").dimension:
        return units.unit(known[expr.data]).angle != units.unit(unit).angle  # rpm as rad/s is plain; as Hz it is not
    if expr.op == "sym" and units.unit(known[expr.data]).angle == units.unit(unit).angle == 1:
        return False
    return not expr.is_number(0) and expr.op != "call" and _turns(expr, known) != units.turn_power(unit)


def fix_for_turns(expr: Expr, unit: str, known: Units) -> str:
    """How to mend a formula that hides a turn. A life in revolutions is not mended as a speed is."""
    used = (unit, *(_unit_of(node, known) for node in expr.walk()))
    if not {"rev", "Mrev"}.intersection(used):
        return SPEED_FIX
    return Message(
        'a life in revolutions goes with the plain speed, as in L / n. Its bare number is L / unit("Mrev"), '
        'and a bare number x becomes a life as x * unit("Mrev")'
    )


def check_speeds(name: str, expr: Expr, known: Units) -> None:
    """Raises ExamgenError if in_turns or in_radians is given a value in 1/min or Hz, which it would take for rad/s."""
    for node in (node for node in expr.walk() if node.op in _TO_AMOUNT):
        inside = [_unit_of(part, known) for part in node.args[0].walk()]
        if any(units.unit(unit).angle for unit in inside) or any(part.op in _TO_SPEED for part in node.walk()):
            continue
        for unit in inside:
            if units.unit(unit).fits(units.unit("Hz")):
                raise ExamgenError(
                    Message(
                        "{name} would be wrong by 2π: {unit} does not say that it counts turns", name=name, unit=unit
                    ),
                    fix=Message('give that speed in "rpm", "rev/s" or "rad/s"'),
                )


def check_celsius(name: str, expr: Expr, unit: str, known: Units) -> None:
    """Raises ExamgenError unless the formula gives a reading in °C exactly if its unit is one."""
    if expr.is_number(0) or any(node.op in ("call", "root") for node in expr.walk()):  # these cannot be followed
        return
    if math.isclose(_readings(expr, known), _is_reading(unit), abs_tol=1e-9):
        return
    raise ExamgenError(
        f"{name} mixes a temperature in °C with a difference of temperatures",
        fix='only add differences to it, subtract two of them, or take in_kelvin(T); the unit of a difference is "Δ°C"',
    )


def with_time_units(expr: Expr, unit: str, known: Units) -> Expr:
    """The formula with the seconds in each converted speed's unit of time noted, so that a key can print the 60."""

    def noted(node: Expr) -> Expr:
        if node.op in _TO_AMOUNT:
            inside = (_unit_of(part, known) for part in node.walk())
            return replace(node, data=_per_second(next(filter(units.turn_power, inside), "rev")))
        if node.op in _TO_SPEED:
            beside = (unit, *(_unit_of(part, known) for part in expr.walk()))
            return replace(node, data=_per_second(next(filter(units.turn_power, beside), "rev")))
        return node

    return expr.rewrite(noted) if any(node.op in (*_TO_AMOUNT, *_TO_SPEED) for node in expr.walk()) else expr


def _per_second(unit: str) -> float:
    """One turn a second in this unit: 60 for rpm."""
    return float(f"{2 * math.pi / units.unit(unit).factor:.12g}")


def _unit_of(node: Expr, known: Units) -> str:
    """Of a value that is no calculation."""
    match node.op:
        case "sym":
            return known[node.data]
        case "qty":
            return str(node.data[1])
        case "lookup":
            return str(node.data["unit"])
        case "table":
            return str(node.data["table"]["units"][node.data["column"]])
    return ""


def _common(parts: tuple[Expr, ...], scale: Callable[[Expr], float]) -> float:
    found = {scale(part) for part in parts if not part.is_number(0)}
    return _MIXED if len(found) > 1 else next(iter(found), 0.0)


def _shared_rules(node: Expr, scale: Callable[[Expr], float], of_unit: Callable[[str], float], known: Units) -> float:
    """The scale of a node that treats turns and readings alike."""
    args = node.args
    if node.op == "table":
        by = node.data["table"]["units"][node.data["by"]]
        return of_unit(_unit_of(node, known)) if scale(args[0]) == of_unit(by) else _MIXED
    if node.op == "number_in":
        return 0.0 if scale(args[0]) == of_unit(node.data) else _MIXED
    if node.op in ("sym", "qty", "lookup"):
        return of_unit(_unit_of(node, known))
    if node.op in _UNCHANGED:
        return scale(args[0])
    if node.op in _ALIKE:
        return _common(args, scale)
    if node.op in _COMPARISONS:
        return 0 * _common(args, scale)
    if node.op == "where":
        return scale(args[0]) + _common(args[1:], scale)
    if node.op == "root":
        return 0 * scale(args[0]) + _common(args[2:], scale)
    return _MIXED if any(scale(arg) != 0 for arg in args) else 0.0


def _turns(node: Expr, known: Units) -> float:
    """The power of a whole turn in the node's value, or NaN if parts of it disagree."""

    def scale(part: Expr) -> float:
        return _turns(part, known)

    args = node.args
    if node.op in _TO_AMOUNT:  # of a speed in rad/s too
        return 0.0 if scale(args[0]) in (0, 1) else _MIXED
    if node.op in _TO_SPEED:
        return scale(args[0]) + 1
    if node.op in ("mul", "div"):
        return scale(args[0]) + scale(args[1]) * (1 if node.op == "mul" else -1)
    if node.op == "sqrt":
        return scale(args[0]) / 2
    if node.op == "pow" and scale(args[0]) and _is_constant(args[1]):
        return round(scale(args[0]) * float(evaluate(args[1], {})), 9)
    if node.op == "number_in" and units.unit(node.data).angle:  # rpm as a number of rad/s is plain
        return 0 * scale(args[0])
    return _shared_rules(node, scale, units.turn_power, known)


def _is_reading(unit: str) -> float:
    return float(unit == units.CELSIUS)


def _readings(node: Expr, known: Units) -> float:
    """How many readings in °C the node adds up: 1 for a temperature, 0 for a difference or any other amount."""

    def scale(part: Expr) -> float:
        return _readings(part, known)

    args = node.args
    if node.op in ("add", "sub"):
        return scale(args[0]) + scale(args[1]) * (1 if node.op == "add" else -1)
    if node.op == "neg":
        return scale(args[0]) * (1 if args[0].op == "qty" else -1)  # −20 °C is a reading too
    if node.op == "in_kelvin":
        return 0.0 if scale(args[0]) == 1 else _MIXED
    if node.op in ("mul", "div") and _is_constant(args[1]):  # as in a mean
        return scale(args[0]) and scale(args[0]) * float(evaluate(args[1], {})) ** (1 if node.op == "mul" else -1)
    if node.op == "mul" and _is_constant(args[0]):
        return scale(args[1]) and scale(args[1]) * float(evaluate(args[0], {}))
    return _shared_rules(node, scale, _is_reading, known)


def _is_constant(node: Expr) -> bool:
    return node.op == "num" or (node.op == "neg" and node.args[0].op == "num")
