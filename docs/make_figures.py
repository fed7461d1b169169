"""Draws the pictures of figures.md from its own examples. Run it after changing the page or the kit:

python docs/make_figures.py
"""

import io
import re
import tomllib
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

from PIL import Image

from examgen.drawing.scene import Scene
from examgen.problems.graph import Graph, Values
from examgen.problems.notation import Notation
from examgen.problems.variant import Variant, slot_value
from examgen.render.compile.embedded_typst import Typst
from examgen.render.compile.engine import Style
from examgen.render.document import Drawing

PAGE = Path(__file__).with_name("figures.md")

_GREY_LEVELS = 16  # enough for smooth edges, in a fraction of the bytes
_BLOCK = re.compile(
    r'^```\w+(?: title="(?P<title>[^"]*)")?\n(?P<code>.*?)^```\n(?:\n!\[[^\]]*\]\((?P<picture>[^)]*)\))?',
    re.MULTILINE | re.DOTALL,
)


class Example(NamedTuple):
    picture: Path
    scene: Scene
    graph: Graph
    values: Values


def examples() -> Iterator[Example]:
    """Runs each block of the page, with the source variant of the page's model as `v`.

    Raises ValueError for an example with no picture under it.
    """
    blocks = list(_BLOCK.finditer(PAGE.read_text("utf-8")))
    files = {block["title"]: block["code"] for block in blocks}
    graph = _run(files["beam/model.py"], {})["problem"]._graph()
    values = graph.solve_one({name: float(graph.to_si(name, given.source)) for name, given in graph.givens.items()})
    variant = Variant(Notation(graph, {}), values, [tomllib.loads(files["beam/en.toml"])["labels"]])
    for block in blocks:
        if block["title"] in ("beam/model.py", "beam/en.toml"):
            continue
        if not block["picture"]:
            raise ValueError(f"no picture follows this example:\n{block['code']}")
        if block["title"]:
            figure = _run(block["code"], {})["figure"](variant)
        else:
            figure = _run("from examgen.authoring import *\n" + block["code"], {"v": variant})["fig"]
        yield Example(PAGE.parent / block["picture"], figure.finish(), graph, values)


def _run(code: str, names: dict[str, Any]) -> dict[str, Any]:
    exec(code, names)
    return names


def picture(example: Example, engine: Typst) -> Image.Image:
    """The example as a paper prints it, in greys."""
    written = engine.writer.write(Drawing(example.scene, "en"))
    filled = engine.writer.filled(written, lambda key: slot_value(example.graph, example.values, key))
    return Image.open(io.BytesIO(engine.picture(example.picture.name, filled, {}))).convert("L")


def main() -> None:
    step = 255 // (_GREY_LEVELS - 1)
    with closing(Typst(Style())) as engine:
        for example in examples():
            levels = picture(example, engine).point(lambda grey: round(grey / step))
            levels.putpalette([level * step for level in range(_GREY_LEVELS) for _ in "RGB"])
            example.picture.parent.mkdir(parents=True, exist_ok=True)
            levels.save(example.picture, optimize=True, bits=4)


if __name__ == "__main__":
    main()
