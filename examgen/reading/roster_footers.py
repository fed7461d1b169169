"""Rows of a class list that are no person's: totals, signatures, dates and the titles of later pages."""

import re
from statistics import median

from examgen.reading.files.table import Table
from examgen.reading.ids import is_remark
from examgen.reading.roster_status import tells_standing
from examgen.reading.text import fold

# All are matched against folded text.
_TOTAL = re.compile(
    r"((genel|ara|sinif|grup|grand|overall|class|group) )?(toplami?|total|subtotal|ortalama(si)?|average)[\W\d]*"
    r"|.*\b(ogrenci sayisi|kayit sayisi|sinif mevcudu|number of students|total students|student count)\b.*"
    r"|(toplam|total)\W+\d+ \w+.*|students|kisi"
)
_LABEL = re.compile(
    r"(imza(si)?|signature|signed|tarih|date|onay(layan)?|mevcut|kase|adi? soyadi?)\W*"
    r"|(ders(in)? )?(ogretim (uyesi|elemani|gorevlisi)|sorumlusu)\b.*"
    r"|(hazirlayan|duzenleyen|kontrol eden|(prepared|approved|checked) by)\b.*"
    r"|(gozetmen|salon baskani|bolum baskani|instructor|lecturer|proctor|invigilator|printed|generated)\b.*"
    r"|(sayfa|page)\W*\d.*|.*[a-z]{3} ?:( .*)?"
)
_ACADEMIC_TITLE = re.compile(r"(prof|doc|dr|yrd|assoc|asst|assist|(ogr|ars)\W*gor)\.")
_NUMBER = re.compile(r"\d[\d.,/: %]*")
_DATE = re.compile(r"\d\d?[./]\d\d?[./]\d{4}\b.*|\d{4}-\d\d-\d\d( .*)?")


def footers(table: Table, entries: list[int], ids: list[str], names: list[str]) -> set[int]:
    """Those of `entries` that are no student's."""
    usual = _UsualRow(table, entries, ids, names)
    found = {entry for entry in entries if _is_footer(entry, ids[entry], names[entry], usual)}
    if table.titles:  # a printed list repeats them on each page
        found |= {entry for entry in entries if _filled_cells(table, entry) in table.titles}
    # Under the last student, what follows a footer is footer too, such as the name below `İmza`.
    last = max((entry for entry in entries if entry not in found and _may_be_id(ids[entry], usual)), default=-1)
    start = min((entry for entry in found if entry > last), default=len(ids))
    return found | {entry for entry in entries if entry > start}


def _filled_cells(table: Table, entry: int) -> list[str]:
    return [" ".join(cells[entry].split()) for cells in table.columns if cells[entry]]


class _UsualRow:
    """What the class's rows look like."""

    def __init__(self, table: Table, entries: list[int], ids: list[str], names: list[str]) -> None:
        named = [ids[entry] for entry in entries if ids[entry] and _has_letters(names[entry])]
        numbered = [each for each in named if _has_digits(each) and not _is_text(each)]
        sample = numbered if 3 * len(numbered) > len(named) else named
        sample = sample or [ids[entry] for entry in entries if ids[entry]] or [""]
        self.has_name = bool(named)
        self.id_length = median(map(len, sample))
        self.id_has_digits = 2 * sum(map(_has_digits, sample)) >= len(sample)
        self.id_has_spaces = 2 * sum(" " in each for each in sample) > len(sample)
        first = next((entry for entry in entries if self.fits(ids[entry])), None)
        self.plain_columns = [  # not those in which people have a label, such as `Section: 2` or `Instructor`
            cells
            for heading, cells in zip(table.header, table.columns, strict=True)
            if not tells_standing(heading) and (first is None or not _LABEL.fullmatch(fold(cells[first])))
        ]

    def fits(self, student_id: str) -> bool:
        return (
            len(student_id) > self.id_length / 2
            and (_has_digits(student_id) or not self.id_has_digits)
            and (self.id_has_spaces or not _is_text(student_id))
            and not _DATE.fullmatch(student_id)
            and ":" not in student_id
        )


def _may_be_id(student_id: str, usual: _UsualRow) -> bool:
    return usual.fits(student_id) or bool(re.fullmatch(r"\w[\w@.+-]*", student_id))


def _is_footer(entry: int, student_id: str, name: str, usual: _UsualRow) -> bool:
    has_name = _has_letters(name)
    if _TOTAL.fullmatch(fold(name)) or _TOTAL.fullmatch(fold(student_id)):
        return True
    if has_name and usual.fits(student_id):
        return False
    cells = [fold(column[entry]) for column in usual.plain_columns if column[entry]]
    if not has_name and any(map(_TOTAL.fullmatch, cells)):
        return True
    if not (student_id and name) and is_remark(student_id or name):
        return True
    if usual.fits(student_id):
        return False
    if not has_name and (not student_id or (usual.has_name and (_NUMBER.fullmatch(name) or _is_text(student_id)))):
        return True
    if any(_ACADEMIC_TITLE.match(fold(text)) for text in (student_id, name) if "@" not in text):
        return True
    if _DATE.fullmatch(student_id):
        return True
    if has_name and _may_be_id(student_id, usual):  # a short number or a login: only the id itself can say otherwise
        cells = [fold(student_id)] if usual.id_has_digits else []
    return any(_TOTAL.fullmatch(cell) or _LABEL.fullmatch(cell) for cell in cells)


def _is_text(student_id: str) -> bool:
    return " " in student_id and _has_letters(student_id)


def _has_letters(text: str) -> bool:
    return any(map(str.isalpha, text))


def _has_digits(text: str) -> bool:
    return any(map(str.isdigit, text))
