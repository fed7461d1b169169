"""`examgen scan`: from scanned answer pages to an answers file."""

from dataclasses import dataclass, replace
from importlib.util import find_spec
from pathlib import Path

from examgen.commands import Location, Locations, paths
from examgen.commands.tables_in import GivenTable, is_nothing, students_of
from examgen.errors import ExamgenError
from examgen.exams import current, record
from examgen.exams.page_codes import exam_tag
from examgen.exams.wording import Wording
from examgen.listener import Listener, Progress
from examgen.messages import Message, joined
from examgen.scanning.edited_tables import CHECK_WORKBOOK
from examgen.storage.folder import opened

_EXTRA = ("cv2", "onnxruntime", "PIL", "rapidocr", "zxingcpp")
INSTALL = Message('in examgen\'s folder, run: pip install --prefer-binary ".[scan]"')


@dataclass(frozen=True)
class Scanned:
    folder: Path
    answers: Path  # what `grade` takes
    check_file: Path  # the workbook of doubtful cells
    pages: int  # given so far, in this run and earlier ones
    students: int  # of whom a page is known to have come in
    cells: dict[str, int]  # how many are read, blank, check and confirmed
    warnings: list[str]
    notes: list[str]

    @property
    def to_check(self) -> int:
        return self.cells["check"]


def can_scan() -> bool:
    """Whether the extra `scan` is installed."""
    return all(find_spec(name) for name in _EXTRA)


def scan(
    folder: Location,
    scans: Locations,
    out: Location,
    *,
    roster: "GivenTable | None" = None,
    id_column: str | None = None,
    banks: Locations = (),
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Scanned:
    """Read `scans` (PDFs, images, or folders of them) of the exam built in `folder` into the folder `out`.

    They are added to those read into `out` before, and what a person has confirmed there is taken in; for that alone,
    `scans` may be empty. `roster` is the class list for nameless papers, as a file or a pandas DataFrame.
    A file that cannot be read is a warning; ExamgenError is raised if none can.
    """
    if not can_scan():
        raise ExamgenError(Message("scanning needs the extra `scan`, which is not installed"), fix=INSTALL)
    from examgen.scanning import confirmed, intake, notices, outputs, tables
    from examgen.scanning.entries import State
    from examgen.scanning.page_reader import Form
    from examgen.scanning.pile import sort_pages
    from examgen.scanning.store import Store

    listener = Listener(progress)
    root = record.folder_of(Path(folder))
    exam = _scannable(root, paths(banks), listener)
    wording = Wording(exam.main_language, current.layout_folders(exam, root, listener.warn))
    with opened(Path(out), listener.warn) as files:
        store = Store(files)
        earlier = store.read_index(exam_tag(exam))
        index = replace(earlier)
        if not is_nothing(roster) and exam.named:
            listener.warn(Message("These papers have names on them, so the roster is not needed."))
        elif not is_nothing(roster):
            index.roster = list(students_of(roster, id_column, listener))
        given = intake.find_files(paths(scans), files.root)
        index.files = intake.with_new_files(index.files, given)
        if not any(file.pages for file in index.files):
            refusals = [Message("\n  {name}: {refusal}", name=file.name, refusal=file.refusal) for file in index.files]
            cause = Message("there is no scan to read{refusals}", refusals=joined(refusals, ""))
            raise ExamgenError(cause, fix=Message("name PDF, TIFF, JPEG or PNG files"))

        form = Form.of(exam, [student.id for student in index.roster])
        intake.read_pages(index.files, store, form, jobs, listener)
        readings = confirmed.read(files, listener.warn)  # only now: a person may have typed while pages were read
        outputs.take_corrections(exam, earlier, files, readings, listener)
        if not exam.named:
            intake.match_numbers_again(index.files, store, form)
        pile = sort_pages(exam, index, store, readings)
        places = {file.path for file in given}
        names = {file.name for file in index.files if file.path in places}
        for notice in (
            *notices.of_pages(pile.pages, names),
            *notices.of_students(pile, set(form.student_ids)),
            *notices.of_confirmations(readings, pile.pages),
        ):
            listener.warn(notice)
        readings.stage(files)
        store.stage_index(index)
        counts = outputs.stage(exam, pile, files, readings, wording, listener)
    return Scanned(
        folder=Path(out),
        answers=Path(out, tables.ANSWERS),
        check_file=Path(out, CHECK_WORKBOOK),
        pages=sum(file.pages for file in index.files),
        students=len({sheet.student.id for sheet in pile.sheets if sheet.is_known}),
        cells={state.value: counts[state] for state in State},
        warnings=listener.warnings,
        notes=listener.notes,
    )


def _scannable(root: Path, banks: list[Path], listener: Listener) -> record.Record:
    """The record with every paper that was handed out, as `grade` will mark it."""
    exam = record.read(root).with_earlier_papers()
    if not exam.boxes:
        fix = Message("type the answers into answer-sheet.xlsx; for the next exam, put answer_page = true in exam.toml")
        raise ExamgenError(Message("these papers have no answer page, so they cannot be scanned"), where=root, fix=fix)
    if any(question.graph.needs_python for question in exam.questions):
        exam, _ = current.reconcile(exam, current.problem_folders(exam, root, banks), False, listener.warn)
    return exam
