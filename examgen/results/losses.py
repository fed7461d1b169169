"""What a run would lose of the last one: options that lapse, and answers that are no longer there."""

import shutil
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial
from itertools import count
from pathlib import Path

from examgen.errors import ExamgenError, listing
from examgen.exams.record import Record
from examgen.grading.options import Options
from examgen.listener import Warn
from examgen.messages import Message, joined
from examgen.results.history import History
from examgen.storage import csvfile
from examgen.storage.folder import Folder

Confirm = Callable[[list[str]], bool]  # hears what would be lost, and says whether to go on

_COPIES = "earlier-results"
_LIST = "lost.csv"
_MOST_NAMED = 500  # students in a message; the list beside the copy has them all


@dataclass(frozen=True)
class Losses:
    options: list[str]
    students: list[str]  # who had answers, and now have none
    cells: dict[str, list[str]]  # the items that other students had answered, and now have not
    files: list[str]  # the last run's answer files

    def sentences(self) -> list[str]:
        found: list[str] = []
        if self.options:
            found.append(
                Message(
                    "The last run had {flags}, and this one does not. Repeat them, with --keep to make them last.",
                    flags=" ".join(self.options),
                    settings=joined(self.options),
                )
            )
        if self.students:
            found.append(
                Message(
                    "{count} student(s) had answers in the last run and have none in this one, so they are absent: "
                    "{students}.",
                    count=len(self.students),
                    students=listing(self.students, _MOST_NAMED),
                )
            )
        if self.cells:
            each = [f"{student} ({', '.join(items)})" for student, items in self.cells.items()]
            found.append(
                Message(
                    "These answers were in the last run, and are not in this one: {answers}.",
                    answers=listing(each, _MOST_NAMED),
                )
            )
        if (self.students or self.cells) and self.files:
            found.append(
                Message(
                    "The last run read {files}. Several files can be named in one run.",
                    files=listing(list(map(Path, self.files))),
                )
            )
        return found

    def rows(self) -> list[tuple[str, str]]:
        return [
            *(("", option) for option in self.options),
            *((student, "all answers") for student in self.students),
            *((student, item) for student, items in self.cells.items() for item in items),
        ]


def find(last: History, this: History, record: Record, given: Options, forgotten: Collection[str]) -> Losses:
    """Options that are replaced by those `given` in this run, or `forgotten` on purpose, are no loss."""
    lapsed = last.options_in_force().lapsed_in(this.options_in_force(), given, record).lines()
    cells = {}
    for student, before in last.filled.items():
        if student in this.filled and (before, last.items) != (this.filled[student], this.items):
            empty = {item for item, flag in zip(this.items, this.filled[student], strict=True) if flag == "0"}
            if gone := [item for item, flag in zip(last.items, before, strict=True) if flag == "1" and item in empty]:
                cells[student] = gone
    return Losses(
        options=[option for option in lapsed if option not in forgotten],
        students=[student for student in last.filled if student not in this.filled],
        cells=cells,
        files=last.files,
    )


def accept(losses: Losses, results: Folder, confirm: Confirm | None, warn: Warn) -> None:
    """Ask if someone can be asked; then stage a copy of the earlier results, and name all that is lost.

    Raises ExamgenError if the answer is no.
    """
    sentences = losses.sentences()
    if not sentences:
        return
    if confirm and not confirm(sentences):
        fix = Message("run it again with those options and files, or give --out another folder")
        raise ExamgenError(Message("stopped; the results are as they were"), where=results.root, fix=fix)
    names = (f"{_COPIES}/{number}" for number in count(1))
    copy = next(name for name in names if not (results.root / name).exists())
    for name in results.names():
        if "/" not in name and (results.root / name).exists():
            results.stage(f"{copy}/{name}", partial(_copy, results.root / name))
    rows = ([csvfile.text(cell) for cell in row] for row in losses.rows())
    results.stage(f"{copy}/{_LIST}", csvfile.writer(["student_id", "lost"], rows))
    for sentence in sentences:
        warn(sentence)
    warn(Message("The earlier results are kept in {folder}.", folder=results.root / copy))


def _copy(source: Path, target: Path) -> None:
    shutil.copyfile(source, target)
