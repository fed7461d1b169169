"""The search for what explains one item's answers. A rule proposes values; those that fit a sheet are kept."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from examgen.grading.earlier_work import EarlierWork, Expected
from examgen.grading.routes import Routes
from examgen.grading.verdicts import Note, Status
from examgen.grading.written import Window, Written


class Reason(NamedTuple):
    """What it means if an answer has a proposed value."""

    status: Status
    note: Note
    credit: float = 1  # the most that it earns
    slip: str = ""  # the problem's slip that the student then has paid for
    factor: float = 1  # the answer is the value times this

    @property
    def rests_on_a_mistake(self) -> bool:
        """Whether it earns no more than the exam's share for follow-through."""
        return bool(self.note.carried) or (self.status is Status.FOLLOW_THROUGH and self.note.key != "rounding")

    def share(self, follow_through: np.ndarray) -> np.ndarray:
        if self.rests_on_a_mistake:
            return np.asarray(np.minimum(self.credit, follow_through))
        return np.full(len(follow_through), float(self.credit))


class Match(NamedTuple):
    """Sheets whose answers have one reason. Arrays have one entry for each of them."""

    reason: Reason
    sheets: np.ndarray
    expected: np.ndarray
    far_off: np.ndarray  # it was carried from a far-off value
    doubt: np.ndarray  # about a named slip: the least is the likeliest

    def only(self, chosen: np.ndarray) -> "Match":
        return Match(self.reason, self.sheets[chosen], self.expected[chosen], self.far_off[chosen], self.doubt[chosen])


class Search:
    """The rules are tried in turn, each on the sheets that those before it left open."""

    def __init__(self, written: Written, work: EarlierWork, routes: Routes, window: Window) -> None:
        self.written = written
        self.item = written.item
        self.work = work
        self.routes = routes
        self.window = window
        self.matches: list[Match] = []
        self._explained = work.nobody()

    def open(self, among: np.ndarray | bool = True, fillers_too: bool = False) -> np.ndarray:
        """The sheets that are still to be explained. A number that fills other boxes too can only be right."""
        wanted = self.written.readable & ~self._explained & among
        return np.flatnonzero(wanted if fillers_too else wanted & ~self.written.filler)

    def fits(self, expected: Expected, factor: float = 1) -> np.ndarray:
        return self.window.holds(self.written.value[expected.sheets] / factor, self.written.as_asked(expected.value))

    def propose(self, expected: Expected, reason: Reason, doubt: np.ndarray | None = None) -> None:
        """Keep the sheets whose answer has this value."""
        fits = self.fits(expected, reason.factor)
        if reason.status is not Status.CORRECT and self.item.kind != "choice":
            fits &= self.written.value[expected.sheets] != 0  # a zero is right or nothing
        if not fits.any():
            return
        for match in self._by_carried_answers(expected.only(fits), reason, None if doubt is None else doubt[fits]):
            self.matches.append(match)
            if not reason.slip:  # a likelier slip may still come
                self._explained[match.sheets] = True

    def _by_carried_answers(self, expected: Expected, reason: Reason, doubt: np.ndarray | None) -> Iterator[Match]:
        """One match for each set of mistaken answers that was carried, since its note names them."""
        doubt = np.zeros(len(expected.sheets)) if doubt is None else doubt
        value = self.written.as_asked(expected.value)
        whole = Match(reason, expected.sheets, value, self.work.far_off(expected), doubt)
        blamed = self.work.blamed(expected)
        left = np.ones(len(blamed), bool)
        while left.any():
            pattern = blamed[left.argmax()]
            alike = (blamed == pattern).all(axis=1)
            left &= ~alike
            names = tuple(name for name, is_blamed in zip(self.work.asked, pattern, strict=True) if is_blamed)
            note = reason.note._replace(carried=names)
            if note == Note("carried"):  # from right answers only, so no mistake was made at all
                note = Note("rounding")
            yield whole.only(alike)._replace(reason=reason._replace(note=note))
