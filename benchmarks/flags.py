"""How many copiers are flagged in simulated classes of 300, and how many honest students."""

import csv
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from common import write_class

import examgen
from examgen.exams import deal, plan, record
from examgen.reading.roster import read_roster
from examgen.simulation.sitting import Sitting

STUDENTS, COPIERS = 300, 20


def write_record(folder: Path, students: int, seed: str = "benchmark") -> record.Record:
    """exam.json alone, which is all that grading reads."""
    exam, roster = write_class(folder, students, seed)
    people = read_roster(roster, id_column=None, warn=print)
    dealt = deal.deal(plan.read(exam, folder, (), print), people, None, print)
    (folder / record.FILE).write_bytes(record.encode(dealt))
    return dealt


def _one_class(folder: Path, seed: int, tally: Counter[str]) -> None:
    """Each copier takes one whole question from another student's sheet, with that student's mistakes."""
    exam = write_record(folder, STUDENTS, f"class {seed}")
    sitting, order = Sitting(exam, seed), np.random.default_rng(seed).permutation(STUDENTS).tolist()
    copied, sources = {}, iter(order[COPIERS:])
    for turn, copier in enumerate(order[:COPIERS]):
        question = exam.questions[turn % len(exam.questions)]
        source = next(row for row in sources if any(sitting.cells[item.id][row] for item in question.items))
        sitting.copy(copier, source, question)
        copied[exam.students[copier].id] = (exam.students[source].id, question)
    sitting.table()(folder / "answers.csv")
    examgen.grade(folder, folder / "answers.csv", folder / "results")
    with (folder / "results" / "flags.csv").open(encoding="utf-8-sig", newline="") as file:
        flagged = {(row["student_id"], row["other_id"]) for row in csv.DictReader(file)}
    for student, (other, question) in copied.items():
        tally.update({"copiers": 1, "caught": (student, other) in flagged})
        tally.update({f"{question.problem} copiers": 1, f"{question.problem} caught": (student, other) in flagged})
    tally.update(honest=STUDENTS - COPIERS, accused=len({student for student, _ in flagged} - copied.keys()))


def run(folder: Path, classes: int = 50) -> Iterator[tuple[str, str]]:
    tally = Counter[str]()
    for seed in range(classes):
        _one_class(folder / f"class-{seed}", seed, tally)
    for name in (name.removesuffix("copiers") for name in tally if name.endswith("copiers")):
        caught, copiers = tally[f"{name}caught"], tally[f"{name}copiers"]
        yield f"{name}copiers flagged with their source", f"{caught} of {copiers} ({caught / copiers:.1%})"
    rate = 1000 * tally["accused"] / tally["honest"]
    yield "honest students flagged", f"{tally['accused']} of {tally['honest']:,} ({rate:.2f} in 1,000)"
