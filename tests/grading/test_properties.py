"""What must hold for any class, tried on seeded classes of every problem in the bank."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import examgen
from examgen.exams import record
from examgen.exchange.keys import key_column
from examgen.grading.policy import Policy
from examgen.grading.scores import score
from examgen.grading.sheets import Sheets
from examgen.simulation import fairness
from examgen.simulation.sitting import Sitting
from tests.grading.in_memory import marked_class
from tests.helpers import Exam

PAPERS = 12


@pytest.fixture(scope="module", params=examgen.list_problems())
def sat(request, tmp_path_factory):
    """The record, and the sheets of every kind of student, with their papers."""
    question = f'[[question]]\nproblem = "{request.param}"\npoints = 10\n'
    exam = Exam(tmp_path_factory.mktemp("properties"), question, students=PAPERS)
    exam.build()
    built = record.read(exam.out)
    random = np.random.default_rng(7)
    classes = [kind.work(built.questions[0], random).cells for kind in fairness.KINDS]
    classes += [Sitting(built, seed, slips=0.6, errors=0.2, blanks=0.1).cells for seed in range(10)]
    cells = {item.id: [cell for each in classes for cell in each[item.id]] for item in built.items}
    return built, cells, [*range(PAPERS)] * len(classes)


def shares(built, cells, papers, **options):
    return np.array([marked.verdicts.share for marked in marked_class(built, cells, papers, **options)[0]])


@pytest.mark.parametrize("follow_through", [1, 0.3])
def test_a_wider_tolerance_lowers_no_mark(sat, follow_through):
    widths = ("0.3%", "1%", "2%", "5%", "15%")
    tables = [shares(*sat, tolerances={"": width}, follow_through=follow_through) for width in widths]
    assert all((wider >= narrower).all() for narrower, wider in pairwise(tables))
    assert tables[-1].sum() > tables[0].sum()


def test_a_higher_share_for_follow_through_lowers_no_mark(sat):
    tables = [shares(*sat, follow_through=share) for share in (0, 0.3, 0.6, 1)]
    assert all((higher >= lower).all() for lower, higher in pairwise(tables))
    assert tables[-1].sum() > tables[0].sum()


def test_making_one_answer_right_earns_all_of_that_item(sat):
    built, cells, papers = sat
    question = built.questions[0]
    asked = [row for row, item in enumerate(question.items) if item.kind != "manual"]
    corrected = np.resize(asked, len(papers))
    cells = {item: list(column) for item, column in cells.items()}
    for sheet, row in enumerate(corrected):
        item = question.items[row]
        key = key_column(question, item)[papers[sheet]]
        cells[item.id][sheet] = f"{float(key):.6e}" if item.kind == "number" else key  # 1.744 could be 1744
    assert (shares(built, cells, papers)[corrected, np.arange(len(papers))] == 1).all()


def test_no_total_exceeds_the_maximum(sat):
    built, cells, papers = sat
    policy = replace(Policy.of(built), dropped=[built.items[0].id])
    sheets = Sheets([built.students[paper] for paper in papers], np.array(papers), cells, {}, [])
    totals = score(built, sheets, marked_class(built, cells, papers, tolerances={"": "5%"}), policy, {}).totals
    assert np.nanmin(totals) >= 0
    assert 7 < np.nanmax(totals) <= built.maximum


def test_no_students_mark_depends_on_anothers(sat):
    built, cells, papers = sat
    together = shares(*sat)
    order = np.random.default_rng(1).permutation(len(papers))
    for group in (*order[:6, None], *np.array_split(order[6:], 3)):
        theirs = {item: [column[sheet] for sheet in group] for item, column in cells.items()}
        assert (shares(built, theirs, [papers[sheet] for sheet in group]) == together[:, group]).all()
