"""Which values of a question a student reads off the paper."""

import re

from examgen.exams.record import Question

_VALUE_SHOWN = re.compile(r"\{\{-?\s*(\w+)\s*(?:\.(?:value|percent|number)\b[^}]*)?-?\}\}")


def printed_values(question: Question) -> set[str]:
    """The givens, and the steps whose value the statement or a part prints, such as the diameter of an M20 bolt."""
    names = set(question.graph.givens)
    for texts in question.texts.values():
        for text in (texts["statement"], *texts["parts"].values()):
            names.update(_VALUE_SHOWN.findall(text))
    return names
