"""An exam in one language (or both), ready to compose any student's documents."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from examgen.exams.record import Record
from examgen.problems.graph import Values
from examgen.reading.student import Student
from examgen.render.compose.cover import Cover
from examgen.render.compose.key import Solution
from examgen.render.compose.languages import Languages
from examgen.render.compose.paper import PaperQuestion
from examgen.render.compose.question import QuestionView, each_paper
from examgen.render.document import Document


class Paper(NamedTuple):
    student: Student
    variant: str
    values: Sequence[Values]  # for each question


def papers(record: Record) -> list[Paper]:
    values = zip(*map(each_paper, record.questions), strict=True)
    return [Paper(*row) for row in zip(record.students, record.variants, values, strict=True)]


class Composer:
    def __init__(self, record: Record, language: str, folders: Mapping[str, Path], layouts: Sequence[Path]) -> None:
        self.record, self.languages = record, Languages(language, layouts)
        self.cover = Cover(record, self.languages)
        self.views = [QuestionView(q, self.languages, folders.get(q.problem)) for q in record.questions]
        self.solutions = [Solution(view) for view in self.views]
        self._questions = [PaperQuestion(view, record.tolerance) for view in self.views]

    def paper(self, paper: Paper) -> Document:
        sections = [question.section(values) for question, values in zip(self._questions, paper.values, strict=True)]
        return self.cover.document(*paper[:2], [self.cover.page(*paper[:2]), *sections])

    def key(self, paper: Paper) -> Document:
        sections = [solution.section(values) for solution, values in zip(self.solutions, paper.values, strict=True)]
        return self.cover.document(*paper[:2], [self.cover.head("key.title", *paper[:2]), *sections], "key.title")
