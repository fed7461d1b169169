"""A cell that holds a number, a date or a truth value, as the text that the readers work on."""

import datetime
from decimal import Decimal
from numbers import Integral, Real

from examgen.reading.text import ExactNumber, tidy


def cell_text(cell: object) -> str:
    """A number becomes an ExactNumber. None and NaN are empty."""
    if isinstance(cell, str):
        return cell if isinstance(cell, ExactNumber) else tidy(cell).replace("\r\n", "\n")
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return "" if cell != cell else ExactNumber(f"{cell:.15g}")  # the digits that a spreadsheet keeps
    if isinstance(cell, Integral):
        return ExactNumber(cell)
    if isinstance(cell, Real | Decimal):
        return cell_text(float(cell))
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return "" if cell is None else str(cell)
