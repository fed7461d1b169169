"""A student's feedback: each answer with its mark and reason, then the solution of their own paper."""

import hashlib
import struct
from typing import NamedTuple

from examgen.markup.text import Text
from examgen.render.compose.composer import Composer, Paper
from examgen.render.compose.languages import side_by_side
from examgen.render.document import Content, Data, Document, Section, Table, block

_WIDTHS = (38, 26, 36, 18, 51)
_WIDTHS_WITH_PICTURES = (31, 50, 33, 16, 39)
_PIXELS_PER_MM = 12  # a scan has 8, so it is shown at two thirds of its size
_TALLEST_PICTURE = 20  # mm
_SHOWN = 120  # letters of a typed answer


class Remark(NamedTuple):
    typed: str
    points: float
    maximum: float
    note: list[Text]  # in each of the student's languages
    picture: bytes = b""  # a PNG of the scanned box, at 8 pixels a mm


class StudentMarks(NamedTuple):
    """All that feedback knows of a student's marks; nothing of anyone else."""

    lines: dict[str, Remark]  # by item
    counted: list[bool]  # for each of their questions
    total: float
    provisional: bool
    tolerances: dict[str, str]  # rules changed at grading, by item


def _breakable(text: str) -> Content:
    """A typed answer, which may have no space at which to wrap."""
    text = text if len(text) <= _SHOWN else text[:_SHOWN] + "…"
    if max(map(len, text.split()), default=0) <= 12:
        return Text(text)
    return tuple((Text(text[start : start + 4]), block("Joint")) for start in range(0, len(text), 4))


def _picture_name(png: bytes) -> str:
    """Named by its content, so that another picture makes another document."""
    return f"{hashlib.sha256(png).hexdigest()[:20]}.png"


def _written(remark: Remark) -> Content:
    """What the student wrote: its picture, if it was scanned, over the text."""
    if not remark.picture:
        return _breakable(remark.typed)
    width, height = struct.unpack_from(">II", remark.picture, 16)  # from the PNG's header
    scale = min(1 / _PIXELS_PER_MM, (_WIDTHS_WITH_PICTURES[1] - 4) / width, _TALLEST_PICTURE / height)
    picture = block("Picture", Data(_picture_name(remark.picture)), round(width * scale, 1), round(height * scale, 1))
    return picture, _breakable(remark.typed)


def compose(composer: Composer, paper: Paper, marked: StudentMarks) -> Document:
    languages, shown = composer.languages, composer.languages.wordings[0].shown

    def out_of(points: float, maximum: float) -> Text:
        return Text(f"{shown(round(points, 2))} / {shown(round(maximum, 2))}")

    total = languages.inline(lambda say: say("feedback.total", total=marked.total, maximum=composer.record.maximum))
    head = composer.cover.head("feedback.title", *paper[:2])
    head.blocks.append(block("Heading", total))
    if marked.provisional:
        head.blocks.append(block("Paragraph", languages.say("feedback.provisional")))
    pictures = {_picture_name(line.picture): line.picture for line in marked.lines.values() if line.picture}
    widths = _WIDTHS_WITH_PICTURES if pictures else _WIDTHS
    columns = ("item", "typed", "expected", "points", "reason")
    sections, solutions = [head], [Section([block("NewPage"), block("Heading", languages.say("feedback.solution"))])]
    for view, solution, values, counts in zip(
        composer.views, composer.solutions, paper.values, marked.counted, strict=True
    ):
        rows: list[tuple[Content, ...]] = [tuple(block("Bold", languages.say(f"feedback.{name}")) for name in columns)]
        lines = [marked.lines[item.id] for item in view.question.items]
        for item, line in zip(view.question.items, lines, strict=True):
            expected = () if item.kind == "manual" else solution.expected(item, values)
            caption = view.caption(item)
            rows.append((caption, _written(line), expected, out_of(*line[1:3]), side_by_side(line.note)))
        if counts:
            score = out_of(sum(line.points for line in lines), view.question.points)
            blocks = [view.heading(values, score), Table(widths, tuple(rows))]
        else:
            blocks = [view.heading(values, languages.say("status.not_chosen"))]
            tried = any(line.typed or line.picture for line in lines)
            blocks.append(
                Table(widths, tuple(rows)) if tried else block("Paragraph", languages.say("notes.not_chosen"))
            )
        sections.append(Section(blocks, view.fill(values)))
        solutions.append(solution.section(values, marked.tolerances))
    document = composer.cover.document(*paper[:2], sections + solutions, "feedback.title")
    return document._replace(landmarks=composer.landmarks, pictures=pictures | composer.key_files)
