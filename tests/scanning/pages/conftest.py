"""Really printed answer pages of the five-problem final, for two students."""

from typing import NamedTuple

import numpy as np
import pytest

import examgen
from examgen.commands.start import example_text
from examgen.exams import record
from examgen.simulation import filling


class Paper(NamedTuple):
    variant: str
    boxes: list
    empty: np.ndarray
    filled: np.ndarray  # every box holds something of its own
    question: np.ndarray  # page 3


@pytest.fixture(scope="session")
def papers(tmp_path_factory):
    """At 8 pixels to the mm, like the picture of a box."""
    folder = tmp_path_factory.mktemp("papers")
    (folder / "exam.toml").write_text(example_text("final", "pages"), "utf-8")
    (folder / "roster.csv").write_text("student_id,name\ns1,Sample One\ns2,Sample Two\n", "utf-8")
    examgen.build(
        folder / "exam.toml", folder / "out", roster=folder / "roster.csv", engine="typst", keys="none", jobs=1
    )
    exam = record.read(folder / "out")
    random = np.random.default_rng(0)
    found = []
    for row, student in enumerate(exam.students):
        pdf = folder / "out" / "papers" / f"{student.id}.pdf"
        answers = {box.item: box.option or str(random.integers(1000, 99_999)) for box in exam.boxes}
        empty = filling.print_page(pdf, 203.2)
        filled = filling.fill_page(empty, 203.2, exam.boxes, answers, row)
        found.append(Paper(exam.variants[row], exam.boxes, empty, filled, filling.print_page(pdf, 203.2, 3)))
    return found
