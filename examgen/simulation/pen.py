"""Made-up handwriting. Ink is a grey uint8 picture, 255 where there is none, at INK_PIXELS_PER_MM."""

import re
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from typing import assert_never

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from examgen.simulation import glyphs

INK_PIXELS_PER_MM = 16
STRUCK = re.compile(r"~~(.+?)~~")
_EXPONENT = re.compile(r"\^([-+]?\d+)")
_FONT_SIZE = 64

Lines = list[np.ndarray]  # paths in mm


class Mark(StrEnum):
    CROSS = "cross"
    TICK = "tick"
    FILLED = "filled"


class Strike(StrEnum):
    """How an answer is taken back."""

    LINE = "line"
    TWO_LINES = "two_lines"
    SLASH = "slash"
    CROSS = "cross"
    SCRIBBLE = "scribble"


@dataclass(frozen=True)
class Writer:
    habits: int  # seeds the shape that this hand gives each character
    height: float  # of a digit, in mm
    stretch: float  # of widths
    gap: float  # between characters, as a share of the height
    slant: float  # the tangent of the lean to the right
    wobble: float  # as a share of the height
    pen_width: float  # mm
    darkness: float  # 1 is black, and a light pencil 0.45
    hooks_one: bool
    crosses_seven: bool


def make_writer(seed: int) -> Writer:
    random = np.random.default_rng(seed)
    pencil = random.random() < 0.3
    return Writer(
        habits=int(random.integers(2**31)),
        height=random.uniform(3.6, 6.0),
        stretch=random.uniform(0.85, 1.25),
        gap=random.uniform(0.12, 0.32),
        slant=random.uniform(-0.1, 0.32),
        wobble=random.uniform(0.012, 0.035),
        pen_width=random.uniform(0.3, 0.55),
        darkness=random.uniform(0.5, 0.7) if pencil else random.uniform(0.72, 0.95),
        hooks_one=random.random() < 0.6,
        crosses_seven=random.random() < 0.6,
    )


def write(text: str, writer: Writer, random: np.random.Generator, strike: Strike | None = None) -> np.ndarray:
    """The text as ink. `10^-3` gets a raised exponent, and `~~12~~` is struck out: by `strike`, or in any way."""
    lines: Lines = []
    x = 0.0
    for index, part in enumerate(STRUCK.split(text)):
        start = x
        for number, run in enumerate(_EXPONENT.split(part)):
            raised = number % 2 == 1
            size = writer.height * (0.6 if raised else 1.0)
            top = -0.3 * writer.height if raised else 0.0
            for character in run:
                written = _character(character, writer, random)
                lines += [line * size + (x, top) for line in written]
                width = max((line[:, 0].max() for line in written), default=0.4)
                x += size * (width + writer.gap * random.uniform(0.6, 1.4))
        if index % 2 == 1:
            kind = strike or list(Strike)[random.integers(len(Strike))]
            lines += _fit(_strike_lines(kind, random), (start - 0.7, 0), (x - start + 0.7, writer.height), random)
    lean = np.array([[1, random.normal(0, 0.02)], [-writer.slant, 1]])
    return _ink([line @ lean for line in lines], writer, random)


def mark(kind: Mark, size: float, writer: Writer, random: np.random.Generator) -> np.ndarray:
    """The ink in a box to cross, which is `size` mm wide."""
    match kind:
        case Mark.CROSS:
            lines = _strike_lines(Strike.CROSS, random)
            size *= random.uniform(0.65, 1.05)
        case Mark.TICK:
            lines = [np.array([[0, 0.55], [0.18, 0.72], [0.33, 1]]), np.array([[0.33, 1], [0.6, 0.42], [1, 0]])]
            size *= random.uniform(0.7, 1.1)
        case Mark.FILLED:
            across = _zigzag(int(1.6 * size / writer.pen_width), random)
            lines = [*across, *(line[:, ::-1] for line in across)]
            size *= random.uniform(0.88, 1.0)
        case _:
            assert_never(kind)
    return _ink(_fit(lines, (0, 0), (size, size), random), writer, random)


def _character(character: str, writer: Writer, random: np.random.Generator) -> Lines:
    """One character, 1 high and starting at x = 0."""
    if character.isspace():
        return []
    habit = np.random.default_rng([writer.habits, ord(character)])
    special = {"1": "hooked 1" if writer.hooks_one else "1", "7": "crossed 7" if writer.crosses_seven else "7"}
    shapes = glyphs.shapes(special.get(character, character))
    if shapes:
        lines = [np.vstack([glyphs.curve(piece) for piece in stroke]) for stroke in shapes[habit.integers(len(shapes))]]
    else:
        lines = _from_font(character)
    if not lines:
        return []
    lines = _bend(_bend(lines, 0.025, habit), writer.wobble, random)
    scale = random.normal(1, 0.05, 2) * (writer.stretch, 1)
    drop = random.normal(0, writer.wobble)
    left = min(line[:, 0].min() for line in lines)
    return [(line - (left, 0.5)) * scale + (0, 0.5 + drop) for line in lines]


@cache
def _from_font(character: str) -> Lines:
    """A letter of Pillow's own font, traced along the ridge of its strokes."""
    picture = Image.new("L", (2 * _FONT_SIZE, 2 * _FONT_SIZE))
    font = ImageFont.load_default(_FONT_SIZE)
    ImageDraw.Draw(picture).text((8, _FONT_SIZE), character, fill=255, font=font, anchor="ls")
    depth = cv2.distanceTransform((np.asarray(picture) > 127).astype(np.uint8), cv2.DIST_L2, 3)
    outlines = cv2.findContours((depth > 1.5).astype(np.uint8), cv2.RETR_LIST, cv2.CHAIN_APPROX_NONE)[0]
    capital = 0.72 * _FONT_SIZE
    return [(np.vstack([line[:, 0], line[0]]) - (0, _FONT_SIZE - capital)) / capital for line in outlines]


def _bend(lines: Lines, amount: float, random: np.random.Generator) -> Lines:
    """The lines on a gently rippled sheet, so that strokes which met still meet."""
    waves = random.normal(0, 3.5, (2, 4))
    phases = random.uniform(0, 2 * np.pi, 4)
    sizes = random.normal(0, amount * 0.7, (4, 2))
    return [line + np.sin(line @ waves + phases) @ sizes for line in lines]


def _strike_lines(kind: Strike, random: np.random.Generator) -> Lines:
    """Within a unit square."""

    def line(left: float, right: float) -> np.ndarray:
        return np.linspace((0, left + random.normal(0, 0.06)), (1, right + random.normal(0, 0.06)), 12)

    match kind:
        case Strike.LINE:
            return [line(0.55, 0.48)]
        case Strike.TWO_LINES:
            return [line(0.38, 0.33), line(0.68, 0.62)]
        case Strike.SLASH:
            return [line(1, 0)]
        case Strike.CROSS:
            return [line(1, 0), line(0, 1)]
        case Strike.SCRIBBLE:
            return _zigzag(int(random.integers(8, 20)), random)
        case _:
            assert_never(kind)


def _zigzag(turns: int, random: np.random.Generator) -> Lines:
    points = np.column_stack([np.linspace(0, 1, turns), np.arange(turns) % 2])
    return [glyphs.curve(points + random.normal(0, (0.3 / turns, 0.04), points.shape))]


def _fit(lines: Lines, corner: tuple[float, float], size: tuple[float, float], random: np.random.Generator) -> Lines:
    return [line * size + corner for line in _bend(lines, 0.02, random)]


def _ink(lines: Lines, writer: Writer, random: np.random.Generator) -> np.ndarray:
    if not lines:
        return np.full((1, 1), 255, np.uint8)
    points = np.vstack(lines)
    corner = points.min(axis=0) - writer.pen_width
    width, height = np.ceil((points.max(axis=0) + writer.pen_width - corner) * INK_PIXELS_PER_MM).astype(int)
    cover = np.zeros((height, width), np.uint8)
    for line in lines:
        thickness = max(1, round(writer.pen_width * INK_PIXELS_PER_MM * random.uniform(0.85, 1.1)) - 1)
        sixteenths = np.round((line - corner) * INK_PIXELS_PER_MM * 16).astype(np.int32)
        cv2.polylines(cover, [sixteenths], False, (255,), thickness, cv2.LINE_AA, shift=4)
    pressure = cv2.resize(random.normal(1, 0.1, (height // 24 + 2, width // 24 + 2)), (width, height))
    grain = random.normal(1, 0.35 * (1 - writer.darkness), cover.shape)
    darkness = cv2.GaussianBlur(cover * pressure * grain * writer.darkness, (0, 0), 0.7)
    return (255 - darkness.clip(0, 255)).astype(np.uint8)
