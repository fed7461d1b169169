"""A look inside a workbook before calamine loads it.

Calamine lays each sheet out in full, so one far-away cell would take gigabytes. It also gives
`#VALUE!` as an empty cell, which would pass for an unanswered item.
"""

import html
import io
import re
import struct
import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree
from xml.parsers import expat

from examgen.errors import ExamgenError
from examgen.reading import limits
from examgen.reading._sheet import column_letters

Errors = dict[int, dict[int, str]]  # text by row and column, both from 0

_PLACE = rb"""\br=["']([A-Z]{1,7})(\d{1,12})["']"""
_FILLED = re.compile(_PLACE + rb"[^<>/]*>(?!</)")
_FAILED = re.compile(rb"""\bt=["']e["'][^<>/]*>|<(?:\w+:)?f\b[^<>]*>[^<>]*</(?:\w+:)?f>(?:<v ?/>|<v></v>)?</""")
_XLS_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_XLS_CELLS = (0x0006, 0x00BD, 0x00FD, 0x0203, 0x0204, 0x0205, 0x027E)


def survey(data: bytes, path: Path) -> dict[str, Errors]:
    """Refuse a workbook that is past the limits, and find each sheet's error cells."""
    if not data.startswith(b"PK"):
        return _survey_xls(_xls_stream(data), path)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_BYTES:
            cause = f"the workbook unpacks to more than the limit of {limits.UNPACKED_BYTES // 10**6:,} MB"
            raise ExamgenError(cause, where=path, fix="save the one sheet that is needed as CSV")
        if archive.testzip():  # also catches a part that is larger than it claims
            raise zipfile.BadZipFile
        if "content.xml" in archive.namelist():
            return _OdsSurvey(path).run(archive)
        return {name: _survey_xlsx(archive, part, name, path) for name, part in _xlsx_parts(archive)}


def _check_extent(rows: int, columns: int, sheet: str, path: Path) -> None:
    if columns > limits.COLUMNS or rows * columns > limits.SHEET_CELLS:
        raise ExamgenError(
            f"the sheet reaches row {rows:,} and column {column_letters(columns - 1)}, past the limit of "
            f"{limits.COLUMNS:,} columns or {limits.SHEET_CELLS:,} cells",
            where=f"{path}, sheet '{sheet}'",
            fix="delete any stray cell far from the table (Ctrl+End finds it), or save the table as CSV",
        )


def _xlsx_parts(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    """Each sheet's name and its place in the archive."""
    parts = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    links = ElementTree.fromstring(archive.read(parts["xl/_rels/workbook.xml.rels"]))
    targets = {link.get("Id"): link.get("Target", "").lower() for link in links}
    for sheet in ElementTree.fromstring(archive.read(parts["xl/workbook.xml"])).iterfind("{*}sheets/{*}sheet"):
        target = targets[next(value for key, value in sheet.items() if key.endswith("}id"))]
        yield sheet.get("name", ""), parts["xl/" + target.lstrip("/").removeprefix("xl/")]


def _survey_xlsx(archive: zipfile.ZipFile, part: str, sheet: str, path: Path) -> Errors:
    errors: Errors = {}
    rows = columns = 0
    rest = b""
    with archive.open(part) as file:
        while block := file.read(1 << 22):
            xml, _, rest = (rest + block).rpartition(b"row>")
            rest = rest[-(1 << 24) :]
            if places := _FILLED.findall(xml):
                rows = max(rows, *map(int, {number for _, number in places}))
                columns = max(columns, *map(_column_number, {letters for letters, _ in places}))
                _check_extent(rows, columns, sheet, path)
            if b'"e"' in xml or b"'e'" in xml or b"f>" in xml:
                for row, column, text in _xlsx_errors(xml):
                    errors.setdefault(row, {})[column] = text
    return errors


def _xlsx_errors(xml: bytes) -> Iterator[tuple[int, int, str]]:
    """Error cells, and formulas that were saved without a result."""
    for found in _FAILED.finditer(xml):
        start = xml.rfind(b"<", 0, found.start())
        cell = re.split(rb"</(?:\w+:)?c>", xml[start : found.end() + 2000], maxsplit=1)[0]
        place, content = re.search(_PLACE, cell), re.findall(rb">([^<>]+)</", cell)
        empty_text = b'"str"' in cell and b"<v" in cell
        if place and content and not empty_text:
            text = html.unescape(content[-1].decode("utf-8", "replace"))
            yield int(place[2]) - 1, _column_number(place[1]) - 1, text if text[0] == "#" else "#N/A =" + text


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters)))


class _OdsSurvey:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.errors: dict[str, Errors] = {}
        self.sheet = ""
        self.row = self.next_row = self.column = self.width = 0
        self.failed = range(0)  # the columns of the error cell being read

    def run(self, archive: zipfile.ZipFile) -> dict[str, Errors]:
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.CharacterDataHandler = self.start, self.text
        with archive.open("content.xml") as file:
            parser.ParseFile(file)
        return self.errors

    def start(self, tag: str, values: dict[str, str]) -> None:
        if tag in ("table:table-cell", "table:covered-table-cell"):
            first = self.column
            self.column += int(values.get("table:number-columns-repeated", 1))
            self.failed = range(first, self.column if values.get("calcext:value-type") == "error" else first)
            if "office:value-type" in values or self.failed:
                self.width = max(self.width, self.column)
                _check_extent(self.next_row, self.width, self.sheet, self.path)
        elif tag == "table:table-row":
            self.row, self.column = self.next_row, 0
            self.next_row += int(values.get("table:number-rows-repeated", 1))
        elif tag == "table:table":
            self.sheet, self.next_row, self.width = values.get("table:name", ""), 0, 0

    def text(self, text: str) -> None:
        if self.failed and text.strip():
            for row in range(self.row, self.next_row):
                self.errors.setdefault(self.sheet, {}).setdefault(row, {}).update(dict.fromkeys(self.failed, text))
            self.failed = range(0)


def _xls_stream(data: bytes) -> bytes:
    """The workbook's records, out of the compound file that holds them."""
    size = 1 << struct.unpack_from("<H", data, 30)[0]
    directory, _, cutoff, small_table, _, more, more_count = struct.unpack_from("<7I", data, 48)
    body = data[size:]

    def numbers(block: bytes) -> list[int]:
        return [number for (number,) in struct.iter_unpack("<I", block)]

    def follow(start: int, table: list[int], store: bytes, step: int) -> bytes:
        seen: dict[int, bytes] = {}
        while start < len(table):
            if start in seen:
                raise ValueError("the sectors form a loop")
            seen[start], start = store[start * step : (start + 1) * step], table[start]
        return b"".join(seen.values())

    index = numbers(data[76:512])
    for _ in range(min(more_count, len(body) // size)):
        *listed, more = numbers(body[more * size : (more + 1) * size])
        index += listed
    table = numbers(b"".join(body[sector * size : (sector + 1) * size] for sector in index[: len(body) // size + 1]))
    entries = list(struct.iter_unpack("<64s52xII4x", follow(directory, table, body, size)))
    streams = {name.decode("utf-16-le", "replace").split("\0")[0].lower(): place for name, *place in entries}
    start, length = streams.get("workbook") or streams["book"]
    if length >= cutoff:
        return follow(start, table, body, size)[:length]
    small_store = follow(entries[0][1], table, body, size)
    return follow(start, numbers(follow(small_table, table, body, size)), small_store, 64)[:length]


def _survey_xls(stream: bytes, path: Path) -> dict[str, Errors]:
    errors: dict[str, Errors] = {}
    names: dict[int, str] = {}  # by where the sheet starts
    sheet, place, rows, columns = "", 0, 0, 0
    while place + 4 <= len(stream):
        if place in names:
            sheet, rows, columns = names[place], 0, 0
        kind, length = struct.unpack_from("<HH", stream, place)
        record, place = stream[place + 4 : place + 4 + length], place + 4 + length
        if kind == 0x002F:  # the rest is encrypted, which calamine reports
            break
        if kind == 0x0085:
            names[int.from_bytes(record[:4], "little")] = record[8:].decode(
                "utf-16-le" if record[7] == 1 else "latin-1"
            )
        elif kind == 0x0200 and length == 14:  # the declared size, for which calamine reserves memory
            top, bottom, left, right = struct.unpack_from("<IIHH", record)
            if not (top <= bottom <= 65536 and left <= right <= 256):
                raise ValueError("impossible sheet size")
        elif kind in _XLS_CELLS:
            row, column = struct.unpack_from("<HH", record)
            rows, columns = max(rows, row + 1), max(columns, column + 1)
            _check_extent(rows, columns, sheet, path)
            if kind == 0x0205 and record[7]:
                errors.setdefault(sheet, {}).setdefault(row, {})[column] = _XLS_ERRORS.get(record[6], "#N/A")
            elif kind == 0x0006 and record[6] == 2 and record[12:14] == b"\xff\xff":
                errors.setdefault(sheet, {}).setdefault(row, {})[column] = _XLS_ERRORS.get(record[8], "#N/A")
    return errors
