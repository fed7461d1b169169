"""What the Moodle and Canvas quizzes share: each question's variants as HTML, figures and credited answers."""

import hashlib
from collections.abc import Iterator, Mapping
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement

from examgen.exams.record import Item, Question, Record
from examgen.exchange.credit import Credited, credited
from examgen.listener import Listener
from examgen.markup.text import Text, one_line
from examgen.messages import Message
from examgen.problems.graph import Values
from examgen.render.compile.embedded_typst import Typst
from examgen.render.compose.languages import Languages
from examgen.render.compose.question import Part, QuestionView, each_paper
from examgen.render.document import Content, block, maths
from examgen.render.write.html import HtmlWriter

BY_HAND = ("formula", "manual")  # the kinds of item that no LMS can mark
MAX_VARIANTS = 1000


def boxed_items(question: Question) -> list[Item]:
    """The items that an LMS can mark, in the order of their boxes."""
    return [item for item in question.items if item.kind not in BY_HAND]


def tag(name: str, code: str = "") -> str:
    """`[Q1 GBCGK]`. An LMS's report quotes a question's text but not its name, so the text must say what it is."""
    return f"[{name} {code}]" if code else f"[{name}]"


def _manner(item: Item) -> str:
    """How an item is answered, as the wording's [quiz] names it."""
    return item.answer.form if item.kind == "manual" and item.answer.form != "drawing" else item.kind


class Picture(NamedTuple):
    name: str
    png: bytes

    @property
    def width(self) -> int:
        """In CSS pixels; the file has twice as many."""
        return int.from_bytes(self.png[16:20], "big") // 2


class Version:
    """One variant of one question. Its texts are HTML."""

    def __init__(
        self,
        view: QuestionView,
        writer: HtmlWriter,
        code: str,
        values: Values,
        answers: dict[str, list[Credited]],
        picture: Picture | None,
    ) -> None:
        self.view, self.code, self.answers, self.picture = view, code, answers, picture
        self._writer, self._values = writer, values

    def html(self, *content: Content) -> str:
        return self._writer.filled(self._writer.write(content), self.view.fill(self._values))

    def text(self, table: str, key: str) -> str:
        return self.html(self.view.text(table, key, self._values))

    def heading(self, tagged: str) -> str:
        return f"<h4>{self.text('', 'title')}</h4><p><small>{tagged}</small></p>"

    def opening(self, name: str, picture_folder: str) -> str:
        """The title, the tag of the question or item with this `name`, the statement and the figure."""
        written = self.heading(tag(name, self.code)) + self.html(*self.view.statement(self._values))
        if self.picture:
            source, words = (
                f"{picture_folder}/{self.picture.name}",
                Text(self.view.languages.wordings[0]("quiz.figure")),
            )
            size = f'width="{self.picture.width}" style="max-width:100%;height:auto"'
            written += f'<p><img src="{source}" alt="{self.html(words)}" {size}></p>'
        return written + self.html(*self.view.whole_tables)

    def demand(self, part: Part) -> str:
        letter = block("Bold", Text(f"({part.letter})"))
        return f"<p>{self.html(letter, Text(' '), self.view.demand(part, self._values))}</p>"

    def label(self, item: Item) -> str:
        """`Torque (±1%): T =`"""
        languages, words = self.view.languages, self.text("answers", item.name)
        if item.kind == "number":
            words += self.html(Text(f" ({languages.wordings[0].tolerance(item.tolerance)})"))
        if item.kind in ("choice", "manual"):
            return words
        return f"{words}: {self.html(maths(f'{self.view.graph.symbols[item.answer.step]} =', languages.main))}"

    def unit(self, unit: str, power: int = 0) -> str:
        """What follows an answer box: the unit, perhaps times a power of ten."""
        languages, scale = self.view.languages, rf"\times 10^{{{power}}}" if power else ""
        if unit == "deg":
            return self.html(maths(scale, languages.main), Text(" " if scale else ""), languages.say("paper.degrees"))
        return self.html(maths(scale + (rf"\unit{{{unit}}}" if unit else ""), languages.main))

    def options(self, item: Item) -> list[str]:
        if choices := self.view.choices(item, self._values):
            return [self.html(block("Bold", Text(letter)), Text(": "), text) for letter, text in choices]
        return [self.html(self.view.option(word)) for word in self.view.graph.steps[item.answer.step].options]

    def hint(self, kind: str, *more: str) -> str:
        """How to give an answer of this kind. `more` are the wording keys of an LMS's own rules."""
        keys = [f"quiz.{kind}", *more]
        if kind == "number":
            keys += ["paper.rule_figures", "paper.rule_magnitudes"]
        words = self.view.languages.stacked(lambda wording: " ".join(map(wording, keys)))
        return f"<p><small>{self.html(words)}</small></p>"

    def request(self, item: Item) -> str:
        """`Here, give only this result of part (b): Torque (±1%): T =`"""
        letter = next(part.letter for part in self.view.parts if item in part.items)
        only = self.view.languages.inline(lambda wording: wording("quiz.only", part=letter))
        return f"{self.html(block('Bold', only))}<br>{self.label(item)}"

    def alone(self, item: Item, picture_folder: str, unit: str = "") -> str:
        """An item as a question of its own. Every part is quoted, since any may hold a given that it needs."""
        parts = [part for part in self.view.parts if self.view.graph.has_numbers or item in part.items]
        whole = self.opening(item.id, picture_folder) + "".join(map(self.demand, parts))
        return f"{whole}<hr>{self._asking(item, unit)}"

    def referring(self, item: Item, host: str) -> str:
        """An item with no numbers of its own: it sends the student to the question whose tag starts with `host`."""
        words = self.view.languages.stacked(lambda wording: wording("quiz.same_numbers", question=host))
        if self.view.question.pool:  # it serves every problem of the pool, whatever its title and its parts
            words = self.view.languages.stacked(lambda wording: wording("quiz.same_problem", question=host))
            return f"<h4>{self.label(item)}</h4><p><small>{tag(item.id)}</small></p><p>{self.html(words)}</p>"
        parts = [part for part in self.view.parts if item in part.items and not self.view.graph.has_numbers]
        demand = "".join(map(self.demand, parts))
        return f"{self.heading(tag(item.id))}<p>{self.html(words)}</p>{demand}{self._asking(item)}"

    def _asking(self, item: Item, unit: str = "") -> str:
        asked = f"{self.request(item)}{'' if item.kind in ('choice', 'manual') else ' ?'} {unit}".rstrip()
        return f"<p>{asked}</p>{self.hint(_manner(item))}"


class Quiz:
    def __init__(
        self, record: Record, languages: Languages, folders: Mapping[str, Path], typst: Typst, listener: Listener
    ) -> None:
        self.record, self.warn, self._progress = record, listener.warn, listener.progress
        self.views = [QuestionView(question, languages, folders[question.problem]) for question in record.questions]
        titles = (one_line(record.cover["title"].get(wording.language, "")).strip() for wording in languages.wordings)
        self.title = " / ".join(dict.fromkeys(filter(None, titles)))[:200] or languages.wordings[0]("quiz.title")
        self._typst, self._writer = typst, HtmlWriter()
        self._picture = lru_cache(maxsize=64)(self._draw)

    def versions(self, view: QuestionView) -> Iterator[Version]:
        """One for each paper that has the question."""
        question = view.question
        figures = self._typst.writer
        codes = self.record.variants
        answers = credited(question)
        for row, values in enumerate(each_paper(question)):
            if question.dealt[row]:
                figure = figures.filled(figures.write(tuple(view.figure("figure", values))), view.fill(values))
                own = {name: papers[row] for name, papers in answers.items()}
                picture = self._picture(view, figure) if figure else None
                yield Version(view, self._writer, codes[row], values, own, picture)
            self._progress(
                Message("Exporting"), self.views.index(view) * len(codes) + row + 1, len(self.views) * len(codes)
            )

    def _draw(self, view: QuestionView, figure: str) -> Picture:
        name = view.question.id
        png = self._typst.picture(f"the figure of {name}", figure, view.figures.paper_files)
        return Picture(f"{name}-{hashlib.sha256(png).hexdigest()[:12]}.png", png)


def add(parent: Element, path: str, text: str | None = None, /, **attributes: str) -> Element:
    """New XML elements nested along `a/b/c`. The innermost gets the text and the attributes, and is returned."""
    for tag in path.split("/"):
        parent = SubElement(parent, tag)
    parent.text = text
    parent.attrib.update(attributes)
    return parent
