"""PDFs from pdflatex: many documents in one run, cut apart afterwards."""

import errno
import io
import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from contextlib import closing

import pikepdf

from examgen.errors import ExamgenError
from examgen.render.compile import latex_log
from examgen.render.compile.engine import Compiled, Engine, Source, Style, failure
from examgen.render.compile.proof import Report, not_whole, prove
from examgen.render.write.latex import LatexWriter, standalone

_PROBE = r"\ExStart{tr}{}{}{}{}ğ\textquotesingle\textbf{a}\textit{a}$\displaystyle\int\sqrt{\tau}$"
PROBE_SECONDS = 20
_PASSES = 4


def unusable() -> str:
    """Why pdflatex cannot be used on this machine; nothing if it can."""
    if not shutil.which("pdflatex"):
        return "pdflatex is not installed"
    with closing(Pdflatex(Style())) as engine:
        try:
            engine.run([Source("a test page", _PROBE)], [1], PROBE_SECONDS)
        except ExamgenError as error:
            return error.cause
    return ""


class Pdflatex(Engine):
    layout_name = "layout.tex"

    def __init__(self, style: Style) -> None:
        super().__init__(style)
        self.writer = LatexWriter()
        self._usual: dict[str, int] = {}  # the last page count in each output folder
        self._options: list[str] = []

    def _compile(self, sources: Sequence[Source]) -> list[Compiled]:
        kinds = [source.name.partition("/")[0] for source in sources]
        counts = [self._usual.get(kind, 1) if kind not in kinds[:index] else 0 for index, kind in enumerate(kinds)]
        done: dict[int, Compiled] = {}
        waiting = list(range(len(sources)))
        for _ in range(_PASSES):
            reports, log = self.run([sources[i] for i in waiting], [counts[i] for i in waiting], 60 + 5 * len(waiting))
            with pikepdf.open(self.folder / "batch.pdf") as batch:
                pages = list(batch.pages)
                if len(pages) != sum(report.pages for report in reports):
                    raise not_whole(sources[waiting[0]].name, "pdflatex did not write every page that it set")
                for index, report, warnings in zip(waiting, reports, log.warnings(), strict=True):
                    counts[index] = self._usual[kinds[index]] = report.pages
                    prove(sources[index].name, sources[index].expected, report._replace(stated_pages=report.pages))
                    if report.stated_pages == report.pages:  # else it is set again, with the true count
                        done[index] = Compiled(_cut(pages[: report.pages]), warnings)
                    del pages[: report.pages]
            waiting = [index for index in waiting if index not in done]
            if not waiting:
                return [done[index] for index in range(len(sources))]
        raise not_whole(sources[waiting[0]].name, "its page count does not settle")

    def run(self, sources: Sequence[Source], counts: Sequence[int], seconds: int) -> tuple[list[Report], latex_log.Log]:
        """Write batch.pdf. Each document assumes its page count from `counts`, or with 0 that of the one before."""
        body = "".join(
            f"\\ExNext{{{index}}}{{{count}}}\\begingroup\n{source.body}\\ExDone\\endgroup\n"
            for index, (source, count) in enumerate(zip(sources, counts, strict=True))
        )
        (self.folder / "batch.tex").write_text(standalone(f"{self.layout}\n{latex_log.MACROS}", body), "utf-8")
        notes = self.folder / latex_log.NOTES_FILE
        notes.write_text("")
        (self.folder / "batch.aux").unlink(missing_ok=True)
        try:
            self._options = self._options or self._find_options()
            status, output = self._call([*self._options, "batch.tex"], seconds)
        except subprocess.TimeoutExpired as error:
            raise failure(sources[0].name, "pdflatex", f"it did not finish in {error.timeout:.0f} seconds") from None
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


def _cut(pages: Sequence[pikepdf.Page]) -> bytes:
    with pikepdf.new() as single:
        single.pages.extend(pages)
        output = io.BytesIO()
        single.save(output, static_id=True, compress_streams=False, fix_metadata_version=False)
    return output.getvalue()
