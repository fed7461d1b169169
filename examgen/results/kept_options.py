"""kept-options.txt: the options that hold for every run into a results folder."""

from collections.abc import Sequence
from pathlib import Path

from examgen import places
from examgen.errors import ExamgenError
from examgen.exams.record import Record
from examgen.grading.options import Options, parse_line
from examgen.grading.policy import Policy
from examgen.listener import Warn
from examgen.reading.files.decoding import read_text
from examgen.storage import change_log
from examgen.storage.change_log import Change, Kind
from examgen.storage.folder import Folder

FILE = "kept-options.txt"
_HEAD = (
    "# These options hold for every `examgen grade` into this folder, until --forget.\n"
    "# One a line; you may edit them.\n"
)


def read(root: Path, record: Record, warn: Warn) -> Options:
    """The kept options; none if there is no file. Raises ExamgenError with the line of one that does not fit."""
    path = root / FILE
    kept = Options()
    if not path.exists():
        return kept
    for number, line in enumerate(read_text(path, warn).splitlines(), 1):
        if not (text := line.partition("#")[0].strip()):
            continue
        try:
            kept = parse_line(text).spelt_for(record).over(kept)
            Policy.of(record, kept)
        except ExamgenError as error:
            raise ExamgenError(error.cause, where=places.line(path, number), fix=error.fix) from None
    return kept


def lines(root: Path, record: Record) -> list[str]:
    """The kept options as they are typed, for forgetting them: a file that no longer fits must not stop that."""
    try:
        return read(root, record, lambda _: None).lines()
    except ExamgenError:
        return []


def stage(results: Folder, options: Options) -> None:
    """Replace the kept options. A version that a person has edited is kept as a copy."""
    if results.edited(FILE):
        results.keep_copy(FILE)
    results.stage(FILE, (_HEAD + "".join(f"{line}\n" for line in options.lines())).encode(), force=True)


def log_changes(results: Folder, before: Sequence[str], now: Sequence[str]) -> None:
    """Note the options that have ended or begun since the last run, kept or not."""
    ended = [Change(Kind.OPTION, "", "", line, None) for line in before if line not in now]
    begun = [Change(Kind.OPTION, "", "", None, line) for line in now if line not in before]
    change_log.stage(results, [*ended, *begun])
