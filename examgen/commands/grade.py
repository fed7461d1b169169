"""`examgen grade`: marks, gradebooks, feedback and the class report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from examgen.commands import Location
from examgen.exams import current, record
from examgen.exchange import gradebooks
from examgen.grading import copying, marking, scores, sheets, statistics
from examgen.grading.policy import Policy
from examgen.listener import Listener, Progress
from examgen.render.compile.choice import choose_engine
from examgen.render.compile.engine import Style
from examgen.render.printing import Setup
from examgen.results import history, kept_marks, report, tables
from examgen.results.feedback import print_feedback
from examgen.results.lines import Lines
from examgen.results.notes import Explainer
from examgen.storage.folder import Folder, opened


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


def grade(
    folder: Location,
    answers: Location,
    out: Location,
    *,
    marks: Location | None = None,
    feedback: bool = False,
    gradebook: str | None = None,
    tolerances: Mapping[str, str] | None = None,
    drop: Sequence[str] = (),
    follow_through: float | None = None,
    new_formulas: bool = False,
    by_variant: bool = False,
    id_column: str | None = None,
    banks: Sequence[Location] = (),
    engine: str = "auto",
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Graded:
    """Grade the `answers` to the exam built in `folder`, and write the results into `out`."""
    listener, root = Listener(progress), record.folder_of(Path(folder))
    exam = record.read(root).with_earlier_papers()
    known = current.problem_folders(exam, root, list(map(Path, banks)))
    exam, problems = current.reconcile(exam, known, new_formulas, listener.warn)
    style = Style(current.layout_folders(exam, root, listener.warn))
    policy = Policy.of(exam, tolerances or {}, drop, follow_through)
    engine = choose_engine(engine) if feedback else ""
    typed = sheets.read(exam, [Path(answers)], id_column, by_variant, listener.warn)
    exam = typed.record
    questions = []
    for items in marking.mark(exam, typed, policy):
        questions.append(items)
        listener.progress("Marking", len(questions), len(exam.questions))
    flags = copying.flags(questions, typed, [student.id for student in exam.students])
    options = policy.options(exam) + ["--new-formulas"] * new_formulas + ["--by-variant"] * by_variant

    with opened(Path(out), listener.warn) as results:
        last = history.read(results, exam)
        by_hand = kept_marks.gather(exam, typed, results, Path(marks) if marks else None, listener)
        scored = scores.score(exam, typed, questions, policy, by_hand)
        totals = dict(zip((student.id for student in typed.students), tables.or_none(scored.totals), strict=True))
        changes = last.changes(totals) if last else {}
        if last:
            results.stage("changes.csv", tables.changes_csv(changes))
            if forgotten := [option for option in last.options if option not in options]:
                listener.warn(
                    f"The last run had {' '.join(forgotten[:5])}{' …' * (len(forgotten) > 5)}, and this one does not."
                )
        lines = Lines(scored, Explainer(style.layouts))
        to_review, review_file = _stage_results(lines, flags, results, gradebook, listener)
        history.History(history.identity(exam), options, totals).stage(results)
        results.commit()
        if feedback or any(name.startswith("feedback/") for name in results.names()):
            print_feedback(lines, policy, results, Setup(problems, style, engine, jobs), listener)
    return Graded(
        Path(out), totals, exam.maximum, to_review, review_file, len(flags), changes, engine, listener.warnings
    )


def _stage_results(
    lines: Lines, flags: list[copying.Flag], results: Folder, gradebook: str | None, listener: Listener
) -> tuple[int, Path]:
    """Returns the number of rows to review, and the file that lists them."""
    scored, exam = lines.scores, lines.scores.record
    reviews, agreements = list(lines.reviews()), list(statistics.agreements(scored))
    for agreement in agreements:
        listener.warn(f"{report.agreement_text(lines, agreement, 'en')} Check the key and the wording.")
    files: dict[str, tables.Write] = {
        "grades.csv": tables.grades_csv(scored),
        "grades.xlsx": partial(tables.grades_workbook, scored),
        "details.csv": tables.details_csv(lines),
        kept_marks.REVIEW: tables.review_csv(reviews),
        "flags.csv": tables.flags_csv(lines, flags),
        "report.html": report.report(lines, reviews, flags, agreements),
    }
    # A gradebook from an earlier run is renewed, so that no stale one can be imported.
    earlier = [name for name in ("moodle", "canvas") if (results.root / f"gradebook-{name}.csv").exists()]
    for target in dict.fromkeys([*earlier, *([gradebook] if gradebook else [])]):
        title, totals = exam.cover["title"][exam.main_language], tables.or_none(scored.totals)
        write = gradebooks.gradebook(target, title, exam.maximum, scored.sheets.students, totals, listener.warn)
        files[f"gradebook-{target}.csv"] = write
        if provisional := scored.states.count("provisional"):
            listener.warn(f"{provisional} total(s) in the gradebook are still provisional.")
    names = {}
    for name, write in files.items():
        names[name] = results.stage(name, write)
        listener.progress("Writing", len(names), len(files))
    return len(reviews), results.root / names[kept_marks.REVIEW]
