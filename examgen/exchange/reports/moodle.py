"""Moodle's Responses report: a row for each attempt, and up to three columns for each quiz question."""

import re
from contextlib import suppress
from dataclasses import replace
from enum import Enum

from examgen import places
from examgen.errors import ExamgenError, listing
from examgen.exams.record import Record
from examgen.exchange.reports.attempts import Response, wide_table
from examgen.exchange.reports.recognition import Numbers, Recogniser
from examgen.listener import Warn
from examgen.messages import Message
from examgen.reading.columns import ID_ROLES, role
from examgen.reading.files.table import Table, read_table
from examgen.reading.text import fold, unguard


class _Holds(Enum):
    """What a numbered column holds, with its heading in English and Turkish."""

    TEXT = "question|soru"
    RESPONSE = "response|yanit|cevap"
    RIGHT = "right answer|dogru yanit|dogru cevap"


_NUMBERED = {holds: re.compile(rf"(?:{holds.value}) (\d+)") for holds in _Holds}
_GRADE = re.compile(r"(grade|not|puan) ?/ ?[\d.,]+")
_MARK_OF_A_QUESTION = re.compile(r"[qs]\. ?\d+ ?/ ?[\d.,]+")  # in the Grades report
_COMPLETED = re.compile("completed|tamamlan.*|bitis.*")
_UNUSED = re.compile("state|status|durum|started( on)?|basla.*|duration|time taken|(gecen )?sure")
_ITEM = re.compile(r"q\d+\.[a-z]")
_CLOCK = re.compile(r"\d:\d\d")
_ATTACHMENT = re.compile(r"\.\w{2,5} \([\d.,]+\s?\w+\)$")  # `Attachments: beam.jpg (1.2 MB)`
_TICK = Message(
    "in the quiz's Results > Responses, tick 'question text', 'response' and 'right answer' (Sonuçlar > "
    "Yanıtlar: 'soru metni', 'yanıt' and 'doğru yanıt'), show the report and download it again"
)


def _numbered(header: list[str], holds: _Holds) -> dict[int, int]:
    """For each quiz question's number, its column of this kind."""
    matches = (_NUMBERED[holds].fullmatch(fold(heading)) for heading in header)
    return {int(found[1]): index for index, found in enumerate(matches) if found}


def _is_header(cells: list[str]) -> bool:
    keys = [fold(cell) for cell in cells]
    has_grade = any(map(_GRADE.fullmatch, keys))
    if any(map(_ITEM.match, keys)) and not (has_grade and _numbered(cells, _Holds.RESPONSE)):
        return False
    if has_grade and any(map(_MARK_OF_A_QUESTION.fullmatch, keys)):
        return True
    kinds = [holds for holds in _Holds if _numbered(cells, holds)]
    is_of_attempts = has_grade or any(map(_COMPLETED.fullmatch, keys))
    return bool(kinds) and (is_of_attempts or (_Holds.RESPONSE in kinds and len(kinds) > 1))


def _may_be_an_attempt(cells: list[str]) -> bool:
    return any(map(_CLOCK.search, cells)) or not any(role(cell) in (*ID_ROLES, "variant") for cell in cells)


def find_report(table: Table) -> Table | None:
    """The report in this table's file, if it is one of Moodle's."""
    if _is_header(table.header):
        return table
    # Where question texts start with items, a student's row looks more like a header than the true one does.
    if table.titles and _may_be_an_attempt(table.header):
        with suppress(ExamgenError):  # with no such header the first row is taken for one, and may not fit
            again = read_table(table.path, _is_header, lambda _: None)
            if _is_header(again.header):
                return again
    return None


def translate(table: Table, record: Record, warn: Warn) -> Table:
    """Raises ExamgenError if columns are lacking, or if no question is one of this exam."""
    columns = {holds: _numbered(table.header, holds) for holds in _Holds}
    _check_columns(table, columns)
    recogniser = Recogniser(record)
    people = _people(table, columns)
    attempts = {entry: _responses(table, entry, columns, recogniser) for entry in range(len(table.rows))}
    attempts = _counting(people, attempts, warn)
    candidates = [asked for responses in attempts.values() for response in responses for asked in response.candidates]
    if not attempts:
        fix = Message("close the quiz, have any open attempts submitted, and download the report again")
        raise ExamgenError(Message("this Moodle report has no submitted attempt"), where=table.path, fix=fix)
    if not any(asked.paper is not None or asked.numbers is Numbers.ON_PAPER for asked in candidates):
        if columns[_Holds.TEXT]:
            cause = Message(
                "no question in this Moodle report starts with an item, or has the numbers of a paper of this exam"
            )
            example = record.items[0].id
            fix = Message(
                "name the folder that the quiz was exported from, or start each text with its item, as {item}",
                item=example,
            )
        else:
            cause = Message(
                "the right answers in this Moodle report do not show which papers of this exam the students had"
            )
            fix = Message("check that the quiz was exported from this folder; then, {tick}", tick=_TICK)
        raise ExamgenError(cause, where=table.path, fix=fix)
    if columns[_Holds.TEXT] and columns[_Holds.RIGHT]:
        advice = Message("Check that the quiz was exported from this exam, and not edited since.")
    else:
        advice = Message("To settle it, {tick}.", tick=_TICK)
    return wide_table(people, attempts, recogniser, advice, warn)


def _check_columns(table: Table, columns: dict[_Holds, dict[int, int]]) -> None:
    if not any(columns.values()):
        cause = Message("this is Moodle's Grades report, which has the marks but not the answers")
    elif not columns[_Holds.RESPONSE]:
        cause = Message("this Moodle report has no responses")
    elif not (columns[_Holds.TEXT] or columns[_Holds.RIGHT]):
        cause = Message(
            "this Moodle report has neither the question texts nor the right answers, so it does not say which "
            "question and which numbers each student had"
        )
    else:
        return
    raise ExamgenError(cause, where=table.where(), fix=_TICK)


def _people(table: Table, columns: dict[_Holds, dict[int, int]]) -> Table:
    """The columns that say who made each attempt, and when it was submitted."""
    numbered = {index for indexes in columns.values() for index in indexes.values()}
    header = []
    cells = []
    for index, heading in enumerate(table.header):
        key = fold(heading)
        if not (index in numbered or _UNUSED.fullmatch(key) or _GRADE.fullmatch(key)):
            header.append("Completed" if _COMPLETED.fullmatch(key) else heading)
            cells.append(["" if cell == "-" else cell for cell in table.columns[index]])
    return replace(table, header=header, columns=cells)


def _responses(
    table: Table, entry: int, columns: dict[_Holds, dict[int, int]], recogniser: Recogniser
) -> list[Response]:
    def cell(holds: _Holds, number: int) -> str:
        text = table.columns[columns[holds][number]][entry] if number in columns[holds] else ""
        return "" if unguard(text) == "-" else unguard(text)

    responses = []
    for number, index in columns[_Holds.RESPONSE].items():
        text = cell(_Holds.TEXT, number)
        typed = cell(_Holds.RESPONSE, number)
        right = cell(_Holds.RIGHT, number) if number in columns[_Holds.RIGHT] else None
        candidates = recogniser.candidates(text, right)
        if not (text or right):  # an essay: only the form of the response tells a drawing from a formula
            kind = "manual" if _ATTACHMENT.search(typed) else "formula"
            candidates = [asked for asked in candidates if typed and recogniser.items[asked.items[0]].kind == kind]
        responses.append(Response(table.header[index], text, candidates, typed))
    return responses


def _counting(people: Table, attempts: dict[int, list[Response]], warn: Warn) -> dict[int, list[Response]]:
    """The submitted attempts, and those with answers of students who submitted none."""
    identities = [people.columns[index] for index, heading in enumerate(people.header) if role(heading) in ID_ROLES]
    student = {entry: tuple(cells[entry] for cells in identities) for entry in attempts}
    answered = {entry for entry, responses in attempts.items() if any(response.typed for response in responses)}
    submitted = answered
    if "Completed" in people.header:
        times = people.columns[people.header.index("Completed")]
        submitted = {entry for entry in attempts if times[entry]}
    submitters = {student[entry] for entry in submitted}

    counting = set(submitted)
    rows: dict[Message, list[int]] = {}
    for entry in sorted(attempts.keys() - submitted):
        has_begun = entry in answered or any(response.candidates for response in attempts[entry])
        is_average = bool(identities) and not any(student[entry])
        if is_average or not has_begun:
            continue
        if student[entry] in submitters:
            outcome = Message("so the student's submitted one counts")
        elif entry in answered:
            outcome = Message("and is graded as it stands")
            counting.add(entry)
        else:
            outcome = Message("so the report has none of its answers, and the student counts as absent")
        rows.setdefault(outcome, []).append(people.rows[entry])
    for outcome, numbers in rows.items():
        where = places.listed_rows(people.path, listing(numbers))
        warn(Message("{where}: the attempt was not submitted, {outcome}", where=where, outcome=outcome))
    return {entry: attempts[entry] for entry in sorted(counting)}
