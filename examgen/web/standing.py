"""The class's marks as the files have them now. They are worked out as `grade` does, and kept until one changes."""

import threading
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import Path

from examgen.commands.preparing import Prepared, prepare
from examgen.errors import ExamgenError
from examgen.exams import record
from examgen.grading import manual, marking, scores
from examgen.grading.manual import Cells, HandMark, Key
from examgen.grading.marking import Marked
from examgen.grading.options import Options, parse_lines
from examgen.listener import Listener
from examgen.results import history, kept_marks, kept_options
from examgen.results.lines import Lines
from examgen.results.notes import Explainer
from examgen.scanning import tables
from examgen.web import scanned
from examgen.web.exam_folder import ExamFolder, looking_at
from examgen.web.stamps import Stamp, stamp
from examgen.web.uploads import TABLES

_ONE_AT_A_TIME = threading.RLock()  # a second request waits for the first one's work, and takes it


@dataclass(frozen=True, eq=False)
class Assessment:
    """The marks before any by hand."""

    exam: ExamFolder
    files: tuple[Path, ...]
    id_column: str | None
    prepared: Prepared
    questions: list[list[Marked]]
    cells: Cells
    lost: list[str]  # students whose answers an earlier run had, and whose manual marks stay on file
    sources: str  # a digest of the record and the answers
    warnings: list[str]


@dataclass(frozen=True, eq=False)
class Standing:
    assessment: Assessment
    marks: dict[Key, HandMark]
    scores: scores.Scores
    made_from: str  # as History has it

    @cached_property
    def lines(self) -> Lines:
        return Lines(self.scores, Explainer(self.assessment.prepared.style.layouts))

    @property
    def options(self) -> Options:
        return self.assessment.prepared.options

    @property
    def is_written(self) -> bool:
        """Whether the files in the results folder say the same."""
        last = history.stored(self.assessment.exam.results)
        return last is not None and last.made_from == self.made_from


def answer_files(exam: ExamFolder) -> tuple[Path, ...]:
    """The scan's, those in answers/, and those that the last grading read from elsewhere in the desk's folder."""
    last = history.stored(exam.results)
    dropped = [path for path in exam.answers.glob("*.*") if path.suffix.lower() in TABLES]
    found = [exam.scan / tables.ANSWERS, *sorted(path for path in dropped if not path.name.startswith((".", "~$")))]
    found += [exam.results / place for place in (last.places if last else ())]
    files = dict.fromkeys(path.resolve() for path in found)
    return tuple(path for path in files if path.is_file() and exam.holds(path) and _has_rows(path))


def _has_rows(path: Path) -> bool:
    """A scan in which no page could be used leaves only a header."""
    with path.open("rb") as file:
        return path.name != tables.ANSWERS or len(file.read(400).splitlines()) > 1


def waits_for_numbers(exam: ExamFolder) -> bool:
    """Whether the only answers are scanned pages, of which each waits for its student number."""
    sheets = scanned.pile(exam).sheets
    return bool(sheets) and not any(sheet.is_known for sheet in sheets) and len(answer_files(exam)) == 1


def options_in_force(exam: ExamFolder) -> Options:
    """Those of the last grading, kept or not; or the kept ones, if a person has edited them since."""
    last = history.stored(exam.results)
    kept = exam.results / kept_options.FILE
    if last and not (kept.exists() and kept.stat().st_mtime_ns > (exam.results / history.FILE).stat().st_mtime_ns):
        return last.options_in_force()
    return kept_options.read(exam.results, exam.record(), lambda _: None)


def assessment(exam: ExamFolder, options: Options | None = None) -> Assessment:
    """Raises ExamgenError as `grade` would."""
    files = answer_files(exam)
    lines = tuple((options_in_force(exam) if options is None else options).lines())
    last = history.stored(exam.results)
    id_column = last.id_column if last else None
    with _ONE_AT_A_TIME:
        return _assessed(exam, files, id_column, lines, stamp(exam.built / record.FILE, *files))


def standing(exam: ExamFolder, options: Options | None = None) -> Standing:
    """With `options`, as it would be under them."""
    with _ONE_AT_A_TIME:
        return _scored(assessment(exam, options), stamp(exam.results / manual.FILE))


def think_ahead(exam: ExamFolder) -> None:
    """Work the marks out while the user is still reading another screen."""

    def work() -> None:
        try:
            standing(exam)
        except (ExamgenError, OSError):
            return  # the screen that needs them will say so

    if answer_files(exam):
        threading.Thread(target=work, daemon=True).start()


@lru_cache(maxsize=3)
def _assessed(
    exam: ExamFolder, files: tuple[Path, ...], id_column: str | None, options: tuple[str, ...], _: Stamp
) -> Assessment:
    listener = Listener()
    sources = history.sources_digest(exam.built, files)
    prepared = prepare(exam.record(), exam.built, files, parse_lines(options), id_column, (), listener.warn)
    typed = prepared.typed
    questions = list(marking.mark(typed.record, typed, prepared.policy))
    last = history.read(looking_at(exam.results), typed.record)
    lost = history.start(typed.record, prepared.options, files, typed, last).lost
    cells = Cells(typed.record, typed)
    return Assessment(exam, files, id_column, prepared, questions, cells, lost, sources, listener.warnings)


@lru_cache(maxsize=3)
def _scored(assessed: Assessment, _: Stamp) -> Standing:
    cells = assessed.cells
    marks = kept_marks.read(cells, looking_at(assessed.exam.results), assessed.lost, lambda _: None)
    by_hand = kept_marks.sort_out(cells, marks, assessed.lost)
    questions = [[marked._replace(verdicts=marked.verdicts.copy()) for marked in items] for items in assessed.questions]
    manual.send_to_review(cells, by_hand.outdated, questions)
    scored = scores.score(cells.record, cells.sheets, questions, assessed.prepared.policy, by_hand.counting)
    return Standing(
        assessed, marks, scored, history.made_from(assessed.sources, assessed.prepared.options, by_hand.counting)
    )


def in_language(now: Standing, language: str) -> Lines:
    """The lines, for a report in another language than the exam's."""
    own = replace(now.scores, record=replace(now.scores.record, language=language))
    return Lines(own, now.lines.explainer)
