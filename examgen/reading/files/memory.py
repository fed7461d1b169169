"""A table that is handed over in memory, wherever a file could be."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from examgen.reading.files.cells import cell_text
from examgen.reading.files.sheet import Sheet


@dataclass(frozen=True, eq=False)
class MemoryTable:
    """Rows as a workbook would hold them, the headings among them. A cell is a text, a number, a date or None."""

    name: str  # stands in messages where a file's path would: `the answers DataFrame`
    rows: Sequence[Sequence[object]] = field(repr=False)
    first_row: int = 1  # the number that messages give the first of `rows`

    def __str__(self) -> str:
        return self.name

    def sheet(self) -> Sheet:
        return Sheet(self._texts, first_row=self.first_row)

    def _texts(self) -> Iterator[list[str]]:
        for row in self.rows:
            yield [_storable(cell_text(cell)) for cell in row]


Source = Path | MemoryTable


def only_files(sources: Sequence[Source]) -> list[Path]:
    return [source for source in sources if isinstance(source, Path)]


def _storable(text: str) -> str:
    """Text that was decoded badly can hold halves of characters, which no file could store. They become `?`."""
    return text if text.isascii() else text.encode("utf-8", "replace").decode()
