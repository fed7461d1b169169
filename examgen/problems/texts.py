"""A problem's words in one language: Jinja templates that name its givens and steps."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

import jinja2
from jinja2.sandbox import SandboxedEnvironment

from examgen.errors import ExamgenError, suggest
from examgen.markup import formula, measure
from examgen.markup.text import spans
from examgen.problems.graph import Graph, Values
from examgen.problems.memo import Memo
from examgen.reading.files.toml import place, read_toml

Texts = dict[str, Any]  # title, statement, and the tables below
LANGUAGES = ("tr", "en")
VOICES = (*LANGUAGES, "tr+en")  # what a paper can be in
_TABLES = ("parts", "answers", "steps", "slips", "options", "labels")
_JINJA = SandboxedEnvironment(undefined=jinja2.StrictUndefined, comment_start_string="{##", comment_end_string="##}")


def check_language(language: str) -> None:
    if language not in VOICES:
        raise ExamgenError(f"unknown language '{language}'", where="--lang", fix=f"use one of {', '.join(VOICES)}")


@lru_cache(maxsize=4096)
def _template(source: str) -> tuple[jinja2.Template, list[str]]:
    tree = _JINJA.parse(source)
    own = {node.name for node in tree.find_all(jinja2.nodes.Name) if node.ctx != "load"} | {"loop"}
    return _JINJA.from_string(tree), sorted({node.name for node in tree.find_all(jinja2.nodes.Name)} - own)


class Mention:
    """A given or step inside a text. Numbers are left as slots, so most texts are the same for every student."""

    def __init__(self, name: str, author: "Author", values: Values) -> None:
        self._name, self._author, self._values = name, author, values
        self._node = author.graph.nodes[name]

    def __str__(self) -> str:
        if self._node.options:
            return str(self._author.texts["options"].get(self.word, self.word))
        return f"${self._node.symbol} = {self.value[1:]}"

    def _require_value(self) -> None:
        if self._name not in self._values:
            raise ExamgenError(f"this text cannot hold a value of '{self._name}'", fix="use its .symbol")

    def _read(self) -> Any:
        self._require_value()
        self._author.read.add(self._name)
        return self._author.graph.written(self._name, self._values[self._name])

    @property
    def value(self) -> str:
        self._require_value()
        return f"${measure.slot(self._name, '000', self._node.unit)}$"

    @property
    def percent(self) -> str:
        self._require_value()
        return f"${measure.slot(f'{self._name}|percent', '00', '%')}$"

    @property
    def symbol(self) -> str:
        return f"${self._node.symbol}$"

    @property
    def formula(self) -> str:
        graph = self._author.graph
        if self._name not in graph.steps:
            raise ExamgenError(f"{self._name} is a given and has no formula", fix="use its .symbol or .value")
        expr = graph.steps[self._name].expr
        for name in (name for fork in formula.forks(expr) for name in fork.names()):
            Mention(name, self._author, self._values)._read()
        last = formula.stages(formula.resolve(expr, self._values))[-1]
        return f"${self._node.symbol} = {formula.Printer(graph.symbols)(last)}$"

    @property
    def number(self) -> float:
        return float(f"{self._read():.12g}")

    @property
    def word(self) -> str:
        return str(self._read())


class Author:
    """Fills in the texts of one language."""

    def __init__(self, graph: Graph, texts: Texts) -> None:
        self.graph, self.texts = graph, texts
        self.read: set[str] = set()  # the names whose values shaped the last text
        self._memos: dict[str, Memo[tuple[str, set[str]]]] = defaultdict(Memo)

    def text(self, table: str, key: str, values: Values) -> str:
        """The markup of one text. The title and the statement are in no table."""
        source, self.read = (self.texts[table] if table else self.texts)[key], set()
        if "{{" not in source and "{%" not in source:
            return source
        if found := self._memos[source].find(values.get):
            markup, self.read = found
            return markup
        template, names = _template(source)
        for name in names:
            if name not in self.graph.nodes:
                raise ExamgenError(f"there is no given or step '{name}'", fix=suggest(name, self.graph.nodes))
        markup = template.render({name: Mention(name, self, values) for name in names})
        self._memos[source].keep({name: values[name] for name in sorted(self.read)}, (markup, self.read))
        return markup


def _needed(graph: Graph) -> dict[str, list[str]]:
    return {
        "parts": [part for part in dict.fromkeys(answer.part for answer in graph.answers.values()) if part],
        "answers": list(graph.answers),
        "steps": [step.name for step in graph.steps.values() if step.shown],
        "slips": list(graph.slips),
    }


def entries(texts: Texts) -> Iterator[tuple[str, str, Any]]:
    """Every text as (table, key, text)."""
    yield from (("", key, texts[key]) for key in ("title", "statement"))
    yield from ((table, key, text) for table in _TABLES for key, text in texts[table].items())


def load(path: Path, graph: Graph, values: Values) -> Texts:
    """The texts in `path`, each tried on `values`."""
    if not path.exists():
        raise ExamgenError("this translation is missing", where=f"{path}, line 1", fix="write tr.toml and en.toml")
    texts: Texts = {table: {} for table in _TABLES} | read_toml(path)
    for key in texts:
        if key not in (known := ["title", "statement", *_TABLES]):
            raise ExamgenError(f"unknown key '{key}'", where=place(path, "", key), fix=suggest(key, known))
    for key in ("title", "statement"):
        if key not in texts:
            raise ExamgenError(f"the {key} is missing", where=place(path, ""), fix=f'add {key} = "…" at the top')
    for table, names in _needed(graph).items():
        for key in [*texts[table], *names]:
            if key not in names:
                raise ExamgenError(f"the model has no '{key}'", where=place(path, table, key), fix=suggest(key, names))
            if key not in texts[table]:
                fix = f'add {key} = "…" under [{table}]'
                raise ExamgenError(f"the text for '{key}' is missing", where=place(path, table), fix=fix)
    author = Author(graph, texts)
    for table, key, source in entries(texts):
        try:
            if not isinstance(source, str) or re.search(r"[\x00-\x09\x0b-\x1f]", source):
                raise ExamgenError("this is not plain text", fix="put text with a backslash in 'single quotes'")
            spans(author.text(table, key, values if table in ("parts", "steps") or key == "statement" else {}))
        except ExamgenError as error:
            word = re.search(r"'(\w+)'|$", error.cause)
            raise error.at(place(path, table, key, (word and word[1]) or "")) from None
        except jinja2.TemplateError as error:
            fix = "write {{ name }}, or add .value, .symbol, .formula, .percent, .number or .word"
            raise ExamgenError(str(error), where=place(path, table, key), fix=fix) from None
    return texts
