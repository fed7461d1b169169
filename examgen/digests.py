"""Hashes that are the same on every machine."""

import hashlib
import json
from pathlib import Path
from typing import Any


def digest(*parts: Any) -> str:
    """A hash that is the same on every machine."""
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()


def stream(*parts: Any) -> int:
    """The number of a random stream that depends on `parts` alone."""
    return int(digest(*parts)[:16], 16)


def digest_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
