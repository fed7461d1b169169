"""`examgen demo`: the whole job on a bundled exam and a made-up class."""

from functools import partial
from pathlib import Path

import numpy as np

from examgen import resources
from examgen.commands import Location
from examgen.commands.build import Built, build
from examgen.commands.grade import Graded, grade
from examgen.commands.scan import INSTALL, can_scan, scan
from examgen.commands.start import example_text
from examgen.exams import record
from examgen.exchange.keys import key_column
from examgen.listener import Listener, Progress
from examgen.simulation.sitting import Sitting
from examgen.storage import csvfile
from examgen.storage.folder import opened

_LEFT_TO_CHECK = 2  # students whose doubtful cells stay in check.xlsx, for the user to see


def demo(
    folder: Location = "examgen-demo",
    *,
    example: str = "final",
    engine: str = "auto",
    jobs: int | None = None,
    progress: Progress | None = None,
) -> tuple[Built, Graded]:
    """Build an example exam into `folder`/exam, scan a made-up class's papers, and grade them into `folder`/results.

    Without the extra `scan`, the class's answers are typed instead.
    """
    root = Path(folder)
    listener = Listener(progress)
    with opened(root, listener.warn) as files:
        files.stage("exam.toml", example_text(example, "demo").encode())
        files.stage("roster.csv", (resources.EXAMPLES / "roster.csv").read_text("utf-8").encode("utf-8-sig"))
        files.commit()
        built = build(
            root / "exam.toml", root / "exam", roster=root / "roster.csv", engine=engine, jobs=jobs, progress=progress
        )
        exam = record.read(built.folder)
        sitting, student, item = _sitting(exam)
        files.stage("answers.csv", sitting.table())
        mark = (student, item.id, csvfile.number(item.points / 2), "İtiraz üzerine / on appeal")
        files.stage("marks.csv", csvfile.writer(["student_id", "item", "points", "comment"], [mark]))
    if can_scan():
        answers = _scanned_answers(root, built, sitting, jobs, listener)
    else:
        answers = root / "answers.csv"
        listener.tell(f"The answers are typed, not scanned. To scan: {INSTALL}")
    built.warnings.extend(listener.warnings)
    built.notes.extend(listener.notes)
    graded = grade(
        built.folder, answers, root / "results", marks=root / "marks.csv", feedback=True,
        engine=built.engine, jobs=jobs, progress=progress,
    )  # fmt: skip
    return built, graded


def _scanned_answers(root: Path, built: Built, sitting: Sitting, jobs: int | None, listener: Listener) -> Path:
    """The class fills in its answer pages; they are scanned, and the doubtful cells of most are checked."""
    from examgen.simulation import checker
    from examgen.simulation.scanned_class import scan_class

    students = sitting.record.students
    sheets = {
        row: {item: cells[row] for item, cells in sitting.cells.items() if cells[row]} for row in range(len(students))
    }
    sheets = {row: sheet for row, sheet in sheets.items() if sheet}
    on_paper = {row: dict(sheet) for row, sheet in sheets.items()}
    first_number = next(item.id for item in sitting.record.items if item.kind == "number")
    for sheet in list(on_paper.values())[:_LEFT_TO_CHECK]:
        sheet[first_number] = f"~~12~~ {sheet.get(first_number, '')}"
    listener.progress("Filling in the answer pages", 0, len(sheets))
    with opened(root, listener.warn) as files:
        pile = root / files.stage("scans.pdf", partial(scan_class, built.folder, sitting.record, on_paper))
    scanned = scan(built.folder, pile, root / "scan", jobs=jobs, progress=listener.progress)
    checked = {students[row].id: sheet for row, sheet in list(sheets.items())[_LEFT_TO_CHECK:]}
    checker.confirm(scanned.folder, checked, listener.warn)
    scanned = scan(built.folder, [], scanned.folder)
    cells = ", ".join(f"{count} {state}" for state, count in scanned.cells.items())
    listener.tell(f"Scanned {scanned.pages} made-up answer pages into {scanned.folder}. Cells: {cells}.")
    return scanned.answers


def _sitting(exam: record.Record) -> tuple[Sitting, str, record.Item]:
    """A class with one of everything that the report can show, and a student and an item to mark by hand."""
    sitting, count = Sitting(exam, seed=1, errors=0.1), len(exam.students)
    ranked = np.argsort(sitting.weakness).tolist()
    numeric = [(q, item) for q in exam.questions if not q.group for item in q.items if item.kind == "number"]
    question, misread = numeric[-1]
    for row in ranked[: count * 2 // 5]:  # many read one item otherwise than the key does
        sitting.cells[misread.id][row] = f"{1.25 * float(key_column(question, misread)[row]):.3g}"
    for row, text in zip(ranked[count // 2 :], ("75 veya 76", "70-80"), strict=False):
        sitting.cells[numeric[1][1].id][row] = text
    for row in ranked[:4]:
        sitting.cells[numeric[0][1].id][row] += f" {numeric[0][1].unit}"
    if count >= 6:
        sitting.copy(ranked[-1], ranked[0], exam.questions[0])
        for question in exam.questions:
            sitting.copy(ranked[-2], ranked[count // 2 - 1], question)  # one sat an absent student's paper
        for cells in sitting.cells.values():
            cells[ranked[count // 2 - 1]] = ""
    return sitting, exam.students[ranked[1]].id, misread
