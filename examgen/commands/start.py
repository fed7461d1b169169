"""`examgen init` and `examgen new`: files to start from."""

import re
import secrets
from pathlib import Path

from examgen import places, resources
from examgen.commands import Location
from examgen.errors import ExamgenError, suggest
from examgen.messages import Message
from examgen.problems import about, python_files
from examgen.problems import bank as problems
from examgen.storage.folder import explained

_TEMPLATES = {"numbers": "new-problem", "questions": "new-questions.toml"}


def create(files: dict[Path, bytes]) -> list[Path]:
    for path in files:
        if path.exists():
            cause = Message("this file exists already, and is left as it is")
            raise ExamgenError(cause, where=path, fix=Message("choose another folder"))
    for path, content in files.items():
        with explained(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
    return list(files)


def example_text(name: str, seed: str) -> str:
    known = {path.stem: path for path in sorted(resources.EXAMPLES.glob("*.toml"))}
    if name not in known:
        raise ExamgenError(Message("there is no example exam '{name}'", name=name), fix=suggest(name, known))
    return re.sub(r'(?m)^seed = ".*"', f'seed = "{seed}"', known[name].read_text("utf-8"))


def init(folder: Location, *, example: str = "final") -> list[Path]:
    """Write a commented exam.toml with a fresh seed, and a sample roster."""
    roster = (resources.EXAMPLES / "roster.csv").read_text("utf-8")
    exam = example_text(example, secrets.token_hex(12))
    return create({Path(folder, "exam.toml"): exam.encode(), Path(folder, "roster.csv"): roster.encode("utf-8-sig")})


def new(name: str, bank: Location = ".", *, copy_of: str | None = None, kind: str = "numbers") -> Path:
    """Write a small working problem, or a copy of the problem `copy_of`, into `bank`. Returns its folder or file.

    The `kind` is `numbers`, for a folder with a model, or `questions`, for one file with no Python.
    """
    if not re.fullmatch(r"[^\W_][\w-]{0,60}", name):
        cause = Message("'{name}' cannot name a problem", name=name)
        raise ExamgenError(cause, fix=Message("use letters, digits and hyphens, as in tie-rod"))
    if kind not in _TEMPLATES:
        cause = Message("unknown kind '{kind}'", kind=kind)
        raise ExamgenError(cause, where=places.option("--kind"), fix=suggest(kind, _TEMPLATES))
    if copy_of and kind != "numbers":
        cause = Message("a copy is of the same kind as its problem")
        raise ExamgenError(cause, fix=Message("leave out --kind or --from"))
    banks = [folder for folder in (Path(), Path(bank)) if folder.is_dir()]
    source = problems.find(copy_of, banks) if copy_of else resources.TEMPLATES / _TEMPLATES[kind]
    if about.is_small_file(source):
        target = Path(bank, f"{name}.toml")
        pictures = {
            target.parent / path.relative_to(source.parent): path for path in about.read(source).pictures.values()
        }
        create(
            {target: source.read_bytes()} | {new: old.read_bytes() for new, old in pictures.items() if not new.exists()}
        )
        return target
    files = [path for path in source.iterdir() if path.is_file()]
    files += [shared for path in files if path.suffix == ".py" for shared in python_files.with_shared_files(path)]
    contents = {Path(bank, name, path.name): path.read_bytes() for path in files}
    model = Path(bank, name, "model.py")
    contents[model] = contents[model].replace(f'Problem("{source.name}")'.encode(), f'Problem("{name}")'.encode())
    create(contents)
    return model.parent
