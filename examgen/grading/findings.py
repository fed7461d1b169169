"""From all that fits an answer to the one reason that is given for it."""

from collections.abc import Sequence

import numpy as np

from examgen.grading.search import Match
from examgen.grading.verdicts import Note, Status, Verdicts
from examgen.grading.written import Written

_SAME_DOUBT = 1e-9


class Findings:
    """The first reason that fits counts; among slips, the likeliest. Arrays have one entry for each sheet."""

    def __init__(self, written: Written, matches: Sequence[Match], follow_through: float) -> None:
        count = len(written.value)
        self.verdicts = Verdicts.of(
            count, Status.WRONG, Note("wrong" if written.item.kind == "number" else "wrong_exact")
        )
        self.unrounded = written.value.copy()  # the exact SI value that the answer matched
        self.far_off = np.zeros(count, bool)  # that value was carried from a far-off one
        self.factor = np.ones(count)  # the wrong factor in it
        self.slip = np.full(count, "", dtype=object)  # the slip that it has paid for
        self._follow_through = follow_through
        self._doubt = np.full(count, np.inf)
        for match in matches:
            reason = match.reason
            if reason.slip and reason.status is Status.SLIP:
                self._name_likeliest_slip(match)
                continue
            unexplained = match.only(self.verdicts.status[match.sheets] == Status.WRONG)
            if reason.slip:
                self._charge_without_naming(unexplained)
            elif reason.status is Status.WRONG:
                self.verdicts.set(unexplained.sheets, Status.WRONG, 0, reason.note)
            else:
                self._give(unexplained)

    def give_best_credit(self, matches: Sequence[Match]) -> None:
        """A later reason counts after all where it earns more."""
        for match in matches:
            share = match.reason.share(self._follow_through)
            if (earns_more := share > self.verdicts.share[match.sheets]).any():
                self._give(match.only(earns_more))

    def take_other_reading(self, sheets: np.ndarray, value: np.ndarray) -> None:
        """On these sheets the cell more likely holds this other value, so its first reading shows no mistake."""
        self.unrounded[sheets] = value[sheets]
        self.slip[sheets] = ""
        self.factor[sheets] = 1

    def _give(self, match: Match) -> None:
        reason = match.reason
        if len(match.sheets):
            self.verdicts.set(match.sheets, reason.status, reason.share(self._follow_through), reason.note)
            self.unrounded[match.sheets] = match.expected * reason.factor
            self.far_off[match.sheets] = match.far_off
            self.factor[match.sheets] = reason.factor

    def _charge_without_naming(self, match: Match) -> None:
        """A slip that is too near the right result to be reported must still not be charged again later."""
        self.slip[match.sheets[self.slip[match.sheets] == ""]] = match.reason.slip

    def _name_likeliest_slip(self, match: Match) -> None:
        """Of several slips that fit, the likeliest is named, and the best credit is given."""
        doubt = self._doubt[match.sheets]
        unexplained = self.verdicts.status[match.sheets] == Status.WRONG
        likelier = match.only((unexplained | np.isfinite(doubt)) & (match.doubt < doubt - _SAME_DOUBT))
        credit_so_far = self.verdicts.share[likelier.sheets]
        self._give(likelier)
        self.verdicts.share[likelier.sheets] = np.maximum(self.verdicts.share[likelier.sheets], credit_so_far)
        self.slip[likelier.sheets] = match.reason.slip
        self._doubt[likelier.sheets] = likelier.doubt
