"""Tables in HTML or Excel 2003 XML, which student systems hand out under the name .xls."""

import re
from functools import partial
from html.parser import HTMLParser
from pathlib import Path

from examgen.errors import ExamgenError
from examgen.messages import Message
from examgen.reading import limits
from examgen.reading.files.number_formats import as_shown, id_pattern
from examgen.reading.files.sheet import Sheet
from examgen.reading.text import ExactNumber, tidy


def is_web_page(text: str) -> bool:
    return bool(re.match(r"\s*<(\?xml|!doctype|!--|html|head|meta|body|table|div|style)", text, re.IGNORECASE))


def web_page_sheets(text: str, path: Path) -> list[Sheet]:
    parser = _Tables(path)
    try:
        parser.feed(re.sub(r"<(/?)Style\b(?= ss:|>)", r"<\1ss:Style", text))  # not to be skipped as a page's CSS
    except AssertionError:  # how HTMLParser reports a malformed declaration
        raise ExamgenError(
            Message("the web page is damaged"), where=path, fix=Message("save its table as XLSX or CSV")
        ) from None
    parser.end_cell()
    if not parser.tables:
        raise ExamgenError(
            Message("this is a web page with no table in it"), where=path, fix=Message("export it as XLSX or CSV")
        )
    return [
        Sheet(partial(iter, rows), Message("table {number}", number=number))
        for number, rows in enumerate(parser.tables, 1)
    ]


class _Tables(HTMLParser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.path = path
        self.tables: list[list[list[str]]] = []
        self.unclosed: list[list[list[str]]] = []
        self.cell: list[str] | None = None
        self.span = 1
        self.numeric = False
        self.style: str | None = None  # that is being defined, or that the cell has
        self.patterns: dict[str | None, str] = {}  # of ids, by style

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = dict(attrs)
        if tag in ("table", "tr", "row", "td", "th", "cell"):
            self.end_cell()
        if tag == "table":
            self.tables.append([])
            self.unclosed.append(self.tables[-1])
        elif tag in ("tr", "row") and self.unclosed:
            self.unclosed[-1].append([])
        elif tag in ("td", "th", "cell") and self.unclosed and self.unclosed[-1]:
            row = self.unclosed[-1][-1]
            row += [""] * (self.count(values.get("ss:index")) - 1 - len(row))
            self.span = self.count(values.get("colspan")) or self.count(values.get("ss:mergeacross")) + 1
            self.cell, self.numeric = [], False
            self.style = values.get("ss:styleid")
        elif tag == "ss:style":
            self.style = values.get("ss:id")
        elif tag == "numberformat":
            self.patterns[self.style] = id_pattern(values.get("ss:format") or "")
        elif tag == "data":
            self.numeric = values.get("ss:type") == "Number"
        elif tag in ("br", "p", "sup"):
            self.handle_data("^" if tag == "sup" else " ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("table", "tr", "row", "td", "th", "cell", "data"):
            self.end_cell()
        if tag == "table" and self.unclosed:
            self.unclosed.pop()

    def handle_data(self, data: str) -> None:
        if self.cell is not None:
            self.cell.append(data)

    def end_cell(self) -> None:
        if self.cell is not None:
            text = tidy(" ".join("".join(self.cell).split()))
            row = self.unclosed[-1][-1]
            if self.numeric:
                text = as_shown(ExactNumber(text), self.patterns.get(self.style, ""))
            row += [text, *[""] * (self.span - 1)]
            self.cell = None

    def count(self, text: str | None) -> int:
        number = int(text[:9]) if text and text.isdecimal() else 0
        if number > limits.COLUMNS:
            cause = Message("the table is wider than the limit of {most:,} columns", most=limits.COLUMNS)
            raise ExamgenError(cause, where=self.path, fix=Message("save the columns that are needed as XLSX or CSV"))
        return number
