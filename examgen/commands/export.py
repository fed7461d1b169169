"""`examgen export`: a built exam as a quiz for Moodle or Canvas."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from examgen import places
from examgen.commands import Location
from examgen.errors import ExamgenError, listing
from examgen.exams import current, record
from examgen.exams.record import Question, Record
from examgen.exchange import moodle, qti
from examgen.exchange.quiz import BY_HAND, MAX_VARIANTS, Quiz, boxed_items
from examgen.listener import Listener, Progress
from examgen.messages import Message
from examgen.problems import bank
from examgen.problems.texts import check_language
from examgen.render.compile.embedded_typst import Typst
from examgen.render.compile.engine import Style
from examgen.render.compose.languages import Languages
from examgen.storage import sealed

_LARGE = 20_000_000  # bytes; many servers refuse a larger upload
_BY_HAND = {
    "formula": (Message("formula answers"), Message("typed")),
    "drawing": (Message("drawings"), Message("uploaded")),
    "essay": (Message("essays"), Message("typed")),
    "working": (Message("the working"), Message("uploaded")),
}
_TARGETS = {"moodle": ("Moodle", moodle.write, ".xml"), "qti": ("Canvas", qti.write, ".zip")}


@dataclass(frozen=True)
class Exported:
    file: Path
    questions: int  # as the LMS counts them: every variant is one
    warnings: list[str]


def export(
    folder: Location,
    out: Location,
    *,
    to: str,
    language: str | None = None,
    banks: Sequence[Location] = (),
    progress: Progress | None = None,
) -> Exported:
    """Write the exam built in `folder` to the file `out`, as Moodle XML or (`to="qti"`) a QTI package for Canvas."""
    if to not in _TARGETS:
        cause = Message("unknown quiz format '{to}'", to=to)
        raise ExamgenError(cause, where=places.option("--to"), fix=Message("use moodle, or qti for Canvas"))
    check_language(language or "en")
    listener, (system, write, suffix) = Listener(progress), _TARGETS[to]
    root = record.folder_of(Path(folder))
    built = record.read(root)
    exam = built.select(list(range(min(built.listed, MAX_VARIANTS))))
    _refuse_unfit_pools(exam, system)
    problems = current.problem_folders(exam, root, list(map(Path, banks)))
    if any(question.graph.needs_python for question in exam.questions):
        exam, _ = current.reconcile(exam, problems, False, listener.warn)
    for question in exam.questions:
        if question.problem not in problems:
            fix = Message("name the folder that holds it with --bank")
            cause = Message(
                "the problem '{problem}' is needed for its figure, and was not found", problem=question.problem
            )
            raise ExamgenError(cause, fix=fix)
        if bank.figure_digest(problems[question.problem], question.graph) != question.figure_digest:
            listener.warn(
                Message(
                    "{question}: the figure in {folder} is not the one on the papers.",
                    question=question.id,
                    folder=problems[question.problem],
                )
            )
    if built.listed > MAX_VARIANTS:
        listener.warn(
            Message(
                "Only the first {most:,} of {listed:,} variants are exported.", most=MAX_VARIANTS, listed=built.listed
            )
        )
    if not language and {student.language for student in exam.students} - {"", exam.language}:
        listener.warn(
            Message(
                "The quiz is in '{language}' for everyone. Export again with --lang for the others.",
                language=exam.language,
            )
        )
    for limit in _limits(exam, system):
        listener.warn(limit)

    style = Style(current.layout_folders(exam, root, listener.warn))
    with closing(Typst(style)) as typst:
        quiz = Quiz(exam, Languages(language or exam.language, style.layouts), problems, typst, listener)
        file, questions = sealed.write(Path(out), lambda stream: write(quiz, stream), listener.warn)
    for warning in dict.fromkeys(typst.picture_warnings):
        words = warning.rstrip(".")
        listener.warn(
            Message("Typst warns of a figure: {words}. Look at the quiz's figures before you use it.", words=words)
        )
    if missing := sorted(typst.writer.missing):
        listener.warn(Message("The figures' font lacks {missing}, so they show '?' instead.", missing=listing(missing)))
    if file.suffix.lower() != suffix:
        listener.warn(Message("{system} expects the file's name to end in {suffix}.", system=system, suffix=suffix))
    if (size := file.stat().st_size) > _LARGE:
        listener.warn(
            Message(
                "{file} has {size:.0f} MB. If {system} refuses it, build and export fewer --variants.",
                file=file,
                size=size / 1e6,
                system=system,
            )
        )
    return Exported(file, questions, listener.warnings)


def _refuse_unfit_pools(exam: Record, system: str) -> None:
    """An LMS draws each quiz question apart, so a pool must fit into one."""
    for question in (question for question in exam.questions if question.pool):
        if system == "Canvas":
            cause = Message(
                "{question} is a pool, and Canvas would draw each of its answers from another problem",
                question=question.id,
            )
            raise ExamgenError(cause, fix=Message("build an exam with one problem in its place, and export that"))
        if ids := [item.id for item in question.items if item.kind in BY_HAND and item.answer.form != "working"]:
            cause = Message(
                "Moodle would ask for {ids} of {problem}, whichever problem of the pool it drew",
                ids=listing(ids),
                problem=question.problem,
            )
            raise ExamgenError(
                cause, fix=Message("build an exam that leaves these out with ask, or has no pool, and export that")
            )


def _limits(exam: Record, system: str) -> Iterator[Message]:
    """What this exam does on paper and cannot do in the LMS."""
    chained = list(dict.fromkeys(q.id for q in exam.questions if exam.follow_through and _is_chained(q)))
    if exam.has_formula_sheet:
        yield Message(
            "The formula sheet is not part of the quiz. Give it to the students as a file in {system}.", system=system
        )
    if system == "Moodle":
        if chained:
            yield Message(
                "Moodle gives no follow-through credit in {chained}. To give it, download the quiz's Responses "
                "report with the question text, and grade that file.",
                chained=listing(chained),
            )
        if any(item.kind == "number" for item in exam.items):
            yield Message(
                "Students must type a decimal point, and each question says so: under an English interface Moodle "
                "reads the decimal comma of 1589,98 as 158998. Grading the Responses report reads both marks "
                "rightly."
            )
    if system == "Canvas":
        if any(not slip.valid for question in exam.questions for slip in question.graph.slips.values()):
            yield Message("Canvas gives no partial credit: a known slip earns nothing.")
        if any(len(question.items) > 1 and question.graph.has_numbers for question in exam.questions):
            yield Message(
                "Canvas draws each answer apart, so a student solves the problem anew, with other numbers, for each."
            )
        if chained:
            yield Message(
                "So there is no follow-through in {chained}, and Canvas's own scores are the ones to use.",
                chained=listing(chained),
            )
    manners = {item.id: item.answer.form if item.kind == "manual" else item.kind for item in exam.items}
    for manner, (what, how) in _BY_HAND.items():
        if ids := [item for item, own in manners.items() if own == manner]:
            yield Message(
                "{system} cannot mark {what}: {ids} will be {how} in a separate question, to mark by hand.",
                system=system,
                what=what,
                ids=listing(ids),
                how=how,
            )
    for group, rule in exam.groups.items():
        ids = [question.id for question in exam.numbered if question.group == group]
        yield Message(
            "{system} has no optional questions: put only {choose} of {ids} in the quiz.",
            system=system,
            choose=rule["choose"],
            ids=listing(ids),
        )


def _is_chained(question: Question) -> bool:
    steps = {item.answer.step for item in boxed_items(question)}
    return any(question.graph.sources([step]) & (steps - {step}) for step in steps)
