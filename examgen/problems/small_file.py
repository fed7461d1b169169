"""A question in one small file, with no Python: essays, drawings, multiple choice and true or false."""

import math
import re
from dataclasses import dataclass
from itertools import permutations
from pathlib import Path
from string import ascii_uppercase
from typing import Any

from examgen.algebra.expr import Option
from examgen.algebra.functions import lookup
from examgen.digests import stream
from examgen.errors import ExamgenError, suggest
from examgen.messages import Message
from examgen.problems import about, texts
from examgen.problems.draws import Draw
from examgen.problems.graph import Answer, Given, Graph, Step
from examgen.problems.space import Space
from examgen.problems.texts import LANGUAGES, Texts
from examgen.reading.files.toml import place, read_toml

_HEAD_KEYS = ("title", "statement", "figure", "part", *about.KEYS)
_PART_KEYS = ("kind", "text", "options", "right", "shuffle", "answer", "weight")
_KINDS = ("essay", "drawing", "choice")
_MOST_OPTIONS = 8
_MOST_ORDERS = 120
_LOOKS_LIKE_ONE = re.compile(rb"^\s*(?:\[\[part\]\]|text\s*=|text\.(?:tr|en)\s*=)", re.MULTILINE)
_BY_PLACE = re.compile(r"\b(?:of the above|all above|yukarıdaki\w*|yukardaki\w*)\b", re.IGNORECASE)
_JOINING_WORDS = {
    "and",
    "or",
    "both",
    "neither",
    "nor",
    "only",
    "ve",
    "veya",
    "ile",
    "hem",
    "ne",
    "de",
    "yalnız",
    "sadece",
}
_CAPTIONS = {"tr": "Cevap", "en": "Answer"}
_TRUE_FALSE = [{"tr": "Doğru", "en": "True"}, {"tr": "Yanlış", "en": "False"}]

Words = dict[str, str]  # by language


@dataclass(frozen=True)
class _Part:
    kind: str
    text: Words
    answer: Words  # for the key: the expected answer, or why the right option is right
    weight: float
    options: list[Words]
    right: int
    shuffle: bool


def is_one(path: Path) -> bool:
    """Whether a TOML file in a bank is a question, and not an exam or something else."""
    content = path.read_bytes().replace(b"\0", b"") if path.is_file() else b""
    return bool(_LOOKS_LIKE_ONE.search(content)) and b"[[question]]" not in content


def load(path: Path) -> tuple[Space, dict[str, Texts]]:
    """Raises ExamgenError, naming the part, at the first fault."""
    written = read_toml(path)
    parts = dict(zip(texts.part_letters(), _parts(path, written), strict=False))
    space = _space(parts)
    try:
        title = _words(written.get("title", path.stem), "title")
        statement = _words(written.get("statement", ""), "statement")
    except ExamgenError as error:
        raise error.at(path) from None

    def where(table: str, key: str, _: str) -> str:
        return _part_place(path, list(parts).index(key.partition(".")[0]) + 1) if table else place(path, "", key)

    found = {language: _texts(title[language], statement[language], parts, language) for language in LANGUAGES}
    for own in found.values():
        texts.try_out(space.graph, own, {}, where)
    return space, found


def _parts(path: Path, written: dict[str, Any]) -> list[_Part]:
    """A question of one part may leave out the line [[part]]."""
    known = _HEAD_KEYS if "part" in written else (*_HEAD_KEYS, *_PART_KEYS)
    for key in written:
        if key not in known:
            fix = Message("put it under a [[part]]") if key in _PART_KEYS else suggest(key, known)
            raise ExamgenError(Message("unknown key '{key}'", key=key), where=place(path, "", key), fix=fix)
    tables = written.get("part", [{key: value for key, value in written.items() if key in _PART_KEYS}])
    if not (isinstance(tables, list) and tables and all(isinstance(table, dict) for table in tables)):
        cause = Message("the parts are not a list")
        raise ExamgenError(cause, where=path, fix=Message("head each with [[part]], in double brackets"))
    parts = []
    for number, table in enumerate(tables, 1):
        try:
            parts.append(_part(table))
        except ExamgenError as error:
            raise error.at(_part_place(path, number)) from None
    return parts


def _part_place(path: Path, number: int) -> Message:
    return Message("{file}, part {part}", file=path, part=number)


def _part(written: dict[str, Any]) -> _Part:
    for key in written:
        if key not in _PART_KEYS:
            fix = Message("move it above the first [[part]]") if key in _HEAD_KEYS else suggest(key, _PART_KEYS)
            raise ExamgenError(Message("unknown key '{key}'", key=key), fix=fix)
    choice_keys = written.keys() & {"options", "right", "shuffle"}
    kind = written.get("kind", "choice" if choice_keys else "essay")
    if kind not in _KINDS:
        raise ExamgenError(Message("unknown kind '{kind}'", kind=kind), fix=suggest(str(kind), _KINDS))
    if choice_keys and kind != "choice":
        cause = Message("an essay or a drawing has no '{key}'", key=min(choice_keys))
        raise ExamgenError(cause, fix=Message("remove it, or remove the kind"))
    text = _words(written.get("text", ""), "text")
    if not all(map(str.strip, text.values())):
        raise ExamgenError(Message("the text is missing"), fix=Message('add text = "…"'))
    weight = written.get("weight", 1)
    if isinstance(weight, bool) or not isinstance(weight, int | float) or not 0 < weight <= 10_000:
        cause = Message("the weight cannot be {weight!r}", weight=weight)
        raise ExamgenError(cause, fix=Message("give a number above zero"))
    if not isinstance(shuffle := written.get("shuffle", True), bool):
        cause = Message("shuffle cannot be {shuffle!r}", shuffle=shuffle)
        raise ExamgenError(cause, fix=Message("write true or false, without quotes"))
    options, right = _options(written) if kind == "choice" else ([], 0)
    if "shuffle" not in written and _name_one_another(options):
        shuffle = False
    return _Part(kind, text, _words(written.get("answer", ""), "answer"), weight, options, right, shuffle)


def _name_one_another(options: list[Words]) -> bool:
    """Whether another order would change what an option says, as with "A and B" or "none of the above"."""
    letters = set(ascii_uppercase[: len(options)])
    for text in (text for option in options for text in option.values()):
        words = {word for word in re.split(r"[\s,.()]+", text) if word and word.lower() not in _JOINING_WORDS}
        if _BY_PLACE.search(text) or (words and words <= letters):
            return True
    return False


def _options(written: dict[str, Any]) -> tuple[list[Words], int]:
    """The options, and the place of the right one."""
    right = written.get("right")
    if "options" not in written:
        if not isinstance(right, bool):
            cause = Message("the options are missing")
            raise ExamgenError(cause, fix=Message('add options = ["…", "…"], or write right = true or false'))
        return _TRUE_FALSE, int(not right)
    listed = written["options"]
    if isinstance(listed, dict) and all(isinstance(each, list) for each in listed.values()):
        if len(set(map(len, listed.values()))) > 1:
            cause = Message("the languages differ in their number of options")
            raise ExamgenError(cause, fix=Message("list the same ones in each"))
        listed = [dict(zip(listed, option, strict=True)) for option in zip(*listed.values(), strict=True)]
    if not isinstance(listed, list) or not 2 <= len(listed) <= _MOST_OPTIONS:
        cause = Message("a choice needs 2 to {most} options", most=_MOST_OPTIONS)
        raise ExamgenError(cause, fix=Message('write options = ["…", "…"]'))
    options = [_words(option, Message("an option")) for option in listed]
    for language in LANGUAGES:
        own = [option[language].strip() for option in options]
        if len(set(own)) < len(own) or not all(own):
            raise ExamgenError(Message("an option is empty, or stands twice"), fix=Message("make each different"))
    letters = list(ascii_uppercase[: len(options)])
    if str(right).upper() not in letters:
        fix = Message(
            'give its letter as the options stand here, from right = "A" to right = "{last}"', last=letters[-1]
        )
        raise ExamgenError(Message("the right option is not named"), fix=fix)
    index = letters.index(str(right).upper())
    if any(str(right) in option.values() for place, option in enumerate(options) if place != index):
        cause = Message("'{right}' is the letter of one option and the text of another", right=right)
        raise ExamgenError(cause, fix=Message('give the options more words, as in "Point A"'))
    return options, index


def _words(value: Any, what: str) -> Words:
    """One text for both languages, or one for each; a missing language takes the other's."""
    given = value if isinstance(value, dict) else {LANGUAGES[0]: value}
    is_text = (isinstance(text, str | int | float) and not isinstance(text, bool) for text in given.values())
    if not given or given.keys() - LANGUAGES or not all(is_text):
        cause = Message("{what} is not a text", what=what)
        raise ExamgenError(cause, fix=Message('write "…", or {{ tr = "…", en = "…" }}'))
    return {language: _literal(given.get(language, next(iter(given.values()))), language) for language in LANGUAGES}


def _literal(text: str | float, language: str) -> str:
    """A template that prints this text, even if it holds double braces."""
    if not isinstance(text, str):
        return str(text).replace(".", "," if language == "tr" else ".")
    return re.sub(r"\{(?=[{%#])", '{{ "{" }}', text)


def _orders(count: int) -> list[str]:
    """Orders in which the options can stand, such as CAB. Each option takes each place equally often."""
    letters = ascii_uppercase[:count]
    if math.factorial(count) <= _MOST_ORDERS:
        return ["".join(order) for order in permutations(letters)]
    rounds = range(_MOST_ORDERS // count)
    shuffled = ["".join(sorted(letters, key=lambda letter: stream(turn, letter))) for turn in rounds]
    return list(dict.fromkeys(order[cut:] + order[:cut] for order in shuffled for cut in range(count)))


def _space(parts: dict[str, _Part]) -> Space:
    """A choice is a step that finds the right option's place in the student's own order."""
    graph = Graph({}, {}, {}, {})
    for name, part in parts.items():
        if part.kind != "choice":
            graph.steps[name] = Step(name, "note", name)
            graph.answers[name] = Answer(name, "manual", name, name, part.weight, form=part.kind)
            continue
        letters = ascii_uppercase[: len(part.options)]
        orders = _orders(len(letters)) if part.shuffle else [letters]
        order = Given(f"order_{name}", "", "", orders[0], orders, hidden=True)
        places = {each: each.index(letters[part.right]) for each in orders}
        right = lookup(Option("sym", (), order.name, options=tuple(orders)), places, "", "orders")
        graph.givens[order.name] = order
        graph.steps[name] = Step(name, "choice", name, expr=right, options=list(letters))
        graph.answers[name] = Answer(name, "choice", name, name, part.weight, order=order.name)
    if not graph.givens:  # papers are counted by their givens
        graph.givens["order"] = Given("order", "", "", "A", ["A"], hidden=True)
    draws = [Draw((name,), tuple((order,) for order in given.options)) for name, given in graph.givens.items()]
    return Space(graph, draws, {}, [])


def _texts(title: str, statement: str, parts: dict[str, _Part], language: str) -> Texts:
    own: Texts = texts.blank(title, statement) | {"choices": {}}
    for name, part in parts.items():
        own["parts"][name] = part.text[language]
        own["answers"][name] = _CAPTIONS[language]
        own["steps"][name] = part.answer[language]
        for letter, option in zip(ascii_uppercase, part.options, strict=False):
            own["choices"][f"{name}.{letter}"] = option[language]
    return own
