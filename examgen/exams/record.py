"""exam.json: what was handed out. Everything after the draw reads this and nothing else."""

import hashlib
import json
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from examgen.digests import digest
from examgen.errors import ExamgenError, suggest
from examgen.exams.boxes import Box
from examgen.exams.marking_rules import FORMAT_1, MarkingRules, WithoutFooting
from examgen.markup.plain import plain_text
from examgen.problems.graph import Answer, Graph, Values
from examgen.problems.space import Space
from examgen.problems.texts import Author, Texts
from examgen.reading.student import Student
from examgen.reading.text import fold

FILE = "exam.json"
FORMAT_VERSION = 2  # a format-1 record lacks the last fields of Record, and takes their defaults
_COLUMNS = ("givens", "answers", "tolerances")

Numbers = dict[str, dict[str, Any]]  # one question of one paper: its givens, answers and tolerances by name


def pick_name(typed: str, known: Collection[str], what: str) -> str:
    """The known name, typed in any letter case unless only case tells two apart, as with tau_M and tau_m."""
    found = [typed] if typed in known else [name for name in known if fold(name) == fold(typed)]
    if len(found) > 1:
        raise ExamgenError(f"'{typed}' could be {' or '.join(found)}", fix="write it in the exact letter case")
    if not found:
        raise ExamgenError(f"'{typed}' is not {what}", fix=suggest(typed, known))
    return found[0]


@dataclass(frozen=True)
class Item:
    """An answer that this exam asks for."""

    id: str  # Q1.n_s
    answer: Answer
    unit: str
    points: float
    tolerance: str

    @property
    def name(self) -> str:
        return self.answer.name

    @property
    def kind(self) -> str:
        return self.answer.kind


@dataclass(frozen=True)
class Question:
    number: int
    problem: str
    points: float
    group: str
    working_space: float | None  # cm
    asked: dict[str, dict[str, Any]]  # answer -> its points and tolerance rule
    space: Space  # the graph and its draws, so that a late student's paper needs no bank either
    texts: dict[str, Texts]
    bank: str  # the problem's bank, relative to the record; empty for the built-in one
    settings_digest: str  # of what the exam file says of it
    model_digest: str  # while it is the same, so is the graph
    figure_digest: str  # empty for a built-in problem
    # One value for each paper, in the name's unit. `answers` also holds steps that have a Python function.
    givens: dict[str, list[Any]] = field(default_factory=dict)
    answers: dict[str, list[Any]] = field(default_factory=dict)
    tolerances: dict[str, list[float]] = field(default_factory=dict)

    @property
    def id(self) -> str:
        return f"Q{self.number}"

    @property
    def graph(self) -> Graph:
        return self.space.graph

    @cached_property
    def draw_digest(self) -> str:
        return digest(self.problem, self.space.fingerprint())

    def with_graph(self, graph: Graph) -> "Question":
        return replace(self, space=replace(self.space, graph=graph))

    @cached_property
    def items(self) -> list[Item]:
        """In the order of the paper."""
        return [
            Item(f"{self.id}.{name}", answer, "" if answer.kind == "formula" else self.graph.units[name], **rule)
            for name, answer in self.graph.answers.items()
            if (rule := self.asked.get(name))
        ]

    def solve(self) -> Values:
        """Every given and step of every paper, with the recorded answers."""
        known = {name: self.graph.to_si(name, column) for name, column in (self.givens | self.answers).items()}
        return self.graph.solve(known)

    @cached_property
    def right_answers(self) -> dict[str, list[Any]]:
        """`answers` as they are graded: an older record may hold float noise, such as -1.49e-14, for a zero."""
        solved = self.solve()
        return {
            name: column if self.graph.nodes[name].options else np.where(solved[name] == 0, 0, column).tolist()
            for name, column in self.answers.items()
        }

    def markup(self, table: str, key: str, language: str) -> str:
        """A caption, title, option or slip's sentence. These hold no student's numbers."""
        return Author(self.graph, self.texts[language]).text(table, key, {})

    def plain(self, table: str, key: str, language: str) -> str:
        return plain_text(self.markup(table, key, language), language)

    def select(self, rows: list[int]) -> "Question":
        """The question with only these papers."""
        picked: dict[str, Any] = {
            table: {name: [column[row] for row in rows] for name, column in getattr(self, table).items()}
            for table in _COLUMNS
        }
        return replace(self, **picked)

    def numbers(self, row: int) -> Numbers:
        """What this question is on one paper."""
        return {table: {name: column[row] for name, column in getattr(self, table).items()} for table in _COLUMNS}

    def with_numbers(self, more: Sequence[Numbers]) -> "Question":
        """The question with these papers after its own."""
        extended: dict[str, Any] = {
            table: {
                name: [*column, *(numbers[table][name] for numbers in more)]
                for name, column in getattr(self, table).items()
            }
            for table in _COLUMNS
        }
        return replace(self, **extended)


@dataclass(frozen=True)
class StoredPaper:
    """One paper on its own, outside the record's columns."""

    student: Student
    variant: str
    questions: list[Numbers]


@dataclass(frozen=True)
class Record:
    seed_digest: str
    language: str
    cover: dict[str, Any]  # title, institution, …: each a text for each language
    tolerance: str
    follow_through: float
    groups: dict[str, dict[str, Any]]
    questions: list[Question]
    layouts: list[str] = field(default_factory=list)  # relative to the record
    style_digest: str = ""  # of the logo and the instructor's layouts
    named: bool = True  # False: nameless papers, whose ids are their variant codes
    students: list[Student] = field(default_factory=list)
    variants: list[str] = field(default_factory=list)
    listed: int = 0  # the first so many are on the roster; the others were on an earlier one
    layout: str = "full"  # or "compact": no working space, for students who work in a booklet of their own
    boxes: list[Box] = field(default_factory=list)  # of the answer page, the same on every paper; none without one
    earlier_papers: list[StoredPaper] = field(default_factory=list)  # replaced by a make-up; the oldest first
    marking_rules: MarkingRules = FORMAT_1

    @cached_property
    def items(self) -> list[Item]:
        return [item for question in self.questions for item in question.items]

    @property
    def maximum(self) -> float:
        optional = {q.group: q.points * self.groups[q.group]["choose"] for q in self.questions if q.group}
        return sum(q.points for q in self.questions if not q.group) + sum(optional.values())

    def item_named(self, typed: str) -> Item:
        items = {item.id: item for item in self.items}
        return items[pick_name(typed, items, "an item of this exam")]

    def language_of(self, student: Student) -> str:
        return student.language or self.language

    @property
    def main_language(self) -> str:
        return self.language[:2]

    def select(self, rows: list[int]) -> "Record":
        """The record with only these papers."""
        return replace(
            self,
            questions=[question.select(rows) for question in self.questions],
            students=[self.students[row] for row in rows],
            variants=[self.variants[row] for row in rows],
            listed=len(rows),
            earlier_papers=[],
        )

    def paper(self, row: int) -> StoredPaper:
        numbers = [question.numbers(row) for question in self.questions]
        return StoredPaper(self.students[row], self.variants[row], numbers)

    def with_papers(self, papers: Sequence[StoredPaper]) -> "Record":
        """The record with these papers as further rows. A student's first row stays their current paper."""
        if not papers:
            return self
        return replace(
            self,
            questions=[
                question.with_numbers([paper.questions[index] for paper in papers])
                for index, question in enumerate(self.questions)
            ],
            students=[*self.students, *(paper.student for paper in papers)],
            variants=[*self.variants, *(paper.variant for paper in papers)],
        )

    def with_earlier_papers(self) -> "Record":
        """The record with a row for every paper that was ever handed out."""
        return replace(self.with_papers(self.earlier_papers), earlier_papers=[])


def _fields(instance: Any) -> dict[str, Any]:
    return {name: getattr(instance, name) for name in instance.__dataclass_fields__}


def _checksum(exam: dict[str, Any]) -> str:
    """A digest of the content, whatever the spacing of the file."""
    checksum, light = hashlib.sha256(), []
    for question in exam["questions"]:
        light.append(question | {table: list(question[table]) for table in _COLUMNS})
        for column in (column for table in _COLUMNS for column in question[table].values()):
            words = column and isinstance(column[0], str)
            checksum.update("\n".join(column).encode() if words else np.array(column, dtype="<f8").tobytes())
    checksum.update(json.dumps(exam | {"questions": light}).encode())
    return checksum.hexdigest()


def encode(record: Record) -> bytes:
    exam = _fields(record) | {
        "questions": [_fields(q) | {"space": q.space.to_json(), "graph": q.graph.to_json()} for q in record.questions],
        "students": [_fields(student) for student in record.students],
        "earlier_papers": [_fields(paper) | {"student": _fields(paper.student)} for paper in record.earlier_papers],
        "marking_rules": _fields(record.marking_rules),
    }
    head = json.dumps({"format": "examgen exam", "format_version": FORMAT_VERSION, "checksum": _checksum(exam)})
    body = json.dumps(exam, ensure_ascii=False, separators=(",", ":"), allow_nan=False)
    return f'{head[:-1]},\n"exam": {body}}}\n'.encode()


def _question(graph: dict[str, Any], space: dict[str, Any], **rest: Any) -> Question:
    return Question(space=Space.from_json(Graph.from_json(graph), space), **rest)


def _record(exam: dict[str, Any]) -> Record:
    nested: dict[str, Any] = {
        "questions": [_question(**question) for question in exam["questions"]],
        "students": [Student(**row) for row in exam["students"]],
        "boxes": [Box(*row) for row in exam.get("boxes", ())],
        "earlier_papers": [
            StoredPaper(Student(**row["student"]), row["variant"], row["questions"])
            for row in exam.get("earlier_papers", ())
        ],
    }
    if rules := exam.get("marking_rules"):
        nested["marking_rules"] = MarkingRules(**rules | {"without_footing": WithoutFooting(rules["without_footing"])})
    return Record(**exam | nested)


def folder_of(named: Path) -> Path:
    """The folder of a built exam, given it or its exam.json."""
    return named.parent if named.name == FILE else named


def read(folder: Path) -> Record:
    path = folder / FILE
    try:
        stored = json.loads(path.read_bytes())
        if stored["format_version"] > FORMAT_VERSION:
            cause = f"a newer examgen wrote it (format {stored['format_version']}; this one reads {FORMAT_VERSION})"
            raise ExamgenError(cause, where=path, fix="upgrade examgen")
        exam = stored["exam"]
        if _checksum(exam) != stored["checksum"]:
            raise ValueError("its content does not match its checksum")
        return _record(exam)
    except OSError as error:
        fix = "name the folder that `examgen build --out` wrote"
        raise ExamgenError(f"cannot be read: {error.strerror}", where=path, fix=fix) from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        fix = "restore it from a copy; or build into a new folder, and check the variant codes against the papers"
        raise ExamgenError(f"the record is damaged ({error})", where=path, fix=fix) from None
