"""Takes what a person has confirmed or corrected in check.xlsx or answers.csv."""

from collections.abc import Iterator
from pathlib import Path

from examgen.errors import ExamgenError, suggest
from examgen.exams.boxes import STUDENT_NUMBER
from examgen.exams.record import Record
from examgen.listener import Warn
from examgen.reading.files.table import Table, read_table
from examgen.reading.ids import IdMatcher
from examgen.reading.text import fold, unguard
from examgen.reading.values.numbers import is_blank
from examgen.scanning.confirmed import Confirmation, Confirmed
from examgen.scanning.entries import Cell, State, sheet_cells
from examgen.scanning.pile import Sheet
from examgen.scanning.store import Store

_NEEDED = ("student_id", "item", "answer", "state")
_YES = {"confirmed", "confirm", "ok", "x", "yes", "evet", "onay", "onaylandi", "tamam", "✓"}
_NO = {"", *(state.value for state in State if state is not State.CONFIRMED)}


def take(paths: list[Path], record: Record, sheets: list[Sheet], store: Store, confirmed: Confirmed, warn: Warn) -> int:
    """Add the news in these files to `confirmed`, and return how many there were.

    `sheets` are those that the files were written from. Raises ExamgenError, having added nothing, at a row that
    cannot be placed, or that another row contradicts.
    """
    news: dict[tuple[str, str], tuple[Confirmation, str]] = {}
    for path in paths:
        table = read_table(path, lambda cells: len(set(cells) & set(_NEEDED)), warn)
        for row, where in _Rows(table, record, sheets, store, confirmed).news():
            first, first_place = news.setdefault((row.scan, row.item), (row, where))
            if first.answer != row.answer:
                cause = f"{row.item} of {row.student_id} is '{row.answer}' here, and '{first.answer}' in {first_place}"
                raise ExamgenError(cause, where=where, fix="make the two agree")
    for row, _ in news.values():
        confirmed.add(row)
    return len(news)


class _Rows:
    def __init__(self, table: Table, record: Record, sheets: list[Sheet], store: Store, confirmed: Confirmed) -> None:
        if absent := [name for name in _NEEDED if name not in table.header]:
            fix = "put its heading back, or move the file away to have it written anew"
            raise ExamgenError(f"there is no column {absent[0]}", where=table.where(), fix=fix)
        self._table = table
        self._record = record
        self._store = store
        self._confirmed = confirmed
        self._cells: tuple[Sheet, dict[str, Cell]] | None = None  # of the last sheet that was looked at
        self._matcher = IdMatcher(list({sheet.student.id: sheet.student for sheet in sheets}.values()))
        self._by_student: dict[str, list[Sheet]] = {}
        self._by_scan: dict[str, Sheet] = {}
        for sheet in sheets:
            self._by_student.setdefault(sheet.student.id, []).append(sheet)
            self._by_scan |= {scan: sheet for scans in sheet.scans.values() for scan in scans}

    def news(self) -> Iterator[tuple[Confirmation, str]]:
        """Each row that says something new, and its place."""
        for entry, cells in enumerate(zip(*self._table.columns, strict=True)):
            row = dict(zip(self._table.header, map(unguard, cells), strict=True))
            try:
                for found in (self._new_owner(row), self._new_answer(row)):
                    if found:
                        yield found, self._table.where(entry)
            except ExamgenError as error:
                raise error.at(self._table.where(entry)) from None

    def _new_owner(self, row: dict[str, str]) -> Confirmation | None:
        """On a nameless paper, a changed student_id says whose page it is."""
        sheet = self._by_scan.get(row.get("scan", ""))
        typed = row["student_id"]
        if self._record.named or not sheet or not typed or self._matcher.find(typed) == sheet.student.id:
            return None
        return Confirmation(typed, STUDENT_NUMBER, typed, row["scan"])

    def _new_answer(self, row: dict[str, str]) -> Confirmation | None:
        state = fold(row["state"])
        if state not in _YES | _NO:
            raise ExamgenError(f"the state '{row['state']}' is unknown", fix="write confirmed, or leave it as it was")
        is_corrected = "reading" in row and row["answer"] != row["reading"]
        if not (is_corrected or state in _YES):
            return None
        item = row["item"]
        sheet = self._sheet(row)
        cell = self._cell(sheet, item)
        answer = "" if is_blank(row["answer"]) else row["answer"]
        if "reading" in row and not is_corrected:
            answer = cell.reading.text  # a spreadsheet may have made a date of both columns
        if item == STUDENT_NUMBER and not answer:
            raise ExamgenError("the student number is empty", fix="type it into the column answer")
        if cell.is_confirmed and answer == cell.reading.text:
            return None
        return Confirmation(sheet.student.id, item, answer, cell.scan)

    def _cell(self, sheet: Sheet, item: str) -> Cell:
        if self._cells is None or self._cells[0] is not sheet:
            self._cells = (sheet, sheet_cells(self._record, sheet, self._store, self._confirmed))
        cells = self._cells[1]
        if item not in cells:
            raise ExamgenError(f"'{item}' has no box on this sheet", fix=suggest(item, cells))
        return cells[item]

    def _sheet(self, row: dict[str, str]) -> Sheet:
        if sheet := self._by_scan.get(row.get("scan", "")):
            return sheet
        sheets = self._by_student.get(self._matcher.find(row["student_id"]) or "", [])
        if len(sheets) > 1:
            sheets = [sheet for sheet in sheets if self._record.variants[sheet.paper] == row.get("variant")]
        if len(sheets) != 1:
            fix = "type their answers into answer-sheet.xlsx instead, and grade both files together"
            raise ExamgenError(f"no scanned sheet of '{row['student_id']}' fits this row", fix=fix)
        return sheets[0]
