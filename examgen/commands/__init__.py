"""One module for each thing that a user asks examgen to do."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

Location = str | PathLike[str]
Locations = Location | Sequence[Location]


def paths(named: Locations | None) -> list[Path]:
    """One location, several or none, as a list."""
    if not named:
        return []
    return [Path(named)] if isinstance(named, str | PathLike) else [Path(each) for each in named]
