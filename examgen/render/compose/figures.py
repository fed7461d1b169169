"""A problem's figures: those that figure.py draws for each student, and the instructor's picture files."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path

from examgen.drawing.scene import Scene
from examgen.problems import about, python_files
from examgen.problems.graph import Values
from examgen.problems.notation import Notation
from examgen.problems.variant import Artist, Variant
from examgen.render import pictures
from examgen.render.document import Content, Data, Drawing, block
from examgen.render.pictures import Picture


def placed(picture: Picture) -> Content:
    """The document must list the picture's file too."""
    return block("Image", Data(picture.name), picture.width, picture.height)


class Figures:
    def __init__(self, notation: Notation, problem: Path | None, labels: Sequence[Mapping[str, str]]) -> None:
        """With no `problem` folder or file there are no figures. `labels` are those of each language."""
        self._notation = notation
        self._problem = problem
        self._labels = labels
        self._file = (problem or Path()) / "figure.py"
        functions = python_files.run(self._file) if problem else {}
        names = notation.graph.figure_names
        self._artists = {name: Artist(functions[name]) for name in names if callable(functions.get(name))}

    @property
    def drawn(self) -> list[str]:
        return list(self._artists)

    @cached_property
    def _pictures(self) -> dict[str, Picture]:
        own = about.read(self._problem) if self._problem else about.About()
        wanted = [name for name in self._notation.graph.figure_names if name in own.pictures and name not in self.drawn]
        return {name: pictures.figure(own.pictures[name], own.figure_width) for name in wanted}

    @cached_property
    def _placed(self) -> dict[str, Content]:
        return {name: placed(picture) for name, picture in self._pictures.items()}

    @cached_property
    def files(self) -> dict[str, bytes]:
        """What a key needs beside it. Raises ExamgenError if a picture cannot be printed."""
        return {picture.name: picture.pdf for picture in self._pictures.values()}

    @cached_property
    def paper_files(self) -> dict[str, bytes]:
        """Without the pictures of the solution."""
        return {picture.name: picture.pdf for name, picture in self._pictures.items() if name == "figure"}

    def names_read(self) -> set[str]:
        """The givens and steps that the paper's figure has read so far."""
        return self._artists["figure"].names_read() if "figure" in self._artists else set()

    def scene(self, name: str, values: Values) -> Scene | None:
        """What figure.py draws under this name, if anything."""
        if name not in self._artists:
            return None
        with python_files.blame(self._file):
            return self._artists[name].scene(Variant(self._notation, values, self._labels))

    def content(self, name: str, values: Values, language: str) -> list[Content]:
        if scene := self.scene(name, values):
            return [Drawing(scene, language)]
        return [self._placed[name]] if name in self._placed else []
