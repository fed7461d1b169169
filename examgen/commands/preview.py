"""`examgen preview`: one problem's paper and key."""

from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from examgen.checking.sample import Sample
from examgen.commands import Location
from examgen.digests import stream
from examgen.exams.trial import one_variant
from examgen.listener import Listener
from examgen.markup.text import Text
from examgen.problems import bank
from examgen.render.batch import Batch, BatchPrinter
from examgen.render.compile.choice import choose_engine, start_engine
from examgen.render.compile.engine import Source, Style
from examgen.render.compose.composer import papers
from examgen.render.document import Content, Document, Section, block
from examgen.render.printing import compiler_warnings
from examgen.storage.folder import opened


@dataclass(frozen=True)
class Previewed:
    files: list[Path]
    engine: str
    warnings: list[str]


def preview(
    problem: str,
    out: Location = "preview",
    *,
    givens: Mapping[str, float | str] | None = None,
    language: str = "en",
    seed: str = "preview",
    extremes: bool = False,
    guidance: str = "full",
    engine: str = "auto",
    banks: Sequence[Location] = (),
) -> Previewed:
    """Print a drawn variant, or with `givens` the source one changed. `extremes` adds a PDF of extreme figures."""
    listener, loaded = Listener(), bank.load(bank.find(problem, [Path(path) for path in banks]))
    for warning in loaded.all_warnings():
        listener.warn(warning)
    givens = givens or {name: column[0] for name, column in loaded.space.draw([stream(seed)]).items()}
    record, engine = one_variant(loaded, givens, language, guidance), choose_engine(engine)
    with closing(BatchPrinter(record, {loaded.name: loaded.folder}, Style(), engine)) as printer:
        printed = printer(Batch(record, {}))
    for message in compiler_warnings(engine, printed.warnings):
        listener.warn(message)
    files = {
        f"{loaded.name}-{Path(name).parent.name[:-1]}{Path(name).suffix}": content for name, content, _ in printed.files
    }
    pictures = {name.partition("/")[2]: picture for name, picture in printed.pictures.items()}
    if extremes:
        files[f"{loaded.name}-extremes.pdf"] = _extreme_figures(Sample.of(loaded, 1000), language, engine, listener)
    with opened(Path(out), listener.warn) as folder:
        for name, content in (files | pictures).items():
            folder.stage(name, content)
    return Previewed([Path(out, name) for name in files if name.endswith(".pdf")], engine, listener.warnings)


def _extreme_figures(sample: Sample, language: str, engine_name: str, listener: Listener) -> bytes:
    view, sections = sample.composers[language].views[0], []
    for name in view.figures.drawn:
        for row, paper in zip(sample.extremes, papers(sample.record.select(sample.extremes)), strict=True):
            caption: Content = block("Small", Text(sample.describe(row).replace("--set ", "")))
            step = block("Step", caption, tuple(view.figure(name, paper.values[0])), ())
            sections.append(Section([step], view.fill(paper.values[0])))
    document = Document(
        view.languages.main, Text(sample.problem.name), (), (), view.languages.say("paper.page"), sections
    )
    with closing(start_engine(engine_name, Style())) as engine:
        source = Source("the extreme figures", engine.writer.body(document))
        compiled = engine.compile([source])[0]
    for message in compiler_warnings(engine_name, {warning: [source.name] for warning in compiled.warnings}):
        listener.warn(message)
    return compiled.pdf
