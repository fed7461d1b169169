"""Points that a question keeps for the student's working: one more part, marked by hand."""

from dataclasses import replace

from examgen.errors import ExamgenError
from examgen.exams.wording import Wording
from examgen.messages import Message
from examgen.problems.graph import Answer, Graph, Step
from examgen.problems.texts import Texts

NAME = "working"


def is_in(graph: Graph) -> bool:
    return NAME in graph.answers and graph.answers[NAME].form == NAME


def added_to(graph: Graph) -> Graph:
    """Raises ExamgenError if the problem uses the name itself."""
    if NAME in (*graph.nodes, *graph.answers, *(step.part for step in graph.steps.values())):
        cause = Message("the problem has something called '{name}' already", name=NAME)
        raise ExamgenError(cause, fix=Message("rename it in the model"))
    return replace(
        graph,
        steps=graph.steps | {NAME: Step(NAME, "note", NAME)},
        answers=graph.answers | {NAME: Answer(NAME, "manual", NAME, NAME, form=NAME)},
    )


def with_its_texts(texts: Texts, wording: Wording) -> Texts:
    """As a part, a caption and a step of the key."""
    added = {"parts": "working.part", "answers": "working.caption", "steps": "working.key"}
    return texts | {table: texts[table] | {NAME: wording(key)} for table, key in added.items()}
