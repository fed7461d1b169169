"""Imports run one way, and the engine names no problem."""

import ast
from pathlib import Path

import examgen

PACKAGE = Path(examgen.__file__).parent
LAYERS = """errors resources listener units algebra mechanics markup drawing reading storage problems authoring exams
    render exchange grading results checking simulation commands __init__ console cli __main__""".split()  # noqa: SIM905


def test_imports_run_one_way():
    for path in PACKAGE.rglob("*.py"):
        own = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and (parts := node.module.split("."))[0] == "examgen":
                for used in parts[1:2] or [alias.name for alias in node.names]:
                    assert LAYERS.index(used) <= LAYERS.index(own), f"{path} imports {used}"


def test_the_engine_names_no_problem():
    source = "".join(path.read_text("utf-8") for path in PACKAGE.rglob("*.py"))
    assert [name for name in examgen.list_problems() if name in source] == []
