"""A problem's tables as they are printed: whole on the paper, and the rows that a step used in the key."""

from collections.abc import Callable, Collection, Sequence

from examgen.algebra import tables
from examgen.algebra.tables import TableData
from examgen.markup import numbers
from examgen.markup.text import Text
from examgen.render.document import Content, Grid, block

_MOST_ROWS = 30  # in one piece; a longer table goes on in another
_MOST_ACROSS = 12
_NARROW = 3  # columns; a narrower table of numbers is printed lying down, which saves room

Words = Callable[[str], Content]


class PrintedTable:
    def __init__(self, table: TableData, heading: Words, word: Words, language: str) -> None:
        """`heading` gives that of a column, and `word` the text of a cell that is no number."""
        self._headings = [heading(column) for column in table["units"]]
        self._holds_words = len(table["symbols"]) < len(table["units"])
        columns: list[list[Content]] = []
        for column in table["units"]:
            cells = tables.cells(table, column)
            if column in table["symbols"]:
                columns.append([Text(text) for text in _numerals([float(cell) for cell in cells], language)])
            else:
                columns.append([word(str(cell)) for cell in cells])
        self._rows = list(zip(*columns, strict=True))

    def whole(self, caption: Content) -> list[Grid]:
        lies_down = len(self._headings) <= _NARROW and len(self._rows) > _NARROW and not self._holds_words
        pieces = -(-len(self._rows) // (_MOST_ACROSS if lies_down else _MOST_ROWS))
        size = -(-len(self._rows) // pieces)
        grids: list[Grid] = []
        for start in range(0, len(self._rows), size):
            rows = (tuple(self._headings), *self._rows[start : start + size])
            grids.append(Grid(() if grids else caption, tuple(zip(*rows, strict=True)) if lies_down else rows))
        return grids

    def excerpt(self, caption: Content, rows: Sequence[int], bold: Collection[int]) -> Grid:
        shown = [
            tuple(block("Bold", cell) for cell in self._rows[row]) if row in bold else self._rows[row] for row in rows
        ]
        return Grid(caption, (tuple(self._headings), *shown))


def _numerals(values: list[float], language: str) -> list[str]:
    """If most of a column has the same decimals, the rest is filled up with zeros: 25.5, 30.7, 40.0."""
    texts = [numbers.exact(value) for value in values]
    decimals = [len(text.partition(".")[2]) for text in texts]
    if 2 * decimals.count(max(decimals)) > len(values) and not any("e" in text for text in texts):
        texts = [f"{value:.{max(decimals)}f}" for value in values]
    return [text.replace(".", numbers.DECIMAL_MARK[language]).replace("-", "−") for text in texts]
