"""The search for what explains one item's answers. A rule proposes values; those that fit a sheet are kept."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from examgen.grading.earlier_work import EarlierWork, Expected
from examgen.grading.routes import Routes
from examgen.grading.verdicts import Note, Status
from examgen.grading.written import Window, Written

_NO_MISTAKE = ("rounding", "rounded_steps")  # notes of follow-through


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
        return bool(self.note.carried) or (self.status is Status.FOLLOW_THROUGH and self.note.key not in _NO_MISTAKE)

    def share(self, follow_through: float) -> float:
        return min(self.credit, follow_through) if self.rests_on_a_mistake else self.credit


class Match(NamedTuple):
    """Sheets whose answers have one reason. Arrays have one entry for each of them."""

    reason: Reason
    sheets: np.ndarray
    expected: np.ndarray
    far_off: np.ndarray  # it was carried from a far-off value
    doubt: np.ndarray  # about a named slip: the least is the likeliest
    diagnosed: np.ndarray  # it fits within the tolerance by which mistakes are diagnosed
    accepted: np.ndarray  # it fits within the tolerance in force

    def only(self, chosen: np.ndarray) -> "Match":
        return self if chosen.all() else Match(self.reason, *(column[chosen] for column in self[1:]))


class Search:
    """The rules are tried in turn, each on the sheets that those before it left open."""

    def __init__(self, written: Written, work: EarlierWork, routes: Routes, window: Window, in_force: Window) -> None:
        """Mistakes are diagnosed by `window`, and marks are given by the tolerance `in_force`."""
        self.written = written
        self.item = written.item
        self.work = work
        self.routes = routes
        self.window = window
        self._in_force = in_force
        self._matches: list[Match] = []
        self._settled = work.nobody()
        self._diagnosed = work.nobody()
        self._follows_a_mistake = work.nobody()

    def open(self, among: np.ndarray | bool = True, fillers_too: bool = False) -> np.ndarray:
        """The sheets that are still to be explained. A number that fills other boxes too can only be right."""
        wanted = self.written.readable & ~self._settled & among
        return np.flatnonzero(wanted if fillers_too else wanted & ~self.written.filler)

    def earns_all(self, follow_through: float) -> np.ndarray:
        """Whether each answer earns all its points by both tolerances, with this share for follow-through."""
        found = self.work.nobody()
        for match in self._matches:
            if match.reason.share(follow_through) == 1:
                found[match.sheets[match.diagnosed & match.accepted]] = True
        return found

    def shows_a_slip(self) -> np.ndarray:
        found = self.work.nobody()
        for match in self.diagnosed():
            if match.reason.status is Status.SLIP:
                found[match.sheets] = True
        return found

    def diagnosed(self) -> list[Match]:
        return [match.only(match.diagnosed) for match in self._matches if match.diagnosed.any()]

    def accepted(self) -> list[Match]:
        return [match.only(match.accepted) for match in self._matches if match.accepted.any()]

    def fits(self, expected: Expected, factor: float = 1) -> np.ndarray:
        """Whether each answer has this value, by either tolerance."""
        diagnosed, accepted = self._within_each_tolerance(expected, factor)
        return np.asarray(diagnosed | accepted)

    def propose(self, expected: Expected, reason: Reason, doubt: np.ndarray | None = None) -> None:
        """Keep the sheets whose answer has this value."""
        if len(expected.sheets):
            self._keep(self.matching(expected, reason, doubt))

    def grant(self, expected: Expected, reason: Reason) -> None:
        """Keep all of these sheets, whatever the tolerance."""
        everyone = np.ones(len(expected.sheets), bool)
        self._keep(list(self._by_carried_answers(expected, reason, None, everyone, everyone)))

    def matching(self, expected: Expected, reason: Reason, doubt: np.ndarray | None = None) -> list[Match]:
        diagnosed, accepted = self._within_each_tolerance(expected, reason.factor)
        return list(self._by_carried_answers(expected, reason, doubt, diagnosed, accepted))

    def _within_each_tolerance(self, expected: Expected, factor: float) -> tuple[np.ndarray, np.ndarray]:
        value = self.written.value[expected.sheets] / factor
        as_asked = self.written.as_asked(expected.value)
        diagnosed = self.window.holds(value, as_asked)
        is_same = self._in_force.tolerance == self.window.tolerance
        return diagnosed, diagnosed if is_same else self._in_force.holds(value, as_asked)

    def _keep(self, matches: list[Match]) -> None:
        for match in matches:
            reason = match.reason
            if not reason.rests_on_a_mistake:  # or a narrower tolerance could raise a mark, by leading to this reason
                match = match._replace(accepted=match.accepted & ~self._follows_a_mistake[match.sheets])
            self._matches.append(match)
            if reason.slip:  # a likelier one may still come
                continue
            first = match.only(match.diagnosed & ~self._diagnosed[match.sheets])
            self._diagnosed[first.sheets] = True
            self._follows_a_mistake[first.sheets] = reason.rests_on_a_mistake
            self._settled[first.sheets[first.accepted]] = True

    def _by_carried_answers(
        self, expected: Expected, reason: Reason, doubt: np.ndarray | None, diagnosed: np.ndarray, accepted: np.ndarray
    ) -> Iterator[Match]:
        """One match for each set of mistaken answers that was carried, since its note names them."""
        fits = diagnosed | accepted
        if fits.any() and reason.status is not Status.CORRECT and self.item.kind != "choice":
            fits &= self.written.value[expected.sheets] != 0  # a zero is right or nothing
        if not fits.any():
            return
        expected = expected.only(fits)
        whole = Match(
            reason,
            expected.sheets,
            self.written.as_asked(expected.value),
            self.work.far_off(expected),
            np.zeros(len(expected.sheets)) if doubt is None else doubt[fits],
            diagnosed[fits],
            accepted[fits],
        )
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
