"""What went wrong, in the user's language, and the field at which to show it."""

from collections.abc import Iterator
from contextlib import contextmanager

from examgen.errors import ExamgenError
from examgen.web.words import language, told


class Fault(Exception):
    def __init__(self, text: str, field: str = "") -> None:
        super().__init__(text)
        self.text = text
        self.field = field  # the name of an input; with none, the fault stands at the form's button


def explain(error: ExamgenError, with_place: bool = True) -> str:
    """The place, the cause and the fix, as sentences."""
    place = told(error.where) if with_place else ""
    cause = f"{place}: {told(error.cause)}" if place else _capital(told(error.cause))
    return " ".join(_ended(part) for part in (cause, _capital(told(error.fix))) if part)


@contextmanager
def at(field: str, with_place: bool = True) -> Iterator[None]:
    """An ExamgenError in here concerns this field."""
    try:
        yield
    except ExamgenError as error:
        raise Fault(explain(error, with_place), field) from None


def _capital(text: str) -> str:
    """A name from a file, such as n_s or exam.toml, stays as it is."""
    first = text.partition(" ")[0].rstrip(",;:")
    if not first.replace("'", "").isalpha() or len(first) < 2:
        return text
    return ("İ" if text[0] == "i" and language() == "tr" else text[0].upper()) + text[1:]


def _ended(text: str) -> str:
    return text if text.endswith((".", "?", "!")) else f"{text}."
