"""Prints a whole class into an output folder, compiling only what has changed."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

from examgen.digests import digest, digest_of
from examgen.exams.record import Record
from examgen.listener import Listener
from examgen.render import workers
from examgen.render.batch import Batch, BatchPrinter
from examgen.render.compile.engine import Style
from examgen.render.compose.feedback import StudentMarks
from examgen.storage.folder import Folder
from examgen.storage.names import file_stem

PRINT_FILE = "print.pdf"
_BATCH = {"latex": 50, "typst": 4, "": 50}  # students: pdflatex is slow to start, and Typst's cache is short


class Setup(NamedTuple):
    problems: Mapping[str, Path]  # the folders that hold their figures
    style: Style
    engine: str  # nothing: compile no PDF, and remove those that are outdated
    jobs: int | None


def print_class(
    record: Record,
    folder: Folder,
    setup: Setup,
    listener: Listener,
    marked: Callable[[int], StudentMarks] | None = None,
) -> int:
    """Papers and keys or, given each student's marks, feedback. Returns the number of PDFs compiled."""
    problems, style, engine, jobs = setup
    count, kinds = len(record.students), ("feedback",) if marked else ("papers", "keys")
    jobs = max(1, min(jobs or workers.usable_cores(), count // (4 if engine else 100)))
    if any(question.graph.needs_python for question in record.questions):
        jobs = 1  # an author's Python function cannot be sent to a worker
    size = math.ceil(count / (jobs * math.ceil(count / (jobs * _BATCH[engine])))) if count else 1

    def batches() -> Iterator[Batch]:
        for start in range(0, count, size):
            rows = list(range(start, min(count, start + size)))
            names = [f"{kind}/{file_stem(record.students[row].id)}.pdf" for row in rows for kind in kinds]
            sources = {name: folder.source_of(name) for name in names}
            yield Batch(record.select(rows), sources, [marked(row) for row in rows] if marked else None)

    done = compiled = 0
    task = "Feedback" if marked else "Papers and keys"
    listener.progress(task, 0, count)
    for result in workers.run(partial(BatchPrinter, record.select([]), problems, style, engine), batches(), jobs):
        for name, content, source in result.files:
            if content is None:
                folder.remove(folder.current(name))
                listener.warn(f"Outdated PDFs were removed from {folder.root}; ask for PDFs again to renew them.")
            else:
                folder.stage(name, content, source)
                compiled += bool(source)
        folder.commit()
        for student, letters in result.missing.items():
            listener.warn(f"{student}: the fonts lack the letters {letters}, which are printed as '?'.")
        done += result.students
        listener.progress(task, done, count)
    wanted = {file_stem(student.id) for student in record.students} | {"logo"}
    for name in folder.names():
        if name.partition("/")[0] in kinds and Path(name).stem.removesuffix(".new") not in wanted:
            folder.remove(name)
    return compiled


def print_file(record: Record, folder: Folder, compiled: bool) -> None:
    """print.pdf, if it is out of date. With no freshly `compiled` papers, an outdated one is removed."""
    paths = [folder.root / folder.current(f"papers/{file_stem(s.id)}.pdf") for s in record.students[: record.listed]]
    source = digest(record.variants[: record.listed], [path.exists() and digest_of(path) for path in paths])
    if folder.source_of(PRINT_FILE) == source:
        return
    if compiled:
        from examgen.render.compile.join import join

        folder.stage(PRINT_FILE, partial(join, paths), source)
    else:
        folder.remove(PRINT_FILE)
