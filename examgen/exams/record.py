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
from examgen.errors import ExamgenError, suggest, system_cause
from examgen.exams import working
from examgen.exams.boxes import Box
from examgen.exams.marking_rules import FORMAT_1, MarkingRules, WithoutFooting
from examgen.markup.plain import plain_text
from examgen.messages import Message, any_of
from examgen.problems.graph import Answer, Graph, Values
from examgen.problems.notation import Notation
from examgen.problems.space import Space
from examgen.problems.texts import Author, Texts
from examgen.reading.student import Student
from examgen.reading.text import fold

FILE = "exam.json"
FORMAT_VERSION = 2  # a format-1 record lacks the last fields of Record, and takes their defaults
_COLUMNS = ("givens", "answers", "tolerances", "pool")

_BETWEEN_PROBLEMS = " / "  # no folder's name holds it

Numbers = dict[str, dict[str, Any]]  # one question of one paper: its givens, answers and tolerances by name


def pick_name(typed: str, known: Collection[str], what: str) -> str:
    """The known name, typed in any letter case unless only case tells two apart, as with tau_M and tau_m."""
    found = [typed] if typed in known else [name for name in known if fold(name) == fold(typed)]
    if len(found) > 1:
        cause = Message("'{typed}' could be {names}", typed=typed, names=any_of(found))
        raise ExamgenError(cause, fix=Message("write it in the exact letter case"))
    if not found:
        raise ExamgenError(Message("'{typed}' is not {what}", typed=typed, what=what), fix=suggest(typed, known))
    return found[0]


@dataclass(frozen=True)
class Item:
    """An answer that this exam asks for."""

    id: str  # Q1.n_s
    answer: Answer
    unit: str
    points: float
    tolerance: str
    pooled_problem: str = ""  # in a pool, whose problems may ask for answers of one name

    @property
    def key(self) -> str:
        """Unlike `id`, no other item of the exam has it."""
        return f"{self.id} {self.pooled_problem}".rstrip()

    @property
    def name(self) -> str:
        return self.answer.name

    @property
    def kind(self) -> str:
        return self.answer.kind


@dataclass(frozen=True)
class Question:
    """One problem on the papers. The problems of a pool are several of these with one number, and each has numbers
    for every paper; `dealt` says which papers show it."""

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
    pool: dict[str, list[int]] = field(default_factory=dict)  # in a pool: under "dealt", 1 or 0 for each paper

    @property
    def id(self) -> str:
        return f"Q{self.number}"

    @property
    def label(self) -> str:
        """`Q1`, or in a pool `Q1 (press-fit)`."""
        return f"{self.id} ({self.problem})" if self.pool else self.id

    @cached_property
    def dealt(self) -> np.ndarray:
        """For each paper, whether it has this problem."""
        return np.array(self.pool["dealt"], bool) if self.pool else np.ones(self.papers, bool)

    @property
    def papers(self) -> int:
        return len(next(iter(self.givens.values()), ()))

    @property
    def graph(self) -> Graph:
        return self.space.graph

    @cached_property
    def draw_digest(self) -> str:
        return digest(self.problem, self.space.fingerprint())

    def with_graph(self, graph: Graph) -> "Question":
        """The question with the bank's graph, to which its points for the working are added again."""
        graph = working.added_to(graph) if working.is_in(self.graph) else graph
        return replace(self, space=replace(self.space, graph=graph))

    def notation(self, language: str) -> Notation:
        return Notation(self.graph, self.texts[language].get("symbols", {}))

    @cached_property
    def items(self) -> list[Item]:
        """In the order of the paper."""
        items = []
        for name, answer in self.graph.answers.items():
            if rule := self.asked.get(name):
                unit = "" if answer.kind == "formula" else self.graph.units[name]
                problem = self.problem if self.pool else ""
                items.append(Item(f"{self.id}.{name}", answer, unit, rule["points"], rule["tolerance"], problem))
        return items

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
    boxes: list[Box] = field(default_factory=list)  # of the answer page; none without one. See `boxes_of`
    earlier_papers: list[StoredPaper] = field(default_factory=list)  # replaced by a make-up; the oldest first
    marking_rules: MarkingRules = FORMAT_1
    has_formula_sheet: bool = False
    form_boxes: dict[str, list[Box]] = field(default_factory=dict)  # with pools: of each form that was dealt

    @cached_property
    def items(self) -> list[Item]:
        return [item for question in self.questions for item in question.items]

    @cached_property
    def item_ids(self) -> list[str]:
        return list(dict.fromkeys(item.id for item in self.items))

    @cached_property
    def by_number(self) -> dict[int, list[Question]]:
        """Under each number one question, or the problems of a pool."""
        found: dict[int, list[Question]] = {}
        for question in self.questions:
            found.setdefault(question.number, []).append(question)
        return found

    @property
    def numbered(self) -> list[Question]:
        """One question for each number, for what the problems of a pool share: their id, points and group."""
        return [questions[0] for questions in self.by_number.values()]

    @cached_property
    def forms(self) -> list[str]:
        """For each paper, which problem it has from each pool, as one text. Empty without pools."""
        pooled = [question for question in self.questions if question.pool]
        return [form_name([q for q in pooled if q.dealt[row]]) for row in range(len(self.students))]

    def in_form(self, form: str) -> "Record":
        """The record with only those problems of its pools that the papers of this form have."""
        dealt = form.split(_BETWEEN_PROBLEMS)
        return replace(self, questions=[q for q in self.questions if not q.pool or q.label in dealt]) if form else self

    def boxes_of(self, form: str) -> list[Box]:
        return self.form_boxes.get(form, self.boxes)

    @property
    def maximum(self) -> float:
        optional = {q.group: q.points * self.groups[q.group]["choose"] for q in self.numbered if q.group}
        return sum(q.points for q in self.numbered if not q.group) + sum(optional.values())

    def item_named(self, typed: str) -> Item:
        items = {item.id: item for item in self.items}
        return items[pick_name(typed, items, Message("an item of this exam"))]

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


def form_name(questions: Sequence[Question]) -> str:
    """Of the papers that have these questions."""
    return _BETWEEN_PROBLEMS.join(question.label for question in questions if question.pool)


def _fields(instance: Any) -> dict[str, Any]:
    return {name: getattr(instance, name) for name in instance.__dataclass_fields__}


def _checksum(exam: dict[str, Any]) -> str:
    """A digest of the content, whatever the spacing of the file."""
    checksum, light = hashlib.sha256(), []
    for question in exam["questions"]:
        tables = [table for table in _COLUMNS if table in question]
        light.append(question | {table: list(question[table]) for table in tables})
        for column in (column for table in tables for column in question[table].values()):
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
        "form_boxes": {form: [Box(*row) for row in rows] for form, rows in exam.get("form_boxes", {}).items()},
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
            cause = Message(
                "a newer examgen wrote it (format {theirs}; this one reads {ours})",
                theirs=stored["format_version"],
                ours=FORMAT_VERSION,
            )
            raise ExamgenError(cause, where=path, fix=Message("upgrade examgen"))
        exam = stored["exam"]
        if _checksum(exam) != stored["checksum"]:
            raise ValueError("its content does not match its checksum")
        return _record(exam)
    except OSError as error:
        fix = Message("name the folder that `examgen build --out` wrote")
        raise ExamgenError(Message("cannot be read: {cause}", cause=system_cause(error)), where=path, fix=fix) from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        fix = Message(
            "restore it from a copy; or build into a new folder, and check the variant codes against the papers"
        )
        raise ExamgenError(Message("the record is damaged ({error})", error=str(error)), where=path, fix=fix) from None
