"""What a quiz question asked, told from its text and its right answer. A student's answers are never a clue."""

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from functools import cache, cached_property
from typing import NamedTuple

from examgen.exams.record import Item, Question, Record
from examgen.exchange.quiz import BY_HAND, boxed_items
from examgen.exchange.reports import cloze
from examgen.exchange.reports.right_answers import RightAnswers
from examgen.exchange.reports.statements import Statements, squeeze
from examgen.problems.texts import VOICES
from examgen.reading.heading_units import stated_unit
from examgen.reading.items import ItemMatcher

_TAG = re.compile(r"\[(?P<name>Q\d+(?:\.\w+)?)(?: (?P<code>[A-Z]{5,}))?\]")  # as `quiz.tag` writes it
_FROM_AN_ITEM = re.compile(r"(?=\bQ\d+\.)", re.IGNORECASE)
_LEAST_LIKENESS = 0.6

Ids = tuple[str, ...]  # the items of one quiz question, in the order of its boxes


class Numbers(Enum):
    """Where the student got the numbers for a quiz question."""

    ON_PAPER = auto()  # the instructor's own quiz only collects the answers
    DRAWN = auto()  # the LMS drew one of the exported variants
    OF_HOST = auto()  # an exported essay refers to its question


class Asked(NamedTuple):
    items: Ids
    numbers: Numbers
    paper: int | None = None  # a row of the record with the drawn numbers, if they can be told
    has_parts: bool = False  # Moodle writes the response as `part 1: …`
    units: tuple[str, ...] = ()  # that the instructor's own text states, one for each item


def _ids(items: Sequence[Item]) -> Ids:
    return tuple(item.id for item in items)


class Recogniser:
    def __init__(self, record: Record) -> None:
        self.record = record
        self.question_of = {item.id: question for question in record.questions for item in question.items}
        self.items = {item.id: item for item in record.items}
        self.unit_doubts: set[str] = set()  # warnings of texts that mention a unit, but not plainly
        self._row_of = {code: row for row, code in enumerate(record.variants)}
        self._matcher = ItemMatcher(list(self.items))
        self._right_answers = {_ids(boxed_items(q)): RightAnswers(q) for q in record.questions if boxed_items(q)}
        self._by_id = {pool[0].id: pool for pool in record.by_number.values()}
        self.candidates = cache(self._candidates)

    def question_on(self, item: str, paper: int | None) -> Question:
        """The question that asks for an item; of a pool, the problem on this paper."""
        pool = self._by_id[self.question_of[item].id]
        return self.question_of[item] if paper is None else next(q for q in pool if q.dealt[paper])

    def same_numbers(self, item: str, rows: Sequence[int]) -> bool:
        """Whether these papers have the same givens in the item's question."""
        givens = self.question_of[item].givens.values()
        return all(column[row] == column[rows[0]] for column in givens for row in rows)

    def _candidates(self, text: str, right: str | None) -> list[Asked]:
        """All that the question can be: one thing if it is known, and nothing if it is not of this exam.

        `text` is empty, and `right` is None, where the report has no such column.
        """
        if named := self._by_tag(text, right) or self._by_item_names(text):
            return [named]
        by_right = self._by_right_answers(right or "")
        matched = {ids: rows for ids, rows in by_right.items() if rows}
        if len(matched) == 1 and (only := self._drawn(*next(iter(matched.items())))).paper is not None:
            return [only]
        if by_text := self._by_text(text):
            return [self._drawn(ids, _agreed(rows, by_right.get(ids, []))) for ids, rows in by_text.items()]
        if matched or (by_right and not text):
            return [self._drawn(ids, rows) for ids, rows in (matched or by_right).items()]
        if right == "" and not text:  # an essay has no right answer
            return [Asked((item.id,), Numbers.DRAWN) for item in self.record.items if item.kind in BY_HAND]
        return []

    def _drawn(self, ids: Ids, rows: list[int], has_parts: bool | None = None) -> Asked:
        is_pool = bool(self.question_of[ids[0]].pool)  # only a tag tells a pool's problem
        paper = rows[0] if rows and not is_pool and self.same_numbers(ids[0], rows) else None
        if has_parts is None:
            has_parts = ids in self._right_answers
        return Asked(ids, Numbers.DRAWN, paper, has_parts)

    def _by_tag(self, text: str, right: str | None) -> Asked | None:
        found = _TAG.search(text)
        if not found:
            return None
        name = found["name"]
        if not found["code"]:
            is_essay = name in self.items and self.items[name].kind in BY_HAND and found.start() > 0
            return Asked((name,), Numbers.OF_HOST) if is_essay else None
        pool = self._by_id.get(name, [])
        if len(pool) > 1 and found["code"] in self._row_of:
            paper = self._row_of[found["code"]]
            question = next(question for question in pool if question.dealt[paper])
            return Asked(_ids(boxed_items(question)), Numbers.DRAWN, paper, has_parts=True)
        ids = (name,) if name in self.items else _ids(boxed_items(pool[0])) if pool else ()
        if not ids:
            return None
        if found["code"] in self._row_of:
            rows = [self._row_of[found["code"]]]
        else:  # a code changes with any question of its paper, and this question may have kept its numbers
            rows = _agreed(self._by_text(text).get(ids, []), self._by_right_answers(right or "").get(ids, []))
        return self._drawn(ids, rows, bool(pool))

    def _by_item_names(self, text: str) -> Asked | None:
        """The instructor's own question starts with its item, or names one before each box."""
        boxes = cloze.count_boxes(text)
        labels = [label for label in _FROM_AN_ITEM.split(text) if cloze.count_boxes(label) == 1]
        if not (len(labels) == boxes > 1 and all(map(self._matcher.find, labels))):
            labels = [text]
        ids = tuple(item for label in labels if (item := self._matcher.find(label)))
        if not ids:
            return None
        return Asked(ids, Numbers.ON_PAPER, has_parts=boxes > 0, units=tuple(map(self._unit, ids, labels)))

    def _unit(self, item: str, label: str) -> str:
        if self.items[item].kind != "number":
            return ""
        stated = stated_unit(label.replace("_____", ":").strip(), self.items[item].unit)
        if stated.doubt:
            self.unit_doubts.add(stated.doubt)
        return stated.unit

    def _by_right_answers(self, right: str) -> dict[Ids, list[int]]:
        """The questions with so many boxes, and for each the papers with these keys."""
        parts = cloze.split_parts(right)
        return {ids: keys.papers(parts) for ids, keys in self._right_answers.items() if len(ids) == len(parts)}

    @cached_property
    def _statements(self) -> list[tuple[Question, Statements]]:
        return [(question, Statements(question, voice)) for question in self.record.questions for voice in VOICES]

    def _by_text(self, text: str) -> dict[Ids, list[int]]:
        """The questions that fit the text best, and for each the papers with its numbers."""
        if not text:
            return {}
        squeezed = squeeze(text)
        has_boxes = cloze.count_boxes(text) > 0
        fits = []
        for question, statements in self._statements:
            if statements.likeness(squeezed) >= _LEAST_LIKENESS:
                rows = statements.papers(squeezed)
                for ids, labels in _forms(question, statements, has_boxes):
                    found = [label for label in labels if label in squeezed]
                    fits.append(((len(found) / len(labels), bool(rows), sum(map(len, found))), ids, rows))
        best = max((rank for rank, _, _ in fits), default=None)
        return {ids: rows for rank, ids, rows in fits if rank == best}


def _forms(question: Question, statements: Statements, has_boxes: bool) -> Iterator[tuple[Ids, list[str]]]:
    """Each quiz question that an export makes of this one, with the words that tell it from the others."""
    if not has_boxes:
        yield from (((item.id,), [statements.request(item)]) for item in question.items)
    elif boxed := boxed_items(question):
        yield _ids(boxed), [statements.label(item) for item in boxed]


def _agreed(by_text: list[int], by_right: list[int]) -> list[int]:
    """The papers that both clues allow. One that fits no paper was edited since, and does not count."""
    if by_text and by_right:
        return sorted(set(by_text) & set(by_right))
    return by_text or by_right
