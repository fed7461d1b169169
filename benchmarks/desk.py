"""The desk as a process: how soon it answers, and how many keys checking the readings takes."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from http.cookiejar import CookieJar
from pathlib import Path
from re import findall
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import numpy as np
import scan_speed
from common import command, write_class
from speed import Rows

from examgen.exams import record
from examgen.simulation.sitting import Sitting
from examgen.web.screens.check import SCREENFUL

ROUNDS = 9
_MISREAD = 0.43  # of the real handwriting, 15.3% is misread and 35.9% doubtful: see docs/scan-accuracy.md
_OPENER = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))


@contextmanager
def _served(folder: Path) -> Iterator[str]:
    line = [sys.executable, "-m", "examgen", "desk", str(folder), "--no-browser"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, encoding="utf-8") as process:
        try:
            address = next(each.strip() for each in process.stdout or () if each.startswith("http"))
            time.sleep(3)  # as long as a browser takes to open
            yield f"{address}exam/~/"
        finally:
            process.kill()


def _page(address: str, fields: dict[str, list[str]] | None = None) -> str:
    with _OPENER.open(address, urlencode(fields, doseq=True).encode() if fields else None) as response:
        return str(response.read().decode(errors="replace"))


def _values(page: str, *names: str) -> dict[str, list[str]]:
    return {name: findall(rf'name="{name}"[^>]* value="([^"]*)"', page) for name in names}


def _seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _times(seconds: list[float]) -> str:
    return f"{statistics.median(seconds):.2f} s (first {seconds[0]:.2f}, then at most {max(seconds[1:]):.2f})"


def _giving_a_mark(desk: str, item: str, at: int) -> float:
    """From sending the form to having the next student's page."""
    fields = _values(_page(f"{desk}marking/item?item={item}&all=1&at={at}"), "member")
    fields |= {"item": [item], "all": ["1"], "at": [str(at)], "points": ["0"], "comment": ["See the key"]}
    return _seconds(partial(_page, f"{desk}marking/item", fields))


def _accepting_readings(desk: str) -> float:
    fields = _values(_page(f"{desk}check"), "student", "item", "scan", "doubt", "seen")
    fields |= {f"reading-{place}": ["1"] for place in range(len(fields["item"]))}
    return _seconds(partial(_page, f"{desk}check", fields))


def _sample_after_an_edit(desk: str, points: int) -> float:
    names = ("version", "origin", *(f"{key}-{place}" for key in ("problem", "points") for place in range(5)))
    page = _page(f"{desk}compose")
    fields = _values(page, *names) | {"points-0": [str(points)], "answer_page": ["yes"]}

    def work() -> None:
        if 'class="saved not"' in _page(f"{desk}compose", fields):
            raise RuntimeError("the edit was refused")
        _page(f"{desk}compose/sample/paper")
        _page(f"{desk}compose/sample/paper/0.png")

    return _seconds(work)


def screens(folder: Path) -> Rows:
    built = record.read(folder / "exam")
    size = f"{len(built.students):,} students"
    item = built.items[0].key
    pages = ("compose", "print", "collect", "typing", "check", "marking", f"marking/item?item={item}&all=1", "results")
    with _served(folder) as desk:
        for page in (*pages, f"student?id={built.students[0].id}"):
            seconds = [_seconds(partial(_page, desk + page)) for _ in range(ROUNDS)]
            yield f"{size}, {page.partition('?')[0]}", _times(seconds)
        yield f"{size}, saving a mark", _times([_giving_a_mark(desk, item, at) for at in range(ROUNDS)])
        if (folder / "scan").exists():
            yield f"{size}, accepting a screenful", _times([_accepting_readings(desk) for _ in range(ROUNDS)])
            samples = [_sample_after_an_edit(desk, points) for points in range(10, 10 + ROUNDS)]
            yield "from an edit to the sample's first page", _times(samples)


def keystrokes(cells: int = 1000, digits: int = 5) -> str:
    """Tab as far as a screen's last wrong reading, the whole of each wrong one typed again, and Enter twice."""
    wrong = np.random.default_rng(0).random(cells) < _MISREAD
    places = [np.flatnonzero(wrong[start : start + SCREENFUL]) for start in range(0, cells, SCREENFUL)]
    tabs = sum(int(each.max(initial=0)) for each in places)
    typed = digits * int(wrong.sum())
    enters = 2 * len(places)
    return f"{tabs + typed + enters:,} keys: {typed:,} typed, {tabs} Tab, {enters} Enter"


def typed_class(folder: Path, students: int) -> Path:
    exam, roster = write_class(folder, students)
    command("build", exam, "--roster", roster, "--out", folder / "exam", "--no-pdf")
    (folder / "answers").mkdir()
    Sitting(record.read(folder / "exam"), seed=1).table()(folder / "answers" / "class.csv")
    return folder


def run(folder: Path) -> Rows:
    yield scan_speed.measure(folder / "scanned", 300)
    yield from screens(folder / "scanned")
    yield from screens(typed_class(folder / "typed", 3000))
    yield "checking 1,000 doubtful numbers", keystrokes()
