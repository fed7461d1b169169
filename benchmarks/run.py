"""Every benchmark, as a Markdown table: `python benchmarks/run.py [NAME...]`."""

import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import desk
import fairness
import flags
import fuzz
import handwriting
import scan_pages
import scan_speed
import speed


def parsers(folder: Path) -> speed.Rows:
    found = fuzz.run(200_000)
    yield "fuzzing the parsers, 200,000 inputs", f"{found['crashes']} crashes, slowest {found['slowest_ms']} ms"


BENCHMARKS: dict[str, Callable[[Path], Iterator[tuple[str, str]]]] = {
    "start": speed.start,
    "pdfs": speed.pdfs,
    "keys": speed.keys,
    "memory": speed.memory,
    "sources": speed.sources,
    "grading": speed.grading,
    "flags": flags.run,
    "parsers": parsers,
    "fairness": fairness.run,
    "pages": scan_pages.run,
    "handwriting": handwriting.run,
    "scanning": scan_speed.run,
    "desk": desk.run,
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - BENCHMARKS.keys():
        sys.exit(f"Unknown: {', '.join(unknown)}. Choose from {', '.join(BENCHMARKS)}.")
    print("| work | measured |\n|---|---|")
    for name in sys.argv[1:] or BENCHMARKS:
        with tempfile.TemporaryDirectory() as scratch:
            for work, measured in BENCHMARKS[name](Path(scratch)):
                print(f"| {work} | {measured} |", flush=True)
