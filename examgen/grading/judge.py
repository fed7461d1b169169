"""Marks the numbers and choices of one question for a whole class, by trying the rules on each answer in turn."""

from collections.abc import Mapping

import numpy as np

from examgen.exams.record import Item, Question
from examgen.grading.earlier_work import EarlierWork, Expected
from examgen.grading.findings import Findings
from examgen.grading.policy import Policy
from examgen.grading.routes import Routes
from examgen.grading.rules import carried_values, follow_through, hidden_errors, right_answers, slips
from examgen.grading.search import Search
from examgen.grading.typed import Typed
from examgen.grading.verdicts import Note, Status, Verdicts
from examgen.grading.written import Window, Written
from examgen.markup.numbers import numeral
from examgen.problems.graph import Values

_RULES = (
    right_answers.key_or_valid_method,
    follow_through.earlier_answers_carried,
    follow_through.paid_slip_repeated,
    follow_through.wrong_value_before_rounding,
    hidden_errors.same_hidden_error,
    slips.named_slips,
    slips.wrong_factors,
)


class Judge:
    def __init__(self, question: Question, key: Values, policy: Policy) -> None:
        self.work = EarlierWork(question, key)
        self._question = question
        self._policy = policy
        self._follow_through = np.full(self.work.count, policy.follow_through)

    def mark(self, typed: Mapping[str, Typed], from_formulas: Mapping[str, Expected]) -> dict[str, Verdicts]:
        """The verdicts by answer. `from_formulas` has the values that the students' own wrong formulas give."""
        items = [item for item in self._question.items if item.name in typed]
        choices = [item for item in items if item.kind == "choice"]
        fillers = carried_values.fillers({item.name: typed[item.name].value for item in items if item not in choices})
        verdicts = {}
        for item in (*items, *choices):  # each choice once more, since a slip behind it may show only after it
            filler = fillers.get(item.name, self.work.nobody())
            verdicts[item.name] = self._mark_item(item, typed[item.name], filler, from_formulas.get(item.name))
        return verdicts

    def _mark_item(self, item: Item, typed: Typed, filler: np.ndarray, from_formula: Expected | None) -> Verdicts:
        routes = self.work.routes_to(item.name)
        search = self._search(self._written(item, typed.value, typed.kind == "number", filler), routes)
        follow_through.own_formula_used(search, from_formula)
        found = Findings(search.written, search.matches, self._follow_through)
        self._ask_where_other_reading_is_better(search, typed, found)
        verdicts = found.verdicts
        verdicts.set(typed.kind == "blank", Status.BLANK, 0, Note("blank"))
        verdicts.set(typed.kind == "dimension", Status.WRONG, 0, Note("dimension"))
        for sheet in np.flatnonzero(typed.kind == "review").tolist():
            verdicts.set(sheet, Status.REVIEW, 0, Note(typed.cause[sheet]))
        self._learn(search, found)
        return verdicts

    def _written(self, item: Item, value: np.ndarray, readable: np.ndarray, filler: np.ndarray) -> Written:
        size = np.abs(value) if item.answer.sign == "magnitude" else value
        return Written(item, size * self.work.graph.factors[item.name], readable, filler)

    def _search(self, written: Written, routes: Routes) -> Search:
        item = written.item
        window = Window(item, self.work.graph.factors[item.name], self._policy.rules.get(item.id, ""))
        search = Search(written, self.work, routes, window)
        for rule in _RULES:
            if len(search.open(fillers_too=True)):
                rule(search)
        return search

    def _ask_where_other_reading_is_better(self, search: Search, typed: Typed, found: Findings) -> None:
        """`1.234` may be 1234. If that would earn more, a person decides."""
        in_doubt = np.isfinite(typed.other) & (found.verdicts.share < 1)
        if not in_doubt.any():
            return
        other = self._written(search.item, typed.other, in_doubt, search.written.filler)
        second = Findings(other, self._search(other, search.routes).matches, self._follow_through)
        better = second.verdicts.share > found.verdicts.share
        for sheet in np.flatnonzero(better).tolist():
            found.verdicts.set(sheet, Status.REVIEW, 0, Note(typed.cause[sheet], detail=numeral(typed.other[sheet], 6)))
        found.unrounded[better] = other.value[better]
        found.slip[better] = ""
        found.factor[better] = 1

    def _learn(self, search: Search, found: Findings) -> None:
        """Keep what this answer says about the later ones."""
        work = self.work
        carried = carried_values.carried_on(search, found)
        if search.item.kind == "number":
            for slip, sheets in list(slips.slips_ruled_out(search, found)):
                work.ruled_out[slip][sheets] = True
            unexplained = (found.verdicts.status == Status.WRONG) & carried.given & ~carried.far_off
            self._infer_hidden_errors(search, unexplained, carried.given)
            work.wrong_factors.append(found.factor)
        work.answers[search.item.name] = carried
        for slip in set(found.slip) - {""}:
            work.charge(slip, found.slip == slip)

    def _infer_hidden_errors(self, search: Search, unexplained: np.ndarray, given: np.ndarray) -> None:
        """Only the first answer that rests on a step can point to an error in it."""
        work = self.work
        for step, formulas, takers in hidden_errors.hidden_steps(search):
            shown = work.steps_shown.get(step, work.nobody())
            if len(sheets := np.flatnonzero(takers & unexplained & ~shown)):
                factors = work.hidden_factors.setdefault(step, np.full(work.count, np.nan))
                factors[sheets] = hidden_errors.factor_that_explains(search, formulas, step, sheets)
            work.steps_shown[step] = shown | (takers & given)
