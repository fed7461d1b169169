"""`examgen init` and `examgen new`: files to start from."""

import re
import secrets
from pathlib import Path

from examgen import resources
from examgen.commands import Location
from examgen.errors import ExamgenError, suggest
from examgen.storage.folder import explained


def _create(files: dict[Path, str]) -> list[Path]:
    for path in files:
        if path.exists():
            raise ExamgenError(
                "this file exists already, and is left as it is", where=path, fix="choose another folder"
            )
    for path, text in files.items():
        with explained(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, "utf-8-sig" if path.suffix == ".csv" else "utf-8")
    return list(files)


def example_text(name: str, seed: str) -> str:
    known = {path.stem: path for path in sorted(resources.EXAMPLES.glob("*.toml"))}
    if name not in known:
        raise ExamgenError(f"there is no example exam '{name}'", fix=suggest(name, known))
    return re.sub(r'(?m)^seed = ".*"', f'seed = "{seed}"', known[name].read_text("utf-8"))


def init(folder: Location, *, example: str = "final") -> list[Path]:
    """Write a commented exam.toml with a fresh seed, and a sample roster."""
    roster = (resources.EXAMPLES / "roster.csv").read_text("utf-8")
    exam = example_text(example, secrets.token_hex(12))
    return _create({Path(folder, "exam.toml"): exam, Path(folder, "roster.csv"): roster})


def new(name: str, bank: Location = ".") -> Path:
    """Write a small working problem into the folder `bank`/`name`."""
    if not re.fullmatch(r"[^\W_][\w-]{0,60}", name):
        raise ExamgenError(f"'{name}' cannot name a problem", fix="use letters, digits and hyphens, as in tie-rod")
    sources = [path for path in (resources.TEMPLATES / "new-problem").iterdir() if path.suffix in (".py", ".toml")]
    _create({Path(bank, name, path.name): path.read_text("utf-8").replace("new-problem", name) for path in sources})
    return Path(bank, name)
