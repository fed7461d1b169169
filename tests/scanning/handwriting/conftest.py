import cv2
import numpy as np
import pytest

from examgen.exams.boxes import Box
from examgen.scanning.cells import MARGIN, PIXELS_PER_MM
from examgen.scanning.handwriting.reader import Reader
from examgen.simulation import filling, pen


class Paper:
    """The picture of one box, to write in."""

    def __init__(self, width=40, height=11, hand=0):
        edge = MARGIN / PIXELS_PER_MM
        self.box = Box(1, "Q1.a", "", edge, edge, width, height)
        self.writer = hand if isinstance(hand, pen.Writer) else pen.make_writer(hand)
        self.random = np.random.default_rng(self.writer.habits)
        corner = (MARGIN + width * PIXELS_PER_MM, MARGIN + height * PIXELS_PER_MM)
        self.sharp = np.full((corner[1] + MARGIN, corner[0] + MARGIN), 255, np.uint8)
        cv2.rectangle(self.sharp, (MARGIN + 1, MARGIN - 2), (corner[0] + 1, corner[1] - 2), 50, 2)

    def paste(self, ink, shift=(0, 0), scale=1.0):
        height = scale * len(ink) / pen.INK_PIXELS_PER_MM
        filling.paste_ink(self.sharp, PIXELS_PER_MM * 25.4, self.box, ink, height, shift)
        return self

    def write(self, text, shift=(0, 0), scale=0.85, strike=None):
        return self.paste(pen.write(text, self.writer, self.random, strike), shift, scale)

    def mark(self, kind):
        return self.paste(pen.mark(kind, self.box.width, self.writer, self.random))

    @property
    def picture(self):
        noise = self.random.normal(-2, 2, self.sharp.shape)
        return (cv2.GaussianBlur(self.sharp, (0, 0), 0.7) + noise).clip(0, 255).astype(np.uint8)


@pytest.fixture(scope="session")
def paper():
    return Paper


@pytest.fixture(scope="session")
def reader():
    return Reader()
