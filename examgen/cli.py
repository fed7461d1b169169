"""The command line: each command calls the function of the same name in `examgen`."""

import gc
import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

import examgen
from examgen import console
from examgen.listener import ENGINES

if TYPE_CHECKING:
    from examgen.commands.build import Built
    from examgen.commands.grade import Graded
    from examgen.commands.scan import Scanned

app = typer.Typer(
    help="Machine-design exams with different numbers for every student, worked keys and fair grading.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

ProblemName = Annotated[str, Argument(metavar="PROBLEM", help="A name from `examgen list`.")]
BuiltFolder = Annotated[Path, Argument(metavar="DIR", help="The folder that `examgen build` wrote.")]
Banks = Annotated[list[Path] | None, Option("--bank", metavar="DIR", help="A folder of your own problems.")]
Changes = Annotated[list[str] | None, Option("--set", metavar="NAME=VALUE", help='A given: d=40 or "d=1.5 in".')]
Language = Annotated[str, Option("--lang", metavar="tr|en|tr+en", help="The language.")]
Engine = Annotated[str, Option(metavar="auto|latex|typst", help="auto is pdflatex if it is usable, else Typst.")]
Jobs = Annotated[int | None, Option(min=1, metavar="N", help="Worker processes; one for each core unless given.")]
NoPdf = Annotated[bool, Option("--no-pdf", help="Compile nothing.")]
IdColumn = Annotated[str | None, Option(metavar="HEADER", help="The column of student ids, if it cannot be told.")]
Example = Annotated[str, Option(metavar="final|midterm", help="The bundled exam to start from.")]


def _banks(named: list[Path] | None) -> list[Path]:
    return [Path(), *(named or [])]


def _pairs(settings: list[str] | None) -> dict[str, str]:
    for setting in settings or []:
        if "=" not in setting:
            raise examgen.ExamgenError(f"'{setting}' has no value", where="--set", fix="write NAME=VALUE, as in d=40")
    return {name.strip(): value for name, _, value in (setting.partition("=") for setting in settings or [])}


def _report_build(built: "Built") -> None:
    console.warn(built.warnings)
    engine = f"{built.compiled} PDF(s) compiled with {ENGINES[built.engine]}" if built.engine else "no PDFs"
    print(f"Built {built.papers} paper(s) in {built.folder}: {engine}.")
    for note in built.notes:
        print(note)


def _report_scan(scanned: "Scanned", exam: Path) -> None:
    console.warn(scanned.warnings)
    for note in scanned.notes:
        print(note)
    cells = ", ".join(f"{count} {state}" for state, count in scanned.cells.items())
    print(f"Scanned {scanned.pages} page(s) of {scanned.students} student(s) into {scanned.folder}. Cells: {cells}.")
    if scanned.to_check:
        print(f"{scanned.to_check} cell(s) need you. Confirm or correct them in {scanned.check_file}, then run:")
        print("  " + console.command_line("scan", exam, "--out", scanned.folder))


def _report_grades(graded: "Graded", again: list[object]) -> None:
    """`again` is the command that was run, without the options that change marks."""
    console.warn(graded.warnings)
    in_force = [f"{option} (kept)" if option in graded.kept else option for option in graded.options]
    print(f"Options in force: {', '.join(in_force) or 'none'}.")
    totals = [total for total in graded.totals.values() if total is not None]
    mean = f", mean {sum(totals) / len(totals):.1f} of {graded.maximum:g}" if totals else ""
    print(f"Graded {len(totals)} of {len(graded.totals)} student(s){mean}. The results are in {graded.folder}.")
    if graded.to_review:
        options = [word for option in graded.options for word in option.split(" ", 1)]
        print(f"{graded.to_review} item(s) need you: see {graded.review_workbook}.")
        print("Fill in its points, or correct the answers that it names, then run:")
        print("  " + console.command_line(*again, *options, "--marks", graded.review_workbook))
    if graded.engine:
        print(f"The feedback was compiled with {ENGINES[graded.engine]}.")
    if graded.flags:
        print(f"{graded.flags} copy or mix-up flag(s) are in flags.csv; they change no mark.")
    if graded.changes:
        print(f"{len(graded.changes)} total(s) changed since the last run (all are in changes.csv):")
        for student, change in list(graded.changes.items())[:40]:
            print(f"  {student}: " + " -> ".join("none" if total is None else f"{total:g}" for total in change))


@app.command()
def desk(
    folder: Annotated[Path, Argument(metavar="[DIR]", help="The folder of your exams, or of one.")] = Path(),
    port: Annotated[int, Option(min=0, max=65535, metavar="N", help="A free one unless given.")] = 0,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Do the whole job in a browser, in Turkish or English."""

    def ready(address: str) -> None:
        print(f"The desk is open at this address. Keep this window open; Ctrl+C closes it.\n{address}", flush=True)

    examgen.desk(folder, port=port, browser=not no_browser, ready=ready)


@app.command()
def demo(
    folder: Annotated[Path, Argument(metavar="[DIR]")] = Path("examgen-demo"),
    example: Example = "final",
    engine: Engine = "auto",
    jobs: Jobs = None,
) -> None:
    """Run the whole job on a bundled exam and a made-up class."""
    with console.progress() as progress:
        built, graded = examgen.demo(folder, example=example, engine=engine, jobs=jobs, progress=progress)
    _report_build(built)
    _report_grades(graded, ["grade", built.folder, *graded.answers, "--out", graded.folder, "--feedback"])
    print("\nOpen these:")
    for path, meaning in {
        built.folder / "print.pdf": "every paper, ready to print",
        built.folder / "keys": "a worked key for each paper",
        built.folder / "marking-key.pdf": "each paper's answers on one page",
        folder / "scans.pdf": "the answer pages, as they come from a copier",
        folder / "scan" / "check.xlsx": "doubtful cells beside their pictures",
        graded.folder / "report.html": "the class report",
        graded.folder / "grades.xlsx": "the gradebook",
        graded.folder / "feedback": "each student's feedback",
        folder / "exam.toml": "the exam file behind all this",
    }.items():
        if path.exists():
            print(f"  {path!s:<{len(str(folder)) + 22}} {meaning}")
    print("\nTo see it all in your browser, and check the readings that are left:")
    print("  " + console.command_line("desk", folder))


@app.command()
def init(folder: Annotated[Path, Argument(metavar="DIR")], example: Example = "final") -> None:
    """Write a commented exam.toml and a sample roster."""
    exam, roster = examgen.init(folder, example=example)
    print(
        f'Edit {exam} and {roster}, then run:\n  examgen build "{exam}" --roster "{roster}" --out "{folder / "exam"}"'
    )


@app.command("list")
def list_problems(banks: Banks = None, language: Language = "en") -> None:
    """List the problems, with each one's topic and its author's estimate of minutes."""
    from examgen.commands.listing import listing

    print(*listing(_banks(banks), language), sep="\n")


@app.command()
def solve(
    problem: ProblemName,
    changes: Changes = None,
    language: Language = "en",
    as_json: Annotated[bool, Option("--json", help="Print the givens and answers as JSON.")] = False,
    banks: Banks = None,
) -> None:
    """Print a worked solution. Givens that are not set take their source values."""
    solved = examgen.solve(problem, _pairs(changes), language=language, banks=_banks(banks))
    tables = {"givens": solved.givens, "answers": solved.answers}
    data = {title: {name: value._asdict() for name, value in table.items()} for title, table in tables.items()}
    console.warn(solved.warnings)
    print(json.dumps(data, indent=2) if as_json else solved.text)


@app.command()
def build(
    exam: Annotated[Path, Argument(metavar="EXAM.toml")],
    out: Annotated[Path, Option(metavar="DIR", help="Where the papers and keys go.")],
    roster: Annotated[Path | None, Option(metavar="FILE", help="The class list: CSV or a workbook.")] = None,
    variants: Annotated[int | None, Option(metavar="N", help="Make N nameless papers instead.")] = None,
    engine: Engine = "auto",
    no_pdf: NoPdf = False,
    jobs: Jobs = None,
    banks: Banks = None,
    id_column: IdColumn = None,
    rebuild: Annotated[bool, Option("--rebuild", "--force", help="Allow changes to papers already built.")] = False,
    redraw: Annotated[list[str] | None, Option(metavar="ID", help="New numbers for this student's make-up.")] = None,
    keys: Annotated[str, Option(metavar="worked|summary|none", help="summary is marking-key.pdf alone.")] = "worked",
) -> None:
    """Make a paper and a worked key for each student."""
    with console.progress() as progress:
        built = examgen.build(
            exam, out, roster=roster, variants=variants, engine=engine, pdf=not no_pdf, jobs=jobs,
            banks=banks or (), id_column=id_column, rebuild=rebuild, redraw=redraw or (), keys=keys,
            progress=progress,
        )  # fmt: skip
    _report_build(built)


@app.command()
def scan(
    folder: BuiltFolder,
    out: Annotated[Path, Option(metavar="DIR2", help="Where the readings go; more scans can be added later.")],
    scans: Annotated[list[Path] | None, Argument(metavar="SCAN...", help="PDFs, images, or folders of them.")] = None,
    roster: Annotated[Path | None, Option(metavar="FILE", help="The class list, for nameless papers.")] = None,
    id_column: IdColumn = None,
    banks: Banks = None,
    jobs: Jobs = None,
) -> None:
    """Read the handwritten answers on scanned answer pages."""
    with console.progress() as progress:
        scanned = examgen.scan(
            folder, scans or [], out, roster=roster, id_column=id_column, banks=banks or (), jobs=jobs,
            progress=progress,
        )  # fmt: skip
    _report_scan(scanned, folder)
    if scanned.students:
        print("To grade:\n  " + console.command_line("grade", folder, scanned.answers, "--out", out.parent / "results"))


@app.command()
def grade(
    folder: BuiltFolder,
    answers: Annotated[list[Path], Argument(metavar="ANSWERS...", help="The class's answers: CSV files or workbooks.")],
    out: Annotated[Path, Option(metavar="DIR2", help="Where the results go.")],
    marks: Annotated[list[Path] | None, Option(metavar="FILE", help="Manual marks: a filled-in review.xlsx.")] = None,
    feedback: Annotated[bool, Option("--feedback", help="Make a PDF for each student.")] = False,
    gradebook: Annotated[str | None, Option(metavar="moodle|canvas", help="Also write a file to import.")] = None,
    tolerance: Annotated[list[str] | None, Option(metavar="[ITEM=]RULE", help="As in 2%, Q1=2% or Q1.n_s=3%.")] = None,
    drop: Annotated[list[str] | None, Option(metavar="ITEM", help="Share its points among its question.")] = None,
    follow_through: Annotated[float | None, Option(min=0, max=1, metavar="SHARE", help="Replace the exam's.")] = None,
    new_formulas: Annotated[bool, Option("--new-formulas", help="Grade by the bank as it is now.")] = False,
    new_rules: Annotated[bool, Option("--new-rules", help="Grade an older exam by today's rules.")] = False,
    by_variant: Annotated[bool, Option("--by-variant", help="Trust a sheet's variant code over the roster.")] = False,
    keep: Annotated[bool, Option("--keep", help="Make these options hold for later runs into DIR2.")] = False,
    forget: Annotated[bool, Option("--forget", help="End the options that were kept.")] = False,
    id_column: IdColumn = None,
    banks: Banks = None,
    engine: Engine = "auto",
    jobs: Jobs = None,
) -> None:
    """Mark the class's answers, and write the gradebook and the report."""
    from examgen.grading.options import parse_tolerances

    with console.progress() as progress:
        graded = examgen.grade(
            folder, answers, out, marks=marks, feedback=feedback, gradebook=gradebook,
            tolerances=parse_tolerances(tolerance or []), drop=drop or (), follow_through=follow_through,
            new_formulas=new_formulas, new_rules=new_rules, by_variant=by_variant, keep=keep, forget=forget,
            id_column=id_column, banks=banks or (), engine=engine, jobs=jobs, progress=progress,
            confirm=console.confirm if console.can_ask() else None,
        )  # fmt: skip
    again: list[object] = ["grade", folder, *answers, "--out", out]
    if feedback:
        again.append("--feedback")
    if engine != "auto":
        again += ["--engine", engine]
    if id_column:
        again += ["--id-column", id_column]
    for bank in banks or []:
        again += ["--bank", bank]
    _report_grades(graded, again)


@app.command()
def export(
    folder: BuiltFolder,
    to: Annotated[str, Option(metavar="moodle|qti", help="Moodle XML, or QTI 1.2 for Canvas.")],
    out: Annotated[Path, Option(metavar="FILE")],
    language: Annotated[str | None, Option("--lang", metavar="tr|en|tr+en", help="The exam's unless given.")] = None,
    banks: Banks = None,
) -> None:
    """Turn a built exam into a quiz for Moodle or Canvas."""
    with console.progress() as progress:
        exported = examgen.export(folder, out, to=to, language=language, banks=banks or (), progress=progress)
    console.warn(exported.warnings)
    print(f"Wrote {exported.questions} question(s) to {exported.file}.")


@app.command()
def new(
    name: Annotated[str, Argument(metavar="NAME")],
    bank: Annotated[Path, Option(metavar="DIR", help="Your folder of problems.")] = Path(),
    copy_of: Annotated[str | None, Option("--from", metavar="PROBLEM", help="Start from a copy of this.")] = None,
    kind: Annotated[
        str, Option(metavar="numbers|questions", help="questions: multiple choice and essays, with no Python.")
    ] = "numbers",
) -> None:
    """Start a problem of your own."""
    folder = examgen.new(name, bank, copy_of=copy_of, kind=kind)
    where = "" if bank == Path() else f' --bank "{bank}"'
    print(f"Edit {folder}, then run:\n  examgen preview {name}{where}\n  examgen check {name}{where}")


@app.command()
def preview(
    problem: ProblemName,
    out: Annotated[Path, Option(metavar="DIR")] = Path("preview"),
    changes: Changes = None,
    language: Language = "en",
    seed: Annotated[str, Option(help="Any text; another one draws another variant.")] = "preview",
    extremes: Annotated[bool, Option("--extremes", help="Also print the figures of the extreme draws.")] = False,
    guidance: Annotated[str, Option(metavar="full|none", help="none leaves out the formulas to know.")] = "full",
    engine: Engine = "auto",
    banks: Banks = None,
) -> None:
    """Print one problem's paper and key."""
    shown = examgen.preview(
        problem, out, givens=_pairs(changes), language=language, seed=seed, extremes=extremes, engine=engine,
        guidance=guidance, banks=_banks(banks),
    )  # fmt: skip
    console.warn(shown.warnings)
    print(f"Compiled with {ENGINES[shown.engine]}:", *shown.files, sep="\n  ")


@app.command()
def check(
    problem: Annotated[str | None, Argument(metavar="[PROBLEM]", help="Every problem unless given.")] = None,
    banks: Banks = None,
    draws: Annotated[int, Option(metavar="N")] = 1000,
    no_pdf: NoPdf = False,
) -> None:
    """Prove a problem over many draws."""
    failed = []
    for name in [problem] if problem else examgen.list_problems(_banks(banks)):
        with console.progress() as progress:
            checked = examgen.check(name, banks=_banks(banks), draws=draws, pdf=not no_pdf, progress=progress)
        console.warn(checked.warnings)
        lines = []
        told: dict[str, str] = {}  # one mistake of the author's may stop several checks
        for title, passed, text in checked.findings:
            if not passed and told.setdefault(text, title) != title:
                text = f"the same fault as under '{told[text]}'"
            result = "FAIL" if not passed else "warn" if title in checked.doubtful else "ok"
            lines.append(f"  {result:<4} {title:<14} {text}")
        print(checked.problem, *lines, sep="\n", flush=True)
        if titles := dict.fromkeys(finding.check for finding in checked.findings if not finding.passed):
            failed.append(f"{checked.problem} ({', '.join(titles)})")
    if failed:
        raise examgen.ExamgenError(f"checks failed: {'; '.join(failed)}", fix="see the lines marked FAIL")


def main() -> None:
    console.use_utf8()
    gc.set_threshold(200_000)  # a large class makes millions of small objects, and few cycles
    try:
        app(prog_name="examgen")
    except examgen.ExamgenError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
