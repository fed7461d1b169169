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
from examgen.markup.numbers import interval
from examgen.problems.graph import leading_power
from examgen.problems.tolerance import Tolerance
from examgen.results.notes import Explainer, Interval, StudentNote

_GENERAL_SLIPS = ("power", "angle_unit", "angle_mode", "sign")


class Line(NamedTuple):
    """One item, with questions that do not count set aside. Arrays have one entry for each sheet."""

    marked: Marked
    status: np.ndarray
    points: np.ndarray
    maximum: np.ndarray
    note: np.ndarray  # an index into `notes`
    notes: list[StudentNote]


class Review(NamedTuple):
    student_id: str
    name: str
    item: str
    typed: str
    expected: str
    reason: str
    max_points: float | None
    variant: str = ""


def _lead(marked: Marked, note: Note) -> str:
    """A slip is what the answer looks like; nobody has seen the student make it."""
    is_slip = note.key in _GENERAL_SLIPS or (note.slip and note.key != "method")
    if not is_slip:
        return ""
    return "formula_matches" if marked.item.kind == "formula" else "value_matches"


def _intervals_around(keys: np.ndarray, half_widths: np.ndarray, unit: str) -> list[Interval]:
    """As `interval` gives them. A large class has many, so those that need no exponent are worked out together."""
    with np.errstate(all="ignore"):
        place = np.minimum(leading_power(keys) / 1000, leading_power(half_widths) / 10)
        lows = np.ceil((keys - half_widths) / place - 1e-7) * place
        highs = np.floor((keys + half_widths) / place + 1e-7) * place
    decimals = np.maximum(0, -np.rint(np.log10(place))).astype(int)
    is_plain = (lows >= 1e-3) & (highs < 1e4) & (half_widths > 0)
    columns = (column.tolist() for column in (is_plain, lows, highs, decimals, keys, half_widths))
    return [
        Interval(f"{low:.{digits}f}", f"{high:.{digits}f}", unit) if plain else Interval(*interval(key, half), unit)
        for plain, low, high, digits, key, half in zip(*columns, strict=True)
    ]


class Lines:
    def __init__(self, scores: Scores, explainer: Explainer) -> None:
        self.scores = scores
        self.explainer = explainer
        self.all = [self._line(marked) for marked in scores.items]
        self.words = cache(self._words)
        self._keys = cache(self._key)

    def _line(self, marked: Marked) -> Line:
        verdicts = marked.verdicts
        counts = self.scores.counted(marked.question)
        worth = np.where(counts, self.scores.worth[marked.item.key], 0.0)
        notes = [StudentNote(note, _lead(marked, note)) for note in (*verdicts.notes, Note("not_chosen"))]
        index = np.where(counts, verdicts.note, len(notes) - 1)
        sheets, intervals = self._intervals(marked, counts)
        places: dict[tuple[int, Interval], int] = {}
        pairs = zip(index[sheets].tolist(), intervals, strict=True)
        index[sheets] = [len(notes) + places.setdefault(pair, len(places)) for pair in pairs]
        notes += [StudentNote(notes[plain].note, "", accepted) for plain, accepted in places]
        status = np.where(counts, verdicts.status, np.int8(Status.NOT_CHOSEN))
        return Line(marked, status, np.round(verdicts.share * worth, 4), np.round(worth, 4), index, notes)

    def _intervals(self, marked: Marked, counts: np.ndarray) -> tuple[np.ndarray, list[Interval]]:
        """The sheets with a wrong number, and what each one's paper accepts."""
        item = marked.item
        if item.kind != "number":
            return np.empty(0, int), []
        sheets = np.flatnonzero(counts & self.scores.present & (marked.verdicts.status == Status.WRONG))
        keys = np.array(marked.question.right_answers[item.name])[self.scores.sheets.papers[sheets]]
        distinct, which = np.unique(keys, return_inverse=True)
        half_widths = Tolerance.parse(self.scores.policy.rules[item.key]).around(distinct, item.unit)
        found = _intervals_around(distinct, half_widths, item.unit)
        return sheets, [found[place] for place in which.tolist()]

    def _words(self, index: int, language: str) -> list[str]:
        """Every note of the line with this index."""
        line = self.all[index]
        return [self.explainer.note(line.marked.question, note, language) for note in line.notes]

    def _key(self, index: int) -> np.ndarray:
        question, item, *_ = self.all[index].marked
        if item.kind in ("number", "integer"):
            return np.array(question.right_answers[item.name])
        return np.array(key_column(question, item), dtype=object)

    def expected(self, index: int, rows: np.ndarray, figures: int = 6) -> list[str]:
        """The key of each of these sheets. It is empty where nobody knows which numbers the student was given."""
        key = self._keys(index)[self.scores.sheets.papers[rows]]
        texts = list(key if key.dtype == object else map(f"%.{figures}g".__mod__, key.tolist()))
        doubts = self.scores.sheets.doubts.get(self.all[index].marked.item.id, {})
        unknown = [sheet for sheet, note in doubts.items() if note.key == "unknown_numbers"]
        for place in np.flatnonzero(np.isin(rows, unknown)).tolist():
            texts[place] = ""
        return texts

    def reviews(self) -> Iterator[Review]:
        """What needs a person, item by item, so that like is marked with like."""
        sheets, language = self.scores.sheets, self.scores.record.main_language
        for query in sheets.queries:
            yield Review(query.student.id, query.student.name, "", "", "", self.explainer.query(query, language), None)
        for index, ((_, item, _, verdicts), *_) in enumerate(self.all):
            rows = np.flatnonzero(self.scores.to_review[item.key])
            for row, expected in zip(rows.tolist(), self.expected(index, rows), strict=True):
                student, reason = sheets.students[row], self.words(index, language)[verdicts.note[row]]
                key = f"{expected} {item.unit}".strip() if expected else ""
                typed = sheets.cells[item.id][row]
                variant = self.scores.record.variants[sheets.papers[row]]
                yield Review(student.id, student.name, item.id, typed, key, reason, item.points, variant)

    def evidence(self, flag: Flag) -> str:
        return self.explainer.wordings[self.scores.record.main_language](f"flags.{flag.reason}", **flag.blanks)
