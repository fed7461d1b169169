"""The reason for each mark, in words."""

from collections.abc import Sequence
from pathlib import Path

from examgen.exams.record import Question
from examgen.exams.wording import Wording
from examgen.grading.sheets import Query
from examgen.grading.verdicts import Note
from examgen.markup.numbers import DECIMAL_MARK
from examgen.markup.plain import plain_text
from examgen.problems.texts import LANGUAGES


class Explainer:
    def __init__(self, layouts: Sequence[Path]) -> None:
        self.wordings = {language: Wording(language, layouts) for language in LANGUAGES}

    def note(self, question: Question, note: Note, language: str) -> str:
        """`language` may be both, as `tr+en`."""
        return " / ".join(dict.fromkeys(self._note(question, note, code) for code in language.split("+")))

    def _note(self, question: Question, note: Note, language: str) -> str:
        say = self.wordings[language]
        if note.key in ("manual", "rescaled"):
            scaled = [say("notes.rescaled")] if note.key == "rescaled" else []
            return " ".join([str(note.detail) or say("notes.manual"), *scaled])
        symbols = [plain_text(f"${question.graph.symbols[name]}$", language) for name in note.carried]
        names, detail = say.listing(symbols or [""]), str(note.detail).replace(".", DECIMAL_MARK[language])
        sentences = [say(f"notes.{note.key}", names=names, detail=detail)] if note.key else []
        sentences += [question.plain("slips", note.slip, language)] if note.slip else []
        sentences += [say("notes.with_carried", names=names)] if symbols and note.key != "carried" else []
        return " ".join(sentences)

    def query(self, query: Query, language: str) -> str:
        say = self.wordings[language]
        near = ", ".join(query.blanks.get("near", ())) or say("notes.none")
        return say(f"notes.{query.reason}", **query.blanks | {"near": near})
