"""The review list, as CSV and as a workbook. Filled in, either is a marks file."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from examgen.exams.wording import Wording
from examgen.exchange.workbook import HEADER, workbook
from examgen.results.lines import Review
from examgen.results.tables import Write, csv_table

REVIEW_CSV = "review.csv"
REVIEW_WORKBOOK = "review.xlsx"

_WIDTHS = {
    "student_id": 12, "name": 22, "item": 18, "typed": 26, "expected": 20, "reason": 50, "max_points": 11,
    "points": 9, "comment": 30, "variant": 9,
}  # fmt: skip
_TO_FILL = ("points", "comment")
_WRAPPED = ("name", "typed", "expected", "reason")
_MOST_LINES = 8
_LINE_HEIGHT = 15


def _row(review: Review) -> list[str | float | None]:
    return ["" if column in _TO_FILL else getattr(review, column) for column in _WIDTHS]


def _lines(review: Review) -> int:
    """How many lines its longest cell wraps to."""
    return min(_MOST_LINES, max(1 + len(getattr(review, column)) // _WIDTHS[column] for column in _WRAPPED))


def review_csv(reviews: Iterable[Review]) -> Write:
    return csv_table(list(_WIDTHS), map(_row, reviews))


def review_workbook(reviews: Sequence[Review], wording: Wording, path: Path) -> None:
    """Its cells are text, so that Excel keeps an id's zeros and makes no date of 2.5 points."""
    with workbook(path, row_by_row=True) as book:
        sheet = book.add_worksheet(wording("review.sheet"))
        text = {"num_format": "@", "valign": "top", "text_wrap": True}
        plain = book.add_format(text)
        to_fill = book.add_format(text | {"bg_color": "#FFF8DC", "border": 1, "border_color": "#D0D0D0"})
        number = book.add_format({"valign": "top", "align": "center"})
        for column, width in enumerate(_WIDTHS.values()):
            sheet.set_column(column, column, width)
        sheet.write_row(0, 0, _WIDTHS, book.add_format(HEADER))
        for row, review in enumerate(reviews, 1):
            sheet.set_row(row, _LINE_HEIGHT * _lines(review))
            for column, (name, cell) in enumerate(zip(_WIDTHS, _row(review), strict=True)):
                if isinstance(cell, str):
                    sheet.write_string(row, column, cell, to_fill if name in _TO_FILL else plain)
                elif cell is not None:
                    sheet.write_number(row, column, cell, number)
        points = list(_WIDTHS).index("points")
        hint = {"validate": "any", "input_message": wording("review.hint")[:255]}
        sheet.data_validation(1, points, max(1, len(reviews)), points, hint)
        sheet.freeze_panes(1, 3)
        sheet.autofilter(0, 0, len(reviews), len(_WIDTHS) - 1)
        sheet.ignore_errors({"number_stored_as_text": "A1:J1048576"})
