"""PDFs from the embedded Typst compiler, with its own fonts only, so that every machine prints the same."""

from collections.abc import Sequence
from functools import cache

import typst

from examgen.render.compile.engine import Engine, Source, Style, failure
from examgen.render.write.typst import RUNNER, RUNNER_SOURCE, TypstWriter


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

    def compile(self, sources: Sequence[Source]) -> list[bytes]:
        return [self._run(source, pdf_tags=False) for source in sources]

    def picture(self, name: str, figure: str) -> bytes:
        """A figure, as the writer wrote it, as a PNG at 192 pixels an inch."""
        page = '#set page(width: auto, height: auto, margin: 2mm)\n#set text(font: "New Computer Modern")'
        return self._run(Source(name, f'#import "layout.typ": *\n{page}\n{figure}'), format="png", ppi=192)

    def _run(self, source: Source, **options: object) -> bytes:
        try:
            return self._compiler.compile(input=source.body.encode(), root=self.folder, **options)  # type: ignore
        except typst.TypstError as error:
            raise failure(source.name, "Typst", error.message) from None
