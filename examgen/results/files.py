"""The files of a results folder."""

from functools import partial
from pathlib import Path

from examgen.exchange import gradebooks
from examgen.grading import copying, pool_statistics, statistics
from examgen.listener import Listener
from examgen.messages import Message, bilingual
from examgen.results import report, review, tables
from examgen.results.lines import Lines
from examgen.storage.folder import Folder

_ENGLISH_AND_TURKISH = ("en", "tr")


def stage_results(
    lines: Lines, flags: list[copying.Flag], results: Folder, gradebook: str | None, listener: Listener
) -> tuple[int, dict[str, Path]]:
    """Returns the number of rows to review, and where each file went."""
    scored, exam = lines.scores, lines.scores.record
    reviews, agreements = list(lines.reviews()), list(statistics.agreements(scored))
    for agreement in agreements:
        finding = bilingual(*(report.agreement_text(lines, agreement, language) for language in _ENGLISH_AND_TURKISH))
        listener.warn(Message("{finding} Check the key and the wording.", finding=finding))
    for gap in pool_statistics.gaps(list(pool_statistics.pool_problems(scored))):
        wordings = (lines.explainer.wordings[language] for language in _ENGLISH_AND_TURKISH)
        listener.warn(bilingual(*(report.gap_text(gap, wording) for wording in wordings)))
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
            listener.warn(Message("{count} total(s) in the gradebook are still provisional.", count=provisional))
    written = {}
    for name, write in files.items():
        written[name] = results.root / results.stage(name, write)
        listener.progress(Message("Writing"), len(written), len(files))
    return len(reviews), written
