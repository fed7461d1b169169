"""The rules that a class is marked by: the exam's own, with a run's options laid over them."""

from dataclasses import dataclass

from examgen import places
from examgen.errors import ExamgenError
from examgen.exams.marking_rules import FORMAT_1, TODAY, MarkingRules
from examgen.exams.record import Record
from examgen.grading.options import Options
from examgen.messages import Message
from examgen.problems.tolerance import Tolerance


@dataclass(frozen=True)
class Policy:
    rules: dict[str, str]  # the tolerance of each item that has one, by its `key`
    dropped: list[str]
    follow_through: float
    marking: MarkingRules

    @staticmethod
    def of(record: Record, options: Options | None = None) -> "Policy":
        """Raises ExamgenError at an option that does not fit the exam."""
        options = (options or Options()).spelt_for(record)
        share = record.follow_through if options.follow_through is None else options.follow_through
        if not 0 <= share <= 1:
            raise ExamgenError(
                Message("{share} is no share", share=share),
                where=places.option("--follow-through"),
                fix=Message("give 0 to 1"),
            )
        for question in record.questions:
            if all(item.id in options.drop for item in question.items):
                fix = Message("keep one, or give everyone its points with * in a marks file")
                raise ExamgenError(
                    Message("this drops every item of {question}", question=question.id),
                    where=places.option("--drop"),
                    fix=fix,
                )
        marking = TODAY if options.new_rules and record.marking_rules == FORMAT_1 else record.marking_rules
        return Policy(_rules(record, options), list(options.drop), share, marking)


def _rules(record: Record, options: Options) -> dict[str, str]:
    rules = {}
    for item in (item for item in record.items if item.kind == "number"):
        scope = options.scope_of(item)
        rules[item.key] = item.tolerance if scope is None else options.tolerances[scope]
        try:
            Tolerance.parse(rules[item.key]).check_fits(item.id, item.unit)
        except ExamgenError as error:
            raise error.at(places.option("--tolerance")) from None
    return rules
