"""Scanned boxes in a student's feedback."""

import io

import pikepdf
import pytest
from PIL import Image

from examgen.checking.pages import off_page
from examgen.exams import record
from examgen.listener import Listener
from examgen.markup.text import Text
from examgen.render.compile.engine import Style
from examgen.render.compose.feedback import Remark, StudentMarks
from examgen.render.printing import Setup, print_class
from examgen.storage.folder import opened
from tests.helpers import ENGINES, RIGHT


def png(width, height, grey):
    file = io.BytesIO()
    Image.new("L", (width, height), grey).save(file, "PNG")
    return file.getvalue()


def print_feedback(exam, engine, pictures):
    remarks = {item: Remark(typed, 2, 2, [Text("")], pictures.get(item, b"")) for item, typed in RIGHT.items()}
    marks = StudentMarks(remarks, [True], 10, False, {})
    listener = Listener()
    with opened(exam.results, listener.warn) as folder:
        setup = Setup({}, Style(), engine, 1)
        compiled = print_class(record.read(exam.out), folder, setup, listener, lambda row: marks)
    assert listener.warnings == []
    return compiled


@pytest.mark.parametrize("engine", ENGINES)
def test_pictures_of_any_size_fit_and_a_changed_one_is_printed_again(exam, engine):
    exam.enrol(1)
    exam.build()
    pictures = {"Q1.M": png(328, 120, 200), "Q1.n": png(1360, 200, 150), "Q1.plates": png(80, 80, 100)}
    assert print_feedback(exam, engine, pictures) == 1
    path = exam.results / "feedback" / "s1.pdf"
    assert off_page(path.read_bytes()) == 0
    with pikepdf.open(path) as pdf:
        assert sorted(int(image.Width) for image in pdf.pages[0].get_images().values()) == [80, 328, 1360]
    assert print_feedback(exam, engine, pictures) == 0
    assert print_feedback(exam, engine, pictures | {"Q1.M": png(328, 120, 199)}) == 1
