"""Papers put together question by question, as an online quiz draws them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from examgen.exams import codes
from examgen.exams.record import Question, Record, StoredPaper
from examgen.reading.answers.repeats import is_answer
from examgen.reading.student import Student

UNKNOWN = -1  # in place of a row of the record


class Mixed(NamedTuple):
    record: Record  # with a further row for each mixed paper
    papers: list[int]  # each sheet's row in it
    unknown: set[tuple[int, str]]  # the sheets and items of answered questions whose variant is not known
    unseen: dict[str, set[int]]  # by question: the rows whose numbers no student was given


def variant_item(question: Question) -> str:
    """The item or heading under which a file gives the variant code of this question alone."""
    return f"{question.id}.variant"


def variant_items(record: Record) -> list[str]:
    """The variant item of each question that has no answer of that name."""
    taken = {item.id.lower() for item in record.items}
    return [item for item in map(variant_item, record.numbered) if item.lower() not in taken]


def mix_papers(record: Record, students: Sequence[Student], papers: list[int], cells: Mapping[str, list[str]]) -> Mixed:
    """Give each sheet that has a code for any one question the paper that its codes make up.

    A question with no code is that of the sheet's paper in `papers`. The first paper stands in for an unknown one.
    """
    given = {item: cells[item] for item in variant_items(record) if any(cells[item])}
    if not given:
        return Mixed(record, papers, set(), {})
    row_of = {code: row for row, code in enumerate(record.variants)}
    papers = list(papers)
    added: list[StoredPaper] = []
    unknown = set()
    unseen: dict[str, set[int]] = {question.id: set() for question in record.questions}
    for sheet, student in enumerate(students):
        typed = {item: column[sheet] for item, column in given.items() if column[sheet]}
        if not typed:
            continue
        rows = []
        for question in record.questions:
            code = typed.get(variant_item(question))
            rows.append(row_of.get(codes.as_printed(code), UNKNOWN) if code else papers[sheet])
        if len(set(rows)) == 1 and UNKNOWN not in rows:
            papers[sheet] = rows[0]
            continue
        papers[sheet] = len(record.variants) + len(added)
        added.append(_paper(record, student, rows))
        for question, row in zip(record.questions, rows, strict=True):
            if row == UNKNOWN:
                unseen[question.id].add(papers[sheet])
                if any(is_answer(cells[item.id][sheet]) for item in question.items):
                    unknown |= {(sheet, item.id) for item in question.items}
    answered = {paper for sheet, paper in enumerate(papers) if any(column[sheet] for column in cells.values())}
    not_sat = set(range(len(record.variants))) - answered
    return Mixed(record.with_papers(added), papers, unknown, {name: rows | not_sat for name, rows in unseen.items()})


def _paper(record: Record, student: Student, rows: Sequence[int]) -> StoredPaper:
    by_number = {question.number: row for question, row in zip(record.questions, rows, strict=True)}
    code = "+".join("?" if row == UNKNOWN else record.variants[row] for row in by_number.values())
    numbers = [question.numbers(max(row, 0)) for question, row in zip(record.questions, rows, strict=True)]
    return StoredPaper(student, code, numbers)
