"""Writes a form into the text of an exam file. Only what was changed is touched, so comments and other keys stay."""

import datetime
import re
import tomllib
from collections.abc import MutableMapping, Sequence
from contextlib import suppress
from typing import Any

import tomlkit

from examgen.problems.texts import LANGUAGES
from examgen.web import exam_form
from examgen.web.exam_form import ExamForm, QuestionForm, as_number

_HEADING = re.compile(r"\s*\[\[?\s*\"?([\w-]+)[^\n=]*\]\s*(#.*)?")
_NEW_QUESTION = re.compile(r"\s*\[\[\s*\"?question\"?\s*\]\]")


def with_form(text: str, form: ExamForm) -> str:
    document = tomlkit.parse(text.rstrip("\n") + "\n")
    saved = exam_form.of_file(document.unwrap(), "")
    _set_fields(document, form, saved)
    tables: Any = document.get("question", [])
    for question in form.questions:
        if question.origin is not None:
            _set_question(tables[question.origin], question, saved.questions[question.origin])
    _set_groups(document, form, saved)
    text = tomlkit.dumps(document)
    if [question.origin for question in form.questions] != list(range(len(saved.questions))):
        text = _rearranged(text, form.questions)
    return text


def _set(table: MutableMapping[str, Any], key: str, value: Any) -> None:
    """An empty value takes the key out."""
    if value not in ("", None, []):
        table[key] = value
    elif key in table:
        del table[key]


def _set_fields(document: tomlkit.TOMLDocument, form: ExamForm, saved: ExamForm) -> None:
    changed = {key: text for key, text in form.fields.items() if text != saved.fields[key]}
    for key in changed.keys() & exam_form.USUAL:
        _set(document, key, bool(changed[key]) if key == "answer_page" else changed[key])
    for key in changed.keys() & exam_form.IN_ONE_FIELD:
        _set(document, key, _date(changed[key]) if key == "date" else _whole(changed[key], key))
    for key in exam_form.IN_EACH_LANGUAGE:
        if any(f"{key}.{code}" in changed for code in LANGUAGES):
            was_one_text = len({saved.fields[f"{key}.{code}"] for code in LANGUAGES}) == 1
            codes = form.languages if was_one_text else LANGUAGES
            _set_words(document, key, {code: text for code in codes if (text := form.fields[f"{key}.{code}"])})


def _set_words(document: tomlkit.TOMLDocument, key: str, texts: dict[str, str]) -> None:
    values = {code: _lines(text) if key == "rules" else text for code, text in texts.items()}
    if len(set(texts.values())) < 2:
        _set(document, key, next(iter(values.values()), ""))
    elif isinstance(table := document.get(key), dict):
        table.update({code: value for code, value in values.items() if table.get(code) != value})
    else:
        document[key] = both = tomlkit.inline_table()
        both.update(values)


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


def _whole(text: str, key: str) -> int | str:
    return int(text) if key == "duration" and re.fullmatch(r"[0-9]{1,4}", text) else text


def _date(text: str) -> datetime.date | str:
    """A real date is printed as each language writes it."""
    for pattern in ("%d.%m.%Y", "%Y-%m-%d"):
        with suppress(ValueError):
            return datetime.datetime.strptime(text, pattern).date()
    return text


def _set_question(table: MutableMapping[str, Any], question: QuestionForm, saved: QuestionForm) -> None:
    if question.problems != saved.problems:
        table["problem"] = question.problems if len(question.problems) > 1 else question.problems[0]
    for key in ("points", "working"):
        if getattr(question, key) != getattr(saved, key):
            _set(table, key, as_number(getattr(question, key)))
    if question.group != saved.group:
        _set(table, "group", question.group)
    if sorted(question.ask or ()) != sorted(saved.ask or ()):
        _set(table, "ask", question.ask)


def _set_groups(document: tomlkit.TOMLDocument, form: ExamForm, saved: ExamForm) -> None:
    for name in form.groups:
        if form.choose[name] != saved.choose.get(name):
            groups = document.setdefault("group", tomlkit.table(is_super_table=True))
            groups.setdefault(name, tomlkit.table())["choose"] = as_number(form.choose[name])
    for name in saved.choose.keys() - set(form.groups):
        groups = document["group"]
        del groups[name]
        if not groups:
            del document["group"]


def _new_table(question: QuestionForm) -> dict[str, Any]:
    table: dict[str, Any] = {}
    _set_question(table, question, QuestionForm(None, [], ""))
    return table


def _rearranged(text: str, questions: Sequence[QuestionForm]) -> str:
    """With the questions in this order. Each takes along its comments, those just above its heading too."""
    wanted = tomllib.loads(text)
    old = wanted.pop("question", [])
    tables = [_new_table(question) if question.origin is None else old[question.origin] for question in questions]
    wanted |= {"question": tables} if tables else {}
    others, own = _blocks(text)
    if len(own) == len(old):
        moved = [
            tomlkit.dumps({"question": [table]}) if question.origin is None else own[question.origin]
            for question, table in zip(questions, tables, strict=True)
        ]
        blocks = [others[0], *moved, *others[1:]]
        result = "\n\n".join(block.strip("\n") for block in blocks if block.strip()) + "\n"
        with suppress(tomllib.TOMLDecodeError):
            if tomllib.loads(result) == wanted:
                return result
    document = tomlkit.parse(text)  # the questions are written in some other way, such as in one list
    document.pop("question", None)
    _set(document, "question", tables)
    return tomlkit.dumps(document)


def _blocks(text: str) -> tuple[list[str], list[str]]:
    """What stands before the first question and the tables among and after the questions; and each question."""
    others: list[list[str]] = [[]]
    questions: list[list[str]] = []
    block = others[0]
    for line in text.split("\n"):
        heading = _HEADING.fullmatch(line)
        starts_question = _NEW_QUESTION.match(line)
        if starts_question or (heading and heading[1] != "question" and questions):
            block = _comments_above(block)
            (questions if starts_question else others).append(block)
        block.append(line)
    return ["\n".join(lines) for lines in others], ["\n".join(lines) for lines in questions]


def _comments_above(block: list[str]) -> list[str]:
    """Takes from the end of a block the comments that an empty line sets apart from it."""
    start = len(block)
    while start and block[start - 1].lstrip().startswith("#"):
        start -= 1
    if start and block[start - 1].strip():
        return []
    comments = block[start:]
    del block[start:]
    return comments
