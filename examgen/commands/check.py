"""`examgen check`: prove a problem over many draws."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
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
from examgen.simulation import fairness

_SIMULATED_PAPERS = 150
_WITH_NUMBERS = {
    "answers": numbers.answers,
    "four figures": numbers.four_figures,
    "three figures": numbers.three_figures,
    "variety": numbers.variety,
    "variants": numbers.variants,
    "slips": numbers.slips,
    "statement": pages.statement,
    "figures": pages.figures,
}


class Finding(NamedTuple):
    check: str
    passed: bool
    detail: str


@dataclass(frozen=True)
class Checked:
    problem: str
    findings: list[Finding]
    warnings: list[str]
    doubtful: list[str] = field(default_factory=list)  # the checks that passed with a warning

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
    """Run every check on one problem. A fault in the problem is a failed finding, not an exception.

    The findings end with how simulated students fare. Those never fail; an unfair share gets a warning.
    """
    listener, folder = Listener(progress), bank.find(problem, [Path(path) for path in banks])
    if draws < 20:
        raise ExamgenError(f"{draws} draws prove too little", fix="ask for at least 20")
    name = bank.name_of(folder)
    findings: list[Finding] = []
    try:
        loaded = bank.load(folder)
        findings += [Finding("model", False, str(trap)) for trap in loaded.traps]
        findings = findings or [Finding("model", True, "names, dimensions and texts agree")]
        sample = Sample.of(loaded, draws)
    except ExamgenError as error:
        return Checked(name, [*findings, Finding("answers" if findings else "model", False, str(error))], [])
    for warning in loaded.warnings:
        listener.warn(warning)
    checks = _checks(loaded, pdf, listener)
    for done, (title, run) in enumerate(checks.items(), 1):
        try:
            findings.append(Finding(title, *run(sample)))
        except ExamgenError as error:
            findings.append(Finding(title, False, str(error)))
        listener.progress(name, done, len(checks) + 1)
    is_sound = all(finding.passed for finding in findings if finding.check == "answers")
    outcomes = _simulated_students(sample) if is_sound and loaded.graph.has_numbers else []
    findings += [Finding(outcome.kind.name, True, outcome.summary()) for outcome in outcomes]
    unfair = [outcome for outcome in outcomes if not outcome.is_fair]
    for outcome in unfair:
        listener.warn(_warning(name, outcome))
    listener.progress(name, len(checks) + 1, len(checks) + 1)
    return Checked(name, findings, listener.warnings, [outcome.kind.name for outcome in unfair])


def _checks(problem: bank.Loaded, pdf: bool, listener: Listener) -> dict[str, Callable[[Sample], Verdict]]:
    checks: dict[str, Callable[[Sample], Verdict]] = dict(_WITH_NUMBERS) if problem.graph.has_numbers else {}
    if pdf:
        checks["typst"] = partial(pages.compiled, engine="typst")
        if obstacle := unusable():
            listener.warn(f"The LaTeX output was not compiled: {obstacle}.")
        else:
            checks["latex"] = partial(pages.compiled, engine="latex")
    return checks


def _simulated_students(sample: Sample) -> list[fairness.Outcome]:
    record = sample.record.select(list(range(min(sample.record.listed, _SIMULATED_PAPERS))))
    return list(fairness.outcomes(record, record.questions[0]))


def _warning(problem: str, outcome: fairness.Outcome) -> str:
    if outcome.kind.is_honest:
        return f"{problem} may mark unfairly ({outcome.summary()}). Ask for a step before it, or widen its tolerance."
    fix = "Give that answer less weight, or let it use a given that varies."
    return f"{problem} can be gamed ({outcome.summary()}). {fix}"
