"""What an instructor can change when grading again."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from examgen.errors import ExamgenError
from examgen.exams.record import Record, pick_name
from examgen.problems.tolerance import Tolerance


@dataclass(frozen=True)
class Policy:
    rules: dict[str, str]  # the tolerance of each item that has one
    dropped: list[str]
    follow_through: float

    @staticmethod
    def of(
        record: Record,
        tolerances: Mapping[str, str] = {},
        drop: Iterable[str] = (),
        follow_through: float | None = None,
    ) -> "Policy":
        """A key of `tolerances` is an item, a question, or empty for the whole exam; the narrowest counts."""
        if follow_through is not None and not 0 <= follow_through <= 1:
            raise ExamgenError(f"{follow_through} is no share", where="--follow-through", fix="give 0 to 1")
        return Policy(
            _rules(record, tolerances),
            _dropped(record, drop),
            record.follow_through if follow_through is None else follow_through,
        )

    def options(self, record: Record) -> list[str]:
        """How it differs from the exam's own policy, as options of the command."""
        changed = [i.id for i in record.items if i.tolerance != self.rules.get(i.id, i.tolerance)]
        return [
            *(f"--tolerance {item}={self.rules[item]}" for item in changed),
            *(f"--drop {item}" for item in self.dropped),
            *([f"--follow-through {self.follow_through:g}"] if self.follow_through != record.follow_through else []),
        ]


def _rules(record: Record, tolerances: Mapping[str, str]) -> dict[str, str]:
    numeric = [item for item in record.items if item.kind == "number"]
    scopes = [*(item.id for item in numeric), *(question.id for question in record.questions)]
    try:
        named = {
            scope and pick_name(scope, scopes, "a question, or an item with a tolerance"): str(rule)
            for scope, rule in tolerances.items()
        }
        rules = {i.id: named.get(i.id, named.get(i.id.partition(".")[0], named.get("", i.tolerance))) for i in numeric}
        for item in numeric:
            Tolerance.parse(rules[item.id]).check_fits(item.id, item.unit)
    except ExamgenError as error:
        raise error.at("--tolerance") from None
    return rules


def _dropped(record: Record, drop: Iterable[str]) -> list[str]:
    try:
        dropped = sorted({record.item_named(name).id for name in drop})
    except ExamgenError as error:
        raise error.at("--drop") from None
    for question in record.questions:
        if all(item.id in dropped for item in question.items):
            fix = "keep one, or give everyone its points with * in a marks file"
            raise ExamgenError(f"this drops every item of {question.id}", where="--drop", fix=fix)
    return dropped
