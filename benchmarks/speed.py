"""The time and memory of building and grading the five-problem final."""

import csv
import os
import re
import shutil
import statistics
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from common import Run, command, write_class
from flags import write_record

from examgen.simulation.sitting import Sitting

Rows = Iterator[tuple[str, str]]
CLASS, SAMPLE, ROUNDS = 300, 10, 3


def _build(folder: Path, students: int, *options: str) -> Run:
    exam, roster = write_class(folder, students)
    return command("build", exam, "--roster", roster, "--out", folder / "out", "--jobs", 2, *options)


def _usual_way(built: Path, scratch: Path) -> float:
    """Seconds for two pdflatex passes over every .tex file in turn, from a sample of papers and keys."""
    shutil.rmtree(scratch, ignore_errors=True)
    scratch.mkdir()
    start = time.perf_counter()
    for kind in ("papers", "keys"):
        for source in sorted((built / kind).glob("*.tex"))[:: CLASS // SAMPLE]:
            name = Path(shutil.copy(source, scratch / f"{kind}-{source.name}")).name
            for _ in range(2):
                subprocess.run(
                    ["pdflatex", "-interaction=batchmode", name], cwd=scratch, check=True, capture_output=True
                )
    return (time.perf_counter() - start) * CLASS / SAMPLE


def pdfs(folder: Path) -> Rows:
    """Rounds of both engines, each run between two samples of the usual way: a shared machine's speed drifts."""
    _build(folder / "sources", CLASS, "--no-pdf")
    usual = [_usual_way(folder / "sources" / "out", folder / "usual")]
    runs: dict[str, list[tuple[Run, float]]] = {"latex": [], "typst": []}
    for engine in [*runs] * ROUNDS:
        shutil.rmtree(folder / engine, ignore_errors=True)
        run = _build(folder / engine, CLASS, "--engine", engine)
        usual.append(_usual_way(folder / "sources" / "out", folder / "usual"))
        runs[engine].append((run, statistics.mean(usual[-2:]) / run.seconds))
    yield f"{CLASS} papers and keys, the usual way", f"{_spread(usual)} s"
    for engine, results in runs.items():
        seconds, ratios = _spread([run.seconds for run, _ in results]), _spread([ratio for _, ratio in results])
        yield f"{CLASS} papers and keys, {engine}", f"{seconds} s, {ratios} times as fast"
        late = _build(folder / engine, CLASS + 1, "--engine", engine)
        compiled = re.findall(r"(\d+) PDF", late.output)[0]
        yield f"one more student, {engine}", f"{late.seconds:.1f} s, {compiled} PDFs compiled"


def keys(folder: Path) -> Rows:
    """Each choice of keys against a full build. With EXAMGEN_BASELINE set to a checkout, that version makes it."""
    baseline = Path(os.environ["EXAMGEN_BASELINE"]) if "EXAMGEN_BASELINE" in os.environ else None
    exam, roster = write_class(folder, CLASS)
    plain = folder / "plain.toml"
    plain.write_text(exam.read_text("utf-8").replace("answer_page = true", ""), "utf-8")

    def build(file: Path, engine: str, *options: str, checkout: Path | None = None) -> Run:
        shutil.rmtree(folder / "out", ignore_errors=True)
        arguments = ("--roster", roster, "--out", folder / "out", "--jobs", 2, "--engine", engine, *options)
        return command("build", file, *arguments, checkout=checkout)

    for engine in ("latex", "typst"):
        full = []
        runs: dict[str, list[Run]] = {"worked": [], "summary": []}
        for _ in range(ROUNDS):
            full.append(build(plain, engine, checkout=baseline))
            for choice, results in runs.items():
                results.append(build(exam, engine, "--keys", choice))
        version = "the baseline" if baseline else "no answer page"
        yield f"{CLASS} papers and worked keys, {version}, {engine}", f"{_spread([run.seconds for run in full])} s"
        for choice, results in runs.items():
            pairs = list(zip(results, full, strict=True))
            time_share = _spread([100 * run.seconds / usual.seconds for run, usual in pairs])
            cpu_share = _spread([100 * run.cpu_seconds / (usual.cpu_seconds or 1) for run, usual in pairs])
            measured = f"{_spread([run.seconds for run in results])} s; {time_share}% of that, {cpu_share}% of its CPU"
            yield f"with an answer page and --keys {choice}, {engine}", measured


def _spread(values: list[float]) -> str:
    return f"{statistics.median(values):.1f} ({min(values):.1f} to {max(values):.1f})"


def memory(folder: Path) -> Rows:
    for engine in ("latex", "typst"):
        for students in (CLASS, 5 * CLASS):
            run = _build(folder / engine, students, "--engine", engine)
            shutil.rmtree(folder / engine)
            yield f"{students:,} papers and keys, {engine}", f"{run.megabytes:.0f} MiB, {run.seconds:.0f} s"


def sources(folder: Path) -> Rows:
    run = _build(folder, 10_000, "--no-pdf")
    yield "build --no-pdf of 10,000", f"{run.seconds:.1f} s, {run.megabytes:.0f} MiB"


def grading(folder: Path) -> Rows:
    """The sizes take turns, for the same reason."""
    runs: dict[int, list[Run]] = {CLASS: [], 10_000: [], 100_000: []}
    for students in runs:
        here = folder / str(students)
        Sitting(write_record(here, students), seed=1, errors=0.15).table()(here / "answers.csv")
    for students in [*runs] * ROUNDS:
        here = folder / str(students)
        shutil.rmtree(here / "results", ignore_errors=True)
        runs[students].append(command("grade", here, here / "answers.csv", "--out", here / "results"))
    for students, results in runs.items():
        with (folder / str(students) / "results" / "details.csv").open(encoding="utf-8-sig", newline="") as file:
            right = [row[5] == "correct" for row in csv.reader(file) if row[5] not in ("blank", "not_chosen")]
        measured = f"{_spread([run.seconds for run in results])} s, {max(run.megabytes for run in results):.0f} MiB"
        yield f"grading {students:,}, {1 - sum(right) / len(right):.0%} of answers off the key", measured
    ratios = [large.seconds / small.seconds for small, large in zip(runs[10_000], runs[100_000], strict=True)]
    yield "grading 100,000 against 10,000", f"{_spread(ratios)} times the time"


def start(folder: Path) -> Rows:
    yield "examgen --help, median of 9", f"{statistics.median(command('--help').seconds for _ in range(9)):.2f} s"
