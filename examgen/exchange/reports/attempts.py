"""From each student's responses, in the quiz's order, to a column for each item."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import NamedTuple

from examgen import places
from examgen.errors import listing
from examgen.exams.record import Question
from examgen.exchange.keys import key_column
from examgen.exchange.quiz import BY_HAND
from examgen.exchange.reports import cloze
from examgen.exchange.reports.recognition import Asked, Ids, Numbers, Recogniser
from examgen.exchange.reports.right_answers import bare_option
from examgen.listener import Warn
from examgen.messages import Message, joined
from examgen.reading.columns import role
from examgen.reading.files.table import Table
from examgen.reading.values.numbers import with_unit
from examgen.reading.values.points import as_students_words

UNKNOWN = "?"  # for a variant: sends the question to review


class Response(NamedTuple):
    """One student's answer to one quiz question."""

    column: str  # its heading
    text: str  # of the question; empty if the report leaves it out
    candidates: list[Asked]
    typed: str


class _Answer(NamedTuple):
    """A response's share for one item."""

    typed: str
    asked: Asked
    column: str
    is_sure: bool  # that it is for this item


@dataclass
class _Doubts:
    """The rows to warn of."""

    numbers: dict[str, list[int]] = field(default_factory=dict)  # by question
    questions: dict[str, list[int]] = field(default_factory=dict)  # by column
    strangers: dict[str, list[int]] = field(default_factory=dict)  # by column


def wide_table(
    people: Table, attempts: dict[int, list[Response]], recogniser: Recogniser, advice: str, warn: Warn
) -> Table:
    """The entries of `people` that have an attempt, with their answers. `advice` ends each warning of a doubt."""
    attempts = _narrowed(attempts)
    writer = _Writer(recogniser)
    rows = [writer.cells(responses, people.rows[entry]) for entry, responses in attempts.items()]
    headings = list(dict.fromkeys(heading for cells in rows for heading in cells))
    if _has_numbers(people):  # the account's number is surer than a typed one
        headings = [heading for heading in headings if heading != "student_id"]

    path = people.path
    doubts = writer.doubts
    for doubt in sorted(recogniser.unit_doubts):
        warn(joined([path, doubt], ": "))
    for column, numbers in doubts.strangers.items():
        where = places.listed_rows(path, listing(numbers, 5))
        warn(
            Message("{where}: {column} answers no question of this exam, and was left out", where=where, column=column)
        )
    for column, numbers in doubts.questions.items():
        where = places.listed_rows(path, listing(numbers, 5))
        warn(
            Message(
                "{where}: the item of {column} is in doubt, so it goes to review. {advice}",
                where=where,
                column=column,
                advice=advice,
            )
        )
    for question, numbers in doubts.numbers.items():
        where = places.listed_rows(path, listing(numbers, 5))
        warn(
            Message(
                "{where}: the numbers that were drawn for {question} cannot be told, so it goes to review. {advice}",
                where=where,
                question=question,
                advice=advice,
            )
        )
    columns = [[column[entry] for entry in attempts] for column in people.columns]
    columns += [[cells.get(heading, "") for cells in rows] for heading in headings]
    numbers_of_rows = array("i", (people.rows[entry] for entry in attempts))
    return replace(people, header=people.header + headings, columns=columns, rows=numbers_of_rows)


def _has_numbers(people: Table) -> bool:
    pairs = zip(people.header, people.columns, strict=True)
    return any(role(heading) in ("student_id", "id_number", "sis_user_id") and any(cells) for heading, cells in pairs)


def _narrowed(attempts: dict[int, list[Response]]) -> dict[int, list[Response]]:
    """A response that fits several questions is not for one that the student has elsewhere.

    Among the rest, it is for the question that its column always holds where that is known.
    """
    in_column: dict[str, set[Ids]] = {}
    for responses in attempts.values():
        for response in responses:
            if len(response.candidates) == 1 and response.candidates[0].paper is not None:
                in_column.setdefault(response.column, set()).add(response.candidates[0].items)

    def narrow(response: Response, taken: set[Ids]) -> Response:
        if _is_known(response):
            return response
        free = [asked for asked in response.candidates if asked.items not in taken]
        usual = [asked for asked in free if in_column.get(response.column) == {asked.items}]
        return response._replace(candidates=usual or free)

    narrowed = {}
    for entry, responses in attempts.items():
        taken = {response.candidates[0].items for response in responses if _is_known(response)}
        narrowed[entry] = [narrow(response, taken) for response in responses]
    return narrowed


def _is_known(response: Response) -> bool:
    """Whether the text or the right answer shows which question it is."""
    return len(response.candidates) == 1 and bool(response.text or response.candidates[0].paper is not None)


class _Writer:
    def __init__(self, recogniser: Recogniser) -> None:
        self.recogniser = recogniser
        self.record = recogniser.record
        self.doubts = _Doubts()
        self._keys = cache(lambda item: key_column(recogniser.question_of[item], recogniser.items[item]))

    def cells(self, responses: list[Response], row: int) -> dict[str, str]:
        """One student's cells, by heading."""
        cells = {}
        answers: dict[str, list[_Answer]] = {}
        for response in responses:
            if not response.candidates:
                if (meaning := role(response.text)) in ("variant", "student_id"):
                    cells[meaning] = response.typed
                elif response.typed:
                    self.doubts.strangers.setdefault(response.column, []).append(row)
            for asked in response.candidates:
                parts = self._parts(asked, response.typed)
                is_sure = len(response.candidates) == 1 and parts is not None
                for item, typed in zip(asked.items, parts or [response.typed] * len(asked.items), strict=True):
                    answers.setdefault(item, []).append(_Answer(typed, asked, response.column, is_sure))
        for pool in self.record.by_number.values():
            own = {item.id: answers[item.id] for question in pool for item in question.items if item.id in answers}
            cells |= self._question_cells(pool[0], own, row)
        return cells

    def _parts(self, asked: Asked, typed: str) -> list[str] | None:
        """The response for each item; None if it has not as many parts as the question has boxes."""
        if not typed:
            return [""] * len(asked.items)
        parts = cloze.split_parts(typed) if asked.has_parts else []
        parts = parts or [typed]
        if len(parts) != len(asked.items):
            return None
        for index, item in enumerate(self.recogniser.items[each] for each in asked.items):
            if item.kind == "choice":
                parts[index] = bare_option(self.recogniser.question_on(item.id, asked.paper), item, parts[index])
            elif item.kind == "number" and asked.units and asked.units[index] != item.unit:
                parts[index] = with_unit(parts[index], asked.units[index])
        return parts

    def _question_cells(self, question: Question, answers: dict[str, list[_Answer]], row: int) -> dict[str, str]:
        paper = self._paper(answers)
        cells = {item: self._cell(item, given, paper, row) for item, given in answers.items()}
        if all(answer.asked.numbers is Numbers.ON_PAPER for given in answers.values() for answer in given):
            return cells
        if paper is None and any(cells.values()):
            self.doubts.numbers.setdefault(question.id, []).append(row)
        return cells | {f"{question.id}.variant": UNKNOWN if paper is None else self.record.variants[paper]}

    def _paper(self, answers: dict[str, list[_Answer]]) -> int | None:
        """The paper to mark a question by: that of its boxes, or else that of its essays."""
        pairs = [(item, answer) for item, given in answers.items() for answer in given]
        boxes = [(item, answer) for item, answer in pairs if self.recogniser.items[item].kind not in BY_HAND]
        if filled := [(item, answer) for item, answer in boxes if answer.typed]:
            papers = [answer.asked.paper for _, answer in filled if answer.is_sure and answer.asked.paper is not None]
            is_sure = len(papers) == len(filled) == len({item for item, _ in filled})
            if not self.recogniser.question_of[filled[0][0]].graph.has_numbers and is_sure:
                return papers[0]  # `_as_on_paper` has put every letter into this paper's order
            return papers[0] if is_sure and self.recogniser.same_numbers(filled[0][0], papers) else None
        known = (answer.asked.paper for _, answer in boxes + pairs if answer.is_sure and answer.asked.paper is not None)
        # Without a box that is filled in, any paper will do for a formula that is the same on all of them.
        essays = [item for item, answer in pairs if answer.typed]
        is_general = bool(essays) and all(len(set(self._keys(item))) == 1 for item in essays)
        return next(known, 0 if is_general else None)

    def _cell(self, item: str, given: Sequence[_Answer], paper: int | None, row: int) -> str:
        """An answer in doubt gets a remark before it, so that it is left to a person."""
        filled = [answer for answer in given if answer.typed]
        if not filled:
            return ""
        if len(filled) > 1 or not filled[0].is_sure:
            for answer in filled:
                rows = self.doubts.questions.setdefault(answer.column, [])
                if row not in rows[-1:]:
                    rows.append(row)
            return " ".join(f"({answer.column}?) {answer.typed}" for answer in filled)
        typed, asked = filled[0].typed, filled[0].asked
        if self.recogniser.items[item].answer.order and paper is not None and asked.paper not in (None, paper):
            return self._as_on_paper(item, typed, asked.paper or 0, paper)
        if paper is not None and self._is_for_other_numbers(item, asked, paper):
            code = UNKNOWN if asked.paper is None else self.record.variants[asked.paper]
            return f"(variant: {code}) {typed}"
        return as_students_words(typed) if self.recogniser.items[item].kind == "manual" else typed

    def _as_on_paper(self, item: str, letter: str, drawn: int, paper: int) -> str:
        """Canvas draws each multiple choice apart. This is the letter that the chosen option has on `paper`."""
        question = self.recogniser.question_of[item]
        answer = self.recogniser.items[item].answer
        letters = question.graph.steps[answer.step].options
        orders = question.givens[answer.order]
        return letters[orders[paper].index(orders[drawn][letters.index(letter)])] if letter in letters else letter

    def _is_for_other_numbers(self, item: str, asked: Asked, paper: int) -> bool:
        """Canvas, and earlier exports to Moodle, draw a variant for an essay apart from its question."""
        kind = self.recogniser.items[item].kind
        has_numbers = self.recogniser.question_of[item].graph.has_numbers
        if kind not in BY_HAND or asked.numbers is not Numbers.DRAWN or not has_numbers:
            return False
        if kind == "manual":
            return asked.paper is not None and not self.recogniser.same_numbers(item, [paper, asked.paper])
        keys = self._keys(item)
        return len(set(keys)) > 1 if asked.paper is None else keys[asked.paper] != keys[paper]
