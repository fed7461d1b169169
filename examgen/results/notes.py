"""The reason for each mark, in words."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from examgen.exams.record import Question
from examgen.exams.wording import Wording
from examgen.grading.sheets import Query
from examgen.grading.verdicts import Misreading, Note
from examgen.markup import numbers
from examgen.markup.plain import plain_text
from examgen.markup.text import Text
from examgen.problems.texts import LANGUAGES


class Interval(NamedTuple):
    """The values that one paper accepts for one item. The ends are numerals."""

    low: str
    high: str
    unit: str


class StudentNote(NamedTuple):
    """A note as it is put to the student whose answer it is about."""

    note: Note
    lead: str = ""  # in the wording's [notes]: it says that a diagnosis is a likelihood
    interval: Interval | None = None


def _symbol(question: Question, name: str, language: str) -> str:
    if symbol := question.graph.symbols[name]:
        return f"${question.notation(language).symbol(symbol)}$"
    return f"“{question.markup('answers', name, language) if name in question.graph.answers else name}”"


def _option(question: Question, word: str, language: str) -> str:
    return question.markup("options", word, language) if word in question.texts[language]["options"] else word


def _local(numeral: str, language: str) -> str:
    number = numeral.replace(".", numbers.DECIMAL_MARK[language])
    return "−" + number[1:] if number[0] == "-" else number


class Explainer:
    def __init__(self, layouts: Sequence[Path]) -> None:
        self.wordings = {language: Wording(language, layouts) for language in LANGUAGES}
        self._interval_words = {  # filled in by hand, since a large class has many
            language: say("notes.interval", low="{low}", high="{high}") for language, say in self.wordings.items()
        }
        self._plain: dict[tuple[str, Note, str, str], str] = {}

    def note(self, question: Question, note: Note | StudentNote, language: str) -> str:
        """As plain text. `language` may be both, as `tr+en`."""
        told = note if isinstance(note, StudentNote) else StudentNote(note)
        if "+" in language:
            return " / ".join(dict.fromkeys(self.note(question, told, code) for code in language.split("+")))
        key = (question.label, told.note, told.lead, language)
        if (words := self._plain.get(key)) is None:
            text = self.text(question, told._replace(interval=None), language)
            words = plain_text(text.content, language) if text.markup else text.content
            self._plain[key] = words
        return words + self._interval(told.interval, language)

    def text(self, question: Question, told: StudentNote, language: str) -> Text:
        say = self.wordings[language]
        note = told.note
        if note.key in ("manual", "rescaled"):  # a person's comment is never markup
            scaled = [say("notes.rescaled")] if note.key == "rescaled" else []
            return Text(" ".join([str(note.detail) or say("notes.manual"), *scaled]), language)
        symbols = [_symbol(question, name, language) for name in note.carried]
        names = say.listing(symbols or [""])
        sentences = [say(f"notes.{told.lead}")] if told.lead else []
        if isinstance(note.detail, Misreading):
            sentences.append(self._misreading(question, note.step, note.detail, language))
        elif note.key:
            names_items = note.key == "marked_with"
            detail = str(note.detail) if names_items else str(note.detail).replace(".", numbers.DECIMAL_MARK[language])
            step = note.step and _symbol(question, note.step, language)
            sentences.append(say(f"notes.{note.key}", names=names, detail=detail, step=step))
        if note.outcome:
            sentences.append(say(f"notes.{note.outcome}", items=note.detail))
        if note.slip:
            sentences.append(question.markup("slips", note.slip, language))
        if symbols and note.key not in ("carried", "trivial"):
            sentences.append(say("notes.with_carried", names=names))
        return Text(" ".join(sentences) + self._interval(told.interval, language), language, markup=True)

    def _misreading(self, question: Question, given: str, misreading: Misreading, language: str) -> str:
        say = self.wordings[language]
        if question.graph.givens[given].options:
            seen, printed = (_option(question, str(word), language) for word in misreading)
            return say("notes.misread_option", seen=seen, printed=printed)
        unit = question.graph.units[given]
        seen, printed = (
            numbers.with_unit(numbers.local(float(value), language), unit, language) for value in misreading
        )
        return say("notes.misread", given=_symbol(question, given, language), seen=seen, printed=printed)

    def _interval(self, interval: Interval | None, language: str) -> str:
        if interval is None:
            return ""
        low = _local(interval.low, language)
        high = numbers.with_unit(_local(interval.high, language), interval.unit, language)
        return " " + self._interval_words[language].replace("{low}", low).replace("{high}", high)

    def query(self, query: Query, language: str) -> str:
        say = self.wordings[language]
        near = ", ".join(query.blanks.get("near", ())) or say("notes.none")
        return say(f"notes.{query.reason}", **query.blanks | {"near": near})
