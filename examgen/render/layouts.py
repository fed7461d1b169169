"""The page layouts: the built-in ones, or an instructor's own."""

from collections.abc import Sequence
from pathlib import Path

import jinja2

from examgen import resources
from examgen.errors import ExamgenError
from examgen.reading.text import read_text


def layout(name: str, folders: Sequence[Path], logo: str) -> str:
    """`layout.tex` or `layout.typ`. Its only variable is the logo's file name, which examgen chooses."""
    path = next(folder / name for folder in (*reversed(folders), resources.TEMPLATES) if (folder / name).exists())
    environment = jinja2.Environment(
        "((*", "*))", "(((", ")))", "((=", "=))", undefined=jinja2.StrictUndefined, trim_blocks=True
    )
    try:
        return environment.from_string(read_text(path, lambda _: None)).render(logo=logo)
    except jinja2.TemplateError as error:
        where = f"{path}, line {getattr(error, 'lineno', 1)}"
        raise ExamgenError(str(error), where=where, fix="compare it with the built-in layout") from None
