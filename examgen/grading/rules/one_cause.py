"""Several wrong answers with one cause: a misread given, or one wrong value on the way.

Each wrong answer suggests values that would explain it. Each of those is then tried on the student's whole question.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from examgen.exams.marking_rules import MarkingRules
from examgen.grading import figures, trials
from examgen.grading.earlier_work import EarlierWork, Expected
from examgen.grading.search import Search
from examgen.grading.trials import Trials
from examgen.grading.verdicts import SOUND, Status, Verdicts
from examgen.problems.graph import round_figures

_SHEETS_AT_ONCE = 2000
_UNMOVED = 1e-3  # a cause that changes an answer by less has no bearing on it
_FOUR_FIGURES = 6e-4


class Answer(NamedTuple):
    """One item as it was diagnosed on its own. Arrays have one entry for each sheet."""

    search: Search
    sound: np.ndarray  # right, or right given the earlier answers
    charged: np.ndarray  # wrong, or a slip
    excused: np.ndarray  # put down to a mistake that an earlier answer was charged for
    swamped: np.ndarray  # it follows from an earlier answer that is too far off to be carried
    few_figures: np.ndarray  # it was taken for the right result with too few figures
    is_slip: np.ndarray
    is_guess: np.ndarray  # charged or excused, and a number with one figure
    last_place: np.ndarray  # of such an answer, in SI: one unit in its last figure, or in its third

    @staticmethod
    def of(search: Search, verdicts: Verdicts) -> "Answer":
        value = search.written.value
        counts = search.written.readable & ~search.written.filler & ((value != 0) | (search.item.kind == "choice"))
        excused = verdicts.noted("hidden", "same_error", "same_slip")
        few_figures = verdicts.noted("few_figures")
        is_slip = (verdicts.status == Status.SLIP) & ~few_figures
        swamped = verdicts.noted("trivial")
        charged = counts & (is_slip | (verdicts.status == Status.WRONG)) & ~swamped
        unit_size = search.window.unit_size
        off_key = charged | excused
        is_guess = np.zeros(len(value), bool)
        is_guess[off_key] = figures.has_at_most(value[off_key] / unit_size, 1) & (search.item.kind == "number")
        last_place = np.zeros(len(value))
        last_place[off_key] = figures.last_place(value[off_key] / unit_size, at_least=3) * unit_size
        sound = verdicts.among(SOUND) & ~excused
        return Answer(search, sound, charged, excused, swamped, few_figures, is_slip, is_guess, last_place)


class Causes(NamedTuple):
    """What was found. Arrays have an entry for each cause; tables have a row for each answer too."""

    trials: Trials  # at most one for a sheet; `is_misreading` where the note is to name the value
    charged: np.ndarray  # the answer that pays for it, as its place among the answers
    follows: np.ndarray  # table: the answer is another result of it
    carried: np.ndarray  # table: what the answer then is, from the student's earlier answers
    unrounded: np.ndarray  # table: the same, from the givens alone

    def results(self, answer: int) -> Iterator[tuple[Expected, np.ndarray]]:
        """The values that this answer may have as a further result of a cause, and that cause's place in `trials`."""
        places = np.flatnonzero(self.follows[answer])
        for table in (self.carried, self.unrounded):
            yield Expected(self.trials.sheets[places], table[answer, places]), places


class _Fit(NamedTuple):
    """How trials fit the sheets. Tables have a row for each answer and a column for each trial."""

    fits: np.ndarray  # the answer is within tolerance of what the trial gives
    explains: np.ndarray  # a charged or excused answer fits, as it does not without the trial
    contradicted: np.ndarray  # a sound answer would have been another
    misfit: np.ndarray  # relative
    as_written: np.ndarray  # it agrees to the figures that were written
    carried: np.ndarray
    unrounded: np.ndarray


def find(work: EarlierWork, answers: Sequence[Answer], rules: MarkingRules) -> Iterator[Causes]:
    """The likeliest single cause on each sheet that has one, for some of the class at a time."""
    suspects = np.flatnonzero(np.any([answer.charged for answer in answers], axis=0))
    for start in range(0, len(suspects), _SHEETS_AT_ONCE):
        suggested = Trials.joined(_suggestions(work, answers, suspects[start : start + _SHEETS_AT_ONCE], rules))
        if len(suggested.sheets):
            yield _likeliest(work, answers, suggested)


def _suggestions(
    work: EarlierWork, answers: Sequence[Answer], sheets: np.ndarray, rules: MarkingRules
) -> Iterator[Trials]:
    """A cause may leave one error unexplained, so it must explain the first wrong number or the second."""
    graph = work.graph
    several = np.sum([answer.charged for answer in answers], axis=0) >= 2
    users = Counter(name for answer in answers for name in _used_directly(answer))
    wrong_so_far = np.zeros(work.count, int)
    for answer in (answer for answer in answers if answer.search.item.kind == "number"):
        search = answer.search
        wrong = sheets[answer.charged[sheets] & (wrong_so_far[sheets] < 2)]
        wrong_so_far += answer.charged
        if not len(wrong):
            continue
        formulas = search.routes.sound[0].formulas
        givens = [name for name in _used_directly(answer) if name in graph.givens]
        if rules.misread_given and givens:
            yield trials.fitting_misreadings(work, formulas, search.written, search.window, wrong, givens)
        shared = [name for name in _used_directly(answer) if users[name] >= 2 and not graph.nodes[name].options]
        if shared and len(wrong := wrong[several[wrong]]):
            solved = trials.solutions(work, formulas, search.written, wrong, shared)
            if rules.shared_error:
                yield solved
            if rules.misread_given:
                yield _as_short_values_of_givens(work, solved)


def _used_directly(answer: Answer) -> list[str]:
    """The givens and steps that lead to an answer by way of no other."""
    formulas = answer.search.routes.sound[0].formulas
    used = dict.fromkeys(name for _, formula in formulas.last_steps for name in formula.names())
    return [name for name in used if name not in formulas.nearest]


def _as_short_values_of_givens(work: EarlierWork, solved: Trials) -> Trials:
    """A given may also be taken for quite another number, such as the one printed next to it."""
    of_givens = solved.only((solved.node < len(work.graph.givens)) & (solved.value > 0))
    unit_size = np.array(list(work.graph.factors.values()))[of_givens.node]
    short = round_figures(of_givens.value / unit_size, 2) * unit_size
    near = np.abs(short / of_givens.value - 1) < 0.01
    return of_givens._replace(value=short, is_misreading=np.ones(len(short), bool)).only(near)


def _fit(work: EarlierWork, answers: Sequence[Answer], tried: Trials) -> _Fit:
    needed = work.graph.sources(work.asked)
    steps = [(step.name, step.expr) for step in work.graph.computed if step.name in needed]
    carried = trials.worked(work, steps, tried, carry=True)
    unrounded = trials.worked(work, steps, tried, carry=False)
    sheets, which = np.unique(tried.sheets, return_inverse=True)
    without = trials.worked(work, steps, trials.unchanged(sheets), carry=True)
    rows = []
    for answer in answers:
        written = answer.search.written
        name = written.item.name
        value = written.value[tried.sheets]
        results = [written.as_asked(carried[name]), written.as_asked(unrounded[name])]
        fits = np.any([answer.search.window.holds(value, result) for result in results], axis=0)
        fits_anyway = answer.search.window.holds(value, written.as_asked(without[name][which]))
        moved = ~np.isclose(carried[name], without[name][which], _UNMOVED, 0)
        miss = np.fmin(*(np.abs(value - result) for result in results))
        rows.append(
            _Fit(
                fits=fits,
                explains=fits & ~fits_anyway & (answer.charged | answer.excused)[tried.sheets],
                contradicted=~fits & moved & answer.sound[tried.sheets],
                misfit=np.where(miss == 0, 0, miss / np.abs(value)),
                as_written=miss <= 0.6 * answer.last_place[tried.sheets] + _FOUR_FIGURES * np.abs(value),
                carried=carried[name],
                unrounded=unrounded[name],
            )
        )
    return _Fit(*(np.array(table) for table in zip(*rows, strict=True)))


class _Evidence:
    """What the sheets say of each trial. Tables have a row for each answer; arrays an entry for each trial."""

    def __init__(self, answers: Sequence[Answer], tried: Trials, fit: _Fit) -> None:
        def table(columns: Iterable[np.ndarray]) -> np.ndarray:
            return np.array([column[tried.sheets] for column in columns])

        charged = table(answer.charged for answer in answers)
        is_guess = table(answer.is_guess for answer in answers)
        self.is_number = np.array([[answer.search.item.kind == "number"] for answer in answers])
        self.swamped = table(answer.swamped for answer in answers)
        self.few_figures = table(answer.few_figures for answer in answers)
        self.cleared = fit.explains & charged
        self.errors_cleared = self.cleared.sum(axis=0)
        self.errors_left = (charged & ~fit.explains).sum(axis=0)
        self.clears_a_guess = (self.cleared & is_guess).any(axis=0)
        self.clears_a_slip = (self.cleared & table(answer.is_slip for answer in answers)).any(axis=0)
        self.numbers = (fit.explains & self.is_number & ~is_guess).sum(axis=0)  # that bear it out
        self.misfit = np.where(fit.explains, fit.misfit, 0).max(axis=0)
        self.as_written = (fit.as_written | ~fit.explains).all(axis=0)
        self.contradicted = fit.contradicted.any(axis=0)
        self.is_misreading = tried.is_misreading


def _explains_every_error(evidence: _Evidence) -> np.ndarray:
    """Some value can be found for any round guess, so only a misreading may explain one."""
    borne_out = evidence.is_misreading | ((evidence.numbers >= 1) & ~evidence.clears_a_guess)
    return np.asarray((evidence.errors_cleared >= 2) & (evidence.errors_left == 0) & borne_out)


def _explains_all_errors_but_one(evidence: _Evidence) -> np.ndarray:
    """Then it must fit two numbers to the figures that were written."""
    closely = (evidence.numbers >= 2) & evidence.as_written
    return np.asarray((evidence.errors_cleared >= 2) & (evidence.errors_left == 1) & closely)


def _names_the_only_error(evidence: _Evidence) -> np.ndarray:
    """A misreading is worth naming even so. A slip that explains as much keeps its name and its credit."""
    to_four_figures = (evidence.numbers == 1) & (evidence.misfit < _FOUR_FIGURES)
    closely = to_four_figures | ((evidence.numbers >= 2) & evidence.as_written)
    only_error = (evidence.errors_cleared == 1) & (evidence.errors_left == 0) & ~evidence.clears_a_slip
    return np.asarray(evidence.is_misreading & only_error & closely)


def _likeliest(work: EarlierWork, answers: Sequence[Answer], tried: Trials) -> Causes:
    """Of the believable causes on a sheet: the one that leaves least over; then a misreading; then the best fit."""
    fit = _fit(work, answers, tried)
    evidence = _Evidence(answers, tried, fit)
    believable = _explains_every_error(evidence) | _explains_all_errors_but_one(evidence)
    believable = (believable | _names_the_only_error(evidence)) & ~evidence.contradicted
    named = tried.is_misreading & evidence.as_written
    is_printed = np.array([name in work.printed for name in work.graph.nodes])[tried.node]
    ranked = np.lexsort((evidence.misfit.round(5), is_printed, ~named, evidence.errors_left))  # by the last key first
    ranked = ranked[believable[ranked]]
    best = ranked[np.unique(tried.sheets[ranked], return_index=True)[1]]

    # Nothing checks a number that a wrong value was solved from. So a number pays for that, and never a choice.
    pays = (evidence.cleared & (evidence.is_number | named))[:, best].argmax(axis=0)
    too_far_or_too_short = fit.fits & (evidence.swamped | evidence.few_figures)
    follows = (evidence.cleared | too_far_or_too_short | (named & fit.explains))[:, best]
    follows[pays, np.arange(len(best))] = False
    found = tried._replace(is_misreading=named).only(best)
    return Causes(found, pays, follows, fit.carried[:, best], fit.unrounded[:, best])
