"""Reads the tables of a scan folder that a person types into. It needs none of the scanning libraries."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from examgen.errors import ExamgenError
from examgen.listener import Warn
from examgen.messages import Message
from examgen.reading.files.table import read_table
from examgen.reading.text import unguard

CHECK_WORKBOOK = "check.xlsx"

Row = dict[str, str]


def read_rows(path: Path, needed: Sequence[str], warn: Warn) -> Iterator[tuple[Row, int]]:
    """Each row's cells by heading, and its number. Raises ExamgenError unless each needed column is there once."""
    table = read_table(path, lambda cells: len({cell.lower() for cell in cells} & set(needed)), warn)
    header = [heading.lower() for heading in table.header]
    for name in needed:
        if header.count(name) != 1:
            if name in header:
                cause = Message("there is more than one column {name}", name=name)
            else:
                cause = Message("there is no column {name}", name=name)
            raise ExamgenError(
                cause, where=table.where(), fix=Message("head one column each {names}", names=", ".join(needed))
            )
    for number, cells in zip(table.rows, zip(*table.columns, strict=True), strict=True):
        yield dict(zip(header, map(unguard, cells), strict=True)), number


def unused_checks_warning(answers: Path) -> str | None:
    """A warning if the check.xlsx beside this answers file has been filled in since `scan` wrote it."""
    workbook = answers.with_name(CHECK_WORKBOOK)
    try:
        rows = read_rows(workbook, ("answer", "state", "reading"), lambda _: None)
        count = sum(row["answer"] != row["reading"] or row["state"] not in ("check", "") for row, _ in rows)
    except ExamgenError:  # there is none, or it is not the one that `scan` writes
        return None
    if not count:
        return None
    return Message(
        "{count} cell(s) of {file} have been filled in, but do not count yet. Run examgen scan again with "
        "--out {folder}, and then grade again.",
        count=count,
        file=workbook,
        folder=answers.parent,
    )
