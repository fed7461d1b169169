"""What the reader of an answers file must know of the exam."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field

from examgen.reading.student import Student


class Papers:
    """Tells a student's papers apart. This one knows of no codes, and of one paper for each student."""

    def belongs_to(self, student_id: str, code: str) -> bool:
        """Whether this typed variant code is that of one of the student's own papers."""
        return False

    def has_several(self, student_id: str) -> bool:
        return False

    def answered(self, student_id: str, code: str, cells: Mapping[str, str]) -> Hashable:
        """Which of the student's papers a row with this code and these answers is for."""
        return None


@dataclass(frozen=True)
class Expected:
    items: Sequence[str]
    students: Sequence[Student] | None  # None for nameless papers: any id is accepted, and each row needs its variant
    units: Mapping[str, str] = field(default_factory=dict)  # in which the paper asks for each number
    variant_items: Sequence[str] = ()  # such as Q1.variant, the code of one question
    group_items: Sequence[str] = ()  # such as group.A, the optional questions that were crossed
    papers: Papers = field(default_factory=Papers)

    @property
    def fields(self) -> list[str]:
        """All that a file may say of a sheet."""
        return [*self.items, *self.variant_items, *self.group_items]
