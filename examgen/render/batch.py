"""Turns batches of students into .tex and PDF files. It runs in worker processes and touches no output folder."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from examgen.digests import digest
from examgen.exams.record import Record
from examgen.render.compile.choice import start_engine
from examgen.render.compile.engine import Source, Style
from examgen.render.compile.layouts import layout
from examgen.render.compose import feedback
from examgen.render.compose.composer import Composer, Paper, papers
from examgen.render.document import Document
from examgen.render.write import latex
from examgen.storage.names import file_stem


class Batch(NamedTuple):
    record: Record  # of these students alone
    sources: Mapping[str, str]  # the PDFs that are there, and what each was made from
    marked: list[feedback.StudentMarks] | None = None  # given, it asks for feedback instead of papers and keys


class Printed(NamedTuple):
    name: str
    content: bytes | None  # None: a PDF whose source has changed, but which was not compiled
    source: str = ""


class Result(NamedTuple):
    students: int
    files: list[Printed]
    missing: dict[str, str]  # student id -> letters that the fonts lack


class BatchPrinter:
    def __init__(self, exam: Record, folders: Mapping[str, Path], style: Style, engine: str) -> None:
        """With no `engine` it writes .tex files alone."""
        self._exam, self._folders, self._style, self._engine_name = exam, folders, style, engine
        self._engine = start_engine(engine, style) if engine else None
        self._latex, self._preamble = latex.LatexWriter(), layout("layout.tex", style.layouts, style.logo_name)
        self._look = digest(engine, self._engine and self._engine.layout)[:16]
        self._composers: dict[str, Composer] = {}

    def close(self) -> None:
        if self._engine:
            self._engine.close()

    def _documents(self, paper: Paper, marked: feedback.StudentMarks | None) -> dict[str, Document]:
        language = self._exam.language_of(paper.student)
        if language not in self._composers:
            self._composers[language] = Composer(self._exam, language, self._folders, self._style.layouts)
        composer = self._composers[language]
        if marked:
            return {"feedback": feedback.compose(composer, paper, marked)}
        return {"papers": composer.paper(paper), "keys": composer.key(paper)}

    def __call__(self, batch: Batch) -> Result:
        files, missing = [], {}
        waiting: dict[tuple[str, str], list[tuple[Source, str]]] = {}  # like documents together: see pdflatex.py
        writer = self._engine.writer if self._engine_name == "typst" and self._engine else self._latex
        for row, paper in enumerate(papers(batch.record)):
            marked = batch.marked[row] if batch.marked else None
            # The .tex file stands for a PDF's content, but for the logo and the letters that LaTeX lacks.
            unprinted = ascii(
                (self._exam.style_digest, self._exam.cover, paper.student.name, marked and marked.lines)
            ).encode()
            for kind, document in self._documents(paper, marked).items():
                name, body = f"{kind}/{file_stem(paper.student.id)}", self._latex.body(document)
                tex = latex.standalone(self._preamble, body).encode()
                files += [] if batch.marked else [Printed(f"{name}.tex", tex)]
                content = hashlib.sha256(tex + unprinted).hexdigest()
                source, old = f"{content}:{self._look}", batch.sources.get(f"{name}.pdf", "")
                if self._engine and old != source:
                    job = Source(f"{name}.pdf", body if writer is self._latex else writer.body(document))
                    waiting.setdefault((kind, paper.student.language), []).append((job, source))
                elif old and not old.startswith(content):
                    files.append(Printed(f"{name}.pdf", None))
            if writer.missing:
                missing[paper.student.id], writer.missing = "".join(sorted(writer.missing)), set()
        jobs = [job for group in sorted(waiting) for job in waiting[group]]
        if self._engine and jobs:
            pdfs = self._engine.compile([job for job, _ in jobs])
            files += [Printed(job.name, pdf, source) for (job, source), pdf in zip(jobs, pdfs, strict=True)]
        return Result(len(batch.record.students), files, missing)
