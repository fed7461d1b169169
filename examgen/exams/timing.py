"""Whether an exam fits its duration, by its authors' estimates."""

import re
from collections.abc import Mapping

from examgen.exams.record import Question, Record
from examgen.listener import Warn
from examgen.messages import Message
from examgen.reading.text import fold

_SPAN = re.compile(r"(\d+(?:[.,]\d+)?) ?(?:(saat|sa|hours?|hrs?|h)|dakika|dak|dk|minutes?|mins?)\b")


def minutes_in(duration: str) -> float | None:
    """`90 dakika`, `2 saat` or `1 h 30 min`; None if it cannot be told."""
    spans = _SPAN.findall(fold(duration))
    if len({bool(hours) for _, hours in spans}) < len(spans):  # one span said twice, or two sittings
        return None
    return sum(float(number.replace(",", ".")) * (60 if hours else 1) for number, hours in spans) or None


def minutes_for(question: Question, whole_problem: float) -> float:
    """Less, where only some answers are asked: by the share of the steps that these need."""
    graph = question.graph

    def steps(answers: Mapping[str, object]) -> int:
        return len(graph.sources(graph.answers[name].step for name in answers) - graph.givens.keys())

    return whole_problem * steps(question.asked) / steps(graph.answers)


def warn_if_too_long(record: Record, estimates: Mapping[str, float], warn: Warn) -> None:
    """`estimates` are by a question's label. Of a pool or an optional group, the longest problems count."""
    duration = next(filter(None, map(minutes_in, record.cover["duration"].values())), None)
    longest = {
        q.number: max(estimates.get(each.label, 0) for each in record.by_number[q.number]) for q in record.numbered
    }
    counted = [question for question in record.numbered if not question.group]
    for name, group in record.groups.items():
        offered = [question for question in record.numbered if question.group == name]
        counted += sorted(offered, key=lambda question: -longest[question.number])[: group["choose"]]
    needed = round(sum(longest[question.number] for question in counted))
    if duration and needed > duration:
        each = ", ".join(f"{q.id} {longest[q.number]:.0f}" for q in counted if longest[q.number])
        warn(
            Message(
                "By its authors' estimates the exam takes {needed} minutes ({each}), but its duration is "
                "{duration:g}. Allow more time, or ask for less.",
                needed=needed,
                each=each,
                duration=duration,
            )
        )
