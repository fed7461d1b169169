"""Turns a batch of students into .tex and PDF files. It runs in worker processes and touches no output folder."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Mapping
from enum import Enum
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple, assert_never

from examgen.digests import digest
from examgen.exams.record import Record
from examgen.render.compile.choice import start_engine
from examgen.render.compile.engine import Source, Style
from examgen.render.compile.layouts import layout
from examgen.render.compile.proof import Expected
from examgen.render.compose import feedback
from examgen.render.compose.composer import Composer, Paper, papers
from examgen.render.compose.question import QuestionView
from examgen.render.document import Document
from examgen.render.write import latex
from examgen.storage.folder import STATE
from examgen.storage.names import file_stem

_COMPOSERS_KEPT = 128  # there is one for each language and each mix of the pools' problems


class Kind(Enum):
    """A student's documents. The value is the folder that holds them."""

    PAPER = "papers"
    KEY = "keys"
    MARKING_PAGE = f"{STATE}/marking-key"  # kept singly, so that a late student costs one page
    FEEDBACK = "feedback"

    def pdf_name(self, student_id: str) -> str:
        suffix = "page" if self is Kind.MARKING_PAGE else "pdf"
        return f"{self.value}/{file_stem(student_id)}.{suffix}"

    def tex_name(self, student_id: str) -> str:
        """Nothing for a kind whose .tex file is not kept."""
        return f"{self.value}/{file_stem(student_id)}.tex" if self in (Kind.PAPER, Kind.KEY) else ""


class Batch(NamedTuple):
    record: Record  # of these students alone
    sources: Mapping[str, str]  # the files that are there, and what each was made from
    wanted: Collection[Kind] = (Kind.PAPER, Kind.KEY)
    unwanted: Collection[Kind] = ()  # not made now; files from an earlier run stay while they are valid
    marked: list[feedback.StudentMarks] | None = None  # for feedback


class Printed(NamedTuple):
    name: str
    content: bytes
    source: str  # a digest of what it was made from


class Result(NamedTuple):
    students: int
    files: list[Printed]
    outdated: list[str]  # files whose source has changed, but which were not made again
    missing: dict[str, str]  # student id -> letters that the fonts lack
    warnings: dict[str, list[str]]  # a warning of the compiler -> the documents that raised it
    pictures: dict[str, bytes]  # the files that the .tex files need beside them


class _Job(NamedTuple):
    group: tuple[int, str]  # the kind and the language: like documents are compiled together, see latex_log.py
    name: str
    source: Source
    made_from: str


class BatchPrinter:
    def __init__(self, exam: Record, folders: Mapping[str, Path], style: Style, engine: str) -> None:
        """With no `engine` it writes .tex files alone."""
        self._exam = exam
        self._folders = folders
        self._style = style
        self._engine = start_engine(engine, style) if engine else None
        self._latex = latex.LatexWriter()
        self._writer = self._engine.writer if self._engine and engine == "typst" else self._latex
        self._preamble = layout("layout.tex", style.layouts, style.logo_name)
        self._look = digest(engine, self._engine and self._engine.layout)[:16]
        self._may_hide_landmarks = bool(self._engine and self._engine.has_own_layout) and not exam.boxes
        self._views: dict[str, dict[str, QuestionView]] = defaultdict(dict)  # by language
        self._composer = lru_cache(maxsize=_COMPOSERS_KEPT)(self._new_composer)

    def close(self) -> None:
        if self._engine:
            self._engine.close()

    def __call__(self, batch: Batch) -> Result:
        """Raises ExamgenError if a document does not compile, or does not come out whole."""
        result = Result(len(batch.record.students), [], [], {}, {}, {})
        jobs = []
        for row, paper in enumerate(papers(batch.record)):
            marked = batch.marked[row] if batch.marked else None
            for kind in (*batch.wanted, *batch.unwanted):
                if job := self._write(kind, paper, marked, batch, result):
                    jobs.append(job)
            if self._writer.missing:
                result.missing[paper.student.id] = "".join(sorted(self._writer.missing))
                self._writer.missing = set()
        jobs.sort(key=lambda job: job.group)
        if self._engine and jobs:
            for job, compiled in zip(jobs, self._engine.compile([job.source for job in jobs]), strict=True):
                result.files.append(Printed(job.name, compiled.pdf, job.made_from))
                for warning in compiled.warnings:
                    result.warnings.setdefault(warning, []).append(job.source.name)
        return result

    def _write(
        self, kind: Kind, paper: Paper, marked: feedback.StudentMarks | None, batch: Batch, result: Result
    ) -> _Job | None:
        """Add a document's .tex file and its outdated files to `result`. Returns what is to be compiled."""
        student = paper.student
        pdf_name = kind.pdf_name(student.id)
        tex_name = kind.tex_name(student.id)
        wants_pdf = kind in batch.wanted and self._engine is not None
        wants_tex = kind in batch.wanted and bool(tex_name)
        wanted = {pdf_name: wants_pdf, tex_name: wants_tex}
        left_over = [name for name in wanted if name in batch.sources and not wanted[name]]
        if not (wants_pdf or wants_tex or left_over):
            return None
        document = self._compose(kind, paper, marked)
        body = self._latex.body(document)
        tex = latex.standalone(self._preamble, body).encode()
        # The .tex file stands for a PDF's content, but for the logo and the letters that LaTeX lacks.
        typed = [remark._replace(picture=b"") for remark in marked.lines.values()] if marked else []
        unprinted = ascii((self._exam.style_digest, self._exam.cover, student.name, typed))
        content = hashlib.sha256(tex + unprinted.encode()).hexdigest()
        if wants_tex:
            result.files.append(Printed(tex_name, tex, content))
            result.pictures.update({f"{kind.value}/{name}": file for name, file in document.pictures.items()})
        result.outdated.extend(name for name in left_over if not batch.sources[name].startswith(content))
        made_from = f"{content}:{self._look}"
        if not wants_pdf or batch.sources.get(pdf_name) == made_from:
            return None
        if self._writer is not self._latex:
            body = self._writer.body(document)
        title = f"marking-key.pdf/{student.id}" if kind is Kind.MARKING_PAGE else pdf_name
        source = Source(title, body, Expected.of(document, self._may_hide_landmarks), document.pictures)
        return _Job((list(Kind).index(kind), student.language), pdf_name, source, made_from)

    def _compose(self, kind: Kind, paper: Paper, marked: feedback.StudentMarks | None) -> Document:
        composer = self._composer(self._exam.language_of(paper.student), paper.form)
        match kind:
            case Kind.PAPER:
                return composer.paper(paper)
            case Kind.KEY:
                return composer.key(paper)
            case Kind.MARKING_PAGE:  # for whoever marks, so in the exam's language
                return self._composer(self._exam.language, paper.form).marking_key(paper)
            case Kind.FEEDBACK:
                if marked is None:
                    raise TypeError("feedback needs the student's marks")
                return feedback.compose(composer, paper, marked)
        assert_never(kind)

    def _new_composer(self, language: str, form: str) -> Composer:
        style = self._style
        return Composer(
            self._exam,
            language,
            self._folders,
            style.layouts,
            has_logo=style.logo is not None,
            form=form,
            formula_sheets=style.formula_sheets,
            views=self._views[language],
        )
