"""`examgen.open_exam`: the key and the papers of a built exam, for use in Python."""

import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from examgen.commands import Location, tables_out
from examgen.commands.handout import Handout
from examgen.commands.latex_out import Side, latex_object
from examgen.errors import ExamgenError, listing
from examgen.exams import current, record
from examgen.exams.record import Record
from examgen.reading.ids import IdMatcher

if TYPE_CHECKING:
    from pandas import DataFrame
    from pylatex.base_classes import LatexObject


@dataclass(frozen=True)
class BuiltExam:
    folder: Path
    _handout: Handout = field(kw_only=True, repr=False, compare=False)

    def key_frame(self) -> "DataFrame":
        """key.csv: a row for each student and item. `value` is a number or NaN; `answer` is any answer, as text."""
        return tables_out.key_frame(self._handout.record)

    def givens_frame(self) -> "DataFrame":
        """givens.csv: a row for each student and given. A given that is a word is in `value_text`."""
        return tables_out.givens_frame(self._handout.record)

    def latex_question(self, student: str | int, question: int | str, *, heading: bool = True) -> "LatexObject":
        """A question of a student's paper, for a `pylatex.Document`. `student` is an id or a variant code.

        Raises ExamgenError if there is no such student or question, or PyLaTeX is not installed.
        """
        return self._latex(Side.QUESTION, student, question, heading)

    def latex_solution(self, student: str | int, question: int | str, *, heading: bool = True) -> "LatexObject":
        """The same question as the student's worked key has it."""
        return self._latex(Side.SOLUTION, student, question, heading)

    def _latex(self, side: Side, student: str | int, question: int | str, heading: bool) -> "LatexObject":
        root = self._handout.folder
        exam = self._handout.record.with_earlier_papers()
        number = _question_number(exam, question)
        exam = exam.select([_paper_row(exam, str(student))])
        exam, folders = current.reconcile(exam, current.problem_folders(exam, root), False, lambda _: None)
        for each in exam.questions:
            if each.number == number and each.dealt[0] and each.problem not in folders:
                warnings.warn(f"{each.problem} has changed or gone, so any figure of it is left out.", stacklevel=3)
        layouts = current.layout_folders(exam, root, warnings.warn)
        return latex_object(exam, number - 1, side, folders, layouts, has_heading=heading)


def open_exam(folder: Location) -> BuiltExam:
    """The exam that `build` wrote into `folder`. Raises ExamgenError if its exam.json is missing or damaged."""
    root = record.folder_of(Path(folder))
    return BuiltExam(root, _handout=Handout(record.read(root), root))


def _question_number(exam: Record, typed: int | str) -> int:
    numbers = {str(question.number): question.number for question in exam.questions}
    if number := numbers.get(str(typed).upper().removeprefix("Q")):
        return number
    raise ExamgenError(f"the exam has no question '{typed}'", fix=f"use one of: {listing(list(numbers))}")


def _paper_row(exam: Record, typed: str) -> int:
    """A student's present paper, or the paper with this code."""
    ids = [student.id for student in exam.students]
    matcher = IdMatcher(exam.students)
    if found := matcher.find(typed):
        return ids.index(found)
    if typed.upper() in exam.variants:
        return exam.variants.index(typed.upper())
    fix = f"give a student's id or a variant code, such as {listing(matcher.near(typed) or ids[:3])}"
    raise ExamgenError(f"the exam has no paper for '{typed}'", fix=fix)
