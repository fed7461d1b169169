"""The files of a results folder."""

from functools import partial
from pathlib import Path

from examgen.exchange import gradebooks
from examgen.grading import copying, pool_statistics, statistics
from examgen.listener import Listener
from examgen.results import report, review, tables
from examgen.results.lines import Lines
from examgen.storage.folder import Folder


def stage_results(
    lines: Lines, flags: list[copying.Flag], results: Folder, gradebook: str | None, listener: Listener
) -> tuple[int, dict[str, Path]]:
    """Returns the number of rows to review, and where each file went."""
    scored, exam = lines.scores, lines.scores.record
    reviews, agreements = list(lines.reviews()), list(statistics.agreements(scored))
    for agreement in agreements:
        listener.warn(f"{report.agreement_text(lines, agreement, 'en')} Check the key and the wording.")
    for gap in pool_statistics.gaps(list(pool_statistics.pool_problems(scored))):
        listener.warn(report.gap_text(gap, lines.explainer.wordings["en"]))
    files: dict[str, tables.Write] = {
        "grades.csv": tables.grades_csv(scored),
        "grades.xlsx": partial(tables.grades_workbook, scored),
        tables.DETAILS: tables.details_csv(lines),
        review.REVIEW_CSV: review.review_csv(reviews),
        review.REVIEW_WORKBOOK: partial(review.review_workbook, reviews, lines.explainer.wordings[exam.main_language]),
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
    written = {}
    for name, write in files.items():
        written[name] = results.root / results.stage(name, write)
        listener.progress("Writing", len(written), len(files))
    return len(reviews), written
