"""`examgen build`: papers, keys and answer sheets."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from examgen import places
from examgen.commands import Location
from examgen.commands.built_exam import BuiltExam
from examgen.commands.handout import Handout
from examgen.commands.tables_in import GivenTable, students_of
from examgen.errors import ExamgenError
from examgen.exams import current, deal, fields, plan, record
from examgen.exams.redraw import carried_over
from examgen.exams.redraw import redraw as redraw_papers
from examgen.exams.wording import Wording
from examgen.exchange import answer_sheet
from examgen.exchange.boxes import boxes_csv
from examgen.exchange.keys import givens_csv, key_csv
from examgen.listener import Listener, Progress, Warn
from examgen.messages import Message, joined
from examgen.reading.student import Student
from examgen.render import printing
from examgen.render.compile.choice import choose_engine
from examgen.render.compile.engine import Style
from examgen.render.compose.completeness import statement_faults, unprinted_tables
from examgen.render.compose.languages import Languages
from examgen.render.compose.question import QuestionView, each_paper
from examgen.render.pictures import sheet
from examgen.storage.folder import STATE, Folder, opened
from examgen.storage.names import file_stem

MAX_VARIANTS = 200_000
UNFINISHED = f"{STATE}/unfinished"  # while this file is there, the PDFs may be older than the record
_LARGE_PICTURES = 2_000_000  # bytes


@dataclass(frozen=True)
class Built(BuiltExam):
    papers: int
    compiled: int  # PDFs of papers and worked keys made in this run
    engine: str  # latex, typst, or nothing without PDFs
    warnings: list[str]
    notes: list[str] = field(default_factory=list)  # such as the column that the student numbers came from


def build(
    exam: Location,
    out: Location,
    *,
    roster: "GivenTable | None" = None,
    variants: int | None = None,
    engine: str = "auto",
    pdf: bool = True,
    jobs: int | None = None,
    banks: Sequence[Location] = (),
    id_column: str | None = None,
    rebuild: bool = False,
    redraw: str | Sequence[str] = (),
    keys: str = "worked",
    progress: Progress | None = None,
) -> Built:
    """Build a paper and a key for each student of `roster`, or `variants` nameless ones, into `out`.

    `redraw` names students who get new numbers for a make-up. `keys` is `worked` (a worked key for each, and
    marking-key.pdf), `summary` (marking-key.pdf alone) or `none`.
    """
    listener = Listener(progress)
    if (roster is None) == (variants is None):
        cause = Message("say who the papers are for")
        raise ExamgenError(cause, fix=Message("give either --roster FILE or --variants N"))
    if variants is not None and not 1 <= variants <= MAX_VARIANTS:
        cause = Message("cannot make {variants} variants", variants=variants)
        raise ExamgenError(cause, fix=Message("ask for 1 to {most:,}", most=MAX_VARIANTS))
    if keys not in printing.KEYS:
        cause = Message("unknown kind of keys '{keys}'", keys=keys)
        raise ExamgenError(cause, where=places.option("--keys"), fix=Message("use worked, summary or none"))
    with ThreadPoolExecutor() as background:  # pdflatex is tried out while the problems load
        chosen = background.submit(choose_engine, engine) if pdf else None
        planned = plan.read(Path(exam), Path(out), map(Path, banks), listener.warn)
        people = variants or students_of(roster, id_column, listener)
    engine = chosen.result() if chosen else ""
    with opened(Path(out), listener.warn) as folder:
        dealt = _deal(planned, people, folder, rebuild, listener)
        dealt = _make_ups(dealt, planned.seed, [redraw] if isinstance(redraw, str) else redraw, folder, listener)
        folder.stage(record.FILE, record.encode(dealt), force=True)  # it goes in place before anything made from it
        style = Style([folder.root / path for path in dealt.layouts], planned.logo, planned.formula_sheets)
        problems = current.problem_folders(dealt, folder.root)
        _check_papers(dealt, problems, style, planned.path, listener.warn)
        (folder.root / UNFINISHED).touch()
        _write_tables(dealt, folder, style)
        compiled = printing.print_exam(dealt, folder, printing.Setup(problems, style, engine, jobs), listener, keys)
        folder.commit()
        (folder.root / UNFINISHED).unlink()
    handout = Handout(dealt, Path(out))
    return Built(Path(out), dealt.listed, compiled, engine, listener.warnings, listener.notes, _handout=handout)


def _deal(
    planned: plan.Plan, people: Sequence[Student] | int, folder: Folder, rebuild: bool, listener: Listener
) -> record.Record:
    """Deal the papers, keeping those that are already built in the folder."""
    path = folder.root / record.FILE
    earlier = record.read(folder.root) if path.exists() else None
    if earlier and not rebuild:
        planned = deal.as_built(planned, earlier, listener.warn)
    planned = plan.for_papers(planned, named=not isinstance(people, int))
    changed = deal.changes(earlier, planned.record) if earlier else []
    if changed and not rebuild:
        raise _refusal(changed, planned.path, folder.root)
    if earlier and rebuild:
        earlier, new_ids = deal.with_new_ids(earlier, people)
        changed += new_ids
    dealt = deal.deal(planned, people, earlier, listener.warn)
    if earlier and any(question.graph.opaque for question in dealt.questions):
        changed += deal.moved_keys(earlier, dealt)
    if changed and not rebuild:
        raise _refusal(changed, planned.path, folder.root)
    if changed:
        copy = folder.keep_copy(record.FILE)
        listener.warn(
            Message("The papers have changed: print them again. The earlier record is kept as {copy}.", copy=copy)
        )
    return carried_over(earlier, dealt)


def _make_ups(dealt: record.Record, seed: str, ids: Sequence[str], folder: Folder, listener: Listener) -> record.Record:
    """Redraw these students' papers, and set the PDFs that they had aside in earlier/."""
    if ids and not (folder.root / record.FILE).exists():
        fix = Message("name the folder of the exam that was sat, or leave out --redraw")
        cause = Message("no papers have been built here, so none can be redrawn")
        raise ExamgenError(cause, where=folder.root, fix=fix)
    redrawn = redraw_papers(dealt, seed, ids, listener.warn)
    for paper in redrawn.earlier_papers[len(dealt.earlier_papers) :]:
        stem = file_stem(paper.student.id)
        for kind in ("paper", "key"):
            path = folder.root / folder.current(f"{kind}s/{stem}.pdf")
            if path.exists():
                folder.stage(f"earlier/{stem}-{paper.variant}-{kind}.pdf", path.read_bytes())
        new_paper = folder.root / "papers" / f"{stem}.pdf"
        listener.tell(
            Message(
                "{student} has a new paper: {new_paper}. The earlier one, {variant}, stays on record.",
                student=paper.student.id,
                new_paper=new_paper,
                variant=paper.variant,
            )
        )
    return redrawn


def _refusal(changed: list[Message], exam: Path, out: Path) -> ExamgenError:
    cause = Message(
        "this would alter the papers already built in {folder}. Changed: {changes}",
        folder=out,
        changes=joined(changed, "; "),
    )
    fix = Message(
        "undo the change, or build into a new folder; if the papers were not handed out, add --rebuild. To "
        "grade with another tolerance, use `examgen grade --tolerance`."
    )
    return ExamgenError(cause, where=Message("{file}", file=exam, option="rebuild"), fix=fix)


def _check_papers(dealt: record.Record, problems: dict[str, Path], style: Style, exam: Path, warn: Warn) -> None:
    """Refuse a paper that cannot be solved from what it says, or whose pictures cannot be printed."""
    languages = {dealt.language_of(student) for student in dealt.students}
    with fields.at_top_level(exam, "formula_sheet"):
        pictures = {page.name: page.pdf for path in style.formula_sheets.values() for page in sheet(path)}
    for question in dealt.select([0]).questions:
        only = question.texts[dealt.main_language].get("only_language")
        if only and any(only not in language for language in languages):
            warn(
                Message(
                    "{question}: {problem} has only {only}.toml, so every paper has it in that language.",
                    question=question.id,
                    problem=question.problem,
                    only=only,
                )
            )
        for language in sorted({code for both in languages for code in both.split("+")}):
            with fields.at_top_level(exam, "layouts"):
                words = Languages(language, style.layouts)
            with fields.in_question(exam, question.number), fields.at_key("problem"):
                view = QuestionView(question, words, problems[question.problem])
                pictures |= _checked_pictures(view, warn)
    if (size := sum(map(len, pictures.values()))) > _LARGE_PICTURES:
        warn(
            Message(
                "The pictures add {size:.0f} MB to each student's files. Save them with fewer pixels.",
                size=size / 1e6,
            )
        )


def _checked_pictures(view: QuestionView, warn: Warn) -> dict[str, bytes]:
    """A question's pictures. Raises ExamgenError if it cannot be solved from what its paper says."""
    question = view.question
    for fault in statement_faults(view, next(each_paper(question))):
        fix = Message("correct the statement of {problem}, or ask for other answers", problem=question.problem)
        raise ExamgenError(fault, fix=fix)
    for fault in unprinted_tables(view):
        warn(Message("{question} ({problem}): {fault}.", question=question.id, problem=question.problem, fault=fault))
    return view.figures.files


def _write_tables(dealt: record.Record, folder: Folder, style: Style) -> None:
    wording = Wording(dealt.main_language, style.layouts)
    folder.stage("key.csv", key_csv(dealt))
    folder.stage("givens.csv", givens_csv(dealt))
    folder.stage("answer-sheet.csv", answer_sheet.blank_csv(dealt))
    folder.stage("answer-sheet.xlsx", partial(answer_sheet.blank_workbook, dealt, wording))
    if dealt.boxes:
        folder.stage("boxes.csv", boxes_csv(dealt))
    elif "boxes.csv" in folder.names():
        folder.remove(folder.current("boxes.csv"))
    folder.commit()
