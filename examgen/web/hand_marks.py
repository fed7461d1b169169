"""What marking by hand shows of one item: who is marked together, and the comments used so far."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from flask import flash

from examgen.digests import digest
from examgen.grading.manual import EVERYONE, Key
from examgen.grading.verdicts import Status
from examgen.reading.values.points import read_points
from examgen.results import hand_marking
from examgen.results.hand_marking import Given
from examgen.storage import change_log
from examgen.storage.folder import opened
from examgen.web import scanned
from examgen.web.faults import Fault, at
from examgen.web.standing import Standing
from examgen.web.words import say, told


class Comment(NamedTuple):
    points: float
    text: str
    seen: dict[Key, str]  # the answers that have it, each with its state

    @property
    def state(self) -> str:
        return digest(sorted(self.seen.values()))[:16]


def waiting(now: Standing, index: int) -> np.ndarray:
    """Whose answer to the item of this line waits for a mark. One whose reading is unchecked waits for that first."""
    item = now.scores.items[index].item
    return np.asarray(now.scores.to_review[item.key] & ~now.scores.sheets.unchecked[item.id])


def on_missing_pages(now: Standing) -> int:
    """How many answers wait for a page that has not come in."""
    sheets = now.scores.sheets
    unread = (
        (sheets.students[row].id, item.id)
        for item in now.scores.record.items
        for row in np.flatnonzero(now.scores.to_review[item.key] & sheets.unchecked[item.id]).tolist()
    )
    incomplete = {gap.student_id for gap in scanned.pile(now.assessment.exam).missing if gap.paper_page}
    return sum(key[0] in incomplete and key not in sheets.pictures for key in unread)


def equal_answers(now: Standing, index: int, everyone: bool) -> list[list[int]]:
    """The sheets that wait, or with `everyone` all that count, in groups that deserve one mark.

    Those of a group wrote the same against the same key, and have the same mark and reason so far.
    """
    scores = now.scores
    question, item, _, verdicts = scores.items[index]
    chosen = waiting(now, index)
    if everyone:
        chosen = chosen | (scores.present & scores.counted(question))
    rows = np.flatnonzero(chosen)
    groups: dict[object, list[int]] = {}
    for row, expected in zip(rows.tolist(), now.lines.expected(index, rows), strict=True):
        typed = " ".join(scores.sheets.cells[item.id][row].split())
        verdict = (verdicts.status[row], verdicts.share[row], verdicts.note[row])
        if verdicts.status[row] == Status.BLANK:
            likeness: object = verdict
        elif (
            not typed or scores.sheets.unchecked[item.id][row] or (item.kind == "manual" and _is_own(now, index, typed))
        ):
            likeness = row
        else:
            likeness = (typed, expected, verdict)
        groups.setdefault(likeness, []).append(row)
    return list(groups.values())


def _is_own(now: Standing, index: int, typed: str) -> bool:
    """Whether what stands under an item for hand marking says nothing of the work: a mark, or words on own numbers."""
    question, item, *_ = now.scores.items[index]
    return question.graph.has_numbers or read_points(typed, item.points) is not None


def state_of(now: Standing, key: Key) -> str:
    return hand_marking.state_of(now.assessment.cells, now.marks, key)


def comments(now: Standing, item: str) -> list[Comment]:
    """In the order of their first use, so that each keeps its key."""
    found: dict[Given, dict[Key, str]] = {}
    for key, mark in now.marks.items():
        if key[1] == item and mark.comment and key[0] != EVERYONE:
            found.setdefault((mark.points, mark.comment), {})[key] = state_of(now, key)
    log = change_log.read(now.assessment.exam.results, item)
    used = list(dict.fromkeys(change.new[1] for change in log if change.kind is change_log.Kind.MARK and change.new))
    order = {text: place for place, text in enumerate(used)}
    return sorted((Comment(*given, seen) for given, seen in found.items()), key=lambda each: order.get(each.text, -1))


def points_in(typed: str, out_of: float, field: str) -> float:
    points = read_points(typed.strip(), out_of)
    if points is None or not 0 <= points <= out_of + 5e-4:
        raise Fault(say("marking.points_fault", most=float(out_of)), field)
    return min(points, out_of)


def save(now: Standing, seen: Mapping[Key, str], given: Given | None, field: str) -> None:
    assessed = now.assessment
    with at(field), opened(assessed.exam.results, _warn) as results:
        hand_marking.give(assessed.cells, results, assessed.lost, seen, given, _warn)


def undo(now: Standing, item: str, time: str) -> list[change_log.Change]:
    """Take back the item's last change, which must be the one made at `time`. Returns it."""
    assessed = now.assessment
    with opened(assessed.exam.results, _warn) as results:
        changes = hand_marking.to_undo(results.root, item)
        if not changes or changes[0].time != time:
            raise Fault(say("errors.out_of_date"))
        hand_marking.undo(assessed.cells, results, assessed.lost, changes, _warn)
    return changes


def _warn(warning: str) -> None:
    flash(told(warning), "note")
