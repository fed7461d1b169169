"""The mark of one item for a whole class."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np


class Status(IntEnum):
    """Their names, in lower case, are the `status` column of details.csv. Their numbers only fit them into arrays."""

    CORRECT = 0
    FOLLOW_THROUGH = 1
    SLIP = 2
    WRONG = 3
    BLANK = 4
    REVIEW = 5
    NOT_CHOSEN = 6
    MANUAL = 7
    DROPPED = 8


STATUS_NAMES = [status.name.lower() for status in Status]
SOUND = (Status.CORRECT, Status.FOLLOW_THROUGH)  # no new mistake was made
EXPLAINED = (*SOUND, Status.SLIP)
ANSWERED = (*EXPLAINED, Status.WRONG)


class Note(NamedTuple):
    """The reason for a mark, not yet in any language."""

    key: str = ""  # in the wording's [notes]
    slip: str = ""  # a slip or method of the problem
    carried: tuple[str, ...] = ()  # the answers whose values were carried
    step: str = ""  # one that is not asked, and seems to have been wrong
    detail: Hashable = ""  # what the wording's blank takes, or a person's comment
    outcome: str = ""  # in the wording's [notes]: a second sentence, on what follows from the first


class Misreading(NamedTuple):
    """The detail of a note on a misread given: numbers in its unit, or the words of an option."""

    seen: float | str
    printed: float | str


@dataclass
class Verdicts:
    """One entry for each sheet. `note` indexes `notes`."""

    status: np.ndarray
    share: np.ndarray  # of the item's points
    note: np.ndarray
    notes: dict[Note, int]
    withheld: np.ndarray  # the share that follow-through would have earned, had it a footing

    @staticmethod
    def of(count: int, status: Status, note: Note) -> "Verdicts":
        statuses = np.full(count, status, np.int8)
        return Verdicts(statuses, np.zeros(count), np.zeros(count, np.int32), {note: 0}, np.zeros(count))

    def copy(self) -> "Verdicts":
        return Verdicts(self.status.copy(), self.share.copy(), self.note.copy(), dict(self.notes), self.withheld.copy())

    def set(self, rows: Any, status: Status, share: Any, note: Note) -> None:
        self.status[rows] = status
        self.share[rows] = share
        self.withheld[rows] = 0
        self.note[rows] = self.notes.setdefault(note, len(self.notes))

    def among(self, statuses: Iterable[Status]) -> np.ndarray:
        """Whether each sheet has one of these statuses."""
        wanted = np.zeros(len(Status), bool)
        wanted[list(statuses)] = True
        return np.asarray(wanted[self.status])

    def noted(self, *keys: str) -> np.ndarray:
        """Whether each sheet's note has one of these keys."""
        return np.asarray(np.array([note.key in keys for note in self.notes])[self.note])

    def withhold(self, among: np.ndarray, without: "Verdicts", status: Status, why: Note) -> None:
        """Lower these sheets to what they earn `without` follow-through. Where that is nothing, say why."""
        lowered = among & (without.share < self.share)
        notes = list(without.notes)
        for sheet in np.flatnonzero(lowered & (without.share > 0)).tolist():
            self.set(sheet, Status(without.status[sheet]), without.share[sheet], notes[without.note[sheet]])
        if len(sheets := np.flatnonzero(lowered & (without.share == 0))):
            share = self.share[sheets]
            self.set(sheets, status, 0, why)
            self.withheld[sheets] = share
