"""The class's answers, gathered from every file: one sheet for each student, and the paper that it answers."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from examgen.errors import listing
from examgen.exams.boxes import group_item
from examgen.exams.record import Question, Record
from examgen.grading.answer_files import AnswerFile, Part, common_units, read_files
from examgen.grading.crosses import Crosses, read_crosses
from examgen.grading.merging import MergedClass, merge_class
from examgen.grading.mixed_papers import Mixed, mix_papers, variant_items
from examgen.grading.own_papers import OwnPapers
from examgen.grading.queries import Query as Query
from examgen.grading.sittings import Sitting, Sittings
from examgen.grading.verdicts import Note
from examgen.listener import Warn
from examgen.messages import Message
from examgen.reading.answers import unchanged
from examgen.reading.answers.expected import Expected
from examgen.reading.answers.repeats import is_answer
from examgen.reading.files.memory import Source
from examgen.reading.files.table import Table
from examgen.reading.student import Student
from examgen.reading.text import fold
from examgen.reading.values.points import as_students_words

_NO_RECORD = Record("", "", {}, "", 0, {}, [])


@dataclass
class Sheets:
    """The class in the order of the gradebook: one entry a student in each list. A sheet is an index into them."""

    students: list[Student]
    papers: np.ndarray  # rows of the record; -1 where the paper is not known
    cells: dict[str, list[str]]
    units: dict[str, str]  # stated in the files' headings
    missing: list[str]  # items that no file has
    queries: list[Query] = field(default_factory=list)
    doubts: dict[str, dict[int, Note]] = field(default_factory=dict)  # by item and sheet: cells that go to review
    crosses: dict[str, dict[int, Crosses]] = field(default_factory=dict)  # by group and sheet
    scanned: set[int] = field(default_factory=set)  # sheets that came in, even if they are empty
    pictures: dict[tuple[str, str], Path] = field(default_factory=dict)  # of scanned cells, by student id and item
    unseen: dict[str, set[int]] = field(default_factory=dict)  # by question: papers whose numbers nobody was given
    record: Record = field(default=_NO_RECORD, repr=False)  # the one to grade by, with any mixed papers

    @cached_property
    def written(self) -> dict[str, np.ndarray]:
        """For each item, who has anything at all in its cell, even a dash, or may have."""
        written = {item: np.fromiter(map(bool, cells), bool) for item, cells in self.cells.items()}
        for item, doubts in self.doubts.items():
            written[item][list(doubts)] = True
        return written

    @cached_property
    def unchecked(self) -> dict[str, np.ndarray]:
        """For each item, whose scanned cell waits for a person."""
        unchecked = {item: np.zeros(len(self.students), bool) for item in self.cells}
        for item, doubts in self.doubts.items():
            unchecked[item][[sheet for sheet, note in doubts.items() if note.key == "check_scan"]] = True
        return unchecked

    def dealt(self, question: Question) -> np.ndarray:
        """Who has this problem on their paper."""
        return np.asarray(question.dealt[self.papers])

    def wrote_anything(self) -> np.ndarray:
        """Who has anything in any cell, or handed in a sheet that was scanned."""
        present = np.any(list(self.written.values()), axis=0)
        present[list(self.scanned)] = True
        return np.asarray(present)


def read(
    record: Record,
    paths: Sequence[Source],
    id_column: str | None,
    by_variant: bool,
    warn: Warn,
    translate: Callable[[Table], Table] = unchanged,
) -> Sheets:
    """The sheets in these files, whatever their order. Grade them by `Sheets.record`, which may have more papers.

    `translate` is applied to each file's table. Raises ExamgenError for a file that cannot be used.
    """
    own = OwnPapers(record)
    expected = _expected(record, own)
    files = read_files(paths, expected, id_column, translate, warn)
    _keep_students_from_marking(record, files)
    units = common_units(files, expected)
    students, parts = _class_list(record, own, files)
    judge = Sittings(record, own, by_variant, warn)
    sittings = [judge.of(student, its_parts) for student, its_parts in zip(students, parts, strict=True)]
    merged = merge_class(record, files, [sitting.parts for sitting in sittings], dict(expected.units) | units)
    if merged.disagreeing:
        cells = listing([f"{students[sheet].id} {item}" for sheet, item in sorted(merged.disagreeing)])
        warn(Message("The files have different answers for these cells, which go to review: {cells}.", cells=cells))
    mixed = mix_papers(record, students, [sitting.paper for sitting in sittings], merged.cells)

    doubts: dict[str, dict[int, Note]] = defaultdict(dict)
    reasons = {"unknown_numbers": mixed.unknown, "files_differ": merged.disagreeing, "check_scan": merged.unchecked}
    for reason, doubtful in reasons.items():
        for sheet, item in doubtful:
            doubts[item][sheet] = Note(reason)
    return Sheets(
        students,
        np.array(mixed.papers, int),
        {item: merged.cells[item] for item in expected.items},
        units,
        _report_missing(record, files, students, sittings, warn),
        [*judge.queries, *_row_queries(files, students), *_pool_queries(mixed, students, merged)],
        {item: doubts[item] for item in expected.items if item in doubts},
        _crosses(record, merged),
        merged.scanned,
        {(students[sheet].id, item): path for (sheet, item), path in merged.pictures.items()},
        mixed.unseen,
        mixed.record,
    )


def _expected(record: Record, own: OwnPapers) -> Expected:
    return Expected(
        items=record.item_ids,
        students=[record.students[row] for row in own.current.values()] if record.named else None,
        units=_asked_units(record),
        variant_items=variant_items(record),
        group_items=[group_item(group) for group in record.groups],
        papers=own,
    )


def _asked_units(record: Record) -> dict[str, str]:
    """Of each number, unless the problems of a pool differ in it."""
    units = {item.id: item.unit for item in record.items if item.kind in ("number", "integer")}
    differing = {item.id for item in record.items if units.get(item.id, item.unit) != item.unit}
    return {item: unit for item, unit in units.items() if item not in differing}


def _keep_students_from_marking(record: Record, files: list[AnswerFile]) -> None:
    """A number under an essay is its mark, unless the students filled in the file themselves."""
    for table in (file.table for file in files if file.table.is_from_students):
        for item in (item for item in record.items if item.kind == "manual"):
            table.cells[item.id] = list(map(as_students_words, table.cells[item.id]))


def _pool_queries(mixed: Mixed, students: list[Student], merged: MergedClass) -> Iterator[Query]:
    """Answers that stand under a problem which the student did not have."""
    for pool in mixed.record.by_number.values():
        for question in pool if len(pool) > 1 else ():
            others = {item.id for other in pool for item in other.items} - {i.id for i in question.items}
            for sheet, paper in enumerate(mixed.papers):
                if paper < 0 or not question.dealt[paper]:
                    continue
                if stray := sorted(item for item in others if is_answer(merged.cells[item][sheet])):
                    blanks = {"question": question.id, "problem": question.problem, "items": ", ".join(stray)}
                    yield Query(students[sheet], "other_problem", blanks)


def _class_list(record: Record, own: OwnPapers, files: list[AnswerFile]) -> tuple[list[Student], list[list[Part]]]:
    """Everyone who has a line in the results, and what the files have of each."""
    key = str if record.named else fold
    parts: dict[str, list[Part]] = defaultdict(list)
    for file in files:
        for entry, student_id in enumerate(file.table.ids):
            parts[key(student_id)].append(Part(file, entry))
    if record.named:
        doubted = {row.student_id for file in files for row in file.table.doubtful}
        students = [
            record.students[row]
            for student_id, row in own.current.items()
            if row < record.listed or student_id in parts or student_id in doubted
        ]
    else:
        students = sorted(map(_nameless_student, parts.values()), key=lambda student: student.id)
    return students, [parts[key(student.id)] for student in students]


def _nameless_student(parts: list[Part]) -> Student:
    student_id = min(file.table.ids[entry] for file, entry in parts)
    return Student(student_id, max((file.table.names[entry] for file, entry in parts), key=len))


def _row_queries(files: list[AnswerFile], students: list[Student]) -> list[Query]:
    queries = []
    for file in files:
        if file.table.doubtful:
            by_id = {fold(student.id): student for student in students} | {student.id: student for student in students}
            for student_id, doubt, row, detail in file.table.doubtful:
                student = by_id.get(student_id) or by_id[fold(student_id)]
                queries.append(Query(student, doubt.value, {"row": file.row(row), "detail": detail}))
        for row, student_id, near in file.table.unknown:
            queries.append(Query(Student(student_id, ""), "unknown_id", {"row": file.row(row), "near": near}))
    return queries


def _crosses(record: Record, merged: MergedClass) -> dict[str, dict[int, Crosses]]:
    found: dict[str, dict[int, Crosses]] = {}
    for group in record.groups:
        item = group_item(group)
        offered = [question.number for question in record.numbered if question.group == group]
        found[group] = {}
        for sheet, text in enumerate(merged.cells[item]):
            if (sheet, item) in merged.unchecked:
                found[group][sheet] = Crosses(frozenset(), "check_crosses", text)
            elif text:
                found[group][sheet] = read_crosses(text, offered)
    return found


def _report_missing(
    record: Record, files: list[AnswerFile], students: list[Student], sittings: list[Sitting], warn: Warn
) -> list[str]:
    """Warn of students whose files have no place for an item. Returns the items that no file has."""
    dealt = [item for question in record.questions if question.dealt.any() for item in question.items]
    typed = list(dict.fromkeys(item.id for item in dealt if item.kind != "manual"))
    missing = [item for item in typed if all(item in file.table.missing for file in files)]
    if missing:
        names = listing([file.path for file in files])
        warn(
            Message(
                "{files}: nothing was found for {items}, which will count as blank", files=names, items=listing(missing)
            )
        )
    if len(files) > 1:
        by_files = defaultdict(list)
        for student, sitting in zip(students, sittings, strict=True):
            if any(part.has_answers() for part in sitting.parts):
                by_files[tuple(part.file for part in sitting.parts)].append(student.id)
        for theirs, ids in by_files.items():
            if lacking := [i for i in typed if i not in missing and all(i in file.table.missing for file in theirs)]:
                names = listing([file.path for file in theirs])
                warn(
                    Message(
                        "{files}: nothing was found for {items}, which will count as blank for {students}",
                        files=names,
                        items=listing(lacking),
                        students=listing(ids),
                    )
                )
    return missing
