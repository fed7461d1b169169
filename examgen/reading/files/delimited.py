"""CSV, TSV and their kin."""

import csv
import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import chain
from pathlib import Path

from examgen import places
from examgen.errors import ExamgenError
from examgen.messages import Message
from examgen.reading import limits
from examgen.reading.files.sheet import Sheet

_DECLARED = re.compile(r'"?sep=([^\w"\n])"?[,;\t ]*\n', re.IGNORECASE)
_BLOCK = 1 << 16


def delimited_sheets(text: str, path: Path) -> list[Sheet]:
    """The text split at each delimiter that it may use. The header will tell which is right."""
    if declared := _DECLARED.match(text):
        delimiters = [declared[1]]
    else:
        delimiters = [mark for mark in ",;\t|" if mark in text[:_BLOCK]] or [","]
    start = declared.end() - 1 if declared else 0  # its line end stays, so that rows keep their numbers
    return [Sheet(partial(_rows, text, start, mark, path), delimiter=mark) for mark in delimiters]


def _rows(text: str, start: int, delimiter: str, path: Path) -> Iterator[list[str]]:
    lines = chain.from_iterable(_blocks(text, start, delimiter))
    count = 0
    try:
        for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True):
            count += 1
            yield row
    except csv.Error as error:
        where = places.row(path, count + 1)
        if "field limit" in str(error):
            cause = Message("a cell is longer than the limit of {most:,} characters", most=limits.CELL_LENGTH)
            raise ExamgenError(
                cause, where=where, fix=Message('shorten it, or close the quotation mark (") in it')
            ) from None
        fix = Message('remove it, or put the whole cell in quotation marks and write each one inside as ""')
        raise ExamgenError(
            Message('a quotation mark (") is not closed at the end of its cell'), where=where, fix=fix
        ) from None


def _blocks(text: str, start: int, delimiter: str) -> Iterator[io.StringIO]:
    """Whole lines, a block at a time: one StringIO of a large text would take four bytes a character."""
    padding = re.compile(f'"[ \xa0]+(?={re.escape(delimiter)}|$)', re.MULTILINE)
    while start < len(text):
        end = text.find("\n", start + _BLOCK) + 1 or len(text)
        yield io.StringIO(padding.sub('"', text[start:end]))
        start = end
