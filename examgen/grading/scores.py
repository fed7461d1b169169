"""From marked items to totals: dropped items, manual marks, optional questions and absence."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from examgen.exams.record import Record
from examgen.grading.manual import EVERYONE, Manual
from examgen.grading.marking import Marked
from examgen.grading.optional import Attempt, Columns, choose
from examgen.grading.policy import Policy
from examgen.grading.sheets import Sheets
from examgen.grading.verdicts import ANSWERED, Note, Status


@dataclass(frozen=True)
class Scores:
    """Arrays have one entry for each sheet. A question that does not count keeps its verdicts; see `counts`."""

    record: Record
    sheets: Sheets
    items: list[Marked]
    worth: dict[str, float]  # each item's points, after dropped ones are shared out
    present: np.ndarray
    earned: Columns
    counts: Columns
    to_review: dict[str, np.ndarray]  # by item: undecided, and able to change the total

    @cached_property
    def totals(self) -> np.ndarray:
        """NaN for a student who is absent or could not be graded."""
        total = sum(np.where(self.counts[number], earned, 0) for number, earned in self.earned.items())
        return np.where(self.present, np.round(total, 3), np.nan)

    @cached_property
    def states(self) -> list[str]:
        """The `status` column of grades.csv."""
        queried = {query.student.id for query in self.sheets.queries}
        in_doubt = np.array([student.id in queried for student in self.sheets.students])
        waiting = in_doubt | np.any(list(self.to_review.values()), axis=0)
        present = np.where(waiting, "provisional", "graded")
        return list(np.where(self.present, present, np.where(in_doubt, "review", "absent")).tolist())


def score(record: Record, sheets: Sheets, questions: list[list[Marked]], policy: Policy, manual: Manual) -> Scores:
    position = {student.id: row for row, student in enumerate(sheets.students)}
    by_hand: dict[str, list[tuple[int | slice, float, str]]] = {item.id: [] for item in record.items}
    for (student, item_id), mark in sorted(manual.items(), key=lambda entry: entry[0][0] != EVERYONE):
        if student == EVERYONE or student in position:
            by_hand[item_id].append((position.get(student, slice(None)), *mark))
    present = sheets.wrote_anything()
    worth, earned, pending, answered = {}, {}, {}, {}
    for items in questions:
        question = items[0].question
        tried = np.any([m.verdicts.among(ANSWERED) for m in items], axis=0)
        scale = question.points / sum(m.item.points for m in items if m.item.id not in policy.dropped)
        for _, item, _, verdicts in items:
            worth[item.id] = 0 if item.id in policy.dropped else round(item.points * scale, 9)
            for rows, points, comment in by_hand[item.id]:
                key = "rescaled" if abs(scale - 1) > 1e-9 else "manual"
                verdicts.set(rows, Status.MANUAL, points / item.points, Note(key, detail=comment))
                if isinstance(rows, int):
                    present[rows], tried[rows] = True, tried[rows] or points > 0
            if item.id in policy.dropped:
                verdicts.set(slice(None), Status.DROPPED, 0, Note("dropped"))
        unsure = np.any([(m.verdicts.status == Status.REVIEW) & sheets.written[m.item.id] for m in items], axis=0)
        answered[question.number] = np.select([tried, unsure], [Attempt.YES, Attempt.UNSURE], Attempt.NO)
        earned[question.number] = sum(m.verdicts.share * worth[m.item.id] for m in items)
        pending[question.number] = sum((m.verdicts.status == Status.REVIEW) * worth[m.item.id] for m in items)
    present &= sheets.papers >= 0
    counts, matters, queries = choose(record, sheets, earned, pending, answered)
    if queries:
        sheets = replace(sheets, queries=[*sheets.queries, *queries])
    items = [marked for items in questions for marked in items]
    to_review = {m.item.id: present & matters[m.question.number] & (m.verdicts.status == Status.REVIEW) for m in items}
    return Scores(record, sheets, items, worth, present, earned, counts, to_review)
