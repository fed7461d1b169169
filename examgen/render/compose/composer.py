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
from examgen.render.compose.formula_sheet import FormulaSheet
from examgen.render.compose.key import Solution
from examgen.render.compose.languages import Languages
from examgen.render.compose.marking_key import MarkingKey
from examgen.render.compose.paper import PaperQuestion
from examgen.render.compose.question import QuestionView, each_paper
from examgen.render.document import Document


class Paper(NamedTuple):
    student: Student
    variant: str
    values: Sequence[Values]  # for each of its questions
    form: str = ""  # which problems it has from the pools


def papers(record: Record) -> list[Paper]:
    found = []
    for row, values in enumerate(zip(*map(each_paper, record.questions), strict=True)):
        own = [each for question, each in zip(record.questions, values, strict=True) if question.dealt[row]]
        found.append(Paper(record.students[row], record.variants[row], own, record.forms[row]))
    return found


class Composer:
    def __init__(
        self,
        record: Record,
        language: str,
        folders: Mapping[str, Path],
        layouts: Sequence[Path],
        has_logo: bool = False,
        *,
        form: str = "",
        formula_sheets: Mapping[str, Path] | None = None,
        views: dict[str, QuestionView] | None = None,
    ) -> None:
        """It composes the papers of one `form`. Composers of one language share `views`, and with them the figures."""
        self.record = record.in_form(form)
        self.languages = Languages(language, layouts)
        self.cover = Cover(self.record, self.languages)
        views = {} if views is None else views
        for question in (question for question in self.record.questions if question.label not in views):
            folder = folders.get(question.problem)
            views[question.label] = QuestionView(question, self.languages, folder, has_boxes=not record.boxes)
        self.views = [views[question.label] for question in self.record.questions]
        self.solutions = [Solution(view) for view in self.views]
        self.landmarks = [landmark for view in self.views for landmark in view.landmarks.values()]
        self._has_logo = has_logo
        self._boxes = record.boxes_of(form)
        self._formula_sheets = formula_sheets or {}

    @cached_property
    def key_files(self) -> dict[str, bytes]:
        """The pictures that the solutions show."""
        return {name: pdf for view in self.views for name, pdf in view.figures.files.items()}

    @cached_property
    def _formula_sheet(self) -> FormulaSheet:
        return FormulaSheet(self._formula_sheets, self.languages)

    @cached_property
    def _paper_files(self) -> dict[str, bytes]:
        figures = {name: pdf for view in self.views for name, pdf in view.figures.paper_files.items()}
        return figures | self._formula_sheet.files

    @cached_property
    def _questions(self) -> list[PaperQuestion]:
        return [PaperQuestion(view, self.record) for view in self.views]

    @cached_property
    def _most_pages(self) -> int:
        """More than the cover and the questions will take."""
        questions = sum(question.most_pages for question in self._questions)
        return 4 + len(str(self.record.cover)) // 3000 + questions + len(self._formula_sheet.sections)

    @cached_property
    def _answer_pages(self) -> AnswerPages:
        return AnswerPages(self.record, self._boxes, self.languages, self.views, self._has_logo)

    @cached_property
    def _marking_key(self) -> MarkingKey:
        return MarkingKey(self.record, self.languages, self.solutions)

    def paper(self, paper: Paper) -> Document:
        student, variant, values, _ = paper
        sections = [*self._answer_pages.sections(student, variant), self.cover.page(student, variant)]
        sections += [question.section(own) for question, own in zip(self._questions, values, strict=True)]
        sections += self._formula_sheet.sections
        return self.cover.document(student, variant, sections)._replace(
            pictures=self._paper_files,
            landmarks=[*self._answer_pages.landmarks, *self.landmarks],
            codes=self._answer_pages.codes(variant, self._most_pages),
        )

    def key(self, paper: Paper) -> Document:
        student, variant, values, _ = paper
        sections = [self.cover.head("key.title", student, variant)]
        sections += [solution.section(own) for solution, own in zip(self.solutions, values, strict=True)]
        document = self.cover.document(student, variant, sections, "key.title")
        return document._replace(landmarks=self.landmarks, pictures=self.key_files)

    def marking_key(self, paper: Paper) -> Document:
        sections = self._marking_key.sections(paper.student, paper.variant, paper.values)
        return Document(self.languages.main, (), (), (), (), sections, self.landmarks)
