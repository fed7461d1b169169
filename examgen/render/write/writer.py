"""What the LaTeX, Typst and HTML writers share: the walk over a document, and filling in the numbers."""

import re
from abc import ABC, abstractmethod
from functools import lru_cache
from weakref import WeakKeyDictionary

from examgen.drawing.scene import Scene
from examgen.markup import maths
from examgen.markup.maths import Node
from examgen.markup.plain import plain_maths
from examgen.markup.text import Fill, Text, spans
from examgen.render.document import (
    Block,
    Content,
    Data,
    Document,
    Drawing,
    Equation,
    Grid,
    PageCodes,
    QrCode,
    Section,
    Table,
)

SLOT_MARK = (
    "\x00"  # around m (maths) or t (text), the language and the key; users' text never keeps a control character
)


class Writer(ABC):
    """Texts, formulas and figures are written once, with slots; only the numbers are written for each student."""

    def __init__(self) -> None:
        self.missing: set[str] = set()  # letters that this writer's fonts lack
        self._markup = lru_cache(maxsize=4096)(self._write_markup)
        self._form = lru_cache(maxsize=1024)(self._write_form)
        self._scenes: WeakKeyDictionary[Scene, str] = WeakKeyDictionary()

    @abstractmethod
    def escape(self, text: str, language: str) -> str: ...

    @abstractmethod
    def maths(self, node: Node, language: str) -> str: ...

    @abstractmethod
    def inline(self, maths: str) -> str: ...

    @abstractmethod
    def call(self, name: str, args: list[str]) -> str: ...

    @abstractmethod
    def drawing(self, drawing: Drawing) -> str: ...

    def equation(self, equation: Equation) -> str:
        raise TypeError(f"{type(self).__name__} prints no worked steps")

    def table(self, table: Table) -> str:
        raise TypeError(f"{type(self).__name__} prints no tables")

    @abstractmethod
    def grid(self, caption: str, rows: list[list[str]]) -> str: ...

    def argument(self, value: Content | float) -> str:
        if isinstance(value, Data):
            return self.data(value.text)
        if isinstance(value, QrCode):
            return self.qr_code(value)
        return f"{value:g}" if isinstance(value, float | int) else self.wrapped(self.write(value))

    def data(self, text: str) -> str:
        return text

    def qr_code(self, code: QrCode) -> str:
        raise TypeError(f"{type(self).__name__} prints no codes")

    def page_codes(self, codes: PageCodes) -> str:
        raise TypeError(f"{type(self).__name__} prints no pages")

    def write(self, content: Content) -> str:
        if isinstance(content, Block):
            if self not in content.written:
                content.written[self] = self.call(content.name, [self.argument(arg) for arg in content.args])
            return content.written[self]
        if isinstance(content, Text):
            return self._markup(content) if content.markup else self.escape(content.content, content.language)
        if isinstance(content, Equation):
            return self.equation(content)
        if isinstance(content, Table):
            return self.table(content)
        if isinstance(content, Grid):
            return self.grid(self.argument(content.caption), [list(map(self.argument, row)) for row in content.rows])
        if isinstance(content, Drawing):
            if content.scene not in self._scenes:
                self._scenes[content.scene] = self.drawing(content)
            return self._scenes[content.scene]
        if isinstance(content, Data | QrCode):
            raise TypeError(f"{type(content).__name__} can only be an argument of a block")
        return "".join([self.write(part) for part in content])

    def _write_markup(self, text: Text) -> str:
        pieces = []
        for kind, source in spans(text.content):
            if kind in ("maths", "display"):
                piece = self.running_maths(maths.parse(source), text.language)
            else:
                piece = self.escape(source, text.language)
            if kind not in ("plain", "maths"):
                piece = self.call(kind.title(), [self.wrapped(piece)] if source else [])
            pieces.append(piece)
        return "".join(pieces)

    def running_maths(self, node: Node, language: str) -> str:
        return self.inline(self.maths(node, language))

    def wrapped(self, written: str) -> str:
        """Written content as an argument of a call."""
        return written

    def slot(self, node: Node, language: str, as_text: bool = False) -> str:
        return f"{SLOT_MARK}{'t' if as_text else 'm'}{language}{node.text.partition(':')[0]}{SLOT_MARK}"

    def _write_form(self, negative: bool, power: str, unit: str, mode: str, is_term: bool) -> list[str]:
        """What stands before a number's digits, as its decimal mark, and after them."""
        node = maths.quantity("-" * negative + "987.789" + (power and f"e{power}"), unit, mode[1:])
        node = Node("fence", "(", (node,)) if is_term and negative else node
        as_text = plain_maths(node, mode[1:]).replace(" ", "\u202f").replace("·", "⋅")
        return re.split("987|789", as_text if mode[0] == "t" else self.maths(node, mode[1:]))

    def _number(self, slot: str, fill: Fill) -> str:
        number, unit = fill(slot[3:])
        digits, _, power = number.partition("e")
        before, mark, after = self._form(digits[0] == "-", power, unit, slot[:3], slot[-5:] == "|term")
        return before + digits.lstrip("-").replace(".", mark) + after

    def filled(self, written: str, fill: Fill | None) -> str:
        pieces = written.split(SLOT_MARK)
        if fill:
            slots = pieces[1::2]
            numbers = {slot: self._number(slot, fill) for slot in set(slots)}
            pieces[1::2] = [numbers[slot] for slot in slots]
        return "".join(pieces)

    def section(self, section: Section) -> str:
        return self.filled("\n".join([self.write(content) for content in section.blocks]), section.fill)

    def body(self, document: Document) -> str:
        margins = (document.student, document.variant, document.footer, document.page)
        start = self.start(document.language, [self.argument(margin) for margin in margins])
        if document.codes:
            start += "\n" + self.page_codes(document.codes)
        return "\n\n".join([start, *map(self.section, document.sections)]) + "\n"

    def start(self, language: str, margins: list[str]) -> str:
        return self.call("Start", [language, *margins])
