"""Problem folders: finding them, running their Python files, and naming the line of an author's mistake."""

import linecache
import traceback
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from examgen import mechanics, resources
from examgen.algebra.evaluate import evaluate
from examgen.digests import digest
from examgen.errors import ExamgenError, suggest
from examgen.problems import texts
from examgen.problems.draws import Rule
from examgen.problems.graph import Graph, Values
from examgen.problems.problem import Problem, check_given
from examgen.problems.space import Space
from examgen.reading.files.decoding import read_text
from examgen.reading.files.toml import place


@dataclass(frozen=True)
class Loaded:
    """A problem folder, read and checked."""

    name: str
    folder: Path
    graph: Graph
    space: Space
    assumptions: Sequence[Rule]
    texts: dict[str, texts.Texts]

    def solve(self, changes: Mapping[str, float | str]) -> Values:
        """The source variant with some givens changed; what is physically impossible is refused by name."""
        givens = {}
        for name, given in self.graph.givens.items():
            check_given(given, changes.get(name, given.source))
            givens[name] = float(self.graph.to_si(name, changes.get(name, given.source)))
        rough = self.graph.solve(givens)
        for rule in self.assumptions:
            if not evaluate(rule.condition, rough):
                raise ExamgenError(rule.text, where=self.name, fix="change the givens named")
        return self.graph.solve_one(givens)


def folders(banks: Sequence[Path] = ()) -> dict[str, Path]:
    """Every problem by name. An instructor's problem hides a built-in one of the same name."""
    found = {}
    for bank in (resources.BANK, *banks):
        if not bank.is_dir():
            raise ExamgenError("this bank folder does not exist", where=bank, fix="correct the path")
        for text in sorted(text for language in texts.LANGUAGES for text in bank.glob(f"*/{language}.toml")):
            if (text.parent / "model.py").exists():
                found[text.parent.name] = text.parent
    return found


def find(name: str, banks: Sequence[Path] = ()) -> Path:
    """The folder of a problem, given its name or its path."""
    known = folders(banks)
    if name not in known and (Path(name) / "model.py").exists():
        return Path(name).resolve()
    if name not in known:
        fix = f"{suggest(name, known)} (for a problem of your own, name its bank folder)"
        raise ExamgenError(f"there is no problem '{name}'", fix=fix)
    return known[name]


def _words(path: Path) -> list[str]:
    """A file's content, whatever its line ends."""
    return path.read_bytes().decode("latin-1").split()


def model_digest(folder: Path) -> str:
    """Of a model and the solver core: a quick way to know that loading it would give the same graph."""
    core = sorted(Path(mechanics.__file__).parent.glob("*.py"), key=lambda path: path.name)
    return digest([_words(path) for path in (folder / "model.py", *core)])


def figure_digest(folder: Path) -> str:
    """Tells whether an instructor's figure has changed. Empty for a built-in problem."""
    figure = folder / "figure.py"
    is_own = folder.parent != resources.BANK and figure.exists()
    return digest(_words(figure)) if is_own else ""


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
        fix = "define or import it first, or correct its spelling" if isinstance(error, NameError) else "correct it"
        raise ExamgenError(f"{type(error).__name__}: {cause}", where=where, fix=fix) from None


def run(path: Path) -> dict[str, Any]:
    """The names that an author's Python file defines; none if there is no such file."""
    names: dict[str, Any] = {"__name__": path.stem, "__file__": str(path)}
    if path.exists():
        with blame(path):
            source = read_text(path, lambda _: None)
            linecache.cache[str(path)] = (len(source), None, source.splitlines(keepends=True), str(path))
            exec(compile(source, str(path), "exec"), names)
    return names


def load(folder: Path) -> Loaded:
    model = folder / "model.py"
    problem = run(model).get("problem")
    with blame(model):
        if not isinstance(problem, Problem) or not problem._answers or not problem._givens:
            fix = 'write problem = Problem("name"), at least one problem.given and one problem.ask'
            raise ExamgenError("there is no whole problem here", fix=fix)
        graph = problem._graph()
        space = Space(graph, problem._draws, problem._rounded, [*problem._assumptions, *problem._requirements])
        loaded = Loaded(folder.name, folder, graph, space, problem._assumptions, {})
        values = loaded.solve({})
    for language in texts.LANGUAGES:
        loaded.texts[language] = texts.load(folder / f"{language}.toml", graph, values)
    for language, own in loaded.texts.items():
        for table in ("options", "labels"):
            for key in sorted({key for other in loaded.texts.values() for key in other[table]} - own[table].keys()):
                where = place(folder / f"{language}.toml", table)
                raise ExamgenError(f"the text for '{key}' is missing", where=where, fix=f"add it under [{table}]")
    return loaded
