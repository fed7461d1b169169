"""Pictures of what would be printed: a problem's figure, an exam's sample paper and key, one student's solution."""

import io
import re
import threading
from collections.abc import Mapping
from contextlib import closing, suppress
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import pypdfium2
from PIL import Image, ImageChops

from examgen.errors import ExamgenError
from examgen.exams import current, deal, plan
from examgen.exams.record import Question, Record
from examgen.exams.trial import one_variant
from examgen.exams.wording import Wording
from examgen.listener import Listener
from examgen.problems import bank
from examgen.reading.student import Student
from examgen.render.batch import Batch, BatchPrinter, Kind
from examgen.render.compile.embedded_typst import Typst
from examgen.render.compile.engine import Source, Style
from examgen.render.compose.composer import Composer, papers
from examgen.render.compose.languages import Languages
from examgen.render.compose.question import QuestionView, each_paper
from examgen.render.document import Document
from examgen.web.stamps import Stamp

ONE_AT_A_TIME = threading.RLock()  # PDFium is not safe in threads, and authors' code need not be
_SCALE = 1.9  # pixels for a point
_MADE_UP = {"tr": Student("000000", "Örnek Öğrenci"), "en": Student("000000", "Sample Student")}
_GAP = 24  # pixels


class Sample(NamedTuple):
    pdfs: dict[str, bytes]  # by `paper` and `key`
    pages: dict[str, int]
    warnings: list[str]


def warm_up() -> None:
    """Load the units, the fonts and the core, so that the first sample is as quick as the next."""
    with suppress(ExamgenError):
        figure(next(iter(bank.folders().values())), "en", ())


@lru_cache(maxsize=256)
def figure(problem: Path, language: str, _: Stamp) -> bytes:
    """As a PNG, with the numbers of its source; nothing if the problem has none."""
    with ONE_AT_A_TIME, closing(Typst(Style())) as typst:
        (question,) = one_variant(bank.load(problem), {}, language).questions
        view = QuestionView(question, Languages(language, ()), problem)
        values = next(each_paper(question))
        written = typst.writer.filled(typst.writer.write(tuple(view.figure("figure", values))), view.fill(values))
        return typst.picture(problem.name, written, view.figures.paper_files) if written else b""


@lru_cache(maxsize=4)
def exam(file: Path, _: Stamp) -> Sample:
    """A made-up student's paper and key, by the exam file as it is. Raises ExamgenError as `build` would."""
    listener = Listener()
    with ONE_AT_A_TIME:
        planned = plan.for_papers(plan.read(file, file.parent, [], listener.warn), named=True)
        student = _MADE_UP[planned.record.main_language]
        record = deal.deal(planned, [student], None, listener.warn)
        style = Style([file.parent / path for path in record.layouts], planned.logo, planned.formula_sheets)
        problems = current.problem_folders(record, file.parent)
        with closing(BatchPrinter(record, problems, style, "typst")) as printer:
            files = {printed.name: printed.content for printed in printer(Batch(record, {})).files}
        pdfs = {"paper": files[Kind.PAPER.pdf_name(student.id)], "key": files[Kind.KEY.pdf_name(student.id)]}
        return Sample(pdfs, {kind: _count_pages(pdf) for kind, pdf in pdfs.items()}, listener.warnings)


def page(pdf: bytes, index: int) -> bytes:
    with ONE_AT_A_TIME, closing(pypdfium2.PdfDocument(pdf)) as document:
        image = _drawn(document, index)
    return _png(image)


def solution(
    record: Record, question: Question, paper: int, language: str, problems: Mapping[str, Path], rules: dict[str, str]
) -> bytes:
    """One question's worked key for one paper, as one tall PNG with no name on it. `rules` are the tolerances."""
    own = record.select([paper])
    (sheet,) = papers(own)
    with ONE_AT_A_TIME, closing(Typst(Style())) as typst:
        composer = Composer(own, language, problems, (), form=sheet.form)
        place = [each.label for each in composer.record.questions].index(question.label)
        section = composer.solutions[place].section(sheet.values[place], rules)
        body = typst.writer.body(Document(language, (), (), (), (), [section]))
        (compiled,) = typst.compile([Source(question.label, body, pictures=composer.key_files)])
        with closing(pypdfium2.PdfDocument(compiled.pdf)) as document:
            strips = [_without_margins(_drawn(document, index)) for index in range(len(document))]
    whole = Image.new("L", (strips[0].width, sum(strip.height + _GAP for strip in strips)), 255)
    top = 0
    for strip in strips:
        whole.paste(strip, (0, top))
        top += strip.height + _GAP
    return _png(whole)


def pages_of_question(paper: Path, record: Record, number: int, language: str) -> list[int]:
    """The pages of a student's PDF, from 1, on which this question stands or is worked. Empty if the file is gone."""
    if not paper.is_file():
        return []
    with ONE_AT_A_TIME, closing(pypdfium2.PdfDocument(paper.read_bytes())) as document:
        texts = [each.get_textpage().get_text_bounded() for each in document]
    wording = Wording(language[:2])

    def first_page(of: int) -> int | None:
        heading = re.compile(rf"^{re.escape(wording('paper.question_number', number=of))}\. ", re.MULTILINE)
        return next((place for place, text in enumerate(texts, 1) if heading.search(text)), None)

    start = first_page(number)
    following = first_page(number + 1) or len(texts) + 1
    end = following + 1 if record.layout == "compact" else following  # there, questions share pages
    return list(range(start, max(start + 1, end))) if start else []


def _count_pages(pdf: bytes) -> int:
    with closing(pypdfium2.PdfDocument(pdf)) as document:
        return len(document)


def _drawn(document: pypdfium2.PdfDocument, index: int) -> Image.Image:
    """A copy, so that nothing of PDFium's is freed outside the lock."""
    with closing(document[index]) as own, closing(own.render(_SCALE, grayscale=True)) as bitmap:
        image: Image.Image = bitmap.to_pil().convert("L").copy()
    return image


def _without_margins(image: Image.Image) -> Image.Image:
    """Without the running head and foot, and the white under the text."""
    body = image.crop(
        (image.width * 8 // 100, image.height * 75 // 1000, image.width * 92 // 100, image.height * 94 // 100)
    )
    _, _, _, bottom = ImageChops.invert(body).getbbox() or (0, 0, 0, 1)
    return body.crop((0, 0, body.width, bottom))


def _png(image: Image.Image) -> bytes:
    file = io.BytesIO()
    image.save(file, "PNG", compress_level=1)
    return file.getvalue()
