"""A student, as the roster and the record know them."""

from dataclasses import dataclass, field

# Keys of `Student.lms` for an id that was corrected after the papers were built.
ROSTER_ID = "roster_id"  # what the roster says now, while the paper keeps its id
EARLIER_ID = "earlier_id"  # with a number after it: what a paper said before --rebuild


@dataclass(frozen=True)
class Student:
    id: str
    name: str
    language: str = ""  # "tr", "en" or "tr+en"; empty for the exam's own
    lms: dict[str, str] = field(default_factory=dict, hash=False)

    @property
    def roster_id(self) -> str:
        return self.lms.get(ROSTER_ID, self.id)


class Roster(list[Student]):
    """The students, and the file's other columns that may hold ids. Those help to tell who is who, and are not kept."""

    def __init__(self, students: list[Student], other_columns: list[list[str]]) -> None:
        super().__init__(students)
        self.other_columns = other_columns  # each with a cell for every student
