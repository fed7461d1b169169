"""docs/figures.md against the kit."""

import inspect
import re
from contextlib import closing

import numpy as np
import pytest
from PIL import Image

from docs import make_figures
from examgen import authoring
from examgen.drawing.arguments import usage
from examgen.drawing.scene import MAX_HEIGHT, MAX_WIDTH
from examgen.render.compile.embedded_typst import Typst
from examgen.render.compile.engine import Style

PAGE = make_figures.PAGE.read_text("utf-8")
CODE = "".join(re.findall(r"(?ms)^```python.*?^```", PAGE))
OBJECTS = {"Figure": "fig", "View": "view", "Plot": "plot", "Variant": "v"}  # as the page calls them


def public_calls():
    """Each call, as the page must spell it."""
    for name in authoring.__all__:
        thing = getattr(authoring, name)
        if name != "Variant" and not getattr(thing, "__module__", "").startswith("examgen.drawing"):
            continue
        if name != "Variant":  # authors are handed one
            yield usage(thing)
        for method, function in inspect.getmembers(thing, inspect.isfunction):
            if not method.startswith("_") and method != "finish":
                yield f"{OBJECTS[name]}.{usage(function)}"


@pytest.fixture(scope="module")
def examples():
    return list(make_figures.examples())


def test_every_call_is_listed_with_its_arguments_and_defaults():
    calls = list(public_calls())
    assert {'fig.dot(at, label="", side="above right")', "toward(direction)", "v.label(name)"} <= set(calls)
    assert [call for call in calls if f"`{call}`" not in PAGE] == []


def test_every_call_is_in_an_example():
    names = [call.partition("(")[0].rpartition(".")[2] for call in public_calls()]
    assert [name for name in names if not re.search(rf"\b{name}\(", CODE)] == []


def test_every_example_would_pass_the_check_of_figures(examples):
    for example in examples:
        assert example.scene.overlaps == (), example.picture
        assert example.scene.width <= MAX_WIDTH and example.scene.height <= MAX_HEIGHT, example.picture


def test_the_pictures_are_those_of_the_examples(examples):
    """If this fails, run docs/make_figures.py."""
    assert sorted(example.picture for example in examples) == sorted(examples[0].picture.parent.glob("*.png"))
    with closing(Typst(Style())) as engine:
        for example in examples:
            drawn = np.array(make_figures.picture(example, engine), dtype=int)
            kept = np.array(Image.open(example.picture).convert("L"), dtype=int)
            assert drawn.shape == kept.shape, example.picture
            assert (np.abs(drawn - kept) > 128).sum() < 20, example.picture
