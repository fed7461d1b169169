"""How long work tells its caller what is going on."""

from collections.abc import Callable

from examgen.messages import Message

ENGINES = {"latex": "pdflatex", "typst": Message("the embedded Typst compiler")}  # as messages name them

Warn = Callable[[str], None]
Progress = Callable[[str, int, int], None]  # the task, how much is done, and how much there is


class Listener:
    """Collects warnings, each once, and notes of what was done, and passes progress on."""

    def __init__(self, progress: Progress | None = None) -> None:
        self._warnings: dict[str, None] = {}
        self.notes: list[str] = []
        self.progress: Progress = progress or (lambda task, done, total: None)

    def warn(self, message: str) -> None:
        self._warnings[message] = None

    def tell(self, message: str) -> None:
        self.notes.append(message)

    @property
    def warnings(self) -> list[str]:
        return list(self._warnings)
