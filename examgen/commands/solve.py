"""`examgen solve`."""

from collections.abc import Mapping, Sequence
from dataclasses import InitVar, dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from examgen.commands import Location
from examgen.commands.handout import Handout
from examgen.commands.latex_out import Side, as_homework, latex_object
from examgen.digests import stream
from examgen.exams import givens as written_givens
from examgen.exams.trial import one_variant
from examgen.exchange.keys import key_column
from examgen.problems import bank
from examgen.render.compose.key import Solution
from examgen.render.compose.languages import Languages
from examgen.render.compose.question import QuestionView, each_paper
from examgen.render.write.terminal import TerminalWriter

if TYPE_CHECKING:
    from pylatex.base_classes import LatexObject


class Value(NamedTuple):
    value: float | str
    unit: str


@dataclass(frozen=True)
class Solved:
    givens: dict[str, Value]
    answers: dict[str, Value]
    text: str  # the worked solution
    _handout: InitVar[Handout]  # not a field, so that `dataclasses.asdict` gives plain data
    warnings: list[str] = field(default_factory=list)

    def __post_init__(self, _handout: Handout) -> None:
        vars(self)["_handout"] = _handout

    def latex_question(self, number: int = 1, *, points: float | None = None, heading: bool = True) -> "LatexObject":
        """The question with its figure and answer boxes, for a `pylatex.Document`.

        `number` goes into its heading. `points`, if given, are shared among its parts and printed.
        Raises ExamgenError if PyLaTeX is not installed.
        """
        return self._latex(Side.QUESTION, number, points, heading)

    def latex_solution(self, number: int = 1, *, points: float | None = None, heading: bool = True) -> "LatexObject":
        """The question with its worked solution, as a key has it."""
        return self._latex(Side.SOLUTION, number, points, heading)

    def _latex(self, side: Side, number: int, points: float | None, heading: bool) -> "LatexObject":
        handout: Handout = vars(self)["_handout"]
        question = as_homework(handout.record.questions[0], number, points)
        exam = replace(handout.record, questions=[question])
        folders = {question.problem: handout.folder}
        return latex_object(exam, 0, side, folders, has_heading=heading, has_points=points is not None)


def solve(
    problem: str,
    givens: Mapping[str, float | str] | None = None,
    *,
    seed: str | int | None = None,
    language: str = "en",
    banks: Sequence[Location] = (),
) -> Solved:
    """Solve one variant. A given is a number in the problem's unit, or a text such as "1.5 in".

    The other givens are the source variant's or, with a `seed`, drawn as for an exam.
    """
    loaded = bank.load(bank.find(problem, [Path(path) for path in banks]))
    if seed is not None:
        givens = _drawn(loaded, givens or {}, str(seed))
    exam = one_variant(loaded, givens or {}, language)
    question = exam.questions[0]
    answers = {}
    for item in question.items:
        if item.kind != "manual":
            value = key_column(question, item)[0] if item.kind == "formula" else question.answers[item.name][0]
            answers[item.name] = Value(round(float(value)) if item.kind == "integer" else value, item.unit)
    section = Solution(QuestionView(question, Languages(language), None)).section(next(each_paper(question)))
    return Solved(
        {name: Value(column[0], question.graph.units[name]) for name, column in question.givens.items()},
        answers,
        TerminalWriter().section(section),
        Handout(exam, loaded.folder),
        loaded.all_warnings(),
    )


def _drawn(problem: bank.Loaded, fixed: Mapping[str, float | str], seed: str) -> dict[str, float | str]:
    """The givens of the seed's variant, among those that have the `fixed` ones."""
    allowed = {name: written_givens.choices(problem, name, written) for name, written in fixed.items()}
    return {name: column[0] for name, column in problem.space.narrowed(allowed).draw([stream(seed)]).items()}
