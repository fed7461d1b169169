"""File names from student ids, and paths as they are stored."""

import hashlib
import os
import re
from pathlib import Path

_PLAIN = re.compile(r"[^\W_][\w@.+-]{0,59}(?<!\.)")
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?|.*\.new", re.IGNORECASE)


def file_stem(student_id: str) -> str:
    """The id itself where every system allows it as a name, else its safe letters and a short hash."""
    if student_id.isascii() and _PLAIN.fullmatch(student_id) and not _RESERVED.fullmatch(student_id):
        return student_id
    safe = re.sub(r"[^A-Za-z0-9]+", "_", student_id).strip("_")[:40] or "id"
    return f"{safe}-{hashlib.sha256(student_id.encode()).hexdigest()[:8]}"


def relative(path: Path, start: Path) -> str:
    """The way from the folder `start`, which still holds after both have been moved together."""
    try:
        return Path(os.path.relpath(path.resolve(), start.resolve())).as_posix()
    except ValueError:  # another drive
        return path.resolve().as_posix()
