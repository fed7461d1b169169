"""One question in the languages of one paper: its texts, parts and figures, for whichever student."""

from collections import Counter
from collections.abc import Iterator
from functools import cache, partial
from itertools import cycle
from pathlib import Path
from string import ascii_lowercase
from typing import NamedTuple

from examgen.exams.record import Item, Question
from examgen.exams.wording import Wording
from examgen.markup.text import Fill, Text
from examgen.problems import bank
from examgen.problems.graph import Values
from examgen.problems.texts import Author
from examgen.problems.variant import Artist, Variant, slot_value
from examgen.render.compose.languages import Languages
from examgen.render.document import Content, Drawing, Landmark, block, maths


class Part(NamedTuple):
    name: str
    letter: str
    items: list[Item]
    whole: bool  # every answer that the problem has in this part is asked


def each_paper(question: Question) -> Iterator[Values]:
    """The values of each paper in turn, as plain floats. `name|method` is an answer by an equally valid method."""
    graph, values = question.graph, question.solve()
    for method in (slip for slip in graph.slips.values() if slip.valid):
        other = graph.solve_with(values, method.swaps)
        values |= {f"{name}|{method.name}": other[name] for name in question.answers}
    for row in zip(*(column.tolist() for column in values.values()), strict=True):
        yield dict(zip(values, row, strict=True))


def _parts(question: Question) -> Iterator[Part]:
    """A part with no items is only on the way, but its data and formulas must stay on the paper."""
    graph = question.graph
    needed = graph.sources(item.answer.step for item in question.items)
    used = {step.part for step in graph.steps.values() if step.name in needed}
    used |= {item.answer.part for item in question.items}
    sizes = Counter(answer.part for answer in graph.answers.values() if answer.part in used)
    for letter, (name, size) in zip(cycle(ascii_lowercase), sizes.items()):
        items = [item for item in question.items if item.answer.part == name]
        yield Part(name, letter, items, len(items) == size)


class QuestionView:
    def __init__(self, question: Question, languages: Languages, folder: Path | None, has_boxes: bool = True) -> None:
        """With no problem `folder` there are no figures. Without boxes, the question only names its answers."""
        self.question, self.graph, self.languages = question, question.graph, languages
        self.authors = {w.language: Author(self.graph, question.texts[w.language]) for w in languages.wordings}
        self._figure_file = (folder or Path()) / "figure.py"
        functions = bank.run(self._figure_file) if folder else {}
        drawn = ["figure", *(step.name for step in self.graph.steps.values() if step.kind == "note")]
        self._artists = {name: Artist(functions[name]) for name in drawn if callable(functions.get(name))}
        self._number = Text(
            languages.wordings[0]("paper.question_number", number=question.number) + ". ", languages.main
        )
        self._fixed: dict[tuple[str, str], Content] = {}
        self.parts = list(_parts(question))
        self.has_boxes = has_boxes
        self.landmarks = {
            item.id: Landmark(1000 * question.number + index, item.id) for index, item in enumerate(question.items)
        }

    def markup(self, wording: Wording, table: str, key: str, values: Values) -> str:
        return self.authors[wording.language].text(table, key, values)

    def text(self, table: str, key: str, values: Values) -> Content:
        """One of the problem's texts. Two languages stand side by side in titles and captions, else stacked."""
        if found := self._fixed.get((table, key)):
            return found
        join = self.languages.inline if table in ("answers", "options") or key == "title" else self.languages.stacked
        content = join(partial(self.markup, table=table, key=key, values=values), True)
        if not any(author.read for author in self.authors.values()):
            self._fixed[table, key] = content
        return content

    def option(self, word: str) -> Content:
        """`A: the left rivet`, or the bare word if the texts do not explain it."""
        if word not in self.authors[self.languages.main].texts["options"]:
            return block("Bold", Text(word))
        return block("Bold", Text(word)), Text(": "), self.text("options", word, {})

    def unit(self, item: Item) -> Content:
        if item.unit == "deg":
            return self.languages.say("paper.degrees")
        return maths(rf"\unit{{{item.unit}}}" if item.unit else "", self.languages.main)

    def demand(self, part: Part, values: Values) -> Content:
        """What a part asks for."""
        text = self.text("parts", part.name, values) if part.name else self.languages.say("paper.find")
        if part.whole or not (part.name and part.items):
            return text
        return text, Text(" "), self.languages.say("paper.only" if self.has_boxes else "paper.only_named")

    def title(self, values: Values) -> Content:
        return self._number, self.text("", "title", values)

    def worth(self) -> Content:
        """`20 points, optional`"""
        optional = (Text(", "), self.languages.say("paper.optional")) if self.question.group else ()
        return self.languages.points(self.question.points), optional

    def heading(self, values: Values, points: Content | None = None) -> Content:
        return block("Question", self.title(values), points or self.worth())

    def part_heading(self, part: Part, values: Values) -> Content:
        if part.items:
            points = self.languages.points(sum(item.points for item in part.items))
        else:
            points = self.languages.say("paper.on_the_way" if self.has_boxes else "paper.on_the_way_named")
        return block("Part", Text(f"({part.letter})"), self.demand(part, values), points)

    def opening(self, values: Values) -> list[Content]:
        """The statement and its figure."""
        return [block("Paragraph", self.text("", "statement", values)), *self.drawing("figure", values)]

    @property
    def figure_names(self) -> list[str]:
        return list(self._artists)

    def shaping_figure(self) -> set[str]:
        """The names that the paper's figure has read so far."""
        return self._artists["figure"].names_read() if "figure" in self._artists else set()

    def drawing(self, name: str, values: Values) -> list[Drawing]:
        """The figure of this name, if there is one."""
        if name not in self._artists:
            return []
        variant = Variant(self.graph, values, [author.texts["labels"] for author in self.authors.values()])
        with bank.blame(self._figure_file):
            return [Drawing(self._artists[name].scene(variant), self.languages.main)]

    def fill(self, values: Values, extra: dict[str, tuple[str, str]] | None = None) -> Fill:
        """Each number is worked out once, though two writers may ask for it."""
        return cache(lambda key: (extra or {}).get(key) or slot_value(self.graph, values, key))
