"""Where one exam's files are. The desk's folder is an exam itself, or holds a folder for each."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

from flask import abort, current_app

from examgen.commands.build import UNFINISHED
from examgen.errors import ExamgenError
from examgen.exams import record
from examgen.exams.record import Record
from examgen.reading.files.toml import read_toml
from examgen.results import history
from examgen.scanning import store
from examgen.storage.folder import Folder
from examgen.web.stamps import Stamp, stamp

EXAM_FILE = "exam.toml"
ITSELF = "~"  # in an address, the name of the exam that is the desk's folder


@dataclass(frozen=True)
class ExamFolder:
    desk: Path
    name: str

    @property
    def root(self) -> Path:
        return self.desk if self.name == ITSELF else self.desk / self.name

    def path(self, *parts: str) -> Path:
        """Refuses the request if a link or `..` leads out of the desk's folder."""
        path = self.root.joinpath(*parts)
        if not self.holds(path):
            abort(403)
        return path

    def holds(self, path: Path) -> bool:
        return path.resolve().is_relative_to(self.desk)

    @property
    def file(self) -> Path:
        return self.path(EXAM_FILE)

    @cached_property
    def built(self) -> Path:
        return self._written_by_a_command("exam", record.FILE)

    @cached_property
    def scan(self) -> Path:
        return self._written_by_a_command("scan", store.INDEX)

    @cached_property
    def results(self) -> Path:
        return self._written_by_a_command("results", history.FILE)

    @property
    def scans(self) -> Path:
        return self.path("scans")

    @property
    def answers(self) -> Path:
        return self.path("answers")

    def _written_by_a_command(self, usual: str, sign: str) -> Path:
        """The folder of the usual name, unless the command line wrote only others: then the newest of those."""
        others = [folder for folder in self.root.iterdir() if not (folder / EXAM_FILE).exists()]
        found = [folder for folder in (self.root, *others) if (folder / sign).is_file() and self.holds(folder)]
        if not found or self.root / usual in found:
            return self.path(usual)
        return max(found, key=lambda folder: (folder / sign).stat().st_mtime)

    @property
    def is_built(self) -> bool:
        return (self.built / record.FILE).exists()

    @property
    def is_printed(self) -> bool:
        return self.is_built and not (self.built / UNFINISHED).exists()

    @property
    def is_scanned(self) -> bool:
        return (self.scan / store.INDEX).exists()

    @property
    def is_graded(self) -> bool:
        return (self.results / history.FILE).exists()

    def record(self) -> Record:
        """With a row for every paper that was handed out. Raises ExamgenError if it cannot be read."""
        return _record(self.built, stamp(self.built / record.FILE))

    def cover(self, key: str, language: str) -> str:
        """One of the cover's texts; nothing if the exam file cannot be read."""
        written = _settings(self.file, stamp(self.file)).get(key, "")
        if isinstance(written, dict):
            return str(written.get(language) or next(iter(written.values()), ""))
        return str(written)


def looking_at(folder: Path) -> Folder:
    """An output folder to read from, without its lock."""
    return Folder(folder, lambda _: None)


def all_exams() -> list[ExamFolder]:
    """The one that was changed last comes first."""
    desk = current_app.config["ROOT"]
    names = [ITSELF, *(folder.name for folder in desk.iterdir() if not folder.name.startswith((".", ITSELF)))]
    exams = [exam for exam in (ExamFolder(desk, name) for name in names) if _is_exam(exam)]
    return sorted(exams, key=lambda exam: -exam.file.stat().st_mtime)


def named(name: str) -> ExamFolder:
    return next((exam for exam in all_exams() if exam.name == name), None) or abort(404)


def _is_exam(exam: ExamFolder) -> bool:
    try:
        return (exam.root / EXAM_FILE).is_file() and exam.holds(exam.root / EXAM_FILE)
    except OSError:  # a folder that is not ours to look into
        return False


@lru_cache(maxsize=2)
def _record(built: Path, _: Stamp) -> Record:
    return record.read(built).with_earlier_papers()


@lru_cache(maxsize=256)
def _settings(file: Path, _: Stamp) -> dict[str, object]:
    try:
        return read_toml(file)
    except ExamgenError:
        return {}
