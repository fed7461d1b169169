"""The part of an exam file that the Compose screen shows, as the texts of its fields."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from werkzeug.datastructures import MultiDict

from examgen.problems.texts import LANGUAGES

IN_EACH_LANGUAGE = ("title", "course", "institution", "rules")
IN_ONE_FIELD = ("instructor", "date", "duration")
USUAL = {"language": "en", "layout": "full", "guidance": "full", "answer_page": "", "tolerance": ""}  # when left out


@dataclass
class QuestionForm:
    origin: int | None  # its place in the file; None for a new one
    problems: list[str]
    points: str
    working: str = ""
    group: str = ""
    ask: list[str] | None = None  # None for every answer


@dataclass
class ExamForm:
    version: str  # a digest of the file that it was read from
    fields: dict[str, str]  # `layout`, `date`, `title.tr`
    questions: list[QuestionForm] = field(default_factory=list)
    choose: dict[str, str] = field(default_factory=dict)  # by group

    @property
    def languages(self) -> list[str]:
        return [code for code in LANGUAGES if code in self.fields["language"].lower()] or ["en"]

    @property
    def groups(self) -> list[str]:
        return list(dict.fromkeys(question.group for question in self.questions if question.group))

    def total(self) -> float | None:
        """The exam's maximum; None while a number is missing."""
        try:
            points = [(question.group, as_number(question.points)) for question in self.questions]
            optional = {group: each * as_number(self.choose.get(group, "1")) for group, each in points if group}
            return float(sum(each for group, each in points if not group) + sum(optional.values()))
        except (TypeError, ValueError):
            return None


def as_number(typed: str) -> Any:
    """A number, with a comma or a point; else the text itself, for the exam file's own check to refuse."""
    try:
        value = float(typed.replace(",", "."))
    except ValueError:
        return typed
    return int(value) if value.is_integer() else value


def of_file(written: Mapping[str, Any], version: str) -> ExamForm:
    fields = {key: _text(written.get(key, usual)) for key, usual in USUAL.items()}
    form = ExamForm(version, fields)
    for key in IN_EACH_LANGUAGE:
        fields |= {f"{key}.{code}": _in_language(written.get(key, ""), code) for code in LANGUAGES}
    fields |= {key: _in_language(written.get(key, ""), form.languages[0]) for key in IN_ONE_FIELD}
    for place, question in enumerate(_tables(written.get("question"))):
        points, working, group = (_text(question.get(key, "")) for key in ("points", "working", "group"))
        ask = _names(question["ask"]) if "ask" in question else None
        form.questions.append(QuestionForm(place, _names(question.get("problem", [])), points, working, group, ask))
    groups = written.get("group")
    for name, group in groups.items() if isinstance(groups, dict) else ():
        form.choose[name] = _text(group.get("choose", "")) if isinstance(group, dict) else ""
    return form


def of_request(posted: MultiDict[str, str], saved: ExamForm) -> ExamForm:
    """Fields that the page does not show, such as the other language's, are as in `saved`."""
    fields = {key: posted.get(key, text).replace("\r\n", "\n").strip() for key, text in saved.fields.items()}
    form = ExamForm(posted["version"], fields | {"answer_page": posted.get("answer_page", "")})
    for place, origin in enumerate(posted.getlist("origin")):
        points, working, group = (posted.get(f"{key}-{place}", "").strip() for key in ("points", "working", "group"))
        ask: list[str] | None = posted.getlist(f"ask-{place}")
        if ask == posted.getlist(f"answer-{place}"):
            ask = None
        problems = posted.getlist(f"problem-{place}")
        form.questions.append(QuestionForm(int(origin) if origin else None, problems, points, working, group, ask))
    form.choose = {group: posted.get(f"choose-{group}", saved.choose.get(group, "1")).strip() for group in form.groups}
    return form


def _tables(value: Any) -> list[dict[str, Any]]:
    return [table for table in value if isinstance(table, dict)] if isinstance(value, list) else []


def _names(value: Any) -> list[str]:
    return list(map(str, value)) if isinstance(value, list) else [str(value)]


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else ""
    if isinstance(value, datetime.date):
        return f"{value:%d.%m.%Y, %H:%M}" if isinstance(value, datetime.datetime) else f"{value:%d.%m.%Y}"
    if isinstance(value, dict):
        return ", ".join(f"{key} = {each}" for key, each in value.items())
    return str(value).strip()


def _in_language(value: Any, code: str) -> str:
    """A list, as the rules are, has a line for each."""
    if isinstance(value, dict):
        return _in_language(value.get(code, next(iter(value.values()), "")), code)
    if isinstance(value, list):
        return "\n".join(_in_language(line, code) for line in value)
    return _text(value)
