"""A one-question exam, for looking at a problem and testing it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from examgen.exams import plan
from examgen.exams.answering import answered
from examgen.exams.record import Record
from examgen.exams.settings import Settings
from examgen.problems.bank import Loaded
from examgen.reading.roster import Student

POINTS = 20


def trial(problem: Loaded, givens: Mapping[str, list[Any]], languages: Sequence[str]) -> Record:
    """A paper for each row of `givens`, in the language of the same row."""
    question = {"problem": problem.name, "points": POINTS}
    exam = Settings.model_validate({"seed": "trial", "title": problem.name, "question": [question]})
    planned, _ = plan.plan_question(1, exam.question[0], exam, problem)
    return replace(
        plan.blank_record(exam, [answered(planned, dict(givens))]),
        students=[Student(str(number), "", language) for number, language in enumerate(languages, 1)],
        variants=["-"] * len(languages),
        listed=len(languages),
    )
