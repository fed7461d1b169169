"""How Moodle writes a cloze question, one with several boxes, in its reports."""

import re

_FIRST_LABEL = re.compile(r"(?P<before>[^\d:：;]{0,30})1(?P<after>[^\d:：;]{0,15}[:：])")
_MATHS = re.compile(r"\\\(.*?\\\)|\$\$.*?\$\$", re.DOTALL)
_BOX = re.compile(r"_{5,}|\{[^{}]*;[^{}]*\}")  # a box to type in, or a list of options


def split_parts(summary: str) -> list[str]:
    """The answers in `part 1: 53.4; part 2: ; part 3: A: the left rivet`; none if the text has another form.

    The word for `part` is in the student's language, so it is taken from the first label.
    """
    first = _FIRST_LABEL.match(summary)
    if not first:
        return []
    parts: list[str] = []
    rest = summary[first.end() :]
    while True:
        answer, label, rest = rest.partition(f"; {first['before']}{len(parts) + 2}{first['after']}")
        parts.append(answer.strip())
        if not label:
            return parts


def count_boxes(text: str) -> int:
    return len(_BOX.findall(_MATHS.sub(" ", text)))
