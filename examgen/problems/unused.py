"""Warnings of what an author has put into a problem's folder, and examgen would not use."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from examgen.algebra.tables import cells
from examgen.errors import suggest
from examgen.messages import Message
from examgen.problems import about, python_files
from examgen.problems.graph import Graph
from examgen.problems.texts import LANGUAGES, Texts
from examgen.reading.files.toml import place

_OWN_FILES = ("model.py", "figure.py", about.FILE, *(f"{language}.toml" for language in LANGUAGES))
_OTHER_PICTURES = (".gif", ".bmp", ".tif", ".tiff", ".webp", ".heic", ".eps", ".emf", ".wmf", ".dxf", ".dwg")


def files(folder: Path, graph: Graph) -> Iterator[str]:
    code = [file for name in ("model.py", "figure.py") if (file := folder / name).is_file()]
    imported = {shared for file in code for shared in python_files.with_shared_files(file)}
    drawn = _drawn(folder / "figure.py", graph)
    pictures = {path: name for name, path in about.read(folder).pictures.items() if name in graph.figure_names}
    for path in sorted(folder.iterdir()):
        suffix = path.suffix.lower()
        if path.name == "figure.py" and not drawn:
            yield _unused(path, Message("its function must be called figure, or be named after a note or a drawing"))
        elif path.name in _OWN_FILES or path in imported or path.name.startswith((".", "~")):
            continue
        elif path in pictures:
            if pictures[path] in drawn:
                yield _unused(path, Message("figure.py draws '{name}' too; remove one of them", name=pictures[path]))
        elif suffix in about.PICTURE_SUFFIXES:
            yield _unused(
                path,
                Message("a picture is named after one of these, once: {names}", names=", ".join(graph.figure_names)),
            )
        elif suffix in _OTHER_PICTURES:
            yield _unused(path, Message("save it as PNG, JPEG, SVG or PDF"))
        elif suffix in (".py", ".toml") or path.stem.lower() in _OWN_FILES:
            yield _unused(path, Message("a problem's own files are {names}", names=", ".join(_OWN_FILES)))


def words(folder: Path, graph: Graph, texts: Mapping[str, Texts]) -> Iterator[str]:
    """Texts under [options] for a word that no option or table has."""
    known = [word for node in graph.nodes.values() for word in node.options]
    for table in graph.tables.values():
        known += [str(word) for name in table["units"].keys() - table["symbols"].keys() for word in cells(table, name)]
    language = texts[LANGUAGES[0]].get("only_language", LANGUAGES[0])
    for word in texts[language]["options"]:
        if word not in known:
            where = place(folder / f"{language}.toml", "options", word)
            yield Message(
                "{where}: '{word}' is no option of the model, so its text is not used; {suggestion}",
                where=where,
                word=word,
                suggestion=suggest(word, known),
            )


def _drawn(figure_file: Path, graph: Graph) -> list[str]:
    """The figures that figure.py seems to define. It is not run for this."""
    source = figure_file.read_bytes().decode("utf-8", "replace").replace("\0", "") if figure_file.is_file() else ""
    defines = r"(?m)^\W?(?:def {0}\b|(?:\w+, *)*{0}\b[\w, ]*=|from \w+ import .*(?:\b{0}\b|\*))"
    return [name for name in graph.figure_names if re.search(defines.format(name), source)]


def _unused(path: Path, reason: str) -> str:
    return Message("{path} is not used: {reason}.", path=path, reason=reason)
