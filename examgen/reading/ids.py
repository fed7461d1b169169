"""Student ids: undoing what a spreadsheet did to one, and finding it on the roster."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property

from examgen.errors import ExamgenError
from examgen.messages import Message
from examgen.reading.student import Student
from examgen.reading.text import fold, unguard

UNNAMED_PAGE = "?p"  # starts the stand-in id of a scanned page whose written student number is in doubt

_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'(\d+)""")
_WHOLE = re.compile(r"(\d+)[.,]0{1,2}")
_SCIENTIFIC = re.compile(r"(\d)(?:[.,](\d+)E\+?|E\+)(\d{1,2})", re.IGNORECASE)
_GROUPED = re.compile(r"\d{1,3}([.,'])\d{3}(\1\d{3})*")
_REMARK = re.compile(r"# |[\W_]+$|(genel )?(toplam|total|sum|count|ortalama|average|sayfa|page|ogrenci sayisi)\b")
_LIKE_A_NATIONAL_ID = re.compile(r"[1-9]\d{10}|\d*\*[\d*]+")  # Turkey's has 11 digits; lists often mask some
_NEAR_LENGTH = 60


def clean_id(typed: str) -> str:
    """An id without a spreadsheet's additions: a guard, `="007"`, `.0`."""
    if typed.isalnum():
        return str(typed)
    text = unguard(" ".join(typed.split()))
    if found := _KEPT_AS_TEXT.fullmatch(text) or _WHOLE.fullmatch(text):
        return found[found.lastindex or 0]
    if (found := _SCIENTIFIC.fullmatch(text)) and len(found[2] or "") == int(found[3]) < 15:
        return found[1] + (found[2] or "")  # every digit is still there
    return text


def is_remark(text: str) -> bool:
    """Whether this cell makes its row a total, a comment or a ruled line, and not a student."""
    return bool(_REMARK.match(fold(text)))


def is_like_national_id(cell: str) -> bool:
    return bool(_LIKE_A_NATIONAL_ID.fullmatch(cell))


def may_be_national_id(cell: str) -> bool:
    """Whether it is masked, or ends with the two check digits of a Turkish national id."""
    if not (is_like_national_id(cell) and cell.isdecimal()):
        return "*" in cell
    digits = list(map(int, cell))
    tenth = (7 * sum(digits[0:9:2]) - sum(digits[1:8:2])) % 10
    return digits[9:] == [tenth, sum(digits[:10]) % 10]


def is_rounded(student_id: str) -> bool:
    """Whether this is a cleaned id such as `2.01E+07`, whose last digits are gone."""
    return bool(_SCIENTIFIC.fullmatch(student_id))


def refuse_rounded(student_id: str, where: str = "") -> None:
    if is_rounded(student_id):
        raise ExamgenError(
            Message(
                "the id '{student}' was turned into scientific notation by a spreadsheet, and has lost digits",
                student=student_id,
            ),
            where=where,
            fix=Message("format the id column as Text and enter the ids again, or use the original file"),
        )


class IdMatcher:
    """Finds the roster's id for a typed one. A spelling that fits two students fits none."""

    def __init__(self, students: Sequence[Student]) -> None:
        self._students = students
        self._exact = {student.id for student in students}

    def find(self, typed: str) -> str | None:
        if typed in self._exact:
            return str(typed)
        if (cleaned := clean_id(typed)) in self._exact:
            return cleaned
        found = self._candidates(_key(typed))
        return found[0] if len(found) == 1 else None

    def near(self, typed: str) -> list[str]:
        """Up to five ids that may have been meant: one keystroke away, or of a student so named."""
        key = _key(typed)
        found = [*self._candidates(key), *self._by_name.get(name_key(typed), ())]
        if 0 < len(key) <= _NEAR_LENGTH:
            edits = _edits(key, self._alphabet)
            found += sorted(each for edit in edits & self._by_key.keys() for each in self._by_key[edit])
        return list(dict.fromkeys(found))[:5]

    def _candidates(self, key: str) -> list[str]:
        if not key:
            return []
        return (
            self._by_key.get(key)
            or self._by_digits.get(key.lstrip("0"))
            or self._by_lms.get(key.lstrip("0"))
            or self._by_key.get(key.partition("@")[0], [])
        )

    @cached_property
    def _by_key(self) -> dict[str, list[str]]:
        return _index((_key(student.id), student.id) for student in self._students)

    @cached_property
    def _by_digits(self) -> dict[str, list[str]]:
        return _index((key.lstrip("0"), each) for key, ids in self._by_key.items() for each in ids)

    @cached_property
    def _by_lms(self) -> dict[str, list[str]]:
        return _index(
            (spelling, student.id)
            for student in self._students
            for spelling in {
                part.lstrip("0")
                for value in (student.id, *(value for name, value in student.lms.items() if name != "section"))
                for part in (_key(value), _key(value).partition("@")[0])
            }
        )

    @cached_property
    def _by_name(self) -> dict[str, list[str]]:
        return _index((name_key(student.name), student.id) for student in self._students)

    @cached_property
    def _alphabet(self) -> set[str]:
        return set("".join(self._by_key))


def id_key(typed: str) -> str:
    """The same for all the ways in which one id gets typed or saved, with or without its leading zeros."""
    key = _key(typed)
    return key.lstrip("0") or key


def _key(typed: str) -> str:
    key = fold(clean_id(typed)).replace(" ", "").removeprefix("#")  # Brightspace puts # before ids
    return re.sub(r"\D", "", key) if _GROUPED.fullmatch(key) else key


def name_key(name: str) -> str:
    """The same for `ÖRNEK, Ayşe` and `Ayse Örnek`."""
    return " ".join(sorted(fold(name).replace(",", " ").split()))


def _index(pairs: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    index: dict[str, list[str]] = {}
    for key, student_id in dict.fromkeys(pairs):  # a student with a make-up paper is listed twice
        if key:
            index.setdefault(key, []).append(student_id)
    return index


def _edits(key: str, alphabet: set[str]) -> set[str]:
    """Every text that is one dropped, added, changed or swapped character away."""
    edits = set()
    for at in range(len(key) + 1):
        head, tail = key[:at], key[at:]
        edits |= {head + tail[1:], head + tail[1:2] + tail[:1] + tail[2:]}
        edits |= {head + char + rest for char in alphabet for rest in (tail, tail[1:])}
    return edits
