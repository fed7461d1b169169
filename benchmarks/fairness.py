"""How simulated students fare on the whole bank: 150 papers of each problem, by today's rules and those of format 1."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

import examgen
from examgen.exams import deal, plan
from examgen.exams.marking_rules import FORMAT_1
from examgen.exams.record import Record
from examgen.simulation import fairness

PAPERS = 150


def _whole_bank(folder: Path) -> Record:
    questions = "".join(f'[[question]]\nproblem = "{name}"\npoints = 10\n' for name in examgen.list_problems())
    exam = folder / "exam.toml"
    exam.write_text(f'seed = "fairness"\n{questions}', "utf-8")
    return deal.deal(plan.read(exam, folder, (), print), PAPERS, None, print)


def _shares(record: Record) -> dict[fairness.Kind, dict[str, float]]:
    found: dict[fairness.Kind, dict[str, float]] = defaultdict(dict)
    for question in record.questions:
        for outcome in fairness.outcomes(record, question, seed=question.number):
            found[outcome.kind][question.problem] = outcome.share
    return found


def run(folder: Path) -> Iterator[tuple[str, str]]:
    record = _whole_bank(folder)
    today = _shares(record)
    before = _shares(replace(record, marking_rules=FORMAT_1))
    for kind in fairness.KINDS:
        shares = today[kind]
        worst = (min if kind.is_honest else max)(shares, key=shares.__getitem__)
        measured = f"{np.mean(list(shares.values())):.1%} {kind.measure.value}; worst {shares[worst]:.1%} in {worst}"
        yield kind.description, f"{measured}; {np.mean(list(before[kind].values())):.1%} by the rules of format 1"
