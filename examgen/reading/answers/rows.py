"""The columns of an answers file that say who sent each row and when, and what is found out about the rows."""

from collections import Counter
from collections.abc import Collection, Sequence

from examgen.errors import ExamgenError, listing, suggest
from examgen.listener import Warn
from examgen.messages import Message
from examgen.reading.answers.expected import Expected
from examgen.reading.answers.result import AnswerTable, Doubt, DoubtfulRow, Unknown
from examgen.reading.columns import Columns
from examgen.reading.files.table import Table
from examgen.reading.items import is_quiz_extra
from examgen.reading.text import fold, unguard
from examgen.reading.values.timestamps import Timestamps

_MOST_WARNINGS = 20  # of one kind


class Rows:
    """Each list has one entry a row of the table."""

    def __init__(self, table: Table, expected: Expected, id_column: str | None, warn: Warn) -> None:
        self.table = table
        self.expected = expected
        self.warn = warn
        self.columns = Columns(table)
        self.id_columns = self.columns.ids(id_column)
        if expected.students is not None and not self.id_columns:
            raise self.columns.no_ids()
        self.ids = table.column(self.id_columns[0] if self.id_columns else None)  # as typed
        self.variants = table.column(self.columns.only("variant"))
        self.names = self.columns.names()
        self.timestamps = Timestamps(self.columns.cells("timestamp", "start_time"))
        self.unknown: list[Unknown] = []
        self.doubtful: list[DoubtfulRow] = []
        self._warned = Counter[str]()

    def need_variants(self, found: Collection[str | None]) -> None:
        """Stop if the papers are nameless, and neither a column nor the items `found` give their codes."""
        by_question = any(item in found for item in self.expected.variant_items)
        if self.expected.students is None and self.columns.find("variant") is None and not by_question:
            cause = Message("the papers are nameless, and no column says who had which")
            fix = Message("add a column 'variant' with the code printed on each paper")
            raise ExamgenError(cause, where=self.table.where(), fix=fix)

    def warn_of(self, kind: str, message: str) -> None:
        """Warn, unless there have been many warnings of this kind. `kind` completes '5 more …'."""
        self._warned[kind] += 1
        if self._warned[kind] <= _MOST_WARNINGS:
            self.warn(message)

    def doubt(self, student_id: str, doubt: Doubt, entry: int, detail: str) -> None:
        self.doubtful.append(DoubtfulRow(student_id, doubt, self.table.rows[entry], detail))

    def report_unused_columns(self, used: Collection[int]) -> None:
        table = self.table
        strange = [
            index
            for index, heading in enumerate(table.header)
            if not (index in used or index in self.id_columns or self.columns.roles[index] or is_quiz_extra(heading))
            and (heading or any(table.columns[index]))
        ]
        headings = [fold(table.header[index]) for index in used]
        absent = [item for item in self.expected.items if not any(fold(item) in heading for heading in headings)]
        for index in strange[:_MOST_WARNINGS]:
            hint: str = suggest(table.header[index].partition(" ")[0], absent)
            hint = Message("; {hint}", hint=hint) if hint.endswith("?") else ""
            self.warn(
                Message(
                    "{where}: the column {title} is not an item, and was left out{hint}",
                    where=table.where(),
                    title=table.title(index),
                    hint=hint,
                )
            )
        if rest := strange[_MOST_WARNINGS:]:
            self.warn(
                Message(
                    "{where}: so were {titles}",
                    where=table.where(),
                    titles=listing([table.title(index) for index in rest]),
                )
            )

    def in_class_order(self, owners: Sequence[str], entries: Collection[int]) -> list[int]:
        """The entries in the roster's order, or by id if there is no roster."""
        if self.expected.students is None:
            return sorted(entries, key=owners.__getitem__)
        place = {student.id: index for index, student in enumerate(self.expected.students)}
        return sorted(entries, key=lambda entry: place[owners[entry]])

    def conclude(self, owners: Sequence[str], entries: Sequence[int]) -> AnswerTable:
        """The table that has a sheet for each of these entries, as yet without its answers."""
        for kind, count in self._warned.items():
            if count > _MOST_WARNINGS:
                self.warn(
                    Message(
                        "{file}: {count:,} more {kind}", file=self.table.path, count=count - _MOST_WARNINGS, kind=kind
                    )
                )
        ids = [owners[entry] for entry in entries]
        if self.expected.students is None:
            names = [unguard(" ".join(self.names[entry].split())) for entry in entries]
        else:
            name_of = {student.id: student.name for student in self.expected.students}
            names = [name_of[student_id] for student_id in ids]
        variants = [str(self.variants[entry]) for entry in entries]
        numbers = [self.table.rows[entry] for entry in entries]
        table = AnswerTable(ids, names, variants, numbers, unknown=self.unknown, doubtful=self.doubtful)
        table.is_from_students = any(self.timestamps.cells)
        return table
