"""What the marks say about the exam itself."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from examgen.grading.marking import Marked
from examgen.grading.scores import Scores
from examgen.grading.verdicts import ANSWERED, Note, Status

_AGREEING = 0.25  # of those who answered
_AT_LEAST = 4
_WINDOW = 0.02
_SAMPLE = 2000


class ItemStatistics(NamedTuple):
    marked: Marked
    students: int  # for whom it counts and is decided
    difficulty: float  # the mean share of its points
    discrimination: float  # its correlation with the rest of the total
    statuses: list[int]  # a count for each Status


class Agreement(NamedTuple):
    """Many students differ from the key in one way."""

    marked: Marked
    agreeing: int
    answered: int
    way: str  # ratio, offset, given or slip: the wording's [report] has agree_WAY
    size: float = 0
    name: str = ""
    note: Note = Note()


def _counted(scores: Scores, marked: Marked) -> np.ndarray:
    return np.asarray(scores.present & scores.counted(marked.question))


def item_statistics(scores: Scores) -> Iterator[ItemStatistics]:
    for marked in scores.items:
        status, counted = marked.verdicts.status, _counted(scores, marked)
        rows = counted & (status != Status.REVIEW) & (status != Status.DROPPED)
        share = marked.verdicts.share[rows]
        rest = scores.totals[rows] - share * scores.worth[marked.item.key]
        varied = len(share) > 2 and share.std() > 1e-9 and rest.std() > 1e-9
        yield ItemStatistics(
            marked,
            len(share),
            float(share.mean()) if len(share) else np.nan,
            float(np.corrcoef(share, rest)[0, 1]) if varied else np.nan,
            np.bincount(status[counted], minlength=len(Status)).tolist(),
        )


def reliability(scores: Scores) -> float:
    """Cronbach's alpha over questions, since the items of one lean on each other; an optional group is one part.

    An exam of one question has only its items to go by.
    """
    parts: dict[object, np.ndarray] = {}
    for question in scores.record.numbered:
        earned = np.where(scores.counts[question.number], scores.earned[question.number], 0)
        parts[question.group or question.number] = parts.get(question.group or question.number, 0) + earned
    if len(parts) == 1 and not scores.record.questions[0].pool:
        parts = {m.item.key: m.verdicts.share * scores.worth[m.item.key] * _counted(scores, m) for m in scores.items}
    table = np.array(list(parts.values()))[:, scores.present]
    if len(table) < 2 or table.shape[1] < 3 or table.sum(axis=0).var() < 1e-9:
        return np.nan
    return float(len(table) / (len(table) - 1) * (1 - table.var(axis=1).sum() / table.sum(axis=0).var()))


def _slips(scores: Scores, marked: Marked) -> Counter[Note]:
    verdicts, found = marked.verdicts, Counter[Note]()
    counts = np.bincount(verdicts.note[_counted(scores, marked) & (verdicts.status == Status.SLIP)])
    for note, count in zip(verdicts.notes, counts.tolist(), strict=False):
        found[note._replace(carried=())] += count
    return +found


def commonest_slips(scores: Scores, limit: int = 12) -> list[tuple[int, Note, list[Marked]]]:
    """How many students made each slip, and the items in which it was charged."""
    counts, items = Counter[tuple[str, Note]](), dict[tuple[str, Note], list[Marked]]()
    for marked in scores.items:
        for note, count in _slips(scores, marked).items():
            counts[marked.question.label, note] += count
            items.setdefault((marked.question.label, note), []).append(marked)
    return [(count, key[1], items[key]) for key, count in counts.most_common(limit)]


def _densest(values: np.ndarray, width: float) -> tuple[int, float]:
    """The most values that fit into a window, and their median."""
    ranked = np.sort(values[np.isfinite(values)])
    if not len(ranked):
        return 0, np.nan
    counts = np.searchsorted(ranked, ranked + width, "right") - np.arange(len(ranked))
    start = int(counts.argmax())
    return int(counts[start]), float(np.median(ranked[start : start + counts[start]]))


def agreements(scores: Scores) -> Iterator[Agreement]:
    for marked in scores.items:
        status = marked.verdicts.status[_counted(scores, marked)]
        answered = int(np.isin(status, ANSWERED).sum())
        enough = max(_AT_LEAST, _AGREEING * answered)
        found = [Agreement(marked, n, answered, "slip", note=note) for note, n in _slips(scores, marked).items()]
        if len(_wrong(scores, marked)) >= enough and marked.item.kind != "manual":
            found += _wrong_alike(scores, marked, answered)
        best = max(found, key=lambda agreement: agreement.agreeing, default=None)
        if best and best.agreeing >= (max(enough, 0.6 * answered) if marked.item.kind == "choice" else enough):
            yield best


def _wrong(scores: Scores, marked: Marked) -> np.ndarray:
    """The sheets with an error of their own in this item. Follow-through that was withheld is none."""
    verdicts = marked.verdicts
    return np.flatnonzero(_counted(scores, marked) & (verdicts.status == Status.WRONG) & (verdicts.withheld == 0))


def _wrong_alike(scores: Scores, marked: Marked, answered: int) -> Iterator[Agreement]:
    """Wrong answers with one ratio to the key, one difference from it, or a ratio that is a power of one given."""
    question, item = marked.question, marked.item
    wrong = _wrong(scores, marked)
    if item.kind in ("formula", "choice"):
        text, count = Counter(scores.sheets.cells[item.id][row].replace(" ", "") for row in wrong).most_common(1)[0]
        yield Agreement(marked, len(wrong) if item.kind == "choice" else count, answered, item.kind, name=text)
        return
    rows = wrong[:: -(-len(wrong) // _SAMPLE)]
    papers, scale = scores.sheets.papers[rows], len(wrong) / len(rows)
    key = np.array(question.answers[item.name])[papers]
    typed = np.abs(marked.value[rows]) if item.answer.sign == "magnitude" else marked.value[rows]
    with np.errstate(all="ignore"):
        ratio = np.log(typed / key)
        count, middle = _densest(ratio, _WINDOW)
        yield Agreement(marked, round(count * scale), answered, "ratio", float(np.exp(middle)))
        count, middle = _densest(typed - key, 0 if item.kind == "integer" else _WINDOW / 2 * np.median(np.abs(key)))
        yield Agreement(marked, round(count * scale), answered, "offset", middle)
        for name in (name for name, given in question.graph.givens.items() if not given.options):
            given = np.log(np.array(question.givens[name])[papers])
            for power in (1, -1, 2, -2):
                count = _densest(ratio - power * given, _WINDOW)[0]
                yield Agreement(marked, round(count * scale), answered, "given", power, name)
