"""Tells whether files have changed, so that what was worked out from them can be remembered."""

from pathlib import Path

Stamp = tuple[tuple[int, int, int] | None, ...]


def stamp(*paths: Path) -> Stamp:
    return tuple(map(_one, paths))


def stamp_of_problem(problem: Path) -> Stamp:
    """Of a problem's one file, or of its folder's files and the code that its bank shares."""
    return stamp(problem, *sorted(problem.glob("*.*")), *sorted(problem.parent.glob("*.py")))


def _one(path: Path) -> tuple[int, int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
