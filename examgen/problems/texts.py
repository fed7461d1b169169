"""A problem's words in one language: Jinja templates that name its givens and steps."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache, partial
from itertools import count, product
from pathlib import Path
from string import ascii_lowercase
from typing import Any

import jinja2
from jinja2.sandbox import SandboxedEnvironment

from examgen import places
from examgen.errors import ExamgenError, suggest
from examgen.markup import formula, measure
from examgen.markup.text import spans
from examgen.messages import Message
from examgen.problems import notation
from examgen.problems.graph import Graph, Values
from examgen.problems.memo import Memo
from examgen.problems.notation import Notation
from examgen.reading.files.toml import place, read_toml

Texts = dict[str, Any]  # title, statement, the tables below, and perhaps `guidance` and `only_language`
LANGUAGES = ("tr", "en")
VOICES = (*LANGUAGES, "tr+en")  # what a paper can be in
_TABLES = ("parts", "answers", "steps", "slips", "options", "labels")
_FURTHER_TABLES = ("tables", "columns", "choices")  # only texts that need one have it, as they have `symbols`
GUIDED = "guided"  # true in a text unless the exam has guidance = "none"
_JINJA = SandboxedEnvironment(undefined=jinja2.StrictUndefined, comment_start_string="{##", comment_end_string="##}")


def check_language(language: str) -> None:
    if language not in VOICES:
        cause = Message("unknown language '{language}'", language=language)
        fix = Message("use one of {languages}", languages=", ".join(VOICES))
        raise ExamgenError(cause, where=places.option("--lang"), fix=fix)


def part_letters() -> Iterator[str]:
    """a to z, then aa, ab and so on."""
    for length in count(1):
        yield from map("".join, product(ascii_lowercase, repeat=length))


@lru_cache(maxsize=4096)
def _template(source: str) -> tuple[jinja2.Template, list[str]]:
    tree = _JINJA.parse(source)
    own = {node.name for node in tree.find_all(jinja2.nodes.Name) if node.ctx != "load"} | {"loop"}
    return _JINJA.from_string(tree), sorted({node.name for node in tree.find_all(jinja2.nodes.Name)} - own)


def names_in(source: str) -> list[str]:
    """The givens, steps and tables that a text mentions."""
    return _template(source)[1]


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
            cause = Message("this text cannot hold a value of '{name}'", name=self._name)
            raise ExamgenError(cause, fix=Message("use its .symbol"))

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
            cause = Message("{name} is a given and has no formula", name=self._name)
            raise ExamgenError(cause, fix=Message("use its .symbol or .value"))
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

    def __init__(self, graph: Graph, texts: Texts, symbols: Mapping[str, str] | None = None) -> None:
        """`symbols` replace those of this language, on a paper that has two."""
        self.notation = Notation(graph, texts.get("symbols", {}) if symbols is None else symbols)
        self.graph = self.notation.graph
        self.texts = texts
        self.table_names = {name: name for name in graph.tables}  # what a text calls each, such as Table 1
        self.read: set[str] = set()  # the names whose values shaped the last text
        self._memos: dict[str, Memo[tuple[str, set[str]]]] = defaultdict(Memo)
        self._renamed = lru_cache(maxsize=None)(self.notation.text)

    def text(self, table: str, key: str, values: Values) -> str:
        """The markup of one text. The title and the statement are in no table."""
        source = self._renamed((self.texts[table] if table else self.texts)[key])
        self.read = set()
        if "{{" not in source and "{%" not in source:
            return source
        if found := self._memos[source].find(values.get):
            markup, self.read = found
            return markup
        template, names = _template(source)
        mentions: dict[str, Any] = {GUIDED: self.texts.get("guidance") != "none", **self.table_names}
        mentions |= {name: Mention(name, self, values) for name in names if name in self.graph.nodes}
        for name in names:
            if name not in mentions:
                fix = suggest(name, [*self.graph.nodes, *mentions])
                raise ExamgenError(Message("there is no given or step '{name}'", name=name), fix=fix)
        markup = template.render(mentions)
        self._memos[source].keep({name: values[name] for name in sorted(self.read)}, (markup, self.read))
        return markup


def _needed(graph: Graph) -> dict[str, list[str]]:
    return {
        "parts": [part for part in dict.fromkeys(answer.part for answer in graph.answers.values()) if part],
        "answers": list(graph.answers),
        "steps": [step.name for step in graph.steps.values() if step.shown],
        "slips": list(graph.slips),
    }


def _allowed(graph: Graph) -> dict[str, list[str]]:
    """The texts that an author may add."""
    return {
        "tables": list(graph.tables),
        "columns": [column for table in graph.tables.values() for column in table["units"]],
    }


def entries(texts: Texts) -> Iterator[tuple[str, str, Any]]:
    """Every text as (table, key, text)."""
    yield from (("", key, texts[key]) for key in ("title", "statement"))
    for table in (*_TABLES, *_FURTHER_TABLES):
        yield from ((table, key, text) for key, text in texts.get(table, {}).items())


def blank(title: str, statement: str) -> Texts:
    return {table: {} for table in _TABLES} | {"title": title, "statement": statement}


def load(path: Path, graph: Graph, values: Values) -> Texts:
    """The texts in `path`, each tried on `values`. Raises ExamgenError, with its line, at the first fault."""
    texts: Texts = {table: {} for table in _TABLES} | read_toml(path)
    tables = [*_TABLES, *_allowed(graph), "symbols"]
    for key in texts:
        if key not in (known := ["title", "statement", *tables]):
            fix = Message("move it into about.toml") if key in ("topic", "minutes") else suggest(key, known)
            raise ExamgenError(Message("unknown key '{key}'", key=key), where=place(path, "", key), fix=fix)
        if key in tables and not isinstance(texts[key], dict):
            cause = Message("{key} is not a table", key=key)
            raise ExamgenError(cause, where=place(path, "", key), fix=Message("head its texts with [{key}]", key=key))
    for key in ("title", "statement"):
        if key not in texts:
            cause = Message("the {key} is missing", key=key)
            raise ExamgenError(cause, where=place(path, ""), fix=Message('add {key} = "…" at the top', key=key))
    _check_keys(path, graph, texts)
    if "symbols" in texts:
        try:
            texts["symbols"] = notation.checked(graph, texts["symbols"])
        except ExamgenError as error:
            raise error.at(place(path, "symbols", _quoted_word(error))) from None
    try_out(graph, texts, values, partial(place, path))
    return texts


def _check_keys(path: Path, graph: Graph, texts: Texts) -> None:
    needed = _needed(graph)
    for table, names in (needed | _allowed(graph)).items():
        for key in texts.get(table, ()):
            if key not in names:
                cause = Message("the model has no '{key}'", key=key)
                raise ExamgenError(cause, where=place(path, table, key), fix=suggest(key, names))
        for key in needed.get(table, ()):
            if key not in texts[table]:
                fix = Message('add {key} = "…" under [{table}]', key=key, table=table)
                cause = Message("the text for '{key}' is missing", key=key)
                raise ExamgenError(cause, where=place(path, table), fix=fix)


def try_out(graph: Graph, texts: Texts, values: Values, where: Callable[[str, str, str], str]) -> None:
    """Fill in every text, with and without guidance. `where` gives the place of a table, a key and a word in it."""
    authors = [Author(graph, texts), Author(graph, texts | {"guidance": "none"})]
    for table, key, source in entries(texts):
        try:
            if not isinstance(source, str) or re.search(r"[\x00-\x09\x0b-\x1f]", source):
                cause = Message("this is not plain text")
                raise ExamgenError(cause, fix=Message("put text with a backslash in 'single quotes'"))
            for author in authors if GUIDED in source else authors[:1]:
                spans(author.text(table, key, values if table in ("parts", "steps") or key == "statement" else {}))
        except ExamgenError as error:
            raise error.at(where(table, key, _quoted_word(error))) from None
        except jinja2.TemplateError as error:
            fix = Message("write {{{{ name }}}}, or add .value, .symbol, .formula, .percent, .number or .word")
            cause = Message("{template_error}", template_error=str(error))
            raise ExamgenError(cause, where=where(table, key, ""), fix=fix) from None


def _quoted_word(error: ExamgenError) -> str:
    found = re.search(r"'(\w+)'", error.cause)
    return found[1] if found else ""
