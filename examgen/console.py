"""What the command line prints besides results: progress and warnings, on standard error."""

import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from examgen.listener import Progress

_QUIET_SECONDS = 3  # between lines of progress in a log


def use_utf8() -> None:
    """Turkish letters and Greek symbols must print whatever the locale."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


@contextmanager
def progress() -> Iterator[Progress]:
    """A bar on a terminal; elsewhere a line now and then."""
    if not sys.stderr.isatty():
        last = [time.monotonic()]

        def log(task: str, done: int, total: int) -> None:
            if time.monotonic() - last[0] > _QUIET_SECONDS:
                last[0] = time.monotonic()
                print(f"{task}: {done}/{total}", file=sys.stderr, flush=True)

        yield log
        return
    from rich import progress as rich
    from rich.console import Console

    columns = (rich.TextColumn("{task.description}", markup=False), rich.BarColumn(), rich.MofNCompleteColumn())
    with rich.Progress(*columns, rich.TimeRemainingColumn(), console=Console(stderr=True), transient=True) as bars:
        bar = bars.add_task("Working", total=None)
        yield lambda task, done, total: bars.update(bar, description=task, completed=done, total=total)
