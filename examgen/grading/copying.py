"""Flags answers that are wrong for a student's own paper and right for another, beyond what chance explains."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from examgen.grading import figures
from examgen.grading.marking import Marked
from examgen.grading.neighbours import near_pairs
from examgen.grading.sheets import Sheets
from examgen.grading.verdicts import ANSWERED, Status

# Distances are between logarithms, so 0.01 is 1%.
_REACH = 0.011  # an answer this near another paper's fits it
_FINEST = 0.0006  # nearer than this is no better evidence: four figures
_DENSITY = 1.5  # honest errors spread over no less than about ±1/3
_EXPLAINED = 0.2  # the least chance of an answer that follow-through explains
_MISFIT = 30  # what an answer that fits neither paper costs
_CHANCE = 2e-3  # flag below this expected number of chance fits in the whole class
_NAMED = 5  # sources named for one question


class Flag(NamedTuple):
    student: str
    other: str
    question: str  # Q1, or `all`
    reason: str  # in the wording's [flags]
    blanks: dict[str, object]


class _Match(NamedTuple):
    sheet: int
    paper: int
    chance: float
    fitting: int
    answered: int
    wrong: list[str]


def _logs(values: np.ndarray) -> np.ndarray:
    with np.errstate(all="ignore"):
        return np.asarray(np.where(values == 0, np.nan, np.log(np.abs(values))))


def _as_diagnosed(marked: Marked) -> np.ndarray:
    """The statuses, but with every answer that follows from the student's earlier ones as follow-through."""
    follows = (marked.verdicts.withheld > 0) | marked.verdicts.noted("trivial")
    return np.where(follows, Status.FOLLOW_THROUGH, marked.verdicts.status)


class _Question:
    """Tables have a row for each sheet or paper, and a column for each numeric item."""

    def __init__(self, items: Sequence[Marked], papers: np.ndarray, unseen: Collection[int]) -> None:
        self.unseen = np.array(sorted(unseen), int)  # papers that nobody could have copied from
        self.names, self.papers = [marked.item.name for marked in items], papers
        self.typed = _logs(np.array([marked.value for marked in items]).T)
        status = np.array([_as_diagnosed(marked) for marked in items]).T
        self.guessed = np.array([figures.has_at_most(marked.value, 1) for marked in items]).T
        self.typed[~np.isin(status, ANSWERED) | (papers < 0)[:, None]] = np.nan
        self.wrong = np.isin(status, (Status.WRONG, Status.SLIP)) & np.isfinite(self.typed)
        self.correct = status == Status.CORRECT
        self.keys = _logs(np.array([items[0].question.answers[name] for name in self.names]).T)
        # A copy has the source's own mistakes in it, so what was written on a paper fits that paper too.
        self.written = self.keys.copy()
        sheets, columns = np.nonzero(~self.correct & np.isfinite(self.typed))
        self.written[papers[sheets], columns] = self.typed[sheets, columns]
        self.sense = 2 * self.correct + np.isin(status, (Status.FOLLOW_THROUGH, Status.SLIP)).astype(np.int8)
        self.sense_on_paper = np.zeros(self.keys.shape, np.int8)
        self.sense_on_paper[papers[sheets], columns] = self.sense[sheets, columns]
        self.ranked = np.sort(self.keys, axis=0)

    def _chances(self, typed: np.ndarray, distance: np.ndarray | float) -> np.ndarray:
        """How often an honest wrong answer lands this near a given paper's: more often where keys crowd."""
        radius, crowd = np.broadcast_to(np.maximum(distance, _FINEST), typed.shape), np.empty(typed.shape)
        for column, ranked in enumerate(self.ranked.T):
            low, high = (typed[:, column] + side * radius[:, column] for side in (-1, 1))
            crowd[:, column] = np.searchsorted(ranked, high, "right") - np.searchsorted(ranked, low) - 1
        return np.asarray(np.maximum(2 * radius * _DENSITY, crowd / len(self.keys)))

    def _searches(self) -> Iterator[tuple[np.ndarray, tuple[int, ...]]]:
        """Sheets, and the columns by which to look for their sources: the rarest of their wrong answers."""
        best = np.where(self.wrong, 2 * _FINEST * _DENSITY, np.where(self.correct, 1, _EXPLAINED))
        hopeful = len(self.keys) * np.where(np.isfinite(self.typed), best, 1).prod(axis=1) < _CHANCE
        sheets = np.flatnonzero(hopeful & (self.wrong.sum(axis=1) >= 2))
        typed = self.typed[sheets]
        rarity = np.where(np.isfinite(typed), self._chances(typed, _REACH) + ~self.wrong[sheets], np.inf)
        size = min(3, len(self.names))
        order = np.argsort(rarity, axis=1, kind="stable")[:, : size + 1]
        answered, groups = np.isfinite(typed).sum(axis=1), defaultdict(list)
        for sheet, columns, count in zip(sheets.tolist(), order.tolist(), answered.tolist(), strict=True):
            for chosen in combinations(columns[: min(count, size + (count >= 5))], min(size, count)):
                groups[tuple(sorted(chosen))].append(sheet)
        return ((np.array(rows), columns) for columns, rows in groups.items())

    def matches(self) -> list[_Match]:
        differs = np.flatnonzero((self.written != self.keys).any(axis=1))
        points = np.nan_to_num(np.concatenate([self.keys, self.written[differs]]), nan=1e3)
        owners, found = np.concatenate([np.arange(len(self.keys)), differs]), dict[tuple[int, int], _Match]()
        for sheets, columns in self._searches():
            for asking, near in near_pairs(self.typed[sheets][:, columns], points[:, columns], _REACH):
                found |= {match[:2]: match for match in self._weigh(sheets[asking], owners[near])}
        return list(found.values())

    def leans_to(self, sheet: int, paper: int) -> bool | None:
        """Whether these answers suit another paper better than the student's own; None if there are too few."""
        typed = self.typed[sheet]
        fitting = np.sum(np.abs(typed - self.keys[paper]) <= _REACH)
        return bool(fitting > self.correct[sheet].sum()) if np.isfinite(typed).sum() >= 2 else None

    def _weigh(self, sheets: np.ndarray, papers: np.ndarray) -> Iterator[_Match]:
        typed = self.typed[sheets]
        from_key = np.abs(typed - self.keys[papers])
        distance = np.fmin(from_key, np.abs(typed - self.written[papers]))
        fits, answered = distance <= _REACH, np.isfinite(typed)
        same_guess = self.guessed[sheets] & ~(from_key <= _REACH)  # anyone may write 1000
        wrong = fits & self.wrong[sheets] & ~same_guess
        likely = (3 * fits.sum(axis=1) >= 2 * answered.sum(axis=1)) & (wrong.sum(axis=1) >= 2)
        # Two sheets that agree cannot both be the copy: it is the one whose answers make less sense on its own paper.
        there = np.where(from_key <= _REACH, 2, fits * self.sense_on_paper[papers])
        likely &= there.sum(axis=1) > self.sense[sheets].sum(axis=1)
        likely &= papers != self.papers[sheets]
        if len(self.unseen):  # an online quiz gives the same numbers to several papers
            same = np.isclose(self.keys[papers], self.keys[self.papers[sheets]], 0, 0, equal_nan=True).all(axis=1)
            likely &= ~same & ~np.isin(papers, self.unseen)
        sheets, papers, typed, distance, fits, answered, wrong = (
            table[likely] for table in (sheets, papers, typed, distance, fits, answered, wrong)
        )
        chances = self._chances(typed, np.where(fits, distance, 0))
        chances = np.where(wrong, chances, np.where(self.correct[sheets], 1, np.maximum(chances, _EXPLAINED)))
        chance = len(self.keys) * np.where(fits, chances, np.where(answered, _MISFIT, 1)).prod(axis=1)
        for row in np.flatnonzero(chance < _CHANCE):
            names = [name for name, is_wrong in zip(self.names, wrong[row], strict=True) if is_wrong]
            counts = int(fits[row].sum()), int(answered[row].sum())
            yield _Match(int(sheets[row]), int(papers[row]), float(chance[row]), *counts, names)


def flags(questions: Sequence[Sequence[Marked]], sheets: Sheets, paper_ids: Sequence[str]) -> list[Flag]:
    """Call it before manual marks are laid over the verdicts."""
    tables, found = [], defaultdict[tuple[int, int], list[tuple[str, _Match]]](list)
    for items in questions:
        if len(numeric := [marked for marked in items if marked.item.kind in ("number", "integer")]) >= 2:
            question = items[0].question
            unseen = {*sheets.unseen.get(question.id, ()), *np.flatnonzero(~question.dealt).tolist()}
            tables.append(_Question(numeric, sheets.papers, unseen))
            named = Counter[int]()
            for match in sorted(tables[-1].matches(), key=lambda match: (match.chance, match.paper)):
                named[match.sheet] += 1
                if named[match.sheet] <= _NAMED:
                    found[match.sheet, match.paper].append((items[0].question.id, match))
    sitters = defaultdict(list)
    for student, paper in zip(sheets.students, sheets.papers.tolist(), strict=True):
        sitters[paper].append(student.id)
    listed = [Flag(query.student.id, query.other, "all", "variant", {}) for query in sheets.queries if query.other]
    for (sheet, paper), matches in sorted(found.items()):
        leanings = [table.leans_to(sheet, paper) for table in tables]
        evidence = [_copied(*entry) for entry in matches]
        if leanings.count(True) >= 2 and False not in leanings:
            evidence = [("all", "mixed_up", {})]
        for other in sitters[paper][:_NAMED] or [paper_ids[paper]]:
            if other != sheets.students[sheet].id:  # a student's own earlier paper is no source
                listed += [Flag(sheets.students[sheet].id, other, *entry) for entry in evidence]
    return listed


def _copied(question: str, match: _Match) -> tuple[str, str, dict[str, object]]:
    counts = {"count": match.fitting, "answered": match.answered, "wrong": len(match.wrong)}
    return question, "copied", {**counts, "items": ", ".join(match.wrong)}
