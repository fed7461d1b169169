"""The problems that an exam can use, by topic."""

from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup

from examgen.errors import ExamgenError
from examgen.exams.trial import one_variant
from examgen.exams.wording import Wording
from examgen.problems import about, bank
from examgen.reading.files.toml import read_toml
from examgen.web import labels
from examgen.web.exam_folder import ExamFolder
from examgen.web.samples import ONE_AT_A_TIME
from examgen.web.stamps import Stamp, stamp_of_problem
from examgen.web.words import language


class Card(NamedTuple):
    name: str
    title: str
    topic: str = ""
    minutes: float | None = None
    error: ExamgenError | None = None


class Answer(NamedTuple):
    name: str
    symbol: Markup
    caption: Markup


def problems(exam: ExamFolder) -> dict[str, Path]:
    """By name: the built-in ones, those in the exam's folder, and those of the banks that its file names."""
    named = read_toml(exam.file).get("banks", [])
    banks = [exam.root / str(name) for name in (named if isinstance(named, list) else [named])]
    return bank.folders([exam.root, *(folder for folder in banks if folder.is_dir())])


def cards(known: dict[str, Path]) -> dict[str, Card]:
    """In the order of the course's topics, and then the instructor's own."""
    found = [_card(name, path, language(), stamp_of_problem(path)) for name, path in known.items()]
    wording = Wording(language())
    order = {topic: place for place, topic in enumerate(wording.topics())}
    found.sort(key=lambda card: (order.get(card.topic, len(order)), card.topic, card.title))
    return {card.name: card._replace(topic=wording.topic(card.topic)) for card in found}


@lru_cache(maxsize=1024)
def _card(name: str, problem: Path, language: str, _: Stamp) -> Card:
    try:
        own = about.read(problem)
        return Card(name, about.title(problem, language) or name, own.topic, own.minutes)
    except ExamgenError as error:
        return Card(name, name, error=error)


def answers(problem: Path) -> list[Answer]:
    """What the problem can ask; nothing if it cannot be loaded."""
    return _answers(problem, language(), stamp_of_problem(problem))


@lru_cache(maxsize=256)
def _answers(problem: Path, language: str, _: Stamp) -> list[Answer]:
    try:
        with ONE_AT_A_TIME:
            (question,) = one_variant(bank.load(problem), {}, language).questions
    except ExamgenError:
        return []
    return [Answer(item.name, labels.symbol(question, item), labels.caption(question, item)) for item in question.items]
