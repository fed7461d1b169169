"""One question of one paper, or its solution, for an instructor's PyLaTeX document."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from enum import Enum, auto
from pathlib import Path
from typing import TYPE_CHECKING

from examgen.commands.extras import load_extra
from examgen.exams.record import Record
from examgen.render.compose.composer import Composer, papers

if TYPE_CHECKING:
    from pylatex.base_classes import LatexObject


class Side(Enum):
    QUESTION = auto()
    SOLUTION = auto()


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

    exam = replace(exam, layout="compact", boxes=[])  # no working space, and no answer page to point to
    paper = papers(exam)[0]
    composer = Composer(exam, exam.language_of(paper.student), folders, layouts)
    document = composer.paper(paper) if side is Side.QUESTION else composer.key(paper)
    embedded = embed(document, place, has_heading, has_points)
    if embedded.missing:
        letters = " ".join(sorted(embedded.missing))
        warnings.warn(f"LaTeX's fonts lack the letters {letters}, which are printed as '?'.", stacklevel=4)
    return LatexQuestion(embedded)
