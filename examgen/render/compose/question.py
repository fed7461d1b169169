"""One question in the languages of one paper: its texts, parts and figures, for whichever student."""

from collections import Counter
from collections.abc import Iterator
from functools import cache, cached_property, partial
from pathlib import Path
from typing import NamedTuple

from examgen.algebra.tables import TableData
from examgen.exams.record import Item, Question
from examgen.exams.wording import Wording
from examgen.markup.numbers import with_unit
from examgen.markup.text import Fill, Text
from examgen.problems.graph import Values
from examgen.problems.texts import Author, names_in, part_letters
from examgen.problems.variant import slot_value
from examgen.render.compose.figures import Figures
from examgen.render.compose.languages import Languages
from examgen.render.compose.tables import PrintedTable
from examgen.render.document import Content, Landmark, block, maths

_SHORT_TEXTS = ("answers", "options", "choices", "tables", "columns")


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
    for letter, (name, size) in zip(part_letters(), sizes.items(), strict=False):
        items = [item for item in question.items if item.answer.part == name]
        yield Part(name, letter, items, len(items) == size)


class QuestionView:
    def __init__(self, question: Question, languages: Languages, folder: Path | None, has_boxes: bool = True) -> None:
        """With no problem `folder` there are no figures. Without boxes, the question only names its answers."""
        self.question = question
        self.languages = languages
        symbols = question.texts[languages.main].get("symbols", {})  # a paper in two languages has one set
        self.authors = {
            wording.language: Author(question.graph, question.texts[wording.language], symbols)
            for wording in languages.wordings
        }
        self.notation = self.authors[languages.main].notation
        self.graph = self.notation.graph
        self.figures = Figures(self.notation, folder, [author.texts["labels"] for author in self.authors.values()])
        self._number = Text(
            languages.wordings[0]("paper.question_number", number=question.number) + ". ", languages.main
        )
        self._fixed: dict[tuple[str, str], Content] = {}
        self.parts = list(_parts(question))
        self.has_boxes = has_boxes
        self.landmarks = {
            item.id: Landmark(1000 * question.number + index, item.id) for index, item in enumerate(question.items)
        }
        self.printed_tables = self._mentioned_tables()
        numbered = dict.fromkeys([*self.printed_tables, *self.graph.tables])
        for wording in languages.wordings:
            names = {name: wording("paper.table", number=number) for number, name in enumerate(numbered, 1)}
            self.authors[wording.language].table_names = names
        self._tables: dict[str, PrintedTable] = {}

    def _mentioned_tables(self) -> list[str]:
        """Those that the statement or a part on the paper mentions, in that order."""
        sources = [author.texts["statement"] for author in self.authors.values()]
        sources += [a.texts["parts"][part.name] for part in self.parts if part.name for a in self.authors.values()]
        mentioned = (name for source in sources for name in sorted(names_in(source), key=source.find))
        return [name for name in dict.fromkeys(mentioned) if name in self.graph.tables] if self.graph.tables else []

    def markup(self, wording: Wording, table: str, key: str, values: Values) -> str:
        return self.authors[wording.language].text(table, key, values)

    def text(self, table: str, key: str, values: Values) -> Content:
        """One of the problem's texts. Two languages stand side by side in titles and captions, else stacked."""
        if found := self._fixed.get((table, key)):
            return found
        join = self.languages.inline if table in _SHORT_TEXTS or key == "title" else self.languages.stacked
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

    def caption(self, item: Item) -> Content:
        """For a list of items. The parts of a question without numbers are told apart only by their letters."""
        caption = self.text("answers", item.name, {})
        letter = next(part.letter for part in self.parts if item in part.items)
        return caption if self.graph.has_numbers else (Text(f"({letter}) "), caption)

    def choices(self, item: Item, values: Values) -> list[tuple[str, Content]]:
        """The letters and texts of a multiple choice, in this student's order. Nothing for any other item."""
        if not item.answer.order:
            return []
        order = self.graph.written(item.answer.order, values[item.answer.order])
        letters = self.graph.steps[item.name].options
        return [(new, self.text("choices", f"{item.name}.{own}", {})) for new, own in zip(letters, order, strict=True)]

    def part_opening(self, part: Part, values: Values) -> list[Content]:
        """What the part asks for, and the options of its multiple choice."""
        blocks = [self.part_heading(part, values)]
        for item in (item for item in part.items if item.answer.order):
            mark = self.landmarks[item.id].mark
            choices = (block("Choice", Text(f"{letter})"), (mark, text)) for letter, text in self.choices(item, values))
            blocks.append(block("Choices", tuple(choices)))
        return blocks

    def statement(self, values: Values) -> list[Content]:
        """A question of single parts may have none."""
        has_one = any(author.texts["statement"].strip() for author in self.authors.values())
        return [block("Paragraph", self.text("", "statement", values))] if has_one else []

    def opening(self, values: Values) -> list[Content]:
        """The statement, its figure and its tables."""
        return [*self.statement(values), *self.figure("figure", values), *self.whole_tables]

    def figure(self, name: str, values: Values) -> list[Content]:
        """The drawing or the picture of this name, if there is one."""
        return self.figures.content(name, values, self.languages.main)

    @cached_property
    def whole_tables(self) -> list[Content]:
        blocks: list[Content] = []
        for name in self.printed_tables:
            caption: Content = block("Bold", self.table_name(name))
            if name in self.authors[self.languages.main].texts.get("tables", {}):
                caption = (caption, Text(". "), self.text("tables", name, {}))
            blocks += self.table(name).whole(caption)
        return blocks

    def table_name(self, name: str) -> Content:
        return self.languages.inline(lambda wording: self.authors[wording.language].table_names[name])

    def table(self, name: str) -> PrintedTable:
        if name not in self._tables:
            table = self.graph.tables[name]
            self._tables[name] = PrintedTable(table, partial(self._heading, table), self._word, self.languages.main)
        return self._tables[name]

    def _heading(self, table: TableData, column: str) -> Content:
        """`Bore d (mm)`. The words are the author's, if there are any."""
        has_words = column in self.authors[self.languages.main].texts.get("columns", {})
        words = self.text("columns", column, {}) if has_words else ()
        if column not in table["symbols"]:
            return words or Text(column)
        unit = table["units"][column]
        unit_text = f" ({with_unit('', unit, self.languages.main).strip()})" if unit else ""
        symbol = maths(self.notation.symbol(table["symbols"][column]), self.languages.main)
        return words, Text(" " if has_words else ""), symbol, Text(unit_text)

    def _word(self, word: str) -> Content:
        is_explained = word in self.authors[self.languages.main].texts["options"]
        return self.text("options", word, {}) if is_explained else Text(word)

    def fill(self, values: Values, extra: dict[str, tuple[str, str]] | None = None) -> Fill:
        """Each number is worked out once, though two writers may ask for it."""
        return cache(lambda key: (extra or {}).get(key) or slot_value(self.graph, values, key))
