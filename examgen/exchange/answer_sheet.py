"""The blank sheets into which a class's answers are typed."""

from collections.abc import Callable
from pathlib import Path

from examgen.exams.record import Item, Question, Record
from examgen.exams.wording import Wording
from examgen.exchange.workbook import HEADER, workbook
from examgen.storage import csvfile

_FORMATTED = 2000  # rows whose empty cells are written out, for programs that ignore the format of a column
_WHO = ["student_id", "name", "variant"]


def heading(item: Item) -> str:
    return f"{item.id} [{item.unit}]" if item.unit else item.id


def _people(record: Record) -> list[list[str]]:
    pairs = zip(record.students[: record.listed], record.variants, strict=False)
    return [[student.id if record.named else "", student.name, variant] for student, variant in pairs]


def blank_csv(record: Record) -> Callable[[Path], None]:
    blanks = [""] * len(record.items)
    rows = ([*map(csvfile.text, person), *blanks] for person in _people(record))
    return csvfile.writer(_WHO + [heading(item) for item in record.items], rows)


def _meaning(question: Question, item: Item, wording: Wording) -> str:
    caption = question.plain("answers", item.name, wording.language)
    if item.kind not in ("formula", "choice", "manual"):
        return caption
    options = ", ".join(question.graph.steps[item.answer.step].options)
    return f"{caption} ({wording(f'sheet.{item.kind}', symbols=', '.join(item.answer.symbols), options=options)})"


def blank_workbook(record: Record, wording: Wording, path: Path) -> None:
    """Every cell is formatted as text, so that Excel keeps an id's zeros and makes no date of `2.3`."""
    with workbook(path) as book:
        sheet, guide = book.add_worksheet(wording("sheet.answers")), book.add_worksheet(wording("sheet.help"))
        header = book.add_format(HEADER | {"text_wrap": True, "valign": "top"})
        shades = [
            book.add_format({"num_format": "@", "border": 1, "border_color": "#D0D0D0"} | shade)
            for shade in ({"bg_color": "#F3F6FA"}, {})
        ]
        for column, width in enumerate((14, 26, 9)):
            sheet.set_column(column, column, width, shades[0])
        sheet.write_row(0, 0, _WHO, header)
        guide.write_string(0, 0, wording("sheet.hint"))
        guide.write_row(2, 0, [wording(f"sheet.{key}") for key in ("item", "meaning", "unit")], header)
        asked = [(question, item) for question in record.questions for item in question.items]
        for column, (question, item) in enumerate(asked, len(_WHO)):
            meaning, width = _meaning(question, item, wording), 30 if item.kind == "formula" else len(item.id) + 3
            sheet.set_column(column, column, max(11, width), shades[question.number % 2])
            sheet.write_string(0, column, heading(item), header)
            hint = {"validate": "any", "input_title": heading(item)[:32], "input_message": meaning[:255]}
            sheet.data_validation(1, column, max(record.listed, 1000), column, hint)
            guide.write_row(column, 0, [item.id, meaning, item.unit])
        for row, person in enumerate(_people(record), 1):
            for column, text in enumerate(person):
                sheet.write_string(row, column, text, shades[0])
            for column, (question, _) in enumerate(asked if row <= _FORMATTED else (), len(_WHO)):
                sheet.write_blank(row, column, None, shades[question.number % 2])
        sheet.set_row(0, 32)
        sheet.freeze_panes(1, len(_WHO))
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        guide.set_column(0, 0, 22)
        guide.set_column(1, 1, 80)
