"""The neutral document: what a paper says, with nothing of how a writer spells it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import ClassVar, NamedTuple, Union

from examgen.drawing.scene import Scene
from examgen.markup.text import Fill, Text

Content = Union[Text, "Block", "Table", "Grid", "Equation", "Drawing", "Data", "QrCode", tuple["Content", ...]]


@dataclass(frozen=True, eq=False, slots=True)
class Block:
    """A call of a layout's macro: `Question` is `\\ExQuestion` in LaTeX and `ExQuestion` in Typst."""

    name: str
    args: tuple[Content | float, ...]
    written: dict[object, str] = field(default_factory=dict)  # by writer


class Table(NamedTuple):
    """Ruled cells under a header row that repeats on each page. Widths are in mm."""

    widths: tuple[float, ...]
    rows: tuple[tuple[Content, ...], ...]
    centred: bool = False


class Grid(NamedTuple):
    """A small table that stays in one piece, and whose columns are as wide as their cells."""

    caption: Content
    rows: tuple[tuple[Content, ...], ...]


class Equation(NamedTuple):
    """Rows of maths, each a left and a right half that meet at one place."""

    rows: tuple[tuple[str, str], ...]
    language: str
    wide: bool  # it may have to shrink to fit the page


class Drawing(NamedTuple):
    scene: Scene
    language: str


@dataclass(frozen=True)
class Data:
    """An argument that the layout reads and does not print, such as a file's name. It is never a user's text."""

    text: str


@dataclass(frozen=True)
class QrCode:
    """An argument of a block."""

    SIDE: ClassVar[int] = 21  # squares: the smallest QR code
    THIRD: ClassVar[int] = SIDE // 3
    thirds: bytes  # three for each row; the binary digits of each, from the last, are squares from the left, 1 for dark


class Section(NamedTuple):
    blocks: list[Content]
    fill: Fill | None = None
    is_sheet: bool = False  # a page of its own, without margins, on which every block has a fixed place


class Landmark(NamedTuple):
    """Something that must be found in the finished PDF, such as an answer's box."""

    number: int
    name: str  # for messages
    page: int = 0  # where it must be; 0 for anywhere

    @property
    def mark(self) -> "Block":
        """Prints nothing. It goes beside the thing, inside the same argument, so that both are lost together."""
        return block("Mark", self.number)


class PageCodes(NamedTuple):
    """The QR codes of a paper's ordinary pages. Only the compiler knows how many it needs, so some are spare."""

    x: float  # the centre, in mm from the top left
    y: float
    size: float
    first_page: int
    codes: list[QrCode]  # for each page from the first


class Document(NamedTuple):
    language: str
    student: Content  # the left of each page's header
    variant: Content  # its right
    footer: Content
    page: Content  # the word before the page number
    sections: list[Section]
    landmarks: Sequence[Landmark] = ()
    codes: PageCodes | None = None
    pictures: Mapping[str, bytes] = {}  # the files that it shows, by name


@lru_cache(maxsize=2048)
def block(name: str, *args: Content | float) -> Block:
    """Equal blocks are one object, so what most students share is written only once."""
    return Block(name, args)


def maths(source: str, language: str) -> Text:
    return Text(f"${source}$" if source else "", language, markup=True)
