"""Takes what a person has confirmed or corrected in check.xlsx or answers.csv."""

from collections.abc import Iterator
from pathlib import Path

from examgen import places
from examgen.errors import ExamgenError, listing, suggest
from examgen.exams.boxes import STUDENT_NUMBER
from examgen.exams.record import Record
from examgen.listener import Warn
from examgen.messages import Message, any_of
from examgen.reading.ids import UNNAMED_PAGE, IdMatcher, clean_id, refuse_rounded
from examgen.reading.text import fold
from examgen.reading.values.numbers import is_blank
from examgen.scanning.confirmed import Confirmation, Confirmed
from examgen.scanning.edited_tables import Row, read_rows
from examgen.scanning.entries import Cell, State, sheet_cells
from examgen.scanning.pile import Sheet
from examgen.scanning.store import Store

_NEEDED = ("student_id", "item", "answer", "state")
_YES = {"confirmed", "confirm", "ok", "x", "yes", "evet", "onay", "onaylandi", "tamam", "✓"}
_NO = {"", *(state.value for state in State if state is not State.CONFIRMED)}


def take(paths: list[Path], record: Record, sheets: list[Sheet], store: Store, confirmed: Confirmed, warn: Warn) -> int:
    """Add the news in these files to `confirmed`, and return how many there were.

    `sheets` are those that the files were written from. A change that is not taken is a warning. Raises ExamgenError,
    having added nothing, at a row that cannot be placed, or that another row contradicts.
    """
    comparer = _Comparer(record, sheets, store, confirmed)
    news: dict[tuple[str, str], tuple[Confirmation, Path, int]] = {}
    for path in paths:
        for row, number in comparer.news(path, warn):
            first, first_path, first_number = news.setdefault((row.scan, row.item), (row, path, number))
            if first.answer != row.answer:
                first_place = places.row(first_path, first_number)
                cause = Message(
                    "{item} of {student} is '{answer}' here, and '{other}' in {place}",
                    item=row.item,
                    student=row.student_id,
                    answer=row.answer,
                    other=first.answer,
                    place=first_place,
                )
                raise ExamgenError(cause, where=places.row(path, number), fix=Message("make the two agree"))
    for row, _, _ in news.values():
        confirmed.add(row)
    return len(news)


class _Comparer:
    """Sets the rows of an edited table beside what the last run wrote."""

    def __init__(self, record: Record, sheets: list[Sheet], store: Store, confirmed: Confirmed) -> None:
        self._record = record
        self._store = store
        self._confirmed = confirmed
        self._last: tuple[Sheet, dict[str, Cell]] | None = None  # the sheet that was looked at last, and its cells
        self._matcher = IdMatcher([sheet.student for sheet in sheets])
        self._by_student: dict[str, list[Sheet]] = {}
        self._by_scan: dict[str, Sheet] = {}
        for sheet in sheets:
            self._by_student.setdefault(sheet.student.id, []).append(sheet)
            self._by_scan |= {scan: sheet for scans in sheet.scans.values() for scan in scans}

    def news(self, path: Path, warn: Warn) -> Iterator[tuple[Confirmation, int]]:
        """Each row that says something new, and its number."""
        unconfirmed = []
        given_away = {}
        for row, number in read_rows(path, _NEEDED, warn):
            if not row["item"]:
                continue  # a note or a total
            try:
                if self._has_new_owner(row):
                    if self._record.named:
                        given_away[self._sheet(row).student.id] = row["student_id"]
                    else:
                        yield Confirmation(row["student_id"], STUDENT_NUMBER, row["student_id"], row["scan"]), number
                if _says_confirmed(row) or _is_corrected(row):
                    if answer := self._new_answer(row):
                        yield answer, number
                elif "reading" not in row and self._differs(row):
                    unconfirmed.append(f"{row['student_id']} {row['item']} '{row['answer']}'")
            except ExamgenError as error:
                raise error.at(places.row(path, number)) from None
        if unconfirmed:
            warn(
                Message(
                    "{file}: {count} changed answer(s) were not taken: {answers}. Without the column reading, a "
                    "spreadsheet's changes look like yours: type them again, with the state confirmed.",
                    file=path,
                    count=len(unconfirmed),
                    answers=listing(unconfirmed),
                )
            )
        for owner, typed in given_away.items():
            warn(
                Message(
                    "{file}: the change of {owner} to '{typed}' was not taken; the page's codes say whose it is.",
                    file=path,
                    owner=owner,
                    typed=typed,
                )
            )

    def _has_new_owner(self, row: Row) -> bool:
        """Whether a person has changed student_id. Excel makes 2.02E+11 of a long one by itself."""
        sheet = self._by_scan.get(row.get("scan", ""))
        typed = row["student_id"]
        if not sheet or not typed or typed.startswith(UNNAMED_PAGE) or "E+" in typed.upper():
            return False
        return self._matcher.find(typed) != sheet.student.id

    def _new_answer(self, row: Row) -> Confirmation | None:
        item = row["item"]
        sheet = self._sheet(row)
        cells = self._cells(sheet)
        if item not in cells:
            raise ExamgenError(Message("'{item}' has no box on this sheet", item=item), fix=suggest(item, cells))
        cell = cells[item]
        answer = _answer(row)
        if "reading" in row and not _is_corrected(row):
            if row.get("reason") == "" and answer != cell.reading.text:
                return None  # it was confirmed before, and has now been withdrawn
            answer = cell.reading.text  # a spreadsheet may have made a date of both columns
        if item == STUDENT_NUMBER:
            if not answer:
                raise ExamgenError(
                    Message("the student number is empty"), fix=Message("type it into the column answer")
                )
            refuse_rounded(clean_id(answer))
        if cell.is_confirmed and answer == cell.reading.text:
            return None
        return Confirmation(sheet.student.id, item, answer, cell.scan)

    def _differs(self, row: Row) -> bool:
        """Whether the row's answer is none that the last run wrote for its student and item."""
        cells = [self._cells(sheet).get(row["item"]) for sheet in self._sheets(row)]
        written = {cell.reading.text.replace(",", ".") for cell in cells if cell} or {""}
        return _answer(row).replace(",", ".") not in written

    def _cells(self, sheet: Sheet) -> dict[str, Cell]:
        if self._last is None or self._last[0] is not sheet:
            self._last = (sheet, sheet_cells(self._record, sheet, self._store, self._confirmed))
        return self._last[1]

    def _sheets(self, row: Row) -> list[Sheet]:
        """Those that the row may be of: a student with a make-up paper has two."""
        if sheet := self._by_scan.get(row.get("scan", "")):
            return [sheet]
        sheets = self._by_student.get(self._matcher.find(row["student_id"]) or "", [])
        return [sheet for sheet in sheets if self._record.variants[sheet.paper] == row.get("variant")] or sheets

    def _sheet(self, row: Row) -> Sheet:
        sheets = self._sheets(row)
        if not sheets:
            refuse_rounded(clean_id(row["student_id"]))
            fix = Message("delete the row, type their answers into answer-sheet.xlsx, and grade both files together")
            if not self._record.named:
                fix = Message("put the id back as it was, and give the page's student number in check.xlsx")
            raise ExamgenError(Message("no page of '{student}' has been scanned", student=row["student_id"]), fix=fix)
        if len(sheets) > 1:
            variants = any_of(self._record.variants[sheet.paper] for sheet in sheets)
            fix = Message("say which is meant, {variants}, in a column variant", variants=variants)
            raise ExamgenError(
                Message(
                    "{count} papers of '{student}' have been scanned", count=len(sheets), student=row["student_id"]
                ),
                fix=fix,
            )
        return sheets[0]


def _says_confirmed(row: Row) -> bool:
    state = fold(row["state"])
    if state not in _YES | _NO:
        raise ExamgenError(
            Message("the state '{state}' is unknown", state=row["state"]),
            fix=Message("write confirmed, or leave it as it was"),
        )
    return state in _YES


def _is_corrected(row: Row) -> bool:
    return "reading" in row and row["answer"] != row["reading"]


def _answer(row: Row) -> str:
    return "" if is_blank(row["answer"]) else row["answer"]
