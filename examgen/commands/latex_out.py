"""One question of one paper, or its solution, for an instructor's PyLaTeX document."""

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from enum import Enum, auto
from numbers import Integral, Real
from pathlib import Path
from typing import TYPE_CHECKING

from examgen.commands.extras import load_extra
from examgen.errors import ExamgenError
from examgen.exams.plan import share_out
from examgen.exams.record import Question, Record
from examgen.render.compose.composer import Composer, papers

if TYPE_CHECKING:
    from pylatex.base_classes import LatexObject


class Side(Enum):
    QUESTION = auto()
    SOLUTION = auto()


def as_homework(question: Question, number: int, points: float | None) -> Question:
    """The question under this number, with these points shared by its answers' weights."""
    if not isinstance(number, Integral):
        raise ExamgenError(f"the question's number, {number!r}, is not a whole number", fix="give one such as 2")
    question = replace(question, number=int(number))
    if points is None:
        return question
    if not (isinstance(points, Real) and 0 < float(points) < math.inf):
        raise ExamgenError(f"a question cannot be worth {points!r} points", fix="give a number above 0, or none")
    shares = share_out(float(points), {item.name: item.answer.weight for item in question.items}, finest=False)
    asked = {name: question.asked[name] | {"points": share} for name, share in shares.items()}
    return replace(question, points=float(points), asked=asked)


def latex_object(
    exam: Record,
    place: int,
    side: Side,
    folders: Mapping[str, Path],
    layouts: Sequence[Path] = (),
    *,
    has_heading: bool,
    has_points: bool = True,
) -> "LatexObject":
    """The question at this place, from 0, of the record's first paper. Raises ExamgenError without PyLaTeX."""
    load_extra("pylatex", "latex")
    from examgen.commands.latex_object import LatexQuestion
    from examgen.render.embedded import embed

    exam = replace(exam, layout="compact", boxes=[], form_boxes={})  # no working space, and no answer page to point to
    paper = papers(exam)[0]
    composer = Composer(exam, exam.language_of(paper.student), folders, layouts, form=paper.form)
    document = composer.paper(paper) if side is Side.QUESTION else composer.key(paper)
    embedded = embed(document, place, has_heading, has_points)
    if embedded.missing:
        letters = " ".join(sorted(embedded.missing))
        warnings.warn(f"LaTeX's fonts lack the letters {letters}, which are printed as '?'.", stacklevel=4)
    return LatexQuestion(embedded)
