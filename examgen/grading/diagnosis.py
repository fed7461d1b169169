"""One answer of a whole class: every rule is tried on it, and what it says about the later answers is kept."""

from collections.abc import Callable

import numpy as np

from examgen.exams.marking_rules import MarkingRules
from examgen.exams.record import Item
from examgen.grading.earlier_work import EarlierWork, Expected
from examgen.grading.findings import Findings
from examgen.grading.policy import Policy
from examgen.grading.rules import carried_values, follow_through, hidden_errors, right_answers, rounding, slips
from examgen.grading.rules.recomputing import by_own_route
from examgen.grading.search import Match, Reason, Search
from examgen.grading.typed import Typed
from examgen.grading.verdicts import Note, Status, Verdicts
from examgen.grading.written import Window, Written
from examgen.markup.numbers import numeral

DIAGNOSIS_TOLERANCE = "1%"


def rules_in_order(switches: MarkingRules) -> list[Callable[[Search], None]]:
    """Where several explain an answer, the first is given as the reason."""
    rules = {
        right_answers.key_or_valid_method: True,
        follow_through.earlier_answers_carried: True,
        follow_through.paid_slip_repeated: True,
        follow_through.wrong_value_before_rounding: True,
        rounding.steps_rounded_to_three_figures: switches.rounded_steps,
        hidden_errors.same_hidden_error: True,
        rounding.too_few_figures: switches.few_figures,
        slips.named_slips: True,
        slips.wrong_factors: True,
        follow_through.trivial_work_noted: True,
    }
    return [rule for rule, in_force in rules.items() if in_force]


class Diagnosis:
    """All that fits one answer on each sheet. `alone` has its verdicts before any rule for the whole question."""

    def __init__(self, typed: Typed, search: Search, second: Search | None, policy: Policy) -> None:
        """`second` is the search for the other reading of a number such as `1.234`, which may be 1234."""
        self.item = search.item
        self.typed = typed
        self.search = search
        self.excused = search.work.nobody()  # it follows from a cause that another answer pays for
        self._second = second
        self._best_credit = policy.marking.leniency_never_costs
        self._excuses: list[Match] = []
        self._misread: dict[int, Note] = {}

        follow_through = 1 if self._best_credit else policy.follow_through
        self.found = Findings(search.written, search.diagnosed(), follow_through)
        self.alone = self.found.verdicts
        self._other_reading_is_better = search.work.nobody()
        if second:
            other = Findings(second.written, second.diagnosed(), follow_through)
            self._other_reading_is_better = other.verdicts.share > self.alone.share
            self.found.take_other_reading(self._other_reading_is_better, second.written.value)
        self._set_unread(self.alone, self._other_reading_is_better)

    def excuse(self, expected: Expected, reason: Reason) -> None:
        """These sheets have the answer as a further result of one cause."""
        self._excuses += self.search.matching(expected, reason)
        self.excused[expected.sheets] = True

    def blame(self, sheet: int, note: Note) -> None:
        """This sheet's answer pays for a misread given, and is not the slip that it may look like."""
        self._misread[int(sheet)] = note

    def verdicts(self, follow_through: float) -> Verdicts:
        """The marks by the tolerance in force, and with this share for follow-through."""
        verdicts = self._best(self.search, self._accepted(), follow_through)
        for sheet, note in self._misread.items():
            if verdicts.status[sheet] == Status.WRONG:
                verdicts.set(sheet, Status.WRONG, 0, note)
        in_doubt = self._other_reading_is_better & (verdicts.share < 1)
        if self._second:
            other = self._best(self._second, self._second.accepted(), follow_through)
            in_doubt |= (verdicts.share == 0) & (other.share > 0)
        self._set_unread(verdicts, in_doubt)
        return verdicts

    def without_follow_through(self) -> Verdicts:
        """What each answer earns by the reasons that rest on no earlier mistake."""
        return self._best(self.search, [match for match in self._accepted() if not match.reason.rests_on_a_mistake], 0)

    def _accepted(self) -> list[Match]:
        """One cause for several answers is a better reason than any but being right."""
        misread = self.search.work.nobody()
        misread[list(self._misread)] = True
        right = []
        others = []
        for match in self.search.accepted():
            if match.reason.status is Status.CORRECT:
                right.append(match)
            else:
                others.append(match.only(~misread[match.sheets]) if match.reason.status is Status.SLIP else match)
        return [*right, *(match.only(match.accepted) for match in self._excuses), *others]

    def _best(self, search: Search, matches: list[Match], follow_through: float) -> Verdicts:
        found = Findings(search.written, matches, follow_through)
        if self._best_credit:
            found.give_best_credit(matches)
        return found.verdicts

    def _set_unread(self, verdicts: Verdicts, other_reading_is_better: np.ndarray) -> None:
        """The verdicts on cells that hold no one clear value."""
        typed = self.typed
        for sheet in np.flatnonzero(other_reading_is_better).tolist():
            verdicts.set(sheet, Status.REVIEW, 0, Note(typed.cause[sheet], detail=numeral(typed.other[sheet], 6)))
        unread = np.flatnonzero(~self.search.written.readable)
        kind = typed.kind[unread]
        verdicts.set(unread[kind == "blank"], Status.BLANK, 0, Note("blank"))
        verdicts.set(unread[kind == "dimension"], Status.WRONG, 0, Note("dimension"))
        for sheet in unread[kind == "review"].tolist():
            verdicts.set(sheet, Status.REVIEW, 0, Note(typed.cause[sheet]))


def diagnose(
    work: EarlierWork, policy: Policy, item: Item, typed: Typed, filler: np.ndarray, from_formula: Expected | None
) -> Diagnosis:
    """Items must come in the order of the steps, since this adds to `work`."""
    # A diagnosis that hung on the tolerance or on the share could turn against a student when either is raised.
    is_fixed = policy.marking.leniency_never_costs
    unit_size = work.graph.factors[item.name]
    in_force = Window(item, unit_size, policy.rules.get(item.key, ""))
    window = Window(item, unit_size, DIAGNOSIS_TOLERANCE) if is_fixed else in_force
    routes = work.routes_to(item.name)

    def searched(value: np.ndarray, readable: np.ndarray) -> Search:
        size = np.abs(value) if item.answer.sign == "magnitude" else value
        search = Search(Written(item, size * unit_size, readable, filler), work, routes, window, in_force)
        for rule in rules_in_order(policy.marking):
            if len(search.open(fillers_too=True)):
                rule(search)
        return search

    search = searched(typed.value, typed.kind == "number")
    follow_through.own_formula_used(search, from_formula)
    ambiguous = np.isfinite(typed.other) & ~search.earns_all(1 if is_fixed else policy.follow_through)
    if is_fixed:
        ambiguous = _nearer_in_other_reading(search, typed, ambiguous)
    second = searched(typed.other, ambiguous) if ambiguous.any() else None
    diagnosis = Diagnosis(typed, search, second, policy)
    _learn(search, diagnosis.found)
    return diagnosis


def _nearer_in_other_reading(search: Search, typed: Typed, among: np.ndarray) -> np.ndarray:
    """Where the other reading is the nearer one in size to the key, or to what follows from the student's answers."""
    nearer = search.work.nobody()
    if len(sheets := np.flatnonzero(among)):
        from_key = Expected(sheets, search.work.key[search.item.name][sheets])
        for right in (from_key, *by_own_route(search.work, search.routes, sheets)):
            size = right.value / search.window.unit_size
            first, other = (np.abs(np.log(np.abs(each[right.sheets] / size))) for each in (typed.value, typed.other))
            nearer[right.sheets] |= ~(first < other)
    return nearer


def _learn(search: Search, found: Findings) -> None:
    work = search.work
    carried = carried_values.carried_on(search, found)
    if search.item.kind == "number":
        for slip, sheets in list(slips.slips_ruled_out(search, found)):
            work.ruled_out[slip][sheets] = True
        unexplained = (found.verdicts.status == Status.WRONG) & carried.given & ~carried.far_off
        hidden_errors.infer(search, unexplained, carried.given)
        work.wrong_factors.append(found.factor)
    work.answers[search.item.name] = carried
    for slip in set(found.slip) - {""}:
        work.charge(slip, found.slip == slip)
