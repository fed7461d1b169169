"""CSV output: UTF-8 with a byte-order mark, commas, decimal points, and no cell that a spreadsheet would run."""

import csv
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

_NUMBER = re.compile(r"[+-]?[\d.,]*(e[+-]?\d+)?", re.IGNORECASE)
_RISKY = tuple("=+-@\t\r")


def text(cell: str) -> str:
    """A user's text as a cell. A leading apostrophe keeps `=1+1` from being taken for a formula."""
    return "'" + cell if cell.startswith(_RISKY) and not _NUMBER.fullmatch(cell) else cell


def number(value: float | None, figures: int = 10) -> str:
    return "" if value is None or value != value else f"{value:.{figures}g}"


def writer(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> Callable[[Path], None]:
    """A function that writes the table to a path. The caller passes users' text through `text`."""

    def write(path: Path) -> None:
        with path.open("w", encoding="utf-8", newline="") as file:
            file.write("\ufeff")
            table = csv.writer(file)
            table.writerow(header)
            table.writerows(rows)

    return write
