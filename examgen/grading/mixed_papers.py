"""Papers put together question by question, as an online quiz draws them."""

from collections.abc import Sequence

from examgen.exams import codes
from examgen.exams.record import Question, Record, StoredPaper
from examgen.reading.student import Student

UNKNOWN = -1  # in place of a row of the record


def variant_item(question: Question) -> str:
    """The item or heading under which a file gives the variant code of this question alone."""
    return f"{question.id}.variant"


def variant_items(record: Record) -> list[str]:
    """The variant item of each question that has no answer of that name."""
    taken = {item.id.lower() for item in record.items}
    return [item for item in map(variant_item, record.questions) if item.lower() not in taken]


class Mixer:
    """Collects the mixed papers that a class needs."""

    def __init__(self, record: Record) -> None:
        self._record = record
        self._row_of = {code: row for row, code in enumerate(record.variants)}
        self._mixed: list[StoredPaper] = []

    def row(self, typed_code: str, default: int) -> int:
        """The paper with this code: `default` if the code is empty, and UNKNOWN if no paper has it."""
        return self._row_of.get(codes.as_printed(typed_code), UNKNOWN) if typed_code else default

    def add(self, student: Student, rows: Sequence[int]) -> int:
        """The row of a new paper that takes each question from one of `rows`. Any paper stands in for UNKNOWN."""
        record = self._record
        code = "+".join("?" if row == UNKNOWN else record.variants[row] for row in rows)
        numbers = [question.numbers(max(row, 0)) for question, row in zip(record.questions, rows, strict=True)]
        self._mixed.append(StoredPaper(student, code, numbers))
        return len(record.variants) + len(self._mixed) - 1

    def record(self) -> Record:
        """The record with every paper that was added."""
        return self._record.with_papers(self._mixed)
