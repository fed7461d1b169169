"""The one table reader behind rosters, answers and marks."""

from array import array
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from examgen import places
from examgen.errors import ExamgenError, listing
from examgen.listener import Warn
from examgen.messages import Message
from examgen.reading import limits
from examgen.reading.files.decoding import decode, read_bytes
from examgen.reading.files.delimited import delimited_sheets
from examgen.reading.files.memory import MemoryTable, Source
from examgen.reading.files.sheet import Sheet, column_letters
from examgen.reading.files.web_page import is_web_page, web_page_sheets
from examgen.reading.files.workbook import is_workbook, workbook_sheets
from examgen.reading.text import ExactNumber

Score = Callable[[list[str]], int]

_HEADER_DEPTH = 100  # the header is among the first so many rows
_LONGEST_HEADING = 8000  # characters: Canvas heads a column with the whole question
_SCORED = 1000  # of them tell a header from another row
_BATCH = 200  # few enough rows at a time that the garbage collector stays idle
_NARROW = 12  # a table up to this wide may be a long one, which repeats its ids and items


@dataclass
class Table:
    """A header and the trimmed cells under it, by column. Empty rows are left out."""

    path: Source
    header: list[str]
    header_row: int
    columns: list[list[str]]
    rows: "array[int]" = field(default_factory=lambda: array("i"))  # each entry's row number in the file
    short_rows: list[int] = field(default_factory=list)  # rows of a text file that end before the header does
    titles: list[list[str]] = field(default_factory=list)  # the filled cells of each row above the header

    def where(self, *entries: int) -> str:
        """The place of these entries, or of the header."""
        numbers = sorted(self.rows[entry] for entry in entries) or [self.header_row]
        if numbers[-1] < 0:  # a DataFrame's headings are not one of its rows
            return places.whole_file(self.path)
        return places.rows(self.path, numbers)

    def column(self, index: int | None) -> list[str]:
        """A column's cells; a column that the file lacks is empty throughout."""
        return [""] * len(self.rows) if index is None else self.columns[index]

    def title(self, index: int) -> str:
        if self.header[index]:
            return f"'{self.header[index][:60]}'"
        return Message("{column} (no heading)", column=column_letters(index))


class _Header(NamedTuple):
    score: int
    rows_above: int
    cells: list[str]
    has_rows: bool
    sheet: Sheet
    titles: list[list[str]]


def read_table(path: Source, score: Score, warn: Warn) -> Table:
    """The table in a file of any supported kind, or in memory. Its header is the row that `score` rates highest."""
    headers = _headers(_sheets(path, warn), score)
    if not headers and isinstance(path, MemoryTable):
        raise ExamgenError(Message("the table is empty"), where=path, fix=Message("check that it is the right one"))
    if not headers:
        raise ExamgenError(
            Message("the file is empty"), where=path, fix=Message("check that it is the right file, and was saved")
        )
    best = max(headers, key=lambda h: (h.score > 0, not h.sheet.hidden, h.score, h.has_rows, _filled(h.cells)))
    rivals = [h.sheet.name for h in headers if h is not best and h.has_rows and h.score >= best.score > 0]
    if best.sheet.name and rivals:
        warn(
            Message(
                "{file}: only the sheet '{sheet}' was read, not {others}",
                file=path,
                sheet=best.sheet.name,
                others=listing([repr(name) for name in rivals]),
            )
        )
    return _load(best, path)


def _sheets(path: Source, warn: Warn) -> list[Sheet]:
    if isinstance(path, MemoryTable):
        return [path.sheet()]
    data = read_bytes(path)
    if is_workbook(data):
        return workbook_sheets(data, path)
    if data.startswith(b"%PDF"):
        raise ExamgenError(
            Message("this is a PDF, not a table"), where=path, fix=Message("export the list as XLSX or CSV")
        )
    text = decode(data, path, warn)
    return web_page_sheets(text, path) if is_web_page(text) else delimited_sheets(text, path)


def _headers(sheets: list[Sheet], score: Score) -> list[_Header]:
    """The likeliest header of each sheet that has any text."""
    headers = []
    for sheet in sheets:
        top: list[tuple[int, list[str]]] = []
        with suppress(ExamgenError):  # a wrong delimiter can break the quoting; a true fault is met again later
            for index, row in islice(_with_text(sheet), _HEADER_DEPTH):
                top.append((index, [" ".join(cell[:_LONGEST_HEADING].split()) for cell in row[: limits.COLUMNS + 1]]))
        if top:
            scores = [score([cell[:_SCORED] for cell in cells]) for _, cells in top]
            at = scores.index(max(scores))
            titles = [list(filter(None, cells)) for _, cells in top[:at]]
            headers.append(_Header(scores[at], *top[at], at + 1 < len(top), sheet, titles))
    if not headers and sheets:
        next(_with_text(sheets[0]), None)  # raises the fault, if that is why nothing was found
    return headers


def _with_text(sheet: Sheet) -> Iterator[tuple[int, list[str]]]:
    return ((index, row) for index, row in enumerate(islice(sheet.rows(), limits.ROWS)) if "".join(row).strip())


def _filled(cells: list[str]) -> int:
    return len(cells) - cells.count("")


def _load(header: _Header, path: Source) -> Table:
    header_row = header.rows_above + header.sheet.first_row
    table = Table(path, header.cells, header_row, [[] for _ in header.cells], titles=header.titles)
    rows = islice(header.sheet.rows(), header.rows_above, None)
    heading = next(rows)
    _check_size(table, table.header_row, len(heading))
    delimiter, width = header.sheet.delimiter, len(heading)
    shared: list[dict[str, str]] = [{} for _ in heading] if delimiter and width <= _NARROW else []
    batch: list[list[str]] = []
    for number, row in enumerate(rows, table.header_row + 1):
        if number > limits.ROWS:
            _check_size(table, number, width)
        text = "".join(row)
        if not text or text.isspace() or row == heading:  # joined files repeat their header
            continue
        if len(text) > limits.CELL_LENGTH and max(map(len, row)) > limits.CELL_LENGTH:
            cause = Message("a cell is longer than the limit of {most:,} characters", most=limits.CELL_LENGTH)
            raise ExamgenError(cause, where=places.row(path, number), fix=Message("shorten it"))
        batch.append(row if len(row) == width else _fit(row, number, delimiter, table))
        table.rows.append(number)
        if len(batch) == _BATCH:
            _check_size(table, number, width)
            _append(table, batch, shared, bool(delimiter))
    _append(table, batch, shared, bool(delimiter))
    return table


def _append(table: Table, batch: list[list[str]], shared: list[dict[str, str]], plain: bool) -> None:
    for index, cells in enumerate(zip(*batch, strict=True)):
        trimmed = list(map(str.strip, cells)) if plain else [c if type(c) is ExactNumber else c.strip() for c in cells]
        if shared and len(shared[index]) < 250_000:  # one string for all equal cells
            trimmed = list(map(shared[index].setdefault, trimmed, trimmed))
        table.columns[index] += trimmed
    batch.clear()


def _fit(row: list[str], number: int, delimiter: str, table: Table) -> list[str]:
    """A row cut or padded to the header's width."""
    width = len(table.header)
    if delimiter and "".join(row[width:]).strip():
        raise ExamgenError(
            Message(
                "the row has {cells} cells and the header has {headings}, so its cells may have shifted",
                cells=len(row),
                headings=width,
            ),
            where=places.row(table.path, number),
            fix=Message(
                "put any cell that holds {delimiter} in quotation marks, or give the extra column a heading",
                delimiter=repr(delimiter),
            ),
        )
    if delimiter and 1 < len(row) < width and any(table.header[len(row) :]):
        table.short_rows.append(number)
    return row[:width] + [""] * (width - len(row))


def _check_size(table: Table, row: int, width: int) -> None:
    if row > limits.ROWS:
        limit = Message("{count:,} rows", count=limits.ROWS)
    elif width > limits.COLUMNS:
        limit = Message("{count:,} columns", count=limits.COLUMNS)
    elif len(table.rows) * width > limits.CELLS:
        limit = Message("{count:,} cells", count=limits.CELLS)
    else:
        return
    cause = Message("the table has more than the limit of {limit}", limit=limit)
    raise ExamgenError(cause, where=places.row(table.path, row), fix=Message("remove what is not needed, or split it"))
