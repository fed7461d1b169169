"""The rules of marking that an exam can switch under [grading]. Those in force are part of its record."""

from dataclasses import dataclass
from enum import StrEnum

from examgen.exams.wording import Wording


class WithoutFooting(StrEnum):
    """What becomes of follow-through in a question that has no footing for it."""

    GIVE = "give"
    WITHHOLD = "withhold"
    REVIEW = "review"


@dataclass(frozen=True)
class MarkingRules:
    misread_given: bool  # one other value of one given is one mistake
    shared_error: bool  # so is one wrong value behind several answers
    rounded_steps: bool  # rounding every step to three figures costs nothing
    few_figures: bool  # a rightly rounded result with too few figures earns half
    shifted_boxes: bool  # answers that stand one box off go to review
    leniency_never_costs: bool  # mistakes are diagnosed at 1%, whatever the tolerance, and the best credit is given
    without_footing: WithoutFooting


FORMAT_1 = MarkingRules(
    misread_given=False,
    shared_error=False,
    rounded_steps=False,
    few_figures=False,
    shifted_boxes=False,
    leniency_never_costs=False,
    without_footing=WithoutFooting.GIVE,
)
TODAY = MarkingRules(
    misread_given=True,
    shared_error=True,
    rounded_steps=True,
    few_figures=True,
    shifted_boxes=True,
    leniency_never_costs=True,
    without_footing=WithoutFooting.WITHHOLD,
)


def told_to_students(rules: MarkingRules, follow_through: float, wording: Wording) -> str:
    """What a paper says of the rules that bear on a student's points. A paper of format 1 said nothing."""
    if rules == FORMAT_1:
        return ""
    sentences = []
    if follow_through == 1:
        sentences.append(wording("paper.rule_follow_through"))
    elif follow_through > 0:
        sentences.append(wording("paper.rule_follow_through_share", percent=100.0 * follow_through))
    if follow_through > 0 and rules.without_footing is not WithoutFooting.GIVE:
        sentences.append(wording(f"paper.rule_footing_{rules.without_footing}"))
    if follow_through > 0 and rules.misread_given:
        sentences.append(wording("paper.rule_misread"))
    if rules.few_figures:
        sentences.append(wording("paper.rule_few_figures"))
    return " ".join(sentences)
