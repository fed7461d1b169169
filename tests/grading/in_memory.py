"""Marks without files, for tests that need many."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from examgen.grading.marking import mark
from examgen.grading.options import Options
from examgen.grading.policy import Policy
from examgen.grading.sheets import Sheets
from examgen.grading.verdicts import STATUS_NAMES, Note


class Mark(NamedTuple):
    status: str
    share: float
    note: Note


def marked_class(record, cells, papers, **options):
    """The items of each question. `cells` has a column for each item, and `papers` says whose each row is."""
    sheets = Sheets([record.students[paper] for paper in papers], np.array(papers), cells, {}, [])
    return list(mark(record, sheets, Policy.of(record, Options(**options))))


def marked_sheet(record, answers, switches=None, **options):
    """The marks of the answers that are given, by name, on the first paper of a one-question exam."""
    record = replace(record, marking_rules=replace(record.marking_rules, **switches or {}))
    cells = {item.id: [str(answers.get(item.name, ""))] for item in record.items}
    found = {}
    for _, item, _, verdicts in marked_class(record, cells, [0], **options)[0]:
        note = list(verdicts.notes)[verdicts.note[0]]
        found[item.name] = Mark(STATUS_NAMES[verdicts.status[0]], verdicts.share[0], note)
    return {name: found[name] for name in answers}
