"""Prints a whole class into an output folder, compiling only what has changed."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from examgen.digests import digest, digest_of
from examgen.exams.record import Record
from examgen.listener import ENGINES, Listener
from examgen.messages import Message
from examgen.render import workers
from examgen.render.batch import Batch, BatchPrinter, Kind, Result
from examgen.render.compile.engine import Style
from examgen.render.compile.join import join
from examgen.render.compose.feedback import StudentMarks
from examgen.storage.folder import Folder
from examgen.storage.names import file_stem

PRINT_FILE = "print.pdf"
MARKING_KEY_FILE = "marking-key.pdf"
KEYS = {  # what `build` makes for each value of `keys`
    "worked": (Kind.PAPER, Kind.KEY, Kind.MARKING_PAGE),
    "summary": (Kind.PAPER, Kind.MARKING_PAGE),
    "none": (Kind.PAPER,),
}
_LOGOS = ("logo.png", "logo.jpg", "logo.jpeg", "logo.pdf")
# Students with two long documents each: pdflatex is slow to start, and Typst's cache is short.
_BATCH = {"latex": 50, "typst": 4, "": 50}


class Setup(NamedTuple):
    problems: Mapping[str, Path]  # the folders that hold their figures
    style: Style
    engine: str  # nothing: compile no PDF, and remove those that are outdated
    jobs: int | None


def print_exam(record: Record, folder: Folder, setup: Setup, listener: Listener, keys: str) -> int:
    """The papers, the `keys`, and the two joined files. Returns the number of papers and worked keys compiled."""
    wanted = KEYS[keys]
    unwanted = [kind for kind in KEYS["worked"] if kind not in wanted]
    compiled = _print(record, folder, setup, listener, Batch(record, {}, wanted, unwanted))
    for kind in (Kind.PAPER, Kind.KEY):
        _place_logo(folder, kind, setup.style)
    _join(record, folder, Kind.PAPER, PRINT_FILE, bool(setup.engine))
    _join(record, folder, Kind.MARKING_PAGE, MARKING_KEY_FILE, bool(setup.engine) and Kind.MARKING_PAGE in wanted)
    return compiled


def print_class(
    record: Record, folder: Folder, setup: Setup, listener: Listener, marked: Callable[[int], StudentMarks]
) -> int:
    """Each student's feedback, given their marks by row. Returns the number of PDFs compiled."""
    return _print(record, folder, setup, listener, Batch(record, {}, [Kind.FEEDBACK]), marked)


def compiler_warnings(engine: str, warnings: Mapping[str, list[str]]) -> Iterator[str]:
    """A message for each warning, however many documents raised it."""
    for warning, names in warnings.items():
        first, *others = names
        documents = Message("{first} and {count} more", first=first, count=len(others)) if others else first
        words = warning if isinstance(warning, Message) else warning.rstrip(".")
        yield Message(
            "{documents}: {engine} warns: {words}. Look at the PDF before you use it.",
            documents=documents,
            engine=ENGINES[engine],
            words=words,
        )


def _print(
    record: Record,
    folder: Folder,
    setup: Setup,
    listener: Listener,
    whole: Batch,
    marked: Callable[[int], StudentMarks] | None = None,
) -> int:
    count = len(record.students)
    kinds = [*whole.wanted, *whole.unwanted]
    jobs = _jobs(record, setup)
    largest = _BATCH[setup.engine] * (1 if Kind.KEY in whole.wanted or marked else 2)
    rounds = math.ceil(count / (jobs * largest))
    size = math.ceil(count / (jobs * rounds)) if count else 1
    earlier = set(folder.names())

    def batches() -> Iterator[Batch]:
        for start in range(0, count, size):
            rows = list(range(start, min(count, start + size)))
            ids = [record.students[row].id for row in rows]
            names = [name for each in ids for kind in kinds for name in (kind.pdf_name(each), kind.tex_name(each))]
            sources = {name: folder.source_of(name) for name in names if name in earlier}
            marks = [marked(row) for row in rows] if marked else None
            yield whole._replace(record=record.select(rows), sources=sources, marked=marks)

    done = 0
    compiled = 0
    warnings: dict[str, list[str]] = {}
    task = Message("Feedback") if marked else Message("Papers and keys")
    listener.progress(task, 0, count)
    make_printer = partial(BatchPrinter, record.select([]), setup.problems, setup.style, setup.engine)
    for result in workers.run(make_printer, batches(), jobs):
        _save(result, folder, listener)
        compiled += sum(file.name.endswith(".pdf") for file in result.files)
        for warning, names in result.warnings.items():
            warnings.setdefault(warning, []).extend(names)
        done += result.students
        listener.progress(task, done, count)
    for message in compiler_warnings(setup.engine, warnings):
        listener.warn(message)
    _remove_strangers(record, folder, kinds)
    return compiled


def _jobs(record: Record, setup: Setup) -> int:
    if any(question.graph.needs_python for question in record.questions):
        return 1  # an author's Python function cannot be sent to a worker
    worth_starting = len(record.students) // (4 if setup.engine else 100)
    return max(1, min(setup.jobs or workers.usable_cores(), worth_starting))


def _save(result: Result, folder: Folder, listener: Listener) -> None:
    for name in result.outdated:
        if name.endswith(".pdf") and (folder.root / name).exists():
            listener.warn(
                Message(
                    "Outdated PDFs were removed from {folder}; ask for them to renew them.",
                    folder=(folder.root / name).parent,
                )
            )
        folder.remove(folder.current(name))
    for file in result.files:
        folder.stage(file.name, file.content, file.source)
    for name, picture in result.pictures.items():
        folder.stage(name, picture)
    folder.commit()
    for student, letters in result.missing.items():
        listener.warn(
            Message(
                "{student}: the fonts lack the letters {letters}, which are printed as '?'.",
                student=student,
                letters=letters,
            )
        )


def _remove_strangers(record: Record, folder: Folder, kinds: Collection[Kind]) -> None:
    """Remove the files of students who are no longer on record."""
    known = {file_stem(student.id) for student in record.students} | {"logo"}
    folders = {kind.value for kind in kinds}
    for name in folder.names():
        if name.rpartition("/")[0] in folders and Path(name).stem.removesuffix(".new") not in known:
            folder.remove(name)


def _place_logo(folder: Folder, kind: Kind, style: Style) -> None:
    """The logo lies beside the .tex files, if there are any."""
    names = [name for name in folder.names() if name.startswith(f"{kind.value}/")]
    logo = f"{kind.value}/{style.logo_name}" if any(name.endswith(".tex") for name in names) else ""
    for name in names:
        if name != logo and Path(name).name in _LOGOS and not folder.source_of(name):
            folder.remove(name)
    if logo and style.logo:
        folder.stage(logo, style.logo.read_bytes())
    with suppress(OSError):  # it fails unless the folder is empty
        (folder.root / kind.value).rmdir()


def _join(record: Record, folder: Folder, kind: Kind, name: str, is_wanted: bool) -> None:
    """Join the listed students' documents, if the joined file is out of date. If it is not wanted, remove it then."""
    if not (is_wanted or name in folder.names()):
        return
    paths = [folder.root / folder.current(kind.pdf_name(student.id)) for student in record.students[: record.listed]]
    source = digest(record.variants[: record.listed], [path.exists() and digest_of(path) for path in paths])
    if folder.source_of(name) == source:
        return
    if is_wanted:
        folder.stage(name, partial(join, paths, two_sided=kind is Kind.PAPER), source)
    else:
        folder.remove(folder.current(name))
