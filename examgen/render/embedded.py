"""A question or its solution as LaTeX for an instructor's own document, and what its preamble must hold."""

import re
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from examgen.render.compile.layouts import layout
from examgen.render.document import Block, Document, Section
from examgen.render.write.latex import LatexWriter

# The parts of layout.tex that a question needs, each from one heading to another.
_PARTS = (("% Helpers", "% Cover"), ("% Questions", "% Sheets"))
_PAGE_PACKAGES = ("lmodern", "atbegshi")  # the fonts and the pages are the instructor's
_LIGHTER = {"pgf": "pgfsys"}  # all of PGF loads xcolor, which a document may want with options of its own
_PAGE_BLOCKS = ("NewPage", "Compact", "WorkingSpace")
_BLOCKS_WITH_POINTS = ("Question", "Part", "Result")  # as their last argument
_SETTING = re.compile(r"^\\(?:setlength|frenchspacing|hbadness|newcolumntype).*\n", re.MULTILINE)
_COLUMN_TYPE = re.compile(r"\\newcolumntype\{(\w)\}")
_OWN_NAME = re.compile(r"\\\\|(?<=\\)(?:Ex(?=[A-Z@])|(?=At\())")


class Preamble(NamedTuple):
    packages: list[str]
    definitions: str


class Embedded(NamedTuple):
    body: str
    pictures: Mapping[str, bytes]  # the files that it shows, by name
    missing: set[str]  # letters that LaTeX's fonts lack


@cache
def preamble() -> Preamble:
    """It is the same for every question, and defines only names that start with `examgen`."""
    whole = layout("layout.tex", (), "")
    head = whole.partition("\\makeatletter")[0]
    macros = "".join(whole[whole.index(f"\n{first}") : whole.index(f"\n{after}")] for first, after in _PARTS)
    settings = "".join(_SETTING.findall(head + macros)).replace("#", "##")
    # Without this, `array` would warn of a column type that the document has too.
    settings = _COLUMN_TYPE.sub(r"\\expandafter\\let\\csname NC@find@\1\\endcsname\\relax\g<0>", settings)
    definitions = "\n".join(
        [_SETTING.sub("", macros), f"\\def\\Ex@settings{{{settings}}}", layout("embedded.tex", (), "")]
    )
    definitions = _renamed(re.sub(r"(?m)^ *%.*\n|^\n", "", definitions)).replace("Ex@", "examgen@")
    names = ",".join(re.findall(r"\\usepackage\{(.*)\}", head)).split(",")  # those with options set up the page
    packages = [_LIGHTER.get(name, name) for name in names if name not in _PAGE_PACKAGES]
    return Preamble(packages, f"\\makeatletter\n{definitions}\n\\makeatother")


def embed(document: Document, place: int, has_heading: bool, has_points: bool) -> Embedded:
    """One question of a paper or of a worked key. `place` counts from 0."""
    section = list(filter(_is_question, document.sections))[place]
    left_out = _PAGE_BLOCKS if has_heading else (*_PAGE_BLOCKS, "Question")
    blocks = [block for block in section.blocks if not (isinstance(block, Block) and block.name in left_out)]
    writer = LatexWriter() if has_points else _WithoutPoints()
    written = writer.section(section._replace(blocks=blocks))
    body = _renamed(f"\\ExBegin{{{document.language}}}%\n{written}\n\\ExEnd{{}}")
    pictures = {name: data for name, data in document.pictures.items() if name in body}
    return Embedded(body, pictures, writer.missing)


class _WithoutPoints(LatexWriter):
    def call(self, name: str, args: list[str]) -> str:
        return super().call(name, [*args[:-1], ""] if name in _BLOCKS_WITH_POINTS else args)


def _is_question(section: Section) -> bool:
    return any(isinstance(block, Block) and block.name == "Question" for block in section.blocks)


def _renamed(latex: str) -> str:
    r"""`\ExBox` becomes `\examgenBox`, and `\At` `\examgenAt`. Users' text has no bare backslash, and stays."""
    return _OWN_NAME.sub(lambda found: found[0] if found[0] == "\\\\" else "examgen", latex)
