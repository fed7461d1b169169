"""What the command line prints besides results: progress, warnings and questions."""

import os
import re
import shlex
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from examgen.listener import Progress

_QUIET_SECONDS = 3  # between lines of progress in a log
_PLAIN_WORD = re.compile(r"[\w%=./:+\\-]+" if os.name == "nt" else r"[\w%=./:+-]+")


def use_utf8() -> None:
    """Turkish letters and Greek symbols must print whatever the locale."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def can_ask() -> bool:
    """Whether a person sits at the terminal; a script is never kept waiting."""
    return all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr))


def confirm(losses: list[str]) -> bool:
    print(*losses, sep="\n", file=sys.stderr)
    try:
        answer = input("Go on? A copy of the earlier results will be kept. [y/N] ")
    except EOFError:
        return False
    return answer.strip().lower() in ("y", "yes", "e", "evet")


def command_line(*words: object) -> str:
    """An examgen command that can be pasted into a shell, on Windows too."""
    return " ".join(text if _PLAIN_WORD.fullmatch(text) else _quoted(text) for text in map(str, ("examgen", *words)))


def _quoted(text: str) -> str:
    return f'"{text}"' if os.name == "nt" else shlex.quote(text)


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
    bars = rich.Progress(*columns, rich.TimeRemainingColumn(), console=Console(stderr=True), transient=True)
    bar = bars.add_task("Working", total=None)

    def show(task: str, done: int, total: int) -> None:
        bars.update(bar, description=task, completed=done, total=total)
        bars.start()  # not before there is progress, so that a question can be asked first

    try:
        yield show
    finally:
        if bars.live.is_started:
            bars.stop()
