"""A student's feedback: each answer with its mark and reason, then the solution of their own paper."""

from typing import NamedTuple

from examgen.markup.text import Text
from examgen.render.compose.composer import Composer, Paper
from examgen.render.compose.languages import side_by_side
from examgen.render.document import Content, Document, Section, Table, block

_WIDTHS = (38, 26, 36, 18, 51)
_SHOWN = 120  # letters of a typed answer


class Remark(NamedTuple):
    typed: str
    points: float
    maximum: float
    note: list[Text]  # in each of the student's languages


class StudentMarks(NamedTuple):
    """All that feedback knows of a student's marks; nothing of anyone else."""

    lines: dict[str, Remark]  # by item
    counted: list[bool]  # for each question
    total: float
    provisional: bool
    tolerances: dict[str, str]  # rules changed at grading, by item


def _breakable(text: str) -> Content:
    """A typed answer, which may have no space at which to wrap."""
    text = text if len(text) <= _SHOWN else text[:_SHOWN] + "…"
    if max(map(len, text.split()), default=0) <= 12:
        return Text(text)
    return tuple((Text(text[start : start + 4]), block("Joint")) for start in range(0, len(text), 4))


def compose(composer: Composer, paper: Paper, marked: StudentMarks) -> Document:
    languages, shown = composer.languages, composer.languages.wordings[0].shown

    def out_of(points: float, maximum: float) -> Text:
        return Text(f"{shown(round(points, 2))} / {shown(round(maximum, 2))}")

    total = languages.inline(lambda say: say("feedback.total", total=marked.total, maximum=composer.record.maximum))
    head = composer.cover.head("feedback.title", *paper[:2])
    head.blocks.append(block("Heading", total))
    if marked.provisional:
        head.blocks.append(block("Paragraph", languages.say("feedback.provisional")))
    columns = ("item", "typed", "expected", "points", "reason")
    sections, solutions = [head], [Section([block("NewPage"), block("Heading", languages.say("feedback.solution"))])]
    for view, solution, values, counts in zip(
        composer.views, composer.solutions, paper.values, marked.counted, strict=True
    ):
        rows: list[tuple[Content, ...]] = [tuple(block("Bold", languages.say(f"feedback.{name}")) for name in columns)]
        lines = [marked.lines[item.id] for item in view.question.items]
        for item, line in zip(view.question.items, lines, strict=True):
            expected = () if item.kind == "manual" else solution.expected(item, values)
            caption = view.text("answers", item.name, values)
            rows.append((caption, _breakable(line.typed), expected, out_of(*line[1:3]), side_by_side(line.note)))
        if counts:
            score = out_of(sum(line.points for line in lines), view.question.points)
            blocks = [view.heading(values, score), Table(_WIDTHS, tuple(rows))]
        else:
            blocks = [view.heading(values, languages.say("status.not_chosen"))]
            tried = any(line.typed for line in lines)
            blocks.append(
                Table(_WIDTHS, tuple(rows)) if tried else block("Paragraph", languages.say("notes.not_chosen"))
            )
        sections.append(Section(blocks, view.fill(values)))
        solutions.append(solution.section(values, marked.tolerances))
    return composer.cover.document(*paper[:2], sections + solutions, "feedback.title")
