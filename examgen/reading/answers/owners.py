"""Which student each row of an answers file belongs to, going by its id."""

from collections.abc import Callable

from examgen.errors import ExamgenError, listing
from examgen.messages import Message
from examgen.reading.answers.disputes import set_aside_disputed
from examgen.reading.answers.result import Unknown
from examgen.reading.answers.rows import Rows
from examgen.reading.ids import UNNAMED_PAGE, IdMatcher, clean_id, is_remark, is_rounded, refuse_rounded
from examgen.reading.names import is_anonymous
from examgen.reading.text import fold

_KIND = Message("ids are not on the roster")
_MOST_SEARCHES = 2_000  # for near ids; past this many, the file is another class's


def find_owners(rows: Rows, has_answers: Callable[[int], bool]) -> list[str]:
    """Each row's student, or the empty text for a row that is left out."""
    contacts = _contact_columns(rows)
    for cells in contacts:
        rows.ids = [typed or other for typed, other in zip(rows.ids, cells, strict=True)]
    if rows.expected.students is None:
        owners = _nameless_owners(rows, has_answers)
        set_aside_disputed(rows, owners, [], has_answers)
        return owners
    matcher = IdMatcher(rows.expected.students)
    # A roster may know its students by e-mail alone, while the answers also carry their numbers.
    rows.ids = next((cells for cells in (rows.ids, *contacts) if any(map(matcher.find, cells))), rows.ids)
    owners = _on_roster(rows.ids, matcher)
    if not all(owners):
        _report_unknown(rows, owners, matcher, [*contacts, rows.names], has_answers)
    senders = [_on_roster(cells, matcher) for cells in contacts if cells is not rows.ids]
    set_aside_disputed(rows, owners, senders, has_answers)
    return owners


def _contact_columns(rows: Rows) -> list[list[str]]:
    """The further columns that identify a student, such as e-mail addresses and logins."""
    indexes = [index for index in rows.id_columns[1:] if rows.columns.roles[index] not in ("id", "number")]
    columns = [rows.table.columns[index] for index in indexes]
    return [cells for cells in columns if not all(map(is_anonymous, cells))]


def _on_roster(cells: list[str], matcher: IdMatcher) -> list[str]:
    found = {typed: matcher.find(typed) or "" for typed in set(cells)}
    return [found[typed] for typed in cells]


def _nameless_owners(rows: Rows, has_answers: Callable[[int], bool]) -> list[str]:
    _report_unnamed_pages(rows)
    labels = []
    for entry, typed in enumerate(rows.ids):
        if typed.startswith(UNNAMED_PAGE) or (typed and not rows.variants[entry] and is_remark(typed)):
            typed = ""
        elif not typed and has_answers(entry):
            typed = rows.variants[entry]
            if not typed:
                fix = Message("enter the code printed on the paper")
                raise ExamgenError(
                    Message("the row has answers, but no id or variant"), where=rows.table.where(entry), fix=fix
                )
        labels.append(typed)
    spelling: dict[str, str] = {}
    owner_of = {}
    for typed, entry in sorted({typed: entry for entry, typed in enumerate(labels)}.items()):
        cleaned = clean_id(typed)
        if is_rounded(cleaned):
            refuse_rounded(cleaned, rows.table.where(entry))
        owner_of[typed] = spelling.setdefault(fold(cleaned), cleaned)
    return [owner_of[typed] for typed in labels]


def _report_unnamed_pages(rows: Rows) -> None:
    """A scanned page whose student number is still in doubt is nobody's. Raises ExamgenError if all are."""
    first_entries: dict[str, int] = {}
    for entry, typed in enumerate(rows.ids):
        if typed.startswith(UNNAMED_PAGE):
            first_entries.setdefault(typed, entry)
    if not first_entries:
        return
    fix = Message("confirm the student numbers in check.xlsx, and run examgen scan again")
    if all(typed in first_entries for typed in rows.ids):
        raise ExamgenError(Message("no scanned page has a student yet"), where=rows.table.path, fix=fix)
    rows.unknown.extend(Unknown(rows.table.rows[entry], typed, []) for typed, entry in first_entries.items())
    rows.warn(
        Message(
            "{file}: {count} scanned page(s) have no student yet, and were not graded; {fix}",
            file=rows.table.path,
            count=len(first_entries),
            fix=fix,
        )
    )


def _report_unknown(
    rows: Rows, owners: list[str], matcher: IdMatcher, clues: list[list[str]], has_answers: Callable[[int], bool]
) -> None:
    seen = set()
    for entry, owner in enumerate(owners):
        typed = rows.ids[entry]
        name = rows.names[entry]
        if owner or (typed, name) in seen or not (typed or has_answers(entry)):
            continue
        if typed or name:
            seen.add((typed, name))
        student_id = clean_id(typed)
        where = rows.table.where(entry)
        refuse_rounded(student_id, where)
        if is_remark(typed or name) and any(map(str.isalpha, typed or name)):
            rows.warn(Message("{where}: not a student, and left out", where=where))
            continue
        near: list[str] = []
        if len(rows.unknown) < _MOST_SEARCHES:
            hints = [*(cells[entry] for cells in clues), typed]
            near = list(dict.fromkeys(each for hint in hints for each in matcher.near(hint)))[:5]
        rows.unknown.append(Unknown(rows.table.rows[entry], student_id, near))
        cause = (
            Message("the id '{student}' is not on the roster", student=student_id[:60])
            if typed
            else Message("the row has no id")
        )
        hint = Message("; near it: {near}", near=listing(near)) if near else ""
        rows.warn_of(_KIND, Message("{where}: {cause}, and was not graded{hint}", where=where, cause=cause, hint=hint))
