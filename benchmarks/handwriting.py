"""How well handwriting is read, from printed pages through `examgen scan` to marks. See docs/scan-accuracy.md."""

import argparse
import csv
import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

import handwriting_samples as samples
import numpy as np
from handwriting_samples import Random, Sample

import examgen
from examgen.exams import record
from examgen.exams.boxes import Box
from examgen.reading.values.numbers import read_number
from examgen.simulation import devices, filling, pen, scan_files

DPI = 200
QUESTIONS = 6
NAMES = "abcde"  # of a question's answers. None follows from another, so no answer bears out another
CELLS = QUESTIONS * len(NAMES)
DEVICES = ("grey", "grey, 150 dpi", "phone", "black and white")

Rows = Iterator[tuple[str, str]]
Cell = tuple[str, str]  # a student and an item


def build(folder: Path, students: int) -> Path:
    """An exam whose answer page has CELLS boxes for numbers."""
    problem = folder / "copying"
    problem.mkdir(parents=True)
    steps = [
        f'problem.ask("{name}", "", 2 * problem.given("{name}_0", "", source=5, draw=between(1, 900, step=1)))'
        for name in NAMES
    ]
    model = ["from examgen.authoring import *", 'problem = Problem("copying")', *steps]
    (problem / "model.py").write_text("\n".join(model), "utf-8")
    givens = ", ".join(f"{{{{ {name}_0 }}}}" for name in NAMES)
    captions = "".join(f'{name} = "Twice that"\n' for name in NAMES)
    texts = f'title = "Copying"\nstatement = "{givens}."\n[answers]\n{captions}[steps]\n{captions}'
    for language in ("en", "tr"):
        (problem / f"{language}.toml").write_text(texts, "utf-8")
    questions = '[[question]]\nproblem = "copying"\npoints = 10\n' * QUESTIONS
    (folder / "exam.toml").write_text(f'seed = "handwriting"\nanswer_page = true\n{questions}', "utf-8")
    rows = "".join(f"{20_000_000 + number},Sample {number}\n" for number in range(students))
    (folder / "roster.csv").write_text("student_id,name\n" + rows, "utf-8")
    examgen.build(folder / "exam.toml", folder / "exam", roster=folder / "roster.csv", engine="typst", keys="none")
    return folder / "exam"


def key_for(text: str, random: Random) -> float:
    """A key for which the text is right (60%), far off (25%), a near miss (10%) or out by a power of ten (5%)."""
    sign = random.choice([-1, 1])
    factors = [
        1 + random.uniform(-0.005, 0.005),
        np.exp(sign * random.uniform(0.1, 1)),
        1 + sign * random.uniform(0.012, 0.05),
        10.0 ** (sign * random.integers(1, 4)),
    ]
    return float(text or 1) * float(random.choice(factors, p=[0.6, 0.25, 0.1, 0.05]))


def scanned_page(paper: Path, written: dict[Box, Sample], device: str, random: Random) -> np.ndarray:
    """The answer page with the samples in its boxes, and the next page showing through it."""
    page = filling.print_page(paper, DPI)
    for box, sample in written.items():
        room = np.array([box.width, box.height]) - 1
        size = np.array([sample.ink.shape[1] / len(sample.ink), 1]) * sample.height
        size *= min(1, (room / size).min())
        right, down = (room - size) * (random.uniform(-0.5, 0.3), random.uniform(-0.4, 0.4))
        filling.paste_ink(page, DPI, box, sample.ink, size[1], (right, down))
    page = devices.show_through(page, filling.print_page(paper, DPI, 3), random.uniform(0, 0.12))
    page = devices.reprint(page, DPI, random.choice([1, 0.94]))
    seed = int(random.integers(2**31))
    if device == "phone":
        return devices.phone(page, DPI, seed)
    if device == "black and white":
        return devices.copier(page, DPI, seed, scan_dpi=300, tone=devices.Tone.THRESHOLD)
    return devices.copier(page, DPI, seed, scan_dpi=150 if "150" in device else 200, specks=60, quality=60)


def measure(
    folder: Path, source: Iterator[Sample], pages: int, used: tuple[str, ...], random: Random
) -> tuple[dict[Cell, str], dict[Cell, dict[str, str]], int, float]:
    """What each box says, its row of answers.csv, the wrong marks that nobody would see, and the scan's CPU time."""
    out = build(folder, pages)
    exam = record.read(out)
    truth: dict[Cell, str] = {}

    def pile() -> Iterator[np.ndarray]:
        for row, student in enumerate(exam.students):
            written = dict(zip(exam.boxes, source, strict=False))
            truth.update({(student.id, box.item): sample.text for box, sample in written.items()})
            yield scanned_page(out / "papers" / f"{student.id}.pdf", written, used[row % len(used)], random)

    scan_files.write_pdf(folder / "pile.pdf", pile(), DPI)
    questions = []
    for question in exam.questions:
        keys = {
            item.name: [key_for(truth.get((student.id, item.id), ""), random) for student in exam.students]
            for item in question.items
        }
        givens = {f"{name}_0": [key / 2 for key in column] for name, column in keys.items()}
        questions.append(replace(question, answers=keys, givens=givens))
    (out / record.FILE).write_bytes(record.encode(replace(exam, questions=questions)))

    start = time.process_time()
    answers = examgen.scan(out, folder / "pile.pdf", folder / "scan", jobs=1).answers
    seconds = time.process_time() - start
    rows = _by_cell(answers)
    read = {cell: row["answer"] for cell, row in rows.items() if row["state"] != "check" and cell in truth}
    fair = _points(out, truth, folder / "fair")
    given = _points(out, truth | read, folder / "given")
    return truth, rows, sum(fair.get(cell) != given.get(cell) for cell in read), seconds


def _by_cell(table: Path) -> dict[Cell, dict[str, str]]:
    with table.open(encoding="utf-8-sig", newline="") as file:
        return {(row["student_id"], row["item"]): row for row in csv.DictReader(file)}


def _points(exam: Path, answers: dict[Cell, str], folder: Path) -> dict[Cell, str]:
    table = folder.with_suffix(".csv")
    with table.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("student_id", "item", "answer"), *((*c, text) for c, text in answers.items())])
    examgen.grade(exam, table, folder)
    return {cell: row["points"] for cell, row in _by_cell(folder / "details.csv").items()}


def _share(count: int, total: int) -> str:
    return f"{count:,} of {total:,} ({count / max(total, 1):.1%})"


def report(name: str, folder: Path, source: Iterator[Sample], pages: int, used: tuple[str, ...]) -> Rows:
    """The figures for one source of writing, on pages that go through the `used` devices in turn."""
    truth, rows, wrong, seconds = measure(folder / name, source, pages, used, np.random.default_rng(1))
    states = [rows[cell]["state"] if cell in rows else "check" for cell in truth]
    alone = len(states) - states.count("check")
    if not any(truth.values()):
        yield f"{name}: passed without a person", _share(alone, len(truth))
        return
    values = {cell: read_number(row["answer"], "").value for cell, row in rows.items()}
    right = sum(values.get(cell) == float(text) for cell, text in truth.items())
    yield f"{name}: whole answer right", _share(right, len(truth))
    yield f"{name}: need no person", _share(alone, len(truth))
    yield f"{name}: wrong marks among those", _share(wrong, alone)
    yield f"{name}: taken for blank", _share(states.count("blank"), len(truth))
    yield f"{name}: CPU time of the scan", f"{seconds / pages:.2f} s a page of {CELLS} boxes"


def run(folder: Path) -> Rows:
    """The figures that need no outside data."""
    random = np.random.default_rng(2)
    yield from report("pen", folder, samples.made_up(random), 20, DEVICES)
    yield from report("pen, crossed out", folder, samples.struck(samples.made_up(random), random), 12, DEVICES)
    nothing = Sample(np.full((1, 1), 255, np.uint8), 1 / pen.INK_PIXELS_PER_MM, "")
    yield from report("empty boxes", folder, iter([nothing] * 20 * CELLS), 20, DEVICES)


def _outside(folder: Path, options: argparse.Namespace) -> Rows:
    random = np.random.default_rng(3)
    if options.logbook:
        cells = list(samples.logbook(options.logbook, options.tuning, random))
        grey = DEVICES[:3]  # black and white would wipe out the paler photos
        yield from report("logbook", folder, iter(cells), -(-len(cells) // CELLS), grey)
        yield from report("logbook, crossed out", folder, samples.struck(islice(cells, 12 * CELLS), random), 12, grey)
    if options.mnist:
        numbers = samples.mnist(options.mnist, options.tuning, random)
        yield from report("MNIST", folder, numbers, 60, DEVICES)
        yield from report("MNIST, crossed out", folder, samples.struck(numbers, random), 12, DEVICES)
    if options.fonts:
        yield from report("fonts", folder, samples.fonts(options.fonts, random), 20, DEVICES)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--logbook", type=Path, help="a zip of the Meza cells: labels.csv and crops/")
    parser.add_argument("--mnist", type=Path, help="the folder of MNIST's four idx files")
    parser.add_argument("--fonts", type=Path, help="a folder of handwriting fonts")
    parser.add_argument("--tuning", action="store_true", help="use the samples on which thresholds are set")
    arguments = parser.parse_args()
    print("| work | measured |\n|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        outside = arguments.logbook or arguments.mnist or arguments.fonts
        for work, measured in _outside(Path(scratch), arguments) if outside else run(Path(scratch)):
            print(f"| {work} | {measured} |", flush=True)
