"""A one-question exam, for looking at a problem and testing it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from examgen.errors import ExamgenError
from examgen.exams import givens as written_givens
from examgen.exams import plan
from examgen.exams.answering import answered
from examgen.exams.record import Record
from examgen.exams.settings import Settings
from examgen.problems.bank import Loaded
from examgen.problems.texts import check_language
from examgen.reading.student import Student

POINTS = 20


def trial(problem: Loaded, givens: Mapping[str, list[Any]], languages: Sequence[str], guidance: str = "full") -> Record:
    """A paper for each row of `givens`, in the language of the same row."""
    question = {"problem": problem.name, "points": POINTS, "guidance": guidance}
    exam = Settings.model_validate({"seed": "trial", "title": problem.name, "question": [question]})
    planned = plan.plan_question(1, exam.question[0], exam, problem, lambda _: None)
    return replace(
        plan.blank_record(exam, [answered(planned, dict(givens))]),
        students=[Student(str(number), "", language) for number, language in enumerate(languages, 1)],
        variants=["-"] * len(languages),
        listed=len(languages),
    )


def one_variant(problem: Loaded, changes: Mapping[str, Any], language: str, guidance: str = "full") -> Record:
    """A trial exam of one paper: the source variant, with `changes`."""
    check_language(language)
    if guidance not in ("full", "none"):
        raise ExamgenError(f"unknown guidance '{guidance}'", where="--guidance", fix="use full or none")
    changed = {name: written_givens.value(written_givens.named(problem, name), text) for name, text in changes.items()}
    problem.solve(changed)
    givens = {name: [changed.get(name, given.source)] for name, given in problem.graph.givens.items()}
    return trial(problem, givens, [language], guidance)
