"""A student, as the roster and the record know them."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Student:
    id: str
    name: str
    language: str = ""  # "tr", "en" or "tr+en"; empty for the exam's own
    lms: dict[str, str] = field(default_factory=dict, hash=False)
