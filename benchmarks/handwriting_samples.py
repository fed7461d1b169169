"""Numbers as ink, with what they say: real writing from outside data, fonts, and the simulation's pen."""

import csv
import io
import zipfile
import zlib
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from examgen.simulation import pen

Random = np.random.Generator


class Sample(NamedTuple):
    ink: np.ndarray  # grey, 255 for paper
    height: float  # mm
    text: str  # as it would be typed; empty if no number stands


def logbook(archive: Path, tuning: bool, random: Random) -> Iterator[Sample]:
    """The cells of one half of the Meza logbooks, with their own lines. Cells that say the same are in one half."""
    with zipfile.ZipFile(archive) as files:
        for row in csv.DictReader(io.StringIO(files.read("labels.csv").decode())):
            if (zlib.crc32(row["label"].replace(",", "").lstrip("-").encode()) % 2 == 0) == tuning:
                cell = np.array(Image.open(io.BytesIO(files.read(row["file"]))).convert("L"))
                whitened = cv2.convertScaleAbs(cell, alpha=255 / float(np.median(cell)))
                yield Sample(whitened, random.uniform(7.5, 9.5), row["label"].replace(",", "."))


def mnist(folder: Path, tuning: bool, random: Random) -> Iterator[Sample]:
    """Numbers put together from MNIST's digits: from its training part for tuning, and else from its test part."""
    part = "train" if tuning else "t10k"
    pictures = np.fromfile(folder / f"{part}-images-idx3-ubyte", np.uint8, offset=16).reshape(-1, 28, 28)
    labels = np.fromfile(folder / f"{part}-labels-idx1-ubyte", np.uint8, offset=8)
    of_digit = [np.flatnonzero(labels == digit) for digit in range(10)]
    while True:
        text = _number(random)
        comma = random.random() < 0.6
        pieces = []
        for character in text:
            piece = np.zeros((96, 84), np.uint8)
            if character.isdigit():
                digit = pictures[random.choice(of_digit[int(character)])]
                piece[:84] = cv2.resize(digit, (84, 84), interpolation=cv2.INTER_CUBIC)
            elif character == "-":
                cv2.line(piece, (10, 44), (40, 42), (255,), 6, cv2.LINE_AA)
            else:
                cv2.line(piece, (20, 68), (14, 84) if comma else (19, 70), (255,), 6, cv2.LINE_AA)
            inked = np.flatnonzero(piece.max(axis=0) > 60)
            pieces.append(np.pad(piece[:, inked[0] : inked[-1] + 1], ((0, 0), (0, int(random.integers(4, 18))))))
        ink = 255 - np.hstack(pieces) * random.uniform(0.6, 0.92)
        yield Sample(ink.astype(np.uint8), random.uniform(3.5, 5.5) * 96 / 60, text)


def fonts(folder: Path, random: Random) -> Iterator[Sample]:
    """Numbers in each font of the folder in turn."""
    faces = [ImageFont.truetype(path, 80) for path in sorted(folder.rglob("*.[ot]tf"))]
    for index in count():
        text = _number(random)
        face = faces[index % len(faces)]
        picture = Image.new("L", (640, 200))
        ImageDraw.Draw(picture).text((30, 30), text.replace(".", random.choice([".", ","])), 255, face)
        ink = 255 - np.array(picture.crop(picture.getbbox())) * random.uniform(0.6, 0.92)
        yield Sample(ink.astype(np.uint8), random.uniform(4, 6.5), text)


def made_up(random: Random) -> Iterator[Sample]:
    """The simulation's pen, a fifth of the time with a power of ten."""
    while True:
        text = _number(random)
        written = text
        if random.random() < 0.2:
            power = random.choice([-4, -3, -2, 2, 3, 4, 5, 6])
            written = f"{random.uniform(1, 9.9):.{random.integers(1, 3)}f}"
            text = f"{written}e{power}"
            written += random.choice(["x10^", "x10^", "·10^", "e", "E"]) + str(power)
        writer = pen.make_writer(int(random.integers(2**31)))
        ink = pen.write(written.replace(".", random.choice([".", ","])), writer, random)
        yield Sample(ink, len(ink) / pen.INK_PIXELS_PER_MM, text)


def struck(samples: Iterator[Sample], random: Random) -> Iterator[Sample]:
    """Each sample crossed out in one of the pen's ways, with ink as dark as its own."""
    for sample in samples:
        scale = sample.height * pen.INK_PIXELS_PER_MM / len(sample.ink)
        ink = np.pad(cv2.resize(sample.ink, None, fx=scale, fy=scale), ((0, 0), (12, 12)), constant_values=255)
        strokes = cv2.GaussianBlur(255 - ink, (0, 0), 2)
        if sample.ink[0].min() < 255 and sample.height > 7.4:  # a logbook's cell: leave out its lines
            strokes[: len(ink) // 6] = strokes[-len(ink) // 6 :] = 0
            strokes[:, :30] = strokes[:, -30:] = 0
        left, top, width, height = cv2.boundingRect((strokes > 0.45 * strokes.max()).astype(np.uint8))
        cover = np.zeros_like(ink)
        for path in _strike(random):
            points = (path + random.normal(0, 0.04, path.shape)) * (width + 16, height) + (left - 8, top)
            cv2.polylines(cover, [points.astype(np.int32)], False, (255,), int(random.integers(4, 8)), cv2.LINE_AA)
        darkness = cv2.GaussianBlur(cover, (0, 0), 1) / 255 * min(1.15 * float(strokes.max()), 235)
        yield Sample(np.minimum(ink, 255 - darkness).astype(np.uint8), sample.height, "")


def _strike(random: Random) -> list[np.ndarray]:
    turns = int(random.integers(6, 16))
    kinds: list[list[list[tuple[float, float]]]] = [
        [[(0, 0.55), (0.5, 0.5), (1, 0.47)]],
        [[(0, 0.38), (1, 0.33)], [(0, 0.66), (1, 0.62)]],
        [[(0, 0.95), (1, 0.05)]],
        [[(0, 1), (1, 0)], [(0, 0), (1, 1)]],
        [[(turn / turns, turn % 2) for turn in range(turns + 1)]],
    ]
    return [np.array(path, float) for path in kinds[random.integers(len(kinds))]]


def _number(random: Random) -> str:
    """Three or four figures between 0.1 and 10,000, and one in ten negative."""
    power = int(random.integers(-1, 4))
    decimals = max(0, int(random.integers(3, 5)) - 1 - power)
    return f"{random.choice([1, -1], p=[0.9, 0.1]) * 10 ** (power + random.random()):.{decimals}f}"
