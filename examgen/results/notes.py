"""The reason for each mark, in words."""

from collections.abc import Sequence
from pathlib import Path

from examgen.exams.record import Question
from examgen.exams.wording import Wording
from examgen.grading.sheets import Query
from examgen.grading.verdicts import Note
from examgen.markup.numbers import DECIMAL_MARK
from examgen.markup.plain import plain_text
from examgen.markup.text import Text
from examgen.problems.texts import LANGUAGES


def _symbol(question: Question, name: str, language: str) -> str:
    symbol = question.graph.symbols[name]
    return f"${symbol}$" if symbol else f"“{question.markup('answers', name, language)}”"


class Explainer:
    def __init__(self, layouts: Sequence[Path]) -> None:
        self.wordings = {language: Wording(language, layouts) for language in LANGUAGES}

    def note(self, question: Question, note: Note, language: str) -> str:
        """As plain text. `language` may be both, as `tr+en`."""
        texts = (self.text(question, note, code) for code in language.split("+"))
        return " / ".join(dict.fromkeys(plain_text(t.content, t.language) if t.markup else t.content for t in texts))

    def text(self, question: Question, note: Note, language: str) -> Text:
        say = self.wordings[language]
        if note.key in ("manual", "rescaled"):  # a person's comment is never markup
            scaled = [say("notes.rescaled")] if note.key == "rescaled" else []
            return Text(" ".join([str(note.detail) or say("notes.manual"), *scaled]), language)
        symbols = [_symbol(question, name, language) for name in note.carried]
        names, detail = say.listing(symbols or [""]), str(note.detail).replace(".", DECIMAL_MARK[language])
        step = note.step and _symbol(question, note.step, language)
        sentences = [say(f"notes.{note.key}", names=names, detail=detail, step=step)] if note.key else []
        sentences += [question.markup("slips", note.slip, language)] if note.slip else []
        sentences += [say("notes.with_carried", names=names)] if symbols and note.key != "carried" else []
        return Text(" ".join(sentences), language, markup=True)

    def query(self, query: Query, language: str) -> str:
        say = self.wordings[language]
        near = ", ".join(query.blanks.get("near", ())) or say("notes.none")
        return say(f"notes.{query.reason}", **query.blanks | {"near": near})
