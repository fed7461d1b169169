"""Marks the numbers and choices of one question for a whole class.

Each answer is first diagnosed on its own, in order. Then the rules that look at the whole question are applied.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from examgen.exams.marking_rules import WithoutFooting
from examgen.exams.record import Question
from examgen.grading.diagnosis import Diagnosis, diagnose
from examgen.grading.earlier_work import EarlierWork, Expected
from examgen.grading.policy import Policy
from examgen.grading.rules import carried_values, footing, one_cause, shifted_boxes
from examgen.grading.search import Reason
from examgen.grading.typed import Typed
from examgen.grading.verdicts import Misreading, Note, Status, Verdicts
from examgen.problems.graph import Values


class Judge:
    def __init__(self, question: Question, key: Values, policy: Policy) -> None:
        self.work = EarlierWork(question, key, policy.marking)
        self._question = question
        self._policy = policy

    def mark(
        self, typed: Mapping[str, Typed], cells: Mapping[str, Sequence[str]], from_formulas: Mapping[str, Expected]
    ) -> dict[str, Verdicts]:
        """The verdicts by answer. `from_formulas` has the values that the students' own wrong formulas give."""
        rules = self._policy.marking
        answers = self._diagnose_each(typed, from_formulas)
        if answers and (rules.misread_given or rules.shared_error):
            self._charge_one_cause_once(answers)
        verdicts = {answer.item.name: answer.verdicts(self._policy.follow_through) for answer in answers}
        if rules.shifted_boxes:
            self._send_shifted_to_review(answers, cells, verdicts)
        if rules.without_footing is not WithoutFooting.GIVE:
            self._withhold_without_footing(answers, verdicts)
        return verdicts

    def _diagnose_each(self, typed: Mapping[str, Typed], from_formulas: Mapping[str, Expected]) -> list[Diagnosis]:
        items = [item for item in self._question.items if item.name in typed]
        choices = [item for item in items if item.kind == "choice"]
        fillers = carried_values.fillers({item.name: typed[item.name].value for item in items if item not in choices})
        found = {}
        for item in (*items, *choices):  # each choice once more, since a slip behind it may show only after it
            filler = fillers.get(item.name, self.work.nobody())
            from_formula = from_formulas.get(item.name)
            found[item.name] = diagnose(self.work, self._policy, item, typed[item.name], filler, from_formula)
        return list(found.values())

    def _charge_one_cause_once(self, answers: Sequence[Diagnosis]) -> None:
        names = list(self.work.graph.nodes)
        evidence = [one_cause.Answer.of(answer.search, answer.alone) for answer in answers]
        for causes in one_cause.find(self.work, evidence, self._policy.marking):
            found = causes.trials
            for place, answer in enumerate(answers):
                for expected, which in causes.results(place):
                    for node, named in set(zip(found.node[which].tolist(), found.is_misreading[which], strict=True)):
                        alike = (found.node[which] == node) & (found.is_misreading[which] == named)
                        note = Note("same_misreading", step=names[node]) if named else self.work.blaming(names[node])
                        answer.excuse(expected.only(alike), Reason(Status.FOLLOW_THROUGH, note))
            for at in np.flatnonzero(found.is_misreading).tolist():
                note = self._misreading(names[found.node[at]], found.sheets[at], found.value[at])
                answers[causes.charged[at]].blame(found.sheets[at], note)

    def _misreading(self, given: str, sheet: int, value: float) -> Note:
        graph = self.work.graph
        seen = graph.written(given, value)
        printed = graph.written(given, self.work.key[given][sheet])
        return Note("misread", step=given, detail=Misreading(seen, printed))

    def _withhold_without_footing(self, answers: Sequence[Diagnosis], verdicts: Mapping[str, Verdicts]) -> None:
        counted = []
        for answer in answers:
            item = answer.item
            if item.id not in self._policy.dropped:
                key = self.work.key[item.name] / self.work.graph.factors[item.name]
                is_number = item.kind == "number"
                counted.append(footing.Answer(is_number, answer.typed.value, key, answer.alone, verdicts[item.name]))
        if not any(answer.is_number for answer in counted):
            return
        too_many = footing.too_many_errors(counted)
        guessed = footing.round_guesses(counted) & ~too_many & ~np.any([a.excused for a in answers], axis=0)
        if not (too_many | guessed).any():
            return
        to_review = self._policy.marking.without_footing is WithoutFooting.REVIEW
        status = Status.REVIEW if to_review else Status.WRONG
        outcome = "waits" if to_review else "withheld"
        for answer in answers:
            without = answer.without_follow_through()
            for sheets, why in ((too_many, "three_errors"), (guessed, "round_guesses")):
                verdicts[answer.item.name].withhold(sheets, without, status, Note(why, outcome=outcome))

    def _send_shifted_to_review(
        self, answers: Sequence[Diagnosis], cells: Mapping[str, Sequence[str]], verdicts: Mapping[str, Verdicts]
    ) -> None:
        boxes = [
            shifted_boxes.Box(
                answer.item,
                cells[answer.item.id],
                answer.typed.value,
                self.work.key[answer.item.name],
                answer.search.window,
                answer.alone,
            )
            for answer in answers
            if answer.item.kind != "choice"
        ]
        explained = np.any([answer.excused for answer in answers], axis=0)
        for name, sheets in shifted_boxes.shifted(boxes):
            not_right = verdicts[name].status != Status.CORRECT
            verdicts[name].set(sheets & not_right & ~explained, Status.REVIEW, 0, Note("shifted"))
