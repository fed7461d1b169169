"""Machine-design exams with different numbers for every student, worked keys and fair grading.

The public API is the names in `__all__`, `examgen.authoring` and `examgen.mechanics`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from examgen.errors import ExamgenError

if TYPE_CHECKING:
    from examgen.commands.build import build
    from examgen.commands.built_exam import open_exam
    from examgen.commands.check import check
    from examgen.commands.demo import demo
    from examgen.commands.export import export
    from examgen.commands.grade import grade
    from examgen.commands.listing import list_problems
    from examgen.commands.preview import preview
    from examgen.commands.scan import scan
    from examgen.commands.solve import solve
    from examgen.commands.start import init, new
    from examgen.web.server import desk

__all__ = [
    "ExamgenError",
    "build",
    "check",
    "demo",
    "desk",
    "export",
    "grade",
    "init",
    "list_problems",
    "new",
    "open_exam",
    "preview",
    "scan",
    "solve",
]
_MODULES = {
    "desk": "web.server",
    "init": "commands.start",
    "list_problems": "commands.listing",
    "new": "commands.start",
    "open_exam": "commands.built_exam",
}


def __getattr__(name: str) -> Any:
    """Each command loads when it is first used, which keeps `examgen --help` quick."""
    if name not in __all__:
        raise AttributeError(f"module 'examgen' has no attribute '{name}'")
    return getattr(import_module("examgen." + _MODULES.get(name, f"commands.{name}")), name)
