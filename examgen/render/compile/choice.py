"""Which engine compiles. Each is loaded only when it is needed."""

from examgen import places
from examgen.errors import ExamgenError
from examgen.listener import ENGINES
from examgen.messages import Message
from examgen.render.compile.engine import Engine, Style


def choose_engine(wanted: str) -> str:
    """`latex` or `typst`."""
    if wanted not in ("auto", *ENGINES):
        raise ExamgenError(Message("unknown engine '{wanted}'", wanted=wanted), fix=Message("use auto, latex or typst"))
    if wanted == "typst":
        return wanted
    from examgen.render.compile.pdflatex import unusable

    obstacle = unusable()
    if obstacle and wanted == "latex":
        raise ExamgenError(
            obstacle,
            where=places.option("--engine latex"),
            fix=Message("install the missing part of TeX, or use --engine typst"),
        )
    return "typst" if obstacle else "latex"


def start_engine(name: str, style: Style) -> Engine:
    if name == "latex":
        from examgen.render.compile.pdflatex import Pdflatex

        return Pdflatex(style)
    from examgen.render.compile.embedded_typst import Typst

    return Typst(style)
