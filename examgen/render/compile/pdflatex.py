"""PDFs from pdflatex: many documents in one run, cut apart afterwards."""

import errno
import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from contextlib import closing

from examgen.errors import ExamgenError
from examgen.messages import Message
from examgen.render.compile import latex_log
from examgen.render.compile.cut import Cutter
from examgen.render.compile.engine import Compiled, Engine, Source, Style, failure
from examgen.render.compile.proof import Report, not_whole, prove
from examgen.render.write.latex import LatexWriter, standalone

_PROBE = r"\ExStart{tr}{}{}{}{}ğ\textquotesingle\textbf{a}\textit{a}$\displaystyle\int\sqrt{\tau}$"
PROBE_SECONDS = 20
_PASSES = 4
# A quarter of LaTeX's time goes on services that the built-in layout does not use. An instructor's own layout may.
_SHORT_CUTS = r"""\makeatletter
% Pages go straight into the PDF, past the hooks that packages could use.
\def\shipout{\afterassignment\Ex@afterpage\setbox\AtBeginShipoutBox}\def\Ex@afterpage{\aftergroup\Ex@ship}
\def\Ex@ship{\Ex@addcode\Ex@notepage\pdfprimitive\shipout\box\AtBeginShipoutBox}
% No running heads are collected.
\let\@expl@@@mark@update@singlecol@structures@@\relax
% The commonest Turkish letters go straight to their places in a T1 font.
\def\Ex@letter#1#2{\expandafter\chardef\csname u8:\detokenize{#1}\endcsname#2 }
\Ex@letter{ç}{231}\Ex@letter{ğ}{167}\Ex@letter{ı}{25}\Ex@letter{ö}{246}\Ex@letter{ş}{179}\Ex@letter{ü}{252}
\makeatother"""


def unusable() -> str:
    """Why pdflatex cannot be used on this machine; nothing if it can."""
    if not shutil.which("pdflatex"):
        return Message("pdflatex is not installed")
    with closing(Pdflatex(Style())) as engine:
        try:
            engine.run([Source("a test page", _PROBE)], [1], PROBE_SECONDS)
        except ExamgenError as error:
            return error.cause
    return ""


def _kind(source: Source) -> str:
    return source.name.partition("/")[0]


class Pdflatex(Engine):
    layout_name = "layout.tex"

    def __init__(self, style: Style) -> None:
        super().__init__(style)
        self.writer = LatexWriter()
        self._preamble = "\n".join([self.layout, latex_log.MACROS, "" if self.has_own_layout else _SHORT_CUTS])
        self._usual: dict[str, int] = {}  # the last page count in each output folder
        self._options: list[str] = []

    def _compile(self, sources: Sequence[Source]) -> list[Compiled]:
        done: dict[int, bytes] = {}
        warned: list[dict[str, None]] = [{} for _ in sources]
        attempts = self._first_attempts(sources)
        for _ in range(_PASSES):
            chosen = [sources[index] for index, _ in attempts]
            reports, log = self.run(chosen, [count for _, count in attempts], 60 + 5 * len(attempts))
            true_counts = {}
            cutter = Cutter((self.folder / "batch.pdf").read_bytes())
            pages = list(cutter.pages)
            if len(pages) != sum(report.pages for report in reports):
                raise not_whole(chosen[0].name, Message("pdflatex did not write every page that it set"))
            for (index, _), report, warnings in zip(attempts, reports, log.warnings(), strict=True):
                source = sources[index]
                warnings += prove(source.name, source.expected, report._replace(stated_pages=report.pages))
                if report.stated_pages == report.pages:  # else it is set again, with the true count
                    done[index] = cutter.cut(pages[: report.pages])
                warned[index] |= dict.fromkeys(warnings)  # of every attempt, since some come once in a run
                true_counts[index] = report.pages
                self._usual[_kind(source)] = report.pages
                del pages[: report.pages]
            attempts = [(index, count) for index, count in true_counts.items() if index not in done]
            if not attempts:
                return [Compiled(done[index], list(warned[index])) for index in range(len(sources))]
        raise not_whole(sources[attempts[0][0]].name, Message("its page count does not settle"))

    def _first_attempts(self, sources: Sequence[Source]) -> list[tuple[int, int]]:
        """Each source's place, and the page count to assume.

        The very first of a kind is set twice, once only to learn its count: that is quicker than another run.
        """
        attempts = []
        for index, source in enumerate(sources):
            if index and _kind(source) == _kind(sources[index - 1]):
                attempts.append((index, 0))
            elif _kind(source) in self._usual:
                attempts.append((index, self._usual[_kind(source)]))
            else:
                attempts += [(index, 1), (index, 0)]
        return attempts

    def run(self, sources: Sequence[Source], counts: Sequence[int], seconds: int) -> tuple[list[Report], latex_log.Log]:
        """Write batch.pdf. Each document assumes its page count from `counts`, or with 0 that of the one before."""
        body = "".join(
            f"\\ExNext{{{index}}}{{{count}}}\\begingroup\n{source.body}\\ExDone\\endgroup\n"
            for index, (source, count) in enumerate(zip(sources, counts, strict=True))
        )
        (self.folder / "batch.tex").write_text(standalone(self._preamble, body), "utf-8")
        notes = self.folder / latex_log.NOTES_FILE
        notes.write_text("")
        (self.folder / "batch.aux").unlink(missing_ok=True)
        try:
            self._options = self._options or self._find_options()
            status, output = self._call([*self._options, "batch.tex"], seconds)
        except subprocess.TimeoutExpired as error:
            raise failure(
                sources[0].name,
                "pdflatex",
                Message("it did not finish in {seconds:.0f} seconds", seconds=error.timeout),
            ) from None
        except OSError as error:
            raise failure(sources[0].name, "pdflatex", str(error)) from None
        log = latex_log.Log(output)
        reports = [] if status else latex_log.reports(notes.read_text("utf-8", "replace"))
        if len(reports) != len(sources):
            if re.search(r"No space left|fwrite\(\) failed", output):
                raise OSError(errno.ENOSPC, "the disk is full")
            raise failure(sources[log.last_started()].name, "pdflatex", log.error())
        return reports, log

    def _find_options(self) -> list[str]:
        options = ["-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error"]
        _, version = self._call(["--version"], PROBE_SECONDS)
        if "miktex" in version.lower():  # it would open a window to ask about each missing package, and wait
            options.append("--disable-installer")
        return options

    def _call(self, arguments: list[str], seconds: int) -> tuple[int, str]:
        """The exit status and the output. That goes to a file: a child of pdflatex could hold a pipe open."""
        path = self.folder / "output.txt"
        with path.open("wb") as output:
            finished = subprocess.run(
                ["pdflatex", *arguments],
                cwd=self.folder,
                env=os.environ | {"max_print_line": "1000"},
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                timeout=seconds,
            )
        return finished.returncode, path.read_text("utf-8", "replace")
