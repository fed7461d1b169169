"""Rosters, answers and marks as a caller gives them: files, DataFrames or tables in memory."""

from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from examgen.commands import Location
from examgen.errors import ExamgenError
from examgen.listener import Listener, Warn
from examgen.messages import Message
from examgen.reading.files.memory import MemoryTable, Source
from examgen.reading.frames import frame_table, is_frame, warn_of_lost_zeros
from examgen.reading.roster import read_roster
from examgen.reading.student import Roster

if TYPE_CHECKING:
    from pandas import DataFrame

GivenTable: TypeAlias = "Location | DataFrame | MemoryTable"
GivenTables: TypeAlias = "GivenTable | Sequence[GivenTable]"


def sources(given: "GivenTables | None", what: str, id_column: str | None, warn: Warn) -> list[Source]:
    """One table, several or none, as a list. `what` names them in messages: answers, marks or roster.

    Raises ExamgenError for anything that is no table.
    """
    if is_nothing(given):
        return []
    tables = _as_list(given)
    has_several_frames = sum(map(is_frame, tables)) > 1
    found: list[Source] = []
    for place, table in enumerate(tables):
        if isinstance(table, str | PathLike):
            found.append(Path(table))
        elif isinstance(table, MemoryTable):
            found.append(table)
        elif is_frame(table):
            name = f"the {what} DataFrame [{place}]" if has_several_frames else f"the {what} DataFrame"
            found.append(frame_table(table, name, id_column, warn))
        else:
            cause = f"the {what} cannot be read from a value of the type {type(table).__name__}"
            raise ExamgenError(cause, fix="give a file's path or a pandas DataFrame, such as pandas.DataFrame(rows)")
    return found


def is_nothing(given: object) -> bool:
    """A DataFrame refuses to say whether it is true."""
    return given is None or (isinstance(given, str) and not given)


def students_of(roster: "GivenTable | None", id_column: str | None, listener: Listener) -> Roster:
    """Raises ExamgenError unless `roster` is one usable class list."""
    found = sources(roster, "roster", id_column, listener.warn)
    if len(found) != 1:
        raise ExamgenError("the roster must be one file or one DataFrame", fix="put the whole class in one")
    if isinstance(found[0], MemoryTable) and is_frame(roster):
        warn_of_lost_zeros(found[0], id_column, listener.warn)
    try:
        return read_roster(found[0], id_column=id_column, warn=listener.warn, tell=listener.tell)
    except ExamgenError as error:
        if "--id-column" not in str(error):
            raise
        where = Message("{place}", place=error.where, option="id_column")  # so that the desk offers the columns
        raise ExamgenError(error.cause, where=where, fix=error.fix) from None


def _as_list(given: object) -> list[object]:
    """Other libraries' tables, and dictionaries, can be iterated too, but do not yield paths."""
    is_one = (
        isinstance(given, str | bytes | dict) or is_frame(given) or hasattr(given, "columns") or hasattr(given, "read")
    )
    return list(given) if isinstance(given, Iterable) and not is_one else [given]
