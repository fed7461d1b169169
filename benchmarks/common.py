"""Made-up classes, and whole-process measurements."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import psutil

from examgen.commands.start import example_text


class Run(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the process and all its children together
    output: str
    cpu_seconds: float  # of the process and all its children; 0 on Windows


def write_class(folder: Path, students: int, seed: str = "benchmark") -> tuple[Path, Path]:
    """The five-problem final, and a roster for it."""
    folder.mkdir(parents=True, exist_ok=True)
    exam, roster = folder / "exam.toml", folder / "roster.csv"
    exam.write_text(example_text("final", seed), "utf-8")
    rows = (f"{20_000_000 + number},Örnek Öğrenci {number}\n" for number in range(students))
    roster.write_text("student_id,name\n" + "".join(rows), "utf-8")
    return exam, roster


def _memory(process: psutil.Process) -> int:
    try:
        return int(sum(each.memory_info().rss for each in (process, *process.children(recursive=True))))
    except psutil.Error:
        return 0


def _children_cpu() -> float:
    times = os.times()
    return times.children_user + times.children_system


def command(*arguments: object, checkout: Path | None = None) -> Run:
    """Run examgen as a user would, from the start of the interpreter to its exit.

    `checkout` is the folder of another version, to be run in place of this one.
    """
    start = time.perf_counter()
    cpu_at_start = _children_cpu()
    peak = 0
    line = [sys.executable, "-m", "examgen", *map(str, arguments)]
    with subprocess.Popen(
        line, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", cwd=checkout
    ) as process:
        watched = psutil.Process(process.pid)
        while True:
            try:
                output = process.communicate(timeout=0.2)[0]
                break
            except subprocess.TimeoutExpired:
                peak = max(peak, _memory(watched))
    if process.returncode:
        raise RuntimeError(output)
    return Run(time.perf_counter() - start, peak / 2**20, output, _children_cpu() - cpu_at_start)
