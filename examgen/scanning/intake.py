"""Takes new files into a scan folder, and reads the pages that have not been read."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

from examgen.digests import digest_of
from examgen.errors import ExamgenError, system_cause
from examgen.exams.boxes import STUDENT_NUMBER
from examgen.listener import Listener
from examgen.messages import Message, joined
from examgen.render import workers
from examgen.scanning import pictures
from examgen.scanning.handwriting.reader import Reader
from examgen.scanning.page_reader import Form, PageReader, Task
from examgen.scanning.pages import sources
from examgen.scanning.store import Found, PageResult, ScanFile, Store

_TASK = Message("Reading pages")
_PAGES_A_WORKER = 4  # fewer do not repay its start
_MOST_WORKERS = 4  # unless more are asked for: each takes about 300 MiB


def find_files(named: Sequence[Path], out: Path) -> list[ScanFile]:
    """The files named or in the named folders, without those that `scan` writes into `out`."""
    out = out.resolve()

    def is_own(path: Path) -> bool:
        return out / "pictures" in path.parents or (path.parent == out and path.suffix in (".csv", ".xlsx"))

    with closing(sources):
        files = [_describe(path) for path in sources.find_files(named) if not is_own(path.resolve())]
    if named and not files:
        raise ExamgenError(
            Message("there are no files here"), where=named[0], fix=Message("name the folder that holds the scans")
        )
    return files


def with_new_files(earlier: Sequence[ScanFile], new: Sequence[ScanFile]) -> list[ScanFile]:
    """The folder's files and then the new ones. One that was only moved, or given again, is there once."""
    places = {(file.path, file.digest) for file in earlier}
    paths = {file.path for file in new}
    digests = {file.digest for file in new if (file.path, file.digest) not in places}

    def stays(file: ScanFile) -> bool:
        if file.refusal:
            return file.path not in paths and Path(file.path).exists()
        return file.digest not in digests or _is_unchanged(file)

    kept = [file for file in earlier if stays(file)]
    places = {(file.path, file.digest) for file in kept}
    return kept + [file for file in new if (file.path, file.digest) not in places]


def read_pages(files: Sequence[ScanFile], store: Store, form: Form, jobs: int | None, listener: Listener) -> None:
    """Read and save every page that the store lacks, as far as its file is still there."""
    tasks: dict[str, Task] = {}
    for file in files:
        waiting = [Task(Path(file.path), page, page_id) for page, page_id in file.page_ids() if _lacks(store, page_id)]
        if waiting and _is_unchanged(file):
            tasks |= {task.page_id: task for task in waiting}
    if not tasks:
        return
    jobs = min(jobs or min(workers.usable_cores(), _MOST_WORKERS), len(tasks) // _PAGES_A_WORKER)
    listener.progress(_TASK, 0, len(tasks))
    for done, result in enumerate(workers.run(partial(PageReader, form), tasks.values(), jobs), 1):
        store.save(result)
        listener.progress(_TASK, done, len(tasks))


def match_numbers_again(files: Sequence[ScanFile], store: Store, form: Form) -> None:
    """Read again the student numbers that were matched against another roster, or against none."""
    reader = None
    roster_digest = form.roster_digest
    for page_id in (page_id for file in files for _, page_id in file.page_ids()):
        page = store.page(page_id)
        if not page or STUDENT_NUMBER not in page.pictures or page.roster_digest == roster_digest:
            continue
        path = store.root / page.pictures[STUDENT_NUMBER]
        if path.exists():
            reader = reader or Reader()
            readings = page.readings | {STUDENT_NUMBER: reader.student_number(pictures.load(path), form.student_ids)}
            store.save(PageResult(page_id, replace(page, readings=readings, roster_digest=roster_digest), {}))


def _describe(path: Path) -> ScanFile:
    file = ScanFile(str(path), str(path.resolve()))
    try:
        return replace(file, pages=sources.count_pages(path), digest=digest_of(path))
    except ExamgenError as error:
        return replace(file, refusal=joined(filter(None, (error.cause, error.fix)), "; "))
    except OSError as error:
        return replace(
            file, refusal=Message("it cannot be read ({cause}); close it in other programs", cause=system_cause(error))
        )


def _lacks(store: Store, page_id: str) -> bool:
    """A damaged page is tried again: its file may only have been busy. So is one whose pictures were deleted."""
    page = store.page(page_id)
    if page is None or page.found is Found.DAMAGED:
        return True
    return not all((store.root / name).exists() for name in list(page.pictures.values())[:1])


def _is_unchanged(file: ScanFile) -> bool:
    try:
        return digest_of(Path(file.path)) == file.digest
    except OSError:
        return False
