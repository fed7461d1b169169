"""A look inside a workbook before calamine loads it.

Calamine lays each sheet out in full, so one far-away cell would take gigabytes. It also gives
`#VALUE!` as an empty cell, which would pass for an unanswered item, and knows no number formats.
"""

import html
import io
import re
import struct
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from xml.etree import ElementTree
from xml.parsers import expat

from examgen.errors import ExamgenError
from examgen.messages import Message
from examgen.reading import limits
from examgen.reading.files.number_formats import id_pattern
from examgen.reading.files.sheet import column_letters

_ByCell = dict[int, dict[int, str]]  # text by row and column, both from 0

_PLACE = rb"""\br=["']([A-Z]{1,7})(\d{1,12})["']"""
_FILLED = re.compile(_PLACE + rb"[^<>/]*>(?!</)")
_FAILED = re.compile(rb"""\bt=["']e["'][^<>/]*>|<(?:\w+:)?f\b[^<>]*>[^<>]*</(?:\w+:)?f>(?:<v ?/>|<v></v>)?</""")
_STYLED = re.compile(rb"""<(?:\w+:)?c\s[^<>/]*?\bs=["'](\d{1,9})["'][^<>/]*>""")
_XLS_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_XLS_CELLS = (0x0006, 0x00BD, 0x00FD, 0x0203, 0x0204, 0x0205, 0x027E)


@dataclass
class SheetNotes:
    errors: _ByCell = field(default_factory=dict)
    id_patterns: _ByCell = field(default_factory=dict)  # for `number_formats.as_shown`


def survey(data: bytes, path: Path) -> dict[str, SheetNotes]:
    """Refuse a workbook that is past the limits, and find each sheet's error cells and padded numbers."""
    findings = _Findings(path)
    if not data.startswith(b"PK"):
        _survey_xls(_xls_stream(data), findings)
        return findings.notes
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_BYTES:
            cause = Message(
                "the workbook unpacks to more than the limit of {megabytes:,} MB",
                megabytes=limits.UNPACKED_BYTES // 10**6,
            )
            raise ExamgenError(cause, where=path, fix=Message("save the one sheet that is needed as CSV"))
        if archive.testzip():  # also catches a part that is larger than it claims
            raise zipfile.BadZipFile
        if "content.xml" in archive.namelist():
            _OdsSurvey(findings).run(archive)
        else:
            patterns = _xlsx_patterns(archive)
            for name, part in _xlsx_parts(archive):
                findings.start_sheet(name)
                _survey_xlsx(archive, part, patterns, findings)
    return findings.notes


class _Findings:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.notes: dict[str, SheetNotes] = {}
        self.sheet = ""
        self.rows = self.columns = self.earlier_cells = 0

    def start_sheet(self, name: str) -> None:
        self.earlier_cells += self.rows * self.columns
        self.sheet, self.rows, self.columns = name, 0, 0

    def reach(self, rows: int, columns: int) -> None:
        self.rows, self.columns = max(self.rows, rows), max(self.columns, columns)
        if self.columns > limits.COLUMNS or self.earlier_cells + self.rows * self.columns > limits.WORKBOOK_CELLS:
            raise ExamgenError(
                Message(
                    "the sheet reaches row {rows:,} and column {letters}, past the limit of {most_columns:,} "
                    "columns or {most_cells:,} cells in a workbook",
                    rows=self.rows,
                    letters=column_letters(self.columns - 1),
                    most_columns=limits.COLUMNS,
                    most_cells=limits.WORKBOOK_CELLS,
                ),
                where=Message("{file}, sheet '{sheet}'", file=self.path, sheet=self.sheet),
                fix=Message("delete any stray cell far from the table (Ctrl+End finds it), or save the table as CSV"),
            )

    def note_error(self, row: int, column: int, text: str) -> None:
        self.reach(row + 1, column + 1)
        self.notes.setdefault(self.sheet, SheetNotes()).errors.setdefault(row, {})[column] = text

    def note_pattern(self, row: int, column: int, pattern: str) -> None:
        if pattern:
            self.notes.setdefault(self.sheet, SheetNotes()).id_patterns.setdefault(row, {})[column] = pattern


def _xlsx_parts(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    """Each sheet's name and its place in the archive."""
    parts = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    links = ElementTree.fromstring(archive.read(parts["xl/_rels/workbook.xml.rels"]))
    targets = {link.get("Id"): link.get("Target", "").lower() for link in links}
    for sheet in ElementTree.fromstring(archive.read(parts["xl/workbook.xml"])).iterfind("{*}sheets/{*}sheet"):
        target = targets[next(value for key, value in sheet.items() if key.endswith("}id"))]
        yield sheet.get("name", ""), parts["xl/" + target.lstrip("/").removeprefix("xl/")]


def _xlsx_patterns(archive: zipfile.ZipFile) -> dict[int, str]:
    """The id pattern of each cell style that has one."""
    part = next((name for name in archive.namelist() if name.replace("\\", "/").lower() == "xl/styles.xml"), None)
    if part is None:
        return {}
    styles = ElementTree.fromstring(archive.read(part))
    formats = styles.iterfind("{*}numFmts/{*}numFmt")
    patterns = {each.get("numFmtId"): id_pattern(each.get("formatCode", "")) for each in formats}
    used = [patterns.get(style.get("numFmtId")) for style in styles.iterfind("{*}cellXfs/{*}xf")]
    return {number: pattern for number, pattern in enumerate(used) if pattern}


def _survey_xlsx(archive: zipfile.ZipFile, part: str, patterns: dict[int, str], findings: _Findings) -> None:
    rest = b""
    with archive.open(part) as file:
        while block := file.read(1 << 22):
            xml, _, rest = (rest + block).rpartition(b"row>")
            if len(rest) > 1 << 25:
                raise ValueError("a row that never ends")
            if places := _FILLED.findall(xml):
                rows, columns = {number for _, number in places}, {letters for letters, _ in places}
                findings.reach(max(map(int, rows)), max(map(_column_number, columns)))
            if b'"e"' in xml or b"'e'" in xml or b"f>" in xml:
                for row, column, text in _xlsx_errors(xml):
                    findings.note_error(row, column, text)
            for cell in _STYLED.finditer(xml) if patterns else ():
                if int(cell[1]) in patterns and (place := re.search(_PLACE, cell[0])):
                    findings.note_pattern(int(place[2]) - 1, _column_number(place[1]) - 1, patterns[int(cell[1])])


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
    def __init__(self, findings: _Findings) -> None:
        self.findings = findings
        self.row = self.next_row = self.column = 0
        self.failed = range(0)  # the columns of the error cell being read
        self.numbers = range(0)  # or those of the number cell

    def run(self, archive: zipfile.ZipFile) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.CharacterDataHandler = self.start, self.text
        parser.buffer_text = True
        with archive.open("content.xml") as file:
            parser.ParseFile(file)

    def start(self, tag: str, values: dict[str, str]) -> None:
        if tag in ("table:table-cell", "table:covered-table-cell"):
            first = self.column
            self.column += int(values.get("table:number-columns-repeated", 1))
            self.failed = range(first, self.column if values.get("calcext:value-type") == "error" else first)
            self.numbers = range(first, self.column if values.get("office:value-type") == "float" else first)
            if "office:value-type" in values or self.failed:
                self.findings.reach(self.next_row, self.column)
        elif tag == "table:table-row":
            self.row, self.column = self.next_row, 0
            self.next_row += int(values.get("table:number-rows-repeated", 1))
        elif tag == "table:table":
            self.findings.start_sheet(values.get("table:name", ""))
            self.next_row = 0

    def text(self, text: str) -> None:
        if self.failed and text.strip():
            for row, column in product(range(self.row, self.next_row), self.failed):
                self.findings.note_error(row, column, text)
            self.failed = range(0)
        elif self.numbers and text.startswith("0") and text.isdecimal():  # ODS keeps the text that a cell shows
            for row, column in product(range(self.row, self.next_row), self.numbers):
                self.findings.note_pattern(row, column, id_pattern("0" * len(text)))
            self.numbers = range(0)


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


def _survey_xls(stream: bytes, findings: _Findings) -> None:
    names: dict[int, str] = {}  # by where the sheet starts
    formats: dict[bytes, str] = {}  # id patterns, by the number of their format
    patterns: list[str] = []  # by cell style
    place = 0
    while place + 4 <= len(stream):
        if place in names:
            findings.start_sheet(names[place])
        kind, length = struct.unpack_from("<HH", stream, place)
        record, place = stream[place + 4 : place + 4 + length], place + 4 + length
        if kind == 0x002F:  # the rest is encrypted, which calamine reports
            break
        if kind == 0x0085:  # a sheet's name
            names[int.from_bytes(record[:4], "little")] = record[8:].decode(
                "utf-16-le" if record[7] == 1 else "latin-1"
            )
        elif kind == 0x041E:  # a number format
            formats[record[:2]] = id_pattern(
                record[5:].decode("utf-16-le" if record[4:5] == b"\1" else "latin-1", "replace")
            )
        elif kind == 0x00E0:  # a cell style
            patterns.append(formats.get(record[2:4], ""))
        elif kind == 0x0200 and length == 14:  # the declared size, for which calamine reserves memory
            top, bottom, left, right = struct.unpack_from("<IIHH", record)
            if not (top <= bottom <= 65536 and left <= right <= 256):
                raise ValueError("impossible sheet size")
        elif kind in _XLS_CELLS:
            row, column = struct.unpack_from("<HH", record)
            findings.reach(row + 1, column + 1)
            starts = range(4, length - 2, 6) if kind == 0x00BD else [4]  # that kind holds a run of numbers
            for offset, start in enumerate(starts):
                if (style := int.from_bytes(record[start : start + 2], "little")) < len(patterns):
                    findings.note_pattern(row, column + offset, patterns[style])
            if kind == 0x0205 and record[7]:  # an error value
                findings.note_error(row, column, _XLS_ERRORS.get(record[6], "#N/A"))
            elif kind == 0x0006 and record[6] == 2 and record[12:14] == b"\xff\xff":  # a formula that failed
                findings.note_error(row, column, _XLS_ERRORS.get(record[8], "#N/A"))
