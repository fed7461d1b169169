"""The time and memory of `examgen scan`."""

from collections.abc import Iterator
from pathlib import Path

from common import command, write_class

from examgen.exams import record
from examgen.simulation.scanned_class import scan_class
from examgen.simulation.sitting import Sitting

_FILLED = 300  # the pages of a larger class beyond these are handed in empty, which keeps the run short


def measure(folder: Path, students: int) -> tuple[str, str]:
    exam, roster = write_class(folder, students)
    command("build", exam, "--roster", roster, "--out", folder / "exam", "--keys", "none")
    built = record.read(folder / "exam")
    cells = Sitting(built, seed=1).cells
    sheets = {
        row: {item: column[row] for item, column in cells.items() if column[row] and row < _FILLED}
        for row in range(students)
    }
    scan_class(folder / "exam", built, sheets, folder / "pile.pdf")
    scanned = command("scan", folder / "exam", folder / "pile.pdf", "--out", folder / "scan")
    summary = next(line for line in scanned.output.splitlines() if line.startswith("Scanned"))
    measured = f"{scanned.seconds:.0f} s, {scanned.megabytes:.0f} MiB; {summary.partition('Cells: ')[2]}"
    return f"scanning {students:,} answer pages", measured


def run(folder: Path) -> Iterator[tuple[str, str]]:
    for students in (300, 3000):
        yield measure(folder / str(students), students)
