"""`examgen check`: prove a problem over many draws."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from examgen.checking import numbers, pages
from examgen.checking.sample import Sample, Verdict
from examgen.commands import Location
from examgen.errors import ExamgenError
from examgen.listener import Listener, Progress
from examgen.problems import bank
from examgen.render.compile.pdflatex import unusable


class Finding(NamedTuple):
    check: str
    passed: bool
    detail: str


@dataclass(frozen=True)
class Checked:
    problem: str
    findings: list[Finding]
    warnings: list[str]

    @property
    def passed(self) -> bool:
        return all(finding.passed for finding in self.findings)


def check(
    problem: str,
    *,
    banks: Sequence[Location] = (),
    draws: int = 1000,
    pdf: bool = True,
    progress: Progress | None = None,
) -> Checked:
    """Run every check on one problem. A fault in the problem is a failed finding, not an exception."""
    listener, folder = Listener(progress), bank.find(problem, [Path(path) for path in banks])
    if draws < 20:
        raise ExamgenError(f"{draws} draws prove too little", fix="ask for at least 20")
    checks: dict[str, Callable[[Sample], Verdict]] = {
        "answers": numbers.answers,
        "four figures": numbers.four_figures,
        "three figures": numbers.three_figures,
        "variety": numbers.variety,
        "variants": numbers.variants,
        "slips": numbers.slips,
        "statement": pages.statement,
        "figures": pages.figures,
    }
    if pdf:
        checks["typst"] = partial(pages.compiled, engine="typst")
        if obstacle := unusable():
            listener.warn(f"The LaTeX output was not compiled: {obstacle}.")
        else:
            checks["latex"] = partial(pages.compiled, engine="latex")
    findings: list[Finding] = []
    try:
        loaded = bank.load(folder)
        findings.append(Finding("model", True, "names, dimensions and translations agree"))
        sample = Sample.of(loaded, draws)
    except ExamgenError as error:
        return Checked(folder.name, [*findings, Finding("answers" if findings else "model", False, str(error))], [])
    for done, (name, run) in enumerate(checks.items(), 1):
        try:
            findings.append(Finding(name, *run(sample)))
        except ExamgenError as error:
            findings.append(Finding(name, False, str(error)))
        listener.progress(folder.name, done, len(checks))
    return Checked(folder.name, findings, listener.warnings)
