"""What the two PDF engines have in common."""

import tempfile
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from examgen.errors import ExamgenError
from examgen.messages import Message
from examgen.render.compile.layouts import layout
from examgen.render.compile.proof import Expected
from examgen.render.write.writer import Writer


class Style(NamedTuple):
    layouts: Sequence[Path] = ()
    logo: Path | None = None
    formula_sheets: Mapping[str, Path] = {}  # by language

    @property
    def logo_name(self) -> str:
        return f"logo{self.logo.suffix.lower()}" if self.logo else ""


class Source(NamedTuple):
    name: str  # for messages: papers/123.pdf
    body: str
    expected: Expected = Expected()
    pictures: Mapping[str, bytes] = {}


class Compiled(NamedTuple):
    pdf: bytes
    warnings: list[str]  # the compiler's


class Engine(ABC):
    """Compiles in a private temporary folder that holds the logo."""

    layout_name: str
    writer: Writer

    def __init__(self, style: Style) -> None:
        self.layout = layout(self.layout_name, style.layouts, style.logo_name)
        self.has_own_layout = any((folder / self.layout_name).exists() for folder in style.layouts)
        self._temporary = tempfile.TemporaryDirectory(prefix="examgen-", ignore_cleanup_errors=True)
        self.folder = Path(self._temporary.name)
        if style.logo:
            (self.folder / style.logo_name).write_bytes(style.logo.read_bytes())

    def compile(self, sources: Sequence[Source]) -> list[Compiled]:
        """A PDF for each source. Raises ExamgenError if one does not compile, or does not come out whole."""
        with self._holding({name: picture for source in sources for name, picture in source.pictures.items()}):
            return self._compile(sources)

    @contextmanager
    def _holding(self, pictures: Mapping[str, bytes]) -> Iterator[None]:
        for name, picture in pictures.items():
            (self.folder / name).parent.mkdir(exist_ok=True)
            (self.folder / name).write_bytes(picture)
        yield
        for name in pictures:
            (self.folder / name).unlink()

    @abstractmethod
    def _compile(self, sources: Sequence[Source]) -> list[Compiled]: ...

    def close(self) -> None:
        self._temporary.cleanup()


def failure(name: str, engine: str, cause: str) -> ExamgenError:
    fix = Message("correct the layout, logo or text that it names, or try the other --engine")
    return ExamgenError(
        Message("{engine} could not compile it: {cause}", engine=engine, cause=cause), where=name, fix=fix
    )
