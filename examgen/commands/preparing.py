"""All that marking needs, gathered without writing anything."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from examgen.exams import current
from examgen.exams.record import Record
from examgen.exchange import reports
from examgen.grading import sheets
from examgen.grading.options import Options
from examgen.grading.policy import Policy
from examgen.listener import Warn
from examgen.reading.files.memory import Source, only_files
from examgen.render.compile.engine import Style
from examgen.scanning.edited_tables import unused_checks_warning


class Prepared(NamedTuple):
    options: Options
    policy: Policy
    problems: dict[str, Path]  # the folders of those whose figures still fit the papers
    style: Style
    typed: sheets.Sheets  # its `record` is the one to grade by


def prepare(
    exam: Record,
    root: Path,
    files: Sequence[Source],
    options: Options,
    id_column: str | None,
    banks: Sequence[Path],
    warn: Warn,
) -> Prepared:
    """`exam` is the record in `root`, with its earlier papers. Raises ExamgenError at an unfit option or file."""
    policy = Policy.of(exam, options)
    translate = partial(reports.translate, record=exam, warn=warn)  # a quiz has the keys as built
    exam, problems = current.reconcile(exam, current.problem_folders(exam, root, banks), options.new_formulas, warn)
    style = Style(current.layout_folders(exam, root, warn))
    typed = sheets.read(exam, files, id_column, options.by_variant, warn, translate)
    for warning in filter(None, map(unused_checks_warning, only_files(files))):
        warn(warning)
    return Prepared(options, policy, problems, style, typed)
