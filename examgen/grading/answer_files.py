"""The answers files of one grading, each read on its own."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from examgen import places
from examgen.errors import ExamgenError, listing
from examgen.listener import Warn
from examgen.messages import Message
from examgen.reading.answers import read_answers
from examgen.reading.answers.expected import Expected
from examgen.reading.answers.repeats import is_answer
from examgen.reading.answers.result import AnswerTable
from examgen.reading.files.memory import MemoryTable, Source, only_files
from examgen.reading.files.table import Table
from examgen.reading.values.numbers import with_unit

_EXAMPLES = 3  # ids shown from each side


@dataclass(frozen=True, eq=False)
class AnswerFile:
    path: Source
    name: str  # as much of the path as tells it from the others; empty if there are none
    table: AnswerTable
    items: Sequence[str]  # those of the exam

    def row(self, number: int) -> str:
        """A row's number for review.csv."""
        return f"{number} ({self.name})" if self.name else str(number)

    @cached_property
    def unchecked_entries(self) -> set[int]:
        return {entry for entry, item in self.table.unchecked if item in self.items}


class Part(NamedTuple):
    """What one file has of one student's paper."""

    file: AnswerFile
    entry: int

    @property
    def code(self) -> str:
        return self.file.table.variants[self.entry]

    @property
    def row(self) -> str:
        return self.file.row(self.file.table.rows[self.entry])

    @property
    def where(self) -> str:
        return places.row(self.file.path, self.file.table.rows[self.entry])

    def cells(self) -> dict[str, str]:
        """Each with the unit that its heading states."""
        table = self.file.table
        return {item: with_unit(cells[self.entry], table.units.get(item, "")) for item, cells in table.cells.items()}

    def answered(self) -> set[str]:
        """The items that have an answer, or may have once the scan is checked."""
        table = self.file.table
        return {
            item
            for item in self.file.items
            if is_answer(table.cells[item][self.entry]) or (self.entry, item) in table.unchecked
        }

    def has_answers(self) -> bool:
        cells = self.file.table.cells
        is_typed = any(is_answer(cells[item][self.entry]) for item in self.file.items)
        return is_typed or self.entry in self.file.unchecked_entries


def read_files(
    paths: Sequence[Source], expected: Expected, id_column: str | None, translate: Callable[[Table], Table], warn: Warn
) -> list[AnswerFile]:
    """Each different file, in an order that does not depend on that of `paths`; then the tables in memory.

    Raises ExamgenError if there is none, or if one has no row for any student.
    """
    if not paths:
        raise ExamgenError(Message("no answers file was named"), fix=Message("name at least one"))
    distinct = dict(sorted({path.resolve(): path for path in only_files(paths)}.items()))
    in_memory = [table for table in dict.fromkeys(paths) if isinstance(table, MemoryTable)]
    sources: list[Source] = [*distinct.values(), *in_memory]
    names = [*_short_names(list(distinct)), *map(str, in_memory)] if len(sources) > 1 else [""]
    files = []
    for path, name in zip(sources, names, strict=True):
        table = read_answers(path, expected, id_column=id_column, translate=translate, warn=warn)
        if not (table.ids or table.doubtful):
            raise _no_students(path, table, expected)
        files.append(AnswerFile(path, name, table, expected.items))
    return files


def common_units(files: Sequence[AnswerFile], expected: Expected) -> dict[str, str]:
    """The units that every file's heading states. Where the files differ, the unit is put into their cells."""
    common = {}
    for item, asked in expected.units.items():
        tables = [file.table for file in files if item not in file.table.missing]
        stated = {table.units.get(item, asked) for table in tables}
        if len(stated) > 1:
            for table in tables:
                if (unit := table.units.pop(item, asked)) != asked:
                    table.cells[item] = [with_unit(cell, unit) for cell in table.cells[item]]
        elif any(item in table.units for table in tables):
            common[item] = stated.pop()
    return common


def _short_names(paths: list[Path]) -> list[str]:
    depth = 1
    while max(Counter(path.parts[-depth:] for path in paths).values(), default=0) > 1:
        depth += 1
    return ["/".join(path.parts[-depth:]) for path in paths]


def _no_students(path: Source, table: AnswerTable, expected: Expected) -> ExamgenError:
    cause = Message("it has no row for any student of this exam")
    typed = list(dict.fromkeys(f"'{unknown.id[:40]}'" for unknown in table.unknown if unknown.id))
    if expected.students is not None:
        theirs = Message("its ids are {ids}", ids=listing(typed, _EXAMPLES)) if typed else Message("it has no ids")
        ours = listing([f"'{student.id}'" for student in expected.students], _EXAMPLES)
        cause = Message("{cause}: {theirs}, and the exam's are {ours}", cause=cause, theirs=theirs, ours=ours)
    fix = Message("check that it is this exam's file; if the ids are in another column, name it with --id-column")
    return ExamgenError(cause, where=path, fix=fix)
