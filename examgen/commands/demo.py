"""`examgen demo`: the whole job on a bundled exam and a made-up class."""

from pathlib import Path

import numpy as np

from examgen import resources
from examgen.commands import Location
from examgen.commands.build import Built, build
from examgen.commands.grade import Graded, grade
from examgen.commands.start import example_text
from examgen.exams import record
from examgen.exchange.keys import key_column
from examgen.listener import Listener, Progress
from examgen.simulation.sitting import Sitting
from examgen.storage import csvfile
from examgen.storage.folder import opened


def demo(
    folder: Location = "examgen-demo",
    *,
    example: str = "final",
    engine: str = "auto",
    jobs: int | None = None,
    progress: Progress | None = None,
) -> tuple[Built, Graded]:
    """Build an example exam into `folder`/exam, and grade a simulated class into `folder`/results."""
    root, listener = Path(folder), Listener()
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
    built.warnings.extend(listener.warnings)
    graded = grade(
        built.folder, root / "answers.csv", root / "results", marks=root / "marks.csv", feedback=True,
        engine=built.engine, jobs=jobs, progress=progress,
    )  # fmt: skip
    return built, graded


def _sitting(exam: record.Record) -> tuple[Sitting, str, record.Item]:
    """A class with one of everything that the report can show, and a student and an item to mark by hand."""
    sitting, count = Sitting(exam, seed=1, errors=0.1), len(exam.students)
    ranked = np.argsort(sitting.weakness).tolist()
    numeric = [(q, item) for q in exam.questions if not q.group for item in q.items if item.kind == "number"]
    question, misread = numeric[-1]
    for row in ranked[: count * 2 // 5]:  # many read one item otherwise than the key does
        sitting.cells[misread.id][row] = f"{1.25 * float(key_column(question, misread)[row]):.3g}"
    for row, text in zip(ranked[count // 2 :], ("75 veya 76", "2.Mar"), strict=False):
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
