"""Problems, as folders or small files: finding them and loading them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from examgen import mechanics, resources
from examgen.algebra.bank_phrases import translatable
from examgen.algebra.evaluate import evaluate
from examgen.digests import digest, digest_of
from examgen.errors import ExamgenError, suggest
from examgen.messages import Message
from examgen.problems import about, python_files, small_file, texts, unused
from examgen.problems.about import About
from examgen.problems.draws import Rule
from examgen.problems.graph import Graph, Values
from examgen.problems.problem import Problem, check_given
from examgen.problems.space import Space
from examgen.reading.files.toml import place


@dataclass(frozen=True)
class Loaded:
    """A problem, read and checked."""

    name: str
    folder: Path  # or its one file
    graph: Graph
    space: Space
    assumptions: Sequence[Rule]
    texts: dict[str, texts.Texts]
    about: About = About()
    traps: Sequence[ExamgenError] = ()  # faults that an older examgen let pass: `build` warns, and `check` fails
    warnings: Sequence[str] = ()

    def solve(self, changes: Mapping[str, float | str]) -> Values:
        """The source variant with some givens changed; what is physically impossible is refused by name."""
        givens = {}
        for name, given in self.graph.givens.items():
            check_given(given, changes.get(name, given.source))
            givens[name] = float(self.graph.to_si(name, changes.get(name, given.source)))
        rough = self.graph.solve(givens)
        for rule in self.assumptions:
            if not evaluate(rule.condition, rough):
                raise ExamgenError(translatable(rule.text), where=self.name, fix=Message("change the givens named"))
        return self.graph.solve_one(givens)

    def all_warnings(self) -> list[str]:
        """For a command that goes on despite the traps."""
        traps = [
            Message("{where}: {cause}\n  Fix: {fix}", where=trap.where, cause=trap.cause, fix=trap.fix)
            for trap in self.traps
        ]
        return [*traps, *self.warnings]


def check_exists(bank: Path) -> None:
    if not bank.is_dir():
        raise ExamgenError(Message("this bank folder does not exist"), where=bank, fix=Message("correct the path"))


def folders(banks: Sequence[Path] = ()) -> dict[str, Path]:
    """Every problem by name. An instructor's problem hides a built-in one of the same name."""
    found: dict[str, Path] = {}
    for bank in (resources.BANK, *banks):
        check_exists(bank)
        found |= {path.stem: path for path in sorted(bank.glob("*.toml")) if small_file.is_one(path)}
        for text in sorted(text for language in texts.LANGUAGES for text in bank.glob(f"*/{language}.toml")):
            if (text.parent / "model.py").exists():
                found[text.parent.name] = text.parent
    return found


def in_bank(bank: Path, name: str) -> Path | None:
    """The folder or the file of a problem that was found in this bank before."""
    folder = bank / name
    file = bank / f"{name}.toml"
    if (folder / "model.py").exists():
        return folder
    return file if file.is_file() else None


def name_of(problem: Path) -> str:
    return problem.stem if about.is_small_file(problem) else problem.name


def find(name: str, banks: Sequence[Path] = ()) -> Path:
    """The folder or the file of a problem, given its name or its path. Raises ExamgenError if there is none."""
    known = folders(banks)
    if name in known:
        return known[name]
    for path in (Path(name), *(bank / name for bank in reversed(banks))):
        if (path / "model.py").exists() or (path.suffix == ".toml" and small_file.is_one(path)):
            return path.resolve()
    for error in _near_misses(name, banks):
        raise error
    fix = Message("{suggestion} (for a problem of your own, name its bank folder)", suggestion=suggest(name, known))
    raise ExamgenError(Message("there is no problem '{name}'", name=name), fix=fix)


def _near_misses(name: str, banks: Sequence[Path]) -> Iterator[ExamgenError]:
    for bank in banks:
        if (bank / name).is_dir():
            fix = Message("add one; `examgen new` writes an example. A question without Python is one file, NAME.toml")
            yield ExamgenError(Message("this folder has no model.py"), where=bank / name, fix=fix)
        if (file := bank / f"{name.removesuffix('.toml')}.toml").is_file():
            yield ExamgenError(
                Message("this file asks nothing"), where=file, fix=Message('add text = "…"; see `examgen new --kind`')
            )


def _words(path: Path) -> list[str]:
    """A file's content, whatever its line ends."""
    return path.read_bytes().decode("latin-1").split()


def model_digest(problem: Path) -> str:
    """Of a model, its shared files and the solver core: a quick way to know that it would give the same graph."""
    if about.is_small_file(problem):
        return digest(_words(problem))
    core = sorted(Path(mechanics.__file__).parent.glob("*.py"), key=lambda path: path.name)
    return digest([_words(path) for path in (*python_files.with_shared_files(problem / "model.py"), *core)])


def figure_digest(problem: Path, graph: Graph) -> str:
    """Tells whether an instructor's figures have changed. Empty for a built-in problem."""
    if problem.parent == resources.BANK:
        return ""
    code = problem / "figure.py"
    words = [word for path in python_files.with_shared_files(code) for word in _words(path)] if code.is_file() else []
    own = about.read(problem)
    pictures = [digest_of(path) for name, path in sorted(own.pictures.items()) if name in graph.figure_names]
    if pictures:
        return digest(words, pictures, own.figure_width)
    return digest(words) if code.is_file() else ""


def load(problem: Path) -> Loaded:
    """Raises ExamgenError, with the file and the line, at an author's first mistake."""
    if about.is_small_file(problem):
        space, own_texts = small_file.load(problem)
        return Loaded(problem.stem, problem, space.graph, space, [], own_texts, about.read(problem))
    loaded, values = _load_model(problem)
    warnings = list(unused.files(problem, loaded.graph))
    own_texts = _load_texts(problem, loaded.graph, values)
    warnings += unused.words(problem, loaded.graph, own_texts)
    return replace(loaded, texts=own_texts, about=about.read(problem), warnings=warnings)


def _load_model(folder: Path) -> tuple[Loaded, Values]:
    """The problem without its texts, and the values of its source variant."""
    model = folder / "model.py"
    problem = python_files.run(model).get("problem")
    with python_files.blame(model):
        if not isinstance(problem, Problem) or not problem._answers or not problem._givens:
            fix = Message('write problem = Problem("name"), at least one problem.given and one problem.ask')
            raise ExamgenError(Message("there is no whole problem here"), fix=fix)
        graph = problem._graph()
        space = Space(graph, problem._draws, problem._rounded, [*problem._assumptions, *problem._requirements])
        loaded = Loaded(folder.name, folder, graph, space, problem._assumptions, {}, traps=problem._traps)
        return loaded, loaded.solve({})


def _load_texts(folder: Path, graph: Graph, values: Values) -> dict[str, texts.Texts]:
    """A problem in one language has those texts for both."""
    files = {language: folder / f"{language}.toml" for language in texts.LANGUAGES}
    found = {language: texts.load(file, graph, values) for language, file in files.items() if file.exists()}
    if not found:
        raise ExamgenError(
            Message("this problem has no texts"), where=folder, fix=Message("write tr.toml, en.toml or both")
        )
    if len(found) == 1:
        ((language, own),) = found.items()
        return dict.fromkeys(texts.LANGUAGES, own | {"only_language": language})
    for language, own in found.items():
        for table in ("options", "labels", "tables", "columns"):
            for key in sorted(
                {key for other in found.values() for key in other.get(table, ())} - {*own.get(table, ())}
            ):
                fix = Message("add it under [{table}], since the other language has it", table=table)
                raise ExamgenError(
                    Message("the text for '{key}' is missing", key=key), where=place(files[language], table), fix=fix
                )
    return found
