"""An exam in one language (or both), ready to compose any student's documents."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from examgen.exams.record import Record
from examgen.problems.graph import Values
from examgen.reading.student import Student
from examgen.render.compose.answer_page import AnswerPages
from examgen.render.compose.cover import Cover
from examgen.render.compose.key import Solution
from examgen.render.compose.languages import Languages
from examgen.render.compose.marking_key import MarkingKey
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
    def __init__(
        self,
        record: Record,
        language: str,
        folders: Mapping[str, Path],
        layouts: Sequence[Path],
        has_logo: bool = False,
    ) -> None:
        self.record = record
        self.languages = Languages(language, layouts)
        self.cover = Cover(record, self.languages)
        self.views = [
            QuestionView(question, self.languages, folders.get(question.problem), has_boxes=not record.boxes)
            for question in record.questions
        ]
        self.solutions = [Solution(view) for view in self.views]
        self.landmarks = [landmark for view in self.views for landmark in view.landmarks.values()]
        self._has_logo = has_logo

    @cached_property
    def _questions(self) -> list[PaperQuestion]:
        return [PaperQuestion(view, self.record) for view in self.views]

    @cached_property
    def _most_pages(self) -> int:
        """More than the cover and the questions will take."""
        return 4 + len(str(self.record.cover)) // 3000 + sum(question.most_pages for question in self._questions)

    @cached_property
    def _answer_pages(self) -> AnswerPages:
        return AnswerPages(self.record, self.languages, self.views, self._has_logo)

    @cached_property
    def _marking_key(self) -> MarkingKey:
        return MarkingKey(self.record, self.languages, self.solutions)

    def paper(self, paper: Paper) -> Document:
        student, variant, values = paper
        sections = [*self._answer_pages.sections(student, variant), self.cover.page(student, variant)]
        sections += [question.section(own) for question, own in zip(self._questions, values, strict=True)]
        return self.cover.document(student, variant, sections)._replace(
            landmarks=[*self._answer_pages.landmarks, *self.landmarks],
            codes=self._answer_pages.codes(variant, self._most_pages),
        )

    def key(self, paper: Paper) -> Document:
        student, variant, values = paper
        sections = [self.cover.head("key.title", student, variant)]
        sections += [solution.section(own) for solution, own in zip(self.solutions, values, strict=True)]
        return self.cover.document(student, variant, sections, "key.title")._replace(landmarks=self.landmarks)

    def marking_key(self, paper: Paper) -> Document:
        return Document(self.languages.main, (), (), (), (), self._marking_key.sections(*paper), self.landmarks)
