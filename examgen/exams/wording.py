"""The fixed words of papers, keys, notes and reports, in each language."""

import string
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from examgen import resources
from examgen.errors import ExamgenError, suggest
from examgen.markup import numbers
from examgen.messages import Message
from examgen.problems.tolerance import Tolerance
from examgen.reading.files.toml import place, read_toml


def _blanks(text: Any) -> set[str]:
    try:
        return {name for _, name, _, _ in string.Formatter().parse(str(text)) if name is not None}
    except ValueError:
        return {"{"}


def _read(path: Path) -> dict[str, Any]:
    tables = {name: table if isinstance(table, dict) else {"": table} for name, table in read_toml(path).items()}
    return {f"{name}.{key}": text for name, table in tables.items() for key, text in table.items()}


@cache
def _built_in(language: str) -> dict[str, Any]:
    files = sorted((resources.TEMPLATES / "wording" / language).glob("*.toml"))
    return {key: text for path in files for key, text in _read(path).items()}


class Wording:
    """`wording("paper.page")`, with whatever an instructor's layouts folders replace."""

    def __init__(self, language: str, layouts: Sequence[Path] = ()) -> None:
        self.language = language
        name = f"wording/{language}.toml"
        self._words = dict(_built_in(language))
        for path in (folder / name for folder in layouts if (folder / name).exists()):
            for key, text in _read(path).items():
                where = place(path, *key.split(".", 1))
                if key not in self._words:
                    cause = Message("unknown key '{key}'", key=key)
                    raise ExamgenError(cause, where=where, fix=suggest(key, self._words))
                if type(text) is not type(self._words[key]) or not _blanks(text) <= _blanks(self._words[key]):
                    cause = Message("{key} has the wrong form", key=key)
                    raise ExamgenError(cause, where=where, fix=Message("follow {model!r}", model=self._words[key]))
                self._words[key] = text

    def __call__(self, key: str, **values: Any) -> str:
        return str(self._words[key].format(**{name: self.shown(value) for name, value in values.items()}))

    def lines(self, key: str) -> list[str]:
        return list(self._words[key])

    def shown(self, value: Any) -> str:
        return numbers.local(round(value, 6), self.language) if isinstance(value, float) else str(value)

    def topics(self) -> list[str]:
        """The bank's, in the order of the course."""
        return [key.removeprefix("topics.") for key in self._words if key.startswith("topics.")]

    def topic(self, topic: str) -> str:
        """One of the bank's topics in this language, and any other as its author wrote it."""
        return str(self._words.get(f"topics.{topic}", topic))

    def points(self, points: float) -> str:
        return self("paper.one_point") if points == 1 else self("paper.point_count", points=round(float(points), 2))

    def listing(self, names: Sequence[Any], joiner: str = "and") -> str:
        *first, last = map(str, names)
        return f"{', '.join(first)} {self(f'paper.{joiner}')} {last}" if first else last

    def tolerance(self, rule: str) -> str:
        tolerance = Tolerance.parse(rule)
        if tolerance.kind == "figures":
            return self("paper.tolerance_figures", figures=tolerance.size)
        size, unit = (100 * tolerance.size, "%") if tolerance.kind == "relative" else (tolerance.size, tolerance.unit)
        return "±" + numbers.with_unit(numbers.local(size, self.language), unit, self.language)
