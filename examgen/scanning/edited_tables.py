"""Reads the tables of a scan folder that a person types into. It needs none of the scanning libraries."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from examgen.errors import ExamgenError
from examgen.listener import Warn
from examgen.reading.files.table import read_table
from examgen.reading.text import unguard

CHECK_WORKBOOK = "check.xlsx"

Row = dict[str, str]


def read_rows(path: Path, needed: Sequence[str], warn: Warn) -> Iterator[tuple[Row, str]]:
    """Each row's cells by heading, and its place. Raises ExamgenError unless each needed column is there once."""
    table = read_table(path, lambda cells: len({cell.lower() for cell in cells} & set(needed)), warn)
    header = [heading.lower() for heading in table.header]
    for name in needed:
        if header.count(name) != 1:
            cause = f"there is {'more than one' if name in header else 'no'} column {name}"
            raise ExamgenError(cause, where=table.where(), fix=f"head one column each {', '.join(needed)}")
    for entry, cells in enumerate(zip(*table.columns, strict=True)):
        yield dict(zip(header, map(unguard, cells), strict=True)), table.where(entry)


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
    return (
        f"{count} cell(s) of {workbook} have been filled in, but do not count yet. "
        f"Run examgen scan again with --out {answers.parent}, and then grade again."
    )
