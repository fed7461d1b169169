"""An embedded question as a PyLaTeX object. Importing this loads PyLaTeX."""

import hashlib
from pathlib import Path

from pylatex import NoEscape, Package
from pylatex.base_classes import LatexObject
from pylatex.utils import make_temp_dir

from examgen.render.embedded import Embedded, preamble


class LatexQuestion(LatexObject):
    """Append it to a `pylatex.Document`, or to anything in one. Its packages and macros go into the preamble."""

    _repr_attributes_override: list[str] = []

    def __init__(self, embedded: Embedded) -> None:
        super().__init__()
        self._embedded = embedded
        needs = preamble()
        for name in needs.packages:
            self.packages.add(Package(name))
        self.packages.add(NoEscape(needs.definitions))  # a set, so several questions bring them once

    def dumps(self) -> str:
        body = self._embedded.body
        if self._embedded.pictures:
            first_line, _, rest = body.partition("\n")
            folder = self._write_pictures().as_posix()
            body = f"{first_line}\n\\graphicspath{{{{\\detokenize{{{folder}/}}}}}}%\n{rest}"
        return NoEscape(body)

    def _write_pictures(self) -> Path:
        """They are written anew each time, since PyLaTeX empties its temporary folder after making a PDF."""
        pictures = self._embedded.pictures
        name = hashlib.sha256(b"".join(pictures.values())).hexdigest()[:12]  # two problems' files may share a name
        folder = Path(make_temp_dir()).resolve() / name
        for file, data in pictures.items():
            (folder / file).parent.mkdir(parents=True, exist_ok=True)
            (folder / file).write_bytes(data)
        return folder
