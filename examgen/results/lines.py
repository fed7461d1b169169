"""Each item's marks as the columns that tables, feedback and the report print."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from examgen.exchange.keys import key_column
from examgen.grading.copying import Flag
from examgen.grading.marking import Marked
from examgen.grading.scores import Scores
from examgen.grading.verdicts import Note, Status
from examgen.results.notes import Explainer


class Line(NamedTuple):
    """One item, with questions that do not count set aside. Arrays have one entry for each sheet."""

    marked: Marked
    status: np.ndarray
    points: np.ndarray
    maximum: np.ndarray
    note: np.ndarray  # an index into `notes`
    notes: list[Note]


class Review(NamedTuple):
    student_id: str
    name: str
    item: str
    typed: str
    expected: str
    reason: str
    max_points: float | None
    variant: str = ""


class Lines:
    def __init__(self, scores: Scores, explainer: Explainer) -> None:
        self.scores, self.explainer = scores, explainer
        self.all = [self._line(marked) for marked in scores.items]
        self.words = cache(self._words)
        self._keys = cache(self._key)

    def _line(self, marked: Marked) -> Line:
        verdicts, counts = marked.verdicts, self.scores.counts[marked.question.number]
        worth = counts * self.scores.worth[marked.item.id]
        return Line(
            marked,
            np.where(counts, verdicts.status, np.int8(Status.NOT_CHOSEN)),
            np.round(verdicts.share * worth, 4),
            np.round(worth, 4),
            np.where(counts, verdicts.note, len(verdicts.notes)),
            [*verdicts.notes, Note("not_chosen")],
        )

    def _words(self, index: int, language: str) -> list[str]:
        """Every note of the line with this index."""
        line = self.all[index]
        return [self.explainer.note(line.marked.question, note, language) for note in line.notes]

    def _key(self, index: int) -> np.ndarray:
        question, item, *_ = self.all[index].marked
        if item.kind in ("number", "integer"):
            return np.array(question.answers[item.name])
        return np.array(key_column(question, item), dtype=object)

    def expected(self, index: int, rows: np.ndarray, figures: int = 6) -> list[str]:
        key = self._keys(index)[self.scores.sheets.papers[rows]]
        return list(key if key.dtype == object else map(f"%.{figures}g".__mod__, key.tolist()))

    def reviews(self) -> Iterator[Review]:
        """What needs a person, item by item, so that like is marked with like."""
        sheets, language = self.scores.sheets, self.scores.record.main_language
        for query in sheets.queries:
            yield Review(query.student.id, query.student.name, "", "", "", self.explainer.query(query, language), None)
        for index, ((_, item, _, verdicts), *_) in enumerate(self.all):
            rows = np.flatnonzero(self.scores.to_review[item.id])
            for row, expected in zip(rows.tolist(), self.expected(index, rows), strict=True):
                student, reason = sheets.students[row], self.words(index, language)[verdicts.note[row]]
                key = f"{expected} {item.unit}".strip()
                typed = sheets.cells[item.id][row]
                variant = self.scores.record.variants[sheets.papers[row]]
                yield Review(student.id, student.name, item.id, typed, key, reason, item.points, variant)

    def evidence(self, flag: Flag) -> str:
        return self.explainer.wordings[self.scores.record.main_language](f"flags.{flag.reason}", **flag.blanks)
