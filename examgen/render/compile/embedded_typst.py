"""PDFs from the embedded Typst compiler, with its own fonts only, so that every machine prints the same."""

import json
import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import typst

from examgen.messages import Message
from examgen.render.compile.engine import Compiled, Engine, Source, Style, failure
from examgen.render.compile.pdf_objects import PdfReader
from examgen.render.compile.proof import Found, Report, not_whole, prove
from examgen.render.write.typst import RUNNER, RUNNER_SOURCE, TypstWriter

_KEYWORDS = re.compile(rb"/Keywords\s*\((proof [^)]*)\)")


@cache
def _can_print(char: str) -> bool:
    """PDF/A allows no missing letter, so the compiler itself says what its fonts lack."""
    try:
        typst.compile(f'#"a\\u{{{ord(char):x}}}"'.encode(), ignore_system_fonts=True, pdf_standards="a-2b")
    except typst.TypstError:
        return False
    return True


class Typst(Engine):
    layout_name = "layout.typ"

    def __init__(self, style: Style) -> None:
        super().__init__(style)
        self.writer = TypstWriter(_can_print)
        (self.folder / self.layout_name).write_text(self.layout, "utf-8")
        (self.folder / RUNNER).write_text(RUNNER_SOURCE, "utf-8")
        self._compiler = typst.Compiler(root=self.folder, ignore_system_fonts=True)
        self.picture_warnings: list[str] = []

    def _compile(self, sources: Sequence[Source]) -> list[Compiled]:
        return [self._proved(source) for source in sources]

    def _proved(self, source: Source) -> Compiled:
        pdf, warnings = self._run(source, pdf_tags=False)
        reader = PdfReader(pdf)
        pages = reader.read(reader.page_tree).page_count()
        found = _KEYWORDS.search(pdf)
        if not found:
            raise not_whole(source.name, Message("the layout leaves out the end of it"))
        keywords = found[1].decode()
        warnings += prove(source.name, source.expected, _report(pages, keywords))
        if any("converge" in warning for warning in warnings):  # its page numbers are then those of an earlier try
            raise not_whole(source.name, Message("its layout does not settle"))
        return Compiled(pdf.replace(keywords.encode(), b" " * len(keywords)), warnings)

    def picture(self, name: str, figure: str, files: Mapping[str, bytes]) -> bytes:
        """A figure, as the writer wrote it, as a PNG at 192 pixels an inch. Warnings go to `picture_warnings`."""
        page = '#set page(width: auto, height: auto, margin: 2mm)\n#set text(font: "New Computer Modern")'
        source = Source(name, f'#import "layout.typ": *\n{page}\n{figure}')
        with self._holding(files):
            png, warnings = self._run(source, format="png", ppi=192)
        self.picture_warnings += warnings
        return png

    def _run(self, source: Source, **options: Any) -> tuple[Any, list[str]]:
        try:
            output, warnings = self._compiler.compile_with_warnings(source.body.encode(), root=self.folder, **options)
        except typst.TypstError as error:
            raise failure(source.name, "Typst", error.message) from None
        return output, list(dict.fromkeys(warning.message for warning in warnings))


def _report(pages: int, keywords: str) -> Report:
    """The keywords hold the stated page count, then four numbers for each landmark: see RUNNER_SOURCE."""
    stated_pages, *numbers = json.loads(keywords.removeprefix("proof "))
    marks = [numbers[start : start + 4] for start in range(0, len(numbers), 4)]
    page_numbers = [(page, printed) for _, page, printed, _ in marks]
    found = [Found(number, page, bool(on_page)) for number, page, _, on_page in marks]
    return Report(pages, stated_pages, page_numbers, found)
