"""The grades and details of one grading, as DataFrames."""

from functools import cached_property
from typing import TYPE_CHECKING

from examgen.commands.tables_out import NUMBER_KINDS, as_frame, csv_columns, csv_text, numbers_and_words
from examgen.results.lines import Lines
from examgen.results.tables import details_csv, grades_csv

if TYPE_CHECKING:
    from pandas import DataFrame


class RunTables:
    """The results of one grading. They stay the same whatever happens to its files, and cost nothing until used."""

    def __init__(self, lines: Lines) -> None:
        self._lines = lines
        # Their answer is no number, even if it looks like one, as the bolt grade 8.8 does.
        self._worded_items = {item.id for item in lines.scores.record.items if item.kind not in NUMBER_KINDS}

    @cached_property
    def _grades(self) -> str:
        return csv_text(grades_csv(self._lines.scores))

    @cached_property
    def _details(self) -> str:
        return csv_text(details_csv(self._lines))

    def __getstate__(self) -> dict[str, object]:
        """A result can be pickled, though the lines behind it cannot."""
        return {"_grades": self._grades, "_details": self._details, "_worded_items": self._worded_items}

    def grades_frame(self) -> "DataFrame":
        columns = csv_columns(self._grades)
        return as_frame(columns, numeric=columns.keys() - {"student_id", "name", "variant", "status"})

    def details_frame(self) -> "DataFrame":
        columns = csv_columns(self._details)
        is_word = [item in self._worded_items for item in columns["item"]]
        for heading in ("value", "expected"):
            columns[heading], columns[f"{heading}_text"] = numbers_and_words(columns[heading], is_word)
        return as_frame(columns, numeric={"value", "expected", "points", "max_points"})
