"""Whose answers belong to which paper."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from examgen.errors import ExamgenError
from examgen.exams import codes
from examgen.exams.record import Record
from examgen.grading.mixed_papers import UNKNOWN, Mixer, variant_item, variant_items
from examgen.grading.verdicts import Note
from examgen.listener import Warn
from examgen.reading.answers import AnswerTable, read_answers, unchanged
from examgen.reading.files.table import Table
from examgen.reading.student import Student

_NO_RECORD = Record("", "", {}, "", 0, {}, [])


class Query(NamedTuple):
    """A whole row that needs a person."""

    student: Student
    reason: str  # in the wording's [notes]
    blanks: dict[str, Any]
    other: str = ""  # the student whose variant code the row has


@dataclass
class Sheets:
    """The class in the order of the gradebook: one entry a student in each list."""

    students: list[Student]
    papers: np.ndarray  # rows of the record; -1 where the paper is not known
    cells: dict[str, list[str]]
    units: dict[str, str]  # stated in the file's headings
    missing: list[str]
    queries: list[Query] = field(default_factory=list)
    doubts: dict[str, dict[int, Note]] = field(default_factory=dict)  # by item and sheet: cells that go to review
    record: Record = field(default=_NO_RECORD, repr=False)  # the one to grade by, with any mixed papers

    @cached_property
    def written(self) -> dict[str, np.ndarray]:
        """For each item, who has anything at all in its cell, even a dash."""
        return {item: np.fromiter(map(bool, cells), bool) for item, cells in self.cells.items()}

    def wrote_anything(self) -> np.ndarray:
        return np.any(list(self.written.values()), axis=0)


def read(
    record: Record,
    paths: Sequence[Path],
    id_column: str | None,
    by_variant: bool,
    warn: Warn,
    translate: Callable[[Table], Table] = unchanged,
) -> Sheets:
    (path,) = paths
    roster = record.students if record.named else None
    table = read_answers(
        path,
        [item.id for item in record.items],
        roster,
        id_column=id_column,
        warn=warn,
        extras=variant_items(record),
        translate=translate,
    )
    if not table.ids:
        fix = "check that it is this exam's file; if the ids are in another column, name it with --id-column"
        raise ExamgenError("it has no row for any student of this exam", where=path, fix=fix)
    sheets = _by_roster(record, table) if record.named else _by_code(record, table)
    by_question = {item: sheets.cells.pop(item) for item in variant_items(record)}
    mixed = {index for cells in by_question.values() for index, cell in enumerate(cells) if cell}
    _check_codes(record, table, sheets, by_variant or not record.named, mixed, lambda text: warn(f"{path}, {text}"))
    _mix(record, sheets, by_question, mixed)
    for row, student_id, near in table.unknown:
        sheets.queries.append(Query(Student(student_id, ""), "unknown_id", {"row": row, "near": near}))
    return sheets


def _mix(record: Record, sheets: Sheets, by_question: dict[str, list[str]], mixed: set[int]) -> None:
    mixer = Mixer(record)
    for index in sorted(mixed):
        rows = []
        for question in record.questions:
            code = by_question[variant_item(question)][index] if variant_item(question) in by_question else ""
            rows.append(mixer.row(code, sheets.papers[index]))
            if rows[-1] == UNKNOWN and any(sheets.cells[item.id][index] for item in question.items):
                for item in question.items:
                    sheets.doubts.setdefault(item.id, {})[index] = Note("unknown_numbers")
        sheets.papers[index] = mixer.add(sheets.students[index], rows)
    sheets.record = mixer.record()


def _by_roster(record: Record, table: AnswerTable) -> Sheets:
    entries = {student_id: entry for entry, student_id in enumerate(table.ids)}
    papers = [row for row, student in enumerate(record.students) if row < record.listed or student.id in entries]
    students, cells = [record.students[row] for row in papers], table.cells
    if [student.id for student in students] != table.ids:
        order = [entries.get(student.id, -1) for student in students]
        cells = {item: [column[entry] if entry >= 0 else "" for entry in order] for item, column in cells.items()}
    return Sheets(students, np.array(papers), cells, table.units, table.missing)


def _by_code(record: Record, table: AnswerTable) -> Sheets:
    students = [Student(*pair) for pair in zip(table.ids, table.names, strict=True)]
    return Sheets(students, np.full(len(students), -1), table.cells, table.units, table.missing)


def _check_codes(record: Record, table: AnswerTable, sheets: Sheets, trust: bool, mixed: set[int], warn: Warn) -> None:
    paper_of = {code: row for row, code in enumerate(record.variants)}
    position = {student.id: index for index, student in enumerate(sheets.students)}
    for student_id, typed, row in zip(table.ids, table.variants, table.rows, strict=True):
        index, code = position[student_id], codes.as_printed(typed)
        student, own = sheets.students[index], sheets.papers[index]
        if trust and code in paper_of:
            sheets.papers[index] = paper_of[code]
        elif own >= 0 and code not in ("", record.variants[own]):
            other = record.students[paper_of[code]].id if code in paper_of else ""
            sheets.queries.append(Query(student, "other_variant", {"code": typed, "own": record.variants[own]}, other))
            fix = "; if they did sit that paper, add --by-variant" if other else ""
            warn(f"row {row}: the variant is '{typed}', but {student_id} was graded on {record.variants[own]}{fix}")
        elif own < 0 and index not in mixed and any(column[index] for column in sheets.cells.values()):
            near = codes.near(code, paper_of)
            sheets.queries.append(Query(student, "bad_variant", {"row": row, "code": typed, "near": near}))
            cause = (
                "is not of this exam"
                if codes.is_well_formed(code)
                else "fails its check letter"
                if code
                else "is empty"
            )
            hint = f"; near it: {', '.join(near)}" if near else ""
            warn(f"row {row}: the variant code '{typed}' {cause}, so {student_id} was not graded{hint}")
