"""Each student's own papers: the current one, and any that a make-up has replaced."""

from collections.abc import Mapping

from examgen.exams import codes
from examgen.exams.record import Record
from examgen.reading.answers.expected import Papers
from examgen.reading.values.numbers import read_number

_FIT = 0.015  # an answer this near a key fits it


class OwnPapers(Papers):
    """A paper is a row of the record. On a nameless exam nobody has one of their own."""

    def __init__(self, record: Record) -> None:
        self._record = record
        self.row_of_code = {code: row for row, code in enumerate(record.variants)}
        self.current: dict[str, int] = {}
        self._earlier: dict[str, list[int]] = {}
        for row, student in enumerate(record.students if record.named else ()):
            if self.current.setdefault(student.id, row) != row:
                self._earlier.setdefault(student.id, []).insert(0, row)

    def newest_first(self, student_id: str) -> list[int]:
        return [self.current[student_id], *self._earlier.get(student_id, ())] if student_id in self.current else []

    def with_code(self, typed: str) -> int | None:
        """Anyone's paper."""
        return self.row_of_code.get(codes.as_printed(typed))

    def belongs_to(self, student_id: str, code: str) -> bool:
        return self.with_code(code) in self.newest_first(student_id)

    def has_several(self, student_id: str) -> bool:
        return student_id in self._earlier

    def answered(self, student_id: str, code: str, cells: Mapping[str, str]) -> int:
        """The student's paper that has this code; or else one that the answers plainly fit; or else the current."""
        if self.belongs_to(student_id, code):
            return self.row_of_code[codes.as_printed(code)]
        fitted = self.plainly_fitted(student_id, cells)
        return self.current[student_id] if fitted is None else fitted

    def plainly_fitted(self, student_id: str, cells: Mapping[str, str]) -> int | None:
        """The paper that these answers fit far better than any other of the student's, if there is one."""
        fitting: dict[int, set[str]] = {paper: set() for paper in self.newest_first(student_id)}
        numbers = 0
        for question in self._record.questions:
            for item in (item for item in question.items if item.kind == "number"):
                reading = read_number(cells.get(item.id, ""), item.unit)
                if reading.kind == "number":
                    numbers += 1
                    for paper, items in fitting.items():
                        key = abs(question.answers[item.name][paper])
                        fits = any(abs(abs(value) - key) <= _FIT * key for value in (reading.value, reading.other))
                        if fits and question.dealt[paper]:
                            items.add(item.id)
        best = max(fitting, key=lambda paper: len(fitting[paper]))
        needed = 1 if numbers <= 2 else 2
        for paper in fitting.keys() - {best}:
            only_best = len(fitting[best] - fitting[paper])
            if only_best < needed or only_best <= 2 * len(fitting[paper] - fitting[best]):
                return None
        return best
