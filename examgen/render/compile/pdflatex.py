"""PDFs from pdflatex: many documents in one run, cut apart afterwards."""

import errno
import io
import re
import shutil
import subprocess
from collections.abc import Sequence

import pikepdf

from examgen.errors import ExamgenError
from examgen.render.compile.engine import Engine, Source, Style, failure
from examgen.render.write.latex import LatexWriter, standalone

# A document prints its page count on every page, which usually takes a second pass. Here each one assumes
# the count of the one before it, reports its true count, and is set again only if the two differ.
_BATCH = r"""\makeatletter\pdfobjcompresslevel=0 \pdfcompresslevel=1 \pdfinfoomitdate=1 \pdftrailerid{}
\def\ExNext#1#2{\typeout{^^Jexamgen:start:#1}\setcounter{page}{1}\ifnum#2>0 \gdef\Ex@pages{#2}\fi}
\def\ExDone{\clearpage\typeout{^^Jexamgen:pages:\Ex@pages:\the\numexpr\value{page}-1\relax:}%
  \xdef\Ex@pages{\the\numexpr\value{page}-1\relax}}\makeatother"""
_PROBE = r"\ExStart{tr}{}{}{}{}ğ\textquotesingle\textbf{a}\textit{a}$\displaystyle\int\sqrt{\tau}$"
_PASSES = 4


def unusable() -> str:
    """Why pdflatex cannot be used on this machine; nothing if it can."""
    if not shutil.which("pdflatex"):
        return "pdflatex is not installed"
    engine = Pdflatex(Style())
    try:
        engine.run([Source("a test page", _PROBE)], [1])
    except ExamgenError as error:
        return error.cause
    finally:
        engine.close()
    return ""


class Pdflatex(Engine):
    layout_name = "layout.tex"

    def __init__(self, style: Style) -> None:
        super().__init__(style)
        self.writer = LatexWriter()
        self._usual: dict[str, int] = {}  # the last page count in each output folder

    def compile(self, sources: Sequence[Source]) -> list[bytes]:
        kinds = [source.name.partition("/")[0] for source in sources]
        counts = [self._usual.get(kind, 1) if kind not in kinds[:index] else 0 for index, kind in enumerate(kinds)]
        done: dict[int, bytes] = {}
        for _ in range(_PASSES):
            if not (waiting := [index for index in range(len(sources)) if index not in done]):
                break
            reports = self.run([sources[index] for index in waiting], [counts[index] for index in waiting])
            with pikepdf.open(self.folder / "batch.pdf") as batch:
                pages = iter(list(batch.pages))
                for index, (assumed, true) in zip(waiting, reports, strict=True):
                    own = [next(pages) for _ in range(true)]
                    counts[index] = self._usual[kinds[index]] = true
                    if assumed == true:
                        done[index] = _cut(own)
        if waiting := [index for index in range(len(sources)) if index not in done]:
            raise failure(sources[waiting[0]].name, "pdflatex", "its page count does not settle")
        return [done[index] for index in range(len(sources))]

    def run(self, sources: Sequence[Source], counts: Sequence[int]) -> list[tuple[int, int]]:
        """Write batch.pdf, and return each document's assumed and true page count."""
        body = "".join(
            f"\\ExNext{{{index}}}{{{count}}}\\begingroup\n{source.body}\\ExDone\\endgroup\n"
            for index, (source, count) in enumerate(zip(sources, counts, strict=True))
        )
        (self.folder / "batch.tex").write_text(standalone(f"{self.layout}\n{_BATCH}", body), "utf-8")
        (self.folder / "batch.aux").unlink(missing_ok=True)
        command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "batch.tex"]
        try:
            finished = subprocess.run(
                command, cwd=self.folder, stdin=subprocess.DEVNULL, capture_output=True, timeout=60 + 5 * len(sources)
            )
        except (subprocess.TimeoutExpired, OSError) as error:
            raise failure(sources[0].name, "pdflatex", str(error)) from None
        log = (finished.stdout + finished.stderr).decode("utf-8", "replace").replace("\r", "")
        reports = [(int(assumed), int(true)) for assumed, true in re.findall(r"examgen:pages:(\d+):(\d+):", log)]
        if finished.returncode or len(reports) != len(sources):
            if re.search(r"No space left|fwrite\(\) failed", log):
                raise OSError(errno.ENOSPC, "the disk is full")
            index = int(["0", *re.findall(r"examgen:start:(\d+)", log)][-1])
            cause = re.search(r"^!.*(\n(?!\n).*){0,3}", log, re.MULTILINE)
            raise failure(sources[index].name, "pdflatex", " ".join((cause[0] if cause else log[-300:]).split()))
        return reports


def _cut(pages: Sequence[pikepdf.Page]) -> bytes:
    with pikepdf.new() as single:
        single.pages.extend(pages)
        output = io.BytesIO()
        single.save(output, static_id=True, compress_streams=False, fix_metadata_version=False)
    return output.getvalue()
