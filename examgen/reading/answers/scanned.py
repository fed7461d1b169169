"""The columns that `examgen scan` adds to a long answers file: its state, its picture and more."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from examgen.reading.answers.repeats import is_answer
from examgen.reading.answers.result import AnswerTable
from examgen.reading.columns import Columns
from examgen.reading.text import fold, unguard

_OWN_COLUMNS = ("reason", "picture", "reading", "scan")


class Scan:
    """Which rows of the file wait for a person, and which were found empty. In a typed file, none."""

    def __init__(self, columns: Columns, answers: list[str]) -> None:
        table = columns.table
        headings = [fold(heading) for heading in table.header]
        self.own_columns = {index for index, heading in enumerate(headings) if heading in _OWN_COLUMNS}
        self._folder = table.path.parent.resolve() if isinstance(table.path, Path) else None
        self._pictures = table.columns[headings.index("picture")] if "picture" in headings else []
        self._answers = answers
        self.unchecked: set[int] = set()
        self.blank: set[int] = set()
        for role, states in zip(columns.roles, table.columns, strict=True):
            if role == "state":
                self._read_states(states)

    def _read_states(self, states: list[str]) -> None:
        word_of = {state: fold(state) for state in set(states)}
        for entry, state in enumerate(states):
            word = word_of[state]
            if word == "check" or (word == "blank" and is_answer(self._answers[entry])):
                self.unchecked.add(entry)
            elif word in ("blank", "read", "confirmed") and not self._answers[entry]:
                self.blank.add(entry)

    def surest(self, entries: list[int]) -> list[int]:
        """Of several rows for one cell: those with a sure answer, or else one that is to be checked, or else all."""
        unchecked = [entry for entry in entries if entry in self.unchecked]
        if not unchecked:
            return entries
        sure = [entry for entry in entries if entry not in self.unchecked and self._answers[entry]]
        return sure or [max(unchecked, key=self._answers.__getitem__)]

    def add_to(self, answers: AnswerTable, slots: Mapping[str, Sequence[int]]) -> None:
        """`slots` gives, for each item and sheet, the entry of the file that counts, or -1."""
        if not (self.unchecked or self.blank or self._pictures):
            return
        for item, entries in slots.items():
            for sheet, entry in enumerate(entries):
                if entry in self.unchecked:
                    answers.unchecked.add((sheet, item))
                elif entry in self.blank:
                    answers.seen_blank.add((sheet, item))
                if entry >= 0 and self._pictures and (picture := self._picture(self._pictures[entry])):
                    answers.pictures[sheet, item] = picture

    def _picture(self, typed: str) -> Path | None:
        """The PNG file that this cell names, if it is there and lies inside the answers file's folder."""
        name = unguard(typed).replace("\\", "/")
        if not self._folder or not name.lower().endswith(".png") or name.startswith("/") or ":" in name:
            return None  # on Windows, even looking at //host/x.png would reach the network
        try:
            path = (self._folder / name).resolve()
            is_safe = path.is_relative_to(self._folder) and path.suffix.lower() == ".png"
            return path if is_safe and path.is_file() else None
        except (OSError, ValueError, RuntimeError):
            return None
