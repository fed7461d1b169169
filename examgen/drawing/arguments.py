"""The kinds of argument that the kit takes, and errors that say which kind was expected."""

import cmath
import functools
import inspect
import numbers
import reprlib
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, ParamSpec, TypeVar

from examgen.algebra.expr import Expr
from examgen.drawing.scene import Point
from examgen.errors import ExamgenError

Place = Point | complex  # (x, y) or x + yj
Direction = float | str  # degrees anticlockwise from the right, or a word
Vector = tuple[float, float, float]
Pulley = tuple[Place, float]  # its centre and its radius
Stations = Sequence[tuple[float, str]]  # positions along a beam, and their names

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class _Kind(NamedTuple):
    description: str
    accepts: Callable[[Any], bool]


def _is_number(value: Any) -> bool:
    return isinstance(value, numbers.Real) and cmath.isfinite(value)


def _is_text(value: Any) -> bool:
    return isinstance(value, str)


def _is_tuple(value: Any, *tests: Callable[[Any], bool]) -> bool:
    if not isinstance(value, tuple) or len(value) != len(tests):
        return False
    return all(test(part) for test, part in zip(tests, value, strict=True))


def _is_list(value: Any, test: Callable[[Any], bool]) -> bool:
    return hasattr(value, "__len__") and all(map(test, value))


def _is_place(value: Any) -> bool:
    if isinstance(value, numbers.Complex):
        return cmath.isfinite(value)
    return _is_tuple(value, _is_number, _is_number)


def _is_direction(value: Any) -> bool:
    return _is_number(value) or _is_text(value)


# By annotation. An argument of any other kind is checked by the call that takes it.
_KINDS: dict[Any, _Kind] = {
    float: _Kind("a number", _is_number),
    int: _Kind("a whole number", lambda value: _is_number(value) and value == int(value)),
    str: _Kind("text in quotes", _is_text),
    str | None: _Kind("text in quotes, or None", lambda value: value is None or _is_text(value)),
    Place: _Kind("a point (x, y)", _is_place),
    Point: _Kind("a pair of numbers (x, y)", lambda value: _is_tuple(value, _is_number, _is_number)),
    float | Place: _Kind("a number or a shift (x, y)", _is_place),
    Vector: _Kind("three numbers (x, y, z)", lambda value: _is_tuple(value, _is_number, _is_number, _is_number)),
    Pulley: _Kind("a centre and a radius, ((x, y), radius)", lambda value: _is_tuple(value, _is_place, _is_number)),
    Direction: _Kind('an angle in degrees or a word such as "left"', _is_direction),
    Direction | None: _Kind(
        'an angle in degrees, a word such as "left", or None', lambda value: value is None or _is_direction(value)
    ),
    dict[str, Direction]: _Kind(
        'labels with their directions, such as {"$x$": 0, "$y$": 90}',
        lambda value: isinstance(value, dict) and all(_is_tuple(row, _is_text, _is_direction) for row in value.items()),
    ),
    Stations: _Kind(
        'a list of positions with names, such as [(0, "A"), (400, "B")]',
        lambda value: _is_list(value, lambda station: _is_tuple(station, _is_number, _is_text)),
    ),
}


def kit_call(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Makes a failed call raise an ExamgenError that names the wrong argument and what it should be.

    The arguments are looked at only after a failure, so whatever can be drawn is drawn, and quickly.
    """

    @functools.wraps(function)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        try:
            return function(*args, **kwargs)
        except Exception:
            _check_arguments(function, args, kwargs)
            raise

    return call


def usage(function: Callable[..., Any]) -> str:
    """A call with its arguments and their defaults: `dot(at, label="", side="above right")`."""
    parameters = inspect.signature(function).parameters.values()
    written = [str(each.replace(annotation=each.empty)) for each in parameters if each.name != "self"]
    name = function.__qualname__.removesuffix(".__init__").rpartition(".")[2]
    return f"{name}({', '.join(written)})".replace("'", '"')


def _check_arguments(function: Callable[..., Any], args: tuple[Any, ...], kwargs: dict[str, Any]) -> None:
    signature = inspect.signature(function)
    name = usage(function).partition("(")[0]
    fix = f"call it as {usage(function)}"
    try:
        signature.bind_partial(*args, **kwargs)  # a misspelt argument comes before the one that is then missing
        given = signature.bind(*args, **kwargs).arguments
    except TypeError as error:
        raise ExamgenError(f"{name}(): {error}", fix=fix) from None
    for argument, value in given.items():
        parameter = signature.parameters[argument]
        kind = _KINDS.get(parameter.annotation)
        is_many = parameter.kind is parameter.VAR_POSITIONAL
        for each in value if is_many else [value]:
            if kind and not kind.accepts(each):
                subject = f"each of the {argument}" if is_many else f"'{argument}'"
                raise ExamgenError(f"{name}(): {subject} must be {kind.description}, not {_shown(each)}", fix=fix)


def _shown(value: Any) -> str:
    return "a formula of the model" if isinstance(value, Expr) else reprlib.repr(value)


def require_positive(**sizes: float) -> None:
    """Raises ExamgenError, with its name, for a size that is not above zero."""
    for name, size in sizes.items():
        if not size > 0:
            raise ExamgenError(f"'{name}' is {size:g}", fix="make it more than 0")


def require_two_places(start: complex, end: complex) -> None:
    """Raises ExamgenError if a part would have no length."""
    if start == end:
        raise ExamgenError("'start' and 'end' are the same point", fix="give the two ends of the axis")
