"""The answer pages of a paper: the record's boxes, and what is printed around them."""

from collections.abc import Iterator, Sequence
from functools import partial

from examgen.exams import answer_page, page_codes
from examgen.exams.answer_page import CROSS, GAP, LEFT, WIDTH, Cell
from examgen.exams.boxes import STUDENT_NUMBER, Box
from examgen.exams.page_codes import PageCode
from examgen.exams.record import Item, Record
from examgen.exams.wording import Wording
from examgen.markup.numbers import DECIMAL_MARK
from examgen.markup.text import Text
from examgen.messages import Message
from examgen.reading.student import Student
from examgen.render.compose import qr
from examgen.render.compose.languages import Languages
from examgen.render.compose.question import QuestionView
from examgen.render.compose.sheet import Align, Area, line, lines, rule, shade
from examgen.render.document import Content, Landmark, PageCodes, Section, block, maths

# The bands between the corner codes.
_BAND_LEFT = 26.0
_BAND_RIGHT = 184.0
_STUDENT_LEFT = 110.0
_LOGO = Area(_BAND_LEFT, 10, 18, 18)
_HELP = Area(LEFT, 32.3, WIDTH, 11)
_SECOND_HELP = Area(_BAND_LEFT, 275, _BAND_RIGHT - _BAND_LEFT, 10)
_FOOT = 285.8
_CORNER = "C"  # of the other pages: a staple takes either upper corner of a two-sided print


class AnswerPages:
    def __init__(
        self, record: Record, boxes: Sequence[Box], languages: Languages, views: Sequence[QuestionView], has_logo: bool
    ) -> None:
        self._record = record
        self._languages = languages
        self._views = {view.question.number: view for view in views}
        self._exam_tag = page_codes.exam_tag(record)
        self._marked_boxes = [
            (box, Landmark(-number, Message("the box of {item}", item=f"{box.item} {box.option}".strip()), box.page))
            for number, box in enumerate(boxes, 1)
        ]
        self.landmarks = [landmark for _, landmark in self._marked_boxes]
        pages = answer_page.pages(record.questions) if boxes else []
        self._shared = [
            block("Layer", (*self._head(has_logo), *self._body(number, page), *self._foot()))
            for number, page in enumerate(pages, 1)
        ]

    def sections(self, student: Student, variant: str) -> list[Section]:
        return [
            Section([shared, *self._own(student, variant, number)], is_sheet=True)
            for number, shared in enumerate(self._shared, 1)
        ]

    def codes(self, variant: str, further_pages: int) -> PageCodes | None:
        """The codes of so many pages after the answer pages; none without an answer page."""
        if not self._shared:
            return None
        first = len(self._shared) + 1
        numbers = range(first, first + further_pages)
        codes = [qr.encode(PageCode(self._exam_tag, variant, number, _CORNER)) for number in numbers]
        return PageCodes(*page_codes.CENTRES[_CORNER], page_codes.SIZE, first, codes)

    def _own(self, student: Student, variant: str, number: int) -> Iterator[Content]:
        """What differs from one student's page to another's."""
        say = self._languages.say
        for corner, centre in page_codes.CENTRES.items():
            yield block("Code", *centre, page_codes.SIZE, qr.encode(PageCode(self._exam_tag, variant, number, corner)))
        code = (say("paper.variant"), Text(": "), block("Bold", Text(variant)))
        yield line(Area(_BAND_LEFT, _FOOT, 80, 4), 9, code)
        page = (say("paper.page"), Text(f" {number}/"), block("Pages"))
        yield line(Area(_BAND_RIGHT - 60, _FOOT, 60, 4), 9, page, Align.RIGHT)
        if self._record.named:
            width = _BAND_RIGHT - _STUDENT_LEFT
            yield line(Area(_STUDENT_LEFT, 13, width, 5.5), 12, block("Bold", Text(student.name)), Align.RIGHT)
            yield line(Area(_STUDENT_LEFT, 23, width, 5.5), 12, block("Bold", Text(student.id)), Align.RIGHT)

    def _head(self, has_logo: bool) -> Iterator[Content]:
        languages = self._languages
        cover = self._record.cover
        left = _LOGO.x + _LOGO.width + 2 if has_logo else _BAND_LEFT
        width = _STUDENT_LEFT - 4 - left
        if has_logo:
            yield block("Logo", *_LOGO)
        yield lines(Area(left, 9, width, 5), 8, Text(cover["institution"].get(languages.main, ""), languages.main))
        yield lines(Area(left, 14.3, width, 7.4), 10, languages.stacked(self._exam_name))
        yield line(Area(left, 22, width, 7), 17, block("Bold", languages.say("answer_page.title")))
        yield from self._student_labels()
        yield rule(LEFT, 31.4, WIDTH, 0.3)
        yield lines(_HELP, 8, _help(languages.wordings[0]))
        yield rule(LEFT, 44, WIDTH, 0.3)

    def _exam_name(self, wording: Wording) -> str:
        names = (self._record.cover[key].get(wording.language) for key in ("course", "title"))
        return " · ".join(filter(None, names))

    def _student_labels(self) -> Iterator[Content]:
        languages = self._languages
        width = _BAND_RIGHT - _STUDENT_LEFT
        box = next((box for box in self._record.boxes if box.item == STUDENT_NUMBER), None)
        if box is None:
            yield line(Area(_STUDENT_LEFT, 9.8, width, 3.2), 8, languages.say("paper.name"), Align.RIGHT)
            yield line(Area(_STUDENT_LEFT, 19.8, width, 3.2), 8, languages.say("paper.student_id"), Align.RIGHT)
            return
        room = box.x - GAP - _STUDENT_LEFT
        yield line(Area(_STUDENT_LEFT, 10.5, room, 7), 8, languages.narrow("paper.name"), Align.RIGHT)
        yield rule(box.x, box.y - GAP - 0.2, box.width)
        yield line(Area(_STUDENT_LEFT, box.y, room, box.height), 8, languages.narrow("paper.student_id"), Align.RIGHT)

    def _foot(self) -> Iterator[Content]:
        """The help in the second language or, with one language, a word on the codes."""
        first, *others = self._languages.wordings
        if others:
            yield lines(_SECOND_HELP, 8, block("English", _help(others[0])))
        else:
            yield lines(_SECOND_HELP, 8, Text(first("answer_page.care"), first.language))

    def _body(self, number: int, page: answer_page.Page) -> Iterator[Content]:
        for box, landmark in self._marked_boxes:
            if box.page == number:
                yield block("Frame", box.x, box.y, box.width, box.height, landmark.mark)
        for height in page.rules:
            yield rule(LEFT, height, WIDTH)
        for cell in page.cells:
            if cell.item is None:
                yield from self._heading(cell)
            elif cell.item.kind == "choice":
                yield from self._choice(cell, cell.item)
            else:
                yield from self._labels(cell, cell.item)

    def _heading(self, cell: Cell) -> Iterator[Content]:
        """The question's number, over its title or the meaning of its box to cross."""
        languages = self._languages
        question = cell.question
        width = cell.boxes[0].x - GAP - cell.x if cell.boxes else answer_page.HEADING
        middle = cell.y + cell.height / 2
        yield shade(Area(cell.x, cell.y, width, cell.height))
        name = languages.inline(partial(_question_name, number=question.number))
        yield line(Area(cell.x + 1.5, middle - 4.5, width - 3, 5), 12, block("Bold", name))
        below = Area(cell.x + 1.5, middle + 0.8, width - 3, 3.6)
        if cell.boxes:
            arrow = maths(r"\;\to", languages.main)
            yield line(below, 8, (languages.say("answer_page.count_this"), arrow), Align.RIGHT)
        else:
            yield line(below, 8, Text(question.markup("", "title", languages.main), languages.main, markup=True))

    def _part_letter(self, cell: Cell, item: Item) -> Content:
        parts = self._views[cell.question.number].parts
        letter = next(part.letter for part in parts if part.name == item.answer.part)
        area = Area(cell.x, cell.y, cell.boxes[0].x - GAP - cell.x, 2.9)
        return line(area, 8, Text(f"({letter})"), Align.RIGHT)

    def _labels(self, cell: Cell, item: Item) -> Iterator[Content]:
        """The symbol before a box to write in, and the unit after it."""
        view = self._views[cell.question.number]
        box = cell.boxes[0]
        yield self._part_letter(cell, item)
        before = Area(cell.x + 0.5, box.y + 3, box.x - GAP - cell.x - 0.5, box.height - 4.5)
        yield line(before, 10, maths(f"{view.graph.symbols[item.answer.step]} =", view.languages.main), Align.RIGHT)
        right = box.x + box.width + GAP
        after = before._replace(x=right, width=cell.x + cell.width - right - 0.5)
        if item.kind == "formula":
            yield line(after, 8, self._languages.narrow("answer_page.formula"))
        elif item.unit == "deg":
            yield line(after, 8, self._languages.narrow("paper.degrees"))
        elif item.unit:
            yield line(after, 9, view.unit(item))

    def _choice(self, cell: Cell, item: Item) -> Iterator[Content]:
        view = self._views[cell.question.number]
        left = cell.boxes[0].x
        yield self._part_letter(cell, item)
        yield line(Area(left, cell.y, cell.x + cell.width - left - 1, 3.1), 8, view.text("answers", item.name, {}))
        pitch = answer_page.option_pitch([box.option for box in cell.boxes])
        for box in cell.boxes:
            yield line(_after_cross(box, pitch), 10, block("Bold", Text(box.option)))


def _after_cross(box: Box, pitch: float) -> Area:
    return Area(box.x + CROSS + GAP, box.y, pitch - CROSS - 2 * GAP, CROSS)


def _question_name(wording: Wording, number: int) -> str:
    return wording("paper.question_number", number=number)


def _help(wording: Wording) -> Content:
    """How to write an answer, and how to correct one."""
    language = wording.language
    short = f"1{DECIMAL_MARK[language]}5e3"
    return (
        block("Bold", Text(wording("answer_page.writing"), language)),
        Text(f" {wording('answer_page.how_to_write')} ", language),
        maths(r"1.5 \times 10^{3}", language),
        Text(f" {wording('paper.or')} {short}.", language),
        block("Break"),
        block("Bold", Text(wording("answer_page.correcting"), language)),
        Text(f" {wording('answer_page.how_to_correct')}", language),
    )
