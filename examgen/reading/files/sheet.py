"""What every file format is turned into: rows of text."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Sheet:
    """One candidate for a file's table: a workbook's sheet, or a text split at one delimiter."""

    rows: Callable[[], Iterator[list[str]]]  # from the file's first row, each cell not yet trimmed
    name: str = ""
    delimiter: str = ""
    hidden: bool = False
    first_row: int = 1  # its number in messages


def column_letters(index: int) -> str:
    """A column as a spreadsheet names it: 0 is A, 26 is AA."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
