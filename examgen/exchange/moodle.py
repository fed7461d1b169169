"""Moodle XML: a category for each question, and in it a cloze question for each variant."""

import base64
from collections.abc import Iterator
from typing import BinaryIO
from xml.etree.ElementTree import Element, tostring

from examgen.exams.record import Item
from examgen.exchange.credit import Credited
from examgen.exchange.keys import key_column
from examgen.exchange.quiz import BY_HAND, Picture, Quiz, Version, add, boxed_items
from examgen.markup.text import Text
from examgen.messages import Message
from examgen.render.compose.question import QuestionView
from examgen.storage.csvfile import number
from examgen.storage.sealed import ROOM

_FILES = "@@PLUGINFILE@@"
# Moodle decodes a box's entities once and then restores \} and \#. It has no escape for ~, and needs none for / or ".
_IN_BOX = str.maketrans({"&": "&amp;", "}": r"\}", "#": r"\#", "~": r"&amp;\#126;"})
_IN_PATH = str.maketrans({"/": "//", "<": "&lt;", ">": "&gt;"})  # Moodle strips tags from a category's name
_MOST_WEIGHT = 1000


def write(quiz: Quiz, file: BinaryIO) -> int:
    """Returns the number of questions."""
    count = 0
    file.write(b'<?xml version="1.0" encoding="UTF-8"?>\n<quiz>\n')
    for question in quiz.record.numbered:
        views = [view for view in quiz.views if view.question.id == question.id]
        for element in _pool(quiz, views) if views[0].question.pool else _questions(quiz, views[0]):
            file.write(tostring(element, encoding="unicode").encode() + b"\n")
            count += element.get("type") != "category"
    file.write(b"</quiz>" + ROOM)
    return count


def _questions(quiz: Quiz, view: QuestionView) -> Iterator[Element]:
    """Moodle draws from each category apart, so only one category of a question may show numbers: its host."""
    question = view.question
    versions = list(quiz.versions(view))
    by_hand = [item for item in question.items if item.kind in BY_HAND]
    if boxed := boxed_items(question):
        host = question.id
        yield _category(quiz, view, host, round(sum(item.points for item in boxed), 6))
        yield from _clozes(quiz, view, versions)
    else:
        first = by_hand.pop(0)
        host = first.id
        yield _category(quiz, view, host, first.points)
        for version, key in zip(versions, key_column(question, first), strict=True):
            essay = _question("essay", f"{host} {version.code}", version.alone(first, _FILES), version.picture)
            yield _with_essay_fields(essay, first, version.html(Text(key)) or _expected(version, first))
    for item in by_hand:
        yield _category(quiz, view, item.id, item.points)
        essay = _question("essay", item.id, versions[0].referring(item, host))
        yield _with_essay_fields(
            essay, item, _every_key(versions, key_column(question, item)) or _expected(versions[0], item)
        )


def _pool(quiz: Quiz, views: list[QuestionView]) -> Iterator[Element]:
    """The variants of all its problems share one category. Only the working is asked for beside them."""
    first = views[0]
    host = first.question.id
    yield _category(quiz, first, host, round(sum(item.points for item in boxed_items(first.question)), 6))
    versions = [list(quiz.versions(view)) for view in views]
    for view, own in zip(views, versions, strict=True):
        yield from _clozes(quiz, view, own)
    for item in (item for item in first.question.items if item.kind in BY_HAND):
        yield _category(quiz, first, item.id, item.points)
        essay = _question("essay", item.id, next(filter(None, versions))[0].referring(item, host))
        yield _with_essay_fields(essay, item, "")


def _clozes(quiz: Quiz, view: QuestionView, versions: list[Version]) -> Iterator[Element]:
    name = view.question.id
    boxed = boxed_items(view.question)
    weights = _whole_weights(boxed)
    points = round(sum(item.points for item in boxed), 6)
    if (total := sum(weights.values())) != points:
        quiz.warn(
            Message(
                "{name}: Moodle takes only whole weights, and they add up to {total}. In the quiz, set the "
                "question's maximum mark to {points:.4g}.",
                name=name,
                total=total,
                points=points,
            )
        )
    for version in versions:
        yield _question("cloze", f"{name} {version.code}", _cloze(version, weights), version.picture)


def _whole_weights(items: list[Item]) -> dict[str, int]:
    """The points if they are whole, else the smallest whole numbers in their proportion."""
    points = sum(item.points for item in items) or 1
    for total in (round(points) or 1, *range(1, _MOST_WEIGHT + 1)):
        weights = {item.name: total * item.points / points for item in items}
        if all(abs(weight - round(weight)) < 1e-4 for weight in weights.values()):
            break
    return {name: round(weight) for name, weight in weights.items()}


def _category(quiz: Quiz, view: QuestionView, name: str, points: float) -> Element:
    title = quiz.title.translate(_IN_PATH)
    title = " " * title.startswith("/") + title + " " * title.endswith("/")
    element = Element("question", type="category")
    add(element, "category/text", f"$course$/top/{title}/{name}")
    add(add(element, "info", format="plain_text"), "text", view.languages.wordings[0].points(points))
    return element


def _question(kind: str, name: str, html: str, picture: Picture | None = None) -> Element:
    element = Element("question", type=kind)
    add(element, "name/text", name)
    text = add(element, "questiontext", format="html")
    add(text, "text", html)
    if picture:
        add(text, "file", base64.b64encode(picture.png).decode(), name=picture.name, path="/", encoding="base64")
    return element


def _cloze(version: Version, weights: dict[str, int]) -> str:
    html = version.opening(version.view.question.id, _FILES)
    for part in version.view.parts:
        html += version.demand(part)
        for item in part.items:
            if item.kind in BY_HAND:
                note = version.html(version.view.languages.say("quiz.elsewhere"))
                html += f"<p>{version.text('answers', item.name)} ({note})</p>"
            elif item.kind == "choice":  # Moodle puts block elements here, which a paragraph cannot hold
                html += f"<p>{version.label(item)}</p><div>{_choice_box(version, item, weights[item.name])}</div>"
            else:
                box = _number_box(version, item, weights[item.name])
                html += f"<p>{version.label(item)} {box} {version.unit(item.unit)}</p>"
    return html + (version.hint("number", "quiz.decimal_point") if version.view.graph.has_numbers else "")


def _alternative(version: Version, written: str, answer: Credited | None) -> str:
    if answer is None:
        return written
    share = "=" if answer.share == 1 else f"%{min(99, round(100 * answer.share))}%"
    feedback = "#" + version.text("slips", answer.reason).translate(_IN_BOX) if answer.reason else ""
    return share + written + feedback


def _number_box(version: Version, item: Item, weight: int) -> str:
    alternatives = (
        _alternative(version, f"{number(a.value)}:{number(a.width)}", a) for a in version.answers[item.name]
    )
    return f"{{{weight}:NUMERICAL:{'~'.join(alternatives)}}}"


def _choice_box(version: Version, item: Item, weight: int) -> str:
    """Radio buttons, since a drop-down list cannot show maths."""
    answers = {answer.value: answer for answer in version.answers[item.name]}
    options = enumerate(html.translate(_IN_BOX) for html in version.options(item))
    alternatives = (_alternative(version, option, answers.get(index)) for index, option in options)
    return f"{{{weight}:MULTICHOICE_V:{'~'.join(alternatives)}}}"


def _every_key(versions: list[Version], keys: list[str]) -> str:
    """For the marker: the one right formula, or each with the variants that it is right for."""
    codes: dict[str, list[str]] = {}
    for version, key in zip(versions, keys, strict=True):
        codes.setdefault(key, []).append(version.code)
    lines = keys[:1] if len(codes) == 1 else [f"{', '.join(each)}: {key}" for key, each in codes.items()]
    return "<br>".join(versions[0].html(Text(line)) for line in lines)


def _expected(version: Version, item: Item) -> str:
    """For the marker: the author's answer, where it is the same for everyone."""
    return "" if version.view.graph.has_numbers else version.text("steps", item.name)


def _with_essay_fields(element: Element, item: Item, key: str) -> Element:
    is_drawing = item.kind == "manual" and item.answer.form != "essay"  # the working is photographed too
    add(element, "defaultgrade", number(item.points))
    add(element, "responseformat", "noinline" if is_drawing else "plain")
    add(element, "responserequired", str(int(not is_drawing)))
    add(element, "responsefieldlines", "15" if item.kind == "manual" and not is_drawing else "3")
    add(element, "attachments", "3" if is_drawing else "0")
    add(element, "attachmentsrequired", str(int(is_drawing)))
    add(add(element, "graderinfo", format="html"), "text", key)
    return element
