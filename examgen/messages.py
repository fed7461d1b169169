"""Errors, warnings and notes that can be told again in another language.

A message is the English text that the command line prints. It also remembers its template and its values, and
templates/messages/*.toml has each template in Turkish. Where a template names a flag or a command, those files have
it in English for the desk too.
"""

import string
import tomllib
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path, PurePath
from typing import Any

from examgen import resources

_TURKISH_DIGITS = str.maketrans(",.", ".,")


class Message(str):
    """`Message("row {row} is empty", row=3)`. The template is a literal, so that a test can find its translation."""

    template: str
    values: Mapping[str, Any]

    def __new__(cls, template: str, /, **values: Any) -> "Message":
        message = super().__new__(cls, template.format(**values))
        message.template = template
        message.values = values
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self.template, dict(self.values))


def _restored(template: str, values: dict[str, Any]) -> Message:
    return Message(template, **values)


def joined(parts: Iterable[object], between: str = ", ") -> Message:
    """As `str.join`, but the messages among the parts can still be translated, and so can `between`."""
    values = {f"_{number}": part for number, part in enumerate(parts)}
    template = "{between}".join(f"{{{name}}}" for name in values)
    return Message(template, between=between, **values)


def all_of(parts: Iterable[object]) -> Message:
    """The parts with "and" between them."""
    return joined(parts, Message(" and "))


def any_of(parts: Iterable[object]) -> Message:
    """The parts with "or" between them."""
    return joined(parts, Message(" or "))


def bilingual(english: str, turkish: str) -> Message:
    """A text that is at hand in both languages already, such as one from the wording of the report."""
    return Message("{english}", english=english, turkish=turkish)


def to_json(value: object) -> Any:
    """A message in a form that JSON can hold. A plain text or a number stays as it is."""
    if isinstance(value, Message):
        return {"template": value.template, "values": {name: to_json(part) for name, part in value.values.items()}}
    if isinstance(value, PurePath):
        return {"path": str(value)}
    return value if isinstance(value, str | int | float) else str(value)


def from_json(stored: Any) -> Any:
    """What `to_json` was given."""
    if not isinstance(stored, dict):
        return stored
    if "path" in stored:
        return Path(stored["path"])
    return Message(stored["template"], **{name: from_json(part) for name, part in stored["values"].items()})


@cache
def catalogue() -> dict[str, dict[str, str]]:
    """By English template: `tr`, and perhaps `en`."""
    files = sorted((resources.TEMPLATES / "messages").glob("*.toml"))
    return {template: own for path in files for template, own in tomllib.loads(path.read_text("utf-8")).items()}


def translated(text: str, language: str) -> str:
    """As the desk shows it. A text that is no Message, such as a user's own, stays as it is."""
    if not isinstance(text, Message):
        return text
    template = catalogue().get(text.template, {}).get(language, text.template)
    return _Formatter(language).format(template, **text.values)


class _Formatter(string.Formatter):
    def __init__(self, language: str) -> None:
        self._language = language

    def format_field(self, value: Any, format_spec: str) -> str:
        text = value if isinstance(value, Message) else format(value, format_spec)
        if isinstance(text, Message):  # also the name of a table in memory
            return translated(text, self._language)
        return text.translate(_TURKISH_DIGITS) if self._language == "tr" and isinstance(value, int | float) else text
