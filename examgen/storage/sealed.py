"""A lone output file. It ends with a digest of itself, which tells later whether a person has edited it."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO, TypeVar

from examgen.errors import ExamgenError
from examgen.listener import Warn
from examgen.messages import Message
from examgen.storage.folder import explained, name_beside
from examgen.storage.patience import patiently

_Result = TypeVar("_Result")


def _seal(content: bytes) -> bytes:
    return f"\n<!-- examgen {hashlib.sha256(content).hexdigest()} -->\n".encode()


ROOM = b" " * len(_seal(b""))  # the last bytes of a file, where its format allows a comment


def _is_ours(path: Path) -> bool:
    content = patiently(path.read_bytes) if path.is_file() else b""
    return content.endswith(_seal(content[: -len(ROOM)]))


def write(path: Path, fill: Callable[[BinaryIO], _Result], warn: Warn) -> tuple[Path, _Result]:
    """Put what `fill` writes, which ends with ROOM, at `path` or beside a file that is not ours.

    Returns where it went, and what `fill` returned.
    """
    with explained(path):
        if path.exists() and not path.is_file():
            raise ExamgenError(
                Message("this is not a file"), where=path, fix=Message("give --out the name of a file to write")
            )
        path.parent.mkdir(parents=True, exist_ok=True)
        draft, place = path.with_name(f".examgen-{os.getpid()}.part"), path
        try:
            with patiently(draft.open, "w+b") as file:
                result = fill(file)
                file.seek(0)
                seal = _seal(file.read()[: -len(ROOM)])
                file.seek(-len(ROOM), os.SEEK_END)
                file.write(seal)
                file.flush()
                os.fsync(file.fileno())
            while place.exists() and not _is_ours(place):
                place = place.with_name(name_beside(place.name))
            patiently(draft.replace, place)
        finally:
            patiently(draft.unlink, missing_ok=True)
    if place != path:
        warn(
            Message(
                "{file} is not as examgen wrote it, and is kept as it is. The new version is {new}.",
                file=path,
                new=place.name,
            )
        )
    return place, result
