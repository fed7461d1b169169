"""Canvas's Student Analysis report: two columns, the answer and its points, for each question that anyone drew."""

import re
from dataclasses import replace

from examgen.errors import ExamgenError
from examgen.exams.record import Record
from examgen.exchange import qti
from examgen.exchange.quiz import BY_HAND
from examgen.exchange.reports.attempts import Response, wide_table
from examgen.exchange.reports.recognition import Asked, Numbers, Recogniser
from examgen.listener import Warn
from examgen.messages import Message
from examgen.reading.columns import role
from examgen.reading.files.table import Table
from examgen.reading.text import fold

_QUESTION = re.compile(r"\d+: ?(.*)")  # Canvas's id for it, and its text
_ITEM_WITH_BLANK = re.compile(r"Q\d+\.\w+[^\[]*\[\w+\]")
_POINTS = re.compile(r"\d+([.,]\d+)?")
_TIME = re.compile(r"\d.*\d:\d\d")
_USE_CANVAS = Message("use the scores that Canvas gave, since the quiz holds the key and the tolerances")


def _questions(header: list[str]) -> dict[int, str]:
    """The text of each question, by its column."""
    matches = ((index, _QUESTION.fullmatch(heading)) for index, heading in enumerate(header[:-1]))
    return {index: found[1] for index, found in matches if found}


def is_report(table: Table) -> bool:
    """Whether a question's column is followed by one that is headed with its points."""
    return any(_POINTS.fullmatch(table.header[index + 1]) for index in _questions(table.header))


def translate(table: Table, record: Record, warn: Warn) -> Table:
    """Raises ExamgenError if the answers to one question were for different numbers, or are not of this exam."""
    recogniser = Recogniser(record)
    questions = _questions(table.header)
    attempts: dict[int, list[Response]] = {entry: [] for entry in range(len(table.rows))}
    for index, text in questions.items():
        candidates = [asked._replace(has_parts=False) for asked in recogniser.candidates(text, None)]
        if len(candidates) > 1:
            cause = Message(
                "Canvas drew numbers for each answer apart, and the headings do not say for which item or variant"
            )
            raise ExamgenError(cause, where=table.where(), fix=_USE_CANVAS)
        unit = _unit_asked(candidates[0], recogniser) if candidates else ""
        for entry, typed in enumerate(table.columns[index]):
            if typed or table.columns[index + 1][entry]:  # both are empty for a student who did not draw it
                answer = typed + unit if typed and unit else _as_typed(typed, text)
                attempts[entry].append(Response(table.title(index), text, candidates, answer))
    if attempts and not any(response.candidates for responses in attempts.values() for response in responses):
        cause = Message("no question in this Canvas report starts with an item of this exam")
        fix = Message(
            "put each question's item after the number in its heading, as in '101: {item}'", item=record.items[0].id
        )
        raise ExamgenError(cause, where=table.where(), fix=fix)
    for entry, responses in attempts.items():
        try:
            _refuse_mixed_numbers(responses, recogniser)
        except ExamgenError as error:
            raise error.at(table.where(entry)) from None
    advice = Message("Check that the quiz was exported from this exam, and asks for each item once.")
    return wide_table(_people(table, min(questions)), attempts, recogniser, advice, warn)


def _as_typed(cell: str, question: str) -> str:
    """Canvas parts a question's blanks with commas, and writes a comma within one with a backslash before it.

    Several blanks come back parted by semicolons, so that `7633,71` is not taken for one number.
    """
    if "\\," not in cell and len(_ITEM_WITH_BLANK.findall(question)) < 2:
        return cell
    return "; ".join(blank.replace("\\,", ",") for blank in re.split(r"(?<!\\),", cell))


def _unit_asked(asked: Asked, recogniser: Recogniser) -> str:
    """What belongs after a number that the export asked in a smaller unit."""
    if asked.numbers is not Numbers.DRAWN:
        return ""
    item = asked.items[0]
    scale = qti.scale(recogniser.question_of[item], recogniser.items[item])
    if not scale.power:
        return ""
    return f"e-{scale.left} {scale.unit}".rstrip() if scale.left else f" {scale.unit}"


def _refuse_mixed_numbers(responses: list[Response], recogniser: Recogniser) -> None:
    first: dict[str, tuple[str, int]] = {}  # by question: an item and its paper
    for asked in (response.candidates[0] for response in responses if response.candidates and response.typed):
        item = asked.items[0]
        if asked.paper is None or recogniser.items[item].kind in BY_HAND:
            continue
        other, paper = first.setdefault(recogniser.question_of[item].id, (item, asked.paper))
        if not recogniser.same_numbers(item, [paper, asked.paper]):
            cause = Message(
                "Canvas drew other numbers for {item} than for {other}, so no answer follows from another, and "
                "examgen marks a question on one set of numbers",
                item=item,
                other=other,
            )
            raise ExamgenError(cause, fix=_USE_CANVAS)


def _people(table: Table, width: int) -> Table:
    """The names, ids and times among the first so many columns, which Canvas heads in the instructor's language."""
    kept: dict[str, list[str]] = {}
    is_named = role(table.header[0]) in ("name", "first_name")  # a survey may be anonymous
    for index, heading in enumerate(table.header[:width]):
        cells = table.columns[index]
        if is_named and index < 2:
            kept[("name", "id")[index]] = cells
        elif is_named and index == 2 and "sis" in fold(heading):
            kept["sis_id"] = cells
        elif index >= width - 2 and any(map(_TIME.match, cells)):
            kept["submitted"] = cells
        elif role(heading):
            kept.setdefault(heading, cells)
    return replace(table, header=list(kept), columns=list(kept.values()))
