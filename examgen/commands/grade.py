"""`examgen grade`: marks, gradebooks, feedback and the class report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from examgen.commands import Location, paths
from examgen.commands.preparing import prepare
from examgen.commands.run_tables import RunTables
from examgen.commands.tables_in import GivenTables, sources
from examgen.errors import ExamgenError
from examgen.exams import record
from examgen.grading import copying, manual, marking, scores, sheets
from examgen.grading.options import Options
from examgen.grading.policy import Policy
from examgen.listener import Listener, Progress
from examgen.messages import Message
from examgen.reading.files.memory import only_files
from examgen.render.compile.choice import choose_engine
from examgen.render.printing import Setup
from examgen.results import history, kept_marks, kept_options, losses, review, tables
from examgen.results.feedback import print_feedback
from examgen.results.files import stage_results
from examgen.results.lines import Lines
from examgen.results.losses import Confirm
from examgen.results.notes import Explainer
from examgen.storage.folder import opened
from examgen.storage.names import relative

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class Graded:
    folder: Path
    totals: dict[str, float | None]  # None: absent, or not graded
    maximum: float
    to_review: int
    review_file: Path
    flags: int
    changes: dict[str, tuple[float | None, float | None]]  # old and new totals, since the last run into this folder
    engine: str  # that made the feedback
    warnings: list[str]
    review_workbook: Path = Path()
    answers: list[Path] = field(default_factory=list)  # the files that were graded
    options: list[str] = field(default_factory=list)  # those in force that change marks, as they are typed
    kept: list[str] = field(default_factory=list)  # those that hold for later runs
    _tables: RunTables = field(kw_only=True, repr=False, compare=False)

    def grades_frame(self) -> "DataFrame":
        """This run's grades.csv: a row for each student. A total that is not given is NaN."""
        return self._tables.grades_frame()

    def details_frame(self) -> "DataFrame":
        """This run's details.csv: a row for each student who sat the exam, and each item.

        `value` and `expected` are numbers; choices and formulas are in `value_text` and `expected_text`.
        """
        return self._tables.details_frame()


def grade(
    folder: Location,
    answers: GivenTables,
    out: Location,
    *,
    marks: "GivenTables | None" = None,
    feedback: bool = False,
    gradebook: str | None = None,
    tolerances: Mapping[str, str] | None = None,
    drop: Sequence[str] = (),
    follow_through: float | None = None,
    new_formulas: bool = False,
    new_rules: bool = False,
    by_variant: bool = False,
    keep: bool = False,
    forget: bool = False,
    id_column: str | None = None,
    banks: Sequence[Location] = (),
    engine: str = "auto",
    jobs: int | None = None,
    progress: Progress | None = None,
    confirm: Confirm | None = None,
) -> Graded:
    """Grade the `answers` to the exam built in `folder`, and write the results into `out`.

    `answers` and `marks` are each a file, a pandas DataFrame, or a list of them.
    `new_rules` grades an exam that an older examgen built by today's rules of marking.
    `keep` makes the options hold for later runs into `out`, until `forget`. If the run would let an option lapse or
    lose answers, `confirm` is asked first; without it the run goes on, warns, and keeps a copy of the earlier results.
    """
    listener = Listener(progress)
    root = record.folder_of(Path(folder))
    files = sources(answers, "answers", id_column, listener.warn)
    marks_files = sources(marks, "marks", None, listener.warn)
    if not files:
        raise ExamgenError(Message("there are no answers to grade"), fix=Message("name at least one file"))
    exam = record.read(root).with_earlier_papers()
    kept = Options() if forget else kept_options.read(Path(out), exam, listener.warn)
    given = Options(tolerances or {}, tuple(drop), follow_through, new_formulas, by_variant, new_rules).spelt_for(exam)
    sources_read = history.sources_digest(root, files)
    options, policy, problems, style, typed = prepare(
        exam, root, files, given.over(kept), id_column, paths(banks), listener.warn
    )
    exam = typed.record
    setup = Setup(problems, style, choose_engine(engine) if feedback else "", jobs)

    with opened(Path(out), listener.warn) as results:
        last = history.read(results, exam)
        this = history.start(exam, options, files, typed, last)
        if last:
            forgotten = kept_options.lines(results.root, exam) if forget else []
            losses.accept(losses.find(last, this, exam, given, forgotten), results, confirm, listener.warn)
        if keep:
            kept = options
        if keep or forget:
            kept_options.stage(results, kept)
        cells = manual.Cells(exam, typed)
        by_hand = kept_marks.gather(cells, results, marks_files, this.lost, listener.warn)

        questions = _mark(typed, policy, listener)
        flags = copying.flags(questions, typed, [student.id for student in exam.students])
        manual.send_to_review(cells, by_hand.outdated, questions)
        scored = scores.score(exam, typed, questions, policy, by_hand.counting)
        totals = dict(zip((student.id for student in typed.students), tables.or_none(scored.totals), strict=True))
        changes = last.changes(totals) if last else {}
        if last:
            results.stage("changes.csv", tables.changes_csv(changes))
        lines = Lines(scored, Explainer(style.layouts))
        to_review, written = stage_results(lines, flags, results, gradebook, listener)
        made_from = history.made_from(sources_read, options, by_hand.counting)
        places = [relative(file, results.root) for file in only_files(files)]
        replace(this, totals=totals, made_from=made_from, places=places, id_column=id_column).stage(results)
        kept_options.log_changes(results, last.options if last else [], this.options)
        results.commit()
        if feedback or any(name.startswith("feedback/") for name in results.names()):
            print_feedback(lines, policy, results, setup, listener)
    return Graded(
        folder=Path(out),
        totals=totals,
        maximum=exam.maximum,
        to_review=to_review,
        review_file=written[review.REVIEW_CSV],
        flags=len(flags),
        changes=changes,
        engine=setup.engine,
        warnings=listener.warnings,
        review_workbook=written[review.REVIEW_WORKBOOK],
        answers=only_files(files),
        options=options.lines(),
        kept=kept.lines(),
        _tables=RunTables(lines),
    )


def _mark(typed: sheets.Sheets, policy: Policy, listener: Listener) -> list[list[marking.Marked]]:
    questions = []
    for items in marking.mark(typed.record, typed, policy):
        questions.append(items)
        listener.progress(Message("Marking"), len(questions), len(typed.record.questions))
    return questions
