"""An exam before any student has a paper: its questions, items, points and spaces of variants."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from examgen import places, resources
from examgen.digests import digest, digest_of
from examgen.errors import ExamgenError
from examgen.exams import answer_page, fields, givens, own_words, pools, settings, timing, working
from examgen.exams.marking_rules import TODAY
from examgen.exams.record import Question, Record, pick_name
from examgen.exams.wording import Wording
from examgen.listener import Warn
from examgen.messages import Message
from examgen.problems import about, bank
from examgen.problems.graph import Graph
from examgen.problems.tolerance import DEFAULT, Tolerance
from examgen.storage.names import relative

_COVER = ("title", "institution", "course", "instructor", "date", "duration", "rules", "honour")
_NAMED_BY = {
    "ask": Message("an answer that ask can name"),
    "weights": Message("an answer that weights can name"),
    "tolerances": Message("an answer that tolerances can name"),
}


@dataclass(frozen=True)
class Plan:
    path: Path
    seed: str
    record: Record  # with no students
    logo: Path | None = None
    answer_page: bool = False
    rules_set: Mapping[str, Any] = field(default_factory=dict)  # the rules of marking that the exam file names
    formula_sheets: Mapping[str, Path] = field(default_factory=dict)  # by language


def for_papers(plan: Plan, named: bool) -> Plan:
    """The plan for named or nameless papers, with the boxes of its answer page if it has one."""
    fullest = [max(pool, key=answer_page.count_answers) for pool in plan.record.by_number.values()]
    boxes = answer_page.boxes(fullest, named) if plan.answer_page else []
    return replace(plan, record=replace(plan.record, named=named, boxes=boxes))


def share_out(points: float, weights: Mapping[str, float], finest: bool = False) -> dict[str, float]:
    """Points in proportion to the weights, in the roundest amounts that stay close to it and add up."""
    exact = {name: points * weight / sum(weights.values()) for name, weight in weights.items()}
    for grain in (0.01,) if finest else (1, 0.5, 0.25, 0.1, 0.01):
        counts = {name: int(share / grain + 1e-9) for name, share in exact.items()}
        spare = round(points / grain) - sum(counts.values())
        for name in sorted(exact, key=lambda name: round(counts[name] - exact[name] / grain, 9))[:spare]:
            counts[name] += 1
        shares = {name: round(count * grain, 2) for name, count in counts.items()}
        if abs(sum(shares.values()) - points) < 1e-9 and all(abs(shares[n] / exact[n] - 1) <= 0.2 for n in exact):
            return shares
    return exact


def _answer_names(written: Iterable[str], known: Collection[str], key: str) -> list[str]:
    with fields.at_key(key):
        return [pick_name(name, known, _NAMED_BY[key]) for name in written]


def _asked(wanted: settings.QuestionSettings, exam: settings.Settings, graph: Graph) -> dict[str, dict[str, Any]]:
    """The points and the tolerance of each answer that is asked for."""
    chosen = _answer_names(wanted.ask or graph.answers, graph.answers, "ask")
    weights = {name: answer.weight for name, answer in graph.answers.items() if name in chosen}
    weights |= zip(_answer_names(wanted.weights, chosen, "weights"), wanted.weights.values(), strict=True)
    numeric = [name for name in chosen if graph.answers[name].kind == "number"]
    own = dict(zip(_answer_names(wanted.tolerances, numeric, "tolerances"), wanted.tolerances.values(), strict=True))
    asked = {}
    for name, points in share_out(wanted.points - wanted.working, weights, finest=bool(wanted.weights)).items():
        rule = own.get(name) or wanted.tolerance or graph.answers[name].tolerance or exam.tolerance
        if name in numeric:
            key = "tolerances" if name in own else "tolerance"
            with fields.at_key(key, is_top_level=name not in own and not wanted.tolerance):
                Tolerance.parse(rule).check_fits(name, graph.units[name])
        asked[name] = {"points": points, "tolerance": rule if name in numeric else ""}
    if wanted.working:
        asked[working.NAME] = {"points": wanted.working, "tolerance": ""}
    return asked


def _settings_digest(wanted: settings.QuestionSettings, exam: settings.Settings) -> str:
    """Keys that an older exam file cannot have count only where they are set."""
    newer = exam.model_dump(include={"guidance", "symbols"}, exclude_defaults=True)
    own = repr(sorted(wanted.model_dump(exclude_defaults=True).items()))
    return digest(own, exam.tolerance, exam.working_space, *sorted(newer.items()))


def plan_question(
    number: int, wanted: settings.QuestionSettings, exam: settings.Settings, problem: bank.Loaded, warn: Warn
) -> Question:
    with fields.at_key("givens"):
        allowed = {name: givens.choices(problem, name, written) for name, written in wanted.givens.items()}
        space = problem.space.narrowed(allowed)
    texts = own_words.adapted(problem, wanted, exam, warn)
    if wanted.working:
        with fields.at_key("working"):
            space = replace(space, graph=working.added_to(space.graph))
        texts = {language: working.with_its_texts(own, Wording(language)) for language, own in texts.items()}
    return Question(
        number=number,
        problem=problem.name,
        points=wanted.points,
        group=wanted.group,
        working_space=exam.working_space if wanted.working_space is None else wanted.working_space,
        asked=_asked(wanted, exam, problem.graph),
        space=space if wanted.requirements else replace(space, rules=problem.assumptions),
        texts=texts,
        bank="",
        settings_digest=_settings_digest(wanted, exam),
        model_digest=bank.model_digest(problem.folder),
        figure_digest=bank.figure_digest(problem.folder, problem.graph),
    )


def _plan_number(
    number: int, exam: settings.Settings, problems: list[bank.Loaded], out: Path, warn: Warn
) -> list[Question]:
    """One question, or the problems of a pool."""
    wanted = exam.question[number - 1]
    with fields.at_key("reword"):
        own_words.check_all_used(problems, wanted.reword)
    is_pool = len(problems) > 1
    questions = []
    for own, problem in zip(pools.own_settings(wanted, problems) if is_pool else [wanted], problems, strict=True):
        for warning in problem.all_warnings():
            warn(warning)
        home = problem.folder.parent
        question = plan_question(number, own, exam, problem, warn)
        questions.append(replace(question, bank="" if home == resources.BANK else relative(home, out)))
    with fields.at_key("problem"):
        return pools.pooled(questions) if is_pool else questions


def _logo(path: Path, name: str) -> Path | None:
    logo = path.parent / name
    if name and not (logo.is_file() and logo.suffix.lower() in (".png", ".jpg", ".jpeg", ".pdf")):
        fix = Message("name a PNG, JPEG or PDF file, relative to the exam file")
        cause = Message("'{name}' is missing or not a picture", name=name)
        raise ExamgenError(cause, where=places.key(path, "logo"), fix=fix)
    return logo if name else None


def _layouts(path: Path, names: list[str], warn: Warn) -> tuple[list[Path], list[Path]]:
    """The folders, and the files in them that are used."""
    folders = [path.parent / name for name in names]
    files = []
    for folder in folders:
        if not folder.is_dir():
            cause = Message("there is no folder '{folder}'", folder=folder)
            raise ExamgenError(cause, where=places.key(path, "layouts"), fix=Message("correct the path"))
        own = [file for name in resources.STYLE_FILES if (file := folder / name).exists()]
        if not own:
            warn(
                Message(
                    "The layouts folder {folder} is not used: it has none of {names}.",
                    folder=folder,
                    names=", ".join(resources.STYLE_FILES),
                )
            )
        files += own
    return folders, files


def read(path: Path, out: Path, more_banks: Iterable[Path], warn: Warn) -> Plan:
    """Raises ExamgenError, naming the key or the question, at the first fault."""
    exam = settings.read(path, warn)
    banks = [path.parent, *(path.parent / folder for folder in exam.banks), *more_banks]
    layouts, styles = _layouts(path, exam.layouts, warn)
    logo = _logo(path, exam.logo)
    sheets = {
        language: about.picture_file(path.parent, name, places.key(path, "formula_sheet"))
        for language, name in exam.formula_sheet.items()
        if name
    }
    with fields.at_top_level(path, "banks"):
        for folder in exam.banks:
            bank.check_exists(path.parent / folder)
    questions: list[Question] = []
    problems: list[bank.Loaded] = []
    for number, wanted in enumerate(exam.question, 1):
        with fields.in_question(path, number):
            with fields.at_key("problem"):
                own = [bank.load(bank.find(name, banks)) for name in wanted.problems]
            questions += _plan_number(number, exam, own, out, warn)
            problems += own
    with fields.at_top_level(path, "symbols"):
        own_words.check_symbols_used(problems, list(exam.symbols))
    record = replace(
        blank_record(exam, questions),
        has_formula_sheet=bool(sheets),
        layouts=[relative(folder, out) for folder in layouts],
        style_digest=digest([digest_of(file) for file in (logo, *styles, *sheets.values()) if file]),
    )
    pairs = zip(questions, problems, strict=True)
    estimates = {q.label: timing.minutes_for(q, p.about.minutes) for q, p in pairs if p.about.minutes}
    timing.warn_if_too_long(record, estimates, warn)
    return Plan(path, exam.seed, record, logo, exam.answer_page, exam.grading.rules_set(), sheets)


def blank_record(exam: settings.Settings, questions: list[Question]) -> Record:
    return Record(
        seed_digest=digest("seed", exam.seed),
        language=exam.language,
        cover={key: getattr(exam, key) for key in _COVER},
        tolerance=DEFAULT if Tolerance.parse(exam.tolerance) == Tolerance.parse(DEFAULT) else exam.tolerance,
        follow_through=exam.grading.follow_through,
        groups={name: group.model_dump() for name, group in exam.group.items()},
        questions=questions,
        layout=exam.layout,
        marking_rules=replace(TODAY, **exam.grading.rules_set()),
    )
