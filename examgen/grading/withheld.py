"""Follow-through that waits for a person. It is one row of the review list for a question, on its first item."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from examgen.grading.marking import Marked
from examgen.grading.verdicts import Note, Status


class Waiting(NamedTuple):
    """One student's follow-through in one question."""

    sheet: int
    first: Marked  # it stands for them all in the review list
    others: list[tuple[Marked, float]]  # and the share that each would earn


def waiting(items: Sequence[Marked], decided_for_all: Collection[str]) -> list[Waiting]:
    """Call it before manual marks are laid over the verdicts. It gives each first item a note that names the others."""
    undecided = [marked for marked in items if marked.item.id not in decided_for_all]
    table = np.array([(m.verdicts.withheld > 0) & (m.verdicts.status == Status.REVIEW) for m in undecided])
    found = []
    for sheet in np.flatnonzero(table.any(axis=0)).tolist():
        first, *others = (marked for marked, waits in zip(undecided, table[:, sheet], strict=True) if waits)
        found.append(Waiting(sheet, first, [(marked, marked.verdicts.withheld[sheet]) for marked in others]))
        why = list(first.verdicts.notes)[first.verdicts.note[sheet]]
        names = ", ".join(marked.item.id for marked in others)
        first.verdicts.set(
            sheet, Status.REVIEW, 0, why._replace(detail=names, outcome="decides" if others else "waits")
        )
    return found


def follow_first_items(found: Sequence[Waiting]) -> None:
    """Where the first item has been marked by hand, the others earn the same share of their follow-through."""
    for sheet, first, others in found:
        if first.verdicts.status[sheet] != Status.MANUAL:
            continue
        for marked, share in others:
            if marked.verdicts.status[sheet] == Status.REVIEW:
                granted = share * first.verdicts.share[sheet]
                marked.verdicts.set(sheet, Status.MANUAL, granted, Note("marked_with", detail=first.item.id))


def leave_off_the_list(found: Sequence[Waiting], to_review: Mapping[str, np.ndarray]) -> None:
    for sheet, _, others in found:
        for marked, _ in others:
            to_review[marked.item.key][sheet] = False
