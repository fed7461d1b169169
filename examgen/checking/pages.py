"""Checks on what a problem prints."""

from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pypdfium2

from examgen.checking.sample import Sample, Verdict
from examgen.drawing.scene import MAX_HEIGHT, MAX_WIDTH
from examgen.listener import ENGINES
from examgen.problems.texts import VOICES
from examgen.render.batch import Batch, BatchPrinter
from examgen.render.compile.engine import Style
from examgen.render.compose.completeness import statement_faults, unprinted_tables
from examgen.render.compose.question import each_paper

_MM = 25.4 / 72
_PRINTABLE = (17.5, 8.0, 192.5, 289.0)  # left, bottom, right, top, in mm


def statement(sample: Sample) -> Verdict:
    """With guidance and, where the problem has a wording for it, without."""
    for fault in unprinted_tables(sample.composers[VOICES[0]].views[0]):
        return False, fault
    for row, values in enumerate(each_paper(sample.question)):
        for language in VOICES[:2] if row in sample.extremes else (VOICES[row % 2],):
            for fault in statement_faults(sample.composers[language].views[0], values):
                return False, fault
            if row in sample.extremes and language in sample.unguided:
                for fault in statement_faults(sample.unguided[language], values):
                    return False, f'with guidance = "none", {fault}'
    return True, "the paper gives all that the key uses, and no answer"


def figures(sample: Sample) -> Verdict:
    count = 0
    for row, values in enumerate(each_paper(sample.question)):
        for language in VOICES if row in sample.extremes else (sample.record.students[row].language,):
            view = sample.composers[language].views[0]
            for name in view.figures.drawn:
                scene = view.figures.scene(name, values)
                assert scene
                count += 1
                fault = f"the label {scene.overlaps[0]} overlaps something" if scene.overlaps else ""
                if scene.width > MAX_WIDTH or scene.height > MAX_HEIGHT:
                    fault = f"it is {scene.width:.0f} × {scene.height:.0f} mm, over {MAX_WIDTH:g} × {MAX_HEIGHT:g}"
                if fault:
                    return False, f"in {name} ({language}), {fault}: {sample.describe(row)}"
    return True, f"{count:,} drawn; each fits the page and no label overlaps"


def off_page(pdf: bytes) -> int:
    """The number of the first page on which something lies in the margin, or 0."""
    left, bottom, right, top = _PRINTABLE
    with closing(pypdfium2.PdfDocument(pdf)) as document:
        for number, page in enumerate(document, 1):
            for thing in page.get_objects(max_depth=1):
                x_0, y_0, x_1, y_1 = (edge * _MM for edge in thing.get_bounds())
                if x_1 > x_0 and (x_0 < left or y_0 < bottom or x_1 > right or y_1 > top):
                    return number
    return 0


def compiled(sample: Sample, engine: str) -> Verdict:
    rows = sample.extremes + sample.extremes[:1] * (len(VOICES) - len(sample.extremes))
    record = sample.record.select(rows)
    students = [replace(s, id=str(index), language=VOICES[index % 3]) for index, s in enumerate(record.students)]
    record = replace(record, students=students)
    with closing(BatchPrinter(record, {sample.problem.name: sample.problem.folder}, Style(), engine)) as printer:
        result = printer(Batch(record, {}))
    for letters in result.missing.values():
        return False, f"the fonts lack the letters {letters}"
    for name, content, _ in result.files:
        if name.endswith(".pdf") and (page := off_page(content)):
            kind, index = Path(name).parent.name.removesuffix("s"), int(Path(name).stem)
            draw = f"--lang {students[index].language} {sample.describe(rows[index])}"
            return False, f"something runs off page {page} of the {kind}: {draw}"
    for warning in result.warnings:
        return False, f"{ENGINES[engine]} warns: {warning}"
    return True, f"{len(rows)} extreme draws compile with {ENGINES[engine]} and stay on the page"
