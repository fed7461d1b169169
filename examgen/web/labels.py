"""An exam's questions, items, verdicts and options as the desk names them."""

import re
from functools import cache
from typing import NamedTuple

import numpy as np
from markupsafe import Markup, escape

from examgen.exams.record import Item, Question, Record
from examgen.exams.wording import Wording
from examgen.grading.options import parse_line
from examgen.grading.verdicts import STATUS_NAMES
from examgen.markup import numbers
from examgen.markup.plain import plain_text
from examgen.results.lines import Lines
from examgen.web.words import language, say

_SUBSCRIPT = re.compile(r"(?<=[^\s_])_(?:\(([^()]*)\)|((?:[^\W_]|,(?=\w))+))")
_DECIMAL = re.compile(r"-?\d+\.\d+(e-?\d+)?")
_wording = cache(Wording)


class Verdict(NamedTuple):
    key: str
    status: str
    reason: str
    points: float
    most: float


def with_subscripts(plain: str) -> Markup:
    """`τ_max` as HTML. All else stays text."""
    return Markup(_SUBSCRIPT.sub(lambda found: f"<sub>{found[1] or found[2]}</sub>", str(escape(plain))))


def question_name(question: Question) -> str:
    return say("labels.question", number=question.number)


def title(question: Question) -> Markup:
    return with_subscripts(question.plain("", "title", language()))


def caption(question: Question, item: Item) -> Markup:
    """A question without numbers has its whole wording in its parts."""
    if question.graph.has_numbers or item.answer.form == "working" or not item.answer.part:
        return with_subscripts(question.plain("answers", item.name, language()))
    return with_subscripts(question.plain("parts", item.answer.part, language()))


def symbol(question: Question, item: Item) -> Markup:
    """Nothing for a choice or a drawing."""
    own = question.graph.symbols[item.answer.step] if item.kind not in ("choice", "manual") else ""
    if not own:
        return Markup()
    return with_subscripts(plain_text(f"${question.notation(language()).symbol(own)}$", language()))


def unit(item: Item) -> str:
    return numbers.with_unit("", item.unit, language()).strip() if item.unit else ""


def options(question: Question, item: Item) -> str:
    return " / ".join(question.graph.steps[item.answer.step].options) if item.kind == "choice" else ""


def decimal(text: str) -> str:
    """A number that a program wrote, with the user's decimal mark: in Turkish 2.524 is thousands. All else stays."""
    return text.replace(".", ",") if language() == "tr" and _DECIMAL.fullmatch(text) else text


def verdict(lines: Lines, index: int, row: int) -> Verdict:
    """Of one sheet's answer to the item of this line."""
    line = lines.all[index]
    return Verdict(
        key=_key(line.marked.item, lines.expected(index, np.array([row]))[0]),
        status=STATUS_NAMES[line.status[row]],
        reason=lines.explainer.note(line.marked.question, line.notes[line.note[row]], language()),
        points=float(line.points[row]),
        most=float(line.maximum[row]),
    )


def _key(item: Item, expected: str) -> str:
    if not expected or item.kind not in ("number", "integer"):
        return expected
    return f"{numbers.local(float(expected), language(), 4)} {unit(item)}".strip()


def shared(key: str) -> str:
    """A word that papers and reports have too, such as `status.slip`."""
    return _wording(language())(key)


def named(record: Record, scope: str) -> str:
    """A question or an item in words, by its id. One that the exam lacks keeps its id."""
    for question in record.questions:
        if question.id == scope:
            return question_name(question)
        for item in question.items:
            if item.id == scope:
                return f"{question_name(question)} · {caption(question, item).striptags()}"
    return scope


def option(record: Record, line: str) -> str:
    """An option of grading, from the way it is typed."""
    options = parse_line(line)
    for scope, rule in options.tolerances.items():
        where = named(record, scope) or say("labels.whole_exam")
        return say("labels.tolerance", scope=where, rule=_wording(language()).tolerance(rule))
    for item in options.drop:
        return say("labels.drop", item=named(record, item))
    if options.follow_through is not None:
        return say("labels.follow_through", share=100 * options.follow_through)
    return say(f"labels.{line.removeprefix('--').replace('-', '_')}")
