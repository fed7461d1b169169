"""The blank sheets into which a class's answers are typed."""

from collections.abc import Callable
from pathlib import Path
from textwrap import shorten
from typing import NamedTuple

from examgen.exams.record import Item, Question, Record
from examgen.exams.wording import Wording
from examgen.exchange.workbook import HEADER, workbook
from examgen.storage import csvfile

_FORMATTED = 2000  # rows whose empty cells are written out, for programs that ignore the format of a column
_WHO = ["student_id", "name", "variant"]


class Column(NamedTuple):
    """One item. In a pool, several problems may ask for it."""

    id: str
    asked: list[tuple[Question, Item]]

    @property
    def unit(self) -> str:
        """Empty if the problems differ in it."""
        units = {item.unit for _, item in self.asked}
        return units.pop() if len(units) == 1 else ""

    @property
    def heading(self) -> str:
        return f"{self.id} [{self.unit}]" if self.unit else self.id

    def is_on(self, paper: int) -> bool:
        return any(question.dealt[paper] for question, _ in self.asked)


def columns(record: Record) -> list[Column]:
    found = {item: Column(item, []) for item in record.item_ids}
    for question in record.questions:
        for item in question.items:
            found[item.id].asked.append((question, item))
    return list(found.values())


def _people(record: Record) -> list[list[str]]:
    pairs = zip(record.students[: record.listed], record.variants, strict=False)
    return [[student.id if record.named else "", student.name, variant] for student, variant in pairs]


def blank_csv(record: Record) -> Callable[[Path], None]:
    blanks = [""] * len(record.item_ids)
    rows = ([*map(csvfile.text, person), *blanks] for person in _people(record))
    return csvfile.writer(_WHO + [column.heading for column in columns(record)], rows)


def _meaning(question: Question, item: Item, wording: Wording) -> str:
    caption = question.plain("answers", item.name, wording.language)
    if not question.graph.has_numbers and item.answer.form != "working":
        caption = shorten(question.plain("parts", item.answer.part, wording.language), 80, placeholder="…")
    if question.pool:
        caption = f"{question.problem}: {caption}" + (f" [{item.unit}]" if item.unit else "")
    if item.kind not in ("formula", "choice", "manual"):
        return caption
    options = ", ".join(question.graph.steps[item.answer.step].options)
    how = wording(
        f"sheet.{item.kind}", symbols=", ".join(item.answer.symbols), options=options, points=float(item.points)
    )
    return f"{caption} ({how})"


def blank_workbook(record: Record, wording: Wording, path: Path) -> None:
    """Every cell is formatted as text, so that Excel keeps an id's zeros and makes no date of `2.3`."""
    with workbook(path) as book:
        sheet, guide = book.add_worksheet(wording("sheet.answers")), book.add_worksheet(wording("sheet.help"))
        header = book.add_format(HEADER | {"text_wrap": True, "valign": "top"})
        shades = [
            book.add_format({"num_format": "@", "border": 1, "border_color": "#D0D0D0"} | shade)
            for shade in ({"bg_color": "#F3F6FA"}, {})
        ]
        for place, width in enumerate((14, 26, 9)):
            sheet.set_column(place, place, width, shades[0])
        sheet.write_row(0, 0, _WHO, header)
        guide.write_string(0, 0, wording("sheet.hint"))
        guide.write_row(2, 0, [wording(f"sheet.{key}") for key in ("item", "meaning", "unit")], header)
        not_asked = book.add_format({"num_format": "@", "bg_color": "#BFBFBF"})
        asked = columns(record)
        for place, column in enumerate(asked, len(_WHO)):
            question, item = column.asked[0]
            meaning = "; ".join(_meaning(*each, wording) for each in column.asked)
            width = 30 if item.kind == "formula" else len(item.id) + 3
            sheet.set_column(place, place, max(11, width), shades[question.number % 2])
            sheet.write_string(0, place, column.heading, header)
            hint = {"validate": "any", "input_title": column.heading[:32], "input_message": meaning[:255]}
            sheet.data_validation(1, place, max(record.listed, 1000), place, hint)
            guide.write_row(place, 0, [item.id, meaning, column.unit])
        for row, person in enumerate(_people(record), 1):
            for place, text in enumerate(person):
                sheet.write_string(row, place, text, shades[0])
            for place, column in enumerate(asked if row <= _FORMATTED else (), len(_WHO)):
                shade = shades[column.asked[0][0].number % 2]
                sheet.write_blank(row, place, None, shade if column.is_on(row - 1) else not_asked)
        sheet.set_row(0, 32)
        sheet.freeze_panes(1, len(_WHO))
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        guide.set_column(0, 0, 22)
        guide.set_column(1, 1, 80)
