"""From marked items to totals: dropped items, manual marks, optional questions and absence."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from examgen.exams.record import Question, Record
from examgen.grading import withheld
from examgen.grading.manual import EVERYONE, Manual
from examgen.grading.marking import Marked
from examgen.grading.optional import Attempt, Columns, choose
from examgen.grading.policy import Policy
from examgen.grading.sheets import Sheets
from examgen.grading.verdicts import ANSWERED, Note, Status


class _HandMark(NamedTuple):
    sheet: int | slice  # one, or everyone's
    points: float
    comment: str


@dataclass(frozen=True)
class Scores:
    """Arrays have one entry for each sheet. A question that does not count keeps its verdicts; see `counts`."""

    record: Record
    sheets: Sheets
    items: list[Marked]
    worth: dict[str, float]  # by each item's `key`: its points, after dropped ones are shared out
    present: np.ndarray
    earned: Columns
    counts: Columns
    to_review: dict[str, np.ndarray]  # by `key`: undecided, and able to change the total
    policy: Policy

    def counted(self, question: Question) -> np.ndarray:
        """For whom this problem counts: they had it, and it is no optional one that was passed over."""
        return np.asarray(self.counts[question.number] & self.sheets.dealt(question))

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
    """Lay the manual marks and the drops over the verdicts, and add up."""
    by_hand = _by_item(sheets, manual)
    decided_for_all = {*policy.dropped, *(item for student, item in manual if student == EVERYONE)}
    present = sheets.wrote_anything()
    for marks in by_hand.values():
        present[[mark.sheet for mark in marks if isinstance(mark.sheet, int)]] = True
    present &= sheets.papers >= 0

    worth: dict[str, float] = {}
    earned: Columns = dict.fromkeys(record.by_number, 0)
    pending = dict(earned)
    answered = dict(earned)
    waiting = []
    for items in questions:
        number = items[0].question.number
        dealt = sheets.dealt(items[0].question)  # the problems of a pool add up under their one number
        worth |= _worth(items, policy.dropped)
        tried = _tried(items, by_hand)
        waiting_here = withheld.waiting(items, decided_for_all)
        _lay_over(items, by_hand, policy.dropped)
        withheld.follow_first_items(waiting_here)
        waiting += waiting_here
        undecided = [(m.item, m.verdicts.status == Status.REVIEW) for m in items]
        unsure = np.any([rows & sheets.written[item.id] for item, rows in undecided], axis=0)
        answered[number] += dealt * np.select([tried, unsure], [Attempt.YES, Attempt.UNSURE], Attempt.NO)
        earned[number] += dealt * sum(m.verdicts.share * worth[m.item.key] for m in items)
        pending[number] += dealt * sum(rows * worth[item.key] for item, rows in undecided)
    counts, matters, queries = choose(record, sheets, earned, pending, answered)
    if queries:
        sheets = replace(sheets, queries=[*sheets.queries, *queries])
    items = [marked for items in questions for marked in items]
    to_review = {}
    for question, item, _, verdicts in items:
        concerned = present & matters[question.number] & sheets.dealt(question)
        to_review[item.key] = concerned & (verdicts.status == Status.REVIEW)
    withheld.leave_off_the_list(waiting, to_review)
    return Scores(record, sheets, items, worth, present, earned, counts, to_review, policy)


def _by_item(sheets: Sheets, manual: Manual) -> dict[str, list[_HandMark]]:
    """The marks for everyone come first, so that a student's own replaces them."""
    position = {student.id: sheet for sheet, student in enumerate(sheets.students)}
    found: dict[str, list[_HandMark]] = defaultdict(list)
    for (student, item), (points, comment) in manual.items():
        if student == EVERYONE:
            found[item].insert(0, _HandMark(slice(None), points, comment))
        elif student in position:
            found[item].append(_HandMark(position[student], points, comment))
    return found


def _worth(items: Sequence[Marked], dropped: Collection[str]) -> dict[str, float]:
    """A dropped item's points go to the rest of its question, in proportion."""
    kept = [marked.item for marked in items if marked.item.id not in dropped]
    scale = items[0].question.points / sum(item.points for item in kept)
    return {marked.item.key: 0.0 for marked in items} | {item.key: round(item.points * scale, 9) for item in kept}


def _tried(items: Sequence[Marked], by_hand: Mapping[str, list[_HandMark]]) -> np.ndarray:
    """Who has answered the question. An unreadable cell is no answer until it is given points."""
    tried = np.any([marked.verdicts.among(ANSWERED) | (marked.verdicts.share > 0) for marked in items], axis=0)
    for marked in items:
        for mark in by_hand.get(marked.item.id, ()):
            if isinstance(mark.sheet, int) and mark.points > 0:
                tried[mark.sheet] = True
    return np.asarray(tried)


def _lay_over(items: Sequence[Marked], by_hand: Mapping[str, list[_HandMark]], dropped: Collection[str]) -> None:
    key = "rescaled" if any(marked.item.id in dropped for marked in items) else "manual"
    for marked in items:
        for sheet, points, comment in by_hand.get(marked.item.id, ()):
            share = min(1, points / marked.item.points)  # a mark for everyone may be for another problem of a pool
            marked.verdicts.set(sheet, Status.MANUAL, share, Note(key, detail=comment))
        if marked.item.id in dropped:
            marked.verdicts.set(slice(None), Status.DROPPED, 0, Note("dropped"))
