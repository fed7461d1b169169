"""Files that are dropped on the desk: which kinds it takes, how large, and under what name."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from uuid import uuid4

from werkzeug.datastructures import FileStorage

from examgen.digests import digest_of
from examgen.storage.folder import explained
from examgen.storage.patience import patiently
from examgen.web.faults import Fault
from examgen.web.words import say

TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
SCANS = (".pdf", ".tif", ".tiff", ".jpg", ".jpeg", ".png")
LARGEST_REQUEST = 1_000_000_000  # bytes
_LARGEST_TABLE = 50_000_000
_NOT_IN_A_NAME = re.compile(r"[^\w .,()+-]+")
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def safe_name(typed: str) -> str:
    """A name for a file or folder that every system allows. Turkish letters stay. It may be empty."""
    name = _NOT_IN_A_NAME.sub("_", typed)[:80].strip(" .")
    return f"_{name}" if _DEVICE.fullmatch(name) else name


def name_of(upload: FileStorage, kinds: Collection[str], field: str) -> Path:
    """The name to keep it under, without any folder. Raises Fault unless it is of one of these kinds."""
    given = re.split(r"[/\\]", upload.filename or "")[-1]
    stem, dot, suffix = given.rpartition(".")
    suffix = dot + suffix.lower()
    if not given:
        raise Fault(say("errors.no_file"), field)
    if suffix not in kinds:
        raise Fault(say("errors.file_kind", name=given[:80], kinds=" ".join(kinds)), field)
    return Path((safe_name(stem) or "_") + suffix)


@contextmanager
def received(upload: FileStorage, folder: Path, name: Path, field: str) -> Iterator[Path]:
    """The file under its name in a hidden folder, to be looked at and then moved. What is left there is deleted."""
    waiting = folder / f".upload-{uuid4().hex}" / name
    try:
        with explained(folder):
            waiting.parent.mkdir(parents=True)
            upload.save(waiting)
        if name.suffix in TABLES and waiting.stat().st_size > _LARGEST_TABLE:
            raise Fault(say("errors.table_too_large", name=name, most=_LARGEST_TABLE // 10**6), field)
        try:
            yield waiting
        except Fault as fault:
            raise Fault(re.sub(rf"\S*{waiting.parent.name}.", "", fault.text), fault.field) from None
    finally:
        waiting.unlink(missing_ok=True)
        if waiting.parent.exists():
            waiting.parent.rmdir()


def move_into(folder: Path, file: Path) -> Path:
    """Under its own name, or with a number if another file has that. A file that is there already is there once."""
    with explained(folder):
        folder.mkdir(exist_ok=True)
        names = (file.name if number == 1 else f"{file.stem} ({number}){file.suffix}" for number in count(1))
        places = (folder / name for name in names)
        place = next(place for place in places if not place.exists() or digest_of(place) == digest_of(file))
        if place.exists():
            file.unlink()
        else:
            patiently(file.replace, place)
    return place
