"""The page layouts: the built-in ones, and what an instructor adds to them."""

from collections.abc import Sequence
from pathlib import Path

import jinja2

from examgen import places, resources
from examgen.errors import ExamgenError
from examgen.messages import Message
from examgen.reading.files.decoding import read_text


def layout(name: str, folders: Sequence[Path], logo: str) -> str:
    """`layout.tex` or `layout.typ`, then each folder's own: it redefines what it likes, and survives an upgrade."""
    paths = (folder / name for folder in (resources.TEMPLATES, *folders))
    return "\n".join(_rendered(path, logo) for path in paths if path.exists())


def _rendered(path: Path, logo: str) -> str:
    """The only variable is the logo's file name, which examgen chooses, so nothing needs escaping."""
    environment = jinja2.Environment(
        "((*", "*))", "(((", ")))", "((=", "=))", undefined=jinja2.StrictUndefined, trim_blocks=True
    )
    try:
        return environment.from_string(read_text(path, lambda _: None)).render(logo=logo)
    except jinja2.TemplateError as error:
        where = places.line(path, getattr(error, "lineno", 1))
        cause = Message("{template_error}", template_error=str(error))
        raise ExamgenError(cause, where=where, fix=Message("compare it with the built-in layout")) from None
