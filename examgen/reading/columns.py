"""What a column holds, told from its heading in Turkish or English."""

import re
from functools import lru_cache

from examgen.errors import ExamgenError, listing, suggest
from examgen.messages import Message, all_of
from examgen.reading.files.table import Table
from examgen.reading.ids import is_like_national_id, may_be_national_id
from examgen.reading.text import fold

# Matched in this order against the folded heading, with its spaces and punctuation removed.
_ROLES = {
    "national_id": r"(?!(ogrenci)?kimlikn)"  # a plain `Kimlik No` is told by its cells
    r".*(tckimlik|tckn|kimlikn|national(id|n)|citizen|pas+a?port|socialsecurity).*|tc(no|num.*)?|ssn|kimlik",
    "email": r"(student|ogrenci|your|okul)?e?(mail|posta)(add?res[a-z]*|n[iu]z)?",
    "student_id": r"(your|enteryour|whatisyour|lutfen)?(student|ogrenci(nin)?|ogr|okul|matriculation)"
    r"(id(no|number)?|no|nr|nosu|num|number|numara[a-z]*)",
    "id_number": r"id(number|numarasi|no)|kimliknumarasi",
    "sis_user_id": r"(student|ogrenci)?sis(user|kullanici)?(id|kimligi)",
    "school_id": r"orgdefinedid|sid|uin|emplid|(banner|campus|university)id|(matric|roll|registration)(no|number)"
    r"|(ogrenci)?kimlikn(o|osu|umarasi)|ogrencikimligi",
    "sis_login_id": r"sis(login|oturumacma|giris)(id|kimligi)",
    "canvas_id": r"canvas(user)?id",
    "username": r"username|kullaniciadi|login(id)?|userid",
    "id": r"id",
    "number": r"no|number|numara(si|niz)?",
    "name": r"(student|ogrenci(nin)?|your)?(fullname|name(and)?surname|(adi?|adiniz|isim)(ve)?soy(adi?|adiniz|isim))"
    r"|tamadi?|student(name)?|ogrenci|soyadi?adi?|firstname(last|sur)name",
    "first_name": r"(first|given|fore|your)?names?|(ogrenci(nin)?)?(adi?|adiniz|isim|ismi)",
    "last_name": r"(last|family|sur)name|(ogrenci(nin)?)?soy(adi?|adiniz|isim|ismi)",
    "language": r"(exam)?lang(uage)?|(sinav)?dili?",
    "section": r"sections?|sectionname|sube(si)?",
    "state": r"state|status|durumu?",
    "variant": r"(variant|varyant|paper|kitapcik|kagit)(code|kodu|turu)?",
    "timestamp": r"timestamp|zamandamgasi|completiontime|tamamlama(saati|zamani)|submitted(at|on)?|completed",
    "start_time": r"starttime|baslangic(saati|zamani)",
    "item": r"item|madde|kalem",
    "question": r"question|soru",
    "answer": r"answer|response|typed|cevap|cevabi|yanit",
    "value": r"value|deger",
    "unit": r"units?|birimi?",
    "points": r"points?|marks?|score|puani?",
    "comment": r"comments?|yorum|aciklama",
    "other": r"sira(no|numarasi)?|sno?|lastmodifiedtime|sondegistirme(saati|zamani)|total(points|score)|toplampuan"
    r"|quizfeedback|testgeribildirimi|kind|tolerance|attempt|deneme|expected|maxpoints|note",
}
_PATTERN = re.compile("|".join(f"(?P<{role}>{pattern})" for role, pattern in _ROLES.items()))
_SUFFIX = re.compile(r"_(?=[a-z]*\d)\w{3,}$|_[a-f]{6}$|\s*[(\[].*")  # `Öğrenci No_0833AB`, `Name (in full)`
# A quiz report gives each question, the one that asks for the id too, a column of points and one of feedback.
_ABOUT_A_QUESTION = re.compile(r".*\S ?\[(score|points?|feedback|puan|geri ?bildirim)\]")
ID_ROLES = (  # the best first
    "student_id", "id_number", "sis_user_id", "school_id", "sis_login_id", "number", "id", "username", "email",
    "canvas_id",
)  # fmt: skip


@lru_cache(maxsize=4096)
def role(heading: str) -> str:
    """One of the roles above, or the empty text."""
    key = fold(heading)
    if _ABOUT_A_QUESTION.fullmatch(key):
        return ""
    for words in (key, _SUFFIX.sub("", key)):
        if found := _PATTERN.fullmatch(re.sub(r"[\W_]", "", words)):
            return found.lastgroup or ""
    if key.count("/") == 1:  # in two languages: `Öğrenci No / Student ID`
        first, second = map(role, key.split("/"))
        return first if first == second else ""
    return ""


def is_named(heading: str, name: str | None) -> bool:
    """Whether this is the column that the user named, perhaps without its varying suffix."""
    if not (name and heading):
        return False
    key = fold(heading)
    return fold(name) == key or (fold(name) == _SUFFIX.sub("", key) and not _ABOUT_A_QUESTION.fullmatch(key))


def has_row_numbers(cells: list[str]) -> bool:
    """Whether the column has numbers, none of them larger than the number of rows."""
    numbers = [cell for cell in cells if cell.isdecimal()]
    return bool(numbers) and all(len(cell) < 8 and int(cell) <= len(cells) for cell in numbers)


def _has_student_numbers(cells: list[str]) -> bool:
    numbers = [cell for cell in cells if cell.isdecimal() and not is_like_national_id(cell)]
    return 2 * len(numbers) > len(cells)


def _letters(heading: str) -> str:
    return re.sub(r"[\W_]", "", fold(heading))


class Columns:
    """A table's columns by role."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.roles = [role(heading) for heading in table.header]
        self.from_canvas = self._is_from_canvas()
        if self.from_canvas:
            self._take_canvas_roles()
        elif "start_time" in self.roles:  # Microsoft Forms numbers its rows under `ID`
            self._rename("other", "id")
        for index, heading in enumerate(table.header):
            if "kimlikn" in _letters(heading) and any(map(is_like_national_id, table.columns[index])):
                self.roles[index] = "national_id"
            if _letters(heading) in ("student", "ogrenci") and _has_student_numbers(table.columns[index]):
                self.roles[index] = "school_id"
        self._set_aside_row_numbers()

    def _is_from_canvas(self) -> bool:
        if {"sis_user_id", "sis_login_id"} & set(self.roles):
            return True
        headings = list(map(_letters, self.table.header))
        is_group_export = {"canvasuserid", "userid"} <= set(headings)
        return is_group_export or (self.roles[:2] == ["name", "id"] and "section" in headings)

    def _take_canvas_roles(self) -> None:
        """Canvas calls its own internal number `ID` or `Student ID`, and the student number a SIS id."""
        headings = set(map(fold, self.table.header))
        self._rename("canvas_id", "id", "kimlik")
        self._rename("sis_login_id", "loginid")
        if "canvas_user_id" in headings and "sis_user_id" not in self.roles:
            self._rename("sis_user_id", "userid")
        is_class_roster = {"studentsisid", "ogrencisiskimligi"} & set(map(_letters, headings))
        if is_class_roster or ({"student id", "sis id"} <= headings and "canvas_id" not in self.roles):
            self._rename("canvas_id", "studentid", "ogrencikimligi")

    def _set_aside_row_numbers(self) -> None:
        """Beside `Numara`, a column `No` with nothing but small numbers only counts the rows."""
        numbers = [index for index, each in enumerate(self.roles) if each == "number"]
        if len(numbers) > 1:
            counters = [index for index in numbers if has_row_numbers(self.table.columns[index])]
            if len(counters) < len(numbers):
                for index in counters:
                    self.roles[index] = "other"

    def _rename(self, new_role: str, *headings: str) -> None:
        """Give these headings the role that they have in one system's files."""
        for index, heading in enumerate(self.table.header):
            if _letters(heading) in headings:
                self.roles[index] = new_role

    def find(self, *roles: str) -> int | None:
        """The column of the first of these roles that is there, preferring one that is filled in."""
        found = [index for wanted in roles for index, each in enumerate(self.roles) if each == wanted]
        return next((index for index in found if any(self.table.columns[index])), found[0] if found else None)

    def only(self, *roles: str) -> int | None:
        """Like `find`, where a second such column would leave the meaning in doubt."""
        first = self.find(*roles)
        if first is not None:
            for index, each in enumerate(self.roles):
                cells = self.table.columns[index]
                if each == self.roles[first] and any(cells) and cells != self.table.columns[first]:
                    names = all_of([self.table.title(first), self.table.title(index)])
                    fix = Message("delete or rename one of them")
                    if each in ID_ROLES:
                        fix = Message("delete or rename one of them, or name the id column with --id-column")
                    raise ExamgenError(
                        Message("the columns {columns} mean the same", columns=names), where=self.table.where(), fix=fix
                    )
        return first

    def cells(self, *roles: str) -> list[str]:
        return self.table.column(self.find(*roles))

    def ids(self, named: str | None) -> list[int]:
        """The columns that may identify a student, best first."""
        if named:
            return [self._named(named)]
        found = [index for each in ID_ROLES if (index := self.find(each)) is not None]
        found.sort(key=lambda index: (not any(self.table.columns[index]), self.counts_rows(index)))
        if found:
            self.only(self.roles[found[0]])
        return found

    def no_ids(self) -> ExamgenError:
        titles = listing([self.table.title(index) for index, heading in enumerate(self.table.header) if heading])
        fix = Message("put a header row with student_id above the ids, or name their column with --id-column")
        return ExamgenError(
            Message("no column of student ids was found among {titles}", titles=titles),
            where=self.table.where(),
            fix=fix,
        )

    def names(self) -> list[str]:
        """Each row's full name."""
        full, first, last = self.cells("name"), self.cells("first_name"), self.cells("last_name")
        if not (any(full) or any(first) or any(last)):
            return full
        if any(full) and not (any(first) and any(last)):
            first, last = full, ["" if family in name else family for name, family in zip(full, last, strict=True)]
        return [
            f"{given} {family}" if given and family else given or family
            for given, family in zip(first, last, strict=True)
        ]

    def _named(self, name: str) -> int:
        header = self.table.header
        found = [index for index, heading in enumerate(header) if is_named(heading, name)]
        if not found:
            cause = Message("--id-column names '{name}', and there is no such column", name=name)
            raise ExamgenError(cause, where=self.table.where(), fix=suggest(name, filter(None, header)))
        index = header.index(name) if name in header else found[0]
        # Some universities have student numbers of 11 digits too. Those fail the national id's check.
        is_other_number = role(header[index]) != "national_id" and not any(
            map(may_be_national_id, self.table.columns[index])
        )
        if self.roles[index] == "national_id" and not is_other_number:
            cause = Message("{title} holds national ids, which are never used or copied", title=self.table.title(index))
            raise ExamgenError(
                cause, where=self.table.where(), fix=Message("give --id-column the column of student numbers")
            )
        return index

    def counts_rows(self, index: int) -> bool:
        """Whether a column headed just `No` or `ID` runs 1, 2, 3… in some order."""
        if self.roles[index] not in ("id", "number"):
            return False
        cells = [cell for cell in self.table.columns[index] if cell]
        numbers = [cell for cell in cells if cell.isdecimal()]  # the rest may be a footer
        return 2 * len(numbers) >= len(cells) and set(numbers) == {str(row + 1) for row in range(len(numbers))}
