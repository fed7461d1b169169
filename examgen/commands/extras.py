"""Libraries that only some callers need. Each loads when it is first used."""

from importlib import import_module
from types import ModuleType

from examgen.errors import ExamgenError


def load_extra(library: str, extra: str) -> ModuleType:
    """Raises ExamgenError, with the command that installs it, if the library is missing."""
    try:
        return import_module(library)
    except ImportError as error:
        fix = f'run: pip install {library}   (or, in examgen\'s folder: pip install --prefer-binary ".[{extra}]")'
        raise ExamgenError(f"this needs {library}, which cannot be loaded ({error})", fix=fix) from None
