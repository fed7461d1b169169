"""Who on a class list sits the exam, told from its columns of roles and statuses. In doubt, a student does."""

import re
from enum import Enum, auto

from examgen.errors import listing
from examgen.listener import Warn
from examgen.messages import Message
from examgen.reading.columns import Columns
from examgen.reading.ids import name_key
from examgen.reading.text import fold


class Standing(Enum):
    ENROLLED = auto()
    UNKNOWN = auto()
    LEFT = auto()
    STAFF = auto()


# Headings and cells are matched as folded letters and digits, without spaces or punctuation.
_STATUS_HEADING = re.compile(
    r"(student|enroll?ment|enroll?|registration|reg|course|user)?(status|state|roles?|rolename)"
    r"|(enroll?ment|user)type"
    r"|(ogrenci(lik)?|ogrenim|(ders)?kayit|ders|devam|onay|aktiflik)?(durumu?|statu(su)?)"
    r"|(kullanici|ders)?(rolu?|roller)|gorevi?|kullanici(tipi|turu)"
)
_VAGUE_HEADING = re.compile(r"type|alis(tipi|sekli|turu)")  # mostly about something else, so no cell is in doubt
_NOTES_HEADING = re.compile(r"notes?|remarks?|comments?|aciklama(lar)?")
_NOTE_IN_NAME = re.compile(r"(?:[(\[]| - )([^()\[\]]+)[)\]]?$")  # Can Deneme (dropped)
_IS_IN_HEADING = re.compile(r"availability|available|(is)?active|enrolled|registered|aktif(mi)?|kullanilabilirlik")
_IS_OUT_HEADING = re.compile(r"suspended|dropped|withdrawn|inactive|askiyaalin(di|mis|an)|pasif")
_YES = ("yes", "y", "true", "1", "x", "evet", "e", "dogru")
_NO = ("no", "n", "false", "0", "hayir", "h", "yanlis")
_CELLS = {
    Standing.ENROLLED: re.compile(
        r"|student(enrollment)?|learner|ogrenci|ogrenen|(web)?(enrolled|registered)|active|current|e|re|rw"
        r"|aktif(ogrenci)?|etkin|kayitli|normal|onay(li|landi)|devam(li(ogrenci)?|ediyor|eden|var|zorunlu|danmuaf)|var|muaf"
        r"|zorunlu|secmeli|alttan|ustten|tekrar|ilk(kez|defa)?"
    ),
    Standing.LEFT: re.compile(
        r"(course|web|student)?(drop(ped)?|withdr(awn|ew|awal|aw))(course|web|delete|with[a-z]+|\d+)?|wd?"
        r"|inactive|notactive|notcurrent|(not|un|dis)enrolled|(not|un|de)registered|cancell?ed|deleted|removed"
        r"|suspended|(on)?leave(ofabsence)?"
        r"|pasif(ogrenci)?|(aktif|etkin|kayitli)degil|askiyaalin(di|mis)|iptal(edildi)?|ayril(di|mis)"
        r"|(dersten)?cekil(di|mis|me|en)|(dersi?)?birak(ti|mis|ma|ildi)|ilisigikesil(di|mis)|ilisikkes(ildi|me)"
        r"|(kayit|kaydi|kaydini|ders)?(silin(di|mis)|sildir(di|mis|me)|dondur(du|mus|ma|uldu|ulmus))|kayitsilme"
    ),
    Standing.STAFF: re.compile(
        r"(co|lead|course|non|nonediting|editing)?(instructor|teacher|lecturer|professor)(enrollment)?"
        r"|(lead|head|g)?ta(enrollment|level\d)?|(teaching|graduate|course|research)?assistant|tutor|grader|marker|reader"
        r"|(course)?(designer|observer|builder|creator|manager|admin(istrator)?|coordinator)(enrollment)?|staff|faculty"
        r"|(test|demo)student|studentview(enrollment)?"
        r"|(dersin)?ogretim(uyesi|elemani|gorevlisi)|(dr)?ogr(uyesi|gor(dr)?)|(prof|doc)(dr)?|ders(in)?sorumlusu"
        r"|(ders|ogretim)?asistani?|arastirmagorevlisi|arsgor(dr)?|gozetmen|gozlemci|yonetici|tasarimci"
        r"|(duzenle[a-z]+|yardimci)?(ogretmen|egitmen|egitimci)"
    ),
}
_TEST_STUDENTS = {
    name_key(name)
    for name in ("Test Student", "Demo Student", "ZZDemo ZZStudent", "Test Öğrencisi", "Test Öğrenci", "Student View")
}
_MOST_NAMED = 50

LANGUAGES = {
    **dict.fromkeys(("tr", "tur", "turkce", "turkish"), ("tr",)),
    **dict.fromkeys(("en", "eng", "ing", "english", "ingilizce"), ("en",)),
    **dict.fromkeys(("both", "bilingual", "ikisi"), ("tr", "en")),
    **dict.fromkeys(("and", "ve", "us", "gb"), ()),
}


def enrolled(columns: Columns, entries: list[int], ids: list[str], names: list[str], warn: Warn) -> list[int]:
    """Those of `entries` that get a paper. Warns of everyone who does not, and of each status that is not known."""
    table = columns.table
    reasons: dict[int, str] = {}
    doubts: dict[int, str] = {}
    for heading, cells in zip(table.header, table.columns, strict=True):
        if not tells_standing(heading):
            continue
        standings = {cell: _standing_under(heading, cell) for cell in set(cells)}
        for entry in entries:
            if standings[cells[entry]] is not Standing.ENROLLED:
                found = doubts if standings[cells[entry]] is Standing.UNKNOWN else reasons
                found.setdefault(entry, f"{heading}: {cells[entry][:40]}")
    for entry in entries:
        note = _NOTE_IN_NAME.search(names[entry])
        if note and _says_left(note[1]):
            reasons.setdefault(entry, Message("the note in the name"))
    test_students = [entry for entry in entries if _is_test_student(ids[entry], names[entry])]
    if len(test_students) < len(entries) or columns.from_canvas:  # else someone is trying examgen out
        reasons |= dict.fromkeys(test_students, Message("a test student"))

    def described(entry: int, reason: str) -> str:
        who = f"{ids[entry]} {names[entry]} ".lstrip()
        return Message("{who}({reason})", who=who, reason=reason)

    kept = [entry for entry in entries if entry not in reasons]
    kept_ids = {ids[entry] for entry in kept if ids[entry]}  # one who has changed sections is dropped from the first
    if out := [described(entry, reasons[entry]) for entry in sorted(reasons) if ids[entry] not in kept_ids]:
        warn(
            Message(
                "{file}: no paper for {people}. To give one, change that cell.",
                file=table.path,
                people=listing(out, _MOST_NAMED),
            )
        )
    if unsure := [described(entry, doubts[entry]) for entry in kept if entry in doubts]:
        warn(
            Message(
                "{file}: these get a paper; delete the row of anyone who should not: {people}",
                file=table.path,
                people=listing(unsure),
            )
        )
    return kept


def standing(cell: str) -> Standing:
    """What a role or a status means. With several, as in `Student, Grader`, the one that gives a paper counts."""
    parts = [_letters(part) for part in re.split(r"[,;]", re.sub(r"(?<=\w)\s*\(.*\)", "", cell))]
    found = [
        next((meaning for meaning, pattern in _CELLS.items() if pattern.fullmatch(part)), Standing.UNKNOWN)
        for part in filter(None, parts)
    ]
    return next((meaning for meaning in Standing if meaning in found), Standing.ENROLLED)


def tells_standing(heading: str) -> bool:
    """Whether this heads a column of roles or statuses."""
    patterns = (_STATUS_HEADING, _VAGUE_HEADING, _NOTES_HEADING, _IS_IN_HEADING, _IS_OUT_HEADING)
    return any(pattern.fullmatch(_key(heading)) for pattern in patterns)


def _standing_under(heading: str, cell: str) -> Standing:
    """`No` under `Active` and `Yes` under `Suspended` mean the same."""
    if _VAGUE_HEADING.fullmatch(_key(heading)):
        return Standing.ENROLLED if standing(cell) is Standing.UNKNOWN or len(cell) < 3 else standing(cell)
    if _NOTES_HEADING.fullmatch(_key(heading)):
        return Standing.LEFT if _says_left(cell) else Standing.ENROLLED
    if not _STATUS_HEADING.fullmatch(_key(heading)) and _letters(cell) in (*_YES, *_NO):
        is_in = (_letters(cell) in _YES) == bool(_IS_IN_HEADING.fullmatch(_key(heading)))
        return Standing.ENROLLED if is_in else Standing.LEFT
    return standing(cell)


def _says_left(note: str) -> bool:
    """A note never makes staff of a student: `reader` may be what they need in the exam."""
    return len(note) > 2 and standing(note) is Standing.LEFT


def _is_test_student(student_id: str, name: str) -> bool:
    return name_key(name) in _TEST_STUDENTS or "_previewuser" in f"{student_id} {name}".lower()  # Blackboard's


def _key(heading: str) -> str:
    return _letters(re.sub(r"_(?=[A-F]*\d)\w{3,}$", "", heading))  # OBS writes `Durumu_0833AB`


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", fold(text))
