"""exam.toml, read and checked."""

import datetime
import re
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from examgen.errors import ExamgenError, suggest
from examgen.exams import fields
from examgen.exams.marking_rules import WithoutFooting
from examgen.exams.settings_faults import Refused, explained, group_place
from examgen.listener import Warn
from examgen.messages import Message
from examgen.problems.texts import LANGUAGES
from examgen.problems.tolerance import DEFAULT, Tolerance
from examgen.reading.files.toml import read_toml


def _words(value: Any) -> Any:
    """One text for both languages, or one for each; a missing language takes the other's."""
    if isinstance(value, datetime.date):
        time = f", {value:%H:%M}" if isinstance(value, datetime.datetime) else ""
        return {"tr": f"{value:%d.%m.%Y}{time}", "en": f"{value:%Y-%m-%d}{time}"}
    if not isinstance(value, dict):
        return dict.fromkeys(LANGUAGES, value)
    _check_languages(value)
    return {language: value.get(language, next(iter(value.values()), "")) for language in LANGUAGES}


def _check_languages(by_language: dict[str, Any]) -> None:
    if unknown := by_language.keys() - LANGUAGES:
        raise Refused(Message("unknown language '{language}'", language=min(unknown)), fix=Message("use tr and en"))


def _language(value: Any) -> Any:
    return str(value).lower().replace(" ", "").replace("en+tr", "tr+en")


def _duration(value: Any) -> Any:
    return {"tr": f"{value} dakika", "en": f"{value} minutes"} if str(value).isdigit() else _words(value)


def _rules(value: Any) -> Any:
    """A list of texts, each perhaps in two languages, or a list for each language."""
    if isinstance(value, list):
        return {language: [_words(rule)[language] for rule in value] for language in LANGUAGES}
    return {language: _listed(rules) for language, rules in _words(value).items()}


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _tolerance(value: Any) -> str:
    if isinstance(value, dict) and len(value) == 1:
        ((kind, size),) = value.items()
        forms = {"relative": "{}", "absolute": "±{}", "figures": "{} figures"}
        if kind not in forms:
            raise Refused(Message("unknown key '{key}'", key=kind), fix=suggest(kind, forms))
        value = forms[kind].format(size)
    try:
        Tolerance.parse(str(value))
    except ExamgenError as error:
        raise Refused(error.cause, fix=error.fix) from None
    return str(value)


def _symbol(value: Any) -> Any:
    """One symbol for both languages, or one for those that are named."""
    if not isinstance(value, dict):
        return dict.fromkeys(LANGUAGES, value)
    _check_languages(value)
    return value


def _problems(value: Any) -> Any:
    if not isinstance(value, list):
        return value
    if len(set(map(str, value))) < len(value) or not value:
        cause = Message("a pool is empty, or names a problem twice")
        raise Refused(cause, fix=Message("list each of its problems once"))
    return value if len(value) > 1 else value[0]


def _centimetres(value: Any) -> Any:
    return re.sub(r"\s*cm$", "", value).replace(",", ".") if isinstance(value, str) else value


Words = Annotated[dict[str, str], BeforeValidator(_words)]
ToleranceText = Annotated[str, BeforeValidator(_tolerance)]
Space = Annotated[float, BeforeValidator(_centimetres), Field(ge=0, le=200)]
Paths = Annotated[list[str], BeforeValidator(_listed)]
Positive = Annotated[float, Field(gt=0, le=10_000)]
Symbols = dict[str, Annotated[dict[str, str], BeforeValidator(_symbol)]]
Guidance = Literal["full", "none"]


class _Table(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, coerce_numbers_to_str=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        for key in data if isinstance(data, dict) else ():
            if key not in cls.model_fields:
                raise Refused(Message("unknown key '{key}'", key=key), fix=suggest(key, cls.model_fields), key=key)
        return data


class QuestionSettings(_Table):
    problem: Annotated[str | list[str], BeforeValidator(_problems)]
    points: Positive
    group: str = ""
    givens: dict[str, Any] = {}
    requirements: bool = True
    ask: Annotated[list[str], BeforeValidator(_listed), Field(min_length=1)] | None = None
    weights: dict[str, Positive] = {}
    tolerance: ToleranceText = ""
    tolerances: dict[str, ToleranceText] = {}
    working_space: Space | None = None
    working: float = Field(default=0, ge=0)
    guidance: Guidance | None = None
    symbols: Symbols = {}
    reword: dict[str, str] = {}

    @property
    def problems(self) -> list[str]:
        return [self.problem] if isinstance(self.problem, str) else self.problem

    @model_validator(mode="after")
    def _leaves_points(self) -> "QuestionSettings":
        if self.working >= self.points:
            cause = Message("working = {working:g} leaves no points for the answers", working=self.working)
            raise Refused(cause, fix=Message("keep it below points"), key="working")
        return self


class GroupSettings(_Table):
    choose: int = Field(ge=1)
    count: Literal["best", "first"] = "best"


class GradingSettings(_Table):
    """A rule that is left out is today's, or in an exam from an older examgen, that exam's."""

    follow_through: float = Field(default=1.0, ge=0, le=1)
    misread_given: bool | None = None
    shared_error: bool | None = None
    rounded_steps: bool | None = None
    few_figures: bool | None = None
    shifted_boxes: bool | None = None
    leniency_never_costs: bool | None = None
    without_footing: WithoutFooting | None = None

    def rules_set(self) -> dict[str, Any]:
        """The fields of MarkingRules that the exam file sets."""
        return self.model_dump(exclude={"follow_through"}, exclude_none=True)


class Settings(_Table):
    seed: Annotated[str, AfterValidator(lambda seed: " ".join(seed.split())), Field(min_length=1)]
    language: Annotated[Literal["tr", "en", "tr+en"], BeforeValidator(_language)] = "en"
    title: Words = {"tr": "Sınav", "en": "Exam"}
    institution: Words = {}
    course: Words = {}
    instructor: Words = {}
    date: Words = {}
    duration: Annotated[dict[str, str], BeforeValidator(_duration)] = {}
    logo: str = ""
    rules: Annotated[dict[str, list[str]], BeforeValidator(_rules)] = {}
    honour: Words = {}
    answer_page: bool = False
    layout: Literal["full", "compact"] = "full"
    working_space: Space | None = None
    tolerance: ToleranceText = DEFAULT
    guidance: Guidance = "full"
    symbols: Symbols = {}
    formula_sheet: Words = {}
    grading: GradingSettings = GradingSettings()
    banks: Paths = []
    layouts: Paths = []
    question: list[QuestionSettings] = Field(min_length=1)
    group: dict[str, GroupSettings] = {}


def read(path: Path, warn: Warn) -> Settings:
    try:
        settings = Settings.model_validate(read_toml(path, warn))
    except ValidationError as error:
        raise explained(error.errors()[0], path) from None
    _check_groups(settings, path)
    return settings


def _check_groups(settings: Settings, path: Path) -> None:
    for number, question in enumerate(settings.question, 1):
        if question.group and question.group not in settings.group:
            fix = Message("add [group.{group}] with choose = 1", group=question.group)
            cause = Message("there is no group '{group}'", group=question.group)
            raise ExamgenError(cause, where=fields.question_key(path, number, "group"), fix=fix)
    for name, group in settings.group.items():
        points = [q.points for q in settings.question if q.group == name]
        where = group_place(path, name)
        if group.choose > len(points):
            cause = Message(
                "choose = {choose}, but the group has {count} question(s)", choose=group.choose, count=len(points)
            )
            raise ExamgenError(
                cause, where=where, fix=Message('lower it, or give more questions group = "{name}"', name=name)
            )
        if len(set(points)) > 1:
            cause = Message("its questions differ in points, so the maximum would depend on the choice")
            raise ExamgenError(cause, where=where, fix=Message("give them the same points"))
