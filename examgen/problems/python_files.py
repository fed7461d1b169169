"""An author's Python files: running them, sharing code between them, and naming the line of a mistake."""

import builtins
import linecache
import re
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import Any

from examgen.errors import ExamgenError, suggest
from examgen.reading.files.decoding import read_text

_IMPORTED = re.compile(r"^\s*(?:from\s+(\w+)\s+import|import\s+([\w, ]+))", re.MULTILINE)
_FIXES: dict[type[Exception], str] = {
    SyntaxError: "look on this line and the one before for a missing bracket, comma or quote, or a wrong indent",
    NameError: "define or import it first, or correct its spelling",
    ModuleNotFoundError: "put a file of shared code in the problem's folder or in its bank's, as NAME.py",
    ImportError: "correct the name; the manual's page on writing a problem lists what can be imported",
    TypeError: "compare the call with the manual's; a power is **, and a formula cannot index a list or a dict",
    KeyError: "use a key that it has; to read a table by a given, use Table",
    ZeroDivisionError: "keep the divisor from being zero",
}


def _shared_file(name: str, problem: Path) -> Path | None:
    """The file that `import name` means: one in the problem's folder, or else in its bank's."""
    return next((path for folder in (problem, problem.parent) if (path := folder / f"{name}.py").is_file()), None)


def with_shared_files(path: Path) -> list[Path]:
    """A problem's Python file, then the shared files that it imports, directly or not."""
    files = [path]
    for file in files:
        for lines in _IMPORTED.findall(file.read_bytes().decode("latin-1")):
            shared = (_shared_file(name, path.parent) for name in re.findall(r"\w+", " ".join(lines)))
            files += [each for each in dict.fromkeys(shared) if each and each not in files]
    return files


@contextmanager
def blame(path: Path) -> Iterator[None]:
    """Report whatever goes wrong inside an author's file with its line."""
    try:
        yield
    except Exception as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
        line = error.lineno if isinstance(error, SyntaxError) else lines[-1] if lines else 1
        where = f"{path}, line {line}"
        if isinstance(error, ExamgenError):
            raise error.at(where) from None
        cause = error.msg if isinstance(error, SyntaxError) else error
        raise ExamgenError(f"{type(error).__name__}: {cause}", where=where, fix=_fix(error)) from None


def _fix(error: Exception) -> str:
    if isinstance(error, AttributeError) and error.name:
        return suggest(error.name, [name for name in dir(error.obj) if not name.startswith("_")])
    usual = "check the values on this line against the manual's example of the call"
    return next((fix for kind, fix in _FIXES.items() if isinstance(error, kind)), usual)


def run(path: Path) -> dict[str, Any]:
    """The names that an author's Python file defines; none if there is no such file."""
    return vars(_Importer(path.parent).run(path)) if path.is_file() else {}


class _Importer:
    """Shared files are run anew for each problem and stay out of sys.modules, so banks cannot mix theirs up."""

    def __init__(self, problem: Path) -> None:
        self._problem = problem
        self._modules: dict[Path, ModuleType] = {}

    def run(self, path: Path) -> ModuleType:
        if path not in self._modules:
            module = ModuleType(path.stem)
            vars(module).update(__file__=str(path), __builtins__=vars(builtins) | {"__import__": self._import})
            self._modules[path] = module
            with blame(path):
                source = read_text(path, lambda _: None)
                linecache.cache[str(path)] = (len(source), None, source.splitlines(keepends=True), str(path))
                exec(compile(source, str(path), "exec"), vars(module))
        return self._modules[path]

    def _import(self, name: str, *arguments: Any, **options: Any) -> ModuleType:
        shared = _shared_file(name, self._problem) if name != "examgen" else None
        return self.run(shared) if shared else builtins.__import__(name, *arguments, **options)
