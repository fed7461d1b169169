"""A pandas DataFrame as a table in memory. pandas is never imported here: whoever has a frame has loaded it."""

import re
import sys
from collections.abc import Sequence
from numbers import Real
from typing import Any

from examgen.listener import Warn
from examgen.messages import Message
from examgen.reading.columns import ID_ROLES, is_named, role
from examgen.reading.files.cells import cell_text
from examgen.reading.files.memory import MemoryTable
from examgen.reading.text import ExactNumber

Column = tuple[str, list[object]]  # its heading and its cells

_NO_HEADING = re.compile(r"Unnamed: \d+(_level_\d+)?")  # what pandas puts for an empty one
_ITEM = re.compile(r"Q\d+\.\w", re.IGNORECASE)
_QUESTION = re.compile(r"Q\d+", re.IGNORECASE)
_NUMBER_ROLES = set(ID_ROLES) - {"email", "username"}
_SMALLEST_USUAL_ID = 1000


def is_frame(thing: object) -> bool:
    """Whether this is a DataFrame or a Series."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(thing, pandas.DataFrame | pandas.Series)


def frame_table(frame: Any, name: str, id_column: str | None, warn: Warn) -> MemoryTable:
    """A copy of the frame's cells, with its index as the first columns. Rows are numbered as by `iloc`, from 0."""
    if frame.ndim == 1:
        frame = frame.to_frame()
    has_headings = list(map(str, frame.columns)) != list(map(str, range(frame.shape[1])))  # not so with header=None
    columns = [
        (_heading(label) if has_headings else "", _cells(frame.iloc[:, place]))
        for place, label in enumerate(frame.columns)
    ]
    levels = [
        (_heading(label), _cells(frame.index.get_level_values(level))) for level, label in enumerate(frame.index.names)
    ]
    columns = [level for level in levels if level[0]] + columns
    for heading, cells in levels:
        if not heading and (heading := _missing_heading(cells, [known for known, _ in columns], id_column)):
            columns.insert(0, (heading, cells))
            if _are_small_numbers(cells):
                warn(
                    Message(
                        "{table}: the index is taken for the student numbers. If it is not, add a column student_id.",
                        table=name,
                    )
                )
    headings = [heading for heading, _ in columns]
    rows = zip(*(cells for _, cells in columns), strict=True)
    return MemoryTable(name, [headings, *rows], first_row=-1)


def warn_of_lost_zeros(table: MemoryTable, id_column: str | None, warn: Warn) -> None:
    """A roster's ids are printed as they are, and pandas reads 009901 as 9901 unless it is told not to."""
    headings, *rows = table.rows
    for place, heading in enumerate(map(str, headings)):
        if is_named(heading, id_column) if id_column else role(heading) in _NUMBER_ROLES:
            ids = [cell_text(row[place]) for row in rows if isinstance(row[place], Real)]
            ids = sorted(filter(None, ids), key=len)
            if ids and len(ids[0]) < len(ids[-1]) and len(ids[-1]) >= len(str(_SMALLEST_USUAL_ID)):
                warn(
                    Message(
                        "{table}: '{heading}' holds numbers, and {shortest} is shorter than {longest}. If it has "
                        "lost leading zeros, read the file with dtype=str.",
                        table=table,
                        heading=heading,
                        shortest=ids[0],
                        longest=ids[-1],
                    )
                )


def _cells(column: Any) -> list[object]:
    """The cells of a Series or an Index as plain Python values, with None for each kind of missing one."""
    kind = column.dtype.categories.dtype if column.dtype.name == "category" else column.dtype
    is_single = "float32" in kind.name.lower()
    cells: list[object] = []
    for cell, is_missing in zip(column.tolist(), column.isna().tolist(), strict=True):
        if is_missing:
            cells.append(None)
        elif is_single or type(cell).__name__ == "float32":
            cells.append(ExactNumber(f"{cell:.7g}"))  # further digits are noise, and would make an id another's
        else:
            cells.append(cell)
    return cells


def _heading(label: object) -> str:
    """One heading for a label of several levels: ("Q1", "M") and a pivot's ("answer", "Q1.M") are both Q1.M."""
    parts = [cell_text(part) for part in (label if isinstance(label, tuple) else [label])]
    parts = [part for part in parts if part and not _NO_HEADING.fullmatch(part)]
    if len(parts) > 1 and role(parts[0]) in ("answer", "value"):
        del parts[0]
    if len(parts) > 1 and _QUESTION.fullmatch(parts[0]) and not _ITEM.match(parts[1]):
        parts[:2] = [f"{parts[0]}.{parts[1]}"]
    if len(parts) < 2:
        return "".join(parts)
    if _ITEM.match(parts[0]):  # its unit stands under it
        return f"{parts[0]} [{' '.join(parts[1:]).strip('[]()')}]"
    whole = " ".join(parts)
    if role(whole) or role(parts[0]):  # such as ("points", "Q1.M"), which is no answer
        return whole
    return parts[-1] if role(parts[-1]) or _ITEM.match(parts[-1]) else whole


def _missing_heading(cells: list[object], headings: Sequence[str], id_column: str | None) -> str:
    """What a level of the index without a name holds: the ids or items that the columns lack, or else nothing."""
    roles = set(map(role, headings))
    texts = [cell_text(cell) for cell in cells]
    if any(map(_ITEM.match, texts)):
        return "" if roles & {"item", "question"} else "item"
    if roles & _NUMBER_ROLES or any(is_named(heading, id_column) for heading in headings):
        return ""
    if not cells or any(isinstance(cell, Real) and cell == 0 for cell in cells):  # it counts the rows
        return ""
    has_other_owner = bool(roles & {*ID_ROLES, "variant"}) or not any(roles) and not any(map(_ITEM.match, headings))
    return "" if _are_small_numbers(cells) and has_other_owner else "student_id"


def _are_small_numbers(cells: list[object]) -> bool:
    """Whether these may be the numbers of the rows that a filter has left."""
    return any(isinstance(cell, int) and cell < _SMALLEST_USUAL_ID for cell in cells)
